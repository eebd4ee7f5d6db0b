// The design table of the track ropes, after an equilibrium or a run.
#ifndef FUNIS_RESULTS_TRACK_TABLE_H
#define FUNIS_RESULTS_TRACK_TABLE_H

#include "output/results/extremes.h"
#include "output/results/folder.h"

// Does nothing for a model without track ropes.
bool write_track_table(struct folder *folder, const struct channels *channels,
                       const struct extremes *extremes);

#endif
