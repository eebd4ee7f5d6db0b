#include "kernel/forces/transport.h"

#include "kernel/elements/transport.h"
#include "kernel/forces/step.h"

extern const struct force_module TRANSPORT_FORCES;

// The share of its drift that an anchored mesh makes good in one step.
static const double HOMING = 0.3;
// s: a graded mesh takes at least so long for that, as its steps may be very short and a jump of
// its flow would jolt the grips.
static const double HOMING_TIME = 0.1;

static bool has_flow(const struct model *model) {
  return model->has_flow;
}

// The workspace is the slopes of each element's tail and of its head, in N/m [element_count]. They
// are zero at points, and in a step they are the skews of the system.
static void *create(struct balance *balance, struct arena *arena) {
  const struct model *model = balance->model;
  struct sym_array *slopes = NULL;
  if (ALLOCATE(arena, slopes, 2)) {
    sym_array_create(&slopes[0], model->element_count, 0, arena);
    sym_array_create(&slopes[1], model->element_count, 0, arena);
  }
  return slopes;
}

// The flow is a free choice and no physics. That of the rope at its anchor keeps the nodes there.
static double anchored_shift(const struct model *model, const struct state *state, int rope,
                             double length) {
  const struct mesh_anchor *anchor = &model->ropes[rope].mesh_anchor;
  const struct passage *passage = &model->passages[anchor->passage];
  const struct wheel *wheel = &model->wheels[passage->wheel];
  vec3 axis = vec_scale(passage->sense, wheel->axis);
  struct stencil stencil = stencil_at(model, state, &model->ropes[rope], anchor->node);
  vec3 radial = vec_subtract(state->position[stencil.block], wheel_centre(wheel, state->position));
  vec3 velocity = vec_subtract(state->velocity[stencil.block],
                               wheel_centre_rate(wheel, state->position, state->velocity));
  double speed = state->flows[rope].speed + vec_dot(velocity, vec_cross(axis, vec_unit(radial)));
  double homing =
      HOMING * (rope_is_graded(&model->ropes[rope]) ? smaller(1, length / HOMING_TIME) : 1);
  return length * speed + homing * wheel->radius * vec_angle_about(anchor->home, radial, axis);
}

// Chooses how far each rope flows through its mesh in the step.
static void plan_flows(const struct scheme_step *step, const struct state *state,
                       struct balance *balance) {
  const struct model *model = balance->model;
  for (int index = 0; index < model->rope_count; index++) {
    const struct schedule *schedule = in_force(state, &model->ropes[index].transport_speed);
    struct flow flow = {0};
    if (schedule->given && !step->frozen) {
      flow.shift = schedule_integral(schedule, state->time, step->end_time).x;
      flow.speed = schedule_before(schedule, step->end_time).x;
    } else if (model->ropes[index].mesh_anchor.given && !step->frozen) {
      flow.shift = anchored_shift(model, state, index, step->length);
      flow.speed = (flow.shift - step->memory * state->flows[index].shift) / step->weight;
    }
    flow.total = state->flows[index].total + flow.shift;
    balance->flows[index] = flow;
  }
}

static vec3 extrapolate(const struct scheme_step *step, const vec3 *now, const vec3 *last,
                        int block) {
  return vec_add_scaled(now[block], step->memory, vec_subtract(now[block], last[block]));
}

// The node is the head of one element and the tail of the next. `mass_damping` holds C.
static void set_up_node(const struct scheme_step *step, const struct state *state,
                        struct balance *balance, const struct stencil *stencil, double speed) {
  int block = stencil->block;
  double rate = 1 / step->weight;
  double mass_rate = rate * state->mass[block];
  sym3 mass = sym_diagonal(vec(mass_rate, mass_rate, mass_rate));
  sym3 inertia = state->idlers ? sym_add(mass, sym_outer(rate, state->idlers[block])) : mass;
  sym3 resisting = sym_add(inertia, sym_at(balance->mass_damping, block));
  sym3 slope = sym_scale(speed / stencil->span, sym_add(resisting, mass));
  sym_put(balance->system.matrix.skews[0], stencil->after, slope);
  sym_put(balance->system.matrix.skews[1], stencil->before, slope);
  vec3 known = sym_apply(inertia, extrapolate(step, state->carried, state->last_carried, block));
  known = vec_add_scaled(known, -speed,
                         sym_apply(resisting, stencil_derivative(stencil, state->position)));
  known = vec_add_scaled(known, speed * mass_rate, stencil_derivative(stencil, balance->drift));
  balance->load[block] = vec_add(balance->load[block], known);
}

