// Readings of carriers that detach or whose grips may slip.
#ifndef FUNIS_MEASURE_CARRIER_READINGS_H
#define FUNIS_MEASURE_CARRIER_READINGS_H

#include "kernel/model/state.h"

// The share of a carrier's weight that its rope bears: 1 on the line, and 0 once a rail has it all.
double rope_hold(const struct model *model, const struct state *state, int index);

// m of free room before a carrier that has a length, up to the next of its fleet.
double gap_ahead(const struct model *model, const struct state *state, int index);

#endif
