// Which ropes and wheels move together. A model of plain parts may hold several such machines.
#ifndef FUNIS_RESULTS_MACHINES_H
#define FUNIS_RESULTS_MACHINES_H

#include "base/memory.h"
#include "kernel/model/state.h"

// Ropes that are joined, or share a wheel, have the same number, and so have their wheels.
struct machines {
  const struct state *state; // whose controls may put more wheels to work
  int *of_rope;              // [rope_count]
  int *of_wheel;             // [wheel_count]
};

bool machines_create(struct machines *machines, const struct model *model,
                     const struct state *state, struct arena *arena);

// The next wheel after `after` that drives, brakes or loads the machine of `wheel`, or -1. Begin
// with -1.
int next_working_wheel(const struct machines *machines, const struct model *model, int wheel,
                       int after);

#define FOR_EACH_WORKING_WHEEL(other, machines, model, wheel)                                      \
  for (int(other) = next_working_wheel(machines, model, wheel, -1); (other) >= 0;                  \
       (other) = next_working_wheel(machines, model, wheel, other))

// s: how long a wave of tension takes through all the ropes of that wheel's machine.
double machine_wave_time(const struct machines *machines, const struct model *model, int wheel);

#endif
