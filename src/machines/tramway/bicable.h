// A bicable line as elastic catenaries in the two vertical planes of its sides. The track rope and
// the haul rope each turn sharply at their supports, and meet at the carriages.
#ifndef FUNIS_TRAMWAY_BICABLE_H
#define FUNIS_TRAMWAY_BICABLE_H

#include "machines/ropeway/line.h"
#include "machines/tramway/description.h"

enum joint_kind { JOINT_STATION, JOINT_TOWER, JOINT_SLACK_CARRIER, JOINT_CARRIAGE };
enum { TRACK, HAUL };

// An anchored rope has one whose stroke is 0.
struct take_up {
  int end;
  double force;     // N, at travel 0
  double spring;    // N/m, by which that falls with the travel
  double stroke[2]; // m
  vec3 direction;   // unit, outward
};

// The track ropes of a side count as one.
struct bicable_rope {
  double axial_stiffness; // N
  double mass_per_length; // kg/m
  double free_stretch;    // free length over unstretched length, from temperature
  double length;          // m, unstretched; NaN to cut it so that the travel is 0
  struct take_up take_up;
};

// A station, a tower or a slack carrier, of which both sides have one.
struct bicable_support {
  enum joint_kind kind;
  const char *name, *path;
  vec3 at;                // m, of the track rope's corner at y = 0; a slack carrier's z is a guess
  double drop;            // m, from there down to the haul rope's
  double radii[2];        // m, of the saddle and of the haul rope's arc
  double cuts[2];         // m of each rope that those arcs save
  double friction;        // of the saddle
  double rollers;         // of the haul rope's battery, or 0
  double mass;            // kg, of a slack carrier
  struct track_bend bend; // as built
};

struct bicable_design {
  int support_count;
  struct bicable_support *supports; // by rising x, from station to station
  struct bicable_rope ropes[2];
  double gauge, gravity; // m, m/s^2
  double top_tension;    // N, that an anchored track rope is cut for; or NaN
  int drive_end;
  double return_mass;    // kg, at the rim of the other bullwheel
  double resistances[2]; // of a carriage, and of the haul rope's rollers
  double way;            // +1 if the up side runs to the top, -1 if back, 0 at rest
  double acceleration;   // m/s^2, of the up side towards the top
};

struct carriage_load {
  int carrier, side;
  double x, mass; // m, kg
};

// How one rope meets a joint.
struct rope_at_joint {
  bool touches;
  vec3 at;             // m
  vec3 force;          // N, of the rope on the joint
  double turn;         // rad, downward
  double distance;     // m, unstretched, from the bottom station
  struct catenary leg; // in free length, to the next joint that it touches
  int next;            // that joint
};

struct joint {
  enum joint_kind kind;
  int owner;   // the support, or the carrier
  int unknown; // of its height, which that of the tension above it follows; or -1
  double mass; // kg
  struct rope_at_joint ropes[2];
};

struct bicable_side {
  int count;
  struct joint *joints; // by rising x
  double track_travel;  // m
};

// Where a rope has too little tension to hang.
struct bicable_failure {
  int side, rope;
  double x; // m
};

struct bicable_state {
  struct bicable_side sides[2];
  double travel; // m, of the haul rope's tensioner
  struct bicable_failure failure;
};

static inline double side_y(const struct bicable_design *design, int side) {
  return (side == SIDE_UP ? -0.5 : 0.5) * design->gauge;
}

static inline const struct rope_at_joint *last_end(const struct bicable_side *side, int rope) {
  return &side->joints[side->count - 1].ropes[rope];
}

static inline const struct rope_at_joint *station_end(const struct bicable_side *side, int rope,
                                                      int end) {
  return end == END_BOTTOM ? &side->joints->ropes[rope] : last_end(side, rope);
}

#endif
