// The line calculation of a tramway: its equilibria as carrier 0 goes from station to station.
#ifndef FUNIS_TRAMWAY_LOAD_PATH_H
#define FUNIS_TRAMWAY_LOAD_PATH_H

#include "machines/tramway/path_survey.h"

// Sets the design and the envelope of `haul`, as for a ropeway whose towers include the slack
// carriers. No equilibrium at some place is an error.
bool find_load_path(const struct description *description, const struct tramway *tramway,
                    const struct model *model, struct load_path *path, struct ropeway_line *haul,
                    struct arena *arena, struct diagnostics *diagnostics);

#endif
