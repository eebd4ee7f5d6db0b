// Dry friction lets a take-up rest under any force within that friction of its own. Which one
// depends on how it last moved, so a steady calculation has to give both bounds.
#ifndef FUNIS_CONVEYOR_TAKE_UP_FRICTION_H
#define FUNIS_CONVEYOR_TAKE_UP_FRICTION_H

#include "base/json_tree.h"
#include "machines/conveyor/belt_line.h"

// If the take-up has friction at time 0, sets the `bounds` of `line` and warns of their range.
bool bound_take_up_friction(const struct model *model, const struct conveyor *conveyor,
                            bool running, struct belt_line *line, struct arena *arena,
                            struct diagnostics *diagnostics);

// Adds nothing if `line` has no bounds.
void summarise_take_up_friction(struct json_tree *tree, const struct belt_line *line);

#endif
