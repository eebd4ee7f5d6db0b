#include "kernel/contact/siconos.h"

#include "base/memory.h"
#include "base/processor.h"
#include "kernel/contact/planar_lcp.h"
#include "kernel/contact/siconos_library.h"

#include <FrictionContactProblem.h>
#include <Friction_cst.h>
#include <LinearComplementarityProblem.h>
#include <float.h>
#include <lcp_cst.h>
#include <stdio.h>
#include <stdlib.h>

enum { SOLVER_COUNT = SOLVER_PGS + 1 };

static const struct method {
  int identifier;
  int iteration_limit;
  bool is_lcp, handles_friction;
} METHODS[SOLVER_COUNT] = {
    [SOLVER_NSN] = {SICONOS_FRICTION_3D_NSN_AC, 100, false, true},
    [SOLVER_NSGS] = {SICONOS_FRICTION_3D_NSGS, 20000, false, true},
    [SOLVER_PROX] = {SICONOS_FRICTION_3D_PROX, 200, false, true},
    [SOLVER_LEMKE] = {SICONOS_LCP_LEMKE, 20000, true, true},
    [SOLVER_LCP_NEWTON] = {SICONOS_LCP_NEWTON_MIN_FBLSA, 200, true, false},
    [SOLVER_PGS] = {SICONOS_LCP_PGS, 100000, true, false},
};

struct siconos {
  SolverOptions *options[SOLVER_COUNT]; // made on first use
  FILE *log;                            // goes nowhere
  double *numbers;
  long number_capacity;
  int *friction_column; // [count], of an LCP
  long column_capacity;
};

struct siconos *siconos_create(void) {
  return calloc(1, sizeof(struct siconos));
}

static void free_options(SolverOptions *options) {
  if (options) {
    numerics.solver_options_delete(options);
    free(options);
  }
}

void siconos_destroy(struct siconos *siconos) {
  if (!siconos) {
    return;
  }
  for (int solver = 0; solver < SOLVER_COUNT; solver++) {
    free_options(siconos->options[solver]);
  }
  if (siconos->log) {
    (void)fclose(siconos->log);
  }
  free(siconos->numbers);
  free(siconos->friction_column);
  free(siconos);
}

bool siconos_is_planar(enum contact_solver solver) {
  return METHODS[solver].is_lcp;
}

bool siconos_handles_friction(enum contact_solver solver) {
  return METHODS[solver].handles_friction;
}

// hypot is slow, and needed only where the squares could overflow or vanish.
static double tangent_length(vec3 rows) {
  if (rows.z == 0) {
    return fabs(rows.y);
  }
  double sum = square(rows.y) + square(rows.z);
  return isnormal(sum) ? sqrt(sum) : hypot(rows.y, rows.z);
}

static vec3 project_on_cone(vec3 trial, double friction) {
  double tangent = tangent_length(trial);
  if (tangent <= friction * trial.x && trial.x >= 0) {
    return trial;
  }
  double normal = larger(0, (trial.x + friction * tangent) / (1 + square(friction)));
  double share = tangent > 0 ? friction * normal / tangent : 0;
  return vec(normal, share * trial.y, share * trial.z);
}

vec3 natural_map(vec3 reaction, vec3 motion, double friction) {
  motion.x += friction * tangent_length(motion); // De Saxce and Feng (1998)
  return vec_subtract(reaction, project_on_cone(vec_subtract(reaction, motion), friction));
}

// Of u = W r + q, the `count` rows from `first` on.
FOR_EACH_PROCESSOR
static void find_motion(const struct local_problem *problem, long first, long count,
                        double *motion) {
  long size = 3L * problem->count;
  COPY(motion, &problem->free_motion[first], count);
  for (long column = 0; column < size; column++) {
    const double *entries = &problem->delassus[column * size + first];
    double reaction = problem->reaction[column];
    INDEPENDENT_ROUNDS
    for (long row = 0; row < count; row++) {
      motion[row] += reaction * entries[row];
    }
  }
}

