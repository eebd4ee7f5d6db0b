// In a station a carrier's grip is tied to the point of the rail that its progress gives. The
// progress follows the rope at the take-off, so the force that drives the carrier acts on the rope.
//
// In a coupling zone that point lies between the rail and the rope beside it. With the rope's share
// w of the weight, the rail's direction d, and the move x of the rope, the tie's end moves by
//
//   G x,    G = (d point / d progress) d' + w (I - d d'),
//
// and the rope feels G' times the tie's force. So the tie neither makes nor loses energy, and at
// the mouth, where w = 1, it is that of a grip on the rope.
#include "base/rotation.h"
#include "kernel/forces/docking.h"
#include "kernel/forces/grips.h"
#include "kernel/forces/step.h"
#include "kernel/forces/take_offs.h"

extern const struct force_module DOCKED_GRIP_FORCES;

static const double RAIL_GIVE = 1; // m: a rail holds a grip as stiffly as so much rope would

// As the rail takes over, a carrier bounces ever faster on the rope, and would gain energy from
// that. A real one lands on the rail's ramp without rebound. So a damper holds it to the rail, with
// this rate in 1/s times the rail's share of its weight over the rope's.
static const double LANDING_DAMPING = 10;
static const double LEAST_HOLD = 0.01;

struct rail_tie {
  struct anchor anchor;
  vec3 direction;  // d
  double progress; // m, at the step's end if the mesh stands still
  vec3 stretch;    // m, if no block moves
  vec3 slope;      // of the tie's end by the progress
  mat3 gearing;    // G
  mat3 stiffness;  // N/m
  mat3 turning;    // rad/N: the rope's kink for a force of the tie
  double damping;  // as for a grip on the rope
};

#define FOR_EACH_DOCKED(index, model, state)                                                       \
  for (int(index) = 0; (index) < (model)->carrier_count; (index)++)                                \
    if (carrier_is_docked(state, index))

static void *create(struct balance *balance, struct arena *arena) {
  struct rail_tie *ties = NULL;
  ALLOCATE(arena, ties, balance->model->carrier_count);
  return ties;
}

static mat3 inverse_of(mat3 symmetric) {
  mat3 inverse = mat_isotropic(1);
  for (int axis = 0; axis < 3; axis++) {
    inverse.row[axis] = mat_solve_symmetric(symmetric, inverse.row[axis]);
  }
  return inverse;
}

// The rope that a carrier is geared to: that beside its grip in a coupling zone, and otherwise that
// at the take-off of its half of the rail.
static struct anchor geared_anchor(const struct model *model, const struct motion *motion, int rail,
                                   const struct rail_point *point) {
  struct anchor take_off = motion->state->take_offs[2 * rail + point->end].anchor;
  return point->hold > 0 ? anchor_abreast(model, motion, take_off, point->position,
                                          model->rails[rail].directions[point->end])
                         : take_off;
}

// Moves the tie's end towards the rope, and gives it the rope's share of the give.
static void blend_with_rope(struct rail_tie *tie, const struct balance *balance,
                            const struct motion *motion, int index,
                            const struct rail_point *point) {
  const struct model *model = balance->model;
  const struct state *state = motion->state;
  struct tie on_rope = grip_tie(state, balance, index, tie->anchor);
  mat3 give = inverse_of(on_rope.stiffness);
  vec3 apart =
      vec_add(vec_subtract(anchor_blend(model, tie->anchor, state->position), point->position),
              on_rope.offset);
  tie->stretch = vec_add_scaled(tie->stretch, -point->hold, vec_across(apart, tie->direction));
  apart = vec_add_scaled(vec_add(apart, anchor_move(model, motion, tie->anchor)), point->hold,
                         mat_apply(give, state->carriers[index].tie_force));
  tie->slope = vec_add_scaled(tie->slope, point->hold_slope, vec_across(apart, tie->direction));
  double share = square(point->hold);
  tie->stiffness =
      inverse_of(mat_add_scaled(mat_scale(share, give), 1 - share, inverse_of(tie->stiffness)));
  tie->turning = mat_scale(point->hold, on_rope.turning);
}

