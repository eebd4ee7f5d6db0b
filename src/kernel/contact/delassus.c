#include "kernel/contact/delassus.h"

#include "kernel/contact/delassus_block.h"
#include "kernel/contact/structured.h"
#include "kernel/linear/factoring.h"

#include <stdlib.h>

enum { FEWEST_APART = 16, SWEEP_LIMIT = 80 };

bool delassus_create(struct delassus *delassus, int block_count, struct arena *arena) {
  *delassus = (struct delassus){.siconos = siconos_create(), .fewest_apart = FEWEST_APART};
  patch_create(&delassus->patch, block_count, arena);
  clusters_create(&delassus->clusters, block_count, arena);
  return delassus->siconos && !arena->exhausted;
}

void delassus_destroy(struct delassus *delassus) {
  siconos_destroy(delassus->siconos);
  patch_destroy(&delassus->patch);
  clusters_destroy(&delassus->clusters);
  free(delassus->response);
  free(delassus->parts);
  free(delassus->numbers);
  free(delassus->modes);
  free(delassus->pivots);
  free(delassus->decided);
  *delassus = (struct delassus){0};
}

// A planar solver gets the ground's friction along the present heading only; the row across it
// stays in A and turns the heading from one iteration to the next, so the converged cone is still
// exact.
bool delassus_decides_row(const struct contact *contact, int row, enum contact_solver solver) {
  if (row == NORMAL) {
    return !traits_of(contact)->has_given_normal;
  }
  return contact->friction > 0 &&
         (row == ALONG || (traits_of(contact)->has_cone && !siconos_is_planar(solver)));
}

void delassus_release_rows(struct contact *contact, enum contact_solver solver) {
  contact->coupling = 0;
  for (int row = 0; row < 3; row++) {
    if (delassus_decides_row(contact, row, solver)) {
      contact->rigidity.at[row] = 0;
      contact->offset.at[row] = contact->force.at[row];
    }
  }
}

struct assembly {
  struct delassus *delassus;
  enum contact_solver solver;
  struct contact_set *set;
  const struct contact_context *context;
  struct system *system;
  long size; // three slots for each contact, cluster after cluster

  // All [size]. The clusters' subproblems have their parts of these.
  double *reaction, *motion, *change;
  double *compliance; // m/N: what W's diagonal has beyond H^T A^-1 H
  double *free_motion;
};

static struct contact *contact_of(const struct assembly *assembly, long slot) {
  return &assembly->set->items[assembly->delassus->clusters.members[slot / 3]];
}

static bool reserve(struct delassus *delassus, long size) {
  enum { VECTORS = 9 };
  const struct clusters *clusters = &delassus->clusters;
  long numbers = VECTORS * size;
  for (int index = 0; index < clusters->count; index++) {
    long count = clusters->starts[index + 1] - clusters->starts[index];
    if (count > DELEGATION_LIMIT) {
      return false;
    }
    numbers += 2 * (3 * count) * (3 * count); // W and the factors
  }
  return RESERVE(delassus->numbers, delassus->number_capacity, numbers) &&
         RESERVE(delassus->parts, delassus->part_capacity, clusters->count) &&
         RESERVE(delassus->modes, delassus->mode_capacity, size) &&
         RESERVE(delassus->pivots, delassus->pivot_capacity, size) &&
         RESERVE(delassus->decided, delassus->decided_capacity, size);
}

static double *take(double **next, long count) {
  *next += count;
  return *next - count;
}

static void lay_out(struct assembly *assembly) {
  const struct delassus *delassus = assembly->delassus;
  const struct clusters *clusters = &delassus->clusters;
  double *next = delassus->numbers;
  assembly->reaction = take(&next, assembly->size);
  assembly->motion = take(&next, assembly->size);
  assembly->change = take(&next, assembly->size);
  assembly->compliance = take(&next, assembly->size);
  assembly->free_motion = take(&next, assembly->size);
  for (int index = 0; index < clusters->count; index++) {
    int count = clusters->starts[index + 1] - clusters->starts[index];
    long first = 3L * clusters->starts[index];
    long size = 3L * count;
    struct subproblem *part = &delassus->parts[index];
    *part = (struct subproblem){.problem = {.count = count, .reaction = &assembly->reaction[first]},
                                .motion = &assembly->motion[first],
                                .change = &assembly->change[first],
                                .modes = &delassus->modes[first],
                                .pivots = &delassus->pivots[first],
                                .mode_count = -1};
    part->problem.delassus = take(&next, size * size);
    part->problem.free_motion = take(&next, size);
    part->problem.friction = take(&next, count);
    part->settled_motion = take(&next, size);
    part->work = take(&next, size);
    part->factors = take(&next, size * size);
  }
}

