#include "analyses/vibration/modes.h"

#include "analyses/vibration/arpack_library.h"
#include "analyses/vibration/inversion.h"
#include "analyses/vibration/shapes.h"
#include "analyses/vibration/subspace.h"
#include "kernel/linear/dense.h"
#include "kernel/linear/lapack.h"

#include <stdlib.h>

// LAPACK takes a problem up to the first size, or the second if a large part of it is wanted.
enum {
  SMALL_SIZE = 100,
  MOST_DENSE = 4000,
  SPARE_MODES = 3,
  MOST_ROUNDS = 60,
  MOST_CREEPING = 100
};

// Shares of a rate's size: a smaller growth is noise, and a smaller frequency no oscillation.
static const double LEAST_GROWTH = 1e-6;
static const double LEAST_TURNING = 1e-4;

// Beyond this damping ratio a motion is over before it turns back.
static const double CREEPING_RATIO = 0.95;

struct candidate {
  double complex eigenvalue;
  int column; // of its vector; the next holds the imaginary part, if the eigenvalue has one
  double dominance;
  double prominence; // by the measure of the present search
};

struct search {
  struct inversion inversion;
  struct subspace subspace;
  struct diagnostics *diagnostics;
  int wanted;
  int spinning; // so many of those may be passed over, as rods that only spin or bodies listed
                // twice

  // Of the last decomposition.
  struct arena arena;
  double *vectors;              // [count][count], within the subspace
  double *work;                 // [4][size]
  vec3 *motion;                 // [block_count]
  struct candidate *candidates; // by falling dominance
  int candidate_count;
  int creeping; // eigenvalues that only return to rest
};

static int compare_dominance(const void *first, const void *second) {
  const struct candidate *a = first;
  const struct candidate *b = second;
  return a->dominance != b->dominance ? (a->dominance < b->dominance ? 1 : -1)
                                      : a->column - b->column;
}

static double mode_product(const struct pencil *pencil, const sparse_matrix *matrix,
                           const struct mode *mode) {
  return pencil_product(pencil, matrix, mode->shape, mode->shape) +
         (mode->quadrature ? pencil_product(pencil, matrix, mode->quadrature, mode->quadrature)
                           : 0);
}

// Whether the stiffness that gives a motion its rate could be round-off, or the mesh's error.
static bool is_neutral(const struct inversion *inversion, const struct mode *mode,
                       double complex rate) {
  const struct pencil *pencil = inversion->pencil;
  double mass = mode_product(pencil, pencil->mass, mode);
  double damping = inversion->is_symmetric ? 0 : mode_product(pencil, pencil->damping, mode);
  return cabs(rate * (mass * rate + damping)) <
         square(inversion->neutral_rate) * mass +
             mode_product(pencil, pencil->stiffness_error, mode);
}

// Undamped, a neutral mode has two rates near 0, of which one is kept. Damped, it has one, of
// either sign, which is much slower than its damping.
static bool is_neutral_and_damped(struct search *search, int column, double rate) {
  const struct pencil *pencil = search->inversion.pencil;
  vec3 *motion = search->motion;
  subspace_combine(&search->subspace, &search->vectors[(long)column * search->subspace.count],
                   search->work);
  inversion_motion(&search->inversion, search->work, motion);
  return pencil_product(pencil, pencil->damping, motion, motion) >
             -2 * rate * pencil_product(pencil, pencil->mass, motion, motion) &&
         is_neutral(&search->inversion, &(struct mode){.shape = motion}, rate);
}

// Of a conjugate pair the first stands for both. Round-off can make one of two equal real rates.
static void consider(struct search *search, int column, double complex eigenvalue) {
  double complex rate = inversion_rate(&search->inversion, eigenvalue);
  bool oscillates = fabs(cimag(rate)) > LEAST_TURNING * cabs(rate);
  if (oscillates && cimag(eigenvalue) < 0) {
    return;
  }
  if (creal(rate) < -CREEPING_RATIO * cabs(rate) &&
      (oscillates || !is_neutral_and_damped(search, column, creal(rate)))) {
    search->creeping++;
    return;
  }
  double prominence = !search->subspace.by_imaginary                       ? cabs(eigenvalue)
                      : oscillates && cabs(rate) > search->inversion.shift ? cimag(eigenvalue)
                                                                           : INFINITY;
  search->candidates[search->candidate_count++] = (struct candidate){
      oscillates ? eigenvalue : creal(eigenvalue), column, cabs(eigenvalue), prominence};
}

