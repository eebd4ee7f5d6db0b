// The results of winches.
#ifndef FUNIS_RESULTS_WINCH_CHANNELS_H
#define FUNIS_RESULTS_WINCH_CHANNELS_H

#include "output/results/emitter.h"

// Also fills the drums' readings, for the accounts of stops and speeds.
void emit_winches(struct emitter *emitter);

#endif
