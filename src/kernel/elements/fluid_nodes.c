#include "kernel/elements/fluid_nodes.h"

#include "base/processor.h"

struct immersion immersion_of(const struct model *model, const struct state *state, vec3 stream) {
  return (struct immersion){.model = model,
                            .state = state,
                            .origin = state->position,
                            .velocity = state->velocity,
                            .flows = state->flows,
                            .stream = stream};
}

static vec3 moved_by(const struct immersion *immersion, int block) {
  return immersion->displacement ? immersion->displacement[block] : vec_zero();
}

static vec3 velocity_of(const struct immersion *immersion, int block) {
  return vec_add_scaled(immersion->velocity[block], immersion->rate, moved_by(immersion, block));
}

// Half of the way between the neighbours.
static vec3 reach_of(const struct immersion *immersion, const struct stencil *at) {
  vec3 start = vec_subtract(immersion->origin[at->next], immersion->origin[at->previous]);
  vec3 change = vec_subtract(moved_by(immersion, at->next), moved_by(immersion, at->previous));
  return vec_scale(0.5, vec_add(start, change));
}

static double passing_rate(const struct immersion *immersion, const struct rope *rope,
                           const struct stencil *at) {
  const struct model *model = immersion->model;
  return rope->flows && at->block >= model->first_rope_block
             ? 2 * immersion->flows[rope - model->ropes].speed / at->span
             : 0;
}

// A rod's diameter may change from element to element.
static void measure_node(const struct model *model, const struct state *state,
                         const struct rope *rope, struct immersed_node *node) {
  const struct material *own = &rope->material;
  const struct stencil *at = &node->stencil;
  const struct material *sides[2] = {element_material(model, rope, at->before),
                                     element_material(model, rope, at->after)};
  double share = state->lengths.element[at->after] / at->span;
  node->piece.breadth =
      own->foil.given ? own->foil.chord
                      : sides[0]->diameter + share * (sides[1]->diameter - sides[0]->diameter);
  if (own->has_added_mass) {
    node->displaced_mass = at->span / 2 *
                           ((1 - share) * material_buoyancy(model, sides[0]) +
                            share * material_buoyancy(model, sides[1]));
  }
}

FLATTENED struct immersed_node immersed_node(const struct immersion *immersion,
                                             const struct rope *rope, int node) {
  const struct model *model = immersion->model;
  struct stencil at = stencil_at(model, immersion->state, rope, node);
  double height = immersion->origin[at.block].z + moved_by(immersion, at.block).z;
  vec3 stream = fluid_at_height(&model->fluid,
                                with_gust(immersion->state, at.block, immersion->stream), height);
  vec3 reach = reach_of(immersion, &at);
  double passing = passing_rate(immersion, rope, &at);
  vec3 velocity = vec_add_scaled(velocity_of(immersion, at.block), passing, reach);
  struct immersed_node found = {
      .stencil = at,
      .piece = {.material = &rope->material,
                .density = model->fluid.density,
                .reach = reach,
                .flow = vec_subtract(stream, velocity),
                .wake = immersion->wakes ? immersion->wakes[rope - model->ropes] : 0},
      .turn = -1,
      .height = height,
      .passing = passing};
  measure_node(model, immersion->state, rope, &found);
  if (rope->material.foil.twists && !immersion->feathered) {
    const struct rod_element *rod = &model->rods[at.after];
    int end = !rope_has_element(rope, node);
    found.turn = rod->turns[end];
    found.piece.width = quaternion_apply(
        rod_frame(rod, end, immersion->origin, immersion->displacement), vec(0, 1, 0));
  }
  return found;
}

FLATTENED double shedding_rate(const struct immersion *immersion, const struct rope *rope) {
  double weights = 0;
  double sum = 0;
  for (int index = 0; rope->material.vortex_lift > 0 && index < rope_node_count(rope); index++) {
    struct wetted_piece piece = immersed_node(immersion, rope, index).piece;
    double speed = vec_length(vec_across(piece.flow, vec_unit(piece.reach)));
    double weight = square(speed) * piece.breadth * vec_length(piece.reach);
    weights += weight;
    sum += weight * speed / piece.breadth;
  }
  return weights > 0 ? 2 * PI * rope->material.strouhal * sum / weights : 0;
}
