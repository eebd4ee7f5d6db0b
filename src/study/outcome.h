// What a study keeps of a case that has ended. A failed case has `error` alone: its figures cover
// only the time that it reached. Any other has its summary's `checks`, `governing_check`,
// `unchecked`, `incidents` and `warnings`, `worst` with every key figure, `results` with the
// numbers that the plan names, the ropes' `lengths`, and `is_moving` if its machine has tripped and
// is not at rest.
#ifndef FUNIS_STUDY_OUTCOME_H
#define FUNIS_STUDY_OUTCOME_H

#include "study/cases.h"

// These two return NULL without memory.
cJSON *outcome_of_summary(const struct plan *plan, const cJSON *summary);

// A case that is `cut_short`, as by a crash or a full disk, has no record and will run again.
cJSON *outcome_of_failure(const char *error, bool cut_short);

bool case_is_ok(const struct study_case *item);

// "ok", "failed" or "missing".
const char *case_status(const struct study_case *item);

#endif
