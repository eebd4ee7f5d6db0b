// The grip of such a carrier is a block of its own, tied to an anchor that moves with the rope's
// material. A force P across the rope, at the share s of an element of length l and tension T,
// makes a kink that the straight element lacks. The tie gives by as much as that kink is deep, and
// the element is shortened by the length that the kink takes up:
//
//   depth = P l s (1 - s) / T,    shortening = (P / T)^2 l s (1 - s) / 2.
//
// T, and P in the shortening, are those of the step before, so the tie is linear within a step.
#include "kernel/forces/grips.h"

#include "kernel/contact/bedding.h"
#include "kernel/forces/step.h"
#include "kernel/model/rail.h"

extern const struct force_module GRIP_FORCES;

static const double STEEPEST_KINK = 0.4; // rad: a slacker rope is taken to have no deeper kink
static const double LEAST_GIVE = 0.02; // of an element's own along the rope, with a grip on a node
static const double FOLLOWING_TIME = 0.02; // s

// s, over which a tie's stiffness follows the tension. Any lag feeds the rope's axial waves, at a
// rate that falls as the lag grows. At FOLLOWING_TIME, heavy carriers would outdo the rope's
// damping.
static const double TENSION_TIME = 0.5;

// A carrier without a hanger would strike the corners of the polygon where a wheel holds the rope.
// Its tie cushions it across the rope as a hanger would, with this frequency in rad/s and this
// damping time in s. The cushion gives no more than the share below of an element's own give.
static const double CUSHION_FREQUENCY = 100;
static const double CUSHION_DAMPING = 0.01;
static const double SOFTEST_CUSHION = 0.1;

#define FOR_EACH_GRIP(index, model)                                                                \
  for (int(index) = 0; (index) < (model)->carrier_count; (index)++)                                \
    if ((model)->carriers[index].travels)

// Not those that a station's rail holds.
#define FOR_EACH_TIED_GRIP(index, model, state)                                                    \
  FOR_EACH_GRIP(index, model)                                                                      \
  if (!carrier_is_docked(state, index))

static void *create(struct balance *balance, struct arena *arena) {
  struct tie *ties = NULL;
  kinks_create(&balance->kinks, balance->model, arena);
  ALLOCATE(arena, ties, balance->model->carrier_count);
  return ties;
}

// N: what holds the rope against a kink. Its part rho c^2 only turns the flow.
static double kink_tension(const struct model *model, const struct state *state, int index,
                           int element) {
  const struct carrier *carrier = &model->carriers[index];
  const struct rope *rope = &model->ropes[carrier->rope];
  double mass = carrier_has_carriage(carrier) ? 0 : carrier->mass + state->payload[index];
  double weight = mass * vec_length(model->gravity);
  double flux = rope->material.mass_per_length * square(state->flows[carrier->rope].speed);
  return larger(state->tension[element] - flux,
                larger(weight / STEEPEST_KINK, 0.05 * rope->force_scale));
}

// N, after `length` s more under `tension`.
static double felt_tension(const struct carrier_state *own, double tension, double length) {
  return own->felt_tension > 0
             ? own->felt_tension + smaller(1, length / TENSION_TIME) * (tension - own->felt_tension)
             : tension;
}

// m: l s (1 - s).
static double kink_reach(const struct state *state, struct anchor anchor) {
  return state->lengths.element[anchor.element] * larger(0, anchor.share * (1 - anchor.share));
}

vec3 grip_tangent(const struct model *model, const struct state *state, int carrier_index) {
  if (carrier_is_docked(state, carrier_index)) {
    return vec_scale(model->rails->stretch, state->dockings[carrier_index].slope);
  }
  struct anchor anchor = state->carriers[carrier_index].anchor;
  return vec_add_scaled(vec_scale(1 / state->lengths.element[anchor.element],
                                  element_chord(model, state->position, anchor.element)),
                        0.5 - anchor.share, state->carriers[carrier_index].kink);
}

static struct anchor anchor_after(const struct model *model, const struct state *state, int index,
                                  double shift) {
  return anchor_moved(model, state->lengths.element, state->carriers[index].anchor, shift);
}

// rad, after a step of `length` s. The rope's damping makes it stiffer in a short step, and the
// shortening must then follow more slowly to stay stable.
static vec3 felt_kink(const struct model *model, const struct state *state, int index,
                      double length) {
  double damping = model->ropes[model->carriers[index].rope].material.axial_damping;
  const struct carrier_state *own = &state->carriers[index];
  return vec_blend(own->felt_kink, own->kink, smaller(1, length / (FOLLOWING_TIME + 5 * damping)));
}

