// Loose material that lies on one strand of a rope, and moves with the rope there.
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
  int strand;
  double load; // kg/m, outside the sections
  int section_count;
  struct load_section *sections;

  bool travels;         // with the rope, which must be a loop; else it stays where it is laid out
  struct schedule feed; // kg/m, put on where the strand leaves its wheel
  double cell_length;   // m: a travelling load is resolved at least this finely
};

// Bulk that lands on a strand whose load travels.
struct feed {
  const char *name; // its path in the model
  struct strand_place place;
  struct schedule rate; // kg/s
  double speed;         // m/s, along the rope, with which it lands
  double reach;         // m, on each side of the place, over which it is spread
  int drive;            // the wheel with which it is interlocked, or -1
  double least_speed;   // m/s, of that wheel, below which it is held back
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

#endif
