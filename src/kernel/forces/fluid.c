// The loads of a fluid on ropes and carriers.
//
// The drag on carriers, and on heavy ropes in a light wind, is linearised about the predicted
// motion (kernel/elements/fluid.h). If the fluid is implicit, the loads on the ropes follow the
// displacement instead (kernel/elements/fluid_nodes.h).
#include "kernel/elements/fluid.h"
#include "kernel/elements/fluid_loads.h"
#include "kernel/forces/fluid_energy.h"
#include "kernel/forces/step.h"

extern const struct force_module FLUID_FORCES;

struct wetting {
  struct immersion immersion;
  vec3 *velocity, *known_velocity; // [block_count], for that in a time step
  double *wakes;                   // [rope_count], likewise
  double power;                    // W, of the flow on the linearised drag
};

static bool has_fluid(const struct model *model) {
  return model->fluid.given;
}

static bool is_implicit(const struct model *model) {
  return model->fluid.is_implicit;
}

static void *create(struct balance *balance, struct arena *arena) {
  const struct model *model = balance->model;
  ALLOCATE_ALIGNED(arena, balance->fluid_load, model->block_count, model->first_rope_block);
  struct wetting *wet = NULL;
  if (ALLOCATE(arena, wet, 1) && is_implicit(model)) {
    ALLOCATE(arena, wet->velocity, model->block_count);
    ALLOCATE(arena, wet->known_velocity, model->block_count);
    ALLOCATE(arena, wet->wakes, model->rope_count);
  }
  return wet;
}

static struct wetting *wetting_of(const struct balance *balance) {
  return module_workspace(balance, &FLUID_FORCES);
}

// Whether the loads on the ropes are in the residual and the matrix, and so no part of `load`.
static bool follows_ropes(const struct balance *balance) {
  return balance->task == TASK_STEP ? is_implicit(balance->model)
                                    : balance->task == TASK_SMALL_MOTIONS || balance->loads_follow;
}

static void add_residual(const struct balance *balance, const struct motion *motion, vec3 *force) {
  (void)motion; // the immersion reads the balance's displacement
  if (follows_ropes(balance)) {
    immersion_add_residual(&wetting_of(balance)->immersion, balance->model->block_count, force);
  }
}

static void add_jacobian(struct balance *balance, struct jacobian_weights weights) {
  if (follows_ropes(balance)) {
    immersion_add_jacobian(&wetting_of(balance)->immersion, weights.stiffness, weights.damping,
                           &balance->system);
  }
}

static double add_static_loads(struct state *state, struct balance *balance,
                               struct static_loading loading, vec3 *load) {
  const struct model *model = balance->model;
  struct immersion *immersion = &wetting_of(balance)->immersion;
  *immersion = immersion_of(
      model, state, loading.unloaded ? vec_zero() : schedule_before(&model->fluid.velocity, 0));
  immersion->displacement = balance->displacement;
  immersion->feathered = !balance->loads_follow;
  vec3 *velocity = balance->drift; // idle in statics
  for (int block = 0; block < model->block_count; block++) {
    velocity[block] = state_velocity(state, block);
  }
  struct fluid_context context = {
      state->position, balance->displacement, velocity, immersion->stream, state, true};
  fluid_drag(model, &context, balance->fluid_load, NULL);
  for (int block = 0; block < model->block_count; block++) {
    load[block] = vec_add(load[block], balance->fluid_load[block]);
    if (block < model->point_count) {
      state->end_load[block] = vec_add(state->end_load[block], balance->fluid_load[block]);
    }
  }
  immersion_add_residual(immersion, model->point_count, state->end_load);
  immersion_add_residual(immersion, balance->loads_follow ? 0 : model->block_count, load);
  return 0;
}

static void begin_statics(const struct state *state, struct balance *balance) {
  const struct model *model = balance->model;
  if (balance->task == TASK_SMALL_MOTIONS) {
    wetting_of(balance)->immersion =
        immersion_of(model, state, schedule_before(&model->fluid.velocity, 0));
  }
}

static void complete_start(const struct model *model, struct state *state, bool is_for_a_run) {
  (void)is_for_a_run;
  state->stream = state->last_stream = schedule_before(&model->fluid.velocity, 0);
  if (model->fluid.has_inertia) {
    struct immersion start = immersion_of(model, state, state->stream);
    immersion_commit(&start, state, NULL);
  }
}

