#include "kernel/measure/carrier_readings.h"

#include "kernel/measure/readings.h"
#include "kernel/model/rail.h"

double rope_hold(const struct model *model, const struct state *state, int index) {
  if (!carrier_is_docked(state, index)) {
    return 1;
  }
  const struct docking *docking = &state->dockings[index];
  return rail_at(&model->rails[docking->rail], docking->progress).hold;
}

// Carriers touch at their grips or at their cabins. Two that pass on the two sides of a narrow line
// do not.
double gap_ahead(const struct model *model, const struct state *state, int index) {
  int next = index;
  do {
    next = (next + 1) % model->carrier_count;
  } while (next != index &&
           (model->carriers[next].length == 0 || state->carriers[next].has_fallen));
  if (next == index || state->carriers[index].has_fallen) { // it has none to meet
    return model->ropes[model->carriers[index].rope].length;
  }
  const struct carrier *own = &model->carriers[index];
  const struct carrier *ahead = &model->carriers[next];
  double distance = smaller(
      vec_distance(state->position[own->block], state->position[ahead->block]),
      vec_distance(carrier_centre(own, state->position), carrier_centre(ahead, state->position)));
  bool pass_by = distance < own->length && !carrier_is_docked(state, index) &&
                 vec_dot(tangent_at_carrier(model, state, index),
                         tangent_at_carrier(model, state, next)) < -0.5;
  return pass_by ? 0 : distance - own->length;
}
