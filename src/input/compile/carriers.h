// Copies carriers into the model, and designs their hangers.
#ifndef FUNIS_COMPILE_CARRIERS_H
#define FUNIS_COMPILE_CARRIERS_H

#include "base/memory.h"
#include "input/schema/description.h"

// The model must have its wheels; each travelling grip and swinging mass gets the next block.
bool compile_carriers(const struct description *description, struct model *model,
                      struct arena *arena, struct diagnostics *diagnostics);

// Puts travelling grips on their ropes, and swinging masses under their grips, in `position`
// [block_count].
void hang_carriers(const struct model *model, vec3 *position);

#endif
