#include "input/compile/stated_limits.h"

#include "input/text/suggestion.h"

#include <string.h>

struct equipment {
  bool strength, track_strength, hangers, slides, machinery;
  bool towers, rollers, saddles;
  bool one_sided_towers, one_sided_rollers;
};

static struct equipment equipment_of(const struct model *model) {
  struct equipment has = {0};
  for (int index = 0; index < model->rope_count; index++) {
    *(model->ropes[index].track_count > 0 ? &has.track_strength : &has.strength) |=
        !isnan(model->ropes[index].material.breaking_force);
  }
  for (int index = 0; index < model->carrier_count; index++) {
    has.hangers |= carrier_swings(&model->carriers[index]);
  }
  for (const struct wheel *wheel = model->wheels; wheel < model->wheels + model->wheel_count;
       wheel++) {
    has.slides |= wheel->slide.given && wheel->tower < 0;
    has.machinery |= wheel_must_grip(wheel);
    has.towers |= wheel->tower >= 0;
    has.rollers |= wheel->roller_count > 0;
    has.one_sided_towers |= wheel->face != 0 && !wheel->may_be_left;
    has.one_sided_rollers |= wheel->face != 0 && wheel->roller_count > 0 && !wheel->may_be_left;
    has.saddles |= wheel->is_saddle;
  }
  return has;
}

static bool check_named_wheel(const struct model *model, const char *name,
                              struct diagnostics *diagnostics) {
  struct suggestion suggestion = {.wrong = name};
  for (const struct wheel *wheel = model->wheels; wheel < model->wheels + model->wheel_count;
       wheel++) {
    if (wheel->tower < 0) {
      if (strcmp(wheel_own_name(wheel), name) == 0) {
        return true;
      }
      suggestion_offer(&suggestion, wheel_own_name(wheel));
    }
  }
  return fail_input(diagnostics, "limits.friction_used: there is no wheel '%.100s'; %s", name,
                    suggestion_text(&suggestion));
}

bool check_limits(const struct model *model, struct diagnostics *diagnostics) {
  static const char MACHINERY[] = "a drive or a brake";
  static const char MOVER[] = "a drive, a brake or a point that rides";
  static const char BELT[] = "a conveyor whose belt has a breaking_force";
  bool is_conveyor = model->idler_count > 0;
  const struct limits *limits = &model->limits;
  struct equipment has = equipment_of(model);
  const struct {
    const char *key, *need;
    double limit;
    bool met;
  } rules[] = {
      {"safety_factor", "a material with a breaking_force", limits->safety_factor, has.strength},
      {"friction_used", MACHINERY, limits->friction_used.common, has.machinery},
      {"track_safety_factor",
       "a tramway whose track has a breaking_force, also if safety_factor stands for it",
       limits->track_safety_factor, has.track_strength},
      {"saddle_load", "a tramway with a tower", limits->saddle_load, has.saddles},
      {"wheel_load", "a tramway", limits->wheel_load, has_track_ropes(model)},
      {"sag", "a conveyor", limits->sag, model->idler_count > 0},
      {"lift", "a conveyor", limits->lift, model->idler_count > 0},
      {"running_safety_factor", BELT, limits->running_safety_factor, is_conveyor && has.strength},
      {"transient_safety_factor", BELT, limits->transient_safety_factor,
       is_conveyor && has.strength},
      {"tension_per_width", "a conveyor", limits->tension_per_width, is_conveyor},
      {"drift", "a conveyor", limits->drift, is_conveyor},
      {"fill", "a conveyor", limits->fill, is_conveyor},
      {"pulley_load", "a conveyor", limits->pulley_load, is_conveyor},
      {"holdback_torque", "a conveyor", limits->holdback_torque, is_conveyor},
      {"discharge", "a conveyor", limits->discharge, is_conveyor},
      {"tower_load", "a support or compression tower", limits->tower_load, has.one_sided_towers},
      {"roller_load", "a support or compression tower with rollers", limits->roller_load,
       has.one_sided_rollers},
      {"greatest_roller_load", "a tower with rollers", limits->greatest_roller_load, has.rollers},
      {"side_force", "a tower", limits->side_force, has.towers || is_conveyor},
      {"deceleration", MOVER, limits->deceleration, has.machinery || model->rider_count > 0},
      {"least_deceleration", MACHINERY, limits->least_deceleration, has.machinery},
      {"speed", MOVER, limits->speed, has.machinery || model->rider_count > 0},
      {"roll_back", MACHINERY, limits->roll_back, has.machinery},
      {"run_on", MACHINERY, limits->run_on, has.machinery},
      {"rope_slip", MACHINERY, limits->rope_slip, has.machinery},
      {"swing", "a carrier with a hanger_length", limits->swing,
       has.hangers || model->carrier_count == 0},
      {"clearance", has_track_ropes(model) ? "tramway.terrain" : "ropeway.terrain",
       limits->clearance, model->terrain.corner_count > 0},
      {"stroke", "a tensioner", limits->stroke[0], has.slides}};
  for (size_t index = 0; index < sizeof rules / sizeof *rules; index++) {
    if (isfinite(rules[index].limit) && !rules[index].met) {
      return fail_input(diagnostics, "limits.%s: needs %s; add that, or remove the limit",
                        rules[index].key, rules[index].need);
    }
  }
  for (int index = 0; index < limits->friction_used.count; index++) {
    if (!check_named_wheel(model, limits->friction_used.items[index].name, diagnostics)) {
      return false;
    }
  }
  return true;
}
