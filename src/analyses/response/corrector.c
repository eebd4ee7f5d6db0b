#include "analyses/response/corrector.h"

#include "kernel/linear/lapack.h"

static const double RATE_SHARE = 0.1;

// Of the last correction. Newton's method leaves about its square.
static const double TOLERANCE = 1e-6;

bool corrector_create(struct corrector *corrector, struct harmonics *harmonics, double least_size,
                      struct arena *arena) {
  long width = harmonics->length + 1;
  *corrector = (struct corrector){.harmonics = harmonics, .least_size = least_size};
  ALLOCATE(arena, corrector->jacobian, width * width);
  ALLOCATE(arena, corrector->change, width);
  ALLOCATE(arena, corrector->pivots, width);
  return !arena->exhausted;
}

static double series_size(const struct corrector *corrector, const double *orbit) {
  return larger(corrector->least_size, blas.cblas_dnrm2(corrector->harmonics->length, orbit, 1));
}

double curve_product(const struct corrector *corrector, const double *about, const double *first,
                     const double *second) {
  int length = corrector->harmonics->length;
  return blas.cblas_ddot(length, first, 1, second, 1) / square(series_size(corrector, about)) +
         first[length] * second[length] / square(RATE_SHARE * about[length]);
}

// Borders the Jacobian with the heading and factors it. The rate's column is scaled to the series,
// or pivoting would be blind to one of the two. LAPACK sees the transpose.
static bool factor(struct corrector *corrector, const double *heading, double size, double unit) {
  int length = corrector->harmonics->length;
  int width = length + 1;
  double *border = &corrector->jacobian[(long)length * width];
  blas.cblas_dscal(length, unit, &corrector->jacobian[length], width);
  for (int index = 0; index < length; index++) {
    border[index] = heading ? heading[index] / size : 0;
  }
  border[length] = heading ? heading[length] / (unit * size) : 1;
  return lapack.LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, width, width, corrector->jacobian, width,
                                    corrector->pivots) == 0;
}

static void solve(struct corrector *corrector, double unit, double *right_then_solution) {
  int width = corrector->harmonics->length + 1;
  lapack.LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'T', width, 1, corrector->jacobian, width,
                             corrector->pivots, right_then_solution, width);
  right_then_solution[width - 1] *= unit;
}

bool correct_orbit(struct corrector *corrector, const double *heading, int passes, double *orbit,
                   double *tangent) {
  int length = corrector->harmonics->length;
  double *change = corrector->change;
  double size = series_size(corrector, orbit);
  double unit = RATE_SHARE * orbit[length] / size;
  for (int pass = 0; pass < passes; pass++) {
    harmonics_balance(corrector->harmonics, orbit, change, corrector->jacobian);
    change[length] = 0;
    if (!factor(corrector, heading, size, unit)) {
      return false;
    }
    solve(corrector, unit, change);
    blas.cblas_daxpy(length + (heading != NULL), -1, change, 1, orbit, 1);
    double moved = sqrt(curve_product(corrector, orbit, change, change));
    if (!isfinite(moved) || !(orbit[length] > 0)) {
      return false;
    }
    if (moved < TOLERANCE) {
      CLEAR(tangent, length);
      tangent[length] = size;
      solve(corrector, unit, tangent);
      blas.cblas_dscal(length + 1, 1 / sqrt(curve_product(corrector, orbit, tangent, tangent)),
                       tangent, 1);
      return true;
    }
  }
  return false;
}
