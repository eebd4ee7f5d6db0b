// Carriers that travel through a mesh in place.
#ifndef FUNIS_FORCES_GRIPS_H
#define FUNIS_FORCES_GRIPS_H

#include "kernel/model/state.h"

// Of the rope at a travelling carrier's grip: its direction, times its stretch.
vec3 grip_tangent(const struct model *model, const struct state *state, int carrier_index);

// False, with an error, if a carrier has been taken beyond an end of its rope.
bool check_grips(const struct model *model, const struct state *state,
                 struct diagnostics *diagnostics);

#endif
