// A winch's lead is the straight piece of rope from its point to the first node that is free. It
// acts as one element, whose length changes. The mesh's spare nodes wait on it, evenly spaced and
// without mass, so each of its elements has the lead's direction, strain and tension.
#ifndef FUNIS_MODEL_LEADS_H
#define FUNIS_MODEL_LEADS_H

#include "kernel/model/drums.h"
#include "kernel/model/state.h"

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

// The spare nodes that wait at one end of a rope; 0 without a winch.
int waiting_nodes(const struct model *model, const struct state *state, const struct rope *rope,
                  int end);

// m, of the element at one end of an open rope, or of the whole lead there.
double end_element_length(const struct model *model, const struct state *state,
                          const struct rope *rope, int end);

#endif
