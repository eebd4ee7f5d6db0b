#include "analyses/response/oscillator.h"

#include "kernel/linear/dense.h"
#include "kernel/linear/lapack.h"

bool oscillator_create(struct oscillator *oscillator, int size, const struct input *inputs,
                       int input_count, struct arena *arena) {
  long pairs = pair_of(0, size);
  long entries = (long)size * size;
  *oscillator = (struct oscillator){
      .size = size, .pair_count = (int)pairs, .input_count = input_count, .inputs = inputs};
  ALLOCATE(arena, oscillator->damping, entries);
  ALLOCATE(arena, oscillator->stiffness, entries);
  ALLOCATE(arena, oscillator->quadratic, pairs * size);
  ALLOCATE(arena, oscillator->cubic, pairs * pairs);
  ALLOCATE(arena, oscillator->input_force, (long)input_count * size);
  ALLOCATE(arena, oscillator->input_damping, input_count * entries);
  ALLOCATE(arena, oscillator->input_stiffness, input_count * entries);
  return !arena->exhausted;
}

void multiply_pairs(int size, const double *coordinates, double *pairs) {
  for (int second = 0; second < size; second++) {
    for (int first = 0; first <= second; first++) {
      *pairs++ = coordinates[first] * coordinates[second];
    }
  }
}

void oscillator_cycle_inputs(const struct oscillator *oscillator, double phase, double rate,
                             double *inputs) {
  for (int index = 0; index < oscillator->input_count; index++) {
    inputs[index] = input_in_cycle(&oscillator->inputs[index], phase, rate);
  }
}

static void restore_linearly(const struct oscillator *oscillator, const double *coordinates,
                             const double *velocities, const double *inputs,
                             struct restoring *restoring) {
  int size = oscillator->size;
  int entries = size * size;
  COPY(restoring->stiffness, oscillator->stiffness, entries);
  COPY(restoring->damping, oscillator->damping, entries);
  CLEAR(restoring->force, size);
  for (long index = 0; index < oscillator->input_count; index++) {
    blas.cblas_daxpy(entries, inputs[index], &oscillator->input_stiffness[index * entries], 1,
                     restoring->stiffness, 1);
    blas.cblas_daxpy(entries, inputs[index], &oscillator->input_damping[index * entries], 1,
                     restoring->damping, 1);
    blas.cblas_daxpy(size, -inputs[index], &oscillator->input_force[index * size], 1,
                     restoring->force, 1);
  }
  blas.cblas_dgemv(CblasRowMajor, CblasNoTrans, size, size, 1, restoring->stiffness, size,
                   coordinates, 1, 1, restoring->force, 1);
  blas.cblas_dgemv(CblasRowMajor, CblasNoTrans, size, size, 1, restoring->damping, size, velocities,
                   1, 1, restoring->force, 1);
}

// A force of degree n is its own tangent times the coordinates, over n.
static void restore_elastically(const struct oscillator *oscillator, const double *coordinates,
                                struct restoring *restoring) {
  int size = oscillator->size;
  int count = oscillator->pair_count;
  double pairs[MOST_PAIRS];
  double second[MOST_PAIRS];
  double third[MOST_PAIRS];
  multiply_pairs(size, coordinates, pairs);
  blas.cblas_dgemv(CblasRowMajor, CblasNoTrans, count, size, 1, oscillator->quadratic, size,
                   coordinates, 1, 0, second, 1);
  blas.cblas_dgemv(CblasRowMajor, CblasNoTrans, count, count, 1, oscillator->cubic, count, pairs, 1,
                   0, third, 1);
  for (int row = 0; row < size; row++) {
    for (int column = 0; column < size; column++) {
      int pair = pair_of(row, column);
      restoring->stiffness[row * size + column] += second[pair] + third[pair];
      restoring->force[row] += (second[pair] / 2 + third[pair] / 3) * coordinates[column];
    }
  }
}

// No input that is a rate changes the damping.
// The forces from here to `restore_inertially` act through the rates of the pairs. With z the
// coordinates and then the pairs, and Z = dz/dq, a force y on z is Z^T y on the modes.

enum { MOST_TERMS = MOST_MODES + MOST_PAIRS };