FLATTENED static void set_up_nodes(const struct scheme_step *step, const struct state *state,
                                   struct balance *balance) {
  const struct model *model = balance->model;
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    double speed = balance->flows[rope - model->ropes].speed;
    for (int node = 0; rope->flows && node < rope_node_count(rope); node++) {
      struct stencil stencil = stencil_at(model, state, rope, node);
      if (stencil.block >= model->first_rope_block) {
        set_up_node(step, state, balance, &stencil, speed);
      }
      double joining = density_step(state, rope, node);
      if (joining != 0) { // the cables' law would charge the rope with bringing it up to speed
        balance->load[stencil.block] = vec_add_scaled(balance->load[stencil.block], joining * speed,
                                                      carried_velocity(state, balance, rope, node));
      }
    }
  }
}

// Damping acts on the material's rate of strain, which has c times the strain's gradient in it.
// That is taken upstream and from the last step; where this would be unstable, on short elements,
// the element's own share is made implicit.
static void damp_along(const struct scheme_step *step, const struct state *state,
                       struct balance *balance, const struct rope *rope, int node) {
  const struct model *model = balance->model;
  struct cables *cables = &balance->cables;
  double speed = balance->flows[rope - model->ropes].speed;
  int element = rope->first_element + node;
  int upstream = rope_element(rope, speed > 0 ? node - 1 : node + 1);
  double length = state->lengths.element[element];
  double damping = rope->material.axial_damping;
  double passing = 2 * damping * fabs(speed) / (length + state->lengths.element[upstream]);
  double implicit = larger(0, passing - (1 + damping / step->length) / 2);
  double gradient = larger(tension_floor(rope), state->extension[element]) -
                    larger(tension_floor(rope), state->extension[upstream]) * length /
                        state->lengths.element[upstream];
  double elastic = rope->material.axial_stiffness / length;
  double chord =
      cable_free_length(state, rope, element, state->thermal_change) + state->extension[element];
  double stiffness = cables->stiffness[element] + implicit * elastic;
  cables->slack_length[element] +=
      elastic * (implicit * (chord - cables->slack_length[element]) - passing * gradient) /
      stiffness;
  cables->stiffness[element] = stiffness;
}

static void set_flowing_cable_laws(const struct scheme_step *step, const struct state *state,
                                   struct balance *balance) {
  const struct model *model = balance->model;
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    double speed = balance->flows[rope - model->ropes].speed;
    for (int node = 0; rope->flows && node < rope->element_count; node++) {
      int element = rope->first_element + node;
      if (rope->material.axial_damping > 0) {
        damp_along(step, state, balance, rope, node);
      }
      cable_fold_flux(&balance->cables, element, cable_flux(state, rope, element, speed),
                      state->lengths.element[element] + state->extension[element],
                      tension_floor(rope));
    }
  }
}

static void begin_step(const struct scheme_step *step, const struct state *state,
                       struct balance *balance) {
  balance->system.matrix.skews = module_workspace(balance, &TRANSPORT_FORCES);
  plan_flows(step, state, balance);
  set_up_nodes(step, state, balance);
  set_flowing_cable_laws(step, state, balance);
}

static vec3 end_force(const struct sym_array *slopes, const struct element_batch *batch,
                      const vec3 *displacement, long index, int end) {
  return sym_apply(sym_at(slopes[end], batch->first + index),
                   vec_at(displacement, (end ? batch->tail : batch->head) + index));
}

FOR_EACH_PROCESSOR
static void add_batch_residual(const struct balance *balance, const struct element_batch *batch,
                               struct batch_forces *forces) {
  if (balance->task != TASK_STEP || !balance->model->ropes[batch->rope].flows) {
    return;
  }
  const struct sym_array *slopes = balance->system.matrix.skews;
  const vec3 *displacement = balance->displacement;
  const struct element_batch own = *batch;
  long last = own.count - 1;
  INDEPENDENT_ROUNDS
  for (long index = 0; index < last; index++) { // the node between two elements has one slope
    vec3 across = vec_subtract(vec_at(displacement, own.tail + index),
                               vec_at(displacement, own.head + index + 1));
    vec_put(forces->heads, index,
            vec_add(vec_at(forces->heads, index),
                    sym_apply(sym_at(slopes[1], own.first + index), across)));
  }
  forces->tail = vec_subtract(forces->tail, end_force(slopes, batch, displacement, 0, 0));
  forces->heads[last] =
      vec_add(forces->heads[last], end_force(slopes, batch, displacement, last, 1));
}

