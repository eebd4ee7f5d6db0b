#include "machines/conveyor/belt_summary.h"

#include "base/diagnostics.h"
#include "kernel/elements/drives.h"
#include "kernel/elements/machinery.h"
#include "machines/conveyor/curves.h"
#include "machines/conveyor/free_spans.h"
#include "machines/conveyor/sides.h"

#include <string.h>

static void put_pulley(struct json_tree *tree, const char *path, const char *speed_key,
                       const struct model *model, const struct belt_line *line, int index) {
  const struct belt_pulley *pulley = &line->pulleys[index];
  cJSON *object = tree_put(tree, tree->root, path, cJSON_CreateObject());
  tree_number(tree, object, speed_key, line->speed);
  tree_number(tree, object, "pull", pulley->pull);
  tree_number(tree, object, "power", pulley->pull * line->speed);
  tree_number(tree, object, "tension_in", line->samples[pulley->first].tension);
  tree_number(tree, object, "tension_out", line->samples[pulley->last].tension);
  tree_number(tree, object, "friction_used",
              isnan(pulley->friction_used) ? model->wheels[index].friction : pulley->friction_used);
  if (index == model->drive || model->wheels[index].follows) { // Eytelwein's, on the slack side
    tree_number(tree, object, "least_tension",
                fabs(pulley->pull) /
                    expm1(model->wheels[index].friction * line->conveyor->wraps[index].angle));
  }
}

// The sample on idlers of one side that is nearest to `x`, or NULL.
static const struct belt_sample *
sample_near(const struct model *model, const struct belt_line *line, bool carrying, double x) {
  const struct belt_sample *nearest = NULL;
  enum belt_side side = carrying ? BELT_CARRY : BELT_RETURN;
  for (int strand = side_first(model, side); strand < side_end(model, side); strand++) {
    int last = strand_has_stations(model, strand) ? strand_last(line, model, strand) : 0;
    for (int place = strand_first(line, strand); place < last; place++) {
      const struct belt_sample *sample = &line->samples[place];
      nearest = !nearest || fabs(sample->at.x - x) < fabs(nearest->at.x - x) ? sample : nearest;
    }
  }
  return nearest;
}

struct station line_station(const struct model *model, const struct belt_line *line, bool carrying,
                            double x) {
  const struct belt_sample *sample = sample_near(model, line, carrying, x);
  if (!sample) {
    return (struct station){.x = NAN, .tension = NAN, .sag = NAN};
  }
  double weight = (model->ropes->material.mass_per_length + sample->load) * -model->gravity.z *
                  line->conveyor->route->spacings[carrying ? BELT_CARRY : BELT_RETURN];
  return (struct station){.x = sample->at.x,
                          .tension = sample->tension,
                          .sag = weight / larger(8 * sample->tension, weight / SLACK_SAG)};
}

static void put_side(struct json_tree *tree, const struct model *model,
                     const struct belt_line *line, bool carrying) {
  const struct conveyor *conveyor = line->conveyor;
  cJSON *side = tree_put(tree, tree->root, carrying ? "conveyor.carry" : "conveyor.return",
                         cJSON_CreateObject());
  cJSON *places = tree_put(tree, side, "x", cJSON_CreateArray());
  cJSON *tensions = tree_put(tree, side, "tension", cJSON_CreateArray());
  cJSON *sags = tree_put(tree, side, "sag", cJSON_CreateArray());
  double spacing = model->strands[carrying ? PULLEY_TAIL : head_pulley(model)].row.spacing;
  double gravity = -model->gravity.z;
  double belt = model->ropes->material.mass_per_length;
  for (int station = 0; station < conveyor->station_count; station++) {
    struct station at = line_station(model, line, carrying, station_x(model, conveyor, station));
    tree_number(tree, places, NULL, at.x);
    tree_number(tree, tensions, NULL, at.tension);
    tree_number(tree, sags, NULL, at.sag);
  }
  double load = 0;
  for (int place = 0; carrying && place < line->count; place++) {
    load = larger(load, line->samples[place].load);
  }
  tree_number(tree, side, "least_tension",
              (belt + load) * gravity * spacing /
                  (8 * (isnan(model->limits.sag) ? USUAL_SAG : model->limits.sag)));
}

