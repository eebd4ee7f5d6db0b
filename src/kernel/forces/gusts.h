// The gusts that the parts of a model meet.
#ifndef FUNIS_FORCES_GUSTS_H
#define FUNIS_FORCES_GUSTS_H

#include "kernel/model/state.h"

// Sets `shares` [count], from the station `first` on, to the gusts along the wind, across it and
// upward, over its speed.
void find_gust_shares(const struct gusts *gusts, double time, int first, int count, vec3 *shares);

// m/s at the state's time, in the middle of the line.
vec3 middle_gust(const struct model *model, const struct state *state);

#endif
