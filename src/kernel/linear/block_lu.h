// The LU factors of one 3x3 block, without exchanges of rows.
#ifndef FUNIS_LINEAR_BLOCK_LU_H
#define FUNIS_LINEAR_BLOCK_LU_H

#include "base/vector.h"

// LU factors in the block's own place, with the pivots inverted, as for the chains.
static inline void factor_block(mat3 *m) {
  for (int pivot = 0; pivot < 3; pivot++) {
    m->row[pivot].at[pivot] = 1 / m->row[pivot].at[pivot];
    for (int row = pivot + 1; row < 3; row++) {
      m->row[row].at[pivot] *= m->row[pivot].at[pivot];
      for (int column = pivot + 1; column < 3; column++) {
        m->row[row].at[column] -= m->row[row].at[pivot] * m->row[pivot].at[column];
      }
    }
  }
}

static inline vec3 solve_block(const mat3 *factors, vec3 right) {
  const vec3 *row = factors->row;
  double second = right.y - row[1].x * right.x;
  double z = (right.z - row[2].x * right.x - row[2].y * second) * row[2].z;
  double y = (second - row[1].z * z) * row[1].y;
  return vec((right.x - row[0].z * z - row[0].y * y) * row[0].x, y, z);
}

static inline void divide_by_block(const mat3 *factors, mat3 *m) {
  for (int column = 0; column < 3; column++) {
    vec3 solved =
        solve_block(factors, vec(m->row[0].at[column], m->row[1].at[column], m->row[2].at[column]));
    for (int row = 0; row < 3; row++) {
      m->row[row].at[column] = solved.at[row];
    }
  }
}

static inline void subtract_product(mat3 *target, const mat3 *a, const mat3 *b) {
  mat3 product = mat_multiply(*a, *b);
  mat_accumulate(target, -1, &product);
}

#endif
