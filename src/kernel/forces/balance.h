// The balance of forces that statics and the time step both solve:
//
//   load - mass_damping x displacement + cables + force modules + contact forces = 0.
//
// In a time step `load` and `mass_damping` carry inertia and damping; in statics `mass_damping` is
// zero.
#ifndef FUNIS_FORCES_BALANCE_H
#define FUNIS_FORCES_BALANCE_H

#include "kernel/contact/delassus.h"
#include "kernel/elements/cable.h"
#include "kernel/forces/module.h"

// In a smaller model, two threads would only wait for each other.
enum { SHARED_ELEMENTS = 8000 };

// What a sweep finds for one batch of elements.
struct batch_outcome {
  vec3 ends[2]; // N, on the first tail and the last head
  struct cable_residual residual_norm;
  double moved; // m
};

enum balance_task { TASK_STATICS, TASK_STEP, TASK_SMALL_MOTIONS };

// The two states before a step, from which the scheme finds rates of change. All zero in statics.
struct step_history {
  double start_time, earlier_time; // s
  double memory;                   // as in the scheme
};

struct balance {
  const struct model *model;
  const struct state *state;
  struct system system;
  struct cables cables;
  struct contact_set contacts;
  struct kinks kinks;
  struct delassus delassus;
  struct contact_context context;
  struct motion motion;
  enum balance_task task;
  struct step_history history;
  void **workspaces;  // [force_count], of the model's force modules
  const double *mass; // kg [block_count], the state's
  struct flow *flows; // [rope_count], in this step or equilibrium
  struct drive_row *drive_rows;
  struct window *windows; // of the local iterations
  long window_capacity;
  vec3 *fluid_load;  // N [block_count], the fluid's share of `load`; NULL without a fluid
  bool loads_follow; // statics: follower loads are in the residual and the matrix, not in `load`

  // All [block_count].
  vec3 *displacement;            // m, from the state's position
  vec3 *drift;                   // m
  vec3 *load;                    // N
  struct sym_array mass_damping; // N/m: the grounding of the system
  vec3 *residual;                // N, as of the last evaluation
  vec3 *correction;        // m, of Newton's method; the right-hand side, in N, until that is solved
  vec3 *scratch;           // for use within one function
  double *block_stiffness; // N/m

  struct batch_outcome *outcomes; // [batch_count]
  struct force_scale *scales;     // [rope_count + 1], of the force modules
  double *allowances; // N [rope_count + 1] that may stay unbalanced: on each rope, and elsewhere

  long static_iterations; // linear solves in the search for equilibria

  double tie;       // statics: holds the nodes on wheels, in the matrix only, by this share of T/R
  double restraint; // N/m for each m of rope: holds all of it likewise, to make an iteration go
                    // downhill
  int negative_pivots;  // statics, if it may buckle: of the last matrix, and so of ways that lead
                        // downhill
  double residual_norm; // a large imbalance over its allowance: at most 1 when all are
  int worst_block;      // where
  int runaway;          // statics: a block that nothing holds, or -1
  bool exhausted;       // an allocation failed
};

bool balance_create(struct balance *balance, const struct model *model, const struct state *state,
                    struct arena *arena);
void balance_destroy(struct balance *balance);

// Locks what is held or imposed in a step that ends at `time`; when `at_rest`, driven
// wheels too, and in statics all turning.
void balance_set_locks(struct balance *balance, const struct state *state, double time,
                       bool at_rest);

// Call once `mass_damping` and the cables' laws are set.
void balance_prepare(struct balance *balance);

// Adds to `forces` what the last sweep of the batches has left for the blocks at their ends.
void balance_add_batch_ends(const struct balance *balance, vec3 *forces);

// Prepares the force modules for an equilibrium, or for small motions about one.
void balance_begin_statics(struct balance *balance, const struct state *state);

// Sets `load` [block_count] to the weights and to the loads that depend on time alone.
void balance_find_loads(const struct balance *balance, const struct state *state, double time,
                        enum time_side side, vec3 *load);

// Sets `mass_damping` to the damping, in N s/m, of the ropes and of the modules' dampers.
void balance_set_damping(struct balance *balance);

// Moves the modules' own unknowns and the turns by `share` of the correction. Turns are composed
// and not added, so their part of the correction is cleared.
void balance_advance_modules(struct balance *balance, double share);

// Lets the modules take a solution into the state. Call once `end_load` holds the ropes' weight.
void balance_commit_modules(const struct balance *balance, struct state *state);

// Moves the state by the displacement, and clears that.
void balance_commit_positions(struct balance *balance, struct state *state);

// What the module's `create` returned. The module must apply to the model.
static inline void *module_workspace(const struct balance *balance,
                                     const struct force_module *module) {
  int index = 0;
  while (balance->model->forces[index] != module) {
    index++;
  }
  return balance->workspaces[index];
}

// N that may stay unbalanced at a block, as of the last evaluation.
static inline double balance_allowance(const struct balance *balance, int block) {
  const struct model *model = balance->model;
  return balance->allowances[block < model->first_rope_block ? model->rope_count
                                                             : rope_of_node(model, block)];
}

// The rate of change that the scheme finds for a schedule, at the step's end.
static inline vec3 balance_schedule_rate(const struct balance *balance,
                                         const struct schedule *schedule) {
  const struct step_history *history = &balance->history;
  vec3 start = schedule_before(schedule, history->start_time);
  vec3 known =
      vec_add_scaled(start, history->memory,
                     vec_subtract(start, schedule_before(schedule, history->earlier_time)));
  return vec_scale(balance->motion.rate,
                   vec_subtract(schedule_before(schedule, balance->motion.time), known));
}

#endif
