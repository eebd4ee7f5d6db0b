#include "kernel/forces/linear_tie.h"

static vec3 mapped_sum(const struct linear_tie *tie, const vec3 *blocks) {
  vec3 sum = vec_zero();
  for (int index = 0; blocks && index < tie->count; index++) {
    sum = vec_add(sum, mat_apply(tie->maps[index], blocks[tie->blocks[index]]));
  }
  return sum;
}

// Large coordinates cancel first.
vec3 linear_tie_stretch(const struct linear_tie *tie, const struct motion *motion) {
  return vec_add(vec_subtract(mapped_sum(tie, motion->origin), tie->offset),
                 mapped_sum(tie, motion->displacement));
}

void linear_tie_add_residual(const struct linear_tie *tie, const struct motion *motion,
                             vec3 *force) {
  vec3 pull = vec_scale(tie->stiffness, linear_tie_stretch(tie, motion));
  for (int index = 0; index < tie->count; index++) {
    vec3 *own = &force[tie->blocks[index]];
    *own = vec_subtract(*own, mat_apply_transposed(tie->maps[index], pull));
  }
}

// The transpose of one map, times another.
static mat3 entry_of(const struct linear_tie *tie, int row, int column, double stiffness) {
  mat3 entry = mat_zero();
  for (int axis = 0; axis < 3; axis++) {
    entry = mat_add_outer(entry, tie->maps[row].row[axis], tie->maps[column].row[axis]);
  }
  return mat_scale(stiffness, entry);
}

void linear_tie_add_jacobian(const struct linear_tie *tie, struct balance *balance,
                             struct jacobian_weights weights) {
  double stiffness = weights.stiffness * tie->stiffness;
  for (int row = 0; row < tie->count; row++) {
    system_add_diagonal(&balance->system, tie->blocks[row], entry_of(tie, row, row, stiffness));
    for (int column = row + 1; column < tie->count; column++) {
      system_add_border(&balance->system, tie->blocks[row], tie->blocks[column],
                        (struct link){entry_of(tie, row, column, stiffness),
                                      entry_of(tie, column, row, stiffness)});
    }
  }
}

void linear_tie_add_energy(const struct linear_tie *tie, const struct motion *motion,
                           struct spring_energy *energy) {
  vec3 stretch = linear_tie_stretch(tie, motion);
  energy->stored += tie->stiffness * vec_dot(stretch, stretch) / 2;
  energy->work -= tie->stiffness * vec_dot(stretch, mapped_sum(tie, motion->displacement));
}

// A stiff tie turns the round-off of its stretch into force.
void linear_tie_raise_scales(const struct linear_tie *tie, const struct balance *balance,
                             struct force_scale *scales) {
  int block = tie->blocks[0];
  double size = 1 + vec_size(balance->displacement[block]) +
                (balance->task == TASK_STATICS ? vec_size(balance->motion.origin[block]) : 0);
  for (int rope = 0; rope < balance->model->rope_count; rope++) {
    scales[rope].noise = larger(scales[rope].noise, 4 * DBL_EPSILON * size * tie->stiffness);
  }
}
