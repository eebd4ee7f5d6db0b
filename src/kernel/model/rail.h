// The rail on which detachable carriers pass a station, and the trains of tyres that move them
// along it.
//
// The tyres are geared to the rope, so a carrier's place depends only on its progress: the
// length of rope that has run by since it entered. It passes a coupling zone at the rope's speed,
// slows down, creeps round a turn, speeds up, and passes a second coupling zone.
#ifndef FUNIS_MODEL_RAIL_H
#define FUNIS_MODEL_RAIL_H

#include "base/vector.h"

// Pairs are for the two ends of a rail, in the direction of the rope's path.
enum { RAIL_ENTRY, RAIL_EXIT };

// An arc, or a straight line if its curvature is 0.
struct rail_piece {
  vec3 from;            // m
  vec3 tangent, inward; // unit, there
  double curvature;     // 1/m
  double length;        // m
};

enum { RAIL_PIECES = 4 };

struct rail {
  const char *name; // of its station
  int rope;
  int support;        // of the line, counted from its first station
  int sides[2];       // of the line; also which payload a carrier has before and after
  vec3 mouths[2];     // m, where it meets the rope
  vec3 directions[2]; // unit, of travel there
  struct rail_piece pieces[RAIL_PIECES];
  double path_length; // m
  double coupling;    // m, over which it takes a carrier's weight from the rope, or gives it back
  double slow_ratio;  // of the speed in the turn to the rope's
  double ratio_slope; // 1/m, at which that ratio falls with the progress
  double stretch;     // of the rope, for which the gears are made
  double whole_progress; // m, from mouth to mouth
  double inertia;        // kg at the rope, of the tyres and gears at each end
  double resistance;     // N at the rope, likewise
};

// Given the mouths, the directions and the gearing, lays a straight of that length from each mouth,
// and joins the two by a pair of arcs.
void rail_lay(struct rail *rail, double straight);

// m of rail over which the tyres change the speed.
static inline double rail_ramp_length(const struct rail *rail) {
  return (1 - square(rail->slow_ratio)) / (2 * rail->ratio_slope);
}

// m. The path goes straight on beyond the mouths.
vec3 rail_position(const struct rail *rail, double distance);

// m: the inner end of a coupling zone, where the tyres of that half are driven from the rope.
static inline vec3 rail_take_off(const struct rail *rail, int end) {
  return vec_add_scaled(rail->mouths[end], end == RAIL_ENTRY ? rail->coupling : -rail->coupling,
                        rail->directions[end]);
}

struct rail_point {
  int end;           // of the rail, in whose half it lies
  vec3 position;     // m
  vec3 slope;        // of that by the progress
  double hold;       // the share of the carrier's weight that the rope bears
  double hold_slope; // 1/m, of that by the progress
  double boarded;    // 0 to 1, through the slow part
  double guidance;   // 0 to 1: how firmly guides hold a cabin upright
};

struct rail_point rail_at(const struct rail *rail, double progress);

// 1/m: a carrier's acceleration over the square of a steady rope's speed. Its jumps are spread over
// half a metre of progress.
vec3 rail_bend(const struct rail *rail, double progress);

// m, unstretched, by which the rails make the carriers' circuit longer than the rope's loop.
double rails_detour(const struct rail *rails, int count);

// A loop of rope with its rails, as the carriers see it. Distances are unstretched, and on a rail
// they count the rope that runs by, so carriers at equal intervals of time are evenly spread. The
// circuit begins at the exit of the last rail.
struct circuit {
  int rail_count;
  const struct rail *rails;
  double rope_length; // m
  double *mouths;     // m [2 rail_count]: the distance along the rope of each entry and exit
};

struct circuit_place {
  int rail; // that it is on, or comes to next
  bool is_docked;
  double progress;   // m, if it is on that rail
  double along_rope; // m, otherwise
};

double circuit_length(const struct circuit *circuit);

// The distance of a carrier that starts `offset` m on from the last rail's turn, as the rope runs,
// and then by that `share` of the circuit.
double circuit_start(const struct circuit *circuit, double offset, double share);

struct circuit_place circuit_place_at(const struct circuit *circuit, double distance);

// The distance in the circuit of a place on the rope. For the rope within a station, that of the
// rail's middle.
double circuit_distance(const struct circuit *circuit, double along_rope);

#endif
