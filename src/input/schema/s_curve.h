// A schedule whose rows are joined by half waves of a cosine.
#ifndef FUNIS_SCHEMA_S_CURVE_H
#define FUNIS_SCHEMA_S_CURVE_H

#include "base/memory.h"
#include "base/schedule.h"

// Replaces each straight ramp of a schedule with rows. False without memory.
bool ease_schedule(struct schedule *schedule, struct arena *arena);

#endif
