// Events. Steps end on those whose time is known. The others have a trigger, which the state sets
// off at the end of a step, so error control keeps that step from passing the limit by much.
#ifndef FUNIS_DYNAMICS_EVENTS_H
#define FUNIS_DYNAMICS_EVENTS_H

#include "kernel/elements/motion.h"

// The first jump, release, trip, locking or closing of a brake after the state's time, or infinity.
double next_event_time(const struct model *model, const struct state *state);

// It goes off when its value exceeds its limit. The four numbers share a unit.
struct trigger {
  double start, value; // at the state's time, and at the motion
  double limit;
  double scale; // the limit may be passed by the step's tolerance times this
  int block;    // where, for messages
  void (*set_off)(struct state *state, const struct trigger *trigger);
  int owner, item; // for `set_off`, such as a wheel and its brake
};

typedef void trigger_visitor(const struct trigger *trigger, void *context);

// Visits the triggers that have not yet gone off in the motion's state.
void visit_triggers(const struct model *model, const struct motion *motion, trigger_visitor *visit,
                    void *context);

// At the start and after each step: sets off what is due, and lets the drives and brakes follow.
void react_to_state(const struct model *model, struct state *state);

#endif