static bool solve_dense(struct search *search, double *matrix, double *real, double *imaginary) {
  int count = search->subspace.count;
  if (search->inversion.is_symmetric && search->inversion.weights_are_mass) {
    COPY(search->vectors, matrix, (long)count * count);
    return dense_symmetric_eigenvalues(count, search->vectors, real, &search->arena);
  }
  bool solved = dense_eigenvalues(count, matrix, real, imaginary, search->vectors, &search->arena);
  if (search->inversion.is_symmetric) { // a pair is two equal modes, which its two columns span
    CLEAR(imaginary, count);
  }
  return solved;
}

static bool decompose(struct search *search) {
  struct arena *arena = &search->arena;
  long count = search->subspace.count;
  double *matrix = NULL;
  double *values = NULL; // the real parts, then the imaginary
  arena_free(arena);
  search->candidate_count = search->creeping = 0;
  if (count == 0) {
    return true;
  }
  ALLOCATE(arena, matrix, count * count);
  ALLOCATE(arena, values, 2 * count);
  ALLOCATE(arena, search->vectors, count * count);
  ALLOCATE(arena, search->work, 4L * search->subspace.size);
  ALLOCATE(arena, search->motion, search->inversion.pencil->model->block_count);
  ALLOCATE(arena, search->candidates, count);
  if (arena->exhausted) {
    return fail_memory(search->diagnostics);
  }
  subspace_project(&search->subspace, matrix, search->work);
  if (!solve_dense(search, matrix, values, values + count)) {
    return arena->exhausted ? fail_memory(search->diagnostics)
                            : fail(search->diagnostics, FAILURE_SOLVE,
                                   "the eigenvalues of the model cannot be found; check its units");
  }
  double noise = 1e-13 * fabs(values[blas.cblas_idamax((int)(2 * count), values, 1)]);
  for (int column = 0; column < count; column++) {
    if (hypot(values[column], values[count + column]) > noise) {
      consider(search, column, values[column] + I * values[count + column]);
    }
  }
  qsort(search->candidates, (size_t)search->candidate_count, sizeof *search->candidates,
        compare_dominance);
  return true;
}

static bool solve_whole(struct search *search) {
  if (search->subspace.size > MOST_DENSE) {
    return fail_input(search->diagnostics,
                      "modes.count: %d is too many for this mesh; ask for fewer, or refine it",
                      search->wanted - search->spinning);
  }
  search->subspace.by_imaginary = false;
  return subspace_fill(&search->subspace, search->diagnostics) && decompose(search);
}

// Damping in the rope's strain gives as many creeping motions as there are elements, all at about
// one rate. Once they crowd in, only what oscillates is looked for.
static bool search_modes(struct search *search) {
  struct subspace *subspace = &search->subspace;
  int each = search->inversion.is_symmetric ? 1 : 2;
  int step = each * (search->wanted + SPARE_MODES);
  for (int round = 0; round < MOST_ROUNDS; round++) {
    if (subspace->size <= SMALL_SIZE || subspace->count + 2 * step + 24 > subspace->size) {
      return solve_whole(search);
    }
    int before = search->candidate_count;
    subspace->by_imaginary |=
        each == 2 && (subspace->has_stalled || search->creeping > MOST_CREEPING);
    subspace->is_impatient = each == 2 && !subspace->by_imaginary;
    double missing = INFINITY;
    if (!subspace_grow(subspace, step, search->diagnostics) || !decompose(search) ||
        (search->candidate_count >= search->wanted &&
         !subspace_survey(subspace, &missing, search->diagnostics))) {
      return false;
    }
    int sure = 0;
    for (int index = 0; index < search->candidate_count; index++) {
      sure += search->candidates[index].prominence * (1 + SURVEY_TOLERANCE) >= missing;
    }
    if (sure >= search->wanted || (subspace->by_imaginary && search->candidate_count == before)) {
      return true;
    }
    int lacking = search->wanted - (isinf(missing) ? search->candidate_count : sure);
    lacking = lacking > 0 ? lacking : 0; // there can be more than enough, and none sure
    step = each * (lacking + SPARE_MODES) + (subspace->by_imaginary ? 0 : search->creeping / 2);
  }
  return fail(search->diagnostics, FAILURE_SOLVE,
              "the search for modes does not come to an end; ask for fewer of them");
}

