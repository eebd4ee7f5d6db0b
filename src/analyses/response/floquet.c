#include "analyses/response/floquet.h"

#include "kernel/linear/dense.h"
#include "kernel/linear/lapack.h"

enum { MOST_ORDER = 2 * MOST_MODES, MOST_ENTRIES = MOST_ORDER * MOST_ORDER, MOST_STEPS = 200000 };

// rad of the fastest mode in a step. Runge and Kutta's rule then damps it by a ratio of 2e-5.
static const double STEP_ANGLE = 0.3;

// The multipliers of a mode without damping lie on the unit circle, give or take this.
static const double NEUTRAL = 1e-6;

static double count_steps(const struct harmonics *harmonics, const double *orbit) {
  enum { PHASES = 8 };
  double fastest = 0;
  for (int index = 0; index < PHASES; index++) {
    struct restoring restoring;
    harmonics_interpolate(harmonics, 2 * PI * index / PHASES, &restoring);
    fastest = larger(fastest, restoring_fastest_rate(&restoring, harmonics->oscillator->size));
  }
  return ceil(larger(2 * harmonics->sample_count,
                     2 * PI * fastest / (STEP_ANGLE * orbit[harmonics->length])));
}

// The columns of `disturbances` [2 size x 2 size] hold coordinates above velocities.
static void find_slopes(int size, const struct restoring *restoring, const double *disturbances,
                        double *slopes) {
  int order = 2 * size;
  long half = (long)size * order;
  COPY(slopes, &disturbances[half], half);
  blas.cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, size, order, size, -1,
                   restoring->stiffness, size, disturbances, order, 0, &slopes[half], order);
  blas.cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, size, order, size, -1,
                   restoring->damping, size, &disturbances[half], order, 1, &slopes[half], order);
}

// `stages` are the tangents at the step's start, middle and end.
static void advance(int size, const struct restoring *const stages[3], double step,
                    double *disturbances) {
  static const double WEIGHTS[] = {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};
  static const double REACHES[] = {0.5, 0.5, 1, 0};
  int entries = 4 * size * size;
  double start[MOST_ENTRIES];
  double trial[MOST_ENTRIES];
  double slopes[MOST_ENTRIES];
  COPY(start, disturbances, entries);
  COPY(trial, disturbances, entries);
  for (int stage = 0; stage < 4; stage++) {
    find_slopes(size, stages[(stage + 1) / 2], trial, slopes);
    for (int entry = 0; entry < entries; entry++) {
      disturbances[entry] += WEIGHTS[stage] * step * slopes[entry];
      trial[entry] = start[entry] + REACHES[stage] * step * slopes[entry];
    }
  }
}

static void find_monodromy(const struct harmonics *harmonics, const double *orbit, int steps,
                           double *monodromy) {
  int size = harmonics->oscillator->size;
  CLEAR(monodromy, 4L * size * size);
  for (int index = 0; index < 2 * size; index++) {
    monodromy[index * 2 * size + index] = 1;
  }
  struct restoring ends[2];
  struct restoring middle;
  double angle = 2 * PI / steps;
  harmonics_interpolate(harmonics, 0, &ends[0]);
  for (int step = 0; step < steps; step++) {
    struct restoring *end = &ends[(step + 1) % 2];
    harmonics_interpolate(harmonics, (step + 0.5) * angle, &middle);
    harmonics_interpolate(harmonics, (step + 1) * angle, end);
    advance(size, (const struct restoring *[]){&ends[step % 2], &middle, end},
            angle / orbit[harmonics->length], monodromy);
  }
}

// A complex eigenvector takes two columns of `vectors`.
static int leading_coordinate(const struct oscillator *oscillator, const double *vectors, int first,
                              int count) {
  int size = oscillator->size;
  int leading = 0;
  double most = 0;
  for (int mode = 0; mode < size; mode++) {
    double energy = 0;
    for (int column = first; column < first + count; column++) {
      energy += fabs(oscillator->stiffness[mode * size + mode]) *
                    square(vectors[mode * 2 * size + column]) +
                square(vectors[(size + mode) * 2 * size + column]);
    }
    leading = energy > most ? mode : leading;
    most = larger(most, energy);
  }
  return leading;
}

bool find_stability(struct harmonics *harmonics, const double *orbit, struct stability *stability) {
  int order = 2 * harmonics->oscillator->size;
  harmonics_sample(harmonics, orbit);
  double steps = count_steps(harmonics, orbit);
  if (!(steps <= MOST_STEPS)) {
    return false;
  }
  double monodromy[MOST_ENTRIES];
  double vectors[MOST_ENTRIES];
  double real[MOST_ORDER];
  double imaginary[MOST_ORDER];
  find_monodromy(harmonics, orbit, (int)steps, monodromy);
  struct arena arena = {0};
  dense_transpose(order, monodromy);
  bool found = dense_eigenvalues(order, monodromy, real, imaginary, vectors, &arena);
  arena_free(&arena);
  if (!found) {
    return false;
  }
  dense_transpose(order, vectors);
  int greatest = 0; // of a complex pair, the first
  for (int index = 1; index < order; index++) {
    if (hypot(real[index], imaginary[index]) > hypot(real[greatest], imaginary[greatest])) {
      greatest = index;
    }
  }
  bool is_complex = imaginary[greatest] != 0;
  stability->multiplier = hypot(real[greatest], imaginary[greatest]);
  stability->stable = stability->multiplier <= 1 + NEUTRAL;
  stability->kind = is_complex           ? MULTIPLIER_COMPLEX
                    : real[greatest] < 0 ? MULTIPLIER_NEGATIVE
                                         : MULTIPLIER_POSITIVE;
  stability->mode = leading_coordinate(harmonics->oscillator, vectors, greatest, 1 + is_complex);
  return true;
}
