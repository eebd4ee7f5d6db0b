#include "analyses/response/harmonics.h"

#include "base/limits.h"
#include "kernel/linear/lapack.h"

static int harmonic_of(int term) {
  return (term + 1) / 2;
}

static double wave(int term, double phase) {
  double angle = harmonic_of(term) * phase;
  return term == 0 ? 1 : term % 2 ? cos(angle) : sin(angle);
}

static double wave_slope(int term, double phase) {
  double angle = harmonic_of(term) * phase;
  return harmonic_of(term) * (term % 2 ? -sin(angle) : cos(angle));
}

static double sample_phase(const struct harmonics *harmonics, int sample) {
  return 2 * PI * sample / harmonics->sample_count;
}

// What a sample adds to a term of its series.
static double projection(const struct harmonics *harmonics, int term, double phase) {
  return (term == 0 ? 1 : 2) * wave(term, phase) / harmonics->sample_count;
}

bool harmonics_create(struct harmonics *harmonics, const struct oscillator *oscillator, int count,
                      struct arena *arena) {
  int terms = 2 * count + 1;
  long entries = (long)oscillator->size * oscillator->size;
  *harmonics = (struct harmonics){.oscillator = oscillator,
                                  .term_count = terms,
                                  .length = terms * oscillator->size,
                                  .sample_count = 4 * count + 4};
  ALLOCATE(arena, harmonics->weights, 2L * terms * terms * harmonics->sample_count);
  ALLOCATE(arena, harmonics->tangents, 2 * entries * harmonics->sample_count);
  ALLOCATE(arena, harmonics->blocks, entries * terms * terms);
  double *weight = harmonics->weights;
  for (int block = 0; block < terms * terms && !arena->exhausted; block++) {
    for (int sample = 0; sample < harmonics->sample_count; sample++) {
      double phase = sample_phase(harmonics, sample);
      *weight++ = projection(harmonics, block / terms, phase) * wave(block % terms, phase);
      *weight++ = projection(harmonics, block / terms, phase) * wave_slope(block % terms, phase);
    }
  }
  return !arena->exhausted;
}

void orbit_state(const struct harmonics *harmonics, const double *orbit, double phase,
                 double *coordinates, double *velocities) {
  int size = harmonics->oscillator->size;
  COPY(coordinates, orbit, size);
  CLEAR(velocities, size);
  for (int term = 1; term < harmonics->term_count; term += 2) {
    double cosine = cos(harmonic_of(term) * phase);
    double sine = sin(harmonic_of(term) * phase);
    double rate = harmonic_of(term) * orbit[harmonics->length];
    const double *parts = &orbit[(long)term * size];
    for (int mode = 0; mode < size; mode++) {
      coordinates[mode] += parts[mode] * cosine + parts[size + mode] * sine;
      velocities[mode] += rate * (parts[size + mode] * cosine - parts[mode] * sine);
    }
  }
}

// Keeps the tangents, and sets `velocities` [size].
static void take_sample(struct harmonics *harmonics, const double *orbit, int sample,
                        double *velocities, struct restoring *restoring) {
  const struct oscillator *oscillator = harmonics->oscillator;
  long entries = (long)oscillator->size * oscillator->size;
  double phase = sample_phase(harmonics, sample);
  double coordinates[MOST_MODES];
  double inputs[MOST_INPUTS];
  orbit_state(harmonics, orbit, phase, coordinates, velocities);
  oscillator_cycle_inputs(oscillator, phase, orbit[harmonics->length], inputs);
  oscillator_restore(oscillator, coordinates, velocities, inputs, restoring);
  COPY(&harmonics->tangents[2 * entries * sample], restoring->stiffness, entries);
  COPY(&harmonics->tangents[2 * entries * sample + entries], restoring->damping, entries);
}

void harmonics_sample(struct harmonics *harmonics, const double *orbit) {
  for (int sample = 0; sample < harmonics->sample_count; sample++) {
    double velocities[MOST_MODES];
    struct restoring restoring;
    take_sample(harmonics, orbit, sample, velocities, &restoring);
  }
}

