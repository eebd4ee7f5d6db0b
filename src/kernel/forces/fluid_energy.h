// What the ropes and an implicit fluid exchange in a time step.
#ifndef FUNIS_FORCES_FLUID_ENERGY_H
#define FUNIS_FORCES_FLUID_ENERGY_H

#include "kernel/elements/fluid_nodes.h"
#include "kernel/forces/step.h"

struct fluid_exchange {
  double given;      // J, by the stream
  double dissipated; // J, by drag
  double applied;    // J, of the forces as the scheme has them, over the step's displacement
};

// Between the immersions at the two ends of the step, before the state is committed.
struct fluid_exchange find_fluid_exchange(const struct scheme_step *step,
                                          const struct immersion *start,
                                          const struct immersion *end);

#endif
