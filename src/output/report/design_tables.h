// The design tables of a folder of results, which the report shows as they are.
#ifndef FUNIS_REPORT_DESIGN_TABLES_H
#define FUNIS_REPORT_DESIGN_TABLES_H

#include "output/report/source.h"

// Adds the text of each that is there.
void add_design_tables(struct source *source);

#endif
