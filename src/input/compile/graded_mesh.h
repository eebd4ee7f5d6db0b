// Grades a mesh in place: fine at the wheels, and coarse in the spans between them.
#ifndef FUNIS_COMPILE_GRADED_MESH_H
#define FUNIS_COMPILE_GRADED_MESH_H

#include "input/compile/route.h"

// Gives a closed rope a mark at every node, and its count of elements. False, with an error.
bool grade_mesh(const struct model *model, struct rope *rope, const struct route *route,
                struct arena *arena, struct diagnostics *diagnostics);

#endif
