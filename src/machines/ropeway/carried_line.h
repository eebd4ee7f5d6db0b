// The line with each carrier hanging at its own place, as a force at a point of the rope.
#ifndef FUNIS_ROPEWAY_CARRIED_LINE_H
#define FUNIS_ROPEWAY_CARRIED_LINE_H

#include "machines/ropeway/line_loads.h"

// Distances are unstretched, in m, and run from the bottom station on both sides.
struct carried_span {
  double start, length;
  vec3 lower_force, upper_force; // N, tension as vectors along the rope
  int first_grip;
};

struct carried_grip {
  double at;
  int carrier;       // or -1 for a force from a station
  vec3 from_station; // N
};

struct carried_line {
  const struct line_design *design;
  const struct line_loads *loads;
  int span_count;
  vec3 *supports[2];             // m, with the tensioner's station at `laid_travel`
  struct carried_span *spans[2]; // [span_count] by side
  struct carried_grip *grips[2]; // [grip_count] by side, by rising distance
  int grip_count;
  struct circuit circuit;   // with the mouths where the smeared line has them
  double laid_travel;       // m, of the smeared line
  double spans_length;      // m: the rope that is in all spans together at that travel
  double bottom_tension[2]; // N
  double tensioner_force;   // N, at travel 0
  double travel;            // m
};

// Starts from the `smeared` line. False without memory.
bool carried_line_create(struct carried_line *line, const struct line_design *design,
                         const struct line_loads *loads, const struct line_solution *smeared,
                         struct arena *arena);

// With all carriers moved on by `shift` m. Starts from the last solution; false if none is found.
bool carried_line_solve(struct carried_line *line, double shift);

// m: how far a place on the loop is from the bottom station, along that side.
double carried_distance(const struct carried_line *line, int side, double round_the_loop);

// m: the same place as the carriers' `at` counts it.
double carried_place(const struct carried_line *line, double round_the_loop);

// A length of rope under a constant load.
struct carried_piece {
  vec3 from, to; // m
  vec3 force;    // N, at `from`
  vec3 load;     // N per unstretched m
  double length; // m, unstretched
  int carrier;   // that hangs at `to`, or -1
  vec3 hung;     // N, on the rope there
};

typedef void piece_visitor(const struct carried_piece *piece, void *context);
void carried_line_visit(const struct carried_line *line, int side, int span, piece_visitor *visit,
                        void *context);

// m, at an unstretched distance from the piece's start.
vec3 carried_position(const struct carried_line *line, const struct carried_piece *piece,
                      double along);

#endif
