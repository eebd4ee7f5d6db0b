// Warnings of accidents and gusts that an analysis has left out, or has not resolved.
#ifndef FUNIS_RESULTS_ACCIDENT_WARNINGS_H
#define FUNIS_RESULTS_ACCIDENT_WARNINGS_H

#include "output/results/extremes.h"

// For an analysis that is not a run.
void warn_of_ignored_accidents(const struct model *model, struct diagnostics *diagnostics);

// At the end of a run.
void warn_of_aftermath(const struct state *state, const struct channels *channels,
                       const struct extremes *extremes, struct diagnostics *diagnostics);

#endif
