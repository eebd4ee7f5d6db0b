// Points that ride on ropes: their keys, and their first places.
#ifndef FUNIS_COMPILE_RIDERS_H
#define FUNIS_COMPILE_RIDERS_H

#include "input/compile/route.h"

// Lists the riders and numbers their blocks, after those of the carriers.
bool compile_riders(const struct description *description, struct model *model, struct arena *arena,
                    struct diagnostics *diagnostics);

// False, with an error, if a rider cannot ride on its rope. `routes` is [rope_count].
bool check_ridden_ropes(const struct model *model, const struct route *routes,
                        struct diagnostics *diagnostics);

// Moves the riders of a rope that has been laid onto its route: in the model, and in the routes of
// the ropes that are still to be laid to them.
void move_riders_to_route(const struct description *description, struct model *model,
                          int rope_index, struct route *routes);

// Puts them on its elements, and sets their distances, in `position` [block_count].
void seat_riders(const struct description *description, const struct model *model, int rope_index,
                 vec3 *position);

// Orders the riders of each rope by their distances in `position`.
void rank_riders(struct model *model, const vec3 *position);

// N: the weights of a rope's riders and the forces on them at time 0.
double rider_loads(const struct model *model, int rope_index);

#endif
