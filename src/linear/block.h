// LU factors of one 3x3 block.
//
// A block's stiffest direction can exceed its softest by 1e12. Cofactors or an explicit inverse
// would lose the square of that ratio; elimination with row exchanges loses it once.
#ifndef FUNIS_LINEAR_BLOCK_H
#define FUNIS_LINEAR_BLOCK_H

#include "base/vector.h"

struct block_factors {
  double lower10, lower20, lower21;
  double upper01, upper02, upper12;
  double inverse0, inverse1, inverse2; // of the pivots
  unsigned char order[3];              // the source of each row
};

// Returns false for a singular or non-finite block.
static inline bool block_factor(struct block_factors *factors, const mat3 *block) {
  int first = fabs(block->row[1].x) > fabs(block->row[0].x) ? 1 : 0;
  first = fabs(block->row[2].x) > fabs(block->row[first].x) ? 2 : first;
  int second = first == 0 ? 1 : 0;
  int third = 3 - first - second;
  vec3 top = block->row[first];
  double inverse0 = 1 / top.x;
  double lower10 = block->row[second].x * inverse0;
  double lower20 = block->row[third].x * inverse0;
  vec3 middle = vec_add_scaled(block->row[second], -lower10, top);
  vec3 bottom = vec_add_scaled(block->row[third], -lower20, top);
  if (fabs(bottom.y) > 4 * fabs(middle.y)) {
    vec3 row = middle;
    middle = bottom;
    bottom = row;
    double lower = lower10;
    lower10 = lower20;
    lower20 = lower;
    second = third;
    third = 3 - first - second;
  }
  double inverse1 = 1 / middle.y;
  double lower21 = bottom.y * inverse1;
  double inverse2 = 1 / (bottom.z - lower21 * middle.z);
  *factors = (struct block_factors){
      lower10,  lower20,
      lower21,  top.y,
      top.z,    middle.z,
      inverse0, inverse1,
      inverse2, {(unsigned char)first, (unsigned char)second, (unsigned char)third}};
  return isfinite(inverse0 + inverse1 + inverse2);
}

static inline vec3 block_solve(const struct block_factors *factors, const vec3 *right) {
  double first = right->at[factors->order[0]];
  double second = right->at[factors->order[1]] - factors->lower10 * first;
  double third =
      right->at[factors->order[2]] - factors->lower20 * first - factors->lower21 * second;
  double z = third * factors->inverse2;
  double y = (second - factors->upper12 * z) * factors->inverse1;
  return vec((first - factors->upper02 * z - factors->upper01 * y) * factors->inverse0, y, z);
}

static inline mat3 block_solve_matrix(const struct block_factors *factors, const mat3 *right) {
  vec3 first = right->row[factors->order[0]];
  vec3 second = vec_add_scaled(right->row[factors->order[1]], -factors->lower10, first);
  vec3 third = vec_add_scaled(right->row[factors->order[2]], -factors->lower20, first);
  vec3 z = vec_scale(factors->inverse2, vec_add_scaled(third, -factors->lower21, second));
  vec3 y = vec_scale(factors->inverse1, vec_add_scaled(second, -factors->upper12, z));
  vec3 rest = vec_add_scaled(vec_add_scaled(first, -factors->upper02, z), -factors->upper01, y);
  return mat_rows(vec_scale(factors->inverse0, rest), y, z);
}

#endif
