// A force module adds one kind of force to the balance. The solver, the time step, statics, the
// energy balance and the modes know these forces only through the hooks below. Cables and contacts
// are not modules: every model has the first, and the second have unknowns of their own.
#ifndef FUNIS_FORCES_MODULE_H
#define FUNIS_FORCES_MODULE_H

#include "kernel/elements/loads.h"
#include "kernel/elements/motion.h"

struct balance;
struct scheme_step;

struct stored_energy {
  double kinetic, elastic, gravity; // J; gravity's is zero at the origin
};

struct spring_energy {
  double stored;      // J
  double dissipation; // W
  double work;        // J, that the present forces do over the displacement
};

// The size of the forces on a rope, by which its residual is judged.
struct force_scale {
  double greatest; // N
  double noise;    // N, of round-off
};

struct static_loading {
  bool unloaded; // no payload, wind or scheduled load acts
  double share;  // of its change by which a load moves in this round
};

// The matrices of small motions x:  mass x'' + damping x' + (stiffness + following) x = 0.
enum pencil_matrix {
  PENCIL_MASS,
  PENCIL_DAMPING,
  PENCIL_STIFFNESS,
  PENCIL_FOLLOWING,
  PENCIL_STIFFNESS_ERROR // about the error of the stiffness
};

struct pencil_terms {
  void (*add)(void *context, enum pencil_matrix matrix, int row_block, int column_block, mat3 term);
  void *context;
};

// What a module may be asked to work with, besides statics and a run by BDF2.
enum circumstance {
  WITH_MODES,
  WITH_RESPONSE, // which follows the nonlinearity of cables and hangers, and linearises all else
  WITH_THETA,    // the theta-method, below 1
  WITH_FLOW,     // a mesh in place
  WITH_WHEELS,
  WITH_CARRIERS,
  WITH_LOOP, // a closed rope
  WITH_FLUID,
  WITH_FRAME,
  CIRCUMSTANCE_COUNT
};

// All zero if the two work together. Where a limit has neither `refusal` nor `check`, another part
// of the model enforces it.
struct compatibility {
  const char *limit;   // for the manual: "No", or when they do not
  const char *refusal; // the message, if it is the same for every model
  bool (*check)(const struct model *model, struct diagnostics *diagnostics); // or else
};

// Messages that several modules give.
extern const char ONLY_CABLES_RESPOND[], NEEDS_IMPLICIT_SCHEME[];

// Every hook but `applies` may be NULL. Arrays of forces are [block_count], in N.
struct force_module {
  const char *name;
  bool (*applies)(const struct model *model);

  struct compatibility supports[CIRCUMSTANCE_COUNT];

  bool is_external;          // the work of `add_residual` is booked as done on the model
  bool is_unsymmetric;       // its stiffness may be so
  bool is_follower_load;     // it has no potential, and statics lags it unless `loads_follow`
  bool omits_numerical_loss; // it does not book what the time step itself takes from it

  // The force. `add_jacobian` adds minus its derivatives at the balance's motion to the system, and
  // is called after `add_residual`.
  void (*add_residual)(const struct balance *balance, const struct motion *motion, vec3 *force);
  void (*add_jacobian)(struct balance *balance, struct jacobian_weights weights);
  // Loads that depend on time alone, on the first `count` blocks.
  void (*add_loads)(const struct model *model, const struct state *state, double time,
                    enum time_side side, int count, vec3 *force);
  // Linear dampers on single blocks, in N s/m. The scheme books what they dissipate.
  void (*add_dampers)(const struct model *model, const struct state *state, const vec3 *position,
                      struct sym_array damping);

  // Energy. `spring_energy` is all that springs and dampers need. Otherwise `add_energy` books the
  // work and the dissipation of a solved step, while the state is still that of its start.
  struct spring_energy (*spring_energy)(const struct model *model, const struct motion *motion);
  void (*add_stored_energy)(const struct model *model, const struct state *state,
                            struct stored_energy *energy);
  void (*add_energy)(const struct scheme_step *step, struct state *state,
                     const struct balance *balance);

  // Sets what it keeps in the state for a step of `length` s that is about to be tried.
  void (*prepare_state)(struct state *state, const struct balance *balance, double length);

