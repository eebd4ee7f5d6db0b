// Reads the CSV files of schedules and of measurements into a model's document.
#ifndef FUNIS_LOAD_TIME_TABLES_H
#define FUNIS_LOAD_TIME_TABLES_H

#include "base/diagnostics.h"
#include "input/schema/keys.h"

#include <cjson/cJSON.h>

// Replaces the member `key` of `object`: a schedule {"table": file} by its rows, or the name of a
// file of measurements by its columns. `path` is the member's, for messages.
bool embed_time_table(cJSON *object, const struct key *key, const char *path,
                      const char *model_file, struct diagnostics *diagnostics);

#endif
