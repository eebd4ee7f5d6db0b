// What the report of a study takes from the folders of its cases.
#ifndef FUNIS_REPORT_CASE_FACTS_H
#define FUNIS_REPORT_CASE_FACTS_H

#include "output/report/source.h"

// Adds the first solved case's inputs, the overrides of each load case, and the scenes by which
// the governing places are named. What a missing folder would have given is left out.
void add_case_facts(struct source *source, const cJSON *summary);

#endif
