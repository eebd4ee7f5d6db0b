// Hangs the two ropes of one side from joint to joint, for given heights and tensions.
#ifndef FUNIS_TRAMWAY_HUNG_ROPES_H
#define FUNIS_TRAMWAY_HUNG_ROPES_H

#include "machines/tramway/bicable.h"

// `tension` is that at the bottom station, in N. Above each joint that is clamped to the rope, it
// is taken from `unknowns`. Returns NaN, or else the x from which the rope cannot hang.
double hang_between_joints(const struct bicable_design *design, struct bicable_side *side,
                           int side_index, int rope, double tension, const double *unknowns);

struct hung_place {
  vec3 position; // m
  vec3 force;    // N, the tension as a vector towards the top
};

// At an unstretched distance from the bottom station, and down on the arcs of the saddles.
struct hung_place hung_place_at(const struct bicable_design *design,
                                const struct bicable_side *side, int rope, double distance);

// m, unstretched: the distance at which the rope passes `x`.
double hung_distance_at(const struct bicable_design *design, const struct bicable_side *side,
                        int rope, double x);

// m, at y = 0.
vec3 saddle_centre(const struct bicable_support *tower);

// The same place, or if it is over a saddle, that on the saddle's arc.
vec3 place_on_saddles(const struct bicable_design *design, vec3 place);

#endif
