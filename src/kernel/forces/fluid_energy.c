#include "kernel/forces/fluid_energy.h"

#include "base/batch.h"
#include "kernel/elements/fluid_batch.h"

struct exchange_terms {
  double given[WET_NODES], dissipated[WET_NODES], applied[WET_NODES]; // J
};

static void add_terms(const struct exchange_terms *terms, int count, struct fluid_exchange *sum) {
  sum->given += batch_sum(terms->given, count);
  sum->dissipated += batch_sum(terms->dissipated, count);
  sum->applied += batch_sum(terms->applied, count);
}

// Drag dissipates at the relative velocity. Lift is square to that, so its work is the stream's.
// `batch` is at either end of the step, and `end` at its end.
FOR_EACH_PROCESSOR
static void exchange_by_flow(const struct wet_batch *batch, const struct wet_batch *end,
                             double share, double length, struct fluid_exchange *sum) {
  struct exchange_terms terms = {0};
  for (long index = 0; index < batch->count; index++) {
    struct wet_node node = wet_node(batch, index, true);
    vec3 force = vec_scale(share, node.force);
    terms.given[index] = length * vec_dot(force, wet_at(&batch->stream, index));
    terms.dissipated[index] = length * vec_dot(force, node.flow);
    terms.applied[index] = vec_dot(force, wet_displacement(end, index));
  }
  add_terms(&terms, batch->count, sum);
}

static void exchange_by_twist(const struct immersion *const ends[2], const struct wet_batch *batch,
                              double theta, struct fluid_exchange *sum) {
  for (int index = 0; index < batch->count; index++) {
    for (int end = 0; end < 2; end++) {
      struct immersed_node node = immersed_node(ends[end], batch->rope, batch->first + index);
      double work =
          vec_dot(wetted_load(&node.piece, NULL).moment, ends[1]->displacement[node.turn]);
      sum->given += work / 2;
      sum->applied += (end ? theta : 1 - theta) * work;
    }
  }
}

static inline double squared_across(vec3 velocity, vec3 tangent) {
  vec3 across = vec_across(velocity, tangent);
  return vec_dot(across, across);
}

// The added mass has kinetic energy. Morison's law changes that at no cost where the rope turns,
// which is booked as the fluid's work, like that of its acceleration.
FOR_EACH_PROCESSOR
static void exchange_by_inertia(const struct immersion *immersion, const struct wet_batch *batch,
                                struct fluid_exchange *sum) {
  const struct state *state = immersion->state;
  vec3 stream_change = vec_subtract(immersion->stream, state->stream);
  struct wet_vectors velocities;
  struct wet_vectors changes;
  for (long index = 0; index < batch->count; index++) {
    wet_put(&velocities, index, vec_at(state->velocity, wet_block(batch, index)));
    wet_put(&changes, index,
            fluid_at_height(&immersion->model->fluid, stream_change, wet_height(batch, index)));
  }
  struct exchange_terms terms = {0};
  for (long index = 0; index < batch->count; index++) {
    struct wet_node node = wet_node(batch, index, false);
    vec3 before = wet_at(&velocities, index);
    vec3 after = node.velocity;
    vec3 mean = vec_blend(before, after, 0.5);
    vec3 change = wet_at(&changes, index);
    vec3 first = vec_unit(wet_reach(batch, index, 0));
    vec3 middle = vec_unit(wet_reach(batch, index, 0.5));
    vec3 last = node.incidence.tangent;
    double turned = squared_across(before, last) - squared_across(before, first) +
                    squared_across(after, last) - squared_across(after, first);
    terms.given[index] = batch->displaced_mass[index] * vec_dot(change, mean) +
                         node.added_mass * (vec_dot(vec_across(change, middle), mean) + turned / 4);
    terms.applied[index] =
        batch->inertia_share * vec_dot(node.inertia, wet_displacement(batch, index)) +
        node.added_mass * (squared_across(after, last) - squared_across(before, first)) / 2;
  }
  add_terms(&terms, batch->count, sum);
}

struct fluid_exchange find_fluid_exchange(const struct scheme_step *step,
                                          const struct immersion *start,
                                          const struct immersion *end) {
  struct fluid_exchange sum = {0};
  struct wet_batch at_start;
  struct wet_batch at_end;
  for (at_start.rope = at_end.rope = NULL; next_wet_batch(end, &at_end);) {
    const struct material *material = &at_end.rope->material;
    exchange_by_flow(&at_end, &at_end, step->theta, step->length, &sum);
    if (step->theta < 1 && next_wet_batch(start, &at_start)) {
      exchange_by_flow(&at_start, &at_end, 1 - step->theta, step->length, &sum);
    }
    if (material->foil.twists) {
      exchange_by_twist((const struct immersion *const[]){start, end}, &at_end, step->theta, &sum);
    }
    if (material->has_added_mass) {
      exchange_by_inertia(end, &at_end, &sum);
    }
  }
  return sum;
}
