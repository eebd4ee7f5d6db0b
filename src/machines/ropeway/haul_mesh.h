// Chooses the haul rope's kind of mesh, and the sizes of a mesh in place.
#ifndef FUNIS_ROPEWAY_HAUL_MESH_H
#define FUNIS_ROPEWAY_HAUL_MESH_H

#include "machines/ropeway/ropeway_line.h"

// Leaves `plan` not given for a moving mesh. `drive` is the number of the driven wheel.
bool plan_haul_mesh(const struct description *description, const struct ropeway_entry *ropeway,
                    const struct ropeway_line *line, int drive, struct in_place_entry *plan,
                    struct diagnostics *diagnostics);

#endif
