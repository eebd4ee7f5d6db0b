// A folder of results as a report reads it, and the data that the report is given.
#ifndef FUNIS_REPORT_SOURCE_H
#define FUNIS_REPORT_SOURCE_H

#include "base/json_tree.h"
#include "base/memory.h"

struct source {
  const char *folder;
  bool verifies; // its files against their checksums
  struct arena arena;
  struct diagnostics *diagnostics;
  struct json_tree data;
  cJSON *notes; // on what the report lacks
};

const char *source_path(struct source *source, const char *name);
bool source_has(struct source *source, const char *name);

// For files that a report can do without: NULL, and no error, if one is missing or cannot be read.
// The caller frees the text, and deletes the object.
char *source_text(struct source *source, const char *name);
cJSON *source_read_optional(struct source *source, const char *name);

// Sets an error of input, and returns false.
bool source_refuse(const struct source *source, const char *name, const char *fault);

void source_note(struct source *source, const char *format, ...) PRINTF_LIKE(2);

// Adds numbers in the form that page.unpack reads.
void source_pack(struct source *source, cJSON *parent, const char *key, const float *numbers,
                 long count);

#endif
