// What the tension and the load mean in a conveyor's curves and transitions.
#ifndef FUNIS_CONVEYOR_CURVE_READINGS_H
#define FUNIS_CONVEYOR_CURVE_READINGS_H

#include "machines/conveyor/curves.h"

// A short stretch of belt.
struct belt_point {
  double x, run, rise;             // m: its place, and its extents; the rise is along its path
  double tension;                  // N
  double load, lightest, heaviest; // kg/m: the mean, and the extremes within it
};

struct strand_points {
  int strand, count;
  const struct belt_point *points; // [count], by rising x
  double moving_mass;              // kg/m of belt whose momentum flux is in the tensions
  double speed;                    // m/s
};

// N: what is left of a tension to carry weight and to press on idlers.
static inline double bearing_tension_at(const struct strand_points *strand, double tension,
                                        double load) {
  return tension - (strand->moving_mass + load) * square(strand->speed);
}

// Each is an extreme along the curve. Those of edge and centre are in N for each m of width.
enum curve_figure {
  CURVE_TENSION_MIN,
  CURVE_TENSION_MAX,
  CURVE_EDGE_MIN,
  CURVE_EDGE_MAX,
  CURVE_CENTRE_MIN,
  CURVE_CENTRE_MAX,
  CURVE_DRIFT_MIN,
  CURVE_DRIFT_MAX,
  CURVE_IDLER_LOAD_MIN,
  CURVE_IDLER_LOAD_MAX,
  CURVE_SIDE_FORCE,
  CURVE_FIGURES
};

extern const char *const CURVE_FIGURE_NAMES[CURVE_FIGURES];

static inline bool curve_figure_is_least(enum curve_figure figure) {
  return figure < CURVE_SIDE_FORCE && figure % 2 == 0;
}

bool curve_has_figure(const struct belt_route *route, const struct belt_curve *curve,
                      enum curve_figure figure);

struct curve_reading {
  double values[CURVE_FIGURES];
};

void clear_curve_readings(struct curve_reading *readings, int count);

// Widens the readings [curve_count] by one strand.
void read_curves(struct curve_reading *readings, const struct model *model,
                 const struct belt_route *route, const struct strand_points *strand);

// Raises a `tension`, in N, to the belt's width times the greatest tension of any edge or centre in
// the readings [curve_count], and moves its `place` there.
void raise_to_fibres(const struct belt_route *route, const struct curve_reading *readings,
                     double *tension, vec3 *place);

// On a piece with that bearing tension, in N, and load, in kg/m.
struct trough_loading loading_of_piece(const struct model *model, const struct belt_route *route,
                                       const struct curve_piece *piece, double tension,
                                       double load);

#endif