// The norm of the natural map, relative to the larger of q and r. It means most when W's diagonal
// is near 1.
static double local_problem_residual(const struct local_problem *problem) {
  enum { STRIP = 3 * 128 };
  long size = 3L * problem->count;
  double missed = 0;
  double motion_norm = 0;
  double reaction_norm = 0;
  double motions[STRIP];
  for (long first = 0; first < size; first += 3) {
    if (first % STRIP == 0) {
      find_motion(problem, first, size - first < STRIP ? size - first : STRIP, motions);
    }
    vec3 free_motion;
    vec3 motion;
    vec3 reaction;
    COPY(free_motion.at, &problem->free_motion[first], 3);
    COPY(motion.at, &motions[first % STRIP], 3);
    COPY(reaction.at, &problem->reaction[first], 3);
    motion_norm += vec_dot(free_motion, free_motion);
    reaction_norm += vec_dot(reaction, reaction);
    vec3 miss = natural_map(reaction, motion, problem->friction[first / 3]);
    missed += vec_dot(miss, miss);
  }
  double residual = missed == 0 ? 0 : sqrt(missed / larger(motion_norm, reaction_norm));
  return isfinite(residual) ? residual : INFINITY;
}

FOR_EACH_PROCESSOR
static bool is_admissible(const struct local_problem *problem) {
  long size = 3L * problem->count;
  double sum = 0;
  for (long column = 0; column < size; column++) {
    if (!(problem->delassus[column * size + column] > 0) || !(problem->friction[column / 3] >= 0)) {
      return false;
    }
    sum += fabs(problem->free_motion[column]) + fabs(problem->reaction[column]);
  }
  long wild = 0; // counted, since a sum of the entries would not vectorise
  for (long index = 0; index < size * size; index++) {
    wild += !(fabs(problem->delassus[index]) <= DBL_MAX);
  }
  return isfinite(sum) && wild == 0;
}

// Solvers add forces to lengths, so each contact is scaled by 1/sqrt(W_nn), which keeps its cone;
// q is then brought to unit size for the solvers that use absolute thresholds. Returns that size.
FOR_EACH_PROCESSOR
static double scale_problem(const struct local_problem *problem, const struct local_problem *scaled,
                            double *scales) {
  long size = 3L * problem->count;
  double largest = 0;
  for (long row = 0; row < size; row++) {
    scales[row] = 1 / sqrt(problem->delassus[(row - row % 3) * (size + 1)]);
    largest = larger(largest, fabs(problem->free_motion[row] * scales[row]));
  }
  largest = largest > 0 ? largest : 1;
  for (long column = 0; column < size; column++) {
    scaled->free_motion[column] = problem->free_motion[column] * scales[column] / largest;
    scaled->reaction[column] = problem->reaction[column] / (scales[column] * largest);
    for (long row = 0; row < size; row++) {
      scaled->delassus[column * size + row] =
          problem->delassus[column * size + row] * scales[row] * scales[column];
    }
  }
  return largest;
}

// A dense problem as a solver gets it. What a solver may overwrite is a copy.
struct call {
  int size;
  double *matrix, *vector, *unknown, *image;
  double *friction; // NULL for an LCP
};

static void run_driver(const struct call *call, NumericsMatrix *matrix, SolverOptions *options) {
  // The return codes cannot be trusted; the caller computes the residual.
  if (call->friction) {
    FrictionContactProblem problem = {3, call->size / 3, matrix, call->vector, call->friction};
    (void)numerics.fc3d_driver(&problem, call->unknown, call->image, options);
  } else {
    LinearComplementarityProblem problem = {call->size, matrix, call->vector};
    (void)numerics.linearComplementarity_driver(&problem, call->unknown, call->image, options);
  }
}

// False if Siconos raised a fatal error, which would otherwise abort the program.
static bool run_guarded(const struct call *call, NumericsMatrix *matrix, SolverOptions *options) {
  if (setjmp(*numerics.sn_get_jmp_buf())) {
    return false;
  }
  run_driver(call, matrix, options);
  numerics.sn_release_jmp_buf();
  return true;
}

