// Sets the findings against the model's limits, and words the incidents.
#ifndef FUNIS_RESULTS_VERDICT_H
#define FUNIS_RESULTS_VERDICT_H

#include "results/findings.h"
#include "results/json_tree.h"

// Adds `checks`, `failed_checks`, `worst` and `incidents`.
void summarise_verdict(struct json_tree *tree, const struct model *model,
                       const struct findings *findings);

void summarise_braking(struct json_tree *tree, const struct model *model,
                       const struct braking *braking);

// Warns of each incident and, after a run, of each limit that it gave no value to check.
void warn_of_findings(const struct model *model, const struct findings *findings, bool is_run,
                      struct diagnostics *diagnostics);

#endif
