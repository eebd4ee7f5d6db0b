// Lays out a ropeway in plan, from the places of its stations and towers.
#ifndef FUNIS_ROPEWAY_LAYOUT_H
#define FUNIS_ROPEWAY_LAYOUT_H

#include "base/memory.h"
#include "machines/ropeway/description.h"

// Sets the ropeway's `plan`. A line that doubles back, crosses itself or has no room for a turn is
// an error.
bool lay_out_plan(struct ropeway_entry *ropeway, struct arena *arena,
                  struct diagnostics *diagnostics);

// Whether x is the distance along the line, and y lies across it.
bool runs_along_x(const struct line_plan *plan);

// Where one side's tangents meet at a support, at height 0. Supports are numbered from the bottom
// station, and each side keeps half the gauge from the centre line.
vec3 side_in_plan(const struct ropeway_entry *ropeway, int support, int side);

#endif
