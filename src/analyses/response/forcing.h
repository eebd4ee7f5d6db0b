// What drives a model away from its equilibrium: its schedules, as inputs of the reduced model.
#ifndef FUNIS_RESPONSE_FORCING_H
#define FUNIS_RESPONSE_FORCING_H

#include "analyses/response/oscillator.h"
#include "kernel/model/schedules.h"
#include "kernel/model/state.h"

struct source_of_input {
  enum schedule_owner owner;
  int index;       // of the point, the load or the rope
  const char *key; // its dotted path in the model
};

struct forcing {
  int count;
  struct input inputs[MOST_INPUTS];
  struct source_of_input sources[MOST_INPUTS];
  double frequency;   // Hz, of the sines, or 0 without any
  double last_change; // s, when the last ramp ends; NaN without any
};

// Fails if there is no forcing, or any that the reduced model cannot take.
bool find_forcing(const struct model *model, struct forcing *forcing, struct arena *arena,
                  struct diagnostics *diagnostics);

// Sets `load` [block_count] to the force for each unit of an input, in the equilibrium.
void input_load(const struct forcing *forcing, int input, const struct model *model,
                const struct state *state, vec3 *load);

// Sets `resisting` [block_count] to what each unit of an input adds to the stiffness or, with
// `of_velocity`, to the damping, times `motion` [block_count].
void input_resistance(const struct forcing *forcing, int input, const struct model *model,
                      const struct state *state, const vec3 *motion, bool of_velocity,
                      vec3 *resisting);

#endif
