// Ice drops off a rope, and takes its energy along. The rope's material still includes the ice, so
// a bare element bears a load of minus its mass.
#include "kernel/dynamics/accident_rules.h"
#include "kernel/measure/stored_energy.h"

// Whether most of the element sheds. It begins `distance` unstretched m from the rope's start.
static bool sheds(const struct occasion *occasion, int node, double distance) {
  const struct accident *accident = occasion->accident;
  const struct rope *rope = &occasion->model->ropes[accident->rope];
  if (accident->passage < 0) {
    double middle = distance + occasion->state->lengths.element[rope->first_element + node] / 2;
    return middle >= accident->from && middle < accident->to;
  }
  int first = occasion->trackers[accident->passage].node;
  return rope_wrap(rope, node - first) <
         rope_wrap(rope, occasion->trackers[accident->next_passage].node - first);
}

static void shed_ice(const struct occasion *occasion) {
  const struct model *model = occasion->model;
  const struct rope *rope = &model->ropes[occasion->accident->rope];
  struct state *state = occasion->state;
  struct accident_state *own = occasion->own;
  struct stored_energy before = stored_energy(model, state);
  double distance = 0;
  for (int node = 0; node < rope->element_count; node++) {
    int element = rope->first_element + node;
    if (sheds(occasion, node, distance) && state->load[element] == 0) {
      double mass = rope->ice.mass_per_length * state->lengths.element[element];
      state->load[element] = -rope->ice.mass_per_length;
      own->value += mass;
      own->place = vec_blend(own->place, state->position[model->tail[element]], mass / own->value);
    }
    distance += state->lengths.element[element];
  }
  state_gather_masses(state, model);
  struct stored_energy after = stored_energy(model, state);
  state->energy.work += after.kinetic - before.kinetic + after.gravity - before.gravity;
}

const struct accident_rules SHEDDING_RULES = {NULL, shed_ice};
