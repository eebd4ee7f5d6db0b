// A grip holds by friction. Where the force of its tie along the rope would pass its capacity, the
// grip slides along the rope's tangent t by as much as brings that force back:
//
//   slide = excess / (t' K t),    with the tie's stiffness K.
//
// The module takes the force K t slide off the tie, and moves the anchor after the step.
#include "kernel/forces/dry_spring.h"
#include "kernel/forces/grips.h"
#include "kernel/forces/step.h"
#include "kernel/forces/take_offs.h"

extern const struct force_module GRIP_FORCES, GRIP_SLIP_FORCES;

struct jaws {
  vec3 tangent; // unit
  vec3 push;    // N/m: K t
  struct dry_spring friction;
  double slide; // m, in the step that has been solved
};

#define FOR_EACH_SLIPPABLE(index, model, state)                                                    \
  for (int(index) = 0; (index) < (model)->carrier_count; (index)++)                                \
    if ((model)->carriers[index].grip_capacity > 0 && !carrier_is_docked(state, index) &&          \
        !(state)->carriers[index].has_fallen)

static bool has_capacities(const struct model *model) {
  bool found = false;
  for (int index = 0; index < model->carrier_count; index++) {
    found |= model->carriers[index].grip_capacity > 0;
  }
  return found;
}

static void *create(struct balance *balance, struct arena *arena) {
  struct jaws *jaws = NULL;
  ALLOCATE(arena, jaws, balance->model->carrier_count);
  return jaws;
}

static struct tie *tie_of(const struct balance *balance, int index) {
  return (struct tie *)module_workspace(balance, &GRIP_FORCES) + index;
}

static struct jaws *jaws_of(const struct balance *balance, int index) {
  return (struct jaws *)module_workspace(balance, &GRIP_SLIP_FORCES) + index;
}

// The step's first guess stretches a stiff tie far beyond its force. So a grip that had capacity to
// spare begins as held fast.
static void begin_step(const struct scheme_step *step, const struct state *state,
                       struct balance *balance) {
  const struct model *model = balance->model;
  FOR_EACH_SLIPPABLE(index, model, state) {
    const struct tie *tie = tie_of(balance, index);
    vec3 tangent = vec_unit(grip_tangent(model, state, index));
    double capacity = step->frozen ? INFINITY : model->carriers[index].grip_capacity;
    bool has_reserve = fabs(vec_dot(state->carriers[index].tie_force, tangent)) < 0.9 * capacity;
    *jaws_of(balance, index) =
        (struct jaws){.tangent = tangent,
                      .push = vec_scale(1 + tie->damping, mat_apply(tie->stiffness, tangent)),
                      .friction = {.limit = capacity, .is_held_fast = has_reserve}};
  }
}

// N, on the rope and along it, if the grip held.
static double holding_force(const struct balance *balance, const struct motion *motion, int index) {
  return vec_dot(grip_tie_pull(balance, motion, index, tie_of(balance, index)),
                 jaws_of(balance, index)->tangent);
}

// m.
static double slide_of(const struct balance *balance, const struct motion *motion, int index) {
  const struct jaws *jaws = jaws_of(balance, index);
  double excess = balance->task == TASK_STEP
                      ? dry_spring_excess(&jaws->friction, holding_force(balance, motion, index))
                      : 0;
  return excess == 0 ? 0 : excess / vec_dot(jaws->push, jaws->tangent);
}

static void add_residual(const struct balance *balance, const struct motion *motion, vec3 *force) {
  const struct model *model = balance->model;
  FOR_EACH_SLIPPABLE(index, model, balance->state) {
    int grip = model->carriers[index].block;
    vec3 relief = vec_scale(-slide_of(balance, motion, index), jaws_of(balance, index)->push);
    add_at_anchor(model, tie_of(balance, index)->anchor, relief, force);
    force[grip] = vec_subtract(force[grip], relief);
  }
}

static void add_jacobian(struct balance *balance, struct jacobian_weights weights) {
  const struct model *model = balance->model;
  FOR_EACH_SLIPPABLE(index, model, balance->state) {
    struct jaws *jaws = jaws_of(balance, index);
    jaws->friction.linearised = holding_force(balance, &balance->motion, index);
    if (slide_of(balance, &balance->motion, index) != 0) {
      struct anchor anchor = tie_of(balance, index)->anchor;
      int grip = model->carriers[index].block;
      mat3 lost = mat_add_outer(
          mat_zero(),
          vec_scale(-weights.stiffness / vec_dot(jaws->push, jaws->tangent), jaws->push),
          jaws->push);
      system_add_diagonal(&balance->system, grip, lost);
      add_anchor_coupling(model, &balance->system, anchor, grip, mat_scale(-1, lost));
      add_anchor_stiffness(model, &balance->system, anchor, lost);
    }
  }
}

static void advance(struct balance *balance, const vec3 *correction, double share) {
  const struct model *model = balance->model;
  FOR_EACH_SLIPPABLE(index, model, balance->state) {
    struct jaws *jaws = jaws_of(balance, index);
    vec3 move = vec_subtract(correction[model->carriers[index].block],
                             anchor_blend(model, tie_of(balance, index)->anchor, correction));
    dry_spring_advance(&jaws->friction, share * vec_dot(jaws->push, move));
  }
}

// The tie takes the slide in, so that the grips' own module finds the true force.
static void end_solve(struct balance *balance) {
  FOR_EACH_SLIPPABLE(index, balance->model, balance->state) {
    struct jaws *jaws = jaws_of(balance, index);
    struct tie *tie = tie_of(balance, index);
    jaws->slide = slide_of(balance, &balance->motion, index);
    tie->offset = vec_add_scaled(tie->offset, jaws->slide, jaws->tangent);
  }
}

static void add_energy(const struct scheme_step *step, struct state *state,
                       const struct balance *balance) {
  (void)step;
  FOR_EACH_SLIPPABLE(index, balance->model, state) {
    state->energy.dissipated +=
        balance->model->carriers[index].grip_capacity * fabs(jaws_of(balance, index)->slide);
  }
}

static void commit(struct state *state, const struct balance *balance) {
  const struct model *model = balance->model;
  FOR_EACH_SLIPPABLE(index, model, state) {
    struct carrier_state *own = &state->carriers[index];
    double slide = jaws_of(balance, index)->slide;
    if (slide != 0) {
      own->slip_time = own->slip < NOTABLE_GRIP_SLIP ? balance->motion.time : own->slip_time;
      own->slip += fabs(slide);
      own->anchor = anchor_moved(model, state->lengths.element, own->anchor,
                                 slide / vec_length(grip_tangent(model, state, index)));
    }
  }
}

const struct force_module GRIP_SLIP_FORCES = {
    .name = "Grips that can slip",
    .applies = has_capacities,
    .supports = {[WITH_THETA] = {"No"}, [WITH_FRAME] = {"No"}},
    .omits_numerical_loss = true,
    .add_residual = add_residual,
    .add_jacobian = add_jacobian,
    .add_energy = add_energy,
    .begin_step = begin_step,
    .end_solve = end_solve,
    .commit = commit,
    .create = create,
    .advance = advance,
};