// Linearised about `motion`, in which `shift` m of rope flow through the mesh.
static struct rail_tie make_rail_tie(const struct balance *balance, const struct motion *motion,
                                     int index, double shift) {
  const struct model *model = balance->model;
  const struct state *state = motion->state;
  const struct docking *docking = &state->dockings[index];
  const struct rail *rail = &model->rails[docking->rail];
  struct rail_tie tie = {
      .progress = docking->progress + rail->stretch * shift,
      .stiffness = mat_isotropic(model->ropes[rail->rope].material.axial_stiffness / RAIL_GIVE)};
  struct rail_point point = rail_at(rail, tie.progress);
  double further =
      vec_dot(anchor_move(model, motion, geared_anchor(model, motion, docking->rail, &point)),
              rail->directions[point.end]);
  point = rail_at(rail, tie.progress + further);
  tie.anchor = geared_anchor(model, motion, docking->rail, &point);
  tie.direction = rail->directions[point.end];
  tie.stretch = vec_subtract(state->position[model->carriers[index].block], point.position);
  tie.slope = point.slope;
  if (point.hold > 0) {
    blend_with_rope(&tie, balance, motion, index, &point);
  }
  tie.stretch = vec_add_scaled(tie.stretch, further, tie.slope);
  tie.gearing = mat_add_outer(mat_axial(tie.direction, 0, point.hold), tie.slope, tie.direction);
  return tie;
}

// m: how far the grip would jump, under its present force, if it got that tie.
static vec3 tie_jump(const struct rail_tie *tie, const struct carrier_state *own) {
  return vec_subtract(mat_solve_symmetric(tie->stiffness, own->tie_force), tie->stretch);
}

static struct rail_tie present_tie(const struct state *state, const struct balance *balance,
                                   int index) {
  struct motion start = motion_of_state(state);
  return make_rail_tie(balance, &start, index, 0);
}

static void begin_statics(const struct state *state, struct balance *balance) {
  struct rail_tie *ties = module_workspace(balance, &DOCKED_GRIP_FORCES);
  FOR_EACH_DOCKED(index, balance->model, state) {
    kinks_remove(&balance->kinks, balance->model->carriers[index].block);
    ties[index] = present_tie(state, balance, index);
  }
}

static void begin_step(const struct scheme_step *step, const struct state *state,
                       struct balance *balance) {
  struct rail_tie *ties = module_workspace(balance, &DOCKED_GRIP_FORCES);
  FOR_EACH_DOCKED(index, balance->model, state) {
    const struct carrier *carrier = &balance->model->carriers[index];
    struct rail_tie start = present_tie(state, balance, index);
    struct rail_tie *tie = &ties[index];
    kinks_remove(&balance->kinks, carrier->block);
    *tie = make_rail_tie(balance, &balance->motion, index, balance->flows[carrier->rope].shift);
    tie->damping = tie_damping(carrier, step);
    tie->stretch =
        vec_add_scaled(tie->stretch, tie_deferral(step), tie_jump(&start, &state->carriers[index]));
  }
}

// N, on the rail and the rope.
static vec3 tie_force(const struct model *model, const struct motion *motion, int index,
                      const struct rail_tie *tie) {
  vec3 move = vec_subtract(motion_displacement(motion, model->carriers[index].block),
                           mat_apply(tie->gearing, anchor_move(model, motion, tie->anchor)));
  return mat_apply(tie->stiffness, vec_add(tie->stretch, move));
}

static void add_residual(const struct balance *balance, const struct motion *motion, vec3 *force) {
  const struct model *model = balance->model;
  const struct rail_tie *ties = module_workspace(balance, &DOCKED_GRIP_FORCES);
  FOR_EACH_DOCKED(index, model, balance->state) {
    const struct rail_tie *tie = &ties[index];
    int grip = model->carriers[index].block;
    vec3 pull = tie_force(model, motion, index, tie);
    pull = vec_add_scaled(pull, tie->damping,
                          vec_subtract(pull, balance->state->carriers[index].tie_force));
    add_at_anchor(model, tie->anchor, mat_apply_transposed(tie->gearing, pull), force);
    force[grip] = vec_subtract(force[grip], pull);
  }
}

static void add_dampers(const struct model *model, const struct state *state, const vec3 *position,
                        struct sym_array damping) {
  (void)position;
  FOR_EACH_DOCKED(index, model, state) {
    const struct carrier *carrier = &model->carriers[index];
    const struct rail *rail = &model->rails[state->dockings[index].rail];
    struct rail_point point = rail_at(rail, state->dockings[index].progress);
    double rate = LANDING_DAMPING * (carrier->mass + state->payload[index]) * (1 - point.hold) *
                  point.hold / (square(point.hold) + square(LEAST_HOLD));
    sym_add_at(damping, carrier->block,
               sym_add(sym_diagonal(vec(rate, rate, rate)),
                       sym_outer(-rate, rail->directions[point.end])));
  }
}

