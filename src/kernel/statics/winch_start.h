// The motion that winches give to a machine in a running start.
#ifndef FUNIS_STATICS_WINCH_START_H
#define FUNIS_STATICS_WINCH_START_H

#include "kernel/statics/statics.h"

// Sets `winched` and `winched_rims` to the rates at which the present equilibrium moves as the
// winches turn. That leaves the state out of balance, so it must then be solved again.
void follow_winches(struct statics *statics);

#endif
