// The interior-point method keeps all cables to itself, and needs a convex problem. For it each
// rider is tied to its place on the straight element: only across that, if it is held anyway.
#ifndef FUNIS_FORCES_RIDER_TIES_H
#define FUNIS_FORCES_RIDER_TIES_H

#include "kernel/forces/ridden_elements.h"

// As the hooks `add_residual` and `add_jacobian`.
void add_tie_forces(const struct balance *balance, const struct motion *motion, vec3 *force);
void add_tie_jacobian(struct balance *balance);

#endif
