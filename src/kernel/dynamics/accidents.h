// Accidents happen between two steps, so the results at their own time are those from just before.
#ifndef FUNIS_DYNAMICS_ACCIDENTS_H
#define FUNIS_DYNAMICS_ACCIDENTS_H

#include "kernel/contact/contact_set.h"

// Of the first that is staged after the state's time, or infinity.
double next_accident_time(const struct model *model, const struct state *state);

// Before each step: lets those happen that are due within `margin` s, and books their energy.
void undergo_accidents(const struct model *model, struct state *state,
                       const struct contact_set *contacts, double margin);

// The time at which a step towards `limit` may end, if it is to land on an accident that the state
// is about to set off, and to follow the waves of those that have happened.
double limit_for_accidents(const struct model *model, const struct state *state, double limit);

#endif
