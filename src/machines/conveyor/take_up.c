#include "machines/conveyor/take_up.h"

// A hanging pulley can rise until its top is level with the centres of its bend pulleys.
static bool limit_rise(const struct pulley_entry *pulley, struct slide *slide,
                       struct diagnostics *diagnostics) {
  double highest = pulley->radius + pulley[1].radius - pulley->drop;
  slide->stroke[0] = isinf(slide->stroke[0]) ? highest : slide->stroke[0];
  return slide->stroke[0] >= highest - 1e-9 ||
         fail_input(diagnostics,
                    "conveyor.tensioner.stroke: the take-up would rise between its bend pulleys; "
                    "begin it at %.4g or more, or give %s a greater drop",
                    highest, pulley->entry.path);
}

static bool check_capstan(const struct take_up_entry *given, struct diagnostics *diagnostics) {
  return !given->capstan.entry.given ||
         !(given->slide.locked || given->slide.slide.winch_speed > 0) ||
         fail_input(diagnostics,
                    "%s: a take-up that is locked or winched does not run free, so there is "
                    "nothing to brake; remove this, and use lock_at to stop a winch",
                    given->capstan.entry.path);
}

bool fit_take_up(const struct conveyor_entry *conveyor, struct pulley_list pulleys, int index,
                 struct wheel_entry *wheels, const struct wrap *wraps,
                 struct diagnostics *diagnostics) {
  const struct take_up_entry *given = &conveyor->tensioner;
  if (index > PULLEY_TAIL && index < pulleys.head) {
    return fail_input(diagnostics,
                      "conveyor.tensioner.at: '%s' belongs to a tripper, which does not move; name "
                      "another pulley",
                      given->at);
  }
  if (!(wraps[index].angle > 1)) {
    return fail_input(diagnostics,
                      "conveyor.tensioner.at: the belt wraps '%s' by only %.2g rad; name a pulley "
                      "that it turns round",
                      given->at, wraps[index].angle);
  }
  for (int other = pulleys.head; other < pulleys.count; other++) {
    if (pulleys.items[other].drop > 0 && other != index) {
      warn(diagnostics, "%s has a drop but stays where it is, as conveyor.tensioner.at names '%s'",
           pulleys.items[other].entry.path, given->at);
    }
  }
  // It moves the way in which the middle of its wrap faces.
  struct slide_entry *made = &wheels[index].slide;
  *made = given->slide;
  made->entry = given->entry;
  made->slide.direction = wrap_radial(&wraps[index], wheels[index].wheel.axis, 0.5);
  made->slide.capstan = given->capstan.capstan;
  return check_capstan(given, diagnostics) &&
         (pulleys.items[index].drop == 0 ||
          limit_rise(&pulleys.items[index], &made->slide, diagnostics));
}
