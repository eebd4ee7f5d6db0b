// A model's JSON text: reading it, and overriding values in it.
#ifndef FUNIS_INPUT_DOCUMENT_H
#define FUNIS_INPUT_DOCUMENT_H

#include "base/diagnostics.h"

#include <cjson/cJSON.h>

// The whole of a file, to be freed, or NULL with an error that calls it `subject`.
char *read_text_file(const char *file, const char *subject, struct diagnostics *diagnostics);

// Both return NULL with an error set. The caller deletes the document.
cJSON *document_read(const char *file, struct diagnostics *diagnostics);
cJSON *document_parse(const char *text, struct diagnostics *diagnostics);

// Sets the value at a dotted path, making the objects on the way. `value` is JSON, or else taken as
// text; "null" removes the key. A number in the path picks an item of a list.
bool document_set(cJSON *document, const char *path, const char *value,
                  struct diagnostics *diagnostics);

#endif
