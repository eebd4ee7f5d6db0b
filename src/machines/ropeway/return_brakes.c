#include "machines/ropeway/return_brakes.h"

#include "input/compile/wheels.h"
#include "machines/ropeway/ropeway_line.h"

// The first of its keys for brakes that a station gives, or NULL.
static const char *brake_key(const struct station_entry *station) {
  if (station->brakes.count > 0 || station->wheel.backstop) {
    return station->brakes.count > 0 ? "brakes" : "backstop";
  }
  return station->wheel.brake_torque.given ? "brake_torque" : NULL;
}

static const struct station_entry *return_station(const struct ropeway_entry *ropeway) {
  return ropeway->drive.end == END_BOTTOM ? &ropeway->top : &ropeway->bottom;
}

bool check_return_brakes(const struct ropeway_entry *ropeway, struct diagnostics *diagnostics) {
  const struct station_entry *own = return_station(ropeway);
  const struct station_entry *driven = own == &ropeway->top ? &ropeway->bottom : &ropeway->top;
  if (brake_key(driven)) {
    return fail_input(diagnostics, "%s.%s: this station drives; move the key to ropeway.drive",
                      driven->entry.path, brake_key(driven));
  }
  if (!brake_key(own)) {
    return true;
  }
  if (own->inertia == 0 || (own->brakes.count > 0 && driven->inertia == 0)) {
    return fail_input(diagnostics, "%s.%s: needs %s.inertia; add it, in kg m2", own->entry.path,
                      brake_key(own), (own->inertia == 0 ? own : driven)->entry.path);
  }
  if (own->friction == 0) {
    return fail_input(diagnostics,
                      "%s.friction: without it the wheel's %s cannot hold the rope; add that of "
                      "the groove, such as 0.2",
                      own->entry.path, brake_key(own));
  }
  return !own->wheel.backstop || !is_ever_negative(&ropeway->drive.wheel.rim_speed, 1) ||
         fail_input(
             diagnostics,
             "%s.backstop: the speed asked for is backward; make it positive, or remove this",
             own->entry.path);
}

void fit_return_brakes(const struct ropeway_entry *ropeway, struct wheel_entry *wheel) {
  const struct station_entry *station = return_station(ropeway);
  wheel->wheel.brake_torque = station->wheel.brake_torque;
  wheel->wheel.backstop = station->wheel.backstop;
  wheel->brakes = station->brakes;
  if (brake_key(station)) {
    wheel->leader = END_NAMES[ropeway->drive.end];
    wheel->wheel.trips_leader = true;
  }
}
