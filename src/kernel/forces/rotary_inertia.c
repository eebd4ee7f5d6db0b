// The rotary inertia of rods' sections and of rigid bodies, whose law is in
// kernel/elements/turning.h, and the work of the moments on points.
#include "kernel/elements/turning.h"
#include "kernel/forces/step.h"

static bool has_turns(const struct model *model) {
  return model->turn_count > 0;
}

static struct turning turning_of(const struct balance *balance, const struct motion *motion) {
  return (struct turning){balance->model, &balance->system, motion, balance->flows,
                          schedule_before(&balance->model->frame.spin, motion->time)};
}

static void add_residual(const struct balance *balance, const struct motion *motion, vec3 *force) {
  struct turning turning = turning_of(balance, motion);
  turning_add_residual(&turning, force);
}

static void add_jacobian(struct balance *balance, struct jacobian_weights weights) {
  struct turning turning = turning_of(balance, &balance->motion);
  turning_add_jacobian(&turning, weights, &balance->system);
}

// The angular momentum that the scheme carries on from the last two states.
static vec3 known_momentum(const struct step_history *history, const struct model *model,
                           const struct state *state, int block) {
  quaternion turn = turn_of(state->position, NULL, block);
  quaternion earlier =
      quaternion_multiply(quaternion_inverse(quaternion_of(state->last_move[block])), turn);
  vec3 start = angular_momentum(
      model, state, block, turn,
      vec_add(state->velocity[block], schedule_before(&model->frame.spin, history->start_time)));
  vec3 before =
      angular_momentum(model, state, block, earlier,
                       vec_add(state->last_velocity[block],
                               schedule_before(&model->frame.spin, history->earlier_time)));
  return vec_add_scaled(start, history->memory, vec_subtract(start, before));
}

static void begin_step(const struct scheme_step *step, const struct state *state,
                       struct balance *balance) {
  const struct model *model = balance->model;
  for (int block = first_turn_block(model); block < model->first_rope_block; block++) {
    if (!system_is_immobile(&balance->system, block)) {
      balance->load[block] = vec_add_scaled(balance->load[block], 1 / step->weight,
                                            known_momentum(&balance->history, model, state, block));
    }
  }
}

// By the trapezoid rule. Below theta = 1 a clamp's residual is a mean over the step already.
static double moment_work(const struct scheme_step *step, const struct state *state,
                          const struct balance *balance, const struct point *point) {
  int block = point->turn_block;
  vec3 moment = vec_blend(schedule_after(in_force(state, &point->moment), state->time),
                          schedule_before(in_force(state, &point->moment), step->end_time), 0.5);
  if (system_is_immobile(&balance->system, block)) {
    moment =
        vec_subtract(moment, vec_blend(vec_scale(step->theta, balance->residual[block]),
                                       state->support_load[block], step->theta == 1 ? 0.5 : 0));
  }
  return vec_dot(moment, balance->displacement[block]);
}

static void add_energy(const struct scheme_step *step, struct state *state,
                       const struct balance *balance) {
  const struct model *model = balance->model;
  for (const struct point *at = model->points; at < model->points + model->point_count; at++) {
    state->energy.work += at->turn_block >= 0 ? moment_work(step, state, balance, at) : 0;
  }
}

static void add_stored_energy(const struct model *model, const struct state *state,
                              struct stored_energy *energy) {
  energy->kinetic += turning_energy(model, state);
}

const struct force_module ROTARY_INERTIA_FORCES = {
    .name = "Rotary inertia of rods and bodies",
    .applies = has_turns,
    .supports = {[WITH_RESPONSE] = {"No", ONLY_CABLES_RESPOND}},
    .is_unsymmetric = true,
    .omits_numerical_loss = true,
    .add_residual = add_residual,
    .add_jacobian = add_jacobian,
    .add_stored_energy = add_stored_energy,
    .add_energy = add_energy,
    .begin_step = begin_step,
    .prevents_local_iterations = has_turns,
};
