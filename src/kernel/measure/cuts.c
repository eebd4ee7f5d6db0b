#include "kernel/measure/cuts.h"

double time_given_up(const struct model *model, const struct state *state, int rope) {
  for (int index = 0; state && state->parted && index < model->accident_count; index++) {
    const struct accident *accident = &model->accidents[index];
    if (accident->kind == ACCIDENT_BREAK && accident->rope == rope && !accident->drops_load &&
        accident_is_staged(accident) && state->accidents[index].has_happened) {
      return state->accidents[index].time;
    }
  }
  return INFINITY;
}

bool wheel_is_given_up(const struct model *model, const struct state *state, int wheel) {
  bool found = false;
  for (int index = 0; state->parted && index < model->passage_count; index++) {
    const struct passage *passage = &model->passages[index];
    if (passage->wheel == wheel || model->wheels[passage->wheel].tower == wheel) {
      if (isinf(time_given_up(model, state, passage->rope))) {
        return false;
      }
      found = true;
    }
  }
  return found;
}
