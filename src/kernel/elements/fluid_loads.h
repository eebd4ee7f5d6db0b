// The loads of fluid_nodes.h on all wetted ropes, and their Jacobians.
#ifndef FUNIS_ELEMENTS_FLUID_LOADS_H
#define FUNIS_ELEMENTS_FLUID_LOADS_H

#include "kernel/elements/fluid_nodes.h"
#include "kernel/linear/system.h"

// Adds the loads on the first `block_count` blocks to `force`.
void immersion_add_residual(const struct immersion *immersion, int block_count, vec3 *force);

// Adds minus their derivatives: those by position times `stiffness`, those by velocity times
// `damping`, and in a time step those of the inertia terms.
void immersion_add_jacobian(const struct immersion *immersion, double stiffness, double damping,
                            struct system *system);

// Sets the state's added masses, if it has any, for the shape that `immersion` gives. With
// `end_load` [point_count], adds the loads on the points to that, as a time step has exerted them.
void immersion_commit(const struct immersion *immersion, struct state *state, vec3 *end_load);

#endif
