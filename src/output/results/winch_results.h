// The results and the incidents of winches.
#ifndef FUNIS_RESULTS_WINCH_RESULTS_H
#define FUNIS_RESULTS_WINCH_RESULTS_H

#include "output/results/emitter.h"
#include "output/results/findings.h"

// Also fills the drums' readings, for the accounts of stops and speeds.
void emit_winches(struct emitter *emitter);

void find_at_winches(struct findings *findings, const struct model *model,
                     const struct state *state);

#endif
