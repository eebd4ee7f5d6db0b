// Changes a drive or a force between steps.
#include "api/simulation.h"
#include "input/text/names.h"
#include "kernel/model/schedules.h"

#include <float.h>
#include <string.h>

// What follows `prefix` and a dot in `path`, or NULL.
static const char *after(const char *path, const char *prefix) {
  size_t length = strlen(prefix);
  return path && strncmp(path, prefix, length) == 0 && path[length] == '.' ? path + length + 1
                                                                           : NULL;
}

// A machine's drives and its tensioner have become parts of wheels. Returns `path`, or the wheel's
// in `room`.
static const char *plain_path(const funis_simulation *simulation, const char *path,
                              char room[MESSAGE_SIZE]) {
  const struct model *model = &simulation->model;
  const struct belt_drive_entry *drives = simulation->description.conveyor.drives.items;
  for (int index = 0; index < simulation->description.conveyor.drives.count; index++) {
    const char *key = after(path, drives[index].entry.path);
    if (key) {
      format_text(room, MESSAGE_SIZE, "wheels.%s.%s", drives[index].at, key);
      return room;
    }
  }
  const char *inner = model->machine ? after(path, model->machine) : NULL;
  const char *key = after(inner, "drive");
  if (key && model->drive >= 0) {
    format_text(room, MESSAGE_SIZE, "%s.%s", model->wheels[model->drive].name,
                strcmp(key, "speed") == 0 ? "rim_speed" : key);
    return room;
  }
  key = after(inner, "tensioner");
  if (key && model->tensioner >= 0) {
    format_text(room, MESSAGE_SIZE, "%s.slide.%s", model->wheels[model->tensioner].name, key);
    return room;
  }
  return path;
}

static bool is_path_of(const char *path, struct schedule_path own) {
  size_t length = strlen(own.group);
  if (strncmp(path, own.group, length) != 0) {
    return false;
  }
  const char *key = *own.owner ? after(path + length, own.owner) : path;
  return key && strcmp(key, own.key) == 0;
}

// Its kind is NULL if the path names none.
static struct schedule_walk find_schedule(const struct model *model, const char *path) {
  FOR_EACH_SCHEDULE (at, model) {
    if (is_path_of(path, schedule_path(model, &at))) {
      return at;
    }
  }
  return (struct schedule_walk){0};
}

// Why the schedule cannot be replaced, or would have no effect; or NULL.
static const char *find_obstacle(const struct model *model, const struct state *state,
                                 const struct schedule_walk *at) {
  switch (at->kind->control) {
  case CONTROL_IF_GIVEN:
    return at->schedule->given ? NULL : "there is none; give it one in the model, if only of zero";
  case CONTROL_NEVER:
    return "cannot be changed between steps, as its rate of change exerts a force; schedule it in "
           "the model";
  case CONTROL_IN_FLUID:
    return model->fluid.given ? NULL : "the model has no fluid; add one";
  case CONTROL_WHILE_MOVED:
    return at->schedule->given && state->time < model->points[at->index].release_at
               ? NULL
               : "the point is not being moved; give it a velocity in the model";
  case CONTROL_WHILE_DRIVEN:
    return at->schedule->given && state->time < state->wheels[at->index].trip_time
               ? NULL
               : "the wheel's speed is not imposed; give it a rim_speed in the model, and no "
                 "earlier trip_at";
  case CONTROL_IF_FREE: {
    const struct wheel *wheel = &model->wheels[at->index];
    return wheel_is_imposed(wheel, wheel->brake_count > 0 ? 0 : wheel->trip_at, DBL_MAX)
               ? "the wheel never runs free; give it inertia, and trip_at if it is driven"
               : NULL;
  }
  case CONTROL_IF_SLIDING:
    return model->wheels[at->index].slide.given ? NULL
                                                : "the wheel has no slide; add one to the model";
  default:
    return NULL;
  }
}

// Takes the numbers as the model file would give them.
static bool read_value(const struct model *model, const struct schedule_walk *at,
                       const double *values, int count, vec3 *value) {
  const struct schedule_kind *kind = at->kind;
  const struct wheel *wheel = kind->owner == OF_WHEEL ? &model->wheels[at->index] : NULL;
  double way = wheel && wheel->backstop && at->schedule == &wheel->rim_speed
                   ? wheel_forward(wheel)
                   : kind->is_never_negative;
  COPY(value->at, values, count == kind->component_count ? count : 0);
  if (wheel && kind->arm_key && wheel->mount.kind == MOUNT_ARM) {
    *value = vec_scale(1 / arm_length(wheel), *value);
  }
  return count == kind->component_count && isfinite(vec_length(*value)) && !(way * value->x < 0);
}

static bool control(funis_simulation *simulation, const char *path, const double *values,
                    int count) {
  struct diagnostics *diagnostics = &simulation->diagnostics;
  if (!path || !values) {
    return fail_input(diagnostics, "funis_control was given NULL");
  }
  char room[COMPOSED_SIZE];
  char plain[MESSAGE_SIZE];
  const struct model *model = &simulation->model;
  struct schedule_walk at =
      find_schedule(model, plain_path(simulation, composed_name(path, room), plain));
  if (!at.kind) {
    return fail_input(
        diagnostics,
        "%.200s: not a schedule of this model; name a point's force, velocity or winch.speed, a "
        "wheel's "
        "rim_speed, torque, brake_torque, slide.force or arm.torque, a rope's transport_speed, "
        "ropeway.drive.speed, conveyor.drive.speed, conveyor.feed, a feed's rate, a drag's force "
        "or fluid.velocity",
        path);
  }
  const char *obstacle = find_obstacle(model, &simulation->state, &at);
  if (obstacle) {
    return fail_input(diagnostics, "%s: %s", path, obstacle);
  }
  vec3 value = vec_zero();
  if (!read_value(model, &at, values, count, &value)) {
    return fail_input(
        diagnostics, "%s: give %s", path,
        at.kind->component_count == 3
            ? "three finite numbers"
            : "one finite number, not below 0 for a brake or a feed, and not against a backstop");
  }
  return state_control(&simulation->state, model, at.schedule, value, &simulation->arena) ||
         fail_memory(diagnostics);
}

funis_status funis_control(funis_simulation *simulation, const char *path, const double *values,
                           int count) {
  return status_of(simulation, require_phase(simulation, PHASE_RUNNING, __func__) &&
                                   control(simulation, path, values, count));
}
