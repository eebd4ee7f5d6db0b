#include "kernel/dynamics/scheme.h"

// Variable-step BDF2 is stable while a step is less than 1 + sqrt(2) times the one before.
static const double GREATEST_GROWTH = 2.2;

struct scheme_step scheme_plan(const struct model *model, const struct state *state,
                               double end_time) {
  const struct settings *settings = &model->settings;
  double length = end_time - state->time;
  struct scheme_step step = {.end_time = end_time, .length = length, .theta = 1};
  if (settings->scheme == SCHEME_BDF2 && length < GREATEST_GROWTH * state->last_step) {
    double growth = length / state->last_step;
    step.memory = square(growth) / (1 + 2 * growth);
    step.weight = length * (1 + growth) / (1 + 2 * growth);
  } else {
    step.theta = settings->scheme == SCHEME_THETA ? settings->theta : 1;
    step.weight = step.theta * length;
  }
  return step;
}

// T = EA (strain + damping time x strain rate). The rate comes from the element's own history of
// lengths, so that turning on a wheel is not damped.
FOR_EACH_PROCESSOR
static void set_cable_laws(const struct scheme_step *step, const struct state *state,
                           struct balance *balance) {
  const struct model *model = balance->model;
  const struct cables cables = balance->cables;
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    double viscous = rope->material.axial_damping * step->theta / step->weight;
    double lag = viscous / (1 + viscous);
    double stiffness = rope->material.axial_stiffness * (1 + viscous);
    long end = rope->first_element + rope->element_count;
    INDEPENDENT_ROUNDS
    for (long element = rope->first_element; element < end; element++) {
      double extension = state->extension[element];
      double expected = extension + step->memory * state->last_extending[element];
      double tension = state->tension[element];
      double is_straight = fabs(extension) < 1e-9 * state->lengths.element[element] ? 1 : 0;
      cables.stiffness[element] = stiffness / state->lengths.element[element];
      cables.slack_length[element] =
          cable_free_length(state, rope, element, state->thermal_change) + lag * expected;
      cables.flux[element] = 0;
      cables.tension[element] = tension;
      cables.taut[element] = tension > 0 ? 1 : is_straight;
    }
  }
  for (struct rod_walk at = first_rod_element(model); at.rope; next_rod_element(model, &at)) {
    cables.stiffness[at.element] *=
        model->rods[at.element].material->axial_stiffness / at.rope->material.axial_stiffness;
  }
}

// Second-order extrapolation, which is what a node on a wheel needs.
FOR_EACH_PROCESSOR
static void predict(const struct scheme_step *step, const struct state *state,
                    struct balance *balance) {
  double coasting = (1 - step->theta) * step->length;
  double memory = step->memory;
  double weight = step->weight;
  double trend = memory > 0 ? step->length / state->last_step : 0;
  long count = 3L * balance->model->block_count;
  INDEPENDENT_ROUNDS
  for (long index = 0; index < count; index++) {
    double velocity = components(state->velocity)[index];
    double drift = coasting * velocity + memory * components(state->last_move)[index];
    velocity += trend * (velocity - components(state->last_velocity)[index]);
    components(balance->drift)[index] = drift;
    components(balance->displacement)[index] = drift + weight * velocity;
  }
}

// Held and imposed components move by the exact integral of their schedule.
static void impose_motion(const struct scheme_step *step, const struct state *state,
                          struct balance *balance, int block) {
  const struct model *model = balance->model;
  const struct schedule *schedule = in_force(
      state, block < model->point_count ? &model->points[block].velocity
                                        : &model->wheels[model->block_wheel[block]].rim_speed);
  bool driven = schedule->given && !step->frozen;
  vec3 move = driven ? schedule_integral(schedule, state->time, step->end_time) : vec_zero();
  vec3 velocity = driven ? schedule_before(schedule, step->end_time) : vec_zero();
  const struct wheel *wheel = wheel_at_block(model, block);
  if (wheel && wheel->slide.winch_speed > 0 && !step->frozen) {
    velocity.at[WHEEL_TRAVEL] =
        winch_velocity(model, state, model->block_wheel[block], step->end_time);
    move.at[WHEEL_TRAVEL] = step->length * velocity.at[WHEEL_TRAVEL];
  }
  for (int axis = 0; axis < 3; axis++) {
    if (balance->system.locked[block] >> axis & 1) {
      balance->displacement[block].at[axis] = move.at[axis];
      balance->drift[block].at[axis] = move.at[axis] - step->weight * velocity.at[axis];
    }
  }
}

// A clamp turns by the integral of its spin, which is exact about a fixed axis.
static void impose_turns(const struct scheme_step *step, const struct state *state,
                         struct balance *balance) {
  const struct model *model = balance->model;
  for (const struct point *at = model->points; at < model->points + model->point_count; at++) {
    if (at->turn_block >= 0 && system_is_immobile(&balance->system, at->turn_block)) {
      const struct schedule *spin = in_force(state, &at->spin);
      vec3 turn = schedule_integral(spin, state->time, step->end_time);
      balance->displacement[at->turn_block] = turn;
      balance->drift[at->turn_block] = vec_add_scaled(turn, step->frozen ? 0 : -step->weight,
                                                      schedule_before(spin, step->end_time));
    }
  }
}

