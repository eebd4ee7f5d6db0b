// Turns a ropeway block into plain wheels, a rope and carriers.
#ifndef FUNIS_INPUT_ROPEWAY_H
#define FUNIS_INPUT_ROPEWAY_H

#include "analysis/line.h"
#include "input/description.h"

// The line calculation, with its payload, temperature and speed at time 0 or, for the `reference`
// case, without them. An impossible line is an error.
bool calculate_ropeway(const struct description *description, bool reference,
                       struct line_design *design, struct line_solution *solution,
                       struct arena *arena, struct diagnostics *diagnostics);

// Appends the parts to the description's lists, and sets the roles of the wheels in the model.
bool expand_ropeway(struct description *description, struct model *model, struct arena *arena,
                    struct diagnostics *diagnostics);

#endif
