// Where detachable carriers are: on their rope, or docked on the rail of a station.
#ifndef FUNIS_FORCES_DOCKING_H
#define FUNIS_FORCES_DOCKING_H

#include "kernel/elements/motion.h"

#define FOR_EACH_DETACHABLE(index, model)                                                          \
  for (int(index) = 0; (index) < (model)->carrier_count; (index)++)                                \
    if ((model)->carriers[index].detaches)

// Spreads the carriers round their circuit as they are at time 0, for the rope's present shape.
// Returns the furthest that this has moved the anchor of one on the rope, in m.
double spread_carriers(const struct model *model, struct state *state);

// Docks the carriers that the motion has brought into a station, from either side, and hands those
// that have left one back to the rope.
void hand_over_carriers(const struct model *model, const struct motion *motion,
                        struct state *state);

// False, with an error, if a bullwheel has slid so far that its take-offs have no straight rope.
bool check_take_offs(const struct model *model, const struct state *state,
                     struct diagnostics *diagnostics);

#endif