// Some parts have two drags, which are summed.
static void put_local_forces(struct json_tree *tree, const struct model *model,
                             const struct belt_line *line) {
  double force = 0;
  for (int index = 0; index < model->drag_count + model->feed_count; index++) {
    bool is_drag = index < model->drag_count;
    const char *name =
        is_drag ? model->drags[index].name : model->feeds[index - model->drag_count].name;
    char path[MESSAGE_SIZE];
    force += sign_of(line->speed) * line->local_forces[index];
    if (index + 1 >= model->drag_count || strcmp(name, model->drags[index + 1].name) != 0) {
      format_text(path, sizeof path, "%s.%s", name, is_drag ? "resistance" : "acceleration_force");
      tree_number(tree, tree->root, path, force);
      force = 0;
    }
  }
}

// N at the rim, that a pulley's motor gives.
static double motor_force(const struct model *model, const struct belt_line *line, int index) {
  const struct wheel *wheel = &model->wheels[index];
  double braking =
      index == model->drive
          ? dragging_force(wheel)
          : sign_of(line->speed) * schedule_before(&wheel->brake_torque, 0).x / wheel->radius;
  return line->pulleys[index].pull + line->pulleys[index].inertia_force + braking;
}

struct belt_power line_power(const struct model *model, const struct belt_line *line) {
  struct belt_power power = {0};
  for (int index = 0; index < model->wheel_count; index++) {
    const struct wheel *wheel = &model->wheels[index];
    add_drive_power(&power, wheel, line->speed, line->pulleys[index].pull,
                    motor_force(model, line, index) * steady_motor_speed(wheel, line->speed));
  }
  return power;
}

static void put_power(struct json_tree *tree, const struct model *model,
                      const struct belt_line *line) {
  for (int index = 0; index < model->wheel_count; index++) {
    const struct wheel *wheel = &model->wheels[index];
    if (wheel_has_coupling(wheel)) {
      double motor_speed = steady_motor_speed(wheel, line->speed);
      char path[MESSAGE_SIZE];
      format_text(path, sizeof path, "%s.coupling", wheel->name);
      cJSON *object = tree_put(tree, tree->root, path, cJSON_CreateObject());
      tree_number(tree, object, "motor_speed", motor_speed);
      tree_number(tree, object, "loss",
                  coupling_loss(wheel, motor_force(model, line, index) * wheel->radius, motor_speed,
                                line->speed));
    }
  }
  struct belt_power power = line_power(model, line);
  tree_number(tree, tree->root, "conveyor.power", power.rims);
  tree_number(tree, tree->root, "conveyor.motor_power", power.motors);
}

void summarise_belt_line(struct json_tree *tree, const struct model *model,
                         const struct belt_line *line) {
  double least = INFINITY;
  double greatest = -INFINITY;
  double lift = 0;
  for (const struct belt_sample *at = line->samples; at < line->samples + line->count; at++) {
    least = smaller(least, at->tension);
    greatest = larger(greatest, at->tension);
    lift = larger(lift, at->lift);
  }
  tree_number(tree, tree->root, "ropes.belt.length", model->ropes->length);
  tree_number(tree, tree->root, "ropes.belt.tension_min", least);
  tree_number(tree, tree->root, "ropes.belt.tension_max", greatest);
  for (int index = 0; index < model->wheel_count; index++) {
    put_pulley(tree, model->wheels[index].name, "rim_speed", model, line, index);
    if (is_free_span(model, index)) {
      char path[MESSAGE_SIZE];
      tree_number(tree, tree->root, name_free_sag(model, index, path),
                  line->pulleys[index].free_sag);
    }
  }
  put_pulley(tree, "drive", "speed", model, line, model->drive);
  tree_number(tree, tree->root, "tensioner.travel", line->travel);
  tree_number(tree, tree->root, "tensioner.force", line->force);
  tree_number(tree, tree->root, "conveyor.sag", line->sag);
  tree_number(tree, tree->root, "conveyor.lift", lift);
  tree_number(tree, tree->root, "conveyor.main_resistance", line->main_resistance);
  tree_number(tree, tree->root, "conveyor.lift_force", line->lift_force);
  tree_number(tree, tree->root, "conveyor.local_resistance", line->local_resistance);
  put_local_forces(tree, model, line);
  put_power(tree, model, line);
  put_side(tree, model, line, true);
  put_side(tree, model, line, false);
}
