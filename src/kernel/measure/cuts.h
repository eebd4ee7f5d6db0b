// A rope that is cut on purpose, and that carries nothing along its length, is given up: it is
// bound to go slack, slip and leave its wheels, and that says nothing about the rest of the
// machine.
#ifndef FUNIS_MEASURE_CUTS_H
#define FUNIS_MEASURE_CUTS_H

#include "kernel/model/state.h"

// s: when the rope was given up, or infinity. `state` may be NULL.
double time_given_up(const struct model *model, const struct state *state, int rope);

// Whether all the ropes on a wheel, or on any part of a tower, have been.
bool wheel_is_given_up(const struct model *model, const struct state *state, int wheel);

#endif
