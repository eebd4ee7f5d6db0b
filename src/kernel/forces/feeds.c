// Bulk that lands on a strand at Q kg/s, with the speed v0 along it. The rope, which goes at v,
// brings it to its own speed and so feels the force Q (v0 - v). That takes v from the step's start,
// which is stable since Q is far less than the rope's impedance to waves.
#include "kernel/contact/strand_range.h"
#include "kernel/elements/drags.h"
#include "kernel/forces/bulk.h"
#include "kernel/forces/step.h"

extern const struct force_module FEED_FORCES;

// Of one feed in the step that is being solved.
struct landing {
  struct strand_seat seat;
  vec3 force;                // N
  double material;           // m: the seat's place on the rope itself, at the step's start
  double mass;               // kg
  struct strand_seat source; // of a transfer, and its place on the rope likewise
  double source_material;
  bool is_drawn; // its mass is what passes the source, and is known only after the step
};

static bool has_feeds(const struct model *model) {
  return model->feed_count > 0;
}

static int rope_of(const struct model *model, const struct feed *feed) {
  return model->strands[feed->place.strand].rope;
}

static void *create(struct balance *balance, struct arena *arena) {
  struct landing *landings = NULL;
  ALLOCATE(arena, landings, balance->model->feed_count);
  return landings;
}

static struct strand_seat find_source(const struct state *state, const struct balance *balance,
                                      const struct feed *feed) {
  return find_strand_seat(balance->model, &balance->contacts, &feed->transfer.source,
                          state->position, NULL);
}

// A transfer's rate is the load that reaches its source, times the rope's speed there.
static void find_transfer_rates(struct state *state, const struct balance *balance, double length) {
  (void)length;
  const struct model *model = balance->model;
  for (int index = 0; state->transfer_rates && index < model->feed_count; index++) {
    const struct feed *feed = &model->feeds[index];
    if (feed->transfer.given) {
      int rope = rope_of(model, feed);
      struct strand_seat seat = find_source(state, balance, feed);
      double load = model->ropes[rope].bulk.travels
                        ? arriving_bulk(model, state, rope,
                                        material_at(model, state, rope, seat.element, seat.share))
                        : feed->transfer.laid_load;
      state->transfer_rates[index] =
          feed->transfer.share * load * larger(0, speed_at_seat(model, state, seat));
    }
  }
}

// `step` is NULL in statics.
static void add_landing_forces(const struct state *state, const struct balance *balance,
                               const struct scheme_step *step, vec3 *load) {
  const struct model *model = balance->model;
  struct landing *landings = module_workspace(balance, &FEED_FORCES);
  for (int index = 0; index < model->feed_count; index++) {
    const struct feed *feed = &model->feeds[index];
    struct strand_seat seat =
        find_strand_seat(model, &balance->contacts, &feed->place, state->position, NULL);
    double speed = speed_at_seat(model, state, seat);
    double rate =
        step ? feed_rate(model, state, feed, step->end_time) : steady_feed_rate(feed, speed);
    double pull = rate * (feed->speed - speed);
    vec3 force = vec_scale(pull, vec_unit(element_chord(model, state->position, seat.element)));
    for (int end = 0; end < 2; end++) {
      vec3 *node = &load[(end ? model->head : model->tail)[seat.element]];
      *node = vec_add_scaled(*node, end ? seat.share : 1 - seat.share, force);
    }
    landings[index] = (struct landing){.seat = seat, .force = force};
  }
}

static void begin_step(const struct scheme_step *step, const struct state *state,
                       struct balance *balance) {
  const struct model *model = balance->model;
  struct landing *landings = module_workspace(balance, &FEED_FORCES);
  if (step->frozen) {
    CLEAR(landings, model->feed_count);
    return;
  }
  add_landing_forces(state, balance, step, balance->load);
  for (int index = 0; index < model->feed_count; index++) {
    const struct feed *feed = &model->feeds[index];
    struct landing *at = &landings[index];
    at->material =
        material_at(model, state, rope_of(model, feed), at->seat.element, at->seat.share);
    at->mass = step->length * feed_rate(model, state, feed, step->end_time - step->length / 2);
    if (feed->transfer.given && model->ropes[rope_of(model, feed)].bulk.travels) {
      at->source = find_source(state, balance, feed);
      at->source_material =
          material_at(model, state, rope_of(model, feed), at->source.element, at->source.share);
      at->is_drawn = true;
    }
  }
}

// A rope at rest is not fed.
static double add_static_loads(struct state *state, struct balance *balance,
                               struct static_loading loading, vec3 *load) {
  if (!loading.unloaded) {
    add_landing_forces(state, balance, NULL, load);
  }
  return 0;
}

// The bulk is booked as joining at the rope's speed, so all the rope's work on it counts as lost.
static void add_energy(const struct scheme_step *step, struct state *state,
                       const struct balance *balance) {
  const struct model *model = balance->model;
  const struct landing *landings = module_workspace(balance, &FEED_FORCES);
  for (const struct landing *at = landings; at < landings + model->feed_count; at++) {
    for (int end = 0; end < 2; end++) {
      int block = (end ? model->head : model->tail)[at->seat.element];
      vec3 move = vec_add_scaled(balance->displacement[block], step->length,
                                 state->carried ? state->carried[block] : vec_zero());
      state->energy.dissipated -=
          (end ? at->seat.share : 1 - at->seat.share) * vec_dot(at->force, move);
    }
  }
}

// m, unstretched: how much rope has passed a seat in the step.
static double passed_at(const struct state *state, const struct balance *balance, int rope,
                        struct strand_seat seat) {
  const struct model *model = balance->model;
  vec3 chord = element_chord(model, state->position, seat.element);
  vec3 move = vec_blend(balance->displacement[model->tail[seat.element]],
                        balance->displacement[model->head[seat.element]], seat.share);
  return context_shift(&balance->context, rope) +
         state->lengths.element[seat.element] * vec_dot(move, chord) / vec_dot(chord, chord);
}

static void commit(struct state *state, const struct balance *balance) {
  const struct model *model = balance->model;
  const struct landing *landings = module_workspace(balance, &FEED_FORCES);
  for (int index = 0; index < model->feed_count && balance->task == TASK_STEP; index++) {
    const struct feed *feed = &model->feeds[index];
    const struct landing *at = &landings[index];
    int rope = rope_of(model, feed);
    double mass = at->mass;
    if (at->is_drawn) {
      double passed = passed_at(state, balance, rope, at->source);
      mass = feed->transfer.share *
             take_bulk(model, state, rope, at->source_material, at->source_material - passed);
    }
    if (mass > 0 && model->ropes[rope].bulk.travels) {
      land_bulk(model, state, rope, at->material,
                at->material - passed_at(state, balance, rope, at->seat), feed->reach, mass);
    }
  }
}

const struct force_module FEED_FORCES = {
    .name = "Feeds of bulk",
    .applies = has_feeds,
    .supports = {[WITH_RESPONSE] = {"No"},
                 [WITH_THETA] = {"No",
                                 "simulation.theta: feeds need 1; use that, or the scheme bdf2"},
                 [WITH_CARRIERS] = {"No"},
                 [WITH_FLUID] = {"No"},
                 [WITH_FRAME] = {"No"}},
    .omits_numerical_loss = true,
    .prepare_state = find_transfer_rates,
    .begin_step = begin_step,
    .add_static_loads = add_static_loads,
    .add_energy = add_energy,
    .commit = commit,
    .create = create,
};
