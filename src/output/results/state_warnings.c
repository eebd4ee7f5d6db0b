#include "output/results/state_warnings.h"

#include "kernel/measure/rod_readings.h"
#include "machines/conveyor/free_spans.h"
#include "machines/conveyor/loading.h"
#include "output/results/machinery_results.h"

// rad across one element, at which its moment is about 1 % out.
static const double SHARP_BEND = 0.35;

static void warn_of_sharp_bends(const struct model *model, const struct state *state,
                                struct diagnostics *diagnostics) {
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    struct rod_extremes extremes =
        rope_is_rod(rope) ? survey_rod(model, state, rope) : (struct rod_extremes){0};
    if (extremes.bend > SHARP_BEND) {
      char place[256];
      model_describe_block(model, extremes.bent_block, place, sizeof place);
      warn(diagnostics,
           "an element of ropes.%s bends or twists by %.2g rad at %s, so moments there are "
           "unreliable; "
           "shorten the elements",
           rope->name, extremes.bend, place);
    }
  }
}

// No scheme conserves energy by construction where ropes snap taut, so a gain is watched for.
static void warn_of_gained_energy(const struct state *state, const struct channels *channels,
                                  const struct extremes *extremes,
                                  struct diagnostics *diagnostics) {
  const struct extreme *residual = &extremes->items[channels_find(channels, "energy.residual")];
  const struct model *model = channels->model;
  double turnover = extremes->items[channels_find(channels, "energy.kinetic")].greatest +
                    state->energy.dissipated;
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    turnover += 1e-5 * rope->force_scale * rope->length;
  }
  const struct extreme *elastic = &extremes->items[channels_find(channels, "energy.elastic")];
  if (residual->greatest > 0.04 * (turnover + elastic->greatest - elastic->least)) {
    bool is_undamped = model->settings.scheme == SCHEME_THETA && model->settings.theta < 1;
    warn(diagnostics,
         "the energy balance has gained %.3g J by time %.4g s, so the results may be wrong; %s",
         residual->greatest, residual->time_of_greatest,
         channels->conveyor->given ? "lower the belt's sag, or try the other conveyor.mesh"
         : is_undamped             ? "raise simulation.theta, or use the scheme bdf2"
                       : "shorten simulation.step, or give the rope some axial_damping");
  }
}

// Steel and the stiff fibres, known by their fast waves, break before 5 %, and the softer fibres
// before 35 %. A rope with a breaking_force is judged by that.
static void warn_of_strain(const struct channels *channels, const struct extremes *extremes,
                           struct diagnostics *diagnostics) {
  static const double STIFF_WAVE = 2000; // m/s
  for (int index = 0; index < channels->count; index++) {
    const struct channel *channel = &channels->items[index];
    if (channel->role != ROLE_GREATEST_TENSION) {
      continue;
    }
    const struct material *material = &channels->model->ropes[channel->subject].material;
    const struct extreme *tension = &extremes->items[index];
    double strain = tension->greatest / material->axial_stiffness;
    bool is_stiff = material->axial_stiffness > square(STIFF_WAVE) * material->mass_per_length;
    if (strain > (is_stiff ? 0.05 : 0.35) && isnan(material->breaking_force)) {
      warn(diagnostics,
           "%s is stretched by %.3g %% at time %.4g s, which no rope of its stiffness survives "
           "unless it is rubber; check EA and the loads, or give its material a breaking_force",
           channel->owner, 100 * strain, tension->time_of_greatest);
    }
  }
}

static void warn_of_free_spans(const struct channels *channels, const struct extremes *extremes,
                               struct diagnostics *diagnostics) {
  const struct model *model = channels->model;
  for (int strand = 0; channels->conveyor->given && strand < model->strand_count; strand++) {
    char name[MESSAGE_SIZE];
    int channel = channels_find(channels, name_free_sag(model, strand, name));
    if (channel >= 0) {
      warn_of_free_span(model, strand, extremes->items[channel].greatest, diagnostics);
    }
  }
}

static void warn_of_buried_belt(const struct channels *channels, const struct extremes *extremes,
                                struct diagnostics *diagnostics) {
  int channel = channels_find(channels, "conveyor.heaviest_load");
  if (channel >= 0) {
    const struct extreme *load = &extremes->items[channel];
    warn_of_heap(channels->model, load->greatest, load->time_of_greatest, diagnostics);
  }
}

void warn_of_state(const struct state *state, const struct channels *channels,
                   const struct extremes *extremes, struct diagnostics *diagnostics) {
  warn_of_gained_energy(state, channels, extremes, diagnostics);
  warn_of_strain(channels, extremes, diagnostics);
  warn_of_free_spans(channels, extremes, diagnostics);
  warn_of_buried_belt(channels, extremes, diagnostics);
  warn_of_sharp_bends(channels->model, state, diagnostics);
  warn_of_rotors(channels->model, state, diagnostics);
}
