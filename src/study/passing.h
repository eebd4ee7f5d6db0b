// The swept values at which every load case passes.
#ifndef FUNIS_STUDY_PASSING_H
#define FUNIS_STUDY_PASSING_H

#include "base/json_tree.h"
#include "study/cases.h"

// Adds `passing`, if the study has sweeps and some case has a check.
void summarise_passing(struct json_tree *tree, const struct plan *plan,
                       const struct study_case *cases);

#endif
