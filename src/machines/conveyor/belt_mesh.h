// Finds the length of a conveyor's belt, meshes it, and sets out its idlers.
//
// A mesh in place has two elements from idler to idler, and fine ones round each pulley for as far
// as stretch and take-up can shift the belt there. Where it can, it joins many bays into one long
// element. A moving mesh is fine throughout.
#ifndef FUNIS_CONVEYOR_BELT_MESH_H
#define FUNIS_CONVEYOR_BELT_MESH_H

#include "base/memory.h"
#include "input/compile/stored_mesh.h"
#include "machines/conveyor/belt.h"
#include "machines/conveyor/description.h"

// The model must have its pulleys, and what expand_conveyor gives it. `stored` may be NULL.
bool compile_belt(const struct conveyor_entry *entry, const struct conveyor *conveyor,
                  const struct stored_mesh *stored, struct model *model, struct arena *arena,
                  struct diagnostics *diagnostics);

#endif
