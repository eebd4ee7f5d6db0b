// Where the winches are on their ropes, and the masses of the rope at their drums.
#ifndef FUNIS_MODEL_DRUMS_H
#define FUNIS_MODEL_DRUMS_H

#include "kernel/model/model.h"

#define FOR_EACH_WINCH(winch, model)                                                               \
  for (const struct winch *(winch) = (model)->winches;                                             \
       (winch) < (model)->winches + (model)->winch_count; (winch)++)

// The winch at that end of a rope, or NULL.
const struct winch *winch_at_end(const struct model *model, const struct rope *rope, int end);

// Elements and nodes are counted from the winch, whose point is node 0.
static inline int winch_element(const struct model *model, const struct winch *winch, int count) {
  const struct rope *rope = &model->ropes[winch->rope];
  return rope->first_element + (winch->end ? rope->element_count - 1 - count : count);
}

static inline int winch_block(const struct model *model, const struct winch *winch, int count) {
  const struct rope *rope = &model->ropes[winch->rope];
  return rope_block(model, rope, winch->end ? rope->element_count - count : count);
}

// m that an element has while it is on no lead.
double unwound_length(const struct model *model, const struct rope *rope, int element);

// m, of a rope with all its elements off the leads.
double unwound_rope_length(const struct model *model, const struct rope *rope);

// kg on the drum, as far as that is known, once `paid_out` m have left it.
double drum_rope_mass(const struct model *model, const struct winch *winch, double paid_out);

// Whether that mass is lumped at the winch's point. A point that stays held has no need of it.
bool point_carries_drum(const struct model *model, const struct winch *winch);

// Moves the masses of the spare nodes to the ends of their leads. Call after lump_ropes.
void lump_leads(const struct model *model, const struct winch_state *states,
                const struct lengths *lengths);

#endif