// For the places that the grips will have in `ahead` s.
static void shorten_elements(struct state *state, const struct balance *balance, double ahead) {
  const struct model *model = balance->model;
  CLEAR(state->shortening, model->element_count);
  FOR_EACH_GRIP(index, model) {
    struct anchor anchor =
        anchor_after(model, state, index, ahead * state->flows[model->carriers[index].rope].speed);
    vec3 kink = felt_kink(model, state, index, ahead);
    state->shortening[anchor.element] += kink_reach(state, anchor) * vec_dot(kink, kink) / 2;
  }
}

// The rope sags between the nodes under its own weight too, or else follows a rim.
struct tie grip_tie(const struct state *state, const struct balance *balance, int index,
                    struct anchor anchor) {
  const struct model *model = balance->model;
  const struct material *material = &model->ropes[anchor.rope].material;
  // Taken at the step's start, since a heavy grip would amplify the error of a prediction.
  struct contact_context start = balance->context;
  start.displacement = NULL;
  struct bedding bedding = bedding_at(&balance->contacts, &start, anchor);
  vec3 direction = vec_unit(context_chord(&start, anchor.element));
  double length = state->lengths.element[anchor.element];
  double reach = kink_reach(state, anchor);
  double along = (reach + LEAST_GIVE * length) / material->axial_stiffness;
  double tension = kink_tension(model, state, index, anchor.element);
  double radial = bedding.radial_freedom / tension;
  double mass = model->carriers[index].mass + state->payload[index];
  double cushion =
      carrier_swings(&model->carriers[index]) || carrier_has_carriage(&model->carriers[index])
          ? 0
          : smaller(1 / (mass * square(CUSHION_FREQUENCY)), SOFTEST_CUSHION * length / tension);
  double least = along + cushion;
  double depth = reach * tension / felt_tension(&state->carriers[index], tension, 0); // m/rad
  struct tie tie = {.anchor = anchor,
                    .stiffness = mat_axial(direction, 1 / along, 1 / (least + depth * radial)),
                    .turning = mat_axial(direction, 0, radial)};
  if (bedding.groove_freedom != bedding.radial_freedom) {
    vec3 side = vec_unit(vec_across(bedding.axis, direction));
    double sideways = bedding.groove_freedom / tension;
    double stiffer = 1 / (least + depth * sideways) - 1 / (least + depth * radial);
    tie.stiffness = mat_add_outer(tie.stiffness, vec_scale(stiffer, side), side);
    tie.turning = mat_add_outer(tie.turning, vec_scale(sideways - radial, side), side);
  }
  double own_mass = length * (state_density(state, &model->ropes[anchor.rope], anchor.element) -
                              material_buoyancy(model, material));
  tie.offset =
      vec_add_scaled(bedding.bulge, reach * own_mass / 2, mat_apply(tie.turning, model->gravity));
  tie.offset = vec_add_scaled(tie.offset, -cushion * mass, vec_across(model->gravity, direction));
  return tie;
}

// m: of the grip from where the unloaded tie would hold it. Large coordinates cancel first.
static vec3 tie_stretch(const struct model *model, const struct motion *motion, int index,
                        const struct tie *tie) {
  int grip = model->carriers[index].block;
  int tail = model->tail[tie->anchor.element];
  vec3 from_tail =
      vec_add(vec_subtract(motion->origin[grip], motion->origin[tail]),
              vec_subtract(motion_displacement(motion, grip), motion_displacement(motion, tail)));
  return vec_add_scaled(vec_subtract(from_tail, tie->offset), -tie->anchor.share,
                        motion_chord(model, motion, tie->anchor.element));
}

// N, on the rope.
static vec3 tie_force(const struct model *model, const struct motion *motion, int index,
                      const struct tie *tie) {
  return mat_apply(tie->stiffness, tie_stretch(model, motion, index, tie));
}

static void make_ties(const struct state *state, struct balance *balance) {
  const struct model *model = balance->model;
  struct tie *ties = module_workspace(balance, &GRIP_FORCES);
  FOR_EACH_TIED_GRIP(index, model, state) {
    const struct carrier *carrier = &model->carriers[index];
    if (state->carriers[index].has_fallen) {
      ties[index] = (struct tie){.anchor = state->carriers[index].anchor};
      kinks_remove(&balance->kinks, carrier->block);
      continue;
    }
    double shift = balance->task == TASK_STEP ? balance->flows[carrier->rope].shift : 0;
    ties[index] = grip_tie(state, balance, index, anchor_after(model, state, index, shift));
    kinks_place(&balance->kinks, carrier->block, ties[index].anchor);
  }
}

