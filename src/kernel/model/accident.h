// What befalls a model during a run, at a given time or when its state brings that about.
#ifndef FUNIS_MODEL_ACCIDENT_H
#define FUNIS_MODEL_ACCIDENT_H

#include "base/vector.h"

// All but the last are in the order of the choices of the key `kind`.
enum accident_kind {
  ACCIDENT_FALL,
  ACCIDENT_CATCH,
  ACCIDENT_IMPACT,
  ACCIDENT_SHEDDING,
  ACCIDENT_BREAK
};

struct accident {
  enum accident_kind kind;
  const char *path; // dotted, for messages
  int rope;
  double time; // s, when it is staged or a tower is ready to catch; infinity if a force sets it off
  double strength; // N, the force that does so; else infinity
  int passage;     // the middle one of the tower that catches, or after which ice sheds; or -1

  // Of a break.
  double at;       // unstretched m along the rope; NaN for wherever the tension is greatest
  bool drops_load; // carriers, riders or a whole machine go down with the rope

  int carrier;     // that falls or is caught, or that the mass of an impact becomes
  double distance; // m, in which a catch stops it; NaN for the default
  double mass;     // kg, of an impact
  double speed;    // m/s, downward, at which that strikes

  // Of shedding: the passage that ends the span, or else unstretched m along the rope.
  int next_passage;
  double from, to;
};

struct accident_state {
  bool has_happened;
  double time;  // s
  double value; // for its incident, in N, m/s or kg; until then what sets it off, a step ago
  vec3 place;   // m
  int element, element_count;   // that have parted: one, or all those of a winch's lead
  vec3 velocity;                // m/s, along the rope, of a grip as it was caught
  vec3 direction;               // unit, of the rope there
  double stopping_time;         // s, of that grip
  double imbalance, dissipated; // J, of the energy balance just after it

  bool is_watched;  // `value` is that of the step before
  double time_left; // s, as estimated before each step
};

// A staged accident is a load case. Any other is a failure of the machine.
static inline bool accident_is_staged(const struct accident *accident) {
  return isinf(accident->strength);
}

static inline bool accident_has_set_time(const struct accident *accident) {
  return accident_is_staged(accident) &&
         !(accident->kind == ACCIDENT_CATCH && accident->passage >= 0);
}

#endif