static bool call_siconos(struct siconos *siconos, enum contact_solver solver,
                         const struct call *call) {
  if (!siconos->options[solver]) {
    if (!load_siconos()) {
      return false;
    }
    siconos->options[solver] = numerics.solver_options_create(METHODS[solver].identifier);
  }
  SolverOptions *options = siconos->options[solver];
  options->iparam[SICONOS_IPARAM_MAX_ITER] = METHODS[solver].iteration_limit;
  options->dparam[SICONOS_DPARAM_TOL] = SICONOS_TOLERANCE;
  if (solver == SOLVER_NSGS) { // its default judges by the change between sweeps
    options->iparam[SICONOS_FRICTION_3D_IPARAM_ERROR_EVALUATION] =
        SICONOS_FRICTION_3D_NSGS_ERROR_EVALUATION_FULL;
  }
  CLEAR(call->image, call->size);
  NumericsMatrix *matrix =
      numerics.NM_create_from_data(NM_DENSE, call->size, call->size, call->matrix);
  siconos->log = siconos->log ? siconos->log : fopen("/dev/null", "we");
  struct siconos_log usual =
      swap_siconos_log((struct siconos_log){LOG_TO_FILE, siconos->log ? siconos->log : stdout});
  bool returned = run_guarded(call, matrix, options);
  (void)swap_siconos_log(usual);
  matrix->matrix0 = NULL; // ours
  numerics.NM_free(matrix);
  return returned;
}

// The LCP of friction is not copositive, so Lemke's path can end on a ray; another path is then
// tried.
static bool solve_as_lcp(struct siconos *siconos, enum contact_solver solver,
                         const struct local_problem *problem, struct call call) {
  struct planar_lcp lcp = planar_lcp_lay_out(problem, siconos->friction_column);
  call.size = lcp.size;
  if (call.size > problem->count && !siconos_handles_friction(solver)) {
    return false;
  }
  for (int path = 0; path < (call.size > problem->count ? LCP_PATHS : 1); path++) {
    planar_lcp_write(&lcp, path, call.matrix, call.vector, call.unknown);
    if (!call_siconos(siconos, solver, &call)) {
      return false;
    }
    planar_lcp_read(&lcp, call.unknown);
    if (local_problem_residual(problem) < 1e-8) {
      break;
    }
  }
  return true;
}

static bool solve_as_cones(struct siconos *siconos, enum contact_solver solver,
                           const struct local_problem *problem, struct call call) {
  call.size = 3 * problem->count;
  call.friction = problem->friction;
  call.unknown = problem->reaction;
  if (solver == SOLVER_PROX) { // it alone writes on W
    COPY(call.matrix, problem->delassus, (long)call.size * call.size);
  } else {
    call.matrix = problem->delassus;
  }
  COPY(call.vector, problem->free_motion, call.size);
  return call_siconos(siconos, solver, &call);
}

static double *take(double **next, long count) {
  *next += count;
  return *next - count;
}

double siconos_solve(struct siconos *siconos, enum contact_solver solver,
                     const struct local_problem *problem) {
  long size = 3L * problem->count;
  if (size <= 0) {
    return 0;
  }
  if (METHODS[solver].identifier == 0 || !is_admissible(problem) ||
      !RESERVE(siconos->numbers, siconos->number_capacity, 2 * size * size + 6 * size) ||
      !RESERVE(siconos->friction_column, siconos->column_capacity, problem->count)) {
    return INFINITY;
  }
  double *next = siconos->numbers;
  struct local_problem scaled = *problem;
  scaled.delassus = take(&next, size * size);
  scaled.free_motion = take(&next, size);
  scaled.reaction = take(&next, size);
  double *scales = take(&next, size);
  struct call call = {.matrix = take(&next, size * size)};
  call.vector = take(&next, size);
  call.unknown = take(&next, size);
  call.image = take(&next, size);
  double unit = scale_problem(problem, &scaled, scales);
  bool answered = METHODS[solver].is_lcp ? solve_as_lcp(siconos, solver, &scaled, call)
                                         : solve_as_cones(siconos, solver, &scaled, call);
  double residual = answered ? local_problem_residual(&scaled) : INFINITY;
  for (long row = 0; row < size && isfinite(residual); row++) {
    problem->reaction[row] = scaled.reaction[row] * scales[row] * unit;
  }
  return residual;
}
