// The loads along a ropeway's rope, which may be placed by the spans that they lie on.
#ifndef FUNIS_ROPEWAY_HAUL_LOADS_H
#define FUNIS_ROPEWAY_HAUL_LOADS_H

#include "machines/ropeway/ropeway_line.h"

// Makes them `loads` of a plain rope, at their distances on the reference `line`.
bool place_haul_loads(const struct ropeway_entry *ropeway, const struct ropeway_line *line,
                      struct list *loads, struct arena *arena, struct diagnostics *diagnostics);

#endif
