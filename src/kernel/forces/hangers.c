// A hanger joins a grip to its carrier's swinging mass. It is a stiff, damped spring, like the
// rubber of a real suspension; a rigid one would make the grip force grow as the step shrinks.
#include "kernel/forces/balance.h"

// Rails hold a carrier upright like a spring and damper with this frequency, in rad/s, and the
// damper's rate, in 1/s.
static const double RAIL_FREQUENCY = 30;
static const double RAIL_DAMPING = 200;

static int list_grips(const struct model *model, int *cuts) {
  int count = 0;
  for (const struct carrier *at = model->carriers; at < model->carriers + model->carrier_count;
       at++) {
    if (cuts && carrier_swings(at)) {
      cuts[count] = at->block;
    }
    count += carrier_swings(at);
  }
  return count;
}

static bool has_hangers(const struct model *model) {
  return list_grips(model, NULL) > 0;
}

struct hanger_state {
  vec3 direction;          // unit, from the grip
  double length;           // m
  double stretch;          // m
  vec3 velocity;           // m/s, relative to the grip
  double swing_damping;    // N s/m
  double rail_stiffness;   // N/m
  vec3 elastic, resisting; // N, on the swinging mass
};

static struct hanger_state measure_hanger(const struct model *model, const struct motion *motion,
                                          int index) {
  const struct carrier *carrier = &model->carriers[index];
  const struct hanger *hanger = &carrier->hanger;
  vec3 span = vec_add(vec_subtract(motion->origin[carrier->body], motion->origin[carrier->block]),
                      vec_subtract(motion_displacement(motion, carrier->body),
                                   motion_displacement(motion, carrier->block)));
  struct hanger_state state = {.direction = vec_unit(span), .length = vec_length(span)};
  state.stretch = state.length - hanger->free_length;
  state.velocity =
      vec_subtract(motion_velocity(motion, carrier->body), motion_velocity(motion, carrier->block));
  double guided_mass = motion->state->guidance[index] * hanger->design_mass;
  state.swing_damping = hanger->swing_damping + RAIL_DAMPING * guided_mass;
  state.rail_stiffness = square(RAIL_FREQUENCY) * guided_mass;
  state.elastic = vec_scale(-hanger->stiffness * state.stretch, state.direction);
  mat3 damping = mat_axial(state.direction, hanger->axial_damping, state.swing_damping);
  state.resisting =
      vec_add_scaled(vec_scale(-1, mat_apply(damping, state.velocity)), -state.rail_stiffness,
                     vec_across(span, vec_unit(model->gravity)));
  return state;
}

// The force of a hanger on its grip.
static vec3 hanger_pull(const struct model *model, const struct motion *motion, int carrier_index) {
  struct hanger_state state = measure_hanger(model, motion, carrier_index);
  return vec_scale(-1, vec_add(state.elastic, state.resisting));
}

static void add_residual(const struct balance *balance, const struct motion *motion, vec3 *force) {
  const struct model *model = balance->model;
  for (int index = 0; index < model->carrier_count; index++) {
    const struct carrier *carrier = &model->carriers[index];
    if (carrier_swings(carrier)) {
      vec3 pull = hanger_pull(model, motion, index);
      force[carrier->block] = vec_add(force[carrier->block], pull);
      force[carrier->body] = vec_subtract(force[carrier->body], pull);
    }
  }
}

static void add_point_forces(const struct model *model, const struct state *state, vec3 *forces) {
  struct motion motion = motion_of_state(state);
  for (int index = 0; index < model->carrier_count; index++) {
    int block = model->carriers[index].block;
    if (block < model->point_count && carrier_swings(&model->carriers[index])) {
      forces[block] = vec_add(forces[block], hanger_pull(model, &motion, index));
    }
  }
}

static void add_hanger_jacobian(struct balance *balance, int index,
                                struct jacobian_weights weights) {
  const struct model *model = balance->model;
  struct system *system = &balance->system;
  const struct carrier *carrier = &model->carriers[index];
  const struct hanger *hanger = &carrier->hanger;
  struct hanger_state state = measure_hanger(model, &balance->motion, index);
  double tension = -vec_dot(vec_add(state.elastic, state.resisting), state.direction);
  // Statics has no mass to steady a hanger that a wild iteration has unloaded.
  if (balance->task == TASK_STATICS) {
    tension = larger(tension, 0.1 * hanger->design_mass * vec_length(model->gravity));
  }
  mat3 stiffness = mat_add(
      mat_axial(state.direction,
                weights.stiffness * hanger->stiffness + weights.damping * hanger->axial_damping,
                weights.stiffness * tension / state.length + weights.damping * state.swing_damping),
      mat_axial(vec_unit(model->gravity), 0, weights.stiffness * state.rail_stiffness));
  // The damper is stronger along the hanger than across it, and turns with it.
  double excess = weights.stiffness * (hanger->axial_damping - state.swing_damping) / state.length;
  vec3 swinging = vec_across(state.velocity, state.direction);
  stiffness = mat_add_outer(stiffness, vec_scale(excess, state.direction), swinging);
  system_add_diagonal(system, carrier->block, stiffness);
  system_add_diagonal(system, carrier->body, stiffness);
  mat3 coupling = mat_scale(-1, stiffness);
  system_add_border(system, carrier->block, carrier->body, (struct link){coupling, coupling});
}

static void add_jacobian(struct balance *balance, struct jacobian_weights weights) {
  for (int index = 0; index < balance->model->carrier_count; index++) {
    if (carrier_swings(&balance->model->carriers[index])) {
      add_hanger_jacobian(balance, index, weights);
    }
  }
}

static struct spring_energy spring_energy(const struct model *model, const struct motion *motion) {
  struct spring_energy energy = {0};
  for (int index = 0; index < model->carrier_count; index++) {
    const struct carrier *carrier = &model->carriers[index];
    if (carrier_swings(carrier)) {
      struct hanger_state state = measure_hanger(model, motion, index);
      vec3 move = vec_subtract(motion_displacement(motion, carrier->body),
                               motion_displacement(motion, carrier->block));
      energy.stored += carrier->hanger.stiffness * square(state.stretch) / 2;
      energy.dissipation -= vec_dot(state.resisting, state.velocity);
      energy.work += vec_dot(vec_add(state.elastic, state.resisting), move);
    }
  }
  return energy;
}

// A stiff hanger turns the round-off of its length into force.
static void raise_scales(const struct balance *balance, struct force_scale *scales) {
  const struct model *model = balance->model;
  double noise = 0;
  for (const struct carrier *at = model->carriers; at < model->carriers + model->carrier_count;
       at++) {
    noise = larger(noise, 1e-15 * at->hanger.stiffness *
                              (at->hanger.free_length + vec_size(balance->displacement[at->body])));
  }
  for (int rope = 0; rope < model->rope_count; rope++) {
    scales[rope].noise += noise;
  }
}

const struct force_module HANGER_FORCES = {
    .name = "Hangers of swinging carriers",
    .applies = has_hangers,
    .add_residual = add_residual,
    .add_jacobian = add_jacobian,
    .spring_energy = spring_energy,
    .add_point_forces = add_point_forces,
    .list_cuts = list_grips,
    .raise_scales = raise_scales,
};
