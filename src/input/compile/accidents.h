// Lists the accidents of a model, and checks that each can happen.
#ifndef FUNIS_COMPILE_ACCIDENTS_H
#define FUNIS_COMPILE_ACCIDENTS_H

#include "base/memory.h"
#include "input/schema/description.h"

// Whether the rope is to part, and so needs a mesh that moves with it.
static inline bool break_can_happen(const struct break_entry *entry) {
  return entry->entry.given && (entry->overload || isfinite(entry->time));
}

// Why the ropeway's haul rope should have a moving mesh for the model's `accidents`.
enum mesh_need { ANY_MESH, MOVING_MESH_PREFERRED, MOVING_MESH_REQUIRED };
enum mesh_need mesh_need_of_accidents(const struct description *description);

// Call once a machine has added its parts. Checks the keys, adds a carrier for each mass that
// lands, and marks those that fall.
bool prepare_accidents(struct description *description, struct arena *arena,
                       struct diagnostics *diagnostics);

// Call once the ropes are meshed. `belt` is the break of a conveyor's belt, or NULL.
bool compile_accidents(const struct description *description, const struct break_entry *belt,
                       struct model *model, struct arena *arena, struct diagnostics *diagnostics);

#endif
