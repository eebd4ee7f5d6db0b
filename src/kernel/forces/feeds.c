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
  vec3 force;      // N
  double material; // m: the seat's place on the rope itself, at the step's start
  double mass;     // kg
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

static void commit(struct state *state, const struct balance *balance) {
  const struct model *model = balance->model;
  const struct landing *landings = module_workspace(balance, &FEED_FORCES);
  for (int index = 0; index < model->feed_count && balance->task == TASK_STEP; index++) {
    const struct feed *feed = &model->feeds[index];
    const struct landing *at = &landings[index];
    int element = at->seat.element;
    if (at->mass > 0) {
      vec3 chord = element_chord(model, state->position, element);
      vec3 move = vec_blend(balance->displacement[model->tail[element]],
                            balance->displacement[model->head[element]], at->seat.share);
      double passed =
          context_shift(&balance->context, rope_of(model, feed)) +
          state->lengths.element[element] * vec_dot(move, chord) / vec_dot(chord, chord);
      land_bulk(model, state, rope_of(model, feed), at->material, at->material - passed,
                feed->reach, at->mass);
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
    .begin_step = begin_step,
    .add_static_loads = add_static_loads,
    .add_energy = add_energy,
    .commit = commit,
    .create = create,
};
