// What a conveyor's own code knows of it, beyond the model. It stands alone there, so rope 0 is its
// belt, and pulley k is wheel k and passage k: the tail, the upper and the lower one of each
// tripper, the head, and then those of the return side. Strand k leaves pulley k. sides.h tells
// which strands make up each side.
#ifndef FUNIS_CONVEYOR_BELT_H
#define FUNIS_CONVEYOR_BELT_H

#include "base/vector.h"

enum { PULLEY_TAIL };
enum belt_side { BELT_CARRY, BELT_RETURN };

// The greatest counts that funis takes, as in base/limits.h.
enum {
  MOST_CONVEYOR_KM = 100,     // of its profile
  MOST_SIDE_IDLERS = 2000000, // on each side
  MOST_STATIONS = 1000        // likewise
};

// Of the belt round one pulley.
struct wrap {
  vec3 arriving; // unit, from the pulley's centre to where the belt meets it
  double angle;  // rad
};

struct conveyor {
  bool given;
  struct wrap *wraps;             // [wheel_count]
  int station_count;              // on each side, for the results
  const struct belt_route *route; // its curves and troughs
};

// Unit, from the pulley's centre to the belt at `share` of the way round.
static inline vec3 wrap_radial(const struct wrap *wrap, vec3 axis, double share) {
  return vec_turn(wrap->arriving, axis, wrap->angle * share);
}

#endif
