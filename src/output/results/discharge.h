// The bulk that leaves a conveyor while it stops.
#ifndef FUNIS_RESULTS_DISCHARGE_H
#define FUNIS_RESULTS_DISCHARGE_H

#include "kernel/model/state.h"

struct discharge {
  double rate, set_speed;        // kg/s and m/s, at the last step
  bool is_stopping, has_stopped; // now, and at any time
  double mass;                   // kg, in this stop, less what a belt that runs back would bring
  double greatest, time;         // kg in any stop, and the s at which that was reached
};

// Takes in the `rate` at the state's time. A stop begins when the main drive trips, or when its set
// speed begins to fall.
void discharge_follow(struct discharge *discharge, const struct model *model,
                      const struct state *state, double rate, double step);

#endif
