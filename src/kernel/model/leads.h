// A winch's lead is the straight piece of rope from its point to the first node that is free. It
// acts as one element, whose length changes. The mesh's spare nodes wait on it, evenly spaced and
// without mass, so each of its elements has the lead's direction, strain and tension.
#ifndef FUNIS_MODEL_LEADS_H
#define FUNIS_MODEL_LEADS_H

#include "kernel/model/state.h"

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

static inline struct winch_state *
state_of_winch(const struct model *model, const struct state *state, const struct winch *winch) {
  return &state->winches[winch - model->winches];
}

struct lead {
  int count;     // of its elements
  int first;     // the lowest of their numbers, which follow each other
  int tip;       // the block at its far end
  double length; // m, unstretched
};

static inline struct lead lead_of(const struct model *model, const struct state *state,
                                  const struct winch *winch) {
  int count = state_of_winch(model, state, winch)->wound;
  int first = winch_element(model, winch, winch->end ? count - 1 : 0);
  return (struct lead){count, first, winch_block(model, winch, count),
                       count * state->lengths.element[first]};
}

// kg on the drum, as far as that is known, once `paid_out` m have left it.
double drum_rope_mass(const struct model *model, const struct winch *winch, double paid_out);

// Whether that mass is lumped at the winch's point. A point that stays held has no need of it.
bool point_carries_drum(const struct model *model, const struct winch *winch);

// Moves the masses of the spare nodes to the ends of their leads. Call after lump_ropes.
void lump_leads(const struct model *model, struct state *state);

// The spare nodes that wait at one end of a rope; 0 without a winch.
int waiting_nodes(const struct model *model, const struct state *state, const struct rope *rope,
                  int end);

// m that an element has while it is on no lead.
double unwound_length(const struct model *model, const struct rope *rope, int element);

// m, of a rope with all its elements off the leads.
double unwound_rope_length(const struct model *model, const struct rope *rope);

// m, of the element at one end of an open rope, or of the whole lead there.
double end_element_length(const struct model *model, const struct state *state,
                          const struct rope *rope, int end);

#endif
