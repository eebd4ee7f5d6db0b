// Consecutive nodes of a rope in a fluid, copied out by components so that loops over them are
// vectorised. The law is that of fluid_nodes.h.
#ifndef FUNIS_ELEMENTS_FLUID_BATCH_H
#define FUNIS_ELEMENTS_FLUID_BATCH_H

#include "kernel/elements/fluid_nodes.h"

// No power of 2, at which the arrays would compete for the same lines of the cache.
enum { WET_NODES = 72 };

// With room for the neighbours at both ends.
struct wet_vectors {
  _Alignas(64) double x[WET_NODES + 8], y[WET_NODES + 8], z[WET_NODES + 8];
};

static inline vec3 wet_at(const struct wet_vectors *vectors, long index) {
  return vec(vectors->x[index], vectors->y[index], vectors->z[index]);
}

static inline void wet_put(struct wet_vectors *vectors, long index, vec3 value) {
  vectors->x[index] = value.x;
  vectors->y[index] = value.y;
  vectors->z[index] = value.z;
}

struct wet_batch {
  const struct rope *rope;
  int first, count;             // nodes of that rope
  struct flow_coefficients law; // without the lift, which is by node
  double density, added_mass;   // kg/m^3; over the displaced mass
  double rate, inertia_share;   // as in the immersion

  // These begin with the neighbour before the first node.
  int blocks[WET_NODES + 2];
  struct wet_vectors origin, displacement; // m

  struct wet_vectors velocity, known_velocity; // m/s, as in the immersion
  struct wet_vectors stream, stream_rate;      // m/s and m/s^2, of the fluid at the node's height
  _Alignas(64) double breadth[WET_NODES];      // m
  double displaced_mass[WET_NODES];            // kg
  double passing[WET_NODES];                   // 1/s, as in an immersed node
  double lift[WET_NODES];                      // its coefficient
};

// Goes through all wetted ropes: `batch.rope` is NULL at first, and false comes after the last.
bool next_wet_batch(const struct immersion *immersion, struct wet_batch *batch);

static inline int wet_block(const struct wet_batch *batch, long index) {
  return batch->blocks[index + 1];
}

static inline vec3 wet_displacement(const struct wet_batch *batch, long index) {
  return wet_at(&batch->displacement, index + 1);
}

static inline double wet_height(const struct wet_batch *batch, long index) {
  return batch->origin.z[index + 1] + batch->displacement.z[index + 1];
}

// Half of the way between the neighbours, after `share` of the displacement.
static inline vec3 wet_reach(const struct wet_batch *batch, long index, double share) {
  vec3 start = vec_subtract(wet_at(&batch->origin, index + 2), wet_at(&batch->origin, index));
  vec3 change =
      vec_subtract(wet_at(&batch->displacement, index + 2), wet_at(&batch->displacement, index));
  return vec_scale(0.5, vec_add_scaled(start, share, change));
}

struct wet_node {
  vec3 velocity, flow; // m/s: of the node, and of the fluid past the material
  struct incidence incidence;
  struct flow_coefficients law;
  vec3 force; // N, of drag and lift

  // Of the inertia terms.
  double added_mass;     // kg
  vec3 axis;             // unit: the added mass acts across it
  double inverse_length; // 1/m, of the reach that gives the axis
  vec3 lag;              // m/s^2, of the fluid less that of the node
  vec3 inertia;          // N
};

// `is_at_end` says that the batch's inertia_share is 1. As a constant it saves a root and a
// division.
static inline struct wet_node wet_node(const struct wet_batch *batch, long index, bool is_at_end) {
  struct wet_node node = {.law = {batch->law.drag, batch->law.skin_drag, batch->lift[index]}};
  vec3 reach = wet_reach(batch, index, 1);
  node.velocity =
      vec_add_scaled(wet_at(&batch->velocity, index), batch->rate, wet_displacement(batch, index));
  node.flow = vec_subtract(wet_at(&batch->stream, index),
                           vec_add_scaled(node.velocity, batch->passing[index], reach));
  node.incidence = incidence_of(reach, node.flow, batch->density * batch->breadth[index] / 2);
  node.force = flow_force(&node.incidence, node.law);

  vec3 earlier = wet_reach(batch, index, is_at_end ? 1 : batch->inertia_share);
  vec3 stream_rate = wet_at(&batch->stream_rate, index);
  node.added_mass = batch->added_mass * batch->displaced_mass[index];
  node.inverse_length = inverse_or_zero(vec_length(earlier));
  node.axis = vec_scale(node.inverse_length, earlier);
  node.lag = vec_add_scaled(stream_rate, -batch->rate,
                            vec_subtract(node.velocity, wet_at(&batch->known_velocity, index)));
  node.inertia = vec_add_scaled(vec_scale(batch->displaced_mass[index], stream_rate),
                                node.added_mass, vec_across(node.lag, node.axis));
  return node;
}

#endif
