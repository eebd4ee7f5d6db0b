// Static condensation of blocks that hang on the rope, such as a travelling grip and its carrier.
//
// As a hub, each of them would fill in a border along the rest of its chain. But it touches only
// the two ends of one link, and perhaps another hub or two, so it can be eliminated before the
// chains with no fill at all.
#ifndef FUNIS_LINEAR_CONDENSATION_H
#define FUNIS_LINEAR_CONDENSATION_H

#include "kernel/linear/system.h"

// Eliminates those blocks that suit, from the last to the first, in the matrix and in `right`.
// Each stays behind as a hub without couplings. With `right` NULL, all stay as they are.
void condense_blocks(struct system *system, vec3 *right);

// Completes their part of a solution of the condensed system.
void expand_solution(const struct system *system, vec3 *solution);

#endif
