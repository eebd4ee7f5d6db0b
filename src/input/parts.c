#include "input/parts.h"

#include "contact/geometry.h"
#include "contact/siconos.h"
#include "input/reader.h"

static const double STEP_LIMIT = 1e12;

static bool compile_point(const struct description *description, const struct point_entry *entry,
                          struct point *point, struct diagnostics *diagnostics) {
  const char *path = entry->entry.path;
  *point = entry->point;
  point->name = entry->entry.name;
  if (find_entry(description->wheels, sizeof(struct wheel_entry), point->name) >= 0) {
    return fail_input(diagnostics, "%s: a wheel has this name too; rename one of them", path);
  }
  if (point->velocity.given && point->held_axes != 0) {
    return fail_input(diagnostics,
                      "%s.velocity: a point cannot be both fixed and moved; remove fixed", path);
  }
  point->held_axes = point->velocity.given ? ALL_AXES : point->held_axes;
  return point->held_axes != 0 || isinf(point->release_at) ||
         fail_input(diagnostics, "%s.release_at: the point is free already; add fixed or velocity",
                    path);
}

static bool compile_wheel(const struct wheel_entry *entry, struct wheel *wheel, struct arena *arena,
                          struct diagnostics *diagnostics) {
  const char *path = entry->entry.path;
  *wheel = entry->wheel;
  wheel->name =
      arena_text(arena, "%s.%s", wheel->is_tower ? "towers" : "wheels", entry->entry.name);
  wheel->slide = entry->slide.slide;
  wheel->slide.given = entry->slide.entry.given;
  if (isfinite(wheel->trip_at) && (!wheel->rim_speed.given || wheel->inertia == 0)) {
    return fail_input(diagnostics,
                      "%s.trip_at: a wheel that trips needs both rim_speed and inertia; add %s",
                      path, wheel->inertia == 0 ? "inertia" : "rim_speed");
  }
  const char *load = wheel->torque.given ? "torque" : "brake_torque";
  if (!wheel->torque.given && !wheel->brake_torque.given) {
    return true;
  }
  if (wheel->rim_speed.given && isinf(wheel->trip_at)) {
    warn(diagnostics, "%s: %s has no effect while the speed is imposed; add trip_at", path, load);
    return true;
  }
  return wheel->inertia > 0 ||
         fail_input(diagnostics,
                    "%s.%s: without inertia the wheel does not turn; add inertia, in kg m2", path,
                    load);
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
    rubs |= model->wheels[index].friction > 0 || model->wheels[index].brake_torque.given;
  }
  for (int index = 0; index < model->ground_count; index++) {
    rubs |= model->grounds[index].friction > 0;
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
  const struct wheel_entry *wheels = description->wheels.items;
  const struct ground_entry *grounds = description->grounds.items;
  model->title = description->title ? description->title : "";
  model->gravity = description->gravity;
  model->temperature_change = description->temperature_change;
  model->settings = description->simulation.settings;
  model->point_count = description->points.count;
  model->wheel_count = description->wheels.count;
  model->ground_count = description->grounds.count;
  ALLOCATE(arena, model->points, model->point_count);
  ALLOCATE(arena, model->wheels, model->wheel_count);
  ALLOCATE(arena, model->grounds, model->ground_count);
  bool valid = !arena->exhausted || fail_memory(diagnostics);
  for (int index = 0; valid && index < model->point_count; index++) {
    valid = compile_point(description, &points[index], &model->points[index], diagnostics);
  }
  for (int index = 0; valid && index < model->wheel_count; index++) {
    valid = compile_wheel(&wheels[index], &model->wheels[index], arena, diagnostics);
  }
  for (int index = 0; valid && index < model->ground_count; index++) {
    valid = compile_ground(&grounds[index], &model->grounds[index], arena, diagnostics);
  }
  return valid && check_solver(model, diagnostics);
}

static bool check_point(const struct model *model, int index, struct diagnostics *diagnostics) {
  const struct point *point = &model->points[index];
  bool always_held = point->held_axes == ALL_AXES && isinf(point->release_at);
  if (model->rope_mass[index] == 0 && point->mass == 0 && !always_held) {
    return fail_input(
        diagnostics,
        "points.%s: free, but on no rope and without mass; put it in a path, or remove it",
        point->name);
  }
  for (int number = 0; number < model->ground_count && model->rope_mass[index] > 0; number++) {
    const struct ground *ground = &model->grounds[number];
    double gap = ground_gap(ground, ground_facet_at(ground, point->at.x), point->at);
    if ((point->held_axes & 4) && gap < -0.01 * model->rope_length[index]) {
      warn(diagnostics, "points.%s.at: held %.3g m below grounds.%s, which its rope cannot enter",
           point->name, -gap, ground->name);
    }
  }
  return true;
}

// A slide needs some mass, or the step's matrix would be singular while no rope touches it.
static void check_wheel(struct model *model, int index, struct diagnostics *diagnostics) {
  struct wheel *wheel = &model->wheels[index];
  bool used = false;
  for (int number = 0; number < model->passage_count; number++) {
    const struct rope *rope = &model->ropes[model->passages[number].rope];
    if (model->passages[number].wheel == index) {
      used = true;
      wheel->slide.mass =
          larger(wheel->slide.mass, rope->material.mass_per_length * rope_mean_element(rope));
    }
  }
  if (!used) {
    wheel->slide.given = false;
    warn(diagnostics, "%s is in no rope's path, so nothing touches it", wheel->name);
  }
}

bool check_meshed_parts(struct model *model, struct diagnostics *diagnostics) {
  for (int index = 0; index < model->point_count; index++) {
    if (!check_point(model, index, diagnostics)) {
      return false;
    }
  }
  for (int index = 0; index < model->wheel_count; index++) {
    check_wheel(model, index, diagnostics);
  }
  return !(model->settings.duration / model->settings.step > STEP_LIMIT) ||
         fail_input(diagnostics,
                    "simulation.step: the run would take more than %g steps; give a longer step "
                    "or a shorter duration",
                    STEP_LIMIT);
}
