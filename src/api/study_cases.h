// One case of a study, as a simulation of its own.
#ifndef FUNIS_API_STUDY_CASES_H
#define FUNIS_API_STUDY_CASES_H

#include "api/simulation.h"
#include "study/cases.h"

// Loads every case, to refuse a faulty one before any runs, and takes its fingerprint. A plan
// without a title gets the model's.
bool check_cases(funis_simulation *host, struct plan *plan, struct study_case *cases);

// For a child process. Solves the case into its folder and writes its record, unless another
// process has done so meanwhile. Sets the host's error if no record comes of it.
bool solve_case(funis_simulation *host, const struct plan *plan, struct study_case *item);

// The same for the cases of a search's trial. One whose model is refused at this value has failed.
bool check_trial(funis_simulation *host, const struct plan *plan, struct study_case *cases);

#endif
