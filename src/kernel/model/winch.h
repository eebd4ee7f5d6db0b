// A winch at one end of a rope. Its drum is a wheel that no rope passes, and the arc that its rim
// turns is the unstretched rope that it has paid out.
#ifndef FUNIS_MODEL_WINCH_H
#define FUNIS_MODEL_WINCH_H

#include <stdbool.h>

struct winch {
  int point, wheel, rope;
  int end;         // 0 at the rope's start, and 1 at its end
  int spare_count; // of nodes, for the rope that it has on its drum at time 0
  double stored;   // m of that rope, or NaN if the model does not say
  bool has_radius; // of its own, so that its torques have a meaning
};

// Checkpoints hold these numbers.
enum winch_stop { WINCH_RUNS = 0, WINCH_EMPTY = 1, WINCH_FULL = 2, WINCH_OVERWOUND = 3 };

struct winch_state {
  int wound;        // the elements that together make up its lead
  double paid_out;  // m, unstretched; negative once it has hauled in more
  int stop;         // enum winch_stop: why it has stopped for good
  double stop_time; // s
};

#endif
