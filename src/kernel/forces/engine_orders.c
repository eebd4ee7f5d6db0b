// The ripple of an engine's speed, which is added to the imposed motion of its wheel. It repeats
// with the angle through which the mean speed has turned the wheel.
#include "kernel/forces/step.h"

static bool has_engines(const struct model *model) {
  bool any = false;
  for (const struct wheel *at = model->wheels; at < model->wheels + model->wheel_count; at++) {
    any |= at->order_count > 0;
  }
  return any;
}

// m, at the rim, by a time within the step.
static double mean_arc_at(const struct model *model, const struct state *state, int index,
                          double time) {
  return state->wheels[index].mean_arc +
         schedule_integral(in_force(state, &model->wheels[index].rim_speed), state->time, time).x;
}

// m/s
static double ripple_at(const struct model *model, const struct state *state, int index,
                        double time) {
  const struct wheel *wheel = &model->wheels[index];
  double mean = schedule_before(in_force(state, &wheel->rim_speed), time).x;
  double angle = mean_arc_at(model, state, index, time) / wheel->radius;
  double share = 0;
  for (const struct engine_order *at = wheel->orders; at < wheel->orders + wheel->order_count;
       at++) {
    share += schedule_before(&at->amplitude, fabs(mean)).x * sin(at->order * angle + at->phase);
  }
  return share * mean;
}

// The move is by Gauss's rule of three points, which errs by 5e-10 at 20 steps in a cycle.
static void begin_step(const struct scheme_step *step, const struct state *state,
                       struct balance *balance) {
  const struct model *model = balance->model;
  for (int index = 0; index < model->wheel_count && !step->frozen; index++) {
    const struct wheel *wheel = &model->wheels[index];
    if (wheel->order_count > 0 &&
        wheel_is_imposed(wheel, state->wheels[index].trip_time, step->end_time)) {
      double move = 0;
      for (int point = -1; point <= 1; point++) {
        double time = state->time + step->length * (1 + point * sqrt(0.6)) / 2;
        move += step->length * (point == 0 ? 8 : 5) / 18 * ripple_at(model, state, index, time);
      }
      balance->displacement[wheel->block].at[WHEEL_SPIN] += move;
      balance->drift[wheel->block].at[WHEEL_SPIN] +=
          move - step->weight * ripple_at(model, state, index, step->end_time);
    }
  }
}

static void commit(struct state *state, const struct balance *balance) {
  const struct model *model = balance->model;
  for (int index = 0; index < model->wheel_count && balance->task == TASK_STEP; index++) {
    if (model->wheels[index].order_count > 0) {
      state->wheels[index].mean_arc = mean_arc_at(model, state, index, balance->motion.time);
    }
  }
}

// The steps of a relaxation have counted too.
static void complete_start(const struct model *model, struct state *state, bool is_for_a_run) {
  (void)is_for_a_run;
  for (int index = 0; index < model->wheel_count; index++) {
    state->wheels[index].mean_arc = 0;
  }
}

const struct force_module ENGINE_ORDER_FORCES = {
    .name = "Engine orders",
    .applies = has_engines,
    .supports = {[WITH_RESPONSE] = {"No", "response: cannot take an engine's orders as its "
                                          "forcing; remove them, or use run"}},
    .begin_step = begin_step,
    .complete_start = complete_start,
    .commit = commit,
};
