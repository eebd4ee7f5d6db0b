#include "kernel/dynamics/stepper.h"

#include "kernel/dynamics/accidents.h"
#include "kernel/dynamics/bay_watch.h"
#include "kernel/dynamics/commit.h"
#include "kernel/dynamics/energy.h"
#include "kernel/dynamics/events.h"
#include "kernel/dynamics/schedule_lookahead.h"
#include "kernel/dynamics/step_error.h"
#include "kernel/elements/loads.h"
#include "kernel/forces/bulk.h"
#include "kernel/forces/docking.h"
#include "kernel/forces/grips.h"
#include "kernel/forces/idler_inertia.h"
#include "kernel/forces/winding.h"
#include "kernel/measure/fine_zones.h"
#include "kernel/measure/fluid_readings.h"
#include "kernel/solver/step_solver.h"

static const double SMALLEST_PART = 1.0 / 4096; // of the model's step
static const double SAME_TIME = 1e-6;           // of the model's step

bool stepper_prepare(struct stepper *stepper, struct arena *arena) {
  const struct model *model = stepper->balance->model;
  if (!steps_are_controlled(&model->settings)) {
    return true;
  }
  stepper->step_control = control_begin(&model->settings);
  ALLOCATE(arena, stepper->errors, model->block_count);
  return undo_create(&stepper->undo, model, stepper->state, arena) ||
         fail_memory(stepper->diagnostics);
}

void stepper_destroy(struct stepper *stepper) {
  undo_destroy(&stepper->undo);
}

bool warn_of_coarse_step(const struct model *model, const struct passage *passage, double speed,
                         struct diagnostics *diagnostics) {
  const struct wheel *wheel = &model->wheels[passage->wheel];
  double limit = coarse_travel(model, passage);
  if (!(speed * model->settings.step > limit)) {
    return false;
  }
  warn(diagnostics,
       "simulation.step is too coarse for %s: at %.3g m/s the rope moves %.3g m in a step, which "
       "falsifies its slip and tension; use at most %.2g s",
       wheel->name, speed, speed * model->settings.step, 0.5 * limit / speed);
  return true;
}

// m/s, of the nodes on a wheel; 0 if the rope is off it.
static double speed_on_wheel(const struct stepper *stepper, int index) {
  int block = block_on_wheel(stepper->balance, index);
  return block < 0 ? 0 : vec_length(stepper->state->velocity[block]);
}

static bool has_anchored_mesh(const struct model *model, int passage) {
  return model->ropes[model->passages[passage].rope].mesh_anchor.given;
}

// Speeds that no schedule shows are only known as the run goes.
static void watch_speeds(struct stepper *stepper) {
  const struct model *model = stepper->balance->model;
  bool has_grips = has_travelling_carriers(model);
  for (int index = 0;
       index < model->passage_count && !stepper->warned_of_step && !model->step_is_coarse;
       index++) {
    double speed = has_anchored_mesh(model, index) ? 0 : speed_on_wheel(stepper, index);
    if (has_grips) { // which the flow takes over the wheels
      speed += fabs(stepper->state->flows[model->passages[index].rope].speed);
    }
    stepper->warned_of_step =
        warn_of_coarse_step(model, &model->passages[index], speed, stepper->diagnostics);
  }
  FOR_EACH_BODY (point, model) {
    if (vec_length(stepper->state->last_move[model->points[point].turn_block]) > COARSE_TURN) {
      warn(stepper->diagnostics,
           "points.%s.body turns by more than %g rad in a step, which falsifies its swing and "
           "wobble; shorten simulation.step, or give a step_tolerance",
           model->points[point].name, COARSE_TURN);
    }
  }
}

// The nodes of an anchored mesh move only while a wave passes, so just those steps are cut.
static void follow_waves(struct stepper *stepper, double remaining) {
  const struct model *model = stepper->balance->model;
  for (int index = 0; model->has_flow && index < model->passage_count; index++) {
    if (!has_anchored_mesh(model, index)) {
      continue;
    }
    double parts = ceil(remaining * speed_on_wheel(stepper, index) /
                        coarse_travel(model, &model->passages[index]));
    if (parts > 1 && (stepper->part_limit == 0 || remaining / parts < stepper->part_limit)) {
      stepper->part_limit = larger(remaining / parts, SMALLEST_PART * model->settings.step * 16);
    }
  }
}

