#include "analyses/vibration/subspace.h"

#include "analyses/vibration/arpack_library.h"
#include "base/memory.h"
#include "base/vector.h"
#include "kernel/linear/lapack.h"

#include <pthread.h>
#include <stdlib.h>

enum { MOST_RESTARTS = 300, FEW_RESTARTS = 25 };
static const double TOLERANCE = 1e-10;

// ARPACK keeps its state in static variables.
static pthread_mutex_t arpack_lock = PTHREAD_MUTEX_INITIALIZER;

struct arnoldi {
  int wanted, width, work_size;
  double tolerance;
  double *start;            // [size]
  double *vectors;          // [width][size]
  double *exchange;         // [3][size]
  double *work;             // [work_size]
  double *real, *imaginary; // [width], of the eigenvalues
  double *weights;          // [3 x width + the basis's count]
  int *chosen;              // [width]
  int settings[11], places[14];
  int found;
};

void subspace_remove(const struct subspace *subspace, double *vector, double *weights) {
  if (subspace->count > 0) {
    blas.cblas_dgemv(CblasColMajor, CblasTrans, subspace->size, subspace->count, 1, subspace->basis,
                     subspace->size, vector, 1, 0, weights, 1);
    blas.cblas_dgemv(CblasColMajor, CblasNoTrans, subspace->size, subspace->count, -1,
                     subspace->basis, subspace->size, weights, 1, 1, vector, 1);
  }
}

static void draw_start(struct subspace *subspace, struct arnoldi *arnoldi) {
  for (int index = 0; index < subspace->size; index++) {
    subspace->seed = subspace->seed * 6364136223846793005U + 1442695040888963407U;
    arnoldi->exchange[index] = ldexp((double)(subspace->seed >> 11), -52) - 1;
  }
  subspace->apply(subspace->context, arnoldi->exchange, arnoldi->start);
  subspace_remove(subspace, arnoldi->start, arnoldi->weights);
  subspace_remove(subspace, arnoldi->start, arnoldi->weights);
}

// Leaves the eigenvalues that have converged and, if `with_vectors`, their Schur vectors.
static void iterate(const struct subspace *subspace, struct arnoldi *arnoldi, bool with_vectors) {
  const char *which = subspace->by_imaginary ? "LI" : "LM";
  int size = subspace->size;
  int request = 0;
  int outcome = 1; // the start is given
  arnoldi->settings[0] = arnoldi->settings[6] = 1;
  arnoldi->settings[2] = subspace->is_impatient ? FEW_RESTARTS : MOST_RESTARTS;
  for (;;) {
    arpack.dnaupd_c(&request, "I", size, which, arnoldi->wanted, arnoldi->tolerance, arnoldi->start,
                    arnoldi->width, arnoldi->vectors, size, arnoldi->settings, arnoldi->places,
                    arnoldi->exchange, arnoldi->work, arnoldi->work_size, &outcome);
    if (abs(request) != 1) {
      break;
    }
    double *image = &arnoldi->exchange[arnoldi->places[1] - 1];
    subspace->apply(subspace->context, &arnoldi->exchange[arnoldi->places[0] - 1], image);
    subspace_remove(subspace, image, arnoldi->weights);
    if (!isfinite(blas.cblas_dnrm2(size, image, 1))) { // as for the start
      return;
    }
  }
  if (outcome >= 0 && arnoldi->settings[4] > 0) {
    arpack.dneupd_c(with_vectors, "P", arnoldi->chosen, arnoldi->real, arnoldi->imaginary,
                    arnoldi->vectors, size, 0, 0, arnoldi->weights, "I", size, which,
                    arnoldi->wanted, arnoldi->tolerance, arnoldi->start, arnoldi->width,
                    arnoldi->vectors, size, arnoldi->settings, arnoldi->places, arnoldi->exchange,
                    arnoldi->work, arnoldi->work_size, &outcome);
    arnoldi->found = outcome == 0 ? arnoldi->settings[4] : 0;
  }
}

