#include "output/results/accident_warnings.h"

static const double NOTABLE_LOSS = 0.04; // of the energy that is turned over

void warn_of_ignored_accidents(const struct model *model, struct diagnostics *diagnostics) {
  for (int index = 0; index < model->accident_count; index++) {
    if (accident_is_staged(&model->accidents[index])) {
      warn(diagnostics, "%s happens only in a run, so these results are without it",
           model->accidents[index].path);
    }
  }
  if (model->fluid.gusts) {
    warn(diagnostics, "fluid.gusts blow only in a run, so these results are of the mean wind");
  }
}

// Steps that are too long for a wave or a snap damp it, and so lose energy.
void warn_of_aftermath(const struct state *state, const struct channels *channels,
                       const struct extremes *extremes, struct diagnostics *diagnostics) {
  const struct model *model = channels->model;
  int first = -1;
  for (int index = 0; index < model->accident_count; index++) {
    const struct accident_state *own = &state->accidents[index];
    if (own->has_happened && (first < 0 || own->time < state->accidents[first].time)) {
      first = index;
    }
    if (!own->has_happened && accident_is_staged(&model->accidents[index])) {
      warn(diagnostics, "%s has not happened by the end of the run, at time %.6g s",
           model->accidents[index].path, state->time);
    }
  }
  if (first < 0) {
    return;
  }
  const struct accident_state *own = &state->accidents[first];
  const struct extreme *kinetic = &extremes->items[channels_find(channels, "energy.kinetic")];
  const struct extreme *elastic = &extremes->items[channels_find(channels, "energy.elastic")];
  const struct rope *rope = &model->ropes[model->accidents[first].rope];
  double turnover = larger(kinetic->greatest - kinetic->least, elastic->greatest - elastic->least) +
                    state->energy.dissipated - own->dissipated +
                    1e-8 * rope->force_scale * rope->length;
  double loss = own->imbalance - channels->values[channels_find(channels, "energy.residual")];
  if (loss > NOTABLE_LOSS * turnover) {
    warn(diagnostics,
         "the steps do not resolve what follows %s: they have lost %.3g J since, so later peaks "
         "may be too low; give a shorter simulation.step, or the rope some axial_damping",
         model->accidents[first].path, loss);
  }
}
