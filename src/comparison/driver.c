#include "comparison/driver.h"

#include "base/clock.h"
#include "kernel/contact/planar_lcp.h"
#include "kernel/contact/siconos_library.h"

#include <CSparseMatrix_internal.h>
#include <FrictionContactProblem.h>
#include <Friction_cst.h>
#include <GlobalFrictionContactProblem.h>
#include <LinearComplementarityProblem.h>
#include <NumericsSparseMatrix.h>

enum { ENDLESS = 1000000000 };

// Some solvers overwrite their problem, so all of this is a copy.
struct setting {
  struct arena arena;
  int size;
  NumericsMatrix *matrix, *rows;
  double *vector, *image, *friction;
  double *load, *motion; // of a global problem
};

static int rows_per_contact(const struct method *method) {
  return method->family == FAMILY_PLANAR ? 2 : 3;
}

static bool takes_lcp(const struct method *method) {
  return method->family == FAMILY_LCP || method->family == FAMILY_PIVOTING;
}

static NumericsMatrix *store_by_columns(const sparse_matrix *matrix) {
  NumericsMatrix *stored = numerics.NM_create(NM_SPARSE, matrix->m, matrix->n);
  numerics.NM_csc_alloc(stored, sparse_matrix_count(matrix));
  stored->matrix2->origin = NSM_CSC;
  CSparseMatrix *columns = stored->matrix2->csc;
  for (int column = 0; column <= matrix->n; column++) {
    columns->p[column] = matrix->p[column];
  }
  for (int index = 0; index < sparse_matrix_count(matrix); index++) {
    columns->i[index] = matrix->i[index];
    columns->x[index] = matrix->x[index];
  }
  return stored;
}

static NumericsMatrix *store_by_blocks(NumericsMatrix *by_columns, int block_size) {
  SparseBlockStructuredMatrix *blocks = numerics.SBM_new();
  numerics.SBM_from_csparse(block_size, numerics.NM_csc(by_columns), blocks);
  return numerics.NM_new_SBM(by_columns->size0, by_columns->size1, blocks);
}

static double *expand(const sparse_matrix *matrix, struct arena *arena) {
  double *dense = arena_allocate(arena, (long)matrix->m * matrix->n, sizeof *dense);
  for (long column = 0; dense && column < matrix->n; column++) {
    for (int index = matrix->p[column]; index < matrix->p[column + 1]; index++) {
      dense[column * matrix->m + matrix->i[index]] = matrix->x[index];
    }
  }
  return dense;
}

static NumericsMatrix *store(const sparse_matrix *matrix, enum storage storage, int block_size,
                             struct arena *arena) {
  if (storage == STORAGE_DENSE) {
    double *dense = expand(matrix, arena);
    return dense ? numerics.NM_create_from_data(NM_DENSE, matrix->m, matrix->n, dense) : NULL;
  }
  NumericsMatrix *by_columns = store_by_columns(matrix);
  return storage == STORAGE_BLOCKS ? store_by_blocks(by_columns, block_size) : by_columns;
}

// The first `kept` of each contact's three rows and columns.
static bool keep_rows(sparse_matrix *part, const sparse_matrix *matrix, int kept,
                      struct arena *arena) {
  sparse_matrix *entries = sparse_entries_create();
  for (int column = 0; column < matrix->n; column++) {
    for (int index = matrix->p[column]; index < matrix->p[column + 1]; index++) {
      int row = matrix->i[index];
      if (row % 3 < kept && column % 3 < kept) {
        sparse_entries_add(&entries, row / 3 * kept + row % 3, column / 3 * kept + column % 3,
                           matrix->x[index]);
      }
    }
  }
  int size = matrix->m / 3 * kept;
  return sparse_matrix_keep(part, size, size, &entries, arena);
}

static bool set_local(struct setting *setting, const struct solver_call *call,
                      const struct answer *start, int kept) {
  sparse_matrix part;
  if (!keep_rows(&part, &call->form->delassus, kept, &setting->arena)) {
    return false;
  }
  setting->size = part.m;
  setting->matrix = store(&part, method_storage(call->method, call->form), kept, &setting->arena);
  for (int row = 0; row < part.m; row++) {
    int whole = row / kept * 3 + row % kept;
    setting->vector[row] = call->form->free_velocity[whole];
    setting->image[row] = start->velocity[whole];
    call->unknown[row] = start->reaction[whole];
  }
  return setting->matrix != NULL;
}

static bool set_planar_lcp(struct setting *setting, const struct solver_call *call,
                           const struct answer *start) {
  const struct standard_form *form = call->form;
  struct arena *arena = &setting->arena;
  int count = form->problem->count;
  struct local_problem local = {count, expand(&form->delassus, arena), form->free_velocity,
                                setting->friction, start->reaction};
  int *columns = arena_allocate(arena, count, sizeof *columns);
  double *dense = arena_allocate(arena, 9L * count * count, sizeof *dense);
  if (arena->exhausted) {
    return false;
  }
  struct planar_lcp lcp = planar_lcp_lay_out(&local, columns);
  planar_lcp_write(&lcp, 0, dense, setting->vector, call->unknown);
  setting->size = lcp.size;
  setting->matrix = numerics.NM_create_from_data(NM_DENSE, lcp.size, lcp.size, dense);
  return true;
}

