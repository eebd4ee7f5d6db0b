// Turns one time step into a balance of forces. Both schemes take the form
//
//   move = drift + weight x v,    M (v - v_hat) = weight x (forces at the step's end),
//
// with v the velocity at the end. Multiplied through, the Newton matrix is Moreau and Jean's
// M + weight C + weight^2 K, and weight x contact force is their impulse.
#ifndef FUNIS_ANALYSIS_SCHEME_H
#define FUNIS_ANALYSIS_SCHEME_H

#include "analysis/balance.h"

struct scheme_step {
  double end_time; // s
  double length;   // s
  double weight;   // s: 2/3 of the length for BDF2 at constant step, theta x length otherwise
  double memory;   // the share of the last step's change that carries over: 1/3 for such BDF2
  double theta;    // 1 for BDF2
  bool frozen;     // relaxation: inputs stay as at time 0 and nothing is driven
};

// BDF2 if the model asks for it and the state has a history to use, else the theta-method.
struct scheme_step scheme_plan(const struct model *model, const struct state *state,
                               double end_time);

// Sets the locks, loads, element laws and predicted displacement of the balance.
void scheme_pose(const struct scheme_step *step, const struct state *state,
                 struct balance *balance);

static inline vec3 scheme_end_velocity(const struct scheme_step *step,
                                       const struct balance *balance, int block) {
  return vec_scale(1 / step->weight,
                   vec_subtract(balance->displacement[block], balance->drift[block]));
}

// The acceleration that the scheme balances with the step's forces. Call before the step is
// committed.
vec3 scheme_acceleration(const struct scheme_step *step, const struct state *state,
                         const struct balance *balance, int block);

// The force with which one block pushes on its damping and on the fluid, recovered from the
// balance.
vec3 scheme_drag(const struct scheme_step *step, const struct state *state,
                 const struct balance *balance, int block, vec3 velocity);

#endif
