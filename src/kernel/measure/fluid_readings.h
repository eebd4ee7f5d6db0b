// What the fluid does in a state, and whether its laws hold there and the step can follow them.
#ifndef FUNIS_MEASURE_FLUID_READINGS_H
#define FUNIS_MEASURE_FLUID_READINGS_H

#include "kernel/model/state.h"

// Warns if not. For the state at the start, or after a step.
void watch_fluid(const struct model *model, const struct state *state,
                 struct diagnostics *diagnostics);

// For an analysis that holds the moved points: a tow through the fluid would go unnoticed.
void warn_of_held_tow(const struct model *model, struct diagnostics *diagnostics);

// m/s: a bound on the flow past the ropes that the fluid's and the points' schedules give. `state`
// is NULL before there is one.
double scheduled_flow_speed(const struct model *model, const struct state *state);

// rad: the largest angle of attack of a foil that twists, either way. Places with less than a tenth
// of the scheduled speed across them are left out, as a faint flow may come from any side.
double greatest_attack(const struct model *model, const struct state *state,
                       const struct rope *rope);

// N m, on the half of a rod's `element` that lies at `node`; zero unless a foil twists with it.
vec3 fluid_moment_on_half(const struct model *model, const struct state *state,
                          const struct rope *rope, int node, int element);

// s: the longest step that follows the vortices of the state well; may be infinite.
double shedding_step(const struct model *model, const struct state *state);

#endif
