// The fluid's loads on the nodes of ropes, as functions of the displacement that a solve seeks.
//
// A node stands for half of each element beside it, along the line that joins its neighbours.
// Besides the drag and lift of fluid_law.h it has the inertia terms of Morison's law,
//
//   displaced mass x dV/dt + added mass x P (dV/dt - dv/dt),
//
// with V the fluid's velocity, v the node's, and P the projection across the rope.
#ifndef FUNIS_ELEMENTS_FLUID_NODES_H
#define FUNIS_ELEMENTS_FLUID_NODES_H

#include "kernel/elements/fluid_law.h"
#include "kernel/elements/transport.h"

struct immersion {
  const struct model *model;
  const struct state *state; // for the lengths of the ropes
  const vec3 *origin;        // m [block_count]
  const vec3 *displacement;  // m [block_count], or NULL
  const vec3 *velocity;      // m/s [block_count], to which rate x displacement adds
  const struct flow *flows;  // [rope_count], through the meshes
  const double *wakes;       // rad [rope_count], or NULL for the mean over a cycle
  vec3 stream;               // m/s, the value of fluid.velocity
  bool feathered;            // foils that twist are taken to lie along the flow

  // Only in a time step.
  double rate;                // 1/s
  const vec3 *known_velocity; // m/s [block_count]: dv/dt is rate x (velocity - this)
  vec3 stream_rate;           // m/s^2
  double inertia_share;       // of the displacement, at which P is taken
};

struct immersed_node {
  struct stencil stencil;
  struct wetted_piece piece;
  int turn;              // the block that a foil twists with, or -1
  double height;         // m
  double passing;        // 1/s: times the reach, it is the velocity of the material past the node
  double displaced_mass; // kg; 0 for a rope without added_mass
};

static inline bool rope_is_wetted(const struct rope *rope) {
  return rope->material.diameter > 0 || rope->material.foil.given;
}

// The state as it is, with the fluid at `stream`.
struct immersion immersion_of(const struct model *model, const struct state *state, vec3 stream);

struct immersed_node immersed_node(const struct immersion *immersion, const struct rope *rope,
                                   int node);

// rad/s: Strouhal's frequency for a rope, as a mean that is weighted by the lift along it.
double shedding_rate(const struct immersion *immersion, const struct rope *rope);

#endif
