#include "input/compile/parts.h"

#include "input/compile/carriers.h"
#include "input/compile/fluids.h"
#include "input/compile/riders.h"
#include "input/compile/rigid_bodies.h"
#include "input/compile/rods.h"
#include "input/compile/stated_limits.h"
#include "input/compile/tow_path.h"
#include "input/compile/wheels.h"
#include "input/schema/reader.h"
#include "kernel/contact/measure.h"
#include "kernel/contact/siconos.h"
#include "kernel/forces/module.h"

static bool compile_point(const struct description *description, const struct point_entry *entry,
                          struct point *point, struct arena *arena,
                          struct diagnostics *diagnostics) {
  const char *path = entry->entry.path;
  *point = entry->point;
  point->name = entry->entry.name;
  point->turn_block = -1;
  if (find_entry(description->wheels, sizeof(struct wheel_entry), point->name) >= 0) {
    return fail_input(diagnostics, "%s: a wheel has this name too; rename one of them", path);
  }
  if (!compile_tow_path(entry, point, arena, diagnostics)) {
    return false;
  }
  if (point->velocity.given && point->held_axes != 0) {
    return fail_input(diagnostics,
                      "%s.velocity: a point cannot be both fixed and moved; remove fixed", path);
  }
  point->held_axes = point->velocity.given ? ALL_AXES : point->held_axes;
  return point->held_axes != 0 || point_clamps(point) || isinf(point->release_at) ||
         fail_input(diagnostics, "%s.release_at: the point is free already; add fixed or velocity",
                    path);
}

static bool compile_ground(const struct ground_entry *entry, struct ground *ground,
                           struct arena *arena, struct diagnostics *diagnostics) {
  *ground = entry->ground;
  ground->name = entry->entry.name;
  ground->corner_count = entry->profile.count;
  ground->corners = entry->profile.items;
  if (isnan(entry->height) == (entry->profile.count == 0)) {
    return fail_input(diagnostics, "%s: give either height or profile", entry->entry.path);
  }
  if (ground->corner_count == 0) {
    if (!ALLOCATE(arena, ground->corners, 1)) {
      return fail_memory(diagnostics);
    }
    ground->corners[ground->corner_count++] = vec(0, 0, entry->height);
  }
  return true;
}

static bool check_solver(const struct model *model, struct diagnostics *diagnostics) {
  enum contact_solver solver = model->settings.solver;
  bool rubs = false;
  for (int index = 0; index < model->wheel_count; index++) {
    rubs |= model->wheels[index].friction > 0 || model->wheels[index].brake_torque.given ||
            model->wheels[index].brake_count > 0 || isfinite(model->wheels[index].torque_limit) ||
            model->wheels[index].torque_curve.given || model->wheels[index].backstop ||
            model->wheels[index].slide.friction.given ||
            model->wheels[index].slide.capstan.force > 0 || model->wheels[index].load_curve.given;
  }
  for (int index = 0; index < model->ground_count; index++) {
    rubs |= model->grounds[index].friction > 0;
  }
  for (int index = 0; index < model->point_count; index++) {
    rubs |= model->points[index].resistance > 0 || model->points[index].brake_force.given ||
            model->points[index].brake_zone.given;
  }
  if (model->settings.theta != 1 && model->settings.scheme != SCHEME_THETA) {
    warn(diagnostics, "simulation.theta has no effect unless simulation.scheme is \"theta\"");
  }
  if (model->settings.scheme == SCHEME_THETA && model->settings.theta < 0.55 &&
      model->wheel_count + model->ground_count > 0) {
    warn(diagnostics,
         "simulation.theta: below 0.55 nothing damps the ringing that contacts excite, and "
         "tensions may swing from step to step; use 0.6, or the scheme bdf2");
  }
  return solver <= SOLVER_STRUCTURED || !rubs || siconos_handles_friction(solver) ||
         fail_input(diagnostics,
                    "simulation.solver: %s cannot solve friction, which this model has; use "
                    "siconos-lemke or siconos-nsn",
                    SOLVER_NAMES[solver]);
}