  // A time step. `begin_step` may add to `load`, and to `mass_damping`, which still holds the
  // damping alone. The theta-method takes the forces of the state from `add_starting_forces` or,
  // without that, from `add_residual`.
  void (*begin_step)(const struct scheme_step *step, const struct state *state,
                     struct balance *balance);
  void (*add_starting_forces)(const struct state *state, const struct balance *balance,
                              vec3 *force);

  // Statics. `begin_statics` precedes each solve, and the modes. `add_static_loads` renews the
  // loads that stay constant within a solve, and returns the change, in allowances, of any that it
  // keeps to itself.
  void (*begin_statics)(const struct state *state, struct balance *balance);
  double (*add_static_loads)(struct state *state, struct balance *balance,
                             struct static_loading loading, vec3 *load);

  // The start. `take_shape` sets what it keeps in the state from the positions alone, before
  // statics or instead of it. `complete_start` is called once the state at time 0 has been found.
  void (*take_shape)(const struct model *model, struct state *state);
  void (*complete_start)(const struct model *model, struct state *state, bool is_for_a_run);

  // A step or an equilibrium has been solved, and nothing has read the balance yet.
  void (*end_solve)(struct balance *balance);

  // Takes a solved step or equilibrium into the state, before the positions and velocities change.
  void (*commit)(struct state *state, const struct balance *balance);
  // A step of a run has been committed. The module may now change the lengths of the elements.
  void (*follow_step)(const struct model *model, struct state *state);

  // For the results: adds to `forces` [point_count] what its springs exert on the points.
  void (*add_point_forces)(const struct model *model, const struct state *state, vec3 *forces);

  // Terms of small motions about the state that `add_jacobian` and `add_dampers` do not give.
  void (*add_pencil_terms)(const struct state *state, const struct balance *balance,
                           const struct pencil_terms *terms);

  // The solver. `create` returns the memory that `module_workspace` will find.
  void *(*create)(struct balance *balance, struct arena *arena);
  // Returns the number of rope nodes that it couples to other blocks, and lists them unless `cuts`
  // is NULL. The linear solver cuts its chains there.
  int (*list_cuts)(const struct model *model, int *cuts);
  // A residual that is cheaper to add within the sweep over the cables.
  void (*add_batch_residual)(const struct balance *balance, const struct element_batch *batch,
                             struct batch_forces *forces);
  // Raises `scales` [rope_count + 1], of which the last is for the blocks that are not on a rope.
  void (*raise_scales)(const struct balance *balance, struct force_scale *scales);
  // Moves unknowns of its own by `share` of what the correction gives for them.
  void (*advance)(struct balance *balance, const vec3 *correction, double share);
  // A module may put forces of its own in the place of some cables. `take_cables` switches those
  // off before each evaluation. `return_cables` ends the solve, and gives each a chord and a
  // tension.
  void (*take_cables)(struct balance *balance);
  void (*return_cables)(struct balance *balance);
  // In statics: how much of the correction, up to 1, its linearisation can bear.
  double (*greatest_share)(const struct balance *balance);
  // Local iterations call `add_residual` and `add_jacobian` for the whole model, and never
  // `advance`. A module that acts all along a rope rules them out.
  bool (*prevents_local_iterations)(const struct model *model);
};

// All modules, in the order in which they are called. The list ends with NULL.
extern const struct force_module *const FORCE_MODULES[];

// Gives the finished model the list of those that apply to it. False, with an error, if one of them
// does not work with the rest of the model.
bool choose_force_modules(struct model *model, struct arena *arena,
                          struct diagnostics *diagnostics);

// False, with an error, if one of the model's modules does not work in that circumstance.
bool check_support(const struct model *model, enum circumstance circumstance,
                   struct diagnostics *diagnostics);

// Whether the model itself brings a circumstance about, which it does not for an analysis.
bool model_has_circumstance(const struct model *model, enum circumstance circumstance);

#define FOR_EACH_FORCE(module, model)                                                              \
  for (const struct force_module *const *remaining = (model)->forces, *(module);                   \
       ((module) = *remaining); remaining++)

// Calls a hook of each of the model's modules that has it.
#define CALL_FORCES(model, hook, ...)                                                              \
  do {                                                                                             \
    FOR_EACH_FORCE (called, model) {                                                               \
      if (called->hook) {                                                                          \
        called->hook(__VA_ARGS__);                                                                 \
      }                                                                                            \
    }                                                                                              \
  } while (0)

#endif
