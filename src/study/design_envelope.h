// The envelope of the cases' design tables, with the case that governs each figure.
#ifndef FUNIS_STUDY_DESIGN_ENVELOPE_H
#define FUNIS_STUDY_DESIGN_ENVELOPE_H

#include "output/results/folder.h"
#include "study/cases.h"

// Gathers those of the solved cases into the study's `folder`. A table that some of them lack is
// left out, with a warning.
bool write_design_envelopes(struct folder *folder, const struct plan *plan,
                            const struct study_case *cases);

#endif
