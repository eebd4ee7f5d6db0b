#include "kernel/statics/winch_start.h"

#include "kernel/model/leads.h"
#include "kernel/statics/equilibrium.h"

static const double NUDGE = 0.01; // of a lead's length

// s in which the fastest winch changes its lead by the nudge; infinite if none turns.
static double nudging_time(const struct statics *statics) {
  const struct model *model = statics->model;
  double time = INFINITY;
  FOR_EACH_WINCH (winch, model) {
    time = smaller(time, NUDGE * lead_of(model, statics->state, winch).length /
                             fabs(model->wheels[winch->wheel].start_speed));
  }
  return time;
}

static void turn_winches(struct statics *statics, double time) {
  const struct model *model = statics->model;
  FOR_EACH_WINCH (winch, model) {
    struct lead lead = lead_of(model, statics->state, winch);
    for (int element = lead.first; element < lead.first + lead.count; element++) {
      statics->state->lengths.element[element] +=
          time * model->wheels[winch->wheel].start_speed / lead.count;
    }
  }
  state_follow_lengths(statics->state, model);
}

// m/s, right-handed, of the rope round a wheel.
static double speed_round(const struct statics *statics, int index) {
  const struct model *model = statics->model;
  const struct passage *passage = &model->passages[index];
  const struct rope *rope = &model->ropes[passage->rope];
  int node = statics->balance->contacts.trackers[index].node;
  vec3 velocity = vec_subtract(statics->winched[rope_block(model, rope, node)],
                               wheel_centre_rate(&model->wheels[passage->wheel],
                                                 statics->state->position, statics->winched));
  double speed =
      passage->sense * vec_dot(velocity, node_tangent(model, statics->state, rope, node));
  return fabs(speed) * nudging_time(statics) > 1e-3 * NUDGE * passage->element_length ? speed : 0;
}

// A tackle or a carriage has no steady state, but passes through its equilibria at an even pace.
void follow_winches(struct statics *statics) {
  const struct model *model = statics->model;
  const vec3 *position = statics->state->position;
  double time = nudging_time(statics);
  if (isinf(time)) {
    return;
  }
  COPY(statics->unwinched, position, model->block_count);
  turn_winches(statics, time);
  if (!find_equilibrium(statics)) {
    warn(statics->diagnostics,
         "no even motion was found for the speeds of the winches at time 0, so their ropes start "
         "with a jolt; let those speeds rise from 0");
  }
  for (int block = 0; block < model->block_count; block++) {
    vec3 move = vec_subtract(position[block], statics->unwinched[block]);
    statics->winched[block] = block_is_turn(model, block) ? vec_zero() : vec_scale(1 / time, move);
  }
  for (int index = 0; index < model->passage_count; index++) {
    statics->winched_rims[index] = speed_round(statics, index);
  }
}
