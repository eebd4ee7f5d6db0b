// The radius that a curve needs, or the length that a transition needs, for a range of tension.
#ifndef FUNIS_CONVEYOR_CURVE_NEEDS_H
#define FUNIS_CONVEYOR_CURVE_NEEDS_H

#include "machines/conveyor/curve_readings.h"

// m: stands for a size where none will do.
static const double NO_SIZE = 1e6;

struct curve_allowance {
  double least, greatest; // N for each m of width
  double drift;           // m; or NaN, for as far as the rolls reach
};

struct curve_need {
  double size;       // m
  const char *cause; // what sets it, or "" if nothing does
};

// The extremes of a curve, by its number.
typedef struct curve_reading curve_source(const void *context, int curve);

struct curve_need need_of_curve(const struct model *model, const struct belt_route *route,
                                int curve, struct curve_allowance allowed, curve_source *read,
                                const void *context);

#endif
