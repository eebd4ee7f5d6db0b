// A rope parts in the middle of an element. That element keeps its place in the mesh and leaves
// half of its mass on each end, but it is slack at any length.
#include "kernel/forces/step.h"

#include <stdlib.h>

static const double ENDLESS = 1e9; // m

// A front that is sharper than the mesh would ring, and throw the last node off 9 % too fast. So
// many elements on each side get at least the damping that rounds it off, as a share of the time
// that a wave takes over one of them. It fades with the distance, or its end would reflect.
enum { DAMPED_ELEMENTS = 24 };
static const double FRONT_DAMPING = 0.5;

#define FOR_EACH_PARTED(own, model, state)                                                         \
  for (const struct accident_state *(own) = (state)->accidents;                                    \
       (own) < (state)->accidents + (model)->accident_count; (own)++)                              \
    if ((own)->has_happened &&                                                                     \
        (model)->accidents[(own) - (state)->accidents].kind == ACCIDENT_BREAK)

static bool has_break(const struct model *model) {
  return model_has_accident(model, ACCIDENT_BREAK);
}

// The law of kernel/dynamics/scheme.c, with that damping.
static void damp_front(const struct scheme_step *step, const struct state *state,
                       const struct rope *rope, int element, double share, struct cables *cables) {
  double length = state->lengths.element[element];
  double stiffness = rope->material.axial_stiffness;
  double time = share * length * sqrt(state_density(state, rope, element) / stiffness);
  double viscous = larger(time, rope->material.axial_damping) * step->theta / step->weight;
  double expected = state->extension[element] + step->memory * state->last_extending[element];
  cables->stiffness[element] = stiffness * (1 + viscous) / length;
  cables->slack_length[element] = cable_free_length(state, rope, element, state->thermal_change) +
                                  expected * viscous / (1 + viscous);
}

static void begin_step(const struct scheme_step *step, const struct state *state,
                       struct balance *balance) {
  const struct model *model = balance->model;
  FOR_EACH_PARTED (own, model, state) {
    const struct rope *rope = &model->ropes[model->accidents[own - state->accidents].rope];
    for (int offset = -DAMPED_ELEMENTS; offset <= DAMPED_ELEMENTS; offset++) {
      int node = own->element - rope->first_element + offset;
      double share = FRONT_DAMPING * (1 - fabs((double)offset) / DAMPED_ELEMENTS);
      if (rope_has_element(rope, node) &&
          (!rope->closed || 2 * abs(offset) <= rope->element_count)) {
        damp_front(step, state, rope, rope_element(rope, node), share, &balance->cables);
      }
    }
  }
  FOR_EACH_PARTED (own, model, state) {
    balance->cables.slack_length[own->element] = ENDLESS;
    balance->cables.tension[own->element] = balance->cables.taut[own->element] = 0;
  }
}

// The gap between the two ends must not count as a stretch.
static void end_solve(struct balance *balance) {
  FOR_EACH_PARTED (own, balance->model, balance->state) {
    CLEAR(&balance->cables.chord[own->element], own->element_count);
  }
}

static bool check_moving_mesh(const struct model *model, struct diagnostics *diagnostics) {
  for (const struct accident *at = model->accidents; at < model->accidents + model->accident_count;
       at++) {
    if (at->kind == ACCIDENT_BREAK && model->ropes[at->rope].flows) {
      return fail_input(diagnostics,
                        "%s: a rope that flows through its mesh cannot part; remove this, or its "
                        "transport_speed",
                        at->path);
    }
  }
  return true;
}

const struct force_module PARTED_ROPE_FORCES = {
    .name = "Ropes that part",
    .applies = has_break,
    .supports = {[WITH_FLOW] = {"Not on the same rope", .check = check_moving_mesh}},
    .begin_step = begin_step,
    .end_solve = end_solve,
};