static bool run_arnoldi(struct subspace *subspace, struct arnoldi *arnoldi, bool with_vectors,
                        struct arena *arena, struct diagnostics *diagnostics) {
  long size = subspace->size;
  int width = arnoldi->width = (int)smaller(2 * arnoldi->wanted + 24, subspace->size);
  arnoldi->work_size = 3 * width * (width + 2);
  ALLOCATE(arena, arnoldi->start, size);
  ALLOCATE(arena, arnoldi->vectors, size * width);
  ALLOCATE(arena, arnoldi->exchange, 3 * size);
  ALLOCATE(arena, arnoldi->work, arnoldi->work_size);
  ALLOCATE(arena, arnoldi->real, width);
  ALLOCATE(arena, arnoldi->imaginary, width);
  ALLOCATE(arena, arnoldi->weights, 3L * width + subspace->count);
  ALLOCATE(arena, arnoldi->chosen, width);
  if (arena->exhausted) {
    return fail_memory(diagnostics);
  }
  draw_start(subspace, arnoldi);
  if (isfinite(
          blas.cblas_dnrm2(subspace->size, arnoldi->start, 1))) { // or LAPACK would complain aloud
    pthread_mutex_lock(&arpack_lock);
    iterate(subspace, arnoldi, with_vectors);
    pthread_mutex_unlock(&arpack_lock);
  }
  subspace->has_stalled = arnoldi->found < arnoldi->wanted;
  return arnoldi->found > 0 || subspace->is_impatient ||
         fail(diagnostics, FAILURE_SOLVE,
              "the search for modes does not converge; ask for more or fewer of them");
}

static bool reserve(struct subspace *subspace, long count, struct diagnostics *diagnostics) {
  return RESERVE(subspace->basis, subspace->capacity, count * subspace->size) ||
         fail_memory(diagnostics);
}

bool subspace_grow(struct subspace *subspace, int wanted, struct diagnostics *diagnostics) {
  struct arena arena = {0};
  struct arnoldi arnoldi = {.wanted = wanted, .tolerance = TOLERANCE};
  long size = subspace->size;
  bool grown = run_arnoldi(subspace, &arnoldi, true, &arena, diagnostics) &&
               reserve(subspace, subspace->count + arnoldi.found, diagnostics);
  for (int index = 0; grown && index < arnoldi.found; index++) {
    double *vector = &subspace->basis[subspace->count * size];
    COPY(vector, &arnoldi.vectors[index * size], size);
    subspace_remove(subspace, vector, arnoldi.weights);
    blas.cblas_dscal(subspace->size, 1 / blas.cblas_dnrm2(subspace->size, vector, 1), vector, 1);
    subspace->count++;
  }
  arena_free(&arena);
  return grown;
}

bool subspace_fill(struct subspace *subspace, struct diagnostics *diagnostics) {
  long size = subspace->size;
  if (!reserve(subspace, size, diagnostics)) {
    return false;
  }
  CLEAR(subspace->basis, size * size);
  for (long index = 0; index < size; index++) {
    subspace->basis[index * (size + 1)] = 1;
  }
  subspace->count = subspace->size;
  return true;
}

bool subspace_survey(struct subspace *subspace, double *dominance,
                     struct diagnostics *diagnostics) {
  struct arena arena = {0};
  struct arnoldi arnoldi = {.wanted = 2, .tolerance = SURVEY_TOLERANCE};
  bool surveyed = run_arnoldi(subspace, &arnoldi, false, &arena, diagnostics);
  *dominance = arnoldi.found > 0 ? 0 : INFINITY;
  for (int index = 0; surveyed && index < arnoldi.found; index++) {
    *dominance = larger(*dominance, hypot(subspace->by_imaginary ? 0 : arnoldi.real[index],
                                          arnoldi.imaginary[index]));
  }
  arena_free(&arena);
  return surveyed;
}

void subspace_project(const struct subspace *subspace, double *matrix, double *work) {
  for (long index = 0; index < subspace->count; index++) {
    subspace->apply(subspace->context, &subspace->basis[index * subspace->size], work);
    blas.cblas_dgemv(CblasColMajor, CblasTrans, subspace->size, subspace->count, 1, subspace->basis,
                     subspace->size, work, 1, 0, &matrix[index * subspace->count], 1);
  }
}

void subspace_combine(const struct subspace *subspace, const double *weights, double *vector) {
  blas.cblas_dgemv(CblasColMajor, CblasNoTrans, subspace->size, subspace->count, 1, subspace->basis,
                   subspace->size, weights, 1, 0, vector, 1);
}

void subspace_destroy(struct subspace *subspace) {
  free(subspace->basis);
}
