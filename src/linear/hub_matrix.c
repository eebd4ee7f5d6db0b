#include "linear/hub_matrix.h"

#include "base/memory.h"

#include <klu.h>
#include <stdlib.h>

struct entry {
  int row, column;
  int rank; // of its row among the distinct rows of its column
  mat3 block;
};

struct place {
  int row, column, entry;
};

struct hub_matrix {
  int hub_count;
  struct entry *entries;
  long entry_count, entry_capacity;
  long analysed_count; // how many entries the present pattern was built from
  bool pattern_changed, exhausted;
  struct place *places;
  long place_capacity;
  int *column_starts, *rows; // compressed columns, by scalars
  double *values;
  long row_capacity, value_capacity;
  klu_common common;
  klu_symbolic *symbolic;
  klu_numeric *numeric;
};

struct hub_matrix *hub_matrix_create(int hub_count) {
  struct hub_matrix *matrix = calloc(1, sizeof *matrix);
  int *column_starts = calloc(3 * (size_t)hub_count + 1, sizeof *column_starts);
  if (!matrix || !column_starts) {
    free(matrix);
    free(column_starts);
    return NULL;
  }
  matrix->hub_count = hub_count;
  matrix->column_starts = column_starts;
  klu_defaults(&matrix->common);
  // The matrix is close to positive definite, so the diagonal makes sound pivots. Always taking it
  // lets the factors be refilled in place and keeps results independent of earlier steps.
  matrix->common.tol = 1e-300;
  matrix->common.btf = 0;
  matrix->common.scale = -1;
  return matrix;
}

static void release_factors(struct hub_matrix *matrix) {
  klu_free_numeric(&matrix->numeric, &matrix->common);
  klu_free_symbolic(&matrix->symbolic, &matrix->common);
}

void hub_matrix_destroy(struct hub_matrix *matrix) {
  if (!matrix) {
    return;
  }
  release_factors(matrix);
  free(matrix->entries);
  free(matrix->places);
  free(matrix->column_starts);
  free(matrix->rows);
  free(matrix->values);
  free(matrix);
}

void hub_matrix_clear(struct hub_matrix *matrix) {
  matrix->entry_count = 0;
  matrix->exhausted = false;
}

void hub_matrix_add(struct hub_matrix *matrix, int row, int column, mat3 block) {
  if (!RESERVE(matrix->entries, matrix->entry_capacity, matrix->entry_count + 1)) {
    matrix->exhausted = true;
    return;
  }
  struct entry *entry = &matrix->entries[matrix->entry_count];
  if (matrix->entry_count++ >= matrix->analysed_count || entry->row != row ||
      entry->column != column) {
    matrix->pattern_changed = true;
    entry->row = row;
    entry->column = column;
  }
  entry->block = block;
}

static int compare_places(const void *first, const void *second) {
  const struct place *a = first;
  const struct place *b = second;
  return a->column != b->column ? a->column - b->column : a->row - b->row;
}

// Lays out the three scalar columns of the block column whose places start at `next`.
static long lay_column(struct hub_matrix *matrix, int column, long next) {
  int start = matrix->column_starts[3L * column];
  int height = 0;
  for (; next < matrix->entry_count && matrix->places[next].column == column; next++) {
    const struct place *place = &matrix->places[next];
    if (height == 0 || place->row != place[-1].row) {
      for (int component = 0; component < 3; component++) {
        matrix->rows[start + height++] = 3 * place->row + component;
      }
    }
    matrix->entries[place->entry].rank = height / 3 - 1;
  }
  for (int component = 1; component <= 3; component++) {
    matrix->column_starts[3L * column + component] = start + component * height;
  }
  COPY(&matrix->rows[start + height], &matrix->rows[start], height);
  COPY(&matrix->rows[start + 2 * height], &matrix->rows[start], height);
  return next;
}

static bool analyse(struct hub_matrix *matrix) {
  long count = matrix->entry_count;
  release_factors(matrix);
  if (!RESERVE(matrix->places, matrix->place_capacity, count) ||
      !RESERVE(matrix->rows, matrix->row_capacity, 9 * count) ||
      !RESERVE(matrix->values, matrix->value_capacity, 9 * count)) {
    return false;
  }
  for (int index = 0; index < count; index++) {
    const struct entry *entry = &matrix->entries[index];
    matrix->places[index] = (struct place){entry->row, entry->column, index};
  }
  qsort(matrix->places, (size_t)count, sizeof *matrix->places, compare_places);
  long next = 0;
  for (int column = 0; column < matrix->hub_count; column++) {
    next = lay_column(matrix, column, next);
  }
  matrix->symbolic =
      klu_analyze(3 * matrix->hub_count, matrix->column_starts, matrix->rows, &matrix->common);
  matrix->analysed_count = count;
  matrix->pattern_changed = !matrix->symbolic;
  return matrix->symbolic;
}

static void fill_values(struct hub_matrix *matrix) {
  CLEAR(matrix->values, matrix->column_starts[3L * matrix->hub_count]);
  for (long index = 0; index < matrix->entry_count; index++) {
    const struct entry *entry = &matrix->entries[index];
    for (int column = 0; column < 3; column++) {
      int start = matrix->column_starts[3 * entry->column + column] + 3 * entry->rank;
      for (int row = 0; row < 3; row++) {
        matrix->values[start + row] += entry->block.row[row].at[column];
      }
    }
  }
}

enum factor_outcome hub_matrix_factor(struct hub_matrix *matrix) {
  if (matrix->hub_count == 0) {
    return FACTOR_DONE;
  }
  bool stale = matrix->pattern_changed || matrix->entry_count != matrix->analysed_count;
  if (matrix->exhausted || (stale && !analyse(matrix))) {
    return FACTOR_NO_MEMORY;
  }
  fill_values(matrix);
  if (!matrix->numeric) {
    matrix->numeric = klu_factor(matrix->column_starts, matrix->rows, matrix->values,
                                 matrix->symbolic, &matrix->common);
  }
  if (matrix->numeric && klu_refactor(matrix->column_starts, matrix->rows, matrix->values,
                                      matrix->symbolic, matrix->numeric, &matrix->common)) {
    return FACTOR_DONE;
  }
  bool no_memory = matrix->common.status == KLU_OUT_OF_MEMORY;
  klu_free_numeric(&matrix->numeric, &matrix->common);
  return no_memory ? FACTOR_NO_MEMORY : FACTOR_SINGULAR;
}

void hub_matrix_solve(struct hub_matrix *matrix, vec3 *right_then_solution) {
  if (matrix->hub_count > 0) {
    klu_solve(matrix->symbolic, matrix->numeric, 3 * matrix->hub_count, 1,
              (double *)right_then_solution, &matrix->common);
  }
}
