#include "kernel/contact/subproblem.h"

#include "base/memory.h"
#include "base/processor.h"
#include "kernel/linear/lapack.h"

// The share of the tolerance that a cluster must meet to be left alone, so that the residuals of
// all such clusters cannot add up to more than the tolerance.
static const double OWN_SHARE = 0.25;

static vec3 rows_at(const double *values, long first) {
  return vec(values[first], values[first + 1], values[first + 2]);
}

static double normal_compliance(const struct local_problem *problem, long first) {
  return problem->delassus[first * (3L * problem->count + 1)];
}

struct subproblem_norms subproblem_measure(const struct subproblem *part) {
  const struct local_problem *problem = &part->problem;
  struct subproblem_norms norms = {0};
  for (long first = 0; first < 3L * problem->count; first += 3) {
    double compliance = normal_compliance(problem, first);
    vec3 reaction = rows_at(problem->reaction, first);
    vec3 miss = natural_map(reaction, vec_scale(1 / compliance, rows_at(part->motion, first)),
                            problem->friction[first / 3]);
    norms.miss += compliance > 0 ? compliance * vec_dot(miss, miss) : INFINITY;
    norms.reaction += compliance * vec_dot(reaction, reaction);
  }
  return norms;
}

double subproblem_motion_norm(const struct subproblem *part, const double *motion) {
  double sum = 0;
  for (long first = 0; first < 3L * part->problem.count; first += 3) {
    vec3 rows = rows_at(motion, first);
    sum += vec_dot(rows, rows) / normal_compliance(&part->problem, first);
  }
  return sum;
}

// motion += sign W force
FOR_EACH_PROCESSOR
static void add_motion(const struct local_problem *problem, double sign, const double *force,
                       double *motion) {
  long size = 3L * problem->count;
  for (long column = 0; column < size; column++) {
    double factor = sign * force[column];
    if (factor != 0) {
      INDEPENDENT_ROUNDS
      for (long row = 0; row < size; row++) {
        motion[row] += factor * problem->delassus[column * size + row];
      }
    }
  }
}

// q = u - W r
static void find_free_motion(struct subproblem *part) {
  const struct local_problem *problem = &part->problem;
  COPY(problem->free_motion, part->motion, 3L * problem->count);
  add_motion(problem, -1, problem->reaction, problem->free_motion);
  part->scale =
      larger(subproblem_motion_norm(part, problem->free_motion), subproblem_measure(part).reaction);
}

static bool is_good(const struct subproblem *part, double miss) {
  return isfinite(miss) && miss <= square(OWN_SHARE * SICONOS_TOLERANCE) * part->scale;
}

// A row that has neither force nor motion at a stuck contact is taken to be idle.
static void list_modes(struct subproblem *part) {
  const struct local_problem *problem = &part->problem;
  part->mode_count = 0;
  for (int first = 0; first < 3 * problem->count; first += 3) {
    vec3 reaction = rows_at(problem->reaction, first);
    vec3 trial = vec_add_scaled(reaction, -1 / normal_compliance(problem, first),
                                rows_at(part->settled_motion, first));
    if (!(trial.x > 0)) {
      continue;
    }
    double friction = problem->friction[first / 3];
    vec3 tangent = vec(0, trial.y, trial.z);
    bool sticks = vec_length(tangent) < friction * trial.x;
    part->modes[part->mode_count++] = (struct row_mode){
        first, vec_add_scaled(vec(1, 0, 0), sticks ? 0 : friction, vec_unit(tangent))};
    for (int row = 1; row < 3 && sticks; row++) {
      if (trial.at[row] != 0 || part->motion[first + row] != 0) {
        part->modes[part->mode_count++] =
            (struct row_mode){first + row, vec(0, row == 1, row == 2)};
      }
    }
  }
}

