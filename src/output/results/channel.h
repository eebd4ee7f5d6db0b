// A channel is one named result, such as a tension. These are the channels of a model and their
// values.
#ifndef FUNIS_RESULTS_CHANNEL_H
#define FUNIS_RESULTS_CHANNEL_H

#include "kernel/measure/readings.h"
#include "machines/conveyor/belt_readings.h"
#include "machines/conveyor/belt_survey.h"
#include "machines/ropeway/span_readings.h"

// What the checks and the account of a stop look for.
enum channel_role {
  ROLE_NONE,
  ROLE_LEAST_TENSION,
  ROLE_GREATEST_TENSION,
  ROLE_FRICTION_USED,
  ROLE_TOWER_LOAD,
  ROLE_ROLLER_LOAD,
  ROLE_SIDE_FORCE,
  ROLE_LEAN,
  ROLE_GRIP_PULL,
  ROLE_GRIP_SLIP,
  ROLE_CARRIER_GAP,
  ROLE_SWING,
  ROLE_CLEARANCE,
  ROLE_SAG,
  ROLE_LIFT,
  ROLE_TRAVEL,
  ROLE_RIDER_LOAD,
  ROLE_RIDER_SPEED,
  ROLE_RIDER_DECELERATION,
  ROLE_WHEEL_LOAD,
  ROLE_RIM_SPEED,
  ROLE_ACCELERATION,
  ROLE_CARRIER_ACCELERATION // on the last of the three components
};

struct channel {
  const char *owner;  // dotted, as in "points.a"
  const char *result; // as in "points.a.force"
  const char *name;   // of the column: the same, with ".x" or ".0" for an item of a vector or list
  int component;      // of a vector or list, or -1
  bool from_impulse;  // a contact force, which only has a meaning as a mean over some time
  enum channel_role role;
  int subject; // the rope, wheel, carrier or rider that the role is about
};

// All the passages of one wheel together.
struct wheel_reading {
  vec3 force;                       // N
  double pull, load;                // N; the load is normal, summed round the wrap
  int first_passage;                // or -1
  double friction_used, slip_speed; // the greatest of any rope; the speed in m/s
};

struct channels {
  const struct model *model;
  const struct conveyor *conveyor;
  int count;
  struct channel *items;
  double *values; // [count], always finite
  double *scratch;
  vec3 *places; // m [count]: where the value is found, for the roles that move about
  struct passage_reading *readings; // [passage_count]
  struct wheel_reading *wheels;     // [wheel_count]
  struct station *stations;         // of a conveyor
  struct belt_survey belt;          // likewise
  int *curve_channels;              // [curve_count]: the first of each of its curves
  struct span_readings spans;       // of a ropeway
  vec3 *point_forces;               // [point_count]
};

#endif
