// The state at time 0: at rest, running steadily, or as laid.
#ifndef FUNIS_STATICS_START_H
#define FUNIS_STATICS_START_H

#include "kernel/forces/balance.h"

enum start_purpose {
  FOR_STATICS,    // the equilibrium at rest, whatever start the model names
  FOR_VIBRATIONS, // the same, but a brake that is too weak is only a warning
  FOR_CUTTING,    // only the ropes' lengths, which leaves no state to use
  FOR_A_RUN // friction that cannot hold at time 0 is then a warning, and the run shows the slip
};

bool all_lengths_given(const struct model *model);

// Also settles the lengths that the model leaves to a tension or a slide.
bool find_start(struct model *model, struct state *state, struct balance *balance,
                enum start_purpose purpose, struct diagnostics *diagnostics);

#endif
