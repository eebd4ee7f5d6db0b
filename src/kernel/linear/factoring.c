#include "kernel/linear/factoring.h"

#include "kernel/linear/condensation.h"

enum factor_outcome system_factor(struct system *system) {
  condense_blocks(system, NULL);
  return system->eliminator->eliminate(system, NULL);
}

void system_solve(struct system *system, vec3 *right_then_solution) {
  system->eliminator->sweep_forward(system, right_then_solution);
  system->eliminator->substitute(system, right_then_solution);
}

enum factor_outcome system_solve_once(struct system *system, vec3 *right_then_solution) {
  condense_blocks(system, right_then_solution);
  enum factor_outcome outcome = system->eliminator->eliminate(system, right_then_solution);
  if (outcome == FACTOR_DONE) {
    system->eliminator->substitute(system, right_then_solution);
    expand_solution(system, right_then_solution);
  }
  return outcome;
}

bool system_solve_stretches(struct system *system, const struct chain *stretches, int count,
                            vec3 *right_then_solution) {
  return system->eliminator->solve_stretches(system, stretches, count, right_then_solution);
}