static void set_global(struct setting *setting, const struct solver_call *call,
                       const struct answer *start) {
  const struct problem *problem = call->form->problem;
  setting->matrix = store_by_columns(&problem->mass);
  setting->rows = store_by_columns(&problem->rows);
  COPY(setting->load, problem->load, problem->freedoms);
  COPY(setting->vector, problem->free_velocity, 3L * problem->count);
  COPY(setting->image, start->velocity, 3L * problem->count);
  COPY(call->unknown, start->reaction, 3L * problem->count);
}

static bool set_up(struct setting *setting, const struct solver_call *call) {
  const struct problem *problem = call->form->problem;
  struct arena *arena = &setting->arena;
  long size = 3L * problem->count;
  struct answer start = {.motion = ALLOCATE(arena, setting->motion, problem->freedoms)};
  ALLOCATE(arena, start.reaction, size);
  ALLOCATE(arena, start.velocity, size);
  ALLOCATE(arena, setting->vector, size);
  ALLOCATE(arena, setting->image, size);
  ALLOCATE(arena, setting->friction, problem->count);
  ALLOCATE(arena, setting->load, problem->freedoms);
  if (arena->exhausted) {
    return false;
  }
  COPY(setting->friction, problem->friction, problem->count);
  if (call->start) {
    COPY(start.reaction, call->start, size);
    complete_answer(call->form, &start);
  }
  if (call->method->family == FAMILY_GLOBAL) {
    set_global(setting, call, &start);
    return true;
  }
  if (!takes_lcp(call->method)) {
    return set_local(setting, call, &start, rows_per_contact(call->method));
  }
  return call->form->frictionless ? set_local(setting, call, &start, 1)
                                  : set_planar_lcp(setting, call, &start);
}

// Siconos's defaults, but for the limits and for the balancing without which ADMM seldom converges.
static SolverOptions *choose_options(const struct solver_call *call) {
  const struct method *method = call->method;
  SolverOptions *options = numerics.solver_options_create(method->identifier);
  options->iparam[SICONOS_IPARAM_MAX_ITER] =
      method->iteration_limit > 0 ? method->iteration_limit : ENDLESS;
  options->dparam[SICONOS_DPARAM_TOL] = call->tolerance;
  if (method->identifier == SICONOS_FRICTION_3D_ADMM ||
      method->identifier == SICONOS_GLOBAL_FRICTION_3D_ADMM) {
    options->iparam[SICONOS_FRICTION_3D_ADMM_IPARAM_RHO_STRATEGY] =
        SICONOS_FRICTION_3D_ADMM_RHO_STRATEGY_RESIDUAL_BALANCING;
  }
  return options;
}

static int run_driver(const struct setting *setting, const struct solver_call *call,
                      SolverOptions *options) {
  int count = call->form->problem->count;
  if (takes_lcp(call->method)) {
    LinearComplementarityProblem problem = {setting->size, setting->matrix, setting->vector};
    return numerics.linearComplementarity_driver(&problem, call->unknown, setting->image, options);
  }
  if (call->method->family == FAMILY_GLOBAL) {
    GlobalFrictionContactProblem problem = {.dimension = 3,
                                            .numberOfContacts = count,
                                            .M = setting->matrix,
                                            .H = setting->rows,
                                            .q = setting->load,
                                            .b = setting->vector,
                                            .mu = setting->friction};
    return numerics.gfc3d_driver(&problem, call->unknown, setting->image, setting->motion, options);
  }
  int dimension = rows_per_contact(call->method);
  FrictionContactProblem problem = {dimension, count, setting->matrix, setting->vector,
                                    setting->friction};
  return (dimension == 2 ? numerics.fc2d_driver : numerics.fc3d_driver)(&problem, call->unknown,
                                                                        setting->image, options);
}

bool call_solver(const struct solver_call *call, struct solver_claim *claim) {
  struct setting setting = {0};
  bool ready = load_siconos() && set_up(&setting, call);
  if (ready) {
    SolverOptions *options = choose_options(call);
    double start = processor_clock();
    int code = run_driver(&setting, call, options);
    *claim = (struct solver_claim){code == 0, options->iparam[SICONOS_IPARAM_ITER_DONE],
                                   processor_clock() - start};
  }
  arena_free(&setting.arena);
  return ready;
}

bool read_unknown(const struct solver_call *call, double *reaction) {
  const struct problem *problem = call->form->problem;
  CLEAR(reaction, 3L * problem->count);
  if (!takes_lcp(call->method)) {
    int kept = rows_per_contact(call->method);
    for (int row = 0; row < kept * problem->count; row++) {
      reaction[row / kept * 3 + row % kept] = call->unknown[row];
    }
    return true;
  }
  struct arena arena = {0};
  int *columns = arena_allocate(&arena, problem->count, sizeof *columns);
  if (!columns) {
    return false;
  }
  struct local_problem local = {
      .count = problem->count, .friction = problem->friction, .reaction = reaction};
  struct planar_lcp lcp = planar_lcp_lay_out(&local, columns);
  planar_lcp_read(&lcp, call->unknown);
  arena_free(&arena);
  return true;
}
