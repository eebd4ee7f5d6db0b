#include "output/results/rope_survey.h"

#include "kernel/measure/readings.h"

static void keep_extremes(struct located *least, struct located *greatest, double value,
                          int block) {
  *least = value < least->value ? (struct located){value, block} : *least;
  *greatest = value > greatest->value ? (struct located){value, block} : *greatest;
}

// Keeps the extremes of tension, which is never negative, and returns the lowest height of a head.
FOR_EACH_PROCESSOR
static double survey_batch(const struct state *state, const struct element_batch *batch,
                           struct located *least, struct located *greatest) {
  const double *tensions = &state->tension[batch->first];
  double low = batch_least(tensions, batch->count);
  double high = batch_greatest(tensions, batch->count);
  if (low < least->value) {
    *least = (struct located){low, batch->head + batch_find(tensions, batch->count, low)};
  }
  if (high > greatest->value) {
    *greatest = (struct located){high, batch->head + batch_find(tensions, batch->count, high)};
  }
  // The lowest is the one that lies deepest below the first.
  const vec3 *heads = &state->position[batch->head];
  BATCH_ARRAY double depths[BATCH];
  for (long index = 0; index < batch->count; index++) {
    depths[index] = larger(0, heads[0].z - heads[index].z);
  }
  return heads[0].z - batch_greatest(depths, batch->count);
}

// The same for a rod's, whose tension has either sign.
static double survey_rod_batch(const struct state *state, const struct element_batch *batch,
                               struct located *least, struct located *greatest) {
  double lowest = INFINITY;
  for (int index = 0; index < batch->count; index++) {
    keep_extremes(least, greatest, state->tension[batch->first + index], batch->head + index);
    lowest = smaller(lowest, state->position[batch->head + index].z);
  }
  return lowest;
}

struct rope_survey survey_rope(const struct model *model, const struct state *state,
                               const struct rope *rope) {
  struct located least = {node_tension(model, state, rope, 0), rope_block(model, rope, 0)};
  struct located greatest = least;
  keep_extremes(&least, &greatest, node_tension(model, state, rope, rope->element_count),
                rope_block(model, rope, rope->element_count));
  double lowest = state->position[rope_block(model, rope, 0)].z;
  for (const struct element_batch *batch = rope->batches; batch < rope->batches + rope->batch_count;
       batch++) {
    lowest = smaller(lowest, (rope_is_rod(rope) ? survey_rod_batch
                                                : survey_batch)(state, batch, &least, &greatest));
  }
  for (const struct rider *at = model->riders; at < model->riders + model->rider_count; at++) {
    lowest =
        &model->ropes[at->rope] == rope ? smaller(lowest, state->position[at->point].z) : lowest;
  }
  return (struct rope_survey){least, greatest, lowest};
}
