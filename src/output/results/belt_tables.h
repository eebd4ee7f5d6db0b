// The design tables of a conveyor, and the same figures in its summary.
#ifndef FUNIS_RESULTS_BELT_TABLES_H
#define FUNIS_RESULTS_BELT_TABLES_H

#include "base/json_tree.h"
#include "output/results/belt_design.h"
#include "output/results/folder.h"

bool write_belt_tables(struct folder *folder, struct belt_design design);

// After the line calculation or the channels have been summarised.
void summarise_belt_design(struct json_tree *tree, struct belt_design design);

#endif
