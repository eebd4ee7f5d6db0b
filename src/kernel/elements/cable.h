// The two-node cable element that takes no compression (Bertrand 2022, 3.1-3.2).
//
// Within one solve every element obeys T = max(stiffness (chord - slack_length), 0). Damping,
// temperature and the rho v^2 of a running rope all fold into those two numbers.
//
// Tension is an unknown of its own, updated by the linearised law (Magisano, Leonetti and Garcea
// 2017). An element that turns in a Newton iteration seems stretched by half the square of the
// angle; on a stiff rope that false tension would swamp the true one in the next Jacobian.
#ifndef FUNIS_ELEMENTS_CABLE_H
#define FUNIS_ELEMENTS_CABLE_H

#include "base/symmetric.h"
#include "kernel/model/state.h"

// All but the last are [element_count].
struct cables {
  double *stiffness;    // N/m
  double *slack_length; // m
  double *tension;      // N
  double *flux;         // N/m of chord: what `tension` leaves out, as it only turns the flow
  double *taut;         // 1 or 0
  vec3 *direction;      // unit, tail to head
  double *chord;        // m
  double *floors;       // N [rope_count]: the least tension, which for a rod is not 0
};

// How far a batch of elements is from its law.
struct cable_residual {
  double largest_tension; // N
  double residual_norm;   // N, the largest beyond round-off
  int element;            // where
};

void cables_create(struct cables *cables, const struct model *model, struct arena *arena);

// The length at which an element has no elastic tension.
static inline double cable_free_length(const struct state *state, const struct rope *rope,
                                       long element, double temperature_change) {
  INDEX_WITHIN(element, rope->first_element, rope->first_element + rope->element_count);
  double length =
      state->lengths.element[element] * (1 + rope->material.thermal_expansion * temperature_change);
  return state->shortening ? length - state->shortening[element] : length;
}

// N/m of chord: rho c^2 (1 + strain), which only turns a flow of `speed`, is linear in the chord.
static inline double cable_flux(const struct state *state, const struct rope *rope, int element,
                                double speed) {
  return state_density(state, rope, element) * square(speed) / state->lengths.element[element];
}

// Takes `flux` x chord out of an element's law and tension. What is left of a cable's cannot be
// negative, so one with less tension than rho c^2 counts as slack; a mesh could not follow it
// anyway.
static inline void cable_fold_flux(const struct cables *cables, int element, double flux,
                                   double chord, double floor) {
  double stiffness = cables->stiffness[element];
  cables->flux[element] = flux = smaller(flux, stiffness / 2);
  cables->stiffness[element] -= flux;
  cables->slack_length[element] *= stiffness / (stiffness - flux);
  cables->tension[element] =
      larger(floor + 1e-3 * cables->tension[element], cables->tension[element] - flux * chord);
}

// Sets the laws of a rope's elements for an equilibrium in which it runs at `speed` unstretched
// m/s, and takes the first guess of their tensions from the state.
void cables_set_static_laws(struct cables *cables, const struct model *model,
                            const struct state *state, const struct rope *rope, double speed);

// Sets the laws, chords, directions and tensions of all elements to those of a taut equilibrium.
void cables_take_equilibrium(struct cables *cables, const struct model *model,
                             const struct state *state);

// N/m: the stiffness of a static law, with the flux put back.
static inline double cable_elastic_stiffness(const struct cables *cables, long element) {
  return cables->stiffness[element] + cables->flux[element];
}

// N at the present chord; negative where that leaves the element slack.
static inline double cable_lawful_tension(const struct cables *cables, long element) {
  return cables->stiffness[element] * (cables->chord[element] - cables->slack_length[element]);
}

// The whole tension, including the part that only turns the flow.
static inline double cable_true_tension(const struct cables *cables, long element) {
  double flux = cables->flux[element];
  double tension = cables->tension[element];
  double lawful = cable_lawful_tension(cables, element);
  double turning = flux * cables->chord[element];
  double whole = cables->taut[element] > 0 ? tension + turning : larger(0, lawful + turning);
  return flux == 0 ? tension : whole;
}

// Finds the chords at `origin` + `displacement` [block_count], decides which elements are taut, and
// sets `forces` to their pull.
struct cable_residual cables_pull(struct cables *all, const struct element_batch *batch,
                                  const vec3 *origin, const vec3 *displacement,
                                  struct batch_forces *forces);

// Sets the elements' Jacobians in `springs` [element_count]. Sets `forces` to the pull of the
// difference between the tensions that the law gives and the present ones. A slack element gets the
// isotropic stiffness `slack_tension` / chord, which keeps statics regular.
void cables_set_jacobian(const struct cables *all, const struct element_batch *batch,
                         double slack_tension, struct sym_array springs,
                         struct batch_forces *forces);

// Moves the tensions by `share` of what the linearised law gives for `correction`.
void cables_advance(struct cables *all, const struct element_batch *batch, const vec3 *correction,
                    double share);

#endif
