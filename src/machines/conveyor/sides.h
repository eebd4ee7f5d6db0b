// The strands that make up the two sides of a conveyor, in the order in which the belt passes them:
//
//   for (int strand = side_first(model, side); strand < side_end(model, side); strand++)
//
// Within a tripper or a take-up's loop, a side passes the same x more than once.
#ifndef FUNIS_CONVEYOR_SIDES_H
#define FUNIS_CONVEYOR_SIDES_H

#include "kernel/model/model.h"
#include "machines/conveyor/belt.h"

static inline int head_pulley(const struct model *model) {
  return model->ropes->bulk.last_strand + 1;
}

static inline int side_first(const struct model *model, enum belt_side side) {
  return side == BELT_CARRY ? PULLEY_TAIL : head_pulley(model);
}

// One beyond its last strand.
static inline int side_end(const struct model *model, enum belt_side side) {
  return side == BELT_CARRY ? head_pulley(model) : model->strand_count;
}

static inline enum belt_side side_of(const struct model *model, int strand) {
  return strand < head_pulley(model) ? BELT_CARRY : BELT_RETURN;
}

// m: where the belt leaves the tail (end 0) or meets the head (end 1).
static inline vec3 carrying_end(const struct model *model, int end) {
  return model->strands[end ? head_pulley(model) - 1 : PULLEY_TAIL].ends[end];
}

// Whether results by x are read on it: it lies on idlers, and heads the way of its side.
static inline bool strand_has_stations(const struct model *model, int strand) {
  return strand_has_idlers(&model->strands[strand]) &&
         (model->strands[strand].heading > 0) == (side_of(model, strand) == BELT_CARRY);
}

// On its track, or else on its chord, which must not be plumb.
static inline struct track_place strand_at(const struct strand *strand, double x) {
  if (strand_has_idlers(strand)) {
    return track_at(&strand->row.track, x);
  }
  vec3 chord = vec_subtract(strand->ends[1], strand->ends[0]);
  double slope = chord.z / chord.x;
  return (struct track_place){strand->ends[0].z + slope * (x - strand->ends[0].x), slope};
}

#endif
