// The tension and the load along a conveyor's idlers, from a state or from the line calculation,
// and the figures for its design that follow from them.
#ifndef FUNIS_CONVEYOR_BELT_SURVEY_H
#define FUNIS_CONVEYOR_BELT_SURVEY_H

#include "kernel/measure/readings.h"
#include "machines/conveyor/belt_samples.h"
#include "machines/conveyor/curve_readings.h"

struct belt_survey {
  int capacity;
  struct belt_point *points;    // [capacity], of one strand at a time
  struct curve_reading *curves; // [curve_count]
  double least_tensions[2];     // N, by side, less the momentum flux; infinite without idlers
  double heaviest_load;         // kg/m
  double holdback_force;        // N: the pull of the load down the slope, less half the resistance
  double discharge_rate;        // kg/s, over the head and at trippers
};

// For `count` elements or samples.
bool belt_survey_create(struct belt_survey *survey, const struct conveyor *conveyor, int count,
                        struct arena *arena);

void survey_belt_state(struct belt_survey *survey, const struct model *model,
                       const struct conveyor *conveyor, const struct state *state,
                       const struct passage_reading *passages);

// Gives a solved line its survey. False without memory.
bool survey_belt_line(struct belt_line *line, const struct model *model, struct arena *arena);

// N: by how much the tension on both sides of a pulley could fall before the belt slips, by
// Eytelwein's law. The tensions are without the momentum flux, and the friction is above 0.
static inline double grip_reserve(double arriving, double leaving, double friction, double wrap) {
  return smaller(arriving, leaving) - fabs(arriving - leaving) / expm1(friction * wrap);
}

#endif
