// What resists the belt besides its idlers: skirts, cleaners, ploughs, pulleys and drags.
#ifndef FUNIS_CONVEYOR_RESISTANCES_H
#define FUNIS_CONVEYOR_RESISTANCES_H

#include "base/memory.h"
#include "machines/conveyor/belt.h"
#include "machines/conveyor/belt_class.h"
#include "machines/conveyor/pulleys.h"

// Gives the model its drags, once it has its pulleys, strands and feeds.
bool make_resistances(const struct description *description, const struct conveyor_entry *entry,
                      struct pulley_list pulleys, const struct carcass *carcass,
                      const struct wrap *wraps, struct model *model, struct arena *arena,
                      struct diagnostics *diagnostics);

#endif