// m: how far the grip would jump, under its present force, if it got the tie that the state gives.
static vec3 tie_jump(const struct state *state, const struct balance *balance, int index,
                     struct anchor anchor, vec3 force) {
  struct tie tie = grip_tie(state, balance, index, anchor);
  struct motion start = motion_of_state(state);
  return vec_subtract(mat_solve_symmetric(tie.stiffness, force),
                      tie_stretch(balance->model, &start, index, &tie));
}

double tie_damping(const struct carrier *carrier, const struct scheme_step *step) {
  return carrier_swings(carrier) ? 0 : CUSHION_DAMPING / step->length;
}

// What a tie takes from the step before comes in gradually. In a very short step it would otherwise
// be a jump, which error control would answer with a shorter step still.
double tie_deferral(const struct scheme_step *step) {
  return step->frozen ? 0 : larger(0, 1 - step->length / FOLLOWING_TIME);
}

static void begin_step(const struct scheme_step *step, const struct state *state,
                       struct balance *balance) {
  const struct model *model = balance->model;
  struct tie *ties = module_workspace(balance, &GRIP_FORCES);
  double deferred = tie_deferral(step);
  make_ties(state, balance);
  FOR_EACH_TIED_GRIP(index, model, state) {
    const struct carrier_state *own = &state->carriers[index];
    struct tie *tie = &ties[index];
    tie->damping = tie_damping(&model->carriers[index], step);
    if (deferred > 0 && !own->has_fallen) {
      tie->offset = vec_add_scaled(tie->offset, -deferred,
                                   tie_jump(state, balance, index, own->anchor, own->tie_force));
    }
  }
}

vec3 grip_tie_pull(const struct balance *balance, const struct motion *motion, int index,
                   const struct tie *tie) {
  vec3 pull = tie_force(balance->model, motion, index, tie);
  return vec_add_scaled(pull, tie->damping,
                        vec_subtract(pull, balance->state->carriers[index].tie_force));
}

FLATTENED static void add_residual(const struct balance *balance, const struct motion *motion,
                                   vec3 *force) {
  const struct model *model = balance->model;
  const struct tie *ties = module_workspace(balance, &GRIP_FORCES);
  FOR_EACH_TIED_GRIP(index, model, balance->state) {
    struct anchor anchor = ties[index].anchor;
    vec3 pull = grip_tie_pull(balance, motion, index, &ties[index]);
    vec3 *tail = &force[model->tail[anchor.element]];
    vec3 *head = &force[model->head[anchor.element]];
    vec3 *grip = &force[model->carriers[index].block];
    *tail = vec_add_scaled(*tail, 1 - anchor.share, pull);
    *head = vec_add_scaled(*head, anchor.share, pull);
    *grip = vec_subtract(*grip, pull);
  }
}

static void add_jacobian(struct balance *balance, struct jacobian_weights weights) {
  const struct model *model = balance->model;
  struct system *system = &balance->system;
  const struct tie *ties = module_workspace(balance, &GRIP_FORCES);
  FOR_EACH_TIED_GRIP(index, model, balance->state) {
    const struct tie *tie = &ties[index];
    int grip = model->carriers[index].block;
    double shares[2] = {1 - tie->anchor.share, tie->anchor.share};
    mat3 stiffness = mat_scale(weights.stiffness * (1 + tie->damping), tie->stiffness);
    system_add_diagonal(system, grip, stiffness);
    for (int end = 0; end < 2; end++) {
      int node = (end ? model->head : model->tail)[tie->anchor.element];
      mat3 coupling = mat_scale(-shares[end], stiffness);
      mat_accumulate(system_diagonal(system, node), square(shares[end]), &stiffness);
      system_add_border(system, node, grip, (struct link){coupling, coupling});
    }
    struct link *link = system_link(system, tie->anchor.element);
    mat_accumulate(&link->forward, shares[0] * shares[1], &stiffness);
    mat_accumulate(&link->backward, shares[0] * shares[1], &stiffness);
  }
}

void commit_grip(struct state *state, const struct balance *balance, int index,
                 struct anchor anchor, vec3 force, mat3 turning) {
  struct carrier_state *own = &state->carriers[index];
  vec3 kink = mat_apply(turning, force);
  double length = balance->motion.time - balance->history.start_time;
  own->felt_kink = felt_kink(balance->model, state, index, length);
  double tension = kink_tension(balance->model, state, index, anchor.element);
  own->felt_tension = balance->task == TASK_STEP ? felt_tension(own, tension, length) : 0;
  own->anchor = anchor;
  own->tie_force = force;
  own->kink = vec_scale(STEEPEST_KINK / larger(STEEPEST_KINK, vec_length(kink)), kink);
}

