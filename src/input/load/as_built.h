// One installation for many load cases. The overrides of `as_built` give a second model, in which
// the ropes are cut and the towers are shaped.
#ifndef FUNIS_LOAD_AS_BUILT_H
#define FUNIS_LOAD_AS_BUILT_H

#include "input/load/load.h"

// Reads a document and compiles it, with the lengths and towers of its build if it has one.
bool load_model(const cJSON *document, const struct stored_mesh *stored,
                struct whole_description *description, struct model *model,
                struct conveyor *conveyor, struct arena *arena, struct diagnostics *diagnostics);

// A ropeway is compiled with the length that the line calculation gives its build. Before statics,
// this replaces that by the length which statics gives the build, with its carriers where they are.
bool recut_ropeway(const cJSON *document, struct model *model, struct diagnostics *diagnostics);

#endif