// By the trigonometric polynomial through the samples, whose degree is above that of the tangents.
void harmonics_interpolate(const struct harmonics *harmonics, double phase,
                           struct restoring *restoring) {
  int count = harmonics->sample_count;
  int entries = harmonics->oscillator->size * harmonics->oscillator->size;
  double shares[4 * MOST_HARMONICS + 4];
  for (int sample = 0; sample < count; sample++) {
    double half = (phase - sample_phase(harmonics, sample)) / 2;
    double tangent = tan(half);
    shares[sample] = fabs(tangent) < 1e-8 ? 1 : sin(count * half) / (count * tangent);
  }
  blas.cblas_dgemv(CblasRowMajor, CblasTrans, count, entries, 1, harmonics->tangents, 2 * entries,
                   shares, 1, 0, restoring->stiffness, 1);
  blas.cblas_dgemv(CblasRowMajor, CblasTrans, count, entries, 1, harmonics->tangents + entries,
                   2 * entries, shares, 1, 0, restoring->damping, 1);
}

// The velocities, and the inputs that are rates, are proportional to the forcing's rate.
static void add_sample(struct harmonics *harmonics, const double *orbit, int sample,
                       double *residual, double *jacobian) {
  int size = harmonics->oscillator->size;
  int width = harmonics->length + 1;
  double rate = orbit[harmonics->length];
  double phase = sample_phase(harmonics, sample);
  double velocities[MOST_MODES];
  struct restoring restoring;
  take_sample(harmonics, orbit, sample, velocities, &restoring);
  double *slope = restoring.rate_force;
  blas.cblas_dgemv(CblasRowMajor, CblasNoTrans, size, size, 1 / rate, restoring.damping, size,
                   velocities, 1, 1 / rate, slope, 1);
  blas.cblas_dscal(size * size, rate, &harmonics->tangents[(2L * sample + 1) * size * size], 1);
  for (int term = 0; term < harmonics->term_count; term++) {
    double share = projection(harmonics, term, phase);
    for (int mode = 0; mode < size; mode++) {
      int row = term * size + mode;
      residual[row] += share * restoring.force[mode];
      jacobian[row * width + harmonics->length] += share * slope[mode];
    }
  }
}

void harmonics_balance(struct harmonics *harmonics, const double *orbit, double *residual,
                       double *jacobian) {
  int size = harmonics->oscillator->size;
  int terms = harmonics->term_count;
  long width = harmonics->length + 1;
  double rate = orbit[harmonics->length];
  for (int row = 0; row < harmonics->length; row++) {
    double inertia = square(harmonic_of(row / size)) * orbit[row];
    residual[row] = -square(rate) * inertia;
    jacobian[row * width + harmonics->length] = -2 * rate * inertia;
  }
  for (int sample = 0; sample < harmonics->sample_count; sample++) {
    add_sample(harmonics, orbit, sample, residual, jacobian);
  }
  int depth = 2 * harmonics->sample_count;
  blas.cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, terms * terms, size * size, depth, 1,
                   harmonics->weights, depth, harmonics->tangents, size * size, 0,
                   harmonics->blocks, size * size);
  for (int row = 0; row < harmonics->length; row++) {
    for (long term = 0; term < terms; term++) {
      long block = (long)(row / size) * terms + term;
      COPY(&jacobian[row * width + term * size],
           &harmonics->blocks[(block * size + row % size) * size], size);
    }
    jacobian[row * width + row] -= square(harmonic_of(row / size) * rate);
  }
}

double orbit_tail(const struct harmonics *harmonics, const double *orbit) {
  int count = 4 * harmonics->oscillator->size;
  double whole = blas.cblas_dnrm2(harmonics->length, orbit, 1);
  return whole > 0 ? blas.cblas_dnrm2(count, &orbit[harmonics->length - count], 1) / whole : 0;
}
