// Draws the gusts of a wind from their spectrum and their seed.
#ifndef FUNIS_COMPILE_GUSTS_H
#define FUNIS_COMPILE_GUSTS_H

#include "base/memory.h"
#include "input/schema/description.h"

// Call once the model has its points, wheels and ropes.
bool compile_gusts(const struct gust_entry *entry, struct model *model, struct arena *arena,
                   struct diagnostics *diagnostics);

#endif
