// The bays of a long element follow its tension at once. This watches for motion too quick for
// that.
#ifndef FUNIS_DYNAMICS_BAY_WATCH_H
#define FUNIS_DYNAMICS_BAY_WATCH_H

#include "kernel/forces/step.h"

// Warns if a solved step has such motion. Call while the state is still that of the step's start.
void watch_bays(const struct scheme_step *step, const struct balance *balance,
                struct diagnostics *diagnostics);

#endif
