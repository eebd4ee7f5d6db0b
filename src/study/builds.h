// Whether the cases of a study are of one installation.
#ifndef FUNIS_STUDY_BUILDS_H
#define FUNIS_STUDY_BUILDS_H

#include "kernel/model/model.h"
#include "study/cases.h"

// Notes a case's ropes and towers from its compiled model.
bool note_build(struct study_case *item, const struct model *model, struct arena *arena);

// Warns if a case of `cases` has another rope length or kind of tower than one of `others`, though
// neither the study nor their own overrides ask for that. Returns whether it did.
bool warn_of_builds(const struct plan *plan, const struct study_case *cases,
                    const struct study_case *others, struct diagnostics *diagnostics);

#endif