// These are the added mass, and the wind on carriers.
static void add_pencil_terms(const struct state *state, const struct balance *balance,
                             const struct pencil_terms *terms) {
  const struct model *model = balance->model;
  for (int block = 0; model->fluid.has_inertia && block < model->block_count; block++) {
    terms->add(terms->context, PENCIL_MASS, block, block, mat_of(sym_at(state->added_mass, block)));
  }
  for (const struct carrier *at = model->carriers; at < model->carriers + model->carrier_count;
       at++) {
    vec3 centre = carrier_centre(at, state->position);
    mat3 slope = drag_slope(model->fluid.density * at->drag_area / 2,
                            starting_flow(&model->fluid, centre), mat_isotropic(1));
    vec3 shear = fluid_shear(&model->fluid, schedule_before(&model->fluid.velocity, 0), centre.z);
    mat3 by_height = mat_add_outer(mat_zero(), mat_apply(slope, shear), vec(0, 0, -1));
    int blocks[2] = {at->block, at->body};
    double shares[2] = {1 - at->swinging_share, at->swinging_share};
    for (int index = 0; index < 4; index++) {
      terms->add(terms->context, PENCIL_FOLLOWING, blocks[index / 2], blocks[index % 2],
                 mat_scale(shares[index / 2] * shares[index % 2], by_height));
    }
    terms->add(terms->context, PENCIL_DAMPING, at->block, at->block,
               mat_scale(1 - at->swinging_share, slope));
    terms->add(terms->context, PENCIL_DAMPING, at->body, at->body,
               mat_scale(at->swinging_share, slope));
  }
}

static struct immersion at_start(const struct model *model, const struct state *state) {
  struct immersion start = immersion_of(
      model, state, schedule_after(in_force(state, &model->fluid.velocity), state->time));
  start.wakes = state->wakes;
  return start;
}

static void advance_wakes(const struct scheme_step *step, const struct state *state,
                          struct balance *balance) {
  const struct model *model = balance->model;
  struct immersion middle = immersion_of(
      model, state,
      schedule_before(in_force(state, &model->fluid.velocity), state->time + step->length / 2));
  for (int rope = 0; rope < model->rope_count; rope++) {
    double turn = step->length * shedding_rate(&middle, &model->ropes[rope]);
    wetting_of(balance)->wakes[rope] = fmod(state->wakes[rope] + turn, 2 * PI);
  }
}

// The fluid's velocity is differentiated as the rope's is, so that a jump gives its true impulse
// and a rope as dense as the fluid goes exactly with it.
FOR_EACH_PROCESSOR
static void begin_immersion(const struct scheme_step *step, const struct state *state,
                            struct balance *balance) {
  const struct model *model = balance->model;
  struct wetting *wet = wetting_of(balance);
  double rate = 1 / step->weight;
  INDEPENDENT_ROUNDS
  for (long block = 0; block < model->block_count; block++) {
    vec_put(wet->velocity, block, vec_scale(-rate, vec_at(balance->drift, block)));
    vec_put(wet->known_velocity, block, scheme_known_velocity(step, state, block));
  }
  vec3 stream = schedule_before(in_force(state, &model->fluid.velocity), step->end_time);
  vec3 known = vec_blend(state->stream, state->last_stream, -step->memory);
  bool sheds = model->fluid.sheds && !step->frozen;
  wet->immersion = (struct immersion){
      .model = model,
      .state = state,
      .origin = state->position,
      .displacement = balance->displacement,
      .velocity = wet->velocity,
      .flows = balance->flows,
      .wakes = sheds ? wet->wakes : NULL,
      .stream = stream,
      .rate = rate,
      .known_velocity = wet->known_velocity,
      .stream_rate = vec_scale(step->frozen ? 0 : rate, vec_subtract(stream, known)),
      .inertia_share = step->theta};
  if (sheds) {
    advance_wakes(step, state, balance);
  }
}

static void linearise_drag(const struct scheme_step *step, const struct state *state,
                           struct balance *balance) {
  const struct model *model = balance->model;
  vec3 *velocity = balance->scratch;
  for (int block = 0; block < model->block_count; block++) {
    velocity[block] = scheme_material_velocity(step, state, balance, block);
  }
  struct fluid_context context = {
      state->position, balance->displacement,
      velocity,        schedule_before(in_force(state, &model->fluid.velocity), step->end_time),
      state,           is_implicit(model)};
  wetting_of(balance)->power =
      fluid_drag(model, &context, balance->fluid_load, &balance->mass_damping);
  for (int block = 0; block < model->block_count; block++) {
    balance->load[block] = vec_add(balance->load[block], balance->fluid_load[block]);
  }
}

