#include "kernel/linear/dense.h"

#include "kernel/linear/lapack.h"

#include <math.h>

enum { ASK = -1 }; // as the size of a workspace, to be told the best

static bool is_finite(const double *numbers, long count) {
  for (long index = 0; index < count; index++) {
    if (!isfinite(numbers[index])) {
      return false;
    }
  }
  return true;
}

bool dense_eigenvalues(int order, double *matrix, double *real, double *imaginary, double *vectors,
                       struct arena *arena) {
  char job = vectors ? 'V' : 'N';
  double size = 0;
  double *work = NULL;
  return load_lapack() && is_finite(matrix, (long)order * order) &&
         lapack.LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', job, order, matrix, order, real,
                                   imaginary, NULL, 1, vectors, order, &size, ASK) == 0 &&
         ALLOCATE(arena, work, (long)size) &&
         lapack.LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', job, order, matrix, order, real,
                                   imaginary, NULL, 1, vectors, order, work, (int)size) == 0;
}

bool dense_symmetric_eigenvalues(int order, double *matrix, double *values, struct arena *arena) {
  double size = 0;
  int index_count = 0;
  double *work = NULL;
  int *indices = NULL;
  return load_lapack() && is_finite(matrix, (long)order * order) &&
         lapack.LAPACKE_dsyevd_work(LAPACK_COL_MAJOR, 'V', 'U', order, matrix, order, values, &size,
                                    ASK, &index_count, ASK) == 0 &&
         ALLOCATE(arena, work, (long)size) && ALLOCATE(arena, indices, index_count) &&
         lapack.LAPACKE_dsyevd_work(LAPACK_COL_MAJOR, 'V', 'U', order, matrix, order, values, work,
                                    (int)size, indices, index_count) == 0;
}

bool dense_hermitian_eigenvalues(int order, double _Complex *matrix, double _Complex *mass,
                                 double *values, struct arena *arena) {
  long parts = 2L * order * order;
  double _Complex size = 0;
  double _Complex *work = NULL;
  double *real_work = NULL;
  return load_lapack() && is_finite((const double *)matrix, parts) &&
         is_finite((const double *)mass, parts) && ALLOCATE(arena, real_work, 3L * order) &&
         lapack.LAPACKE_zhegv_work(LAPACK_COL_MAJOR, 1, 'V', 'U', order, matrix, order, mass, order,
                                   values, &size, ASK, real_work) == 0 &&
         ALLOCATE(arena, work, (long)creal(size)) &&
         lapack.LAPACKE_zhegv_work(LAPACK_COL_MAJOR, 1, 'V', 'U', order, matrix, order, mass, order,
                                   values, work, (int)creal(size), real_work) == 0;
}

bool dense_least_squares(int order, double *matrix, double *right_then_solution, double cutoff,
                         struct arena *arena) {
  double size = 0;
  int index_count = 0;
  int rank = 0;
  double *values = NULL;
  double *work = NULL;
  int *indices = NULL;
  return load_lapack() && is_finite(matrix, (long)order * order) &&
         is_finite(right_then_solution, order) && ALLOCATE(arena, values, order) &&
         lapack.LAPACKE_dgelsd_work(LAPACK_COL_MAJOR, order, order, 1, matrix, order,
                                    right_then_solution, order, values, cutoff, &rank, &size, ASK,
                                    &index_count) == 0 &&
         ALLOCATE(arena, work, (long)size) && ALLOCATE(arena, indices, index_count) &&
         lapack.LAPACKE_dgelsd_work(LAPACK_COL_MAJOR, order, order, 1, matrix, order,
                                    right_then_solution, order, values, cutoff, &rank, work,
                                    (int)size, indices) == 0;
}

void dense_transpose(int order, double *matrix) {
  for (long column = 0; column < order; column++) {
    for (long row = 0; row < column; row++) {
      double upper = matrix[column * order + row];
      matrix[column * order + row] = matrix[row * order + column];
      matrix[row * order + column] = upper;
    }
  }
}
