// Carriers that travel through a mesh in place.
#ifndef FUNIS_FORCES_GRIPS_H
#define FUNIS_FORCES_GRIPS_H

#include "kernel/forces/module.h"

static const double SETTLED_TIE_MOVE = 1e-7;  // m: statics counts a change of a tie in these
static const double NOTABLE_GRIP_SLIP = 1e-3; // m

// The workspace of the module has one for each carrier.
struct tie {
  struct anchor anchor;
  vec3 offset;    // m, of the unloaded rope from the straight element
  mat3 stiffness; // N/m
  double damping; // the damper's force over the step's change of the spring's; 0 in statics
  mat3 turning;   // rad/N: the kink for a force
};

// For a grip at that anchor, in the state at the step's start. It has no damping yet.
struct tie grip_tie(const struct state *state, const struct balance *balance, int index,
                    struct anchor anchor);
double tie_damping(const struct carrier *carrier, const struct scheme_step *step);

// The share of a jump in a tie that the step leaves for later.
double tie_deferral(const struct scheme_step *step);

// N, on the rope, with the force of the damper.
vec3 grip_tie_pull(const struct balance *balance, const struct motion *motion, int index,
                   const struct tie *tie);

// Takes the `force` of a solved tie, without its damper's, into the state.
void commit_grip(struct state *state, const struct balance *balance, int index,
                 struct anchor anchor, vec3 force, mat3 turning);

// Of the rope at a travelling carrier's grip: its direction, times its stretch. In a station it is
// the velocity of the grip for each m/s of flow.
vec3 grip_tangent(const struct model *model, const struct state *state, int carrier_index);

// False, with an error, if a carrier has been taken beyond an end of its rope.
bool check_grips(const struct model *model, const struct state *state,
                 struct diagnostics *diagnostics);

#endif
