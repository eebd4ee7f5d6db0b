// Turns a tramway block into plain parts, and lays them as its line calculation hangs them.
#ifndef FUNIS_TRAMWAY_TRAMWAY_H
#define FUNIS_TRAMWAY_TRAMWAY_H

#include "machines/tramway/layout.h"

// Appends the parts to the description's lists, and sets their roles in the model.
bool expand_tramway(struct description *description, const struct tramway_entry *entry,
                    struct model *model, struct tramway *tramway, struct arena *arena,
                    struct diagnostics *diagnostics);

// Once the ropes are meshed: joins the bogies to their carriages, and seeds statics.
void complete_tramway(const struct tramway *tramway, struct model *model);

#endif
