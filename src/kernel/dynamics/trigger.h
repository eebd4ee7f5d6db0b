// An event that the state sets off.
#ifndef FUNIS_DYNAMICS_TRIGGER_H
#define FUNIS_DYNAMICS_TRIGGER_H

#include "kernel/elements/motion.h"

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

#endif
