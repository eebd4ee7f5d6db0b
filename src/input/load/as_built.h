// One installation for many load cases. The overrides of `as_built` give a second model, in which
// the ropes are cut and the towers are shaped.
#ifndef FUNIS_LOAD_AS_BUILT_H
#define FUNIS_LOAD_AS_BUILT_H

#include "base/memory.h"
#include "input/load/model_keys.h"

#include <cjson/cJSON.h>

// Gives a description that has just been read the lengths and towers of its build, if it has one.
bool take_build(const cJSON *document, struct whole_description *description, struct arena *arena,
                struct diagnostics *diagnostics);

// A ropeway is compiled with the length that the line calculation gives its build. Before statics,
// this replaces that by the length which statics gives the build, with its carriers where they are.
bool recut_ropeway(const cJSON *document, struct model *model, struct diagnostics *diagnostics);

#endif
