// From a JSON document to the model that the kernel runs.
#ifndef FUNIS_LOAD_LOAD_H
#define FUNIS_LOAD_LOAD_H

#include "base/memory.h"
#include "input/compile/stored_mesh.h"
#include "input/load/model_keys.h"
#include "machines/conveyor/belt.h"

#include <cjson/cJSON.h>

// The description lives in the arena, and points into the document.
bool read_description(const cJSON *document, struct whole_description *description,
                      struct arena *arena, struct diagnostics *diagnostics);

// Fills `model` and `conveyor`, with no regard to `as_built`. `stored` is NULL, or the mesh of an
// earlier run, which must fit the model's parts.
bool compile_description(struct whole_description *description, const struct stored_mesh *stored,
                         struct model *model, struct conveyor *conveyor, struct arena *arena,
                         struct diagnostics *diagnostics);

#endif
