// A local resistance on a strand. It is Coulomb's law with a coefficient of 1 under a given normal
// force, on the rope's motion past a place. Statics has it only while the rope runs.
#include "kernel/contact/search.h"
#include "kernel/contact/strand_range.h"
#include "kernel/elements/drags.h"

// m that the rope moves before it slides, as on an idler. Several may then hold one element.
static const double ELASTIC_MOVE = 5e-4;

static int rope_of(const struct model *model, const struct drag *drag) {
  return model->strands[drag->place.strand].rope;
}

static struct strand_seat seat_in(const struct search *search, const struct strand_place *place) {
  const struct contact_context *context = search->context;
  return find_strand_seat(context->model, search->set, place, context->origin,
                          context->displacement);
}

// The speed, the load and the tensions are those last known, so the capacity is fixed in a solve.
static double capacity_at(const struct search *search, const struct drag *drag,
                          struct strand_seat seat) {
  const struct contact_context *context = search->context;
  const struct model *model = context->model;
  const struct state *state = context->state;
  struct drag_conditions conditions = {
      .force = schedule_before(in_force(state, &drag->force), context->time).x,
      .speed = speed_at_seat(model, state, seat),
      .load = state->load[seat.element] / model->ropes[rope_of(model, drag)].working_stretch};
  if (drag->law == DRAG_LANDING) {
    const struct feed *feed = &model->feeds[drag->feed];
    conditions.rate = context->statics ? steady_feed_rate(feed, conditions.speed)
                                       : feed_rate(model, state, feed, context->time);
  } else if (drag->law == DRAG_PULLEY) {
    const struct rope *rope = &model->ropes[rope_of(model, drag)];
    int next =
        rope->first_strand + (drag->place.strand - rope->first_strand + 1) % rope->strand_count;
    conditions.tensions[0] = context->tension[seat.element];
    conditions.tensions[1] =
        context->tension[seat_in(search, &(struct strand_place){next, drag->leaving, -INFINITY, 0})
                             .element];
  }
  return drag_capacity(model, drag, &conditions);
}

// It turns from node to node without a jump, or else a rope that kinks there may have no
// equilibrium.
static vec3 tangent_at(const struct contact_context *context, const struct rope *rope,
                       struct strand_seat seat) {
  int node = seat.element - rope->first_element;
  vec3 own = vec_unit(context_chord(context, seat.element));
  vec3 before = vec_unit(context_chord(context, rope_element(rope, node - 1)));
  vec3 after = vec_unit(context_chord(context, rope_element(rope, node + 1)));
  return vec_unit(vec_add(own, vec_blend(before, after, seat.share)));
}

static void attach(struct contact *contact, const struct contact_context *context,
                   struct strand_seat seat, double capacity) {
  contact->element = seat.element;
  contact->linked = true;
  contact->block_count = 2;
  contact->blocks[1] = context->model->head[seat.element];
  contact->held_share = seat.share;
  contact->held_tension = capacity;
  contact->friction = 1;
  contact->give_along = ELASTIC_MOVE / capacity;
  contact->compliance = INFINITY;
  const struct model *model = context->model;
  vec3 along =
      tangent_at(context, &model->ropes[rope_of(model, &model->drags[contact->owner])], seat);
  for (int end = 0; end < 2; end++) {
    contact->gradient[end] = contact->direction[end] =
        mat_rows(vec_zero(), vec_scale(end ? seat.share : 1 - seat.share, along), vec_zero());
  }
}

static void search_drags(struct search *search) {
  const struct contact_context *context = search->context;
  const struct model *model = context->model;
  for (int index = 0; index < model->drag_count && !search->adding_only; index++) {
    const struct drag *drag = &model->drags[index];
    if (context->statics &&
        !(context->flow_signs && context->flow_signs[rope_of(model, drag)] != 0)) {
      continue;
    }
    struct strand_seat seat = seat_in(search, &drag->place);
    double capacity = capacity_at(search, drag, seat);
    struct contact_key key = {CONTACT_DRAG, index, 0, model->tail[seat.element]};
    bool is_felt = capacity > 1e-12 * model->ropes[rope_of(model, drag)].force_scale;
    struct contact *contact = is_felt ? search_want(search, key) : NULL;
    if (contact) {
      attach(contact, context, seat, capacity);
    }
  }
}

static void measure_drag(struct contact *contact, const struct contact_context *context) {
  int rope = rope_of(context->model, &context->model->drags[contact->owner]);
  double moved =
      context->displacement ? contact_rates(contact, context->displacement).at[ALONG] : 0;
  double slip = moved +
                context_shift(context, rope) *
                    context_stretch(context, &context->model->ropes[rope], contact->element) +
                contact->give_along * (contact->force.at[ALONG] - contact->start.force.at[ALONG]);
  contact->value = vec(0, context->statics ? 0 : slip, 0);
  contact->force.at[NORMAL] = contact->held_tension / context->end_share;
  contact->noise = 4 * DBL_EPSILON * vec_size(context_displacement(context, contact->blocks[0]));
}

static int count_places(const struct model *model, const struct contact *contact) {
  return contact->owner < model->drag_count;
}

static double sliding_ratio(const struct contact *contact, const struct contact_context *context) {
  return -context->flow_signs[rope_of(context->model, &context->model->drags[contact->owner])];
}

const struct contact_traits DRAG_CONTACT = {.name = "drag",
                                            .has_given_normal = true,
                                            .is_elastic = true,
                                            .search = search_drags,
                                            .measure = measure_drag,
                                            .place_count = count_places,
                                            .static_ratio = sliding_ratio};
