#include "kernel/model/leads.h"

int waiting_nodes(const struct model *model, const struct state *state, const struct rope *rope,
                  int end) {
  const struct winch *winch = winch_at_end(model, rope, end);
  return winch ? state_of_winch(model, state, winch)->wound - 1 : 0;
}

double end_element_length(const struct model *model, const struct state *state,
                          const struct rope *rope, int end) {
  const struct winch *winch = winch_at_end(model, rope, end);
  return winch ? lead_of(model, state, winch).length
               : state->lengths.element[rope_element(rope, end * rope->element_count)];
}
