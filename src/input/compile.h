// From a description to the model that the kernel runs.
#ifndef FUNIS_INPUT_COMPILE_H
#define FUNIS_INPUT_COMPILE_H

#include "base/memory.h"
#include "input/description.h"

// The description gains the parts of its ropeway. The model lives in the arena.
bool compile_model(struct description *description, struct model *model, struct arena *arena,
                   struct diagnostics *diagnostics);

#endif
