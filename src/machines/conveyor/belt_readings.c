#include "machines/conveyor/belt_readings.h"

#include "kernel/contact/kinds/idler.h"
#include "kernel/elements/sag.h"
#include "kernel/measure/readings.h"
#include "machines/conveyor/free_spans.h"
#include "machines/conveyor/sides.h"

double station_x(const struct model *model, const struct conveyor *conveyor, int station) {
  vec3 ends[2] = {carrying_end(model, 0), carrying_end(model, 1)};
  return ends[0].x + (ends[1].x - ends[0].x) * station / (conveyor->station_count - 1);
}

// Returns the middle of the bay, and sets its sag.
static vec3 measure_bay(const struct model *model, const struct state *state,
                        const struct contact *first, const struct contact *second, double *sag) {
  vec3 from = idler_seat(first, state->position);
  vec3 to = idler_seat(second, state->position);
  int count = rope_wrap(model->ropes, second->place - first->place);
  double depth = 0;
  for (int place = 1; place <= count - !second->linked; place++) {
    vec3 node = state->position[rope_block(model, model->ropes, first->place + place)];
    depth = larger(
        depth, vec_length(vec_across(vec_subtract(node, from), vec_unit(vec_subtract(to, from)))));
  }
  // A pair of elements hangs deeper than the parabola that it stands for.
  *sag = depth / (2 * element_share(model, first->place, 1)) /
         larger(fabs(to.x - from.x), depth + 1e-9);
  return vec_blend(from, to, 0.5);
}

// The number of the station at `x`, not rounded.
static double station_place(const struct model *model, const struct conveyor *conveyor, double x) {
  return (x - station_x(model, conveyor, 0)) /
         (station_x(model, conveyor, 1) - station_x(model, conveyor, 0));
}

static double node_speed(const struct model *model, const struct state *state, int node) {
  return vec_dot(state_velocity(state, rope_block(model, model->ropes, node)),
                 node_tangent(model, state, model->ropes, node));
}

static void offer_bay(const struct model *model, const struct conveyor *conveyor,
                      const struct state *state, int node, struct station bay,
                      struct station *stations) {
  double place = station_place(model, conveyor, bay.x);
  int station = (int)clamp(round(place), 0, conveyor->station_count - 1);
  bay.miss = fabs(bay.x - station_x(model, conveyor, station));
  if (bay.miss < stations[station].miss) {
    bay.tension = node_tension(model, state, model->ropes, node);
    bay.speed = node_speed(model, state, node);
    stations[station] = bay;
  }
}

// A station on a long element takes the values between those of its nodes, and its mean load.
static void offer_long_element(const struct model *model, const struct conveyor *conveyor,
                               const struct state *state, int element, struct station *stations) {
  const struct rope *belt = model->ropes;
  double from = station_place(model, conveyor, state->position[model->tail[element]].x);
  double to = station_place(model, conveyor, state->position[model->head[element]].x);
  for (int station = (int)clamp(ceil(smaller(from, to)), 0, conveyor->station_count);
       station < conveyor->station_count && station < larger(from, to); station++) {
    double share = (station - from) / (to - from);
    stations[station] =
        (struct station){.x = station_x(model, conveyor, station),
                         .tension = (1 - share) * node_tension(model, state, belt, element) +
                                    share * node_tension(model, state, belt, element + 1),
                         .speed = (1 - share) * node_speed(model, state, element) +
                                  share * node_speed(model, state, element + 1),
                         .sag = sag_of_bay(model, state, belt, element, state->load[element])};
  }
}

static bool spans_gap(const struct model *model, const struct state *state,
                      const struct contact *first, const struct contact *second) {
  int count = state->parted ? rope_wrap(model->ropes, second->place - first->place) : 0;
  bool found = false;
  for (int place = 0; place < count; place++) {
    found |= !rope_is_whole_at(state, model->ropes, first->place + place);
  }
  return found;
}

// From one idler to the next, which is one bay or one long element.
static void read_between(const struct model *model, const struct conveyor *conveyor,
                         const struct state *state, const struct contact *first,
                         const struct contact *second, struct belt_reading *reading) {
  int strand = model->idlers[first->owner].strand;
  bool carries = side_of(model, strand) == BELT_CARRY;
  struct station *stations = &reading->stations[carries ? 0 : conveyor->station_count];
  int element = first->element;
  double sag = 0;
  vec3 middle;
  if (element_is_long(model, element)) {
    sag = sag_of_bay(model, state, model->ropes, element, state->heaviest_load[element]);
    middle = vec_blend(state->position[model->tail[element]], state->position[model->head[element]],
                       0.5);
    if (strand_has_stations(model, strand)) {
      offer_long_element(model, conveyor, state, element, stations);
    }
  } else {
    middle = measure_bay(model, state, first, second, &sag);
    int node = first->place + rope_wrap(model->ropes, second->place - first->place) / 2;
    if (strand_has_stations(model, strand)) {
      offer_bay(model, conveyor, state, node, (struct station){.x = middle.x, .sag = sag},
                stations);
    }
  }
  reading->sag_place = sag > reading->sag ? middle : reading->sag_place;
  reading->sag = larger(reading->sag, sag);
}

// A station with no bay of its own repeats a neighbour.
static void fill_stations(struct station *stations, int count) {
  for (int index = 1; index < count; index++) {
    stations[index] = isinf(stations[index].miss) ? stations[index - 1] : stations[index];
  }
  for (int index = count - 2; index >= 0; index--) {
    stations[index] = isinf(stations[index].miss) ? stations[index + 1] : stations[index];
  }
}

void read_belt(const struct model *model, const struct conveyor *conveyor,
               const struct state *state, const struct contact_set *contacts,
               struct belt_reading *reading) {
  *reading = (struct belt_reading){.stations = reading->stations};
  for (int index = 0; index < 2 * conveyor->station_count; index++) {
    reading->stations[index] = (struct station){.miss = INFINITY};
  }
  const struct contact *before = NULL;
  for (int index = 0; index < model->idler_count; index++) {
    int place = contacts->idler_trackers[index].roller;
    int strand = model->idlers[index].strand;
    const struct contact *contact = place < 0 ? NULL : &contacts->items[place];
    if (contact && !contact->sunk && contact->status == CONTACT_OPEN &&
        contact->value.at[NORMAL] > reading->lift) {
      reading->lift = contact->value.at[NORMAL];
      reading->lift_place = idler_seat(contact, state->position);
    }
    if (contact && before && model->idlers[index - 1].strand == strand &&
        !spans_gap(model, state, before, contact)) {
      read_between(model, conveyor, state, before, contact, reading);
    }
    before = contact;
  }
  for (int strand = 0; strand < model->strand_count; strand++) {
    double sag = is_free_span(model, strand) ? free_span_sag(model, state, contacts, strand) : 0;
    const vec3 *ends = model->strands[strand].ends;
    reading->sag_place = sag > reading->sag ? vec_blend(ends[0], ends[1], 0.5) : reading->sag_place;
    reading->sag = larger(reading->sag, sag);
  }
  fill_stations(reading->stations, conveyor->station_count);
  fill_stations(&reading->stations[conveyor->station_count], conveyor->station_count);
  for (int element = 0; element < model->element_count; element++) {
    reading->load += state->load[element] * state->lengths.element[element];
  }
}

void add_drive_power(struct belt_power *power, const struct wheel *pulley, double speed,
                     double pull, double given) {
  if (wheel_is_driven(pulley) || pulley->follows) {
    power->rims += pull * speed;
    power->motors += given > 0 ? given / pulley->efficiency : given * pulley->efficiency;
  }
}
