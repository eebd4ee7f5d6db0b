#include "analysis/scheme.h"

#include "analysis/flowing.h"
#include "elements/fluid.h"
#include "elements/loads.h"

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
static void pose_cables(const struct scheme_step *step, const struct state *state,
                        struct balance *balance) {
  const struct model *model = balance->model;
  struct cables *cables = &balance->cables;
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    double viscous = rope->material.axial_damping * step->theta / step->weight;
    double lag = viscous / (1 + viscous);
    double stiffness = rope->material.axial_stiffness * (1 + viscous);
    int end = rope->first_element + rope->element_count;
    for (int element = rope->first_element; element < end; element++) {
      double expected = state->extension[element] + step->memory * state->last_extending[element];
      cables->stiffness[element] = stiffness / model->rest_length[element];
      cables->slack_length[element] =
          cable_free_length(model, rope, element, state->thermal_change) + lag * expected;
      cables->flux[element] = 0;
      cables->tension[element] = state->tension[element];
      cables->taut[element] = state->tension[element] > 0 ||
                              fabs(state->extension[element]) < 1e-9 * model->rest_length[element];
    }
  }
}

// Second-order extrapolation, which is what a node on a wheel needs.
static void predict(const struct scheme_step *step, const struct state *state,
                    struct balance *balance) {
  double coasting = (1 - step->theta) * step->length;
  double trend = step->memory > 0 ? step->length / state->last_step : 0;
  for (int block = 0; block < balance->model->block_count; block++) {
    vec3 velocity = state->velocity[block];
    vec3 drift =
        vec_add_scaled(vec_scale(coasting, velocity), step->memory, state->last_move[block]);
    velocity = vec_add_scaled(velocity, trend, vec_subtract(velocity, state->last_velocity[block]));
    balance->drift[block] = drift;
    balance->displacement[block] = vec_add_scaled(drift, step->weight, velocity);
  }
}