static bool factor_modes(struct subproblem *part) {
  list_modes(part);
  long size = 3L * part->problem.count;
  int count = part->mode_count;
  for (long column = 0; column < count; column++) {
    const struct row_mode *mode = &part->modes[column];
    const double *entries = &part->problem.delassus[(mode->slot - mode->slot % 3) * size];
    for (long row = 0; row < count; row++) {
      const double *entry = &entries[part->modes[row].slot];
      part->factors[column * count + row] =
          vec_dot(mode->force, vec(entry[0], entry[size], entry[2 * size]));
    }
  }
  if (count == 0 || !load_lapack() ||
      lapack.LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, count, count, part->factors, count,
                                 part->pivots)) {
    part->mode_count = -1;
  }
  return part->mode_count > 0;
}

static void take_change(const struct subproblem *part) {
  for (long slot = 0; slot < 3L * part->problem.count; slot++) {
    part->problem.reaction[slot] += part->change[slot];
  }
  add_motion(&part->problem, 1, part->change, part->motion);
}

// Leaves the better of the old answer and the carried one, and returns its residual.
static double carry_over(struct subproblem *part, double miss) {
  if (part->mode_count < 0 && !factor_modes(part)) {
    return miss;
  }
  long size = 3L * part->problem.count;
  int count = part->mode_count;
  for (int index = 0; index < count; index++) {
    part->work[index] = -part->motion[part->modes[index].slot];
  }
  (void)lapack.LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', count, 1, part->factors, count,
                                   part->pivots, part->work, count);
  for (int index = 0; index < count; index++) {
    const struct row_mode *mode = &part->modes[index];
    for (int row = 0; row < 3; row++) {
      part->change[mode->slot - mode->slot % 3 + row] += part->work[index] * mode->force.at[row];
    }
  }
  COPY(part->work, part->problem.reaction, size);
  COPY(part->settled_motion, part->motion, size);
  take_change(part);
  double carried = subproblem_measure(part).miss;
  if (carried < miss) {
    return carried;
  }
  COPY(part->problem.reaction, part->work, size);
  COPY(part->motion, part->settled_motion, size);
  CLEAR(part->change, size);
  return miss;
}

static bool solve_with(struct siconos *siconos, enum contact_solver solver,
                       const struct local_problem *problem) {
  if (solver != SOLVER_AUTO) {
    return siconos_solve(siconos, solver, problem) <= ACCEPTED_RESIDUAL;
  }
  // Lemke's answer to a problem with true cones is a good guess for a second try of Newton.
  return solve_with(siconos, SOLVER_NSN, problem) || solve_with(siconos, SOLVER_LEMKE, problem) ||
         solve_with(siconos, SOLVER_NSN, problem) ||
         (problem->count <= 50 && solve_with(siconos, SOLVER_NSGS, problem));
}

static bool ask_siconos(struct subproblem *part, struct siconos *siconos,
                        enum contact_solver solver) {
  const struct local_problem *problem = &part->problem;
  long size = 3L * problem->count;
  if (part->has_statuses) { // otherwise nothing has changed since q was found
    find_free_motion(part);
  }
  COPY(part->work, problem->reaction, size);
  if (!solve_with(siconos, solver, problem)) {
    return false;
  }
  for (long slot = 0; slot < size; slot++) {
    part->work[slot] = problem->reaction[slot] - part->work[slot];
    part->change[slot] += part->work[slot];
  }
  add_motion(problem, 1, part->work, part->motion);
  part->mode_count = -1;
  return true;
}

bool subproblem_settle(struct subproblem *part, struct siconos *siconos, enum contact_solver solver,
                       long *calls) {
  long size = 3L * part->problem.count;
  CLEAR(part->change, size);
  double miss = subproblem_measure(part).miss;
  if (part->scale == 0) {
    find_free_motion(part);
  }
  if (part->has_statuses && !is_good(part, miss)) {
    miss = carry_over(part, miss);
  }
  if (!is_good(part, miss)) {
    ++*calls;
    if (!ask_siconos(part, siconos, solver)) {
      return false;
    }
  }
  COPY(part->settled_motion, part->motion, size);
  part->has_statuses = true;
  return true;
}
