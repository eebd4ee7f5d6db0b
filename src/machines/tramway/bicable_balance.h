// The equilibrium of a bicable line.
#ifndef FUNIS_TRAMWAY_BICABLE_BALANCE_H
#define FUNIS_TRAMWAY_BICABLE_BALANCE_H

#include "machines/tramway/bicable.h"

// Finds the equilibrium under the loads. False if there is none, or if the arena is exhausted.
bool bicable_solve(const struct bicable_design *design, const struct carriage_load *loads,
                   int load_count, struct bicable_state *state, struct arena *arena);

// m, unstretched: of the haul rope round a bullwheel, and round the whole loop.
double wrap_length(const struct bicable_design *design, const struct bicable_state *state, int end);
double haul_length(const struct bicable_design *design, const struct bicable_state *state);

#endif
