// The build that the cases of a study share.
#ifndef FUNIS_API_STUDY_BUILD_H
#define FUNIS_API_STUDY_BUILD_H

#include "api/simulation.h"
#include "study/cases.h"

// Gives a case that has its overrides, and is not yet loaded, the `as_built` that leads back to the
// base model with the overrides that all cases have.
funis_status share_build(funis_simulation *simulation, const struct plan *plan,
                         const struct settings_list *list);

#endif
