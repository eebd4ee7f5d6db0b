// What changes as a model runs, apart from its contacts.
#ifndef FUNIS_MODEL_STATE_H
#define FUNIS_MODEL_STATE_H

#include "base/memory.h"
#include "model/model.h"

struct energy_account {
  double initial;    // J, kinetic + elastic + gravity at the start
  double work;       // J, done by drives, forces and boarding payload
  double dissipated; // J, by damping, friction and impacts
};

struct counters {
  long steps;             // of the model's length, each perhaps taken in parts
  long retried_steps;     // that had to be halved
  long unconverged_steps; // that failed even so: the run stops at the first
  long newton_passes;
  long siconos_steps;     // in which Siconos was called
  double max_penetration; // m
};

struct state {
  double time;           // s
  double thermal_change; // K, in effect
  vec3 *position;        // m [block_count]
  vec3 *velocity;        // m/s [block_count]
  double *mass;          // kg [block_count]: rope, point mass, carrier and payload
  double *tension;       // N [element_count]
  double *extension;     // m [element_count], beyond the free length
  double *payload;       // kg [carrier_count]
  vec3 *end_load;        // N [point_count]: weight, less inertia and drag, of the rope lumped there
  vec3 *support_load;    // N [points and wheels], on the components that are held

  // The step before, which BDF2 needs.
  double last_step;       // s, or 0 when there is no history to use
  vec3 *last_move;        // m [block_count]
  vec3 *last_velocity;    // m/s [block_count], at that step's start
  double *last_extending; // m [element_count]

  struct energy_account energy;
  struct counters counters;
};

bool state_create(struct state *state, const struct model *model, struct arena *arena);

// Sums the masses afresh, with the payloads as they stand.
void state_gather_masses(struct state *state, const struct model *model);

// kg at a point that belong to its ropes: their half elements, and carriers gripped right there.
static inline double state_end_mass(const struct state *state, const struct model *model,
                                    int point) {
  return state->mass[point] - model->points[point].mass;
}

// The mass that each component of a block carries, in kg; 0 for a wheel's unused components.
vec3 state_block_mass(const struct state *state, const struct model *model, int block);

#endif