bool compile_parts(const struct description *description, struct model *model, struct arena *arena,
                   struct diagnostics *diagnostics) {
  const struct point_entry *points = description->points.items;

  const struct ground_entry *grounds = description->grounds.items;
  model->title = description->title ? description->title : "";
  model->gravity = description->gravity;
  model->temperature_change = description->temperature_change;
  model->settings = description->simulation.settings;
  model->point_count = description->points.count;
  model->fluid = description->fluid.fluid;
  model->fluid.given = description->fluid.entry.given;
  model->frame = description->frame.frame;
  model->frame.given = description->frame.entry.given;
  model->modes = description->modes.settings;
  model->limits = description->limits.limits;
  model->ground_count = description->grounds.count;
  ALLOCATE(arena, model->points, model->point_count);

  ALLOCATE(arena, model->grounds, model->ground_count);
  bool valid = !arena->exhausted || fail_memory(diagnostics);
  for (int index = 0; valid && index < model->point_count; index++) {
    valid = compile_point(description, &points[index], &model->points[index], arena, diagnostics) &&
            compile_body(&points[index], model, &model->points[index], diagnostics);
  }
  valid = valid && compile_wheels(description, model, arena, diagnostics) &&
          compile_carriers(description, model, arena, diagnostics) &&
          compile_riders(description, model, arena, diagnostics);
  for (int index = 0; valid && index < model->ground_count; index++) {
    valid = compile_ground(&grounds[index], &model->grounds[index], arena, diagnostics);
  }
  return valid && check_solver(model, diagnostics);
}

static bool check_point(const struct model *model, int index, struct diagnostics *diagnostics) {
  const struct point *point = &model->points[index];
  bool always_held = point->held_axes == ALL_AXES && isinf(point->release_at);
  if (model->laid_lengths.mass[index] == 0 && point->mass == 0 && !always_held &&
      point->rider < 0) {
    return fail_input(
        diagnostics,
        "points.%s: free, but on no rope and without mass; put it in a path, or remove it",
        point->name);
  }
  for (int number = 0; number < model->ground_count && model->laid_lengths.mass[index] > 0;
       number++) {
    const struct ground *ground = &model->grounds[number];
    double gap = ground_gap(ground, ground_facet_at(ground, point->at.x), point->at);
    if ((point->held_axes & 4) && gap < -0.01 * model->laid_lengths.node[index]) {
      warn(diagnostics,
           "points.%s.at: held %.3g m below grounds.%s, which its rope cannot enter; raise it",
           point->name, -gap, ground->name);
    }
  }
  return true;
}

static void warn_of_idle_weather(const struct model *model, struct diagnostics *diagnostics) {
  bool expands = false;
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    expands |= rope->material.thermal_expansion != 0;
  }
  if (model->temperature_change != 0 && !expands) {
    warn(diagnostics, "temperature_change has no effect; give a material a thermal_expansion");
  }
  for (int index = 0; index < model->carrier_count && model->fluid.given; index++) {
    if (model->carriers[index].drag_area == 0 && !model->carriers[index].is_debris) {
      warn(diagnostics, "the fluid does not act on carriers.%s; give it a drag_area",
           model->carriers[index].name);
      break;
    }
  }
}

bool check_meshed_parts(struct model *model, struct arena *arena, struct diagnostics *diagnostics) {
  for (int index = 0; index < model->point_count; index++) {
    if (!check_point(model, index, diagnostics)) {
      return false;
    }
  }
  weigh_wheels(model, diagnostics);
  warn_of_idle_weather(model, diagnostics);
  complete_fluid(model, diagnostics);
  return check_limits(model, diagnostics) && choose_force_modules(model, arena, diagnostics) &&
         (!model->frame.given || check_frame(model, diagnostics));
}
