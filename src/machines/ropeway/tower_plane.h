// The plane in which a tower bends its rope. Where the line turns, it is canted into the turn.
#ifndef FUNIS_ROPEWAY_TOWER_PLANE_H
#define FUNIS_ROPEWAY_TOWER_PLANE_H

#include "machines/ropeway/ropeway_line.h"

struct tower_site {
  const struct ropeway_entry *ropeway;
  const struct ropeway_line *line;
  int tower, side;
  struct arena *arena;
  struct diagnostics *diagnostics;
};

struct tower_plane {
  vec3 along;      // unit, midway between the tangents, towards the top station
  vec3 across;     // unit, level, to the left of that
  vec3 axis;       // unit, square to the plane; `across` for an upright tower
  double cant;     // rad, between those two
  double turn;     // rad, of the rope about the axis: positive if it bends down
  bool turns_line; // by more than the scatter of a survey
};

// On the reference line.
struct tower_plane find_tower_plane(const struct tower_site *site);

// Refuses a tower that the turn would throw the rope off, and warns of one that is unusual.
bool check_tower_plane(const struct tower_site *site, const struct tower_plane *plane);

#endif
