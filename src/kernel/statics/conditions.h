// Equilibrium under the conditions that a model states: a tension, a slide at travel 0, a drive
// that holds its rope, a free wheel under torque.
//
// A held rope is pinned at one node, and one share of the friction of all its holding wheels is
// adjusted until the pin carries nothing. That spreads the difference of tension by the capstan
// law.
#ifndef FUNIS_STATICS_CONDITIONS_H
#define FUNIS_STATICS_CONDITIONS_H

#include "kernel/statics/equilibrium.h"

struct demands {
  bool find_lengths; // of the ropes that have none given
  bool drums_hold;   // wheels that cannot turn hold their ropes too, as drives do
  bool is_spliced;   // the lengths that slides set have been found already
};

// The wheel that is asked for the most friction beyond what it has.
struct overload {
  int passage; // or -1
  double needed_friction;
};

// Starts from the state as it is. On failure sets an error.
bool meet_conditions(struct statics *statics, struct demands demands, struct overload *overload);

// Whether letting drums hold would change anything.
bool has_idle_drums(const struct statics *statics);

#endif
