// The channels from which a conveyor is designed.
#ifndef FUNIS_RESULTS_BELT_RESULTS_H
#define FUNIS_RESULTS_BELT_RESULTS_H

#include "output/results/emitter.h"

bool belt_results_create(struct channels *channels, struct arena *arena);

// `tightest` is the belt's greatest tension, in N, and `place` where that is.
void emit_belt_design(struct emitter *emitter, double tightest, vec3 place);

#endif
