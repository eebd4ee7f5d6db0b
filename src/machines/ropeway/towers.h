// Builds a ropeway's towers, as arcs or as batteries of rollers, on the reference line.
#ifndef FUNIS_ROPEWAY_TOWERS_H
#define FUNIS_ROPEWAY_TOWERS_H

#include "machines/ropeway/tower_plane.h"

// How many wheels the site needs.
int tower_wheel_count(const struct ropeway_entry *ropeway, int tower, int side);

// Fills those `wheels`, the first of which has the number `first` in the model. Returns the tower's
// item in the rope's path, or NULL with an error.
const char *build_tower(const struct tower_site *site, struct wheel_entry *wheels, int first);

struct tower_shape tower_shape_on(const struct ropeway_line *line, int tower, int side);

#endif
