// The places at which the tyres of stations are driven from a rope.
#ifndef FUNIS_FORCES_TAKE_OFFS_H
#define FUNIS_FORCES_TAKE_OFFS_H

#include "kernel/elements/motion.h"
#include "kernel/model/rail.h"

static inline bool has_rails(const struct model *model) {
  return model->rail_count > 0;
}

// The place on the rope that is abreast of `point`, seen along `direction`. The search walks from
// `start`, which must be on the same straight stretch of rope.
struct anchor anchor_abreast(const struct model *model, const struct motion *motion,
                             struct anchor start, vec3 point, vec3 direction);

// m, over the step or the solve, of the mesh at the anchor.
static inline vec3 anchor_move(const struct model *model, const struct motion *motion,
                               struct anchor anchor) {
  return motion->displacement ? anchor_blend(model, anchor, motion->displacement) : vec_zero();
}

// Adds a force at the anchor to `forces` [block_count].
static inline void add_at_anchor(const struct model *model, struct anchor anchor, vec3 force,
                                 vec3 *forces) {
  vec3 *tail = &forces[model->tail[anchor.element]];
  vec3 *head = &forces[model->head[anchor.element]];
  *tail = vec_add_scaled(*tail, 1 - anchor.share, force);
  *head = vec_add_scaled(*head, anchor.share, force);
}

// Adds the terms of a spring between the anchor and the ground.
void add_anchor_stiffness(const struct model *model, struct system *system, struct anchor anchor,
                          mat3 stiffness);

// Adds the coupling of a block to the anchor: the force on the anchor for a move of the block is
// minus `coupling` times that move, and the matrix is symmetric.
void add_anchor_coupling(const struct model *model, struct system *system, struct anchor anchor,
                         int block, mat3 coupling);

#endif
