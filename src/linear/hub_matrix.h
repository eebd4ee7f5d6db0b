// The small sparse system that is left when all chains are eliminated, solved by KLU.
#ifndef FUNIS_LINEAR_HUB_MATRIX_H
#define FUNIS_LINEAR_HUB_MATRIX_H

#include "base/vector.h"

enum factor_outcome { FACTOR_DONE, FACTOR_SINGULAR, FACTOR_NO_MEMORY };

struct hub_matrix;

// A matrix of `hub_count` x `hub_count` blocks of 3x3, or NULL.
struct hub_matrix *hub_matrix_create(int hub_count);
void hub_matrix_destroy(struct hub_matrix *matrix);

void hub_matrix_clear(struct hub_matrix *matrix);

// Blocks at one place add up. Every diagonal block must be given at least once.
void hub_matrix_add(struct hub_matrix *matrix, int row, int column, mat3 block);

// The ordering and the factors' memory are kept while blocks come at the same places in turn.
enum factor_outcome hub_matrix_factor(struct hub_matrix *matrix);

void hub_matrix_solve(struct hub_matrix *matrix, vec3 *right_then_solution);

#endif