// Payload boards at the carrier's own speed, so it exerts no force but brings its energy along.
static void board_payload(struct state *state, const struct model *model, double length) {
  for (int index = 0; index < model->carrier_count; index++) {
    const struct carrier *carrier = &model->carriers[index];
    if (carrier->is_debris || state->carriers[index].has_fallen) {
      continue;
    }
    vec3 grip =
        vec_add_scaled(state->position[carrier->block], length, state->velocity[carrier->block]);
    struct boarding boarding = carrier_boarding(model, state, carrier, grip);
    double change = boarding.payload - state->payload[index];
    state->payload[index] = boarding.payload;
    state->guidance[index] = boarding.guidance;
    state_load_carrier(state, carrier, change);
    double at_grip = vec_dot(state->velocity[carrier->block], state->velocity[carrier->block]);
    double at_body = vec_dot(state->velocity[carrier->body], state->velocity[carrier->body]);
    state->energy.work +=
        change * ((at_grip + carrier->swinging_share * (at_body - at_grip)) / 2 -
                  vec_dot(model->gravity, carrier_centre(carrier, state->position)));
  }
}

static bool solve_part(struct stepper *stepper, const struct scheme_step *step) {
  struct state *state = stepper->state;
  struct balance *balance = stepper->balance;
  board_payload(state, balance->model, step->length);
  if (balance->model->strand_count > 0) {
    find_idler_inertia(balance->model, state, &balance->contacts);
    carry_bulk(balance->model, state, &balance->contacts, step->length);
  }
  CALL_FORCES(balance->model, prepare_state, state, balance, step->length);
  scheme_begin_step(step, state, balance);
  struct step_effort effort;
  bool solved = solve_step(balance, balance->model->settings.solver, &effort);
  state->counters.newton_iterations += effort.iterations;
  stepper->called_siconos |= effort.called_siconos;
  stepper->breach = effort.breach;
  return solved;
}

static void accept_part(struct stepper *stepper, const struct scheme_step *step) {
  if (stepper->observe) {
    stepper->observe(stepper->observer, step, stepper->balance);
  }
  watch_bays(step, stepper->balance, stepper->diagnostics);
  account_for_step(step, stepper->state, stepper->balance);
  commit_step(step, stepper->state, stepper->balance);
  CALL_FORCES(stepper->balance->model, follow_step, stepper->balance->model, stepper->state);
  react_to_state(stepper->balance->model, stepper->state);
  watch_fluid(stepper->balance->model, stepper->state, stepper->diagnostics);
}

static bool report_failure(struct stepper *stepper, double part) {
  const struct balance *balance = stepper->balance;
  if (balance->exhausted) {
    return fail_memory(stepper->diagnostics);
  }
  stepper->state->counters.unconverged_steps++;
  char place[256];
  model_describe_block(balance->model, balance->worst_block, place, sizeof place);
  return fail(stepper->diagnostics, FAILURE_SOLVE,
              "the solve failed at time %.9g s, at %s: %s, even with the step cut to "
              "%.3g s; check the loads and speeds there, or try a smaller simulation.step%s",
              stepper->state->time, place, describe_breach(stepper->breach), part,
              balance->model->settings.solver == SOLVER_AUTO ? ""
                                                             : " or simulation.solver \"auto\"");
}

static void count_step(struct stepper *stepper) {
  struct counters *counters = &stepper->state->counters;
  counters->steps++;
  counters->retried_steps += stepper->retried;
  counters->siconos_steps += stepper->called_siconos;
  stepper->retried = stepper->called_siconos = false;
}

// Goes to `limit`, or as far towards it as converges.
static bool take_fixed_part(struct stepper *stepper, double limit, double margin) {
  struct state *state = stepper->state;
  const struct model *model = stepper->balance->model;
  follow_waves(stepper, limit - state->time);
  for (;;) {
    bool halved = stepper->part_limit > 0 && state->time + stepper->part_limit < limit - margin;
    // Two equal parts rather than a long one and a sliver.
    double part =
        halved ? smaller(stepper->part_limit, (limit - state->time) / 2) : limit - state->time;
    struct scheme_step step = scheme_plan(model, state, halved ? state->time + part : limit);
    if (solve_part(stepper, &step)) {
      accept_part(stepper, &step);
      stepper->part_limit *= 1.5;
      return true;
    }
    if (part < SMALLEST_PART * model->settings.step * 1.5 || stepper->balance->exhausted) {
      return report_failure(stepper, part);
    }
    stepper->part_limit = part / 2;
    stepper->retried = true;
  }
}

