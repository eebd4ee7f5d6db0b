// Events: the times at which an input jumps, on which steps must end.
#ifndef FUNIS_DYNAMICS_EVENTS_H
#define FUNIS_DYNAMICS_EVENTS_H

#include "kernel/elements/motion.h"

// The first jump, release, trip, locking or closing of a brake after the state's time, or infinity.
double next_event_time(const struct model *model, const struct state *state);

#endif