vec3 carried_velocity(const struct state *state, const struct balance *balance,
                      const struct rope *rope, int node) {
  struct stencil stencil = stencil_at(balance->model, state, rope, node);
  return vec_scale(balance->flows[rope - balance->model->ropes].speed,
                   vec_add(stencil_derivative(&stencil, state->position),
                           stencil_derivative(&stencil, balance->displacement)));
}

FLATTENED static void commit(struct state *state, const struct balance *balance) {
  if (balance->task != TASK_STEP) {
    return;
  }
  const struct model *model = balance->model;
  COPY(state->flows, balance->flows, model->rope_count);
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    for (int node = 0; rope->flows && node < rope_node_count(rope); node++) {
      int block = rope_block(model, rope, node);
      if (block >= model->first_rope_block) {
        state->last_carried[block] = state->carried[block];
        state->carried[block] = carried_velocity(state, balance, rope, node);
      }
    }
  }
}

// Material that joins a flowing rope brings its energy along. At an end, it is pulled in as well.
static void account_for_flow(const struct scheme_step *step, struct state *state,
                             const struct balance *balance, const struct rope *rope) {
  const struct model *model = balance->model;
  double shift = balance->flows[rope - model->ropes].shift;
  for (int node = 0; node < rope_node_count(rope); node++) {
    int block = rope_block(model, rope, node);
    double joining = density_step(state, rope, node);
    if (joining != 0) {
      vec3 velocity = vec_add(scheme_end_velocity(step, balance, block),
                              carried_velocity(state, balance, rope, node));
      state->energy.work +=
          shift * joining *
          (vec_dot(velocity, velocity) / 2 - vec_dot(model->gravity, state->position[block]));
    }
  }
  for (int end = 0; end < 2 && !rope->closed; end++) {
    int element = rope_element(rope, end * rope->element_count);
    double tension = cable_true_tension(&balance->cables, element);
    double stretch = balance->cables.chord[element] / state->lengths.element[element];
    double half_weight = rope->material.mass_per_length *
                         vec_dot(model->gravity, element_chord(model, state->position, element)) /
                         2;
    state->energy.work += shift * ((end ? 1 : -1) * tension *
                                       (stretch - tension / (2 * rope->material.axial_stiffness)) -
                                   half_weight);
  }
}

static void add_energy(const struct scheme_step *step, struct state *state,
                       const struct balance *balance) {
  const struct model *model = balance->model;
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    if (rope->flows) {
      account_for_flow(step, state, balance, rope);
    }
  }
}

// Adds `block` times the change of the chord of `source`, as a pull along `element`.
static void add_pull(const struct model *model, const struct pencil_terms *terms, int element,
                     int source, mat3 block) {
  int rows[2] = {model->tail[element], model->head[element]};
  int columns[2] = {model->tail[source], model->head[source]};
  for (int index = 0; index < 4; index++) {
    terms->add(terms->context, PENCIL_FOLLOWING, rows[index / 2], columns[index % 2],
               mat_scale(index / 2 == index % 2 ? 1 : -1, block));
  }
}

// The material's rate of strain has c times the strain's gradient in it, taken upstream.
static void add_element_terms(const struct state *state, const struct balance *balance,
                              const struct rope *rope, int node, const struct pencil_terms *terms) {
  const struct model *model = balance->model;
  double speed = state->flows[rope - model->ropes].speed;
  int element = rope->first_element + node;
  int upstream = rope_element(rope, speed > 0 ? node - 1 : node + 1);
  double length = state->lengths.element[element];
  double viscous =
      rope->material.axial_damping * cable_elastic_stiffness(&balance->cables, element);
  double passing = 2 * viscous * fabs(speed) / (length + state->lengths.element[upstream]);
  if (passing > 0 && upstream != element) {
    vec3 direction = balance->cables.direction[element];
    vec3 earlier = vec_scale(-passing * length / state->lengths.element[upstream],
                             balance->cables.direction[upstream]);
    add_pull(model, terms, element, element, mat_axial(direction, passing, 0));
    add_pull(model, terms, element, upstream, mat_add_outer(mat_zero(), direction, earlier));
  }
}