static void commit(struct state *state, const struct balance *balance) {
  const struct tie *ties = module_workspace(balance, &GRIP_FORCES);
  FOR_EACH_TIED_GRIP(index, balance->model, state) {
    commit_grip(state, balance, index, ties[index].anchor,
                tie_force(balance->model, &balance->motion, index, &ties[index]),
                ties[index].turning);
  }
}

static void take_shape(const struct model *model, struct state *state) {
  CLEAR(state->shortening, model->element_count);
  FOR_EACH_GRIP(index, model) {
    state->carriers[index] =
        (struct carrier_state){.anchor = starting_anchor(model, &model->carriers[index])};
  }
}

static double total_shortening(const struct model *model, const struct state *state) {
  double sum = 0;
  for (int element = 0; element < model->element_count; element++) {
    sum += state->shortening[element];
  }
  return sum;
}

// The ties follow each equilibrium, and the length of the rope. Returns how far that moves a grip,
// or the tensioner.
static double follow_equilibrium(struct state *state, struct balance *balance,
                                 struct static_loading loading, vec3 *load) {
  (void)loading;
  (void)load;
  const struct model *model = balance->model;
  double greatest = 0;
  FOR_EACH_TIED_GRIP(index, model, state) {
    struct anchor anchor = model->carriers[index].detaches // and is placed by the stations
                               ? state->carriers[index].anchor
                               : starting_anchor(model, &model->carriers[index]);
    greatest = larger(greatest, vec_length(tie_jump(state, balance, index, anchor,
                                                    state->carriers[index].tie_force)));
    state->carriers[index].anchor = anchor;
    state->carriers[index].felt_kink = state->carriers[index].kink;
  }
  double before = total_shortening(model, state);
  shorten_elements(state, balance, 0);
  return larger(greatest, fabs(total_shortening(model, state) - before)) / SETTLED_TIE_MOVE;
}

// A stiff tie turns the round-off of its stretch into force.
static void raise_scales(const struct balance *balance, struct force_scale *scales) {
  const struct model *model = balance->model;
  const struct tie *ties = module_workspace(balance, &GRIP_FORCES);
  double noise = 0;
  FOR_EACH_TIED_GRIP(index, model, balance->state) {
    double size = balance->state->lengths.element[ties[index].anchor.element] +
                  vec_size(balance->displacement[model->carriers[index].block]);
    noise = larger(noise, 4 * DBL_EPSILON * size * mat_trace(ties[index].stiffness));
  }
  for (int rope = 0; rope < model->rope_count; rope++) {
    scales[rope].noise += model->ropes[rope].flows || !model->has_flow ? noise : 0;
  }
}

bool check_grips(const struct model *model, const struct state *state,
                 struct diagnostics *diagnostics) {
  FOR_EACH_GRIP(index, model) {
    struct anchor anchor = state->carriers[index].anchor;
    if (fabs(anchor.share - 0.5) > 0.5 + 1e-9) {
      return fail(diagnostics, FAILURE_SOLVE,
                  "carriers.%s has reached the %s of ropes.%s at time %.9g s, and would leave the "
                  "mesh; end the run before that, or mesh more of the rope",
                  model->carriers[index].name, anchor.share < 0 ? "start" : "end",
                  model->ropes[anchor.rope].name, state->time);
    }
  }
  return true;
}

static bool check_only_cables(const struct model *model, struct diagnostics *diagnostics) {
  FOR_EACH_GRIP(index, model) {
    const struct rope *rope = &model->ropes[model->carriers[index].rope];
    if (rope_is_rod(rope)) {
      return fail_input(diagnostics,
                        "%s: a rod's mesh in place cannot take carriers along; remove them, or the "
                        "material's EI, or let the mesh move with the rope",
                        rope->path);
    }
  }
  return true;
}

const struct force_module GRIP_FORCES = {
    .name = "Carriers on a mesh in place",
    .applies = has_travelling_carriers,
    .supports = {[WITH_THETA] = {"No"}, [WITH_FLOW] = {"Not on a rod", .check = check_only_cables}},
    .omits_numerical_loss = true,
    .add_residual = add_residual,
    .add_jacobian = add_jacobian,
    .prepare_state = shorten_elements,
    .begin_step = begin_step,
    .begin_statics = make_ties,
    .add_static_loads = follow_equilibrium,
    .take_shape = take_shape,
    .commit = commit,
    .create = create,
    .raise_scales = raise_scales,
};
