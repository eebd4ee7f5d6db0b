// Forces on single blocks: weight, applied forces, damping and payload.
#ifndef FUNIS_ELEMENTS_LOADS_H
#define FUNIS_ELEMENTS_LOADS_H

#include "base/symmetric.h"
#include "kernel/model/state.h"

enum time_side { JUST_BEFORE, JUST_AFTER };

// The scheduled force on a point, or the torque (as a force at the rim) and slide force on a wheel.
vec3 applied_load(const struct model *model, const struct state *state, int block, double time,
                  enum time_side side);

// Sets `load` [block_count] to the weights, buoyancy and applied loads.
void dead_loads(const struct model *model, const struct state *state, double time,
                enum time_side side, vec3 *load);

// Sets `damping` [block_count], in N s/m, to that of the ropes in the shape `origin` +
// `displacement`.
void set_rope_damping(const struct model *model, const struct state *state, const vec3 *origin,
                      const vec3 *displacement, struct sym_array damping);

struct boarding {
  double payload;  // kg
  double guidance; // 0 on the line, 1 in a station's rails
};

// For a carrier whose grip is at `position`. Payload boards or leaves in proportion to the angle
// round a station's wheel. It depends on the position alone, so a roll-back undoes it. A
// detachable carrier does the same through the slow part of a rail.
struct boarding carrier_boarding(const struct model *model, const struct state *state,
                                 const struct carrier *carrier, vec3 position);

// The tangent at a node is taken from its two neighbours, so a rope that runs along its own curve
// meets no transverse damping. `reach` joins them, and `span` is their unstretched distance.
static inline sym3 node_damping(const struct material *material, vec3 reach, double span) {
  double along = material->viscous_damping;
  double squared = vec_dot(reach, reach);
  double across = material->transverse_damping * span / 2;
  double whole = along * span / 2 + across;
  sym3 damping = sym_outer(-across / (squared > 0 ? squared : 1), reach);
  return (sym3){vec_add(damping.diagonal, vec(whole, whole, whole)), damping.off};
}

#endif
