// The Siconos route: forms the Delassus operator W = H^T A^-1 H for the delegated contacts and has
// Siconos solve for their forces. Grooves, and any contacts that are not delegated, stay eliminated
// inside A.
//
// Only the blocks of W within clusters are formed. Each sweep solves every cluster with the others'
// forces held, and one solve of the system then tells them all of each other's changes, until the
// residual of the whole problem is met. If that is slow, all contacts are solved as one cluster.
#ifndef FUNIS_CONTACT_DELASSUS_H
#define FUNIS_CONTACT_DELASSUS_H

#include "kernel/contact/clusters.h"
#include "kernel/contact/subproblem.h"
#include "kernel/linear/patch.h"

// A cluster's W is dense: beyond this many contacts one solve takes minutes.
enum { DELEGATION_LIMIT = 1500 };

struct delassus {
  struct siconos *siconos;
  struct patch patch;
  struct clusters clusters;
  int fewest_apart;     // fewer contacts are solved as one cluster
  vec3 *response;       // m [block_count], to the changes of force in one sweep
  vec3 *total_response; // m [block_count], to those in all sweeps
  struct subproblem *parts;
  double *numbers;
  struct row_mode *modes;
  int *pivots;
  bool *decided;
  long response_capacity; // of both, which are made when Siconos is first called
  long part_capacity, number_capacity, mode_capacity, pivot_capacity, decided_capacity;
  long calls, sweeps, fallbacks; // so far: of Siconos, over clusters, and on one cluster
};

bool delassus_create(struct delassus *delassus, int block_count, struct arena *arena);
void delassus_destroy(struct delassus *delassus);

// Whether the force of this row of a delegated contact is an unknown for `solver`.
bool delassus_decides_row(const struct contact *contact, int row, enum contact_solver solver);

// Takes the rows that `solver` will decide out of a delegated contact's law.
void delassus_release_rows(struct contact *contact, enum contact_solver solver);

// `correction` is the factored system's solution with the delegated forces as they stand. Finds
// their new values, stores them as the offsets of their laws, and updates `correction` to match.
// SOLVER_AUTO tries several solvers in turn. False if none succeeds.
bool delassus_solve(struct delassus *delassus, enum contact_solver solver, struct contact_set *set,
                    const struct contact_context *context, struct system *system, vec3 *correction);

#endif
