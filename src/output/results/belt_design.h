// The figures that size a conveyor, each at its worst over an analysis. The checks, the summary and
// the design tables all take them from here. A figure that the analysis does not give is NaN.
#ifndef FUNIS_RESULTS_BELT_DESIGN_H
#define FUNIS_RESULTS_BELT_DESIGN_H

#include "machines/conveyor/curve_needs.h"
#include "output/results/watch.h"

// Either `line` is given, or `channels` with `extremes`. Only a run has `watch`.
struct belt_design {
  const struct model *model;
  const struct conveyor *conveyor;
  const struct belt_line *line;
  const struct channels *channels;
  const struct extremes *extremes;
  const struct watch *watch;
};

struct belt_design design_of_line(const struct model *model, const struct belt_line *line);
struct belt_design design_of_state(const struct channels *channels, const struct extremes *extremes,
                                   const struct watch *watch);

struct worst_value {
  double value;
  double time; // s
  vec3 place;  // m
};

// Of a channel, which must be read from a state.
struct worst_value design_extreme(const struct belt_design *design, const char *owner,
                                  const char *key, bool is_least);

struct worst_value design_curve_figure(const struct belt_design *design, int curve,
                                       enum curve_figure figure);
struct curve_need design_curve_need(const struct belt_design *design, int curve);

// N: the belt's width times the greatest tension for each metre of that, in steady running or
// outside it.
struct worst_value design_tension(const struct belt_design *design, bool of_running);

// N, of the belt on a pulley. The place is the force at that instant.
struct worst_value design_resultant(const struct belt_design *design, int pulley);

// rad, from +x towards +z.
static inline double resultant_direction(struct worst_value resultant) {
  return isnan(resultant.value) ? NAN : atan2(resultant.place.z, resultant.place.x);
}

// N m. The static torque is given for each pulley with a backstop, or else for the main drive. The
// peak is that of a backstop with its pulley's brakes, in a run.
struct worst_value design_holdback(const struct belt_design *design, int pulley);
struct worst_value design_holdback_peak(const struct belt_design *design, int pulley);

// The heaviest load over what the trough holds.
struct worst_value design_fill(const struct belt_design *design);

// kg, in a stop.
struct worst_value design_discharge(const struct belt_design *design);

struct take_up_need {
  double force; // N
  char cause[160];
};

struct take_up_need design_take_up(const struct belt_design *design);

#endif
