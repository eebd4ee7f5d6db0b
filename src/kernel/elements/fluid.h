// Drag that a solve takes from the shape at its start: on carriers, and on heavy ropes in a light
// wind. It is the law of fluid_law.h without lift, and costs a step far less than fluid_nodes.h.
#ifndef FUNIS_ELEMENTS_FLUID_H
#define FUNIS_ELEMENTS_FLUID_H

#include "base/symmetric.h"
#include "kernel/model/state.h"

struct fluid_context {
  const vec3 *origin, *displacement; // m [block_count], which add up to the shape
  const vec3 *velocity;              // m/s [block_count]
  vec3 flow;                         // m/s, the value of fluid.velocity
  const struct state *state;
  bool spares_ropes; // their loads are found elsewhere
};

// Sets `load` [block_count] to the drag, and returns its power on the fluid's velocity. With
// `damping` [block_count], adds minus the drag's derivative by velocity, C, to that, and C x
// velocity to the load: the drag at a nearby velocity v is then load - C v.
double fluid_drag(const struct model *model, const struct fluid_context *context, vec3 *load,
                  const struct sym_array *damping);

// The derivative of the force factor x |u| u by the velocity, whose part u is `relative`.
mat3 drag_slope(double factor, vec3 relative, mat3 projection);

#endif