// Sets a contact's guess, and completes its `diagonal` entries of W, which are `stride` apart.
//
// The structured route's compliance on the change of force keeps W regular here too. Rows that a
// contact lacks are uncoupled, with a like diagonal, and a brake's normal row yields its given
// force.
static void set_up_contact(const struct assembly *assembly, long first, const vec3 *correction,
                           double *diagonal, long stride) {
  const struct contact *contact = contact_of(assembly, first);
  const bool *decided = &assembly->delassus->decided[first];
  vec3 value = vec_add(contact->value, contact_rates(contact, correction));
  double least = 1 / contact_rigidity(contact, assembly->context);
  vec3 own = vec(least + contact->give, least + contact->give_along, least);
  int model = traits_of(contact)->has_given_normal ? ALONG : NORMAL;
  double idle = diagonal[model * stride] + own.at[model];
  for (int row = 0; row < 3; row++) {
    assembly->compliance[first + row] = decided[row] ? own.at[row] : idle;
    diagonal[row * stride] += assembly->compliance[first + row];
    assembly->reaction[first + row] = decided[row] || row == NORMAL ? contact->force.at[row] : 0;
    assembly->motion[first + row] = decided[row] ? value.at[row] : 0;
  }
}

// After a step's first iteration the active set seldom changes, so it is tried again first. The
// subproblem reads statuses from a motion, so each slipping contact is given a slip against its
// force.
static void recall_statuses(const struct assembly *assembly, struct subproblem *part, long first) {
  long size = 3L * part->problem.count;
  for (long own = 0; own < size; own++) {
    bool slips = own % 3 != NORMAL && contact_of(assembly, first + own)->status == CONTACT_SLIPPING;
    double compliance = part->problem.delassus[(own - own % 3) * (size + 1)];
    part->settled_motion[own] = slips ? -compliance * part->problem.reaction[own] : 0;
  }
  part->has_statuses = true;
}

static bool set_up_cluster(const struct assembly *assembly, int index, const vec3 *correction) {
  struct delassus *delassus = assembly->delassus;
  const struct local_problem *problem = &delassus->parts[index].problem;
  long first = 3L * delassus->clusters.starts[index];
  long size = 3L * problem->count;
  for (long slot = first; slot < first + size; slot++) {
    delassus->decided[slot] =
        delassus_decides_row(contact_of(assembly, slot), (int)(slot % 3), assembly->solver);
  }
  struct delassus_rows rows = {assembly->set->items, &delassus->clusters.members[first / 3],
                               &delassus->decided[first], problem->count};
  if (!delassus_form_block(&rows, assembly->system, &delassus->patch, problem->delassus)) {
    return false;
  }
  for (long own = 0; own < size; own += 3) {
    set_up_contact(assembly, first + own, correction, &problem->delassus[own * (size + 1)],
                   size + 1);
    problem->friction[own / 3] = contact_of(assembly, first + own)->friction;
  }
  if (assembly->context->iteration > 0) {
    recall_statuses(assembly, &delassus->parts[index], first);
  }
  return true;
}

// Sets the response to `forces` [size].
static void respond(const struct assembly *assembly, const double *forces) {
  const struct delassus *delassus = assembly->delassus;
  CLEAR(delassus->response, assembly->system->layout.block_count);
  for (long first = 0; first < assembly->size; first += 3) {
    vec3 force;
    for (int row = 0; row < 3; row++) {
      force.at[row] = delassus->decided[first + row] ? forces[first + row] : 0;
    }
    contact_apply(contact_of(assembly, first), force, delassus->response);
  }
  system_solve(assembly->system, delassus->response);
}

// motion += sign W forces, with the whole of W, once the response to them is set.
static void add_whole_motion(const struct assembly *assembly, double sign, const double *forces,
                             double *motion) {
  for (long first = 0; first < assembly->size; first += 3) {
    vec3 rates = contact_rates(contact_of(assembly, first), assembly->delassus->response);
    for (long slot = first; slot < first + 3; slot++) {
      double rate = assembly->delassus->decided[slot] ? rates.at[slot - first] : 0;
      motion[slot] += sign * (rate + assembly->compliance[slot] * forces[slot]);
    }
  }
}

// The squared norm of the whole problem's q.
static double free_motion_norm(const struct assembly *assembly) {
  const struct delassus *delassus = assembly->delassus;
  COPY(assembly->free_motion, assembly->motion, assembly->size);
  respond(assembly, assembly->reaction);
  add_whole_motion(assembly, -1, assembly->reaction, assembly->free_motion);
  double sum = 0;
  for (int index = 0; index < delassus->clusters.count; index++) {
    sum += subproblem_motion_norm(&delassus->parts[index],
                                  &assembly->free_motion[3L * delassus->clusters.starts[index]]);
  }
  return sum;
}

