#include "contact/siconos.h"

#include "base/memory.h"

#include <FrictionContactProblem.h>
#include <Friction_cst.h>
#include <LinearComplementarityProblem.h>
#include <NonSmoothDrivers.h>
#include <NumericsMatrix.h>
#include <SolverOptions.h>
#include <lcp_cst.h>
#include <sn_error_handling.h>
#include <stdio.h>
#include <stdlib.h>

// OpenBLAS's own header clashes with the BLAS declarations of Siconos.
void openblas_set_num_threads(int count);

// Where Siconos sends its warnings, by default standard output. Exported, but in no header.
extern _Thread_local int numerics_logger_type;
extern _Thread_local FILE *logger_f;
enum { LOG_TO_FILE = 1 };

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

// The solvers' own defaults leave errors of several per cent in the impulses.
static const double TOLERANCE = 1e-12;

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
    solver_options_delete(options);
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

static vec3 project_on_cone(vec3 trial, double friction) {
  double tangent = hypot(trial.y, trial.z);
  if (tangent <= friction * trial.x && trial.x >= 0) {
    return trial;
  }
  double normal = larger(0, (trial.x + friction * tangent) / (1 + square(friction)));
  double share = tangent > 0 ? friction * normal / tangent : 0;
  return vec(normal, share * trial.y, share * trial.z);
}

double local_problem_residual(const struct local_problem *problem) {
  long size = 3L * problem->count;
  double missed = 0;
  double motion_norm = 0;
  double reaction_norm = 0;
  for (long first = 0; first < size; first += 3) {
    vec3 motion;
    vec3 reaction;
    COPY(motion.at, &problem->free_motion[first], 3);
    COPY(reaction.at, &problem->reaction[first], 3);
    motion_norm += vec_dot(motion, motion);
    reaction_norm += vec_dot(reaction, reaction);
    for (long column = 0; column < size; column++) {
      const double *entry = &problem->delassus[column * size + first];
      motion = vec_add_scaled(motion, problem->reaction[column], vec(entry[0], entry[1], entry[2]));
    }
    double friction = problem->friction[first / 3];
    motion.x += friction * hypot(motion.y, motion.z); // De Saxce and Feng (1998)
    vec3 miss = vec_subtract(reaction, project_on_cone(vec_subtract(reaction, motion), friction));
    missed += vec_dot(miss, miss);
  }
  double residual = missed == 0 ? 0 : sqrt(missed / larger(motion_norm, reaction_norm));
  return isfinite(residual) ? residual : INFINITY;
}

static bool is_admissible(const struct local_problem *problem) {
  long size = 3L * problem->count;
  double sum = 0;
  for (long column = 0; column < size; column++) {
    if (!(problem->delassus[column * size + column] > 0) || !(problem->friction[column / 3] >= 0)) {
      return false;
    }
    sum += fabs(problem->free_motion[column]) + fabs(problem->reaction[column]);
    for (long row = 0; row < size; row++) {
      sum += fabs(problem->delassus[column * size + row]);
    }
  }
  return isfinite(sum);
}

// Solvers add forces to lengths, so each contact is scaled by 1/sqrt(W_nn), which keeps its cone;
// q is then brought to unit size for the solvers that use absolute thresholds. Returns that size.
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

// A dense problem as a solver gets it. Some solvers overwrite it, so it is always a copy.
struct call {
  int size;
  double *matrix, *vector, *unknown, *image;
  double *friction; // NULL for an LCP
};

static void run_driver(const struct call *call, NumericsMatrix *matrix, SolverOptions *options) {
  // The return codes cannot be trusted; the caller computes the residual.
  if (call->friction) {
    FrictionContactProblem problem = {3, call->size / 3, matrix, call->vector, call->friction};
    (void)fc3d_driver(&problem, call->unknown, call->image, options);
  } else {
    LinearComplementarityProblem problem = {call->size, matrix, call->vector};
    (void)linearComplementarity_driver(&problem, call->unknown, call->image, options);
  }
}

// False if Siconos raised a fatal error, which would otherwise abort the program.
static bool run_guarded(const struct call *call, NumericsMatrix *matrix, SolverOptions *options) {
  if (SN_SETJMP_EXTERNAL_START) {
    return false;
  }
  run_driver(call, matrix, options);
  sn_release_jmp_buf();
  return true;
}

