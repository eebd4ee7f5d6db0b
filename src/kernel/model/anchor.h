// A place on a rope between its nodes, which may move from element to element.
#ifndef FUNIS_MODEL_ANCHOR_H
#define FUNIS_MODEL_ANCHOR_H

#include "kernel/model/model.h"

struct anchor {
  int rope;
  int element;  // the model's number
  double share; // of its unstretched length, from its tail; beyond 0 to 1 only past an open end
};

// In both of these, `lengths` [element_count] and the distance are unstretched, in m.
struct anchor anchor_moved(const struct model *model, const double *lengths, struct anchor anchor,
                           double distance);
double anchor_distance(const struct model *model, const double *lengths, struct anchor anchor);

static inline struct anchor anchor_at_start(const struct model *model, int rope) {
  return (struct anchor){rope, model->ropes[rope].first_element, 0};
}

// Of a carrier that travels, at time 0.
static inline struct anchor starting_anchor(const struct model *model,
                                            const struct carrier *carrier) {
  return anchor_moved(model, model->laid_lengths.element, anchor_at_start(model, carrier->rope),
                      carrier->start + carrier->start_share * model->ropes[carrier->rope].length);
}

// The value at the anchor of anything [block_count] that is linear along the element.
static inline vec3 anchor_blend(const struct model *model, struct anchor anchor,
                                const vec3 *blocks) {
  return vec_blend(blocks[model->tail[anchor.element]], blocks[model->head[anchor.element]],
                   anchor.share);
}

#endif
