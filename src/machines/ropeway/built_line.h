// What a ropeway keeps of the line that it was built for.
#ifndef FUNIS_ROPEWAY_BUILT_LINE_H
#define FUNIS_ROPEWAY_BUILT_LINE_H

#include "base/memory.h"
#include "machines/ropeway/description.h"

// Gives `ropeway` the rope's length in the reference case of `built`. Each tower that both have
// takes its kind, its bend, its tilt and its cant from there, and the stations their gears. The
// arena serves only meanwhile.
bool take_built_line(const struct description *description, struct ropeway_entry *built,
                     struct ropeway_entry *ropeway, struct arena *arena,
                     struct diagnostics *diagnostics);

#endif
