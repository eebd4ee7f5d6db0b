#include "machines/conveyor/line_drags.h"

#include "kernel/elements/drags.h"

static bool lies_after(const struct belt_line *line, const struct model *model,
                       const struct strand_place *place, int strand, int sample) {
  const struct belt_sample *at = &line->samples[sample];
  return place->strand == strand &&
         (sample == strand_first(line, strand) || vec_dot(at->at, place->along) <= place->at) &&
         (sample + 1 == strand_last(line, model, strand) ||
          vec_dot(at[1].at, place->along) > place->at);
}

// The tension beyond a pulley is that of the round before.
static double drag_force(const struct belt_line *line, const struct model *model,
                         const struct drag *drag, int sample) {
  const struct belt_pulley *next = &line->pulleys[(drag->place.strand + 1) % model->wheel_count];
  struct drag_conditions conditions = {
      .force = schedule_before(&drag->force, 0).x,
      .rate =
          drag->law == DRAG_LANDING ? steady_feed_rate(&model->feeds[drag->feed], line->speed) : 0,
      .speed = line->speed,
      .load = drag->law == DRAG_SKIRTS
                  ? bulk_mean_load(&model->ropes->bulk, drag->place.at, drag->place.at + 1e-3)
                  : 0,
      .tensions = {line->samples[sample + 1].tension, line->samples[next->last].tension}};
  return sign_of(line->speed) * drag_capacity(model, drag, &conditions);
}

double resist_locally(struct belt_line *line, const struct model *model, int strand, int sample) {
  double sum = 0;
  for (int index = 0; index < model->drag_count; index++) {
    if (lies_after(line, model, &model->drags[index].place, strand, sample)) {
      sum += line->local_forces[index] = drag_force(line, model, &model->drags[index], sample);
    }
  }
  for (int index = 0; index < model->feed_count; index++) {
    const struct feed *feed = &model->feeds[index];
    if (lies_after(line, model, &feed->place, strand, sample)) {
      sum += line->local_forces[model->drag_count + index] =
          steady_feed_rate(feed, line->speed) * (line->speed - feed->speed);
    }
  }
  return sum;
}
