#include "elements/loads.h"

#include "elements/transport.h"

static vec3 sided(const struct schedule *schedule, double time, enum time_side side) {
  return side == JUST_BEFORE ? schedule_before(schedule, time) : schedule_after(schedule, time);
}

vec3 applied_load(const struct model *model, int block, double time, enum time_side side) {
  if (block < model->point_count) {
    return sided(&model->points[block].force, time, side);
  }
  const struct wheel *wheel = wheel_at_block(model, block);
  return !wheel ? vec_zero()
                : vec(sided(&wheel->torque, time, side).x / wheel->radius,
                      sided(&wheel->slide.force, time, side).x, 0);
}

void dead_loads(const struct model *model, const struct state *state, double time,
                enum time_side side, vec3 *load) {
  for (int block = 0; block < model->block_count; block++) {
    load[block] = vec_scale(state->mass[block] - model->buoyant_mass[block], model->gravity);
  }
  for (int block = 0; block < model->first_rope_block; block++) {
    load[block] = vec_add(load[block], applied_load(model, block, time, side));
  }
}

// The tangent at a node is taken from its two neighbours, so a rope that runs along its own curve
// meets no transverse damping.
static void add_rope_damping(const struct model *model, const struct rope *rope, const vec3 *origin,
                             const vec3 *displacement, mat3 *damping) {
  double along = rope->material.viscous_damping;
  double across = along + rope->material.transverse_damping;
  for (int node = 0; across > 0 && node < rope_node_count(rope); node++) {
    struct stencil at = stencil_at(model, rope, node);
    vec3 tangent =
        vec_unit(vec_add(vec_subtract(origin[at.next], origin[at.previous]),
                         vec_subtract(displacement[at.next], displacement[at.previous])));
    double length = at.span / 2;
    damping[at.block] =
        mat_add(damping[at.block], mat_axial(tangent, along * length, across * length));
  }
}

void damping_matrices(const struct model *model, const vec3 *origin, const vec3 *displacement,
                      mat3 *damping) {
  CLEAR(damping, model->block_count);
  for (const struct wheel *wheel = model->wheels; wheel < model->wheels + model->wheel_count;
       wheel++) {
    damping[wheel->block].row[wheel->travel_axis].at[wheel->travel_axis] = wheel->slide.damping;
  }
  for (int rope = 0; rope < model->rope_count; rope++) {
    add_rope_damping(model, &model->ropes[rope], origin, displacement, damping);
  }
}

struct boarding carrier_boarding(const struct model *model, const struct state *state,
                                 const struct carrier *carrier, vec3 position) {
  if (model->boarding_wheels[0] < 0) {
    return (struct boarding){0};
  }
  vec3 centres[2];
  for (int end = 0; end < 2; end++) {
    centres[end] = wheel_centre(&model->wheels[model->boarding_wheels[end]], state->position);
  }
  // The rope passes both wheels right-handed, so it goes out on the right of the line between them.
  vec3 axis = model->wheels[model->boarding_wheels[0]].axis;
  vec3 forward = vec_unit(vec_across(vec_subtract(centres[1], centres[0]), axis));
  double rightward = vec_dot(vec_subtract(position, centres[0]), vec_cross(forward, axis));
  double beyond = larger(vec_dot(vec_subtract(centres[0], position), forward),
                         vec_dot(vec_subtract(position, centres[1]), forward));
  double outbound = 0.5 + atan2(rightward, larger(beyond, 0)) / PI;
  double into_rails =
      clamp(beyond / (0.15 * model->wheels[model->boarding_wheels[0]].radius), 0, 1);
  return (struct boarding){carrier->payload[1] +
                               outbound * (carrier->payload[0] - carrier->payload[1]),
                           carrier->guided ? into_rails : 0};
}
