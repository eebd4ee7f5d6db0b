// The laws of local resistances and of feeds, for the time step, statics and a line calculation.
#ifndef FUNIS_ELEMENTS_DRAGS_H
#define FUNIS_ELEMENTS_DRAGS_H

#include "kernel/model/state.h"

struct drag_conditions {
  double force;       // N, of its schedule
  double rate;        // kg/s, of its feed
  double speed;       // m/s, of the rope
  double load;        // kg/m
  double tensions[2]; // N, before and after its pulley
};

// N: the force with which it resists sliding, and up to which it holds.
double drag_capacity(const struct model *model, const struct drag *drag,
                     const struct drag_conditions *conditions);

// kg/s, just before `time`.
double feed_rate(const struct model *model, const struct state *state, const struct feed *feed,
                 double time);

// kg/s, in steady running before time 0 at `speed` m/s.
double steady_feed_rate(const struct feed *feed, double speed);

#endif
