// Vectors and 3x3 blocks of several chains at once, one chain in each SIMD lane.
//
// Eliminating a chain is one long dependency, so the processor waits on every result; four chains
// side by side take no longer than one.
#ifndef FUNIS_LINEAR_LANES_H
#define FUNIS_LINEAR_LANES_H

#include "base/processor.h"
#include "base/vector.h"

enum { LANES = 4 };

#define LANE_INLINE static inline __attribute__((always_inline))

typedef double lane __attribute__((vector_size(LANES * sizeof(double)), aligned(sizeof(double))));

typedef struct {
  lane at[3];
} lane_vector;

typedef struct {
  lane_vector row[3];
} lane_matrix;

LANE_INLINE lane_vector lanes_gather(const vec3 *a, const vec3 *b, const vec3 *c, const vec3 *d) {
  return (lane_vector){
      {{a->x, b->x, c->x, d->x}, {a->y, b->y, c->y, d->y}, {a->z, b->z, c->z, d->z}}};
}

LANE_INLINE lane_matrix lanes_gather_matrix(const mat3 *const from[LANES]) {
  lane_matrix matrix = {0};
  for (int row = 0; row < 3; row++) {
    matrix.row[row] = lanes_gather(&from[0]->row[row], &from[1]->row[row], &from[2]->row[row],
                                   &from[3]->row[row]);
  }
  return matrix;
}

LANE_INLINE vec3 lanes_pick(const lane_vector *vector, int which) {
  return vec(vector->at[0][which], vector->at[1][which], vector->at[2][which]);
}

LANE_INLINE void lanes_add_to(lane_matrix *matrix, int which, const mat3 *block) {
  for (int row = 0; row < 3; row++) {
    for (int column = 0; column < 3; column++) {
      matrix->row[row].at[column][which] += block->row[row].at[column];
    }
  }
}

// a - factor b
LANE_INLINE lane_vector lanes_less_scaled(lane_vector a, const lane *factor, lane_vector b) {
  return (lane_vector){
      {a.at[0] - *factor * b.at[0], a.at[1] - *factor * b.at[1], a.at[2] - *factor * b.at[2]}};
}

LANE_INLINE lane_vector lanes_scale(const lane *factor, lane_vector a) {
  return (lane_vector){{*factor * a.at[0], *factor * a.at[1], *factor * a.at[2]}};
}

// a - m b
LANE_INLINE lane_vector lanes_less_applied(lane_vector a, const lane_matrix *m, lane_vector b) {
  for (int row = 0; row < 3; row++) {
    const lane *entries = m->row[row].at;
    a.at[row] -= entries[0] * b.at[0] + entries[1] * b.at[1] + entries[2] * b.at[2];
  }
  return a;
}

// a - b c
LANE_INLINE lane_matrix lanes_less_product(lane_matrix a, const lane_matrix *b,
                                           const lane_matrix *c) {
  for (int row = 0; row < 3; row++) {
    for (int inner = 0; inner < 3; inner++) {
      a.row[row] = lanes_less_scaled(a.row[row], &b->row[row].at[inner], c->row[inner]);
    }
  }
  return a;
}

// The LU factors of a block in its own place, with the pivots inverted. A block's stiffest
// direction can exceed its softest by 1e12: cofactors or an explicit inverse would lose the square
// of that ratio, and elimination loses it once. Blocks are near enough to definite to need no row
// exchange.
LANE_INLINE lane_matrix lanes_factor(lane_matrix m) {
  for (int pivot = 0; pivot < 3; pivot++) {
    m.row[pivot].at[pivot] = 1 / m.row[pivot].at[pivot];
    for (int row = pivot + 1; row < 3; row++) {
      m.row[row].at[pivot] *= m.row[pivot].at[pivot];
      for (int column = pivot + 1; column < 3; column++) {
        m.row[row].at[column] -= m.row[row].at[pivot] * m.row[pivot].at[column];
      }
    }
  }
  return m;
}

LANE_INLINE lane_vector lanes_solve(const lane_matrix *factors, lane_vector right) {
  const lane_vector *row = factors->row;
  lane second = right.at[1] - row[1].at[0] * right.at[0];
  lane z = (right.at[2] - row[2].at[0] * right.at[0] - row[2].at[1] * second) * row[2].at[2];
  lane y = (second - row[1].at[2] * z) * row[1].at[1];
  return (lane_vector){{(right.at[0] - row[0].at[2] * z - row[0].at[1] * y) * row[0].at[0], y, z}};
}

LANE_INLINE lane_matrix lanes_solve_matrix(const lane_matrix *factors, lane_matrix right) {
  const lane_vector *row = factors->row;
  lane_vector second = lanes_less_scaled(right.row[1], &row[1].at[0], right.row[0]);
  lane_vector third = lanes_less_scaled(right.row[2], &row[2].at[0], right.row[0]);
  lane_vector z = lanes_scale(&row[2].at[2], lanes_less_scaled(third, &row[2].at[1], second));
  lane_vector y = lanes_scale(&row[1].at[1], lanes_less_scaled(second, &row[1].at[2], z));
  lane_vector first = lanes_less_scaled(right.row[0], &row[0].at[2], z);
  return (lane_matrix){
      {lanes_scale(&row[0].at[0], lanes_less_scaled(first, &row[0].at[1], y)), y, z}};
}

#endif
