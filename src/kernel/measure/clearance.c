#include "kernel/measure/clearance.h"

void clearance_offer(struct clearance *clearance, const struct ground *terrain, vec3 place) {
  const vec3 *corners = terrain->corners;
  if (place.x < corners[0].x || place.x > corners[terrain->corner_count - 1].x) {
    return;
  }
  while (place.x > corners[clearance->facet].x) {
    clearance->facet++;
  }
  while (place.x < corners[clearance->facet - 1].x) {
    clearance->facet--;
  }
  const vec3 *left = &corners[clearance->facet - 1];
  double height =
      place.z - left->z - (place.x - left->x) * (left[1].z - left->z) / (left[1].x - left->x);
  if (height < clearance->height || isnan(height)) {
    clearance->height = height;
    clearance->place = place;
  }
}

void clearance_offer_segment(struct clearance *clearance, const struct ground *terrain, vec3 from,
                             vec3 to) {
  int first = clearance->facet;
  clearance_offer(clearance, terrain, to);
  int low = first < clearance->facet ? first : clearance->facet;
  int high = first + clearance->facet - low;
  for (int corner = low - 1; corner <= high; corner++) {
    double x = terrain->corners[corner].x;
    if ((x - from.x) * (to.x - x) > 0) {
      vec3 place = vec_blend(from, to, (x - from.x) / (to.x - from.x));
      clearance_offer(clearance, terrain, vec(x, place.y, place.z));
    }
  }
  if (high > low) {
    clearance_offer(clearance, terrain, to);
  }
}

struct clearance rope_clearance(const struct model *model, const struct state *state) {
  struct clearance clearance = no_clearance();
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    clearance_offer(&clearance, &model->terrain, state->position[rope_block(model, rope, 0)]);
    for (int element = rope->first_element; element < rope->first_element + rope->element_count;
         element++) {
      clearance_offer_segment(&clearance, &model->terrain, state->position[model->tail[element]],
                              state->position[model->head[element]]);
    }
  }
  for (int index = 0; index < model->carrier_count; index++) { // a grip may lie between two nodes
    clearance_offer(&clearance, &model->terrain, state->position[model->carriers[index].block]);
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
    clearance_offer(&clearance, &model->terrain, carrier_underside(at, state));
  }
  return clearance;
}

struct terrain_cover clearance_cover(const struct model *model) {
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
