// What holds a rider's distance still in an iteration, and how far a correction may move it.
// Private to the force module of riders.
#ifndef FUNIS_FORCES_RIDER_MOVES_H
#define FUNIS_FORCES_RIDER_MOVES_H

#include "kernel/forces/ridden_elements.h"

// Adds to a rider's `drive` the reaction of its seat at a node and, in statics, that of its brake.
// Sets `is_held`.
void hold_rider(struct riding *riding, const struct balance *balance, int index);

// Contacts have no friction in statics. There a closed brake at first holds its rider where that
// was laid, and after each equilibrium it is seen whether it can. Returns whether any brake
// changes.
bool review_brakes(const struct model *model, struct state *state);

// Returns how much of `move`, in m, the rider may go, and takes along the nodes that it crosses.
double move_rider(struct riding *riding, struct balance *balance, int index, double move);

// In statics: the share of the correction that takes no rider too far.
double share_for_riders(const struct riding *riding, const struct balance *balance);

// m: `move` from `anchor`, ended in the gap of a parted rope if it would get that far.
double move_within_rope(const struct balance *balance, struct anchor anchor, double move);

#endif
