// Joins the bays of a belt into long elements, wherever that loses nothing of note.
#ifndef FUNIS_CONVEYOR_LONG_ZONES_H
#define FUNIS_CONVEYOR_LONG_ZONES_H

#include "machines/conveyor/belt_zones.h"

// Divides the zones that plan_zones has given to bays, and then coarsens those of idle pulleys.
// `least_tensions` [line->count] are those of the belt at rest and running, in N. False without
// memory.
bool join_bays(struct zoning *zoning, const struct conveyor_entry *entry, const struct model *model,
               const struct belt_line *line, const double *least_tensions, struct arena *arena);

#endif
