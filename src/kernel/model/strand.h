// A strand is the part of a rope from one wheel to the next. Its material changes as the rope runs.
// A row of idlers may hold it up, and bulk may lie on it. Both are laid out by x, with z upward.
#ifndef FUNIS_MODEL_STRAND_H
#define FUNIS_MODEL_STRAND_H

#include "base/vector.h"

// The line z(x) on which idlers hold a rope: straight between its corners and beyond its ends, with
// a parabola at each inner corner.
struct track {
  int corner_count;
  vec3 *corners; // m, by rising x
  double *reach; // m of x [corner_count], from each corner to either end of its parabola
};

struct track_place {
  double height; // m
  double slope;
};

struct track_place track_at(const struct track *track, double x);

// A stretch of a row whose idlers resist by another share.
struct idler_section {
  double from, to; // m, in x
  double resistance;
};

struct idler_row {
  struct track track; // has no corners if the strand hangs free
  double spacing;     // m
  double mass;        // kg, that turns in each idler
  double resistance;  // the share of an idler's load and own weight that opposes the motion
  double
      surcharge; // the share by which each idler resists more, for the rope that the wheels carry
  int section_count;
  struct idler_section *sections;
};

// The mean of that share from x = `from` to a greater `to`.
static inline double row_resistance(const struct idler_row *row, double from, double to) {
  double resistance = row->resistance;
  for (const struct idler_section *at = row->sections;
       at && at < row->sections + row->section_count; at++) {
    resistance += (at->resistance - row->resistance) * share_within(from, to, at->from, at->to);
  }
  return resistance;
}

struct strand {
  int rope;
  int passages[2]; // that it leaves and meets; -1 stands for that end of an open rope
  vec3 ends[2];    // m, where it does so, with the wheels at travel 0
  int heading;     // +1 if the rope's path runs along x here, and -1 if against it
  struct idler_row row;
  double bare_length; // m of x from its start, on which no bulk is laid out; only for heading +1
};

// Where a strand crosses the plane  position . along = at.  It stays at least `margin`, and a
// wheel's radius, from each end of the strand, so an infinite `at` is beside a wheel and moves with
// it.
struct strand_place {
  int strand;
  vec3 along;        // unit, within 90 degrees of the rope's path all along the strand
  double at, margin; // m
};

enum { MOST_BAYS = 1000 }; // that one element spans

// On a mesh in place an idler rides with a node, since the rope's stretch carries nodes further
// than a spacing. Each row then goes on round both wheels, and acts only between the strand's ends.
// Beside a long element, one stands for all the idlers of half that element.
struct idler {
  int strand;
  int node;    // that it rides with, which must start an element; or -1
  double x;    // m, where it stands otherwise
  double mass; // kg
};

static inline bool strand_has_idlers(const struct strand *strand) {
  return strand->row.track.corner_count > 0;
}

#endif
