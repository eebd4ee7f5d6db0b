// Plans the fine and coarse parts of a belt's mesh.
#ifndef FUNIS_CONVEYOR_BELT_ZONES_H
#define FUNIS_CONVEYOR_BELT_ZONES_H

#include "machines/conveyor/belt_line.h"
#include "machines/conveyor/description.h"

// A run of equal elements.
struct zone {
  double from, to; // m, unstretched, along the line; the first may start below 0
  double count;    // of elements
  int strand;      // whose bays these are, or -1 for a fine zone
  int per_bay;     // elements, or 0 if they are long
  int bays;        // that each long element spans, or 0
};

struct zoning {
  int count;
  struct zone *zones; // once round the loop; plan_zones needs room for 2 wheel_count
  double *shifts;     // m [wheel_count], for which each pulley has fine mesh on either side
};

static inline bool zoning_has_long_elements(const struct zoning *zoning) {
  bool any = false;
  for (int index = 0; index < zoning->count; index++) {
    any |= zoning->zones[index].bays > 0;
  }
  return any;
}

// Meshes every idler. Checkpoints of format 1 rely on getting just these zones again.
// `line` is the starting case, and `stretching` [wheel_count] the most that each strand and the
// wrap after it can be stretched, in m.
void plan_zones(struct zoning *zoning, const struct conveyor_entry *entry,
                const struct model *model, const struct belt_line *line, const double *stretching);

// The fine mesh between two distances along the line. On well wrapped pulleys that neither drive
// nor brake, an element may turn by `idle_turn` rad, if that is more than on the others.
struct zone fine_zone(const struct conveyor_entry *entry, const struct model *model,
                      const struct belt_line *line, double from, double to, double idle_turn);

#endif
