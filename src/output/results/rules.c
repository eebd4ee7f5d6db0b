#include "output/results/rules.h"

#include "base/memory.h"
#include "base/vector.h"

#define AT(member) offsetof(struct limits, member)
#define NAMED(member) #member, #member, AT(member)

const struct rule RULES[FINDING_COUNT] = {
    [FINDING_SAFETY_FACTOR] = {NAMED(safety_factor), "", true},
    [FINDING_FRICTION_USED] = {"friction_used", "friction_used", AT(friction_used.common), "",
                               false},
    [FINDING_TOWER_LOAD] = {NAMED(tower_load), "N", true},
    [FINDING_ROLLER_LOAD] = {NAMED(roller_load), "N", true},
    [FINDING_DECELERATION] = {NAMED(deceleration), "m/s2", false},
    [FINDING_LEAST_DECELERATION] = {NAMED(least_deceleration), "m/s2", true},
    [FINDING_SWING] = {NAMED(swing), "rad", false},
    [FINDING_SAG] = {NAMED(sag), "", false},
    [FINDING_CLEARANCE] = {NAMED(clearance), "m", true},
    [FINDING_LEAST_TRAVEL] = {"stroke_min", "stroke", AT(stroke[0]), "m", true},
    [FINDING_GREATEST_TRAVEL] = {"stroke_max", "stroke", AT(stroke[1]), "m", false},
    [FINDING_GREATEST_ROLLER_LOAD] = {NAMED(greatest_roller_load), "N", false},
    [FINDING_TRACK_SAFETY_FACTOR] = {NAMED(track_safety_factor), "", true},
    [FINDING_SADDLE_LOAD] = {NAMED(saddle_load), "N", false},
    [FINDING_WHEEL_LOAD] = {NAMED(wheel_load), "N", false},
    [FINDING_SIDE_FORCE] = {NAMED(side_force), "N", false},
    [FINDING_GRIP_PULL] = {NAMED(grip_pull), "N", false},
    [FINDING_LIFT] = {NAMED(lift), "m", false},
    [FINDING_RUNNING_SAFETY] = {NAMED(running_safety_factor), "", true},
    [FINDING_TRANSIENT_SAFETY] = {NAMED(transient_safety_factor), "", true},
    [FINDING_TENSION_PER_WIDTH] = {NAMED(tension_per_width), "N/m", true},
    [FINDING_DRIFT] = {NAMED(drift), "m", false},
    [FINDING_FILL] = {NAMED(fill), "", false},
    [FINDING_PULLEY_LOAD] = {NAMED(pulley_load), "N", false},
    [FINDING_HOLDBACK] = {NAMED(holdback_torque), "N m", false},
    [FINDING_DISCHARGE] = {NAMED(discharge), "kg", false},
    [FINDING_SPEED] = {NAMED(speed), "m/s", false},
    [FINDING_ROLL_BACK] = {NAMED(roll_back), "m", false},
    [FINDING_RUN_ON] = {NAMED(run_on), "m", false},
    [FINDING_ROPE_SLIP] = {NAMED(rope_slip), "m", false}};

double limit_of(const struct limits *limits, enum finding_kind kind) {
  double limit = 0;
  COPY(&limit, (const char *)limits + RULES[kind].offset, 1);
  return limit;
}

bool limit_is_stated(const struct limits *limits, enum finding_kind kind) {
  return isfinite(limit_of(limits, kind)) ||
         (kind == FINDING_FRICTION_USED && limits->friction_used.count > 0);
}

bool any_limit_is_stated(const struct limits *limits) {
  bool stated = false;
  for (int kind = 0; kind < FINDING_COUNT; kind++) {
    stated |= limit_is_stated(limits, kind);
  }
  return stated;
}

// A stroke is measured from its middle. A lower limit below zero bounds a depth.
double utilisation_of(const struct limits *limits, enum finding_kind kind, double value,
                      double limit) {
  bool is_travel = kind == FINDING_LEAST_TRAVEL || kind == FINDING_GREATEST_TRAVEL;
  double origin = is_travel ? (limits->stroke[0] + limits->stroke[1]) / 2 : 0;
  double way = RULES[kind].is_least ? -1 : 1;
  double demand = way * (value - origin);
  double capacity = way * (limit - origin);
  if (capacity < 0) { // a lower limit above zero is the demand, and the value the capacity
    demand = limit;
    capacity = value;
  }
  if (demand == capacity) {
    return demand == 0 && !RULES[kind].is_least ? 0 : 1;
  }
  return demand < 0 ? 0 : capacity > 0 ? demand / capacity : BEYOND_MEASURE;
}
