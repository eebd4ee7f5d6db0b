// The things that an engineer checks, and the limits that a model may state for them.
#ifndef FUNIS_RESULTS_RULES_H
#define FUNIS_RESULTS_RULES_H

#include "kernel/model/settings.h"

#include <stddef.h>

enum finding_kind {
  FINDING_SAFETY_FACTOR,
  FINDING_FRICTION_USED,
  FINDING_TOWER_LOAD,
  FINDING_ROLLER_LOAD,
  FINDING_DECELERATION,
  FINDING_LEAST_DECELERATION,
  FINDING_SWING,
  FINDING_SAG,
  FINDING_CLEARANCE,
  FINDING_LEAST_TRAVEL,
  FINDING_GREATEST_TRAVEL,
  FINDING_GREATEST_ROLLER_LOAD,
  FINDING_SIDE_FORCE,
  FINDING_GRIP_PULL,
  FINDING_LIFT,
  FINDING_SPEED,
  FINDING_ROLL_BACK,
  FINDING_RUN_ON,
  FINDING_ROPE_SLIP,
  FINDING_RUNNING_SAFETY, // from here to FINDING_DISCHARGE, those of a conveyor's design
  FINDING_TRANSIENT_SAFETY,
  FINDING_TENSION_PER_WIDTH,
  FINDING_DRIFT,
  FINDING_FILL,
  FINDING_PULLEY_LOAD,
  FINDING_HOLDBACK,
  FINDING_DISCHARGE,
  FINDING_TRACK_SAFETY_FACTOR,
  FINDING_SADDLE_LOAD,
  FINDING_WHEEL_LOAD,
  FINDING_COUNT
};

struct finding {
  bool found;
  double value;
  double reference; // what the value is set against, where its kind has such a thing
  double time;      // s
  char where[256];
};

struct rule {
  const char *name; // of the finding
  const char *key;  // of its limit
  size_t offset;    // of that in struct limits
  const char *unit;
  bool is_least; // the worst value is the least, and the limit a lower one
};
extern const struct rule RULES[FINDING_COUNT];

// The checks that no limit names, which are listed only when they fail.
#define CONTROL_CHECK "control"
#define REST_CHECK "at_rest"

// The utilisation of a check that has failed by more than any ratio can say.
static const double BEYOND_MEASURE = 1000;

// Not finite if the model states none, or one for each wheel.
double limit_of(const struct limits *limits, enum finding_kind kind);

bool limit_is_stated(const struct limits *limits, enum finding_kind kind);
bool any_limit_is_stated(const struct limits *limits);

// 1 at the limit, and more beyond it.
double utilisation_of(const struct limits *limits, enum finding_kind kind, double value,
                      double limit);

#endif