static void add_jacobian(struct balance *balance, struct jacobian_weights weights) {
  const struct model *model = balance->model;
  const struct rail_tie *ties = module_workspace(balance, &DOCKED_GRIP_FORCES);
  FOR_EACH_DOCKED(index, model, balance->state) {
    const struct rail_tie *tie = &ties[index];
    int grip = model->carriers[index].block;
    mat3 stiffness = mat_scale(weights.stiffness * (1 + tie->damping), tie->stiffness);
    mat3 geared = mat_multiply(mat_transpose(tie->gearing), stiffness);
    system_add_diagonal(&balance->system, grip, stiffness);
    add_anchor_coupling(model, &balance->system, tie->anchor, grip, mat_scale(-1, geared));
    add_anchor_stiffness(model, &balance->system, tie->anchor, mat_multiply(geared, tie->gearing));
  }
}

static void commit(struct state *state, const struct balance *balance) {
  const struct model *model = balance->model;
  const struct rail_tie *ties = module_workspace(balance, &DOCKED_GRIP_FORCES);
  FOR_EACH_DOCKED(index, model, state) {
    const struct rail_tie *tie = &ties[index];
    state->dockings[index].slope = tie->slope;
    state->dockings[index].progress =
        tie->progress + vec_dot(anchor_move(model, &balance->motion, tie->anchor), tie->direction);
    commit_grip(state, balance, index, tie->anchor, tie_force(model, &balance->motion, index, tie),
                tie->turning);
  }
  if (balance->task == TASK_STEP) {
    hand_over_carriers(model, &balance->motion, state);
  }
}

static void take_shape(const struct model *model, struct state *state) {
  struct motion motion = motion_of_state(state);
  spread_carriers(model, state);
  FOR_EACH_DETACHABLE(index, model) {
    const struct carrier *carrier = &model->carriers[index];
    struct docking *docking = &state->dockings[index];
    vec3 place = anchor_blend(model, state->carriers[index].anchor, state->position);
    if (docking->is_docked) {
      struct rail_point point = rail_at(&model->rails[docking->rail], docking->progress);
      state->carriers[index].anchor = geared_anchor(model, &motion, docking->rail, &point);
      docking->slope = point.slope;
      place = point.position;
    }
    state->position[carrier->body] = vec_add(
        place, vec_subtract(state->position[carrier->body], state->position[carrier->block]));
    state->position[carrier->block] = place;
  }
}

// A carrier that the tyres accelerate in steady running hangs back as far as that asks.
static void add_steady_inertia(const struct model *model, const struct state *state, int index,
                               vec3 *load) {
  const struct carrier *carrier = &model->carriers[index];
  const struct docking *docking = &state->dockings[index];
  const struct rail *rail = &model->rails[docking->rail];
  vec3 force = vec_scale(-(carrier->mass + state->payload[index]) *
                             square(rail->stretch * state->flows[rail->rope].speed),
                         rail_bend(rail, docking->progress));
  load[carrier->block] = vec_add_scaled(load[carrier->block], 1 - carrier->swinging_share, force);
  load[carrier->body] = vec_add_scaled(load[carrier->body], carrier->swinging_share, force);
}

// The rope shifts through the stations as it is loaded, so each equilibrium spreads the carriers
// afresh.
static double follow_equilibrium(struct state *state, struct balance *balance,
                                 struct static_loading loading, vec3 *load) {
  (void)loading;
  const struct model *model = balance->model;
  double greatest = spread_carriers(model, state);
  FOR_EACH_DOCKED(index, model, state) {
    const struct carrier *carrier = &model->carriers[index];
    struct carrier_state *own = &state->carriers[index];
    struct rail_tie tie = present_tie(state, balance, index);
    greatest = larger(greatest, vec_length(tie_jump(&tie, own)));
    own->anchor = tie.anchor;
    own->felt_kink = own->kink;
    state->dockings[index].slope = tie.slope;
    state->velocity[carrier->block] = state->velocity[carrier->body] =
        vec_scale(state->flows[carrier->rope].speed, grip_tangent(model, state, index));
    add_steady_inertia(model, state, index, load);
  }
  return greatest / SETTLED_TIE_MOVE;
}

const struct force_module DOCKED_GRIP_FORCES = {
    .name = "Carriers in stations",
    .applies = has_rails,
    .supports = {[WITH_THETA] = {"No"}, [WITH_FRAME] = {"No"}},
    .omits_numerical_loss = true,
    .add_residual = add_residual,
    .add_jacobian = add_jacobian,
    .add_dampers = add_dampers,
    .begin_step = begin_step,
    .begin_statics = begin_statics,
    .add_static_loads = follow_equilibrium,
    .take_shape = take_shape,
    .commit = commit,
    .create = create,
};
