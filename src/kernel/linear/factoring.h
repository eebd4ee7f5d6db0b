// Solves an assembled system.
#ifndef FUNIS_LINEAR_FACTORING_H
#define FUNIS_LINEAR_FACTORING_H

#include "kernel/linear/system.h"

// Factors the matrix and keeps the factors, for any number of solves.
enum factor_outcome system_factor(struct system *system);
void system_solve(struct system *system, vec3 *right_then_solution);

// Factors and solves in one sweep, which needs less than half the memory but keeps no factors,
// and may spoil the matrix.
enum factor_outcome system_solve_once(struct system *system, vec3 *right_then_solution);

// Solves on a few stretches alone. Each is a chain of plain blocks, anywhere, and none overlaps
// another. The blocks at its ends are held, and so are all that its borders lead to. Sets the
// solution in the stretches and at their ends, and spoils the system's factors. False for a
// singular matrix.
bool system_solve_stretches(struct system *system, const struct chain *stretches, int count,
                            vec3 *right_then_solution);

#endif