// Sets the mode's motion, and returns how far that is from an eigenvector, relative to its size.
static double take_motion(struct search *search, const struct candidate *candidate,
                          struct mode *mode) {
  int size = search->subspace.size;
  double *parts[2] = {search->work, search->work + size};
  double *image = search->work + 2L * size;
  bool is_complex = cimag(candidate->eigenvalue) != 0;
  CLEAR(parts[1], size);
  for (int part = 0; part <= is_complex; part++) {
    subspace_combine(&search->subspace,
                     &search->vectors[(long)(candidate->column + part) * search->subspace.count],
                     parts[part]);
  }
  blas.cblas_dscal(size, -1, parts[1], 1); // the conjugate is the one that turns forward
  inversion_motion(&search->inversion, parts[0], mode->shape);
  inversion_motion(&search->inversion, parts[1], mode->quadrature);
  inversion_apply(&search->inversion, parts[0], image);
  blas.cblas_daxpy(size, -creal(candidate->eigenvalue), parts[0], 1, image, 1);
  blas.cblas_daxpy(size, -cimag(candidate->eigenvalue), parts[1], 1, image, 1);
  if (search->subspace.count < size) { // the round-off of a solve lies along the slowest modes
    subspace_remove(&search->subspace, image, search->work + 3L * size);
  }
  return blas.cblas_dnrm2(size, image, 1) /
         (cabs(candidate->eigenvalue) * blas.cblas_dnrm2(2 * size, parts[0], 1));
}

static void take_rate(const struct search *search, const struct candidate *candidate,
                      struct mode *mode) {
  double complex rate = inversion_rate(&search->inversion, candidate->eigenvalue);
  rate = is_neutral(&search->inversion, mode, rate) ? 0 : rate;
  mode->angular_frequency = fabs(cimag(rate));
  mode->growth_rate = fabs(creal(rate)) < LEAST_GROWTH * cabs(rate) ? 0 : creal(rate);
}

// Beyond the true modes come those in which only the rigid rows give.
static bool strains_rows(const struct pencil *pencil, const struct mode *mode) {
  double energy = mode_product(pencil, pencil->rows, mode);
  double mass = mode_product(pencil, pencil->mass, mode);
  return mode->angular_frequency > 0 &&
         energy > 0.5 * mass * (square(mode->angular_frequency) + square(mode->growth_rate));
}

// A rod between pins is free to turn about its own centre line, which moves nothing.
static bool only_spins(const struct pencil *pencil, const struct mode *mode) {
  const struct model *model = pencil->model;
  if (!model->rods || mode->angular_frequency != 0 || mode->growth_rate != 0) {
    return false;
  }
  double moving = 0;
  for (int block = 0; block < model->block_count; block++) {
    moving += pencil->state->mass[block] * (square(vec_length(mode->shape[block])) +
                                            square(vec_length(mode->quadrature[block])));
  }
  return moving < 0.01 * mode_product(pencil, pencil->mass, mode);
}

