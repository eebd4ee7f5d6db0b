#include "kernel/elements/fluid_batch.h"

#include "base/processor.h"

static void copy_out(const vec3 *vectors, const int *blocks, int count, struct wet_vectors *copy) {
  for (long index = 0; vectors && index < count; index++) {
    wet_put(copy, index, vec_at(vectors, blocks[index]));
  }
  for (long index = 0; !vectors && index < count; index++) {
    wet_put(copy, index, vec_zero());
  }
}

// Only the first and the last two can lie beyond the tails of the rope's elements.
static void list_blocks(const struct model *model, struct wet_batch *batch) {
  const struct rope *rope = batch->rope;
  batch->blocks[0] = rope_block(model, rope, batch->first - 1);
  COPY(&batch->blocks[1], &model->tail[rope->first_element + batch->first], batch->count - 1);
  for (int index = batch->count - 1; index <= batch->count; index++) {
    batch->blocks[index + 1] = rope_block(model, rope, batch->first + index);
  }
}

// As measure_cable would, for a rope whose nodes differ in more than their lengths.
static void measure_each(const struct immersion *immersion, struct wet_batch *batch) {
  const struct material *material = &batch->rope->material;
  for (int index = 0; index < batch->count; index++) {
    struct immersed_node node = immersed_node(immersion, batch->rope, batch->first + index);
    batch->breadth[index] = node.piece.breadth;
    batch->displaced_mass[index] = node.displaced_mass;
    batch->passing[index] = node.passing;
    batch->lift[index] =
        node.turn < 0 ? batch->law.lift
                      : coefficients_of(material, wetted_load(&node.piece, NULL).attack, 0).lift;
  }
}

static void measure_cable(const struct immersion *immersion, struct wet_batch *batch) {
  const struct model *model = immersion->model;
  const struct rope *rope = batch->rope;
  const struct material *material = &rope->material;
  double breadth = material->foil.given ? material->foil.chord : material->diameter;
  double buoyancy = material->has_added_mass ? material_buoyancy(model, material) : 0;
  const double *lengths = &immersion->state->lengths.element[rope->first_element + batch->first];
  long last = batch->count - 1;
  for (long index = 0; index <= last; index++) {
    batch->breadth[index] = breadth;
    batch->passing[index] = 0;
    batch->lift[index] = batch->law.lift;
  }
  INDEPENDENT_ROUNDS
  for (long index = 1; index < last; index++) {
    batch->displaced_mass[index] = (lengths[index - 1] + lengths[index]) / 2 * buoyancy;
  }
  for (int end = 0; end < 2; end++) {
    int index = end * (int)last;
    batch->displaced_mass[index] =
        stencil_at(model, immersion->state, rope, batch->first + index).span / 2 * buoyancy;
  }
}

static void find_streams(const struct immersion *immersion, struct wet_batch *batch) {
  const struct fluid *fluid = &immersion->model->fluid;
  vec3 stream = immersion->stream;
  vec3 rate = immersion->stream_rate;
  for (long index = 0; index < batch->count; index++) {
    wet_put(&batch->stream, index, stream);
    wet_put(&batch->stream_rate, index, rate);
  }
  for (long index = 0; fluid->profile.given && index < batch->count; index++) {
    vec3 factor = schedule_before(&fluid->profile, wet_height(batch, index));
    wet_put(&batch->stream, index, multiply_level_part(factor, stream, stream.z));
    wet_put(&batch->stream_rate, index, multiply_level_part(factor, rate, rate.z));
  }
  for (long index = 0; immersion->state->gusts && index < batch->count; index++) {
    vec3 gusty = with_gust(immersion->state, wet_block(batch, index), stream);
    wet_put(&batch->stream, index, fluid_at_height(fluid, gusty, wet_height(batch, index)));
  }
}

// The reach of a node at a parted end spans the gap, so such a node is given no drag.
static void spare_parted_ends(const struct state *state, struct wet_batch *batch) {
  for (int index = 0; state->parted && index < batch->count; index++) {
    if (state->parted[rope_element(batch->rope, batch->first + index - 1)] ||
        state->parted[rope_element(batch->rope, batch->first + index)]) {
      batch->breadth[index] = 0;
    }
  }
}

FOR_EACH_PROCESSOR
static void fill_batch(const struct immersion *immersion, struct wet_batch *batch) {
  const struct model *model = immersion->model;
  const struct rope *rope = batch->rope;
  batch->law = coefficients_of(&rope->material, 0,
                               immersion->wakes ? immersion->wakes[rope - model->ropes] : 0);
  batch->density = model->fluid.density;
  batch->added_mass = rope->material.added_mass;
  batch->rate = immersion->rate;
  batch->inertia_share = immersion->rate > 0 ? immersion->inertia_share : 1;
  list_blocks(model, batch);
  copy_out(immersion->origin, batch->blocks, batch->count + 2, &batch->origin);
  copy_out(immersion->displacement, batch->blocks, batch->count + 2, &batch->displacement);
  copy_out(immersion->velocity, batch->blocks + 1, batch->count, &batch->velocity);
  copy_out(immersion->known_velocity, batch->blocks + 1, batch->count, &batch->known_velocity);
  find_streams(immersion, batch);
  if (rope_is_rod(rope) || rope->flows) {
    measure_each(immersion, batch);
  } else {
    measure_cable(immersion, batch);
  }
  for (int index = 0; immersion->state->load && index < batch->count; index++) {
    batch->breadth[index] -= shed_breadth(immersion->state, rope, batch->first + index);
  }
  spare_parted_ends(immersion->state, batch);
}

bool next_wet_batch(const struct immersion *immersion, struct wet_batch *batch) {
  const struct model *model = immersion->model;
  const struct rope *rope = batch->rope ? batch->rope : model->ropes;
  int first = batch->rope ? batch->first + batch->count : 0;
  for (; rope < model->ropes + model->rope_count; rope++, first = 0) {
    int left = rope_is_wetted(rope) ? rope_node_count(rope) - first : 0;
    if (left > 0) {
      batch->rope = rope;
      batch->first = first;
      batch->count = left < WET_NODES ? left : WET_NODES;
      fill_batch(immersion, batch);
      return true;
    }
  }
  return false;
}
