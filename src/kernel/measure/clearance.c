#include "kernel/measure/clearance.h"

#include "kernel/measure/cuts.h"

// The terrain's x under a place on the leg that `clearance` has come to.
static double terrain_x(const struct clearance *clearance, const struct ground *terrain,
                        vec3 place) {
  return terrain->plan ? plan_chainage(terrain->plan, clearance->leg, place) : place.x;
}

static void offer_at(struct clearance *clearance, const struct ground *terrain, double x,
                     vec3 place) {
  const vec3 *corners = terrain->corners;
  if (x < corners[0].x || x > corners[terrain->corner_count - 1].x) {
    return;
  }
  while (x > corners[clearance->facet].x) {
    clearance->facet++;
  }
  while (x < corners[clearance->facet - 1].x) {
    clearance->facet--;
  }
  const vec3 *left = &corners[clearance->facet - 1];
  double height = place.z - left->z - (x - left->x) * (left[1].z - left->z) / (left[1].x - left->x);
  if (height < clearance->height || isnan(height)) {
    clearance->height = height;
    clearance->place = place;
  }
}

void clearance_offer(struct clearance *clearance, const struct ground *terrain, vec3 place) {
  clearance->leg = terrain->plan ? plan_leg_at(terrain->plan, place) : 0;
  offer_at(clearance, terrain, terrain_x(clearance, terrain, place), place);
}

void clearance_offer_nearest(struct clearance *clearance, const struct ground *terrain,
                             vec3 place) {
  clearance->leg = terrain->plan ? plan_leg_at(terrain->plan, place) : 0;
  offer_at(clearance, terrain,
           clamp(terrain_x(clearance, terrain, place), terrain->corners[0].x,
                 terrain->corners[terrain->corner_count - 1].x),
           place);
}

void clearance_offer_segment(struct clearance *clearance, const struct ground *terrain, vec3 from,
                             vec3 to) {
  int first = clearance->facet;
  double start = terrain_x(clearance, terrain, from);
  clearance->leg = terrain->plan ? plan_leg_from(terrain->plan, clearance->leg, to) : 0;
  double end = terrain_x(clearance, terrain, to);
  offer_at(clearance, terrain, end, to);
  int low = first < clearance->facet ? first : clearance->facet;
  int high = first + clearance->facet - low;
  for (int corner = low - 1; corner <= high; corner++) {
    double x = terrain->corners[corner].x;
    if ((x - start) * (end - x) > 0) {
      vec3 place = vec_blend(from, to, (x - start) / (end - start));
      offer_at(clearance, terrain, x, terrain->plan ? place : vec(x, place.y, place.z));
    }
  }
  if (high > low) {
    offer_at(clearance, terrain, end, to);
  }
}

struct clearance rope_clearance(const struct model *model, const struct state *state) {
  struct clearance clearance = no_clearance();
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    if (isfinite(time_given_up(model, state, (int)(rope - model->ropes)))) {
      continue;
    }
    clearance_offer(&clearance, &model->terrain, state->position[rope_block(model, rope, 0)]);
    for (int element = rope->first_element; element < rope->first_element + rope->element_count;
         element++) {
      int from = (element_is_parted(state, element) ? model->head : model->tail)[element];
      clearance_offer_segment(&clearance, &model->terrain, state->position[from],
                              state->position[model->head[element]]);
    }
  }
  for (int index = 0; index < model->carrier_count; index++) { // a grip may lie between two nodes
    if (!state->carriers[index].has_fallen) {
      clearance_offer(&clearance, &model->terrain, state->position[model->carriers[index].block]);
    }
  }
  return clearance;
}

vec3 carrier_underside(const struct carrier *carrier, const struct state *state) {
  vec3 hanging = vec_subtract(state->position[carrier->body], state->position[carrier->block]);
  vec3 down = carrier_swings(carrier) ? vec_unit(hanging) : vec(0, 0, -1);
  return vec_add_scaled(carrier_centre(carrier, state->position), carrier->depth, down);
}

struct clearance carrier_clearance(const struct model *model, const struct state *state) {
  struct clearance clearance = no_clearance();
  for (const struct carrier *at = model->carriers; at < model->carriers + model->carrier_count;
       at++) {
    if (!state->carriers[at - model->carriers].has_fallen) {
      clearance_offer(&clearance, &model->terrain, carrier_underside(at, state));
    }
  }
  return clearance;
}

struct terrain_cover clearance_cover(const struct model *model) {
  if (model->plan) {
    const struct plan_corner *corners = model->plan->corners;
    return cover_between(&model->terrain, corners->chainage,
                         corners[model->plan->leg_count].chainage);
  }
  double low = INFINITY;
  double high = -INFINITY;
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    for (int index = 0; index < rope->station_count; index++) {
      double x = model->wheels[rope->stations[index].wheel].centre.x;
      low = smaller(low, x);
      high = larger(high, x);
    }
  }
  return cover_between(&model->terrain, low, high);
}
