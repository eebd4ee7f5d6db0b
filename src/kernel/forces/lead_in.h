// Leads a rider onto a saddle that has no length: a fixed point of its rope, or a small wheel.
//
// Within about m v^2 / T of such a saddle the rope is too short to steer the rider, which would
// miss it by a little and be caught beneath it. A real saddle has a shoe. A damper across the line
// to the saddle stands in for that. It does nothing to a rider that is on course, as in slow
// motion.
#ifndef FUNIS_FORCES_LEAD_IN_H
#define FUNIS_FORCES_LEAD_IN_H

#include "kernel/model/state.h"

// Adds N s/m to `damping` [block_count].
void add_lead_in_dampers(const struct model *model, const struct state *state, const vec3 *position,
                         struct sym_array damping);

#endif
