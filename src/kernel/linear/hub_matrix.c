#include "kernel/linear/hub_matrix.h"

#include "base/processor.h"
#include "kernel/linear/block_lu.h"
#include "kernel/linear/hub_pattern.h"

#include <stdlib.h>

struct entry {
  struct link link;
  int place; // in the pattern
};

struct hub_matrix {
  struct hub_pattern pattern;
  mat3 *diagonal; // [hub_count], by hub; then the pivots' factors
  struct hub_pair *pairs;
  struct entry *entries;
  long count, pair_capacity, entry_capacity;
  long analysed_count; // how many entries the present pattern was found for, or -1
  bool exhausted;
  struct link *fill; // by place, the earlier rank first; then `forward` is divided by its pivot
  long fill_capacity;
};

struct hub_matrix *hub_matrix_create(int hub_count, struct arena *arena) {
  struct hub_matrix *matrix = NULL;
  if (ALLOCATE(arena, matrix, 1)) {
    hub_pattern_create(&matrix->pattern, hub_count, arena);
    ALLOCATE(arena, matrix->diagonal, hub_count);
    matrix->analysed_count = -1;
  }
  return arena->exhausted ? NULL : matrix;
}

void hub_matrix_destroy(struct hub_matrix *matrix) {
  if (matrix) {
    hub_pattern_destroy(&matrix->pattern);
    free(matrix->pairs);
    free(matrix->entries);
    free(matrix->fill);
  }
}

mat3 *hub_matrix_start(struct hub_matrix *matrix) {
  matrix->count = 0;
  matrix->exhausted = false;
  return matrix->diagonal;
}

void hub_matrix_add(struct hub_matrix *matrix, int first, int second, const struct link *link) {
  if (!RESERVE(matrix->entries, matrix->entry_capacity, matrix->count + 1) ||
      !RESERVE(matrix->pairs, matrix->pair_capacity, matrix->count + 1)) {
    matrix->exhausted = true;
    return;
  }
  struct hub_pair *pair = &matrix->pairs[matrix->count];
  if (matrix->count >= matrix->analysed_count || pair->first != first || pair->second != second) {
    matrix->analysed_count = -1;
    *pair = (struct hub_pair){first, second};
  }
  matrix->entries[matrix->count++].link = *link;
}

static bool analyse(struct hub_matrix *matrix) {
  struct hub_pattern *pattern = &matrix->pattern;
  matrix->analysed_count = -1;
  if (!hub_pattern_find(pattern, matrix->pairs, matrix->count) ||
      !RESERVE(matrix->fill, matrix->fill_capacity, pattern->starts[pattern->count])) {
    return false;
  }
  for (long index = 0; index < matrix->count; index++) {
    int first = pattern->ranks[matrix->pairs[index].first];
    int second = pattern->ranks[matrix->pairs[index].second];
    matrix->entries[index].place = first < second ? hub_pattern_place(pattern, first, second)
                                                  : hub_pattern_place(pattern, second, first);
  }
  matrix->analysed_count = matrix->count;
  return true;
}

static void gather_entries(const struct hub_matrix *matrix) {
  const struct hub_pattern *pattern = &matrix->pattern;
  CLEAR(matrix->fill, pattern->starts[pattern->count]);
  for (long index = 0; index < matrix->count; index++) {
    const struct link *link = &matrix->entries[index].link;
    struct link *target = &matrix->fill[matrix->entries[index].place];
    bool in_order =
        pattern->ranks[matrix->pairs[index].first] < pattern->ranks[matrix->pairs[index].second];
    mat_accumulate(&target->forward, 1, in_order ? &link->forward : &link->backward);
    mat_accumulate(&target->backward, 1, in_order ? &link->backward : &link->forward);
  }
}

// Returns the sum of the inverted pivots.
FOR_EACH_PROCESSOR
static double eliminate(const struct hub_matrix *matrix) {
  const struct hub_pattern *pattern = &matrix->pattern;
  struct link *fill = matrix->fill;
  double sum = 0;
  for (int rank = 0; rank < pattern->count; rank++) {
    mat3 *pivot = &matrix->diagonal[pattern->hubs[rank]];
    factor_block(pivot);
    sum += mat_trace(*pivot);
    int end = pattern->starts[rank + 1];
    for (int place = pattern->starts[rank]; place < end; place++) {
      divide_by_block(pivot, &fill[place].forward);
    }
    for (int place = pattern->starts[rank]; place < end; place++) {
      int neighbour = pattern->later[place];
      subtract_product(&matrix->diagonal[pattern->hubs[neighbour]], &fill[place].backward,
                       &fill[place].forward);
      for (int other = place + 1, target = pattern->starts[neighbour]; other < end; other++) {
        while (pattern->later[target] != pattern->later[other]) {
          target++;
        }
        subtract_product(&fill[target].forward, &fill[place].backward, &fill[other].forward);
        subtract_product(&fill[target].backward, &fill[other].backward, &fill[place].forward);
      }
    }
  }
  return sum;
}

enum factor_outcome hub_matrix_factor(struct hub_matrix *matrix) {
  if (matrix->exhausted || (matrix->count != matrix->analysed_count && !analyse(matrix))) {
    return FACTOR_NO_MEMORY;
  }
  gather_entries(matrix);
  return isfinite(eliminate(matrix)) ? FACTOR_DONE : FACTOR_SINGULAR;
}

int hub_matrix_negative_pivots(const struct hub_matrix *matrix, int hub) {
  const vec3 *rows = matrix->diagonal[hub].row;
  return (rows[0].x < 0) + (rows[1].y < 0) + (rows[2].z < 0);
}

FOR_EACH_PROCESSOR
void hub_matrix_solve(const struct hub_matrix *matrix, vec3 *right_then_solution) {
  const struct hub_pattern *pattern = &matrix->pattern;
  vec3 *values = right_then_solution;
  for (int rank = 0; rank < pattern->count; rank++) {
    int hub = pattern->hubs[rank];
    vec3 own = solve_block(&matrix->diagonal[hub], vec_at(values, hub));
    vec_put(values, hub, own);
    for (int place = pattern->starts[rank]; place < pattern->starts[rank + 1]; place++) {
      int other = pattern->hubs[pattern->later[place]];
      vec_put(values, other,
              vec_subtract(vec_at(values, other), mat_apply(matrix->fill[place].backward, own)));
    }
  }
  for (int rank = pattern->count - 1; rank >= 0; rank--) {
    vec3 own = vec_at(values, pattern->hubs[rank]);
    for (int place = pattern->starts[rank]; place < pattern->starts[rank + 1]; place++) {
      own = vec_subtract(own, mat_apply(matrix->fill[place].forward,
                                        vec_at(values, pattern->hubs[pattern->later[place]])));
    }
    vec_put(values, pattern->hubs[rank], own);
  }
}
