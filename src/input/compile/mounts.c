#include "input/compile/mounts.h"

#include "input/schema/reader.h"

static bool scale_schedule(struct schedule *schedule, double factor, struct arena *arena) {
  const struct schedule_row *rows = schedule->rows;
  if (rows && !ALLOCATE(arena, schedule->rows, schedule->row_count)) {
    return false;
  }
  for (int row = 0; rows && row < schedule->row_count; row++) {
    schedule->rows[row] = (struct schedule_row){rows[row].time, vec_scale(factor, rows[row].value)};
  }
  const struct schedule_curve *curves = schedule->curves;
  if (curves && !ALLOCATE(arena, schedule->curves, schedule->row_count)) {
    return false;
  }
  for (int row = 0; curves && row + 1 < schedule->row_count; row++) {
    for (int power = 0; power < CURVE_TERMS; power++) {
      schedule->curves[row].terms[power] = vec_scale(factor, curves[row].terms[power]);
    }
  }
  schedule->mean = vec_scale(factor, schedule->mean);
  schedule->amplitude = vec_scale(factor, schedule->amplitude);
  return true;
}

// An arm of length a is a slide along a circle, whose travel is a times the angle. So its torques
// become forces over a, and its inertia, stiffness and damping are divided by a^2.
static bool mount_on_arm(const struct arm_entry *arm, struct wheel *wheel, struct arena *arena,
                         struct diagnostics *diagnostics) {
  vec3 offset = vec_across(vec_subtract(wheel->centre, arm->pivot), wheel->axis);
  double length = vec_length(offset);
  if (!(length > 1e-3 * wheel->radius)) {
    return fail_input(diagnostics,
                      "%s.pivot: lies on the wheel's own axis, so the arm has no length; give the "
                      "place of the pivot, and in centre that of the wheel",
                      arm->entry.path);
  }
  wheel->mount = (struct mount){.kind = MOUNT_ARM, .offset = offset};
  wheel->slide = (struct slide){.given = true,
                                .direction = vec_unit(vec_cross(wheel->axis, offset)),
                                .force = arm->torque,
                                .friction = arm->friction,
                                .mass = arm->inertia / square(length),
                                .damping = arm->damping / square(length),
                                .stiffness = arm->stiffness / square(length),
                                .stroke = {-INFINITY, INFINITY},
                                .lock_at = INFINITY};
  return (scale_schedule(&wheel->slide.force, 1 / length, arena) &&
          scale_schedule(&wheel->slide.friction, 1 / length, arena)) ||
         fail_memory(diagnostics);
}

static bool mount_on_point(const struct description *description, const struct wheel_entry *entry,
                           struct wheel *wheel, struct diagnostics *diagnostics) {
  const struct point_entry *points = description->points.items;
  int index = require_entry(description->points, sizeof *points, entry->on, entry->entry.path, "on",
                            "point", diagnostics);
  if (index < 0) {
    return false;
  }
  wheel->mount =
      (struct mount){MOUNT_POINT, index, vec_subtract(wheel->centre, points[index].point.at)};
  return !points[index].body.entry.given || vec_size(wheel->mount.offset) == 0 ||
         fail_input(diagnostics,
                    "%s.centre: a wheel does not turn with the body of points.%s, so it must be at "
                    "that point; move it there",
                    entry->entry.path, entry->on);
}

bool compile_mount(const struct description *description, const struct wheel_entry *entry,
                   struct wheel *wheel, struct arena *arena, struct diagnostics *diagnostics) {
  if (entry->slide.entry.given + entry->arm.entry.given + (entry->on != NULL) > 1) {
    return fail_input(diagnostics, "%s: give only one of slide, arm and on", entry->entry.path);
  }
  if (entry->arm.entry.given) {
    return mount_on_arm(&entry->arm, wheel, arena, diagnostics);
  }
  return !entry->on || mount_on_point(description, entry, wheel, diagnostics);
}
