// Tensions and loads read off a state, where they take more than one array to find.
#ifndef FUNIS_MEASURE_READINGS_H
#define FUNIS_MEASURE_READINGS_H

#include "kernel/contact/contact_set.h"
#include "kernel/model/state.h"

vec3 element_direction(const struct model *model, const struct state *state, int element);

// The unit tangent at a node, halfway between its elements.
vec3 node_tangent(const struct model *model, const struct state *state, const struct rope *rope,
                  int node);
vec3 tangent_at_carrier(const struct model *model, const struct state *state, int index);

// An element's tension is that of its middle. At a rope's end, half its weight is added.
double node_tension(const struct model *model, const struct state *state, const struct rope *rope,
                    int node);

// N: what is left of an element's tension to hold it straight, once it has turned its own flow.
static inline double effective_tension(const struct model *model, const struct state *state,
                                       const struct rope *rope, int element) {
  double stretch =
      vec_length(element_chord(model, state->position, element)) / state->lengths.element[element];
  return state->tension[element] - stretch * state_density(state, rope, element) *
                                       square(state->flows[rope - model->ropes].speed);
}

// Updates the carriers' velocities, accelerations and grip forces after a step of `length` s, or
// with 0 in steady motion.
void follow_carriers(const struct model *model, struct state *state, double length);

struct passage_reading {
  int first, last;         // the nodes that bound the contact, counted on from the tracked one
  vec3 force;              // N, of the rope on the wheel
  double pull;             // N, of the wheel on the rope, at the rim, right-handed about the axis
  double normal_load;      // N, summed round the wrap
  double wrap, slip_angle; // rad
  double slip_speed;       // m/s, where it is least: 0 unless the whole wrap slips
};

// Fills `readings` [passage_count]. The angles are found only on wheels that are not towers.
void read_passages(const struct model *model, const struct state *state,
                   const struct contact_set *set, struct passage_reading *readings);

// The tension where the rope meets the wheel or, with `leaving`, where it leaves it.
double passage_tension(const struct model *model, const struct state *state,
                       const struct passage *passage, const struct passage_reading *reading,
                       bool leaving);

// |ln((T_in - rho v^2) / (T_out - rho v^2))| / wrap, or NaN if a side is slack.
double friction_used(double tension_in, double tension_out, double momentum_flux, double wrap);

#endif
