// The top level of a model file: its general parts and settings, and a block for each machine.
#ifndef FUNIS_LOAD_MODEL_KEYS_H
#define FUNIS_LOAD_MODEL_KEYS_H

#include "machines/conveyor/description.h"
#include "machines/tramway/tramway.h"

struct whole_description {
  struct description general; // comes first, since its entry stands for the whole file
  struct ropeway_entry ropeway;
  struct conveyor_entry conveyor;
  const struct cJSON *as_built, *measured; // each NULL if absent
  struct tramway_entry tramway;
  struct tramway built_tramway; // what its builder makes of that
};

extern const struct key MODEL_KEYS[];

#endif
