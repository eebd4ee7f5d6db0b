#include "kernel/elements/fluid.h"

struct dragging {
  const struct fluid_context *context;
  vec3 *load;
  const struct sym_array *damping;
  vec3 flow;    // m/s, of the fluid where the drag is being found
  double power; // W
};

mat3 drag_slope(double factor, vec3 relative, mat3 projection) {
  double speed = vec_length(relative);
  return mat_add_outer(mat_scale(factor * speed, projection),
                       vec_scale(speed > 0 ? factor / speed : 0, relative), relative);
}

// The force factor x |u| u, for the part `relative` of the fluid's velocity past the block that
// `projection` picks out.
static void add_drag(struct dragging *dragging, int block, double factor, vec3 relative,
                     mat3 projection) {
  vec3 force = vec_scale(factor * vec_length(relative), relative);
  dragging->power += vec_dot(force, dragging->flow);
  if (dragging->damping) {
    mat3 slope = drag_slope(factor, relative, projection);
    sym_add_at(*dragging->damping, block, sym_of(slope));
    force = vec_add(force, mat_apply(slope, dragging->context->velocity[block]));
  }
  dragging->load[block] = vec_add(dragging->load[block], force);
}

// The flows across and along a rope act independently.
static void drag_node(struct dragging *dragging, const struct model *model, const struct rope *rope,
                      int node, vec3 reach, vec3 relative) {
  vec3 tangent = vec_unit(reach);
  int block = rope_block(model, rope, node);
  double diameter = rope->material.diameter - shed_breadth(dragging->context->state, rope, node);
  double factor = model->fluid.density * diameter / 2 * vec_dot(reach, tangent);
  vec3 across = vec_across(relative, tangent);
  add_drag(dragging, block, factor * rope->material.normal_drag, across, mat_axial(tangent, 0, 1));
  if (rope->material.skin_drag > 0) {
    add_drag(dragging, block, factor * rope->material.skin_drag, vec_subtract(relative, across),
             mat_axial(tangent, 1, 0));
  }
}

static void drag_rope(struct dragging *dragging, const struct model *model,
                      const struct rope *rope) {
  const struct fluid_context *context = dragging->context;
  for (int node = 0; node < rope_node_count(rope); node++) {
    int from = rope_block(model, rope, node - rope_is_whole_at(context->state, rope, node - 1));
    int to = rope_block(model, rope, node + rope_is_whole_at(context->state, rope, node));
    vec3 reach = vec_scale(
        0.5, vec_add(vec_subtract(context->origin[to], context->origin[from]),
                     vec_subtract(context->displacement[to], context->displacement[from])));
    int block = rope_block(model, rope, node);
    dragging->flow = with_gust(context->state, block, context->flow);
    drag_node(dragging, model, rope, node, reach,
              vec_subtract(dragging->flow, context->velocity[block]));
  }
}

double fluid_drag(const struct model *model, const struct fluid_context *context, vec3 *load,
                  const struct sym_array *damping) {
  struct dragging dragging = {context, load, damping, context->flow, 0};
  CLEAR(load, model->block_count);
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    if (rope->material.diameter > 0 && !context->spares_ropes) {
      drag_rope(&dragging, model, rope);
    }
  }
  for (const struct carrier *at = model->carriers; at < model->carriers + model->carrier_count;
       at++) {
    // The drag acts at the centre of mass, which lies between the grip and the swinging mass.
    vec3 velocity =
        vec_blend(context->velocity[at->block], context->velocity[at->body], at->swinging_share);
    double height =
        carrier_centre(at, context->origin).z + carrier_centre(at, context->displacement).z;
    dragging.flow =
        fluid_at_height(&model->fluid, with_gust(context->state, at->body, context->flow), height);
    vec3 relative = vec_subtract(dragging.flow, velocity);
    double factor = model->fluid.density * at->drag_area / 2;
    add_drag(&dragging, at->block, factor * (1 - at->swinging_share), relative, mat_isotropic(1));
    add_drag(&dragging, at->body, factor * at->swinging_share, relative, mat_isotropic(1));
  }
  return dragging.power;
}
