#include "comparison/fclib_writer.h"

#include "comparison/fclib_library.h"

#include <string.h>

enum { COMPRESSED_COLUMNS = -1, STRUCTURE_BYTES = 40000 };

static struct fclib_matrix matrix_of(const sparse_matrix *matrix) {
  return (struct fclib_matrix){.nzmax = sparse_matrix_count(matrix),
                               .m = matrix->m,
                               .n = matrix->n,
                               .p = matrix->p,
                               .i = matrix->i,
                               .x = matrix->x,
                               .nz = COMPRESSED_COLUMNS};
}

static struct fclib_solution solution_of(const struct answer *answer) {
  return (struct fclib_solution){.v = answer->motion, .u = answer->velocity, .r = answer->reaction};
}

static char *own_copy(const char *text, struct arena *arena) {
  long size = (long)strlen(text) + 1;
  char *copy = arena_allocate(arena, size, 1);
  COPY(copy, text, copy ? size : 0);
  return copy;
}

static bool write_problem(const struct problem *problem, struct fclib_info *info,
                          const char *path) {
  if (problem->form == FORM_LOCAL) {
    struct fclib_matrix delassus = matrix_of(&problem->delassus);
    struct fclib_local local = {.W = &delassus,
                                .mu = problem->friction,
                                .q = problem->free_velocity,
                                .spacedim = 3,
                                .info = info};
    return fclib.fclib_write_local(&local, path) == 1;
  }
  struct fclib_matrix mass = matrix_of(&problem->mass);
  struct fclib_matrix rows = matrix_of(&problem->rows);
  struct fclib_global global = {.M = &mass,
                                .H = &rows,
                                .mu = problem->friction,
                                .f = problem->load,
                                .w = problem->free_velocity,
                                .spacedim = 3,
                                .info = info};
  return fclib.fclib_write_global(&global, path) == 1;
}

bool write_fclib(const struct problem *problem, const char *path, struct arena *arena) {
  struct fclib_info info = {own_copy(problem->title, arena), own_copy(problem->description, arena),
                            own_copy(problem->remarks, arena)};
  struct fclib_solution solution = solution_of(&problem->solution);
  struct fclib_solution guess = solution_of(&problem->guess);
  return !arena->exhausted && write_problem(problem, &info, path) &&
         fclib.fclib_write_solution(&solution, path) == 1 &&
         fclib.fclib_write_guesses(1, &guess, path) == 1;
}

long fclib_size(const struct problem *problem) {
  long entries = (long)sparse_matrix_count(&problem->delassus) +
                 sparse_matrix_count(&problem->mass) + sparse_matrix_count(&problem->rows);
  // Each unknown has a column's start, a right-hand side, and its values in two answers.
  return STRUCTURE_BYTES + 12 * entries + 28L * problem->freedoms + 140L * problem->count;
}