// The force on a node at rest, from the material that joins there and from the damping of what
// passes. `reach` joins the node's neighbours.
static vec3 node_force(const struct material *material, const struct stencil *stencil, double speed,
                       double joining, vec3 reach) {
  vec3 carried = vec_scale(speed / stencil->span, reach);
  return vec_subtract(vec_scale(joining * speed, carried),
                      sym_apply(node_damping(material, reach, stencil->span), carried));
}

// Adds `block` times the difference between a node's neighbours.
static void add_across(const struct pencil_terms *terms, enum pencil_matrix matrix,
                       const struct stencil *stencil, mat3 block) {
  terms->add(terms->context, matrix, stencil->block, stencil->next, block);
  terms->add(terms->context, matrix, stencil->block, stencil->previous, mat_scale(-1, block));
}

// These are the derivative of that force, by central differences, and Coriolis's 2 rho c v'.
static void add_node_terms(const struct model *model, const struct state *state,
                           const struct rope *rope, int node, const struct pencil_terms *terms) {
  struct stencil stencil = stencil_at(model, state, rope, node);
  double speed = state->flows[rope - model->ropes].speed;
  double joining = density_step(state, rope, node);
  vec3 reach = vec_subtract(state->position[stencil.next], state->position[stencil.previous]);
  double nudge = 1e-5 * stencil.span;
  mat3 slope = mat_zero();
  for (int axis = 0; axis < 3; axis++) {
    vec3 unit = mat_isotropic(1).row[axis];
    vec3 ahead =
        node_force(&rope->material, &stencil, speed, joining, vec_add_scaled(reach, nudge, unit));
    vec3 behind =
        node_force(&rope->material, &stencil, speed, joining, vec_add_scaled(reach, -nudge, unit));
    slope = mat_add_outer(slope, vec_scale(0.5 / nudge, vec_subtract(behind, ahead)), unit);
  }
  add_across(terms, PENCIL_FOLLOWING, &stencil, slope);
  if (stencil.block >= model->first_rope_block) {
    add_across(terms, PENCIL_DAMPING, &stencil,
               mat_isotropic(2 * state->mass[stencil.block] * speed / stencil.span));
  }
}

static void add_pencil_terms(const struct state *state, const struct balance *balance,
                             const struct pencil_terms *terms) {
  const struct model *model = balance->model;
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    for (int node = 0; rope->flows && node < rope_node_count(rope); node++) {
      add_node_terms(model, state, rope, node, terms);
      if (node < rope->element_count) {
        add_element_terms(state, balance, rope, node, terms);
      }
    }
  }
}

static bool varies_after_start(const struct schedule *speed) {
  bool varies = schedule_is_sine(speed);
  for (int row = 0; row < speed->row_count; row++) {
    varies |= speed->rows[row].time >= 0 && speed->rows[row].value.x != schedule_before(speed, 0).x;
  }
  return varies;
}

static bool check_steady_loops(const struct model *model, struct diagnostics *diagnostics) {
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    if ((rope->closed || rope->passage_count > 0) && varies_after_start(&rope->transport_speed)) {
      return fail_input(diagnostics,
                        "ropes.%s.transport_speed: the response cannot vary the speed of a loop or "
                        "of a rope on wheels; model the span between two points, or use run",
                        rope->name);
    }
  }
  return true;
}

const struct force_module TRANSPORT_FORCES = {
    .name = "A mesh in place",
    .applies = has_flow,
    .supports =
        {[WITH_RESPONSE] = {"A varying speed only on an open rope without wheels",
                            .check = check_steady_loops},
         [WITH_THETA] = {"No",
                         "simulation.theta: a mesh in place needs 1; use that, or the scheme bdf2"},
         [WITH_FLUID] = {"Not with added mass"}},
    .omits_numerical_loss = true,
    .add_energy = add_energy,
    .begin_step = begin_step,
    .commit = commit,
    .add_pencil_terms = add_pencil_terms,
    .create = create,
    .add_batch_residual = add_batch_residual,
};