// The residual that local_problem_residual defines, for all clusters together.
static double whole_residual(const struct delassus *delassus, double free_norm) {
  struct subproblem_norms sum = {0};
  for (int index = 0; index < delassus->clusters.count; index++) {
    struct subproblem_norms norms = subproblem_measure(&delassus->parts[index]);
    sum.miss += norms.miss;
    sum.reaction += norms.reaction;
  }
  return sum.miss == 0 ? 0 : sqrt(sum.miss / larger(free_norm, sum.reaction));
}

// Leaves each cluster's motion as if the others had not changed.
static bool sweep(const struct assembly *assembly) {
  struct delassus *delassus = assembly->delassus;
  delassus->sweeps++;
  for (int index = 0; index < delassus->clusters.count; index++) {
    if (!subproblem_settle(&delassus->parts[index], delassus->siconos, assembly->solver,
                           &delassus->calls)) {
      return false;
    }
  }
  respond(assembly, assembly->change);
  double *total = components(delassus->total_response);
  const double *response = components(delassus->response);
  for (long index = 0; index < 3L * assembly->system->layout.block_count; index++) {
    total[index] += response[index];
  }
  return true;
}

static bool iterate(const struct assembly *assembly) {
  const struct delassus *delassus = assembly->delassus;
  double free_norm = free_motion_norm(assembly);
  double *true_motion = assembly->free_motion;
  COPY(true_motion, assembly->motion, assembly->size);
  double earlier[2] = {INFINITY, INFINITY};
  for (int round = 0; round < SWEEP_LIMIT && sweep(assembly); round++) {
    double left = whole_residual(delassus, free_norm);
    add_whole_motion(assembly, 1, assembly->change, true_motion);
    COPY(assembly->motion, true_motion, assembly->size);
    double residual = whole_residual(delassus, free_norm);
    // A solver that stops short of the tolerance leaves a residual which no sweep would remove.
    if (residual <= SICONOS_TOLERANCE || (residual <= 2 * left && residual <= ACCEPTED_RESIDUAL)) {
      return true;
    }
    // A change takes two sweeps to come back to its cluster.
    if (!(residual < 0.5 * earlier[round % 2])) {
      return false;
    }
    earlier[round % 2] = residual;
  }
  return false;
}

static void take_answer(const struct assembly *assembly, vec3 *correction) {
  const struct delassus *delassus = assembly->delassus;
  for (long slot = 0; slot < assembly->size; slot++) {
    if (delassus->decided[slot]) {
      contact_of(assembly, slot)->offset.at[slot % 3] = assembly->reaction[slot];
    }
  }
  for (int block = 0; block < assembly->system->layout.block_count; block++) {
    correction[block] = vec_add(correction[block], delassus->total_response[block]);
  }
}

// Changes neither the contacts nor `correction` unless it succeeds.
static bool solve_clusters(struct assembly *assembly, bool apart, vec3 *correction) {
  struct delassus *delassus = assembly->delassus;
  if (!clusters_find(&delassus->clusters, assembly->set, assembly->system, apart) ||
      !reserve(delassus, assembly->size)) {
    return false;
  }
  lay_out(assembly);
  for (int index = 0; index < delassus->clusters.count; index++) {
    if (!set_up_cluster(assembly, index, correction)) {
      return false;
    }
  }
  CLEAR(delassus->total_response, assembly->system->layout.block_count);
  if (!(delassus->clusters.count > 1 ? iterate(assembly) : sweep(assembly))) {
    return false;
  }
  take_answer(assembly, correction);
  return true;
}

bool delassus_solve(struct delassus *delassus, enum contact_solver solver, struct contact_set *set,
                    const struct contact_context *context, struct system *system,
                    vec3 *correction) {
  struct assembly assembly = {
      .delassus = delassus, .solver = solver, .set = set, .context = context, .system = system};
  if (!RESERVE(delassus->response, delassus->response_capacity, 2L * system->layout.block_count)) {
    set->exhausted = true;
    return false;
  }
  delassus->total_response = delassus->response + system->layout.block_count;
  for (int index = 0; index < set->count; index++) {
    assembly.size += 3L * set->items[index].delegated;
  }
  if (assembly.size == 0 ||
      solve_clusters(&assembly, assembly.size >= 3L * delassus->fewest_apart, correction)) {
    return true;
  }
  if (delassus->clusters.count <= 1) {
    return false;
  }
  delassus->fallbacks++;
  return solve_clusters(&assembly, false, correction);
}
