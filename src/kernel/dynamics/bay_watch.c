#include "kernel/dynamics/bay_watch.h"

#include "kernel/elements/sag.h"

// Of gravity. The law leaves out the inertia of the sag, which is then this share of the weight. At
// 1 a real bay would lose its tension, or be thrown off its idlers.
static const double NOTABLE_ACCELERATION = 0.5;

// m/s^2, of the middle of a bay: the second difference of its depth over this step and the last.
static double bay_acceleration(const struct scheme_step *step, const struct balance *balance,
                               const struct rope *rope, int element) {
  const struct model *model = balance->model;
  const struct state *state = balance->state;
  vec3 chord = element_chord(model, state->position, element);
  double arc = sag_arc(state, rope, element);
  double before = sag_depths(arc - state->last_extending[element],
                             vec_subtract(chord, element_chord(model, state->last_move, element)));
  double start = sag_depths(arc, chord);
  double end = sag_depths(balance->cables.chord[element],
                          vec_add(chord, element_chord(model, balance->displacement, element)));
  return ((end - start) / step->length - (start - before) / state->step_taken) /
         ((step->length + state->step_taken) * model->bays[element]);
}

void watch_bays(const struct scheme_step *step, const struct balance *balance,
                struct diagnostics *diagnostics) {
  const struct model *model = balance->model;
  if (!model->bays || balance->state->last_step == 0) {
    return;
  }
  FOR_EACH_LONG_ELEMENT (rope, element, model) {
    if (fabs(bay_acceleration(step, balance, rope, element)) >
        NOTABLE_ACCELERATION * fabs(model->gravity.z)) {
      warn(diagnostics,
           "ropes.%s flaps between its idlers, which long elements do not follow, so its sag, lift "
           "and extreme tensions may be wrong; set %s.bays_per_element to 1",
           rope->name, rope->path);
      return;
    }
  }
}
