// Turns a ropeway block into plain wheels, a rope and carriers.
#ifndef FUNIS_ROPEWAY_ROPEWAY_H
#define FUNIS_ROPEWAY_ROPEWAY_H

#include "base/memory.h"
#include "machines/ropeway/description.h"

// Appends the parts to the description's lists, and sets the roles of the wheels in the model.
bool expand_ropeway(struct description *description, struct ropeway_entry *ropeway,
                    struct model *model, struct arena *arena, struct diagnostics *diagnostics);

// Grows a list by `count` zeroed items, and returns the first of them; or NULL without memory.
void *append_entries(struct arena *arena, struct list *list, int count, size_t item_size);

#endif