// Both rates of a body's free turning can be exactly 0, which would list it twice. Takes the
// earlier neutral modes out of the next, and says whether nothing is left.
static bool repeats_neutral(const struct pencil *pencil, const struct modes *modes) {
  struct mode *mode = &modes->items[modes->count];
  if (pencil->model->body_count == 0 || mode->angular_frequency != 0 || mode->growth_rate != 0) {
    return false;
  }
  double whole = mode_product(pencil, pencil->mass, mode);
  for (const struct mode *other = modes->items; other < mode; other++) {
    if (other->angular_frequency != 0 || other->growth_rate != 0) {
      continue;
    }
    double complex share =
        mass_product(pencil, other, mode) / mode_product(pencil, pencil->mass, other);
    for (int block = 0; block < pencil->model->block_count; block++) {
      vec3 real = other->shape[block];
      vec3 imaginary = other->quadrature[block];
      mode->shape[block] = vec_add_scaled(vec_add_scaled(mode->shape[block], -creal(share), real),
                                          cimag(share), imaginary);
      mode->quadrature[block] = vec_add_scaled(
          vec_add_scaled(mode->quadrature[block], -cimag(share), real), -creal(share), imaginary);
    }
  }
  return mode_product(pencil, pencil->mass, mode) < 1e-8 * whole;
}

// A few more than are wanted, so that the last can be told from any that it is equal to.
static bool take_modes(struct search *search, struct modes *modes, struct arena *arena) {
  const struct pencil *pencil = search->inversion.pencil;
  int most = search->wanted + SPARE_MODES;
  if (!ALLOCATE(arena, modes->items, most)) {
    return fail_memory(search->diagnostics);
  }
  for (int index = 0; index < search->candidate_count && modes->count < most; index++) {
    struct mode *mode = &modes->items[modes->count];
    if (!mode->shape && (!ALLOCATE(arena, mode->shape, pencil->model->block_count) ||
                         !ALLOCATE(arena, mode->quadrature, pencil->model->block_count))) {
      return fail_memory(search->diagnostics);
    }
    double error = take_motion(search, &search->candidates[index], mode);
    take_rate(search, &search->candidates[index], mode);
    if (strains_rows(pencil, mode) || only_spins(pencil, mode) || repeats_neutral(pencil, modes)) {
      continue;
    }
    if (!(error < 1e-3) && mode->angular_frequency + mode->growth_rate != 0) {
      return modes->count >= search->wanted - search->spinning ||
             fail(search->diagnostics, FAILURE_SOLVE,
                  "mode %d is lost in round-off; ask for fewer modes, or use a coarser mesh",
                  modes->count + 1);
    }
    modes->count++;
  }
  return true;
}

static int compare_frequency(const void *first, const void *second) {
  const struct mode *a = first;
  const struct mode *b = second;
  double lead = a->angular_frequency - b->angular_frequency;
  return (int)sign_of(lead != 0 ? lead : b->growth_rate - a->growth_rate);
}

bool find_modes(const struct pencil *pencil, enum mode_kind kind, int count, struct modes *modes,
                struct arena *arena, struct diagnostics *diagnostics) {
  *modes = (struct modes){0};
  if (!load_arpack()) {
    return fail_to_load(diagnostics);
  }
  struct arena scratch = {0};
  struct search search = {.diagnostics = diagnostics, .wanted = count};
  for (int rope = 0; rope < pencil->model->rope_count; rope++) {
    search.spinning += rope_is_rod(&pencil->model->ropes[rope]);
  }
  search.spinning += 3 * pencil->model->body_count;
  search.wanted += search.spinning;
  bool found = inversion_create(&search.inversion, pencil, kind == MODES_STANDING, count, &scratch,
                                diagnostics);
  search.subspace = (struct subspace){
      .size = search.inversion.size, .apply = inversion_apply, .context = &search.inversion};
  found = found && search_modes(&search) && take_modes(&search, modes, arena);
  inversion_destroy(&search.inversion);
  subspace_destroy(&search.subspace);
  arena_free(&search.arena);
  arena_free(&scratch);
  if (!found || !((find_spans(pencil, &modes->spans, arena) && finish_shapes(pencil, modes)) ||
                  fail_memory(diagnostics))) {
    modes->count = 0;
    return false;
  }
  modes->count = modes->count < count ? modes->count : count;
  qsort(modes->items, (size_t)modes->count, sizeof *modes->items, compare_frequency);
  return true;
}