// Z^T times a symmetric matrix of the terms, at some coordinates.
struct weighted {
  int size, terms;
  double rows[MOST_MODES * MOST_TERMS]; // [size x terms]
};

static double pair_slope(const double *point, int mode, int other) {
  return (mode == other ? 2 : 1) * point[other];
}

static void weigh(const struct oscillator *oscillator, const double *matrix,
                  const double *coordinates, struct weighted *weighted) {
  int size = weighted->size = oscillator->size;
  int terms = weighted->terms = size + oscillator->pair_count;
  COPY(weighted->rows, matrix, (long)size * terms);
  for (int mode = 0; mode < size; mode++) {
    for (int other = 0; other < size; other++) {
      blas.cblas_daxpy(terms, pair_slope(coordinates, mode, other),
                       &matrix[(long)(size + pair_of(mode, other)) * terms], 1,
                       &weighted->rows[(long)mode * terms], 1);
    }
  }
}

// Adds `weighted` times Z at `point` to `sum` [size x size]. `unit` stands for Z's rows of ones,
// which vanish in its derivatives.
static void contract(const struct weighted *weighted, const double *point, double unit,
                     double *sum) {
  int size = weighted->size;
  double slopes[MOST_TERMS * MOST_MODES];
  CLEAR(slopes, (long)weighted->terms * size);
  for (int mode = 0; mode < size; mode++) {
    slopes[mode * size + mode] = unit;
    for (int other = 0; other < size; other++) {
      slopes[(size + pair_of(mode, other)) * size + mode] = pair_slope(point, mode, other);
    }
  }
  blas.cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, size, size, weighted->terms, 1,
                   weighted->rows, weighted->terms, slopes, size, 1, sum, size);
}

// Adds the change of Z^T y at a fixed y, given as `forces` [terms].
static void add_turning(int size, const double *forces, double *stiffness) {
  for (int row = 0; row < size; row++) {
    for (int column = 0; column < size; column++) {
      stiffness[row * size + column] +=
          (row == column ? 2 : 1) * forces[size + pair_of(row, column)];
    }
  }
}

// Adds y = viscous z'.
static void restore_viscously(const struct oscillator *oscillator, const double *coordinates,
                              const double *velocities, struct restoring *restoring) {
  int size = oscillator->size;
  struct weighted weighted;
  double damping[MOST_MODES * MOST_MODES];
  double forces[MOST_TERMS];
  weigh(oscillator, oscillator->viscous, coordinates, &weighted);
  CLEAR(damping, (long)size * size);
  contract(&weighted, coordinates, 1, damping);
  blas.cblas_daxpy(size * size, 1, damping, 1, restoring->damping, 1);
  blas.cblas_dgemv(CblasRowMajor, CblasNoTrans, size, size, 1, damping, size, velocities, 1, 1,
                   restoring->force, 1);
  contract(&weighted, velocities, 0, restoring->stiffness);
  blas.cblas_dgemv(CblasRowMajor, CblasTrans, size, weighted.terms, 1, weighted.rows,
                   weighted.terms, velocities, 1, 0, forces, 1);
  add_turning(size, forces, restoring->stiffness);
}

// Of the mass I + Z^T inertia Z. It is positive, unless the coordinates are not finite.
static void invert_mass(const struct weighted *weighted, const double *coordinates,
                        double *inverse) {
  int size = weighted->size;
  double mass[MOST_MODES * MOST_MODES];
  for (int entry = 0; entry < size * size; entry++) {
    mass[entry] = inverse[entry] = entry % (size + 1) == 0;
  }
  contract(weighted, coordinates, 0, mass);
  if (lapack.LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'L', size, size, mass, size, inverse, size) !=
      0) {
    *inverse = NAN;
  }
}

// Multiplies `matrix` [size x width] by `inverse`.
static void divide(int size, const double *inverse, int width, double *matrix) {
  double before[MOST_MODES * MOST_MODES];
  COPY(before, matrix, (long)size * width);
  blas.cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, size, width, size, 1, inverse, size,
                   before, width, 0, matrix, width);
}

