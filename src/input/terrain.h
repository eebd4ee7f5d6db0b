// Reads a ropeway's terrain from a CSV file.
#ifndef FUNIS_INPUT_TERRAIN_H
#define FUNIS_INPUT_TERRAIN_H

#include "base/diagnostics.h"

#include <cjson/cJSON.h>

// If ropeway.terrain names a file, puts that file's rows in its place, so that the stored model is
// complete. A relative name starts from the folder of the model, diagnostics->source.
bool embed_terrain(cJSON *document, struct diagnostics *diagnostics);

#endif