static bool call_siconos(struct siconos *siconos, enum contact_solver solver,
                         const struct call *call) {
  if (!siconos->options[solver]) {
    openblas_set_num_threads(1); // these matrices are too small to share, and results must repeat
    siconos->options[solver] = solver_options_create(METHODS[solver].identifier);
  }
  SolverOptions *options = siconos->options[solver];
  options->iparam[SICONOS_IPARAM_MAX_ITER] = METHODS[solver].iteration_limit;
  options->dparam[SICONOS_DPARAM_TOL] = TOLERANCE;
  if (solver == SOLVER_NSGS) { // its default judges by the change between sweeps
    options->iparam[SICONOS_FRICTION_3D_IPARAM_ERROR_EVALUATION] =
        SICONOS_FRICTION_3D_NSGS_ERROR_EVALUATION_FULL;
  }
  CLEAR(call->image, call->size);
  NumericsMatrix *matrix = NM_create_from_data(NM_DENSE, call->size, call->size, call->matrix);
  siconos->log = siconos->log ? siconos->log : fopen("/dev/null", "we");
  int usual_type = numerics_logger_type;
  FILE *usual_log = logger_f;
  numerics_logger_type = siconos->log ? LOG_TO_FILE : usual_type;
  logger_f = siconos->log ? siconos->log : usual_log;
  bool returned = run_guarded(call, matrix, options);
  numerics_logger_type = usual_type;
  logger_f = usual_log;
  matrix->matrix0 = NULL; // ours
  NM_free(matrix);
  return returned;
}

// The image under W of the LCP's unknown for the normal (or with `shifted`, the shifted friction
// force) of `contact`, at `row`.
static double lcp_entry(const struct local_problem *problem, long row, long contact, bool shifted) {
  long size = 3L * problem->count;
  double tangent = problem->delassus[(3 * contact + 1) * size + row];
  return shifted
             ? tangent
             : problem->delassus[3 * contact * size + row] - problem->friction[contact] * tangent;
}

// Planar friction as an LCP (Bertrand 2022, eq. 3.95), with b = r_t + mu r_n and a slack s:
//   0 <= u_n _|_ r_n >= 0,   0 <= u_t + s _|_ b >= 0,   0 <= 2 mu r_n - b _|_ s >= 0.
// The normals come first; b and s of a contact with friction are at its `friction_column`.
static void write_lcp(const struct local_problem *problem, const int *friction_column,
                      const struct call *call) {
  long size = call->size;
  CLEAR(call->matrix, size * size);
  CLEAR(call->vector, size);
  CLEAR(call->unknown, size);
  for (long contact = 0; contact < problem->count; contact++) {
    long own = friction_column[contact];
    for (int axis = 0; axis < (own < 0 ? 1 : 2); axis++) {
      long row = axis == 0 ? contact : own;
      call->vector[row] = problem->free_motion[3 * contact + axis];
      for (long other = 0; other < problem->count; other++) {
        call->matrix[other * size + row] = lcp_entry(problem, 3 * contact + axis, other, false);
        if (friction_column[other] >= 0) {
          call->matrix[friction_column[other] * size + row] =
              lcp_entry(problem, 3 * contact + axis, other, true);
        }
      }
    }
    call->unknown[contact] = larger(0, problem->reaction[3 * contact]);
    if (own >= 0) {
      call->matrix[(own + 1) * size + own] = 1;
      call->matrix[contact * size + own + 1] = 2 * problem->friction[contact];
      call->matrix[own * size + own + 1] = -1;
    }
  }
}

// Scaling the rows of the cones' edges leaves the solutions alone and changes Lemke's path. Unequal
// factors also break the ties among those rows, whose q is zero.
static void scale_edge_rows(const struct call *call, int first, double factor) {
  for (long row = first + 1; row < call->size; row += 2) {
    double own = factor * (1 + 0.5 * (double)row / call->size);
    for (long column = 0; column < call->size; column++) {
      call->matrix[column * call->size + row] *= own;
    }
  }
}

static void read_lcp(const struct local_problem *problem, const int *friction_column,
                     const double *unknown) {
  for (long contact = 0; contact < problem->count; contact++) {
    int own = friction_column[contact];
    problem->reaction[3 * contact] = unknown[contact];
    problem->reaction[3 * contact + 1] =
        own < 0 ? 0 : unknown[own] - problem->friction[contact] * unknown[contact];
    problem->reaction[3 * contact + 2] = 0;
  }
}

// The LCP of friction is not copositive, so Lemke's path can end on a ray; another path is then
// tried.
static bool solve_as_lcp(struct siconos *siconos, enum contact_solver solver,
                         const struct local_problem *problem, struct call call) {
  static const double EDGE_SCALES[] = {1000, 30, 1, 0.03};
  int *friction_column = siconos->friction_column;
  call.size = problem->count;
  for (int contact = 0; contact < problem->count; contact++) {
    friction_column[contact] = problem->friction[contact] > 0 ? call.size : -1;
    call.size += problem->friction[contact] > 0 ? 2 : 0;
  }
  if (call.size > problem->count && !siconos_handles_friction(solver)) {
    return false;
  }
  int paths = call.size > problem->count ? (int)(sizeof EDGE_SCALES / sizeof *EDGE_SCALES) : 1;
  for (int path = 0; path < paths; path++) {
    write_lcp(problem, friction_column, &call);
    scale_edge_rows(&call, problem->count, EDGE_SCALES[path]);
    if (!call_siconos(siconos, solver, &call)) {
      return false;
    }
    read_lcp(problem, friction_column, call.unknown);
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
  COPY(call.matrix, problem->delassus, (long)call.size * call.size);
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
