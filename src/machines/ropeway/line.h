// The classical calculation of a two-sided line: elastic catenaries from support to support, with
// the carriers smeared into the rope's weight.
#ifndef FUNIS_ROPEWAY_LINE_H
#define FUNIS_ROPEWAY_LINE_H

#include "base/memory.h"
#include "kernel/model/plan.h"
#include "kernel/model/wheel.h"
#include "kernel/statics/catenary.h"

enum { SIDE_UP, SIDE_DOWN };
enum { END_BOTTOM, END_TOP };

struct line_support {
  const char *name;
  vec3 at;                       // m
  vec3 heading;                  // unit, level, of the span above; at the top, of that below
  double resistance;             // the share of its load that opposes the rope
  double radius, battery_length; // m; a tower has one or the other
  double settling;           // m, by which the rope lies lower, on a tower built for another line
  double settling_cut;       // m, by which that shortens the chords of its two spans
  const struct wheel *wheel; // once the tower is built; else NULL
};

struct line_design {
  int support_count;
  struct line_support *supports[2]; // by side, from the bottom station to the top one
  double gauge;                     // m
  double axial_stiffness;           // N
  vec3 weight[2];                   // N per unstretched m, by side
  vec3 *loads[2];                   // the same for each span, in place of that; or NULL
  double free_stretch;              // free length over unstretched length, from temperature
  double mass_per_length;           // kg/m, of the rope and its ice
  double viscous_damping;           // N s/m^2
  double speed;                     // m/s, positive when the up side runs to the top
  double acceleration;              // m/s^2, with the same sign
  double return_force; // N, at the rim of the wheel that is not driven: its inertia and brake
  int drive_end, tensioner_end;
  double tensioner_force;  // N, horizontal, at travel 0
  double tensioner_spring; // N/m, by which that falls with the travel
  double loop_length;      // m, unstretched; NaN to leave the travel out of it
  double stroke[2];        // m
};

// On both sides spans run from the bottom to the top.
struct line_span {
  struct catenary catenary;      // in free length
  vec3 lower_force, upper_force; // N, tension as vectors along the rope, drag included
};

struct line_solution {
  int span_count;
  struct line_span *spans[2]; // [span_count] by side
  double travel;              // m, of the tensioner
  double pull;                // N, of the rope on the tensioner: its force there, unless at a stop
  int failed_side, failed_span; // where the tension was too low to carry the span, or -1
};

// +1 where the rope runs, or starts to run, towards the top, so that resistance raises the tension
// that way.
static inline double line_heading(const struct line_design *design, int side) {
  return sign_of(design->speed != 0 ? design->speed : design->acceleration) *
         (side == SIDE_UP ? 1 : -1);
}

// (T2 - T1) / (T2 + T1) across a tower, from the tangent of half the rope's turn. Where the line
// turns that may be large, so the resistance is summed round the bend, by the capstan law.
static inline double resisted_share(const struct line_support *tower, double half_tangent) {
  return tower->wheel && tower->wheel->turns_line ? tanh(tower->resistance * atan(half_tangent))
                                                  : tower->resistance * half_tangent;
}

// The line's direction at a station, towards the top.
static inline vec3 station_heading(const struct line_design *design, int end) {
  return design->supports[SIDE_UP][end == END_BOTTOM ? 0 : design->support_count - 1].heading;
}

// m, vertically from the chord between two supports down to `place`.
static inline double drop_from_chord(vec3 heading, vec3 lower, vec3 upper, vec3 place) {
  vec3 chord = seen_along(heading, vec_subtract(upper, lower));
  return lower.z + chord.z * seen_along(heading, vec_subtract(place, lower)).x / chord.x - place.z;
}

// m, at a place in the span between the two `ends`.
static inline double line_settling(const struct line_support *ends, vec3 place) {
  double share = vec_dot(ends->heading, vec_subtract(place, ends[0].at)) /
                 vec_dot(ends->heading, vec_subtract(ends[1].at, ends[0].at));
  return ends[0].settling + share * (ends[1].settling - ends[0].settling);
}

// How far on a rope with that `force` and `load` per length, seen from the side, is parallel to
// that chord.
static inline double line_deepest(vec3 heading, vec3 lower, vec3 upper, vec3 force, vec3 load) {
  double slope = (upper.z - lower.z) / vec_dot(heading, vec_subtract(upper, lower));
  return (force.z - slope * vec_dot(heading, force)) / (load.z - slope * vec_dot(heading, load));
}

// False if a span cannot be carried or, with failed_span at -1, without memory.
bool line_solve(const struct line_design *design, struct line_solution *solution,
                struct arena *arena);

// The angle by which the rope bends at a support, in rad: negative if it bends up, and 0 at a
// station. Once the tower is built, it is the angle in its plane.
double line_turn(const struct line_design *design, const struct line_solution *solution, int side,
                 int support);

// From a support's point to where the rope leaves its arc or battery, in m.
double line_tangent_length(const struct line_design *design, const struct line_solution *solution,
                           int side, int support);

// Unstretched, round the bullwheels at travel 0 and along the towers' arcs.
double line_loop_length(const struct line_design *design, const struct line_solution *solution);

// Fills `distances` [support_count], by side: unstretched m round the loop from the bottom station.
void line_distances(const struct line_design *design, const struct line_solution *solution,
                    double *const distances[2]);

// m, the greatest vertical drop from the chord. `ends` are the span's two supports.
double line_sag(const struct line_span *span, const struct line_support *ends);

// On a bullwheel; NaN if a side is slack.
double line_friction_used(const struct line_design *design, double tension_in, double tension_out);

// The force of the rope on a tower, numbered as a support.
vec3 line_tower_force(const struct line_solution *solution, int side, int support);

struct line_drive {
  double tension_in, tension_out; // N, following the up side to the top and the down side back
  double friction_used;
};

struct line_drive line_drive(const struct line_design *design,
                             const struct line_solution *solution);

#endif
