// A stiff spring whose stretch is linear in the positions of a few blocks.
#ifndef FUNIS_FORCES_LINEAR_TIE_H
#define FUNIS_FORCES_LINEAR_TIE_H

#include "kernel/forces/balance.h"

// Its stretch is the sum of each map times its block's position, less the offset. Only the first
// block may be a rope's own node.
struct linear_tie {
  int count;
  int blocks[3];
  mat3 maps[3];
  vec3 offset;      // m
  double stiffness; // N/m
};

vec3 linear_tie_stretch(const struct linear_tie *tie, const struct motion *motion);

// Each does for one tie what the hook of a force module does.
void linear_tie_add_residual(const struct linear_tie *tie, const struct motion *motion,
                             vec3 *force);
void linear_tie_add_jacobian(const struct linear_tie *tie, struct balance *balance,
                             struct jacobian_weights weights);
void linear_tie_add_energy(const struct linear_tie *tie, const struct motion *motion,
                           struct spring_energy *energy);
void linear_tie_raise_scales(const struct linear_tie *tie, const struct balance *balance,
                             struct force_scale *scales);

#endif