// z'' = Z q'' + twice the pairs of q'.
// Adds y = inertia z''. That has q'' in it, so this comes last, and divides all by the mass.
static void restore_inertially(const struct oscillator *oscillator, const double *coordinates,
                               const double *velocities, struct restoring *restoring) {
  int size = oscillator->size;
  int count = oscillator->pair_count;
  int terms = size + count;
  struct weighted weighted;
  double inverse[MOST_MODES * MOST_MODES] = {0};
  double pairs[MOST_PAIRS];
  weigh(oscillator, oscillator->inertia, coordinates, &weighted);
  invert_mass(&weighted, coordinates, inverse);
  multiply_pairs(size, velocities, pairs);
  blas.cblas_dgemv(CblasRowMajor, CblasNoTrans, size, count, 2, &weighted.rows[size], terms, pairs,
                   1, 1, restoring->force, 1);
  divide(size, inverse, 1, restoring->force);

  double accelerations[MOST_MODES] = {0};
  double doubled[MOST_MODES] = {0};
  double forces[MOST_TERMS];
  blas.cblas_daxpy(size, -1, restoring->force, 1, accelerations, 1);
  blas.cblas_daxpy(size, 2, velocities, 1, doubled, 1);
  blas.cblas_dgemv(CblasRowMajor, CblasNoTrans, terms, count, 2, &oscillator->inertia[size], terms,
                   pairs, 1, 0, forces, 1);
  blas.cblas_dgemv(CblasRowMajor, CblasTrans, size, terms, 1, weighted.rows, terms, accelerations,
                   1, 1, forces, 1);
  add_turning(size, forces, restoring->stiffness);
  contract(&weighted, accelerations, 0, restoring->stiffness);
  contract(&weighted, doubled, 0, restoring->damping);
  divide(size, inverse, size, restoring->stiffness);
  divide(size, inverse, size, restoring->damping);
  divide(size, inverse, 1, restoring->rate_force);
}

static void find_rate_force(const struct oscillator *oscillator, const double *coordinates,
                            const double *inputs, double *force) {
  int size = oscillator->size;
  CLEAR(force, size);
  for (long index = 0; index < oscillator->input_count; index++) {
    if (oscillator->inputs[index].kind == INPUT_RATE) {
      blas.cblas_dgemv(CblasRowMajor, CblasNoTrans, size, size, inputs[index],
                       &oscillator->input_stiffness[index * size * size], size, coordinates, 1, 1,
                       force, 1);
      blas.cblas_daxpy(size, -inputs[index], &oscillator->input_force[index * size], 1, force, 1);
    }
  }
}

void oscillator_restore(const struct oscillator *oscillator, const double *coordinates,
                        const double *velocities, const double *inputs,
                        struct restoring *restoring) {
  restore_linearly(oscillator, coordinates, velocities, inputs, restoring);
  restore_elastically(oscillator, coordinates, restoring);
  find_rate_force(oscillator, coordinates, inputs, restoring->rate_force);
  if (oscillator->viscous) {
    restore_viscously(oscillator, coordinates, velocities, restoring);
  }
  if (oscillator->inertia) {
    restore_inertially(oscillator, coordinates, velocities, restoring);
  }
}

double restoring_fastest_rate(const struct restoring *restoring, int size) {
  double stiffness = 0;
  double damping = 0;
  for (long row = 0; row < size; row++) {
    stiffness = larger(stiffness, blas.cblas_dasum(size, &restoring->stiffness[row * size], 1));
    damping = larger(damping, blas.cblas_dasum(size, &restoring->damping[row * size], 1));
  }
  return sqrt(stiffness) + damping;
}

bool oscillator_eigenvalues(const struct oscillator *oscillator, double *growths, double *rates) {
  int size = oscillator->size;
  int order = 2 * size;
  double matrix[4 * MOST_MODES * MOST_MODES] = {0};
  for (int row = 0; row < size; row++) {
    matrix[row * order + size + row] = 1;
    for (int column = 0; column < size; column++) {
      matrix[(size + row) * order + column] = -oscillator->stiffness[row * size + column];
      matrix[(size + row) * order + size + column] = -oscillator->damping[row * size + column];
    }
  }
  struct arena arena = {0};
  bool found = dense_eigenvalues(order, matrix, growths, rates, NULL, &arena);
  arena_free(&arena);
  return found;
}
