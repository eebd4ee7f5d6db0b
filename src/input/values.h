// Reads the value of one key that holds no further keys.
#ifndef FUNIS_INPUT_VALUES_H
#define FUNIS_INPUT_VALUES_H

#include "base/memory.h"
#include "input/keys.h"

#include <cjson/cJSON.h>

struct reading {
  struct arena *arena;
  struct diagnostics *diagnostics;
  const struct key *key;
  const char *path; // of the key
};

bool read_value(const struct reading *reading, const cJSON *item, void *target);
void set_absent_value(const struct key *key, void *target);

// What the key takes, as in "a number above 0, in m".
void describe_value(const struct key *key, char *text, int size);

#endif
