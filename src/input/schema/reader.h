// Fills a description from a JSON document, following the table of keys.
#ifndef FUNIS_SCHEMA_READER_H
#define FUNIS_SCHEMA_READER_H

#include "base/memory.h"
#include "input/schema/description.h"
#include "input/schema/keys.h"

#include <cjson/cJSON.h>

// Fills the zeroed struct that opens with `top`. That points into the document, which must outlive
// it.
bool read_document(const cJSON *document, const struct key *keys, struct entry *top,
                   struct arena *arena, struct diagnostics *diagnostics);

// Fills a zeroed struct, whose entry has a path, as if it were given with none of its keys.
bool read_defaults(const struct key *keys, struct entry *entry, struct arena *arena,
                   struct diagnostics *diagnostics);

// The key called `name`, or NULL.
const struct key *find_key(const struct key *keys, const char *name);

// The same, but NULL comes with an error at `path`.
const struct key *require_key(const struct key *keys, const char *name, const char *path,
                              struct diagnostics *diagnostics);

// The index of the entry called `name` in a list of entries of `item_size`, or -1.
int find_entry(struct list list, size_t item_size, const char *name);

// As find_entry, but a missing name is an error at `path`.`key`, which calls the entry a `kind`.
int require_entry(struct list list, size_t item_size, const char *name, const char *path,
                  const char *key, const char *kind, struct diagnostics *diagnostics);

#endif
