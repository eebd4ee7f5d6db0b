// What acts on the distance of a rider along its rope: its brake and resistance, and its stops.
#include "kernel/contact/search.h"
#include "kernel/model/riding.h"

static const vec3 FORWARD = {{1, 0, 0}};

// The block has no mass and no cable of its own, so the contact takes that of an element.
static void complete_distance_contact(struct contact *contact,
                                      const struct contact_context *context) {
  const struct rope *rope = &context->model->ropes[context->model->riders[contact->owner].rope];
  complete_flat_contact(contact, context);
  contact->stiffness = rope->material.axial_stiffness / rope_mean_element(rope);
}

// N: the mean over one step's travel, centred on where the rider is expected at the step's end. So
// it hardly matters where in a step the rider enters the zone.
static double zone_capacity(const struct rider *rider, const struct contact_context *context) {
  const struct state *state = context->state;
  const struct schedule *zone = &context->model->points[rider->point].brake_zone;
  if (!zone->given) {
    return 0;
  }
  double travel = state->velocity[rider->block].x * (context->time - state->time);
  double along =
      rider_distance(&context->model->ropes[rider->rope], state->position[rider->block].x + travel);
  double reach = larger(fabs(travel) / 2, 1e-4);
  double from = larger(along - reach, zone->rows->time);
  double to = smaller(along + reach, zone->rows[zone->row_count - 1].time);
  return to > from ? schedule_integral(zone, from, to).x / (2 * reach) : 0;
}

// N: a bogie's share of its carriage's brake.
static double track_brake_of(int index, const struct contact_context *context) {
  const struct carriage *carriage = context->model->riders[index].carriage;
  return carriage
             ? track_brake_capacity(&carriage->brake,
                                    context->state->carriers[carriage->carrier].carriage.brake_time,
                                    context->time) /
                   carriage->bogie_count
             : 0;
}

// N. The resistance is a share of the load at the step's start.
static double capacity_of(int index, const struct contact_context *context) {
  const struct point *point = &context->model->points[context->model->riders[index].point];
  return schedule_before(in_force(context->state, &point->brake_force), context->time).x +
         zone_capacity(&context->model->riders[index], context) + track_brake_of(index, context) +
         point->resistance * fabs(context->state->riders[index].load);
}

static void search_brakes(struct search *search) {
  const struct contact_context *context = search->context;
  for (int index = 0; index < context->model->rider_count && !context->statics; index++) {
    struct contact_key key = {CONTACT_RIDER_BRAKE, index, 0, context->model->riders[index].block};
    struct contact *contact = capacity_of(index, context) > 0 ? search_want(search, key) : NULL;
    if (contact) {
      contact->friction = 1;
    }
  }
}

// Coulomb's law with a coefficient of 1, under a given normal force.
static void measure_brake(struct contact *contact, const struct contact_context *context) {
  contact->gradient[0] = mat_rows(vec_zero(), FORWARD, vec_zero());
  contact->value = vec(0, context_end_motion(context, contact->blocks[0]).x, 0);
  contact->force.at[NORMAL] = capacity_of(contact->owner, context);
  complete_distance_contact(contact, context);
}

static int count_brakes(const struct model *model, const struct contact *contact) {
  return contact->owner < model->rider_count;
}

const struct contact_traits RIDER_BRAKE_CONTACT = {.name = "rope brake",
                                                   .has_given_normal = true,
                                                   .search = search_brakes,
                                                   .measure = measure_brake,
                                                   .place_count = count_brakes};

static double stop_gap(int index, int stop, const struct contact_context *context) {
  const struct rider *rider = &context->model->riders[index];
  const struct rope *rope = &context->model->ropes[rider->rope];
  double start = context->origin[rider->block].x;
  double moved = context_displacement(context, rider->block).x;
  if (stop == RIDER_BEHIND) {
    return rider->ahead < 0
               ? INFINITY
               : rider_gap(context->model, index, context->origin, context->displacement);
  }
  return rope->closed             ? INFINITY
         : stop == RIDER_AT_START ? start + moved
                                  : rope->length - start - moved;
}

static void search_stops(struct search *search) {
  const struct model *model = search->context->model;
  for (int index = 0; index < model->rider_count; index++) {
    const struct rider *rider = &model->riders[index];
    for (int stop = 0; stop < RIDER_STOP_COUNT; stop++) {
      if (!(stop_gap(index, stop, search->context) <
            rope_mean_element(&model->ropes[rider->rope]))) {
        continue;
      }
      struct contact *contact =
          search_want(search, (struct contact_key){CONTACT_RIDER_STOP, index, stop, rider->block});
      if (contact && stop == RIDER_BEHIND) {
        contact->blocks[1] = model->riders[rider->ahead].block;
        contact->block_count = 2;
      }
    }
  }
}

static void measure_stop(struct contact *contact, const struct contact_context *context) {
  mat3 rows = mat_rows(FORWARD, vec_zero(), vec_zero());
  contact->gradient[0] = mat_scale(contact->place == RIDER_AT_START ? 1 : -1, rows);
  contact->gradient[1] = contact->direction[1] = rows;
  contact->value = vec(stop_gap(contact->owner, contact->place, context), 0, 0);
  complete_distance_contact(contact, context);
}

static int count_stops(const struct model *model, const struct contact *contact) {
  return contact->owner < model->rider_count ? RIDER_STOP_COUNT : 0;
}

const struct contact_traits RIDER_STOP_CONTACT = {.name = "rider's stop",
                                                  .is_unilateral = true,
                                                  .search = search_stops,
                                                  .measure = measure_stop,
                                                  .place_count = count_stops};
