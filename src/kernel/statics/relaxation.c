#include "kernel/statics/relaxation.h"

#include "kernel/dynamics/commit.h"
#include "kernel/elements/turning.h"
#include "kernel/solver/residual.h"
#include "kernel/solver/step_solver.h"

enum { ITERATION_LIMIT = 20000 };

struct unrest {
  double move;  // m, the largest in the step
  double force; // the largest of inertia and drag, in allowances
  int block;    // that moves most
};

// The inertia of turning is no part of `mass_damping`.
static double turning_unrest(const struct balance *balance, int block, double length) {
  const struct model *model = balance->model;
  vec3 moment =
      angular_momentum(model, balance->state, block, turn_of(balance->context.origin, NULL, block),
                       vec_scale(1 / square(length), balance->displacement[block]));
  double lever = balance->state->lengths.turn_length[block - first_turn_block(model)];
  return vec_size(moment) / (lever > 0 ? lever : 1);
}

static struct unrest survey(const struct balance *balance, double length) {
  struct unrest unrest = {0};
  for (int block = 0; block < balance->model->block_count; block++) {
    double force = block_is_turn(balance->model, block)
                       ? turning_unrest(balance, block, length)
                       : vec_size(sym_apply(sym_at(balance->mass_damping, block),
                                            balance->displacement[block]));
    unrest.force = larger_or_nan(unrest.force, force / balance_allowance(balance, block));
    if (is_new_maximum(vec_length(balance->displacement[block]), unrest.move)) {
      unrest.move = vec_length(balance->displacement[block]);
      unrest.block = block;
    }
  }
  return unrest;
}

bool relax(struct state *state, struct balance *balance) {
  const struct model *model = balance->model;
  double size = 0;
  double length = INFINITY; // s, at first about what an element takes to cross itself
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    size = larger(size, rope->length);
    length = smaller(length, rope_mean_element(rope) *
                                 sqrt(rope->material.mass_per_length / rope->force_scale));
  }
  double shortest = 1e-6 * length;
  double longest = 1e12 * length;
  for (int iterations = 0;
       iterations < ITERATION_LIMIT && length > shortest && !balance->exhausted;) {
    struct scheme_step step = {.length = length, .weight = length, .theta = 1, .frozen = true};
    struct step_effort effort;
    CLEAR(state->velocity, model->block_count);
    scheme_begin_step(&step, state, balance);
    bool solved = solve_step(balance, SOLVER_STRUCTURED, &effort);
    iterations += 10 + effort.iterations;
    balance->static_iterations += effort.iterations;
    if (!solved) {
      length /= 4;
      continue;
    }
    struct unrest unrest = survey(balance, length);
    commit_step(&step, state, balance);
    CLEAR(state->velocity, model->block_count);
    state->last_step = state->step_taken = 0;
    state->counters.max_penetration = 0;
    if (unrest.force < 0.01) {
      return true;
    }
    balance->worst_block = unrest.block;
    length = smaller(longest, length * clamp(sqrt(0.05 * size / unrest.move), 0.5, 2));
  }
  return false;
}
