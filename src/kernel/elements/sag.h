// The law of a long element, which spans many bays of a row of idlers and has their sag in it.
//
// Each bay hangs as two straight halves with 1/sqrt(3) of its weight between them, which take up as
// much rope as a parabola. A half then has the pull H along the chord and the shear p across it. If
// the rope itself obeys arc = slack_length + compliance T, with T^2 = H^2 + p^2, the chord is
//
//   arc H / T = compliance H + slack_length H / T.
//
// For a small sag that is a strain of -(w a)^2 / (24 H^2), with the weight w for each metre and the
// spacing a. The bays follow the tension at once, so they do not flap.
#ifndef FUNIS_ELEMENTS_SAG_H
#define FUNIS_ELEMENTS_SAG_H

#include "kernel/elements/cable.h"

struct sag_law {
  double compliance;   // m/N, of the rope along its arc
  double slack_length; // m
  double shear;        // N, p
};

// N: T.
static inline double sag_tension(const struct sag_law *law, double pull) {
  return sqrt(square(pull) + square(law->shear));
}

// The law near one pull: chord = slack_length + compliance x pull.
struct sag_tangent {
  double compliance;   // m/N
  double slack_length; // m
};

static inline struct sag_tangent sag_tangent_at(const struct sag_law *law, double pull) {
  double squared = square(pull) + square(law->shear);
  double factor = law->slack_length / (squared * sqrt(squared));
  return (struct sag_tangent){law->compliance + factor * square(law->shear),
                              factor * pull * square(pull)};
}

// N: the pull at which the element has that chord.
double sag_pull(const struct sag_law *law, double chord);

// m: the sum of the depths of all half bays.
static inline double sag_depths(double arc, vec3 chord) {
  return sqrt(larger(0, square(arc) - vec_dot(chord, chord)));
}

// The rest are of a long element as the state has it. This is in m.
static inline double sag_arc(const struct state *state, const struct rope *rope, int element) {
  return cable_free_length(state, rope, element, state->thermal_change) + state->extension[element];
}

// N: p.
double sag_shear(const struct model *model, const struct state *state, const struct rope *rope,
                 int element);

// J, below 0: of the weight that hangs under the chord.
double sag_energy(const struct model *model, const struct state *state, const struct rope *rope,
                  int element);

// The sag over the spacing, of a bay with `load` kg of bulk for each unstretched m.
double sag_of_bay(const struct model *model, const struct state *state, const struct rope *rope,
                  int element, double load);

// Hz: the lowest frequency at which the bays would flap.
double sag_flapping(const struct model *model, const struct state *state, const struct rope *rope,
                    int element);

#endif
