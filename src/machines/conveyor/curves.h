// The places at which a conveyor's belt is bent between its pulleys: vertical and horizontal
// curves, and transitions. They are judged from the tension and the load, and do not act back on
// those.
#ifndef FUNIS_CONVEYOR_CURVES_H
#define FUNIS_CONVEYOR_CURVES_H

#include "base/memory.h"
#include "machines/conveyor/description.h"
#include "machines/conveyor/sides.h"

enum curve_kind { CURVE_CONCAVE, CURVE_CONVEX, CURVE_HORIZONTAL, CURVE_TRANSITION };

struct belt_curve {
  const char *name, *path; // the path is that of its results
  enum curve_kind kind;
  enum belt_side side;
  double from, to; // m, in x
  vec3 middle;     // m
  double radius;   // m; NaN for a transition
  double bank;     // rad
  struct transition transition;
};

// A stretch of one strand on which the belt is bent in one way throughout.
struct curve_piece {
  int strand;
  double from, to;          // m, in x
  int vertical, horizontal; // the curves that it lies in, or -1
  int transition;           // or -1. It moves with its pulley, and lies in no curve
  bool is_at_low_end;       // of a transition: the pulley is at the strand's least x
  double cosine;            // of the steepest slope
};

struct belt_route {
  bool has_trough;
  struct trough troughs[2]; // by side
  int curve_count, piece_count;
  struct belt_curve *curves;
  struct curve_piece *pieces;
  const char *bare_pulley; // the name of one that meets a trough with no transition, or NULL
  double spacings[2];      // m, of the idlers by side; 0 if it has none
  double empty_resistance; // N, of all idlers under the empty belt
};

// 1/m, positive in a hollow.
static inline double vertical_curvature(const struct belt_route *route,
                                        const struct curve_piece *piece) {
  const struct belt_curve *curve = piece->vertical < 0 ? NULL : &route->curves[piece->vertical];
  return !curve ? 0 : (curve->kind == CURVE_CONCAVE ? 1 : -1) / curve->radius;
}

static inline double horizontal_curvature(const struct belt_route *route,
                                          const struct curve_piece *piece) {
  return piece->horizontal < 0 ? 0 : 1 / route->curves[piece->horizontal].radius;
}

static inline double piece_bank(const struct belt_route *route, const struct curve_piece *piece) {
  return piece->horizontal < 0 ? 0 : route->curves[piece->horizontal].bank;
}

// Gives the conveyor its route, once the strands are laid and the belt and its load are known.
bool lay_route(const struct description *description, const struct conveyor_entry *entry,
               const struct model *model, struct conveyor *conveyor, struct arena *arena,
               struct diagnostics *diagnostics);

#endif
