// From a JSON document to the model that the kernel runs.
#ifndef FUNIS_LOAD_LOAD_H
#define FUNIS_LOAD_LOAD_H

#include "base/memory.h"
#include "input/compile/stored_mesh.h"
#include "input/load/model_keys.h"
#include "machines/conveyor/belt.h"

#include <cjson/cJSON.h>

// Fills `description`, `model` and `conveyor`, which live in the arena and point into the document.
// `stored` is NULL, or the mesh of an earlier run, which must fit the model's parts.
bool load_model(const cJSON *document, const struct stored_mesh *stored,
                struct whole_description *description, struct model *model,
                struct conveyor *conveyor, struct arena *arena, struct diagnostics *diagnostics);

// Names the ropes whose length is chosen with the change of temperature, which then does nothing.
void warn_of_idle_temperature(const struct model *model, struct diagnostics *diagnostics);

#endif
