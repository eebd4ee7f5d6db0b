// The document of a model as it is built, and the overrides that lead to it.
#ifndef FUNIS_LOAD_BUILT_DOCUMENT_H
#define FUNIS_LOAD_BUILT_DOCUMENT_H

#include "base/diagnostics.h"

#include <cjson/cJSON.h>

// A copy with the overrides of `as_built` applied, and without the keys that only judge results.
// Tables are read from beside `model_file`. NULL with an error.
cJSON *built_document(const cJSON *document, const char *model_file,
                      struct diagnostics *diagnostics);

// Replaces the tables that `as_built` names by their rows, after those of the model itself.
bool embed_built_tables(cJSON *document, const char *model_file, struct diagnostics *diagnostics);

// The value of `as_built` that makes `built` the build of `document`. NULL without memory.
cJSON *overrides_towards(const cJSON *document, const cJSON *built);

#endif