// The theta-method's share of the smooth forces at the step's start. `mass_damping` holds C.
static void add_starting_forces(const struct scheme_step *step, const struct state *state,
                                struct balance *balance) {
  const struct model *model = balance->model;
  double share = (1 - step->theta) / step->theta;
  vec3 *force = balance->scratch;
  balance_find_loads(balance, state, state->time, JUST_AFTER, force);
  struct motion start = motion_of_state(state);
  FOR_EACH_FORCE (module, model) {
    if (module->add_starting_forces) {
      module->add_starting_forces(state, balance, force);
    } else if (module->add_residual) {
      module->add_residual(balance, &start, force);
    }
  }
  for (int element = 0; element < model->element_count; element++) {
    int tail = model->tail[element];
    int head = model->head[element];
    vec3 direction = vec_unit(vec_subtract(state->position[head], state->position[tail]));
    force[tail] = vec_add_scaled(force[tail], state->tension[element], direction);
    force[head] = vec_add_scaled(force[head], -state->tension[element], direction);
  }
  for (int block = 0; block < model->block_count; block++) {
    vec3 net = vec_subtract(
        force[block], sym_apply(sym_at(balance->mass_damping, block), state->velocity[block]));
    balance->load[block] = vec_add_scaled(balance->load[block], share, net);
  }
}

// An idler's mass acts along the rope alone. It joins C as the mass itself will.
FOR_EACH_PROCESSOR
static void set_idlers(const struct scheme_step *step, const struct state *state,
                       struct balance *balance) {
  double rate = 1 / step->weight;
  long end = balance->model->block_count;
  INDEPENDENT_ROUNDS
  for (long block = balance->model->first_rope_block; block < end; block++) {
    vec3 root = vec_at(state->idlers, block);
    sym_add_at(balance->mass_damping, block, sym_outer(rate, root));
    double known = rate * vec_dot(root, scheme_known_velocity(step, state, block));
    vec_put(balance->load, block, vec_add_scaled(vec_at(balance->load, block), known, root));
  }
}

static void add_block_inertia(const struct scheme_step *step, const struct state *state,
                              struct balance *balance, long block, vec3 mass) {
  double rate = 1 / step->weight;
  vec3 mass_rate = vec_scale(rate, mass);
  sym3 body = sym_at(balance->mass_damping, block);
  body = sym_scale(rate, (sym3){vec_add(body.diagonal, mass_rate), body.off});
  sym_put(balance->mass_damping, block, body);
  vec3 momentum_rate = vec_multiply(mass_rate, scheme_known_velocity(step, state, block));
  vec_put(balance->load, block,
          vec_add(vec_add(vec_at(balance->load, block), momentum_rate),
                  sym_apply(body, vec_at(balance->drift, block))));
}

// Turns `mass_damping` from C into (M / weight + C) / weight, and adds the known terms to the load.
FOR_EACH_PROCESSOR
static void add_inertia(const struct scheme_step *step, const struct state *state,
                        struct balance *balance) {
  const struct model *model = balance->model;
  for (int block = 0; block < model->first_rope_block; block++) {
    add_block_inertia(step, state, balance, block, scheme_moving_mass(state, balance, block));
  }
  INDEPENDENT_ROUNDS
  for (long block = model->first_rope_block; block < model->block_count; block++) {
    double mass = state->mass[block];
    add_block_inertia(step, state, balance, block, vec(mass, mass, mass));
  }
}

// Motors are linearised about the predicted velocities.
static void set_drives(const struct scheme_step *step, const struct state *state,
                       struct balance *balance) {
  const struct model *model = balance->model;
  vec3 *velocity = balance->scratch;
  for (int block = 0; block < model->first_body_block; block++) {
    velocity[block] = scheme_material_velocity(step, state, balance, block);
  }
  set_drive_rows(model, state, step->end_time, velocity, balance->drive_rows);
  for (int index = 0; index < balance->context.drive_row_count; index++) {
    struct drive_row *row = &balance->drive_rows[index];
    *row = step->frozen && row->is_motor ? (struct drive_row){.wheel = row->wheel} : *row;
    balance->load[model->wheels[row->wheel].block].at[WHEEL_SPIN] += row->bias / step->theta;
  }
}

void scheme_begin_step(const struct scheme_step *step, const struct state *state,
                       struct balance *balance) {
  const struct model *model = balance->model;
  balance->task = TASK_STEP;
  balance->context.statics = false;
  balance->context.pin_count = 0;
  balance->context.weight = step->weight;
  balance->context.time = step->end_time;
  balance->motion.rate = 1 / step->weight;
  balance->motion.time = step->end_time;
  balance->history =
      (struct step_history){state->time, state->time - state->last_step, step->memory};
  balance->context.end_share = step->theta;
  balance_set_locks(balance, state, step->end_time, step->frozen);
  predict(step, state, balance);
  for (int block = 0; block < model->first_body_block; block++) {
    impose_motion(step, state, balance, block);
  }
  impose_turns(step, state, balance);
  balance_find_loads(balance, state, step->end_time, JUST_BEFORE, balance->load);
  balance_set_damping(balance);
  set_drives(step, state, balance);
  set_cable_laws(step, state, balance);
  CALL_FORCES(model, begin_step, step, state, balance);
  if (step->theta < 1) {
    add_starting_forces(step, state, balance);
  }
  if (state->idlers) {
    set_idlers(step, state, balance);
  }
  add_inertia(step, state, balance);
  balance_prepare(balance);
}
