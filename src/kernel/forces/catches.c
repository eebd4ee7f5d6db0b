// A caught grip is held along its rope, by a stiff spring and a damper, to a place that comes
// smoothly to rest. Across the rope it stays free, so the tower still bears its weight.
#include "kernel/forces/step.h"

// The spring is as stiff as this share of the rope's length would be.
static const double HOLD_SHARE = 2e-5;

struct hold {
  int block;
  vec3 direction;            // unit
  double stiffness, damping; // N/m and N s/m
  double force;              // N, on the grip
};

static bool has_catch(const struct model *model) {
  return model_has_accident(model, ACCIDENT_CATCH);
}

static bool is_holding(const struct model *model, const struct state *state, int index) {
  const struct accident *accident = &model->accidents[index];
  return accident->kind == ACCIDENT_CATCH && state->accidents[index].has_happened &&
         !state->carriers[accident->carrier].has_fallen;
}

// The speed falls as 1 - 3 s^2 + 2 s^3, where s is the share of the stopping time that has passed.
static struct hold measure_hold(const struct model *model, const struct motion *motion, int index) {
  const struct accident_state *own = &motion->state->accidents[index];
  const struct rope *rope = &model->ropes[model->accidents[index].rope];
  struct hold hold = {.block = model->carriers[model->accidents[index].carrier].block,
                      .direction = own->direction,
                      .stiffness = rope->material.axial_stiffness / (HOLD_SHARE * rope->length)};
  hold.damping = 2 * sqrt(hold.stiffness * motion->state->mass[hold.block]);
  double share = clamp((motion->time - own->time) / own->stopping_time, 0, 1);
  double travel = own->stopping_time * share * (1 - square(share) * (1 - share / 2));
  vec3 stray = vec_add(vec_subtract(motion->origin[hold.block], own->place),
                       motion_displacement(motion, hold.block));
  stray = vec_add_scaled(stray, -travel, own->velocity);
  vec3 slip = vec_add_scaled(motion_velocity(motion, hold.block),
                             square(share) * (3 - 2 * share) - 1, own->velocity);
  hold.force = -hold.stiffness * vec_dot(stray, hold.direction) -
               hold.damping * vec_dot(slip, hold.direction);
  return hold;
}

static void add_residual(const struct balance *balance, const struct motion *motion, vec3 *force) {
  for (int index = 0; index < balance->model->accident_count; index++) {
    if (is_holding(balance->model, balance->state, index)) {
      struct hold hold = measure_hold(balance->model, motion, index);
      force[hold.block] = vec_add_scaled(force[hold.block], hold.force, hold.direction);
    }
  }
}

static void add_jacobian(struct balance *balance, struct jacobian_weights weights) {
  for (int index = 0; index < balance->model->accident_count; index++) {
    if (is_holding(balance->model, balance->state, index)) {
      struct hold hold = measure_hold(balance->model, &balance->motion, index);
      system_add_diagonal(
          &balance->system, hold.block,
          mat_axial(hold.direction,
                    weights.stiffness * hold.stiffness + weights.damping * hold.damping, 0));
    }
  }
}

// All that the hold takes is dissipated, as its spring stores next to nothing.
static void add_energy(const struct scheme_step *step, struct state *state,
                       const struct balance *balance) {
  struct motion start = motion_of_state(state);
  for (int index = 0; index < balance->model->accident_count; index++) {
    if (is_holding(balance->model, state, index)) {
      struct hold hold = measure_hold(balance->model, &balance->motion, index);
      double before = measure_hold(balance->model, &start, index).force;
      double move = vec_dot(balance->displacement[hold.block], hold.direction);
      state->energy.dissipated -= move * (before + hold.force) / 2;
      state->energy.numerical += move * (0.5 - step->theta) * (hold.force - before);
    }
  }
}

static void commit(struct state *state, const struct balance *balance) {
  const struct model *model = balance->model;
  for (int index = 0; index < model->carrier_count; index++) {
    state->carriers[index].catch_force = vec_zero();
  }
  for (int index = 0; index < model->accident_count; index++) {
    if (is_holding(model, state, index)) {
      struct hold hold = measure_hold(model, &balance->motion, index);
      vec3 *sum = &state->carriers[model->accidents[index].carrier].catch_force;
      *sum = vec_add_scaled(*sum, hold.force, hold.direction);
    }
  }
}

const struct force_module CATCH_FORCES = {
    .name = "Carriers that are caught",
    .applies = has_catch,
    .add_residual = add_residual,
    .add_jacobian = add_jacobian,
    .add_energy = add_energy,
    .commit = commit,
};
