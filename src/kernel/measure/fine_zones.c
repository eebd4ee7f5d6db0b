#include "kernel/measure/fine_zones.h"

static const double COARSEST_RATIO = 1.5; // to the elements that a wheel was given
static const double HARMLESS_TURN = 0.1;  // rad, of an element on a rim

static bool wrap_is_fine(const struct model *model, const struct state *state,
                         const struct passage *passage, int middle) {
  const struct rope *rope = &model->ropes[passage->rope];
  int reach =
      3 + (int)(passage->laid_wrap * passage->contact_radius / (2 * passage->element_length));
  return larger(state->lengths.element[rope_element(rope, middle - reach)],
                state->lengths.element[rope_element(rope, middle + reach)]) <=
         COARSEST_RATIO * passage->element_length;
}

// Between idlers a few more elements than the wrap's must be fine. -1 if they all are.
static int coarse_among_idlers(const struct model *model, const struct state *state,
                               const struct contact_set *contacts) {
  for (int index = 0; index < model->passage_count; index++) {
    const struct passage *passage = &model->passages[index];
    if (passage->has_fine_zone &&
        !wrap_is_fine(model, state, passage, contacts->trackers[index].node)) {
      return index;
    }
  }
  return -1;
}

// The passage whose rim a coarse element has reached, or -1.
static int coarse_on_rim(const struct model *model, const struct state *state,
                         const struct contact_set *contacts) {
  for (const struct contact *at = contacts->items; at < contacts->items + contacts->count; at++) {
    const struct passage *passage = contact_is_on_rim(at) ? &model->passages[at->owner] : NULL;
    if (passage && passage->has_fine_zone && at->status != CONTACT_OPEN &&
        state->lengths.node[at->blocks[0]] > larger(COARSEST_RATIO * passage->element_length,
                                                    HARMLESS_TURN * passage->contact_radius)) {
      return at->owner;
    }
  }
  return -1;
}

bool check_fine_zones(const struct model *model, const struct state *state,
                      const struct contact_set *contacts, double time,
                      struct diagnostics *diagnostics) {
  int index = !model->has_flow         ? -1
              : has_graded_rope(model) ? coarse_on_rim(model, state, contacts)
                                       : coarse_among_idlers(model, state, contacts);
  return index < 0 || fail(diagnostics, FAILURE_SOLVE,
                           "the solve failed at time %.9g s, at %s: the nodes have shifted beyond "
                           "the fine mesh there, as when the rope or belt goes very slack or a "
                           "take-up without a stroke runs away; mend that, or raise %s.fine_length",
                           time, model->wheels[model->passages[index].wheel].name,
                           model->ropes[model->passages[index].rope].path);
}
