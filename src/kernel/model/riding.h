// Where the riders are on their ropes.
#ifndef FUNIS_MODEL_RIDING_H
#define FUNIS_MODEL_RIDING_H

#include "kernel/model/anchor.h"
#include "kernel/model/state.h"

// m from the rope's start. On a closed rope the unknown goes on from lap to lap.
static inline double rider_distance(const struct rope *rope, double unknown) {
  return rope->closed ? unknown - rope->length * floor(unknown / rope->length) : unknown;
}

static inline int rider_rope(const struct model *model, const struct state *state, int index) {
  const struct rider *rider = &model->riders[index];
  return state->riders[index].has_crossed ? rider->other_rope : rider->rope;
}

static inline struct anchor rider_anchor(const struct model *model, const struct state *state,
                                         int index) {
  const struct rider *rider = &model->riders[index];
  const struct rope *rope = &model->ropes[rider->rope];
  return anchor_moved(model, state->lengths.element,
                      anchor_at_start(model, rider_rope(model, state, index)),
                      rider_distance(rope, state->position[rider->block].x));
}

// N: the capacity of a rider's brake in statics. One that is held in its place has no use for it.
static inline double static_brake_force(const struct model *model, int index) {
  const struct point *point = &model->points[model->riders[index].point];
  return point_is_held_along(point) ? 0 : schedule_before(&point->brake_force, 0).x;
}

// N: what the kinks of riders add to the force of an element on its tail (end 0) or its head.
static inline vec3 kink_force(const struct model *model, const struct state *state, int element,
                              int end) {
  vec3 force = vec_zero();
  for (const struct rider_state *at = state->riders; at < state->riders + model->rider_count;
       at++) {
    force = at->element == element ? vec_add(force, at->node_forces[end]) : force;
  }
  return force;
}

// Unstretched m to the rider ahead, which must exist. `displacement` may be NULL.
static inline double rider_gap(const struct model *model, int index, const vec3 *origin,
                               const vec3 *displacement) {
  const struct rider *own = &model->riders[index];
  const struct rider *ahead = &model->riders[own->ahead];
  double lap = ahead->rank == 0 ? model->ropes[own->rope].length : 0;
  double gap = origin[ahead->block].x + lap - origin[own->block].x;
  return displacement ? gap + (displacement[ahead->block].x - displacement[own->block].x) : gap;
}

#endif
