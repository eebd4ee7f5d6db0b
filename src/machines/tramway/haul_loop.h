// A tramway's haul and counter ropes are the loop of a ropeway without carriers.
#ifndef FUNIS_TRAMWAY_HAUL_LOOP_H
#define FUNIS_TRAMWAY_HAUL_LOOP_H

#include "machines/tramway/layout.h"

// Appends that ropeway's parts. The slack carriers' points must be there already.
bool expand_haul_loop(struct description *description, const struct tramway *tramway,
                      struct model *model, struct arena *arena, struct diagnostics *diagnostics);

#endif