// Held and imposed components move by the exact integral of their schedule.
static void impose_motion(const struct scheme_step *step, const struct state *state,
                          struct balance *balance, int block) {
  const struct model *model = balance->model;
  const struct schedule *schedule = block < model->point_count
                                        ? &model->points[block].velocity
                                        : &model->wheels[model->block_wheel[block]].rim_speed;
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

// The theta-method's share of the smooth forces at the step's start. `body` holds C.
static void add_starting_forces(const struct scheme_step *step, const struct state *state,
                                struct balance *balance) {
  const struct model *model = balance->model;
  double share = (1 - step->theta) / step->theta;
  vec3 *force = balance->residual;
  dead_loads(model, state, state->time, JUST_AFTER, force);
  fittings_push(model, &(struct motion){state->position, NULL, state->velocity, 0, state->guidance},
                force);
  for (int element = 0; element < model->element_count; element++) {
    int tail = model->tail[element];
    int head = model->head[element];
    vec3 direction = vec_unit(vec_subtract(state->position[head], state->position[tail]));
    force[tail] = vec_add_scaled(force[tail], state->tension[element], direction);
    force[head] = vec_add_scaled(force[head], -state->tension[element], direction);
  }
  for (int block = 0; block < model->block_count; block++) {
    vec3 net = vec_subtract(force[block], mat_apply(balance->body[block], state->velocity[block]));
    net = balance->fluid_load ? vec_add(net, balance->fluid_load[block]) : net;
    balance->load[block] = vec_add_scaled(balance->load[block], share, net);
  }
}

// Held components get no inertia, so that their residual is the load on their support.
static vec3 moving_mass(const struct state *state, const struct balance *balance, int block) {
  if (block >= balance->system.layout.lockable_count) {
    return vec(state->mass[block], state->mass[block], state->mass[block]);
  }
  return system_free_part(&balance->system, block, state_block_mass(state, balance->model, block));
}

// Turns `body` from C into (M / weight + C) / weight, and adds the known terms to the load.
static void add_inertia(const struct scheme_step *step, const struct state *state,
                        struct balance *balance) {
  double rate = 1 / step->weight;
  for (int block = 0; block < balance->model->block_count; block++) {
    vec3 mass_rate = vec_scale(rate, moving_mass(state, balance, block));
    vec3 velocity = state->velocity[block];
    velocity =
        vec_add_scaled(velocity, step->memory, vec_subtract(velocity, state->last_velocity[block]));
    mat3 body = mat_scale(rate, mat_add(balance->body[block], mat_diagonal(mass_rate)));
    balance->body[block] = body;
    balance->load[block] = vec_add(vec_add(balance->load[block], vec_multiply(mass_rate, velocity)),
                                   mat_apply(body, balance->drift[block]));
  }
}

// Motors and drag are linearised about the predicted velocities. `body` holds C.
static void pose_drives_and_fluid(const struct scheme_step *step, const struct state *state,
                                  struct balance *balance) {
  const struct model *model = balance->model;
  vec3 *velocity = balance->residual;
  for (int block = 0; block < (balance->fluid_load ? model->block_count : model->first_body_block);
       block++) {
    velocity[block] = scheme_end_velocity(step, balance, block);
    velocity[block] =
        state->carried ? vec_add(velocity[block], state->carried[block]) : velocity[block];
  }
  pose_spin_rows(model, state, step->end_time, velocity, balance->spin_rows);
  for (int index = 0; index < balance->scene.spin_row_count; index++) {
    struct spin_row *row = &balance->spin_rows[index];
    *row = step->frozen && row->is_motor ? (struct spin_row){.wheel = row->wheel} : *row;
    balance->load[model->wheels[row->wheel].block].at[WHEEL_SPIN] += row->bias / step->theta;
  }
  if (!balance->fluid_load) {
    return;
  }
  struct fluid_scene scene = {state->position, balance->displacement, velocity,
                              schedule_before(&model->fluid.velocity, step->end_time)};
  balance->fluid_power =
      vec_dot(fluid_drag(model, &scene, balance->fluid_load, balance->body), scene.flow);
  for (int block = 0; block < model->block_count; block++) {
    balance->load[block] = vec_add(balance->load[block], balance->fluid_load[block]);
  }
}

void scheme_pose(const struct scheme_step *step, const struct state *state,
                 struct balance *balance) {
  const struct model *model = balance->model;
  balance->scene.statics = false;
  balance->scene.pin_count = 0;
  balance->scene.weight = step->weight;
  balance->motion.rate = balance->transport.rate = 1 / step->weight;
  balance->scene.end_share = step->theta;
  balance_set_locks(balance, state, step->end_time, step->frozen);
  plan_flows(step, state, balance);
  predict(step, state, balance);
  for (int block = 0; block < model->first_body_block; block++) {
    impose_motion(step, state, balance, block);
  }
  dead_loads(model, state, step->end_time, JUST_BEFORE, balance->load);
  damping_matrices(model, state->position, balance->displacement, balance->body);
  pose_drives_and_fluid(step, state, balance);
  if (step->theta < 1) {
    add_starting_forces(step, state, balance);
  }
  pose_transport(step, state, balance);
  add_inertia(step, state, balance);
  pose_cables(step, state, balance);
  pose_flowing_cables(step, state, balance);
  balance_prepare(balance);
}

vec3 scheme_drag(const struct scheme_step *step, const struct state *state,
                 const struct balance *balance, int block, vec3 velocity) {
  vec3 drag =
      vec_add_scaled(vec_scale(step->weight, mat_apply(balance->body[block], velocity)),
                     -1 / step->weight, vec_multiply(moving_mass(state, balance, block), velocity));
  return balance->fluid_load ? vec_subtract(drag, balance->fluid_load[block]) : drag;
}

vec3 scheme_acceleration(const struct scheme_step *step, const struct state *state,
                         const struct balance *balance, int block) {
  vec3 start = state->velocity[block];
  vec3 expected =
      vec_add_scaled(start, step->memory, vec_subtract(start, state->last_velocity[block]));
  return vec_scale(step->theta / step->weight,
                   vec_subtract(scheme_end_velocity(step, balance, block), expected));
}