static void note_controlled_step(struct stepper *stepper, double length, struct step_error error) {
  const struct model *model = stepper->balance->model;
  struct counters *counters = &stepper->state->counters;
  counters->shortest_step = counters->steps > 0 ? smaller(counters->shortest_step, length) : length;
  counters->longest_step = larger(counters->longest_step, length);
  count_step(stepper);
  if (error.fit < 1 && counters->inaccurate_steps++ == 0) {
    char place[256];
    model_describe_block(model, error.block, place, sizeof place);
    const struct rope *ringing = rope_on_standing_idlers(model);
    warn(stepper->diagnostics,
         "simulation.step_tolerance was not met at time %.6g s, at %s, even by a step of %.3g s; "
         "solver.inaccurate_steps counts such steps; loosen it, or give a shorter %s.%s",
         stepper->state->time, place, length, ringing ? ringing->path : "simulation",
         ringing ? "element_length" : "step");
  }
}

// Takes one step towards `limit` that meets the tolerance, or else is as short as is allowed.
static bool take_controlled_step(struct stepper *stepper, double limit, double margin) {
  struct state *state = stepper->state;
  struct balance *balance = stepper->balance;
  const struct model *model = balance->model;
  const struct settings *settings = &model->settings;
  struct schedule_lookahead ahead = look_ahead_in_schedules(model, state, limit, margin);
  limit = ahead.corner < limit - margin ? ahead.corner : limit;
  bool has_memory = undo_save(&stepper->undo, model, state, &balance->contacts);
  while (has_memory) {
    struct scheme_step step = scheme_plan(
        model, state, control_next_time(&stepper->step_control, state, ahead.longest, limit));
    bool solved = solve_part(stepper, &step);
    if (solved) {
      struct step_error error = estimate_step_error(&step, state, balance, stepper->errors);
      if (error.fit >= 1 ||
          smaller(step.length, stepper->step_control.wanted) <= settings->shortest_step) {
        accept_part(stepper, &step);
        control_accept(&stepper->step_control, settings, step.length, error.fit);
        note_controlled_step(stepper, step.length, error);
        return true;
      }
      control_reject(&stepper->step_control, settings, step.length, error.fit);
      state->counters.rejected_steps++;
    } else {
      control_halve(&stepper->step_control, step.length);
      stepper->retried = true;
    }
    has_memory = undo_restore(&stepper->undo, model, state, &balance->contacts);
    if (!solved && (step.length < SMALLEST_PART * settings->first_step || balance->exhausted)) {
      return report_failure(stepper, step.length);
    }
  }
  return fail_memory(stepper->diagnostics);
}

bool stepper_advance(struct stepper *stepper, bool *completed) {
  struct state *state = stepper->state;
  const struct model *model = stepper->balance->model;
  bool controlled = steps_are_controlled(&model->settings);
  double step = model->settings.step;
  double margin = SAME_TIME * (controlled ? model->settings.first_step : step);
  double grid_time = (double)(stepper->grid_steps + 1) * step;
  double duration = model->settings.duration;
  double goal =
      state->time < duration - margin && duration < grid_time + margin ? duration : grid_time;
  undergo_accidents(model, state, &stepper->balance->contacts, margin);
  double event = next_event_time(model, state);
  double limit = limit_for_accidents(model, state, event < goal + margin ? event : goal);
  if (!(controlled ? take_controlled_step : take_fixed_part)(stepper, limit, margin)) {
    return false;
  }
  if (state->time == event) {
    state->last_step = 0; // BDF2 restarts at a jump in the inputs
  }
  stepper->grid_steps += state->time > grid_time - margin;
  *completed = state->time > goal - margin;
  if (*completed && !controlled) {
    count_step(stepper);
    stepper->part_limit = 0;
    watch_speeds(stepper);
  }
  return check_grips(model, state, stepper->diagnostics) &&
         check_take_offs(model, state, stepper->diagnostics) &&
         check_winches(model, state, stepper->diagnostics) &&
         check_fine_zones(model, state, &stepper->balance->contacts, state->time,
                          stepper->diagnostics);
}
