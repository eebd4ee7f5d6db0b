// Dry friction in series with a spring. The force is the spring's, cut off at a limit.
#ifndef FUNIS_FORCES_DRY_SPRING_H
#define FUNIS_FORCES_DRY_SPRING_H

#include "base/vector.h"

// Within one solve.
struct dry_spring {
  double limit;      // N
  bool is_held_fast; // for this iteration, whatever its force
  double linearised; // N, of the spring alone, where the Jacobian was last taken
};

// N, by which the force that the spring alone would have is cut; 0 while it sticks.
static inline double dry_spring_excess(const struct dry_spring *spring, double force) {
  return spring->is_held_fast ? 0 : force - clamp(force, -spring->limit, spring->limit);
}

// Call with the change of that force in a correction. Newton's method would jump for ever between
// slipping one way and the other, so a slip that reverses is first tried as stuck.
static inline void dry_spring_advance(struct dry_spring *spring, double change) {
  spring->is_held_fast = dry_spring_excess(spring, spring->linearised) *
                             dry_spring_excess(spring, spring->linearised + change) <
                         0;
}

#endif
