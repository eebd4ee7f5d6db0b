// Winches: their drums, their ropes, and the spare nodes for the rope that they pay out.
#ifndef FUNIS_COMPILE_WINCHES_H
#define FUNIS_COMPILE_WINCHES_H

#include "input/compile/route.h"

// Adds a wheel to the description for each winch's drum, after all other wheels.
bool add_drums(struct description *description, struct model *model, struct arena *arena,
               struct diagnostics *diagnostics);

// Finds the rope of each winch, once the routes are known.
bool attach_winches(struct model *model, const struct route *routes,
                    struct diagnostics *diagnostics);

// m that the winches of a laid rope may pay out, if that is enough to bear on its default elements.
double rope_reserve(const struct model *model, const struct rope *rope, const struct route *route);

// m: the longest default element that suits the winches of a rope. Infinite if it has none.
double longest_winched_element(const struct model *model, const struct rope *rope,
                               const struct route *route);

// Adds the spare nodes to a rope's marks, which need room for two more. Returns how many marks
// have come in after the first in `shift[0]`, and before the last in `shift[1]`.
bool add_spare_nodes(const struct model *model, struct rope *rope, const struct route *route,
                     int shift[2], struct diagnostics *diagnostics);

// Reads the counts of spare nodes from a rope's finished marks.
void count_spare_nodes(struct model *model, struct rope *rope);

#endif
