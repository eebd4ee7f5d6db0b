// Loose material that lies on some strands of a rope, and moves with the rope there.
#ifndef FUNIS_MODEL_BULK_H
#define FUNIS_MODEL_BULK_H

#include "base/schedule.h"
#include "kernel/model/strand.h"

struct load_section {
  double from, to; // m, in x
  double load;     // kg/m
};

// All loads are for each metre of the rope at its working_stretch.
struct bulk {
  bool given;
  int strand, last_strand; // it lies on these, and on those between that head the same way
  double load;             // kg/m, outside the sections
  int section_count;
  struct load_section *sections;

  bool travels;         // with the rope, which must be a loop; else it stays where it is laid out
  struct schedule feed; // kg/m, put on where the strand leaves its wheel
  double cell_length;   // m: a travelling load is resolved at least this finely
};

// The bulk that leaves a strand over a wheel, and drops onto a later one.
struct transfer {
  bool given;
  struct strand_place source; // just beyond that wheel, where it is taken off the rope
  double share;               // that lands; the rest is discharged
  double laid_load;           // kg/m, that arrives as the model lays it out
};

// Bulk that lands on a strand. Unless it is transferred, the strand's load must travel.
struct feed {
  const char *name; // its path in the model
  struct strand_place place;
  struct schedule rate;     // kg/s
  double speed;             // m/s, along the rope, with which it lands
  double reach;             // m, on each side of the place, over which it is spread
  int drive;                // the wheel with which it is interlocked, or -1
  double least_speed;       // m/s, of that wheel, below which it is held back
  struct transfer transfer; // takes the place of the rate
};

// kg/m: the mean load as it is laid out, from x = `from` to a greater `to`.
static inline double bulk_mean_load(const struct bulk *bulk, double from, double to) {
  double load = bulk->load;
  for (int index = 0; index < bulk->section_count; index++) {
    const struct load_section *section = &bulk->sections[index];
    load += (section->load - bulk->load) * share_within(from, to, section->from, section->to);
  }
  return load;
}

// The same on one strand, whose bare start may lie under the loaded end of another.
static inline double strand_mean_load(const struct bulk *bulk, const struct strand *strand,
                                      double from, double to) {
  double edge = strand->ends[0].x + strand->bare_length;
  return strand->bare_length > 0 && from < edge
             ? share_within(from, to, edge, INFINITY) *
                   bulk_mean_load(bulk, edge, larger(to, edge + 1e-3))
             : bulk_mean_load(bulk, from, to);
}

// `strands` are the model's.
static inline bool bulk_lies_on(const struct bulk *bulk, const struct strand *strands, int strand) {
  return strand >= bulk->strand && strand <= bulk->last_strand &&
         strands[strand].heading == strands[bulk->strand].heading;
}

#endif
