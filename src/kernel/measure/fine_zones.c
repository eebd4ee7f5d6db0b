#include "kernel/measure/fine_zones.h"

static bool wrap_is_fine(const struct model *model, const struct state *state,
                         const struct passage *passage, int middle) {
  const struct rope *rope = &model->ropes[passage->rope];
  int reach =
      3 + (int)(passage->laid_wrap * passage->contact_radius / (2 * passage->element_length));
  return larger(state->lengths.element[rope_element(rope, middle - reach)],
                state->lengths.element[rope_element(rope, middle + reach)]) <=
         1.5 * passage->element_length;
}

bool check_fine_zones(const struct model *model, const struct state *state,
                      const struct contact_set *contacts, double time,
                      struct diagnostics *diagnostics) {
  for (int index = 0; model->has_flow && index < model->passage_count; index++) {
    const struct passage *passage = &model->passages[index];
    if (passage->has_fine_zone &&
        !wrap_is_fine(model, state, passage, contacts->trackers[index].node)) {
      return fail(
          diagnostics, FAILURE_SOLVE,
          "the solve failed at time %.9g s, at %s: the nodes have shifted beyond the fine "
          "mesh there, as when the rope or belt goes very slack or a take-up without a stroke runs "
          "away; mend that, or raise %s.fine_length",
          time, model->wheels[passage->wheel].name, model->ropes[passage->rope].path);
    }
  }
  return true;
}