static void begin_step(const struct scheme_step *step, const struct state *state,
                       struct balance *balance) {
  const struct model *model = balance->model;
  if (!is_implicit(model) || model->carrier_count > 0) { // otherwise `fluid_load` stays zero
    linearise_drag(step, state, balance);
  }
  if (is_implicit(model)) {
    begin_immersion(step, state, balance);
  }
}

static void add_starting_forces(const struct state *state, const struct balance *balance,
                                vec3 *force) {
  const struct model *model = balance->model;
  for (int block = 0; block < model->block_count; block++) {
    force[block] = vec_add(force[block], balance->fluid_load[block]);
  }
  if (is_implicit(model)) {
    struct immersion start = at_start(model, state);
    immersion_add_residual(&start, model->block_count, force);
  }
}

static void add_energy(const struct scheme_step *step, struct state *state,
                       const struct balance *balance) {
  const struct model *model = balance->model;
  const struct wetting *wet = wetting_of(balance);
  state->energy.dissipated += step->length * wet->power;
  state->energy.work += step->length * wet->power;
  if (!is_implicit(model)) {
    return;
  }
  struct immersion start = at_start(model, state);
  struct fluid_exchange exchange = find_fluid_exchange(step, &start, &wet->immersion);
  state->energy.work += exchange.given;
  state->energy.dissipated += exchange.dissipated;
  state->energy.numerical += exchange.given - exchange.dissipated - exchange.applied;
}

static void add_stored_energy(const struct model *model, const struct state *state,
                              struct stored_energy *energy) {
  for (int block = 0; model->fluid.has_inertia && block < model->block_count; block++) {
    vec3 velocity = state->velocity[block];
    energy->kinetic += vec_dot(sym_apply(sym_at(state->added_mass, block), velocity), velocity) / 2;
  }
}

static void commit_immersion(struct state *state, const struct balance *balance) {
  const struct model *model = balance->model;
  const struct immersion *immersion = &wetting_of(balance)->immersion;
  immersion_commit(immersion, state, state->end_load);
  if (immersion->wakes) {
    COPY(state->wakes, immersion->wakes, model->rope_count);
  }
  state->last_stream = state->stream;
  state->stream = immersion->stream;
}

// Statics has put the loads on the ropes' ends already.
static void commit(struct state *state, const struct balance *balance) {
  if (balance->task != TASK_STEP) {
    return;
  }
  for (int point = 0; point < balance->model->point_count; point++) {
    state->end_load[point] = vec_add(state->end_load[point], balance->fluid_load[point]);
  }
  if (is_implicit(balance->model)) {
    commit_immersion(state, balance);
  }
}

static bool check_no_lift(const struct model *model, struct diagnostics *diagnostics) {
  for (int index = 0; index < model->rope_count; index++) {
    const struct rope *rope = &model->ropes[index];
    if (rope->material.foil.given || rope->material.vortex_lift > 0) {
      return fail_input(diagnostics,
                        "ropes.%s: the response cannot follow the lift of its material's %s; "
                        "remove that key, or use run",
                        rope->name, rope->material.foil.given ? "foil" : "vortices");
    }
  }
  return true;
}

static bool check_no_added_mass(const struct model *model, struct diagnostics *diagnostics) {
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    if (rope->flows && rope->material.has_added_mass) {
      return fail_input(diagnostics,
                        "ropes.%s.transport_speed: a mesh in place cannot have added mass; remove "
                        "this, or the material's added_mass",
                        rope->name);
    }
  }
  return true;
}

const struct force_module FLUID_FORCES = {
    .name = "Wind and water",
    .applies = has_fluid,
    .supports = {[WITH_RESPONSE] = {"Not with a foil or vortices", .check = check_no_lift},
                 [WITH_FLOW] = {"Not with added mass", .check = check_no_added_mass},
                 [WITH_FRAME] = {"No"}},
    .is_follower_load = true,
    .add_residual = add_residual,
    .add_jacobian = add_jacobian,
    .add_stored_energy = add_stored_energy,
    .add_energy = add_energy,
    .begin_step = begin_step,
    .add_starting_forces = add_starting_forces,
    .begin_statics = begin_statics,
    .add_static_loads = add_static_loads,
    .complete_start = complete_start,
    .commit = commit,
    .add_pencil_terms = add_pencil_terms,
    .create = create,
    .prevents_local_iterations = is_implicit,
};
