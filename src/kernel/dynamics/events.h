// Events. Steps end on those whose time is known. The others have a trigger, which the state sets
// off at the end of a step, so error control keeps that step from passing the limit by much.
#ifndef FUNIS_DYNAMICS_EVENTS_H
#define FUNIS_DYNAMICS_EVENTS_H

#include "kernel/dynamics/trigger.h"

// The first jump, release, trip, locking or closing of a brake after the state's time, or infinity.
double next_event_time(const struct model *model, const struct state *state);

// Visits the triggers that have not yet gone off in the motion's state.
void visit_triggers(const struct model *model, const struct motion *motion, trigger_visitor *visit,
                    void *context);

// At the start and after each step: sets off what is due, and lets the drives and brakes follow.
void react_to_state(const struct model *model, struct state *state);

#endif
