// The model that was solved, as a report lists it, and the measurements that it holds.
#ifndef FUNIS_REPORT_INPUTS_H
#define FUNIS_REPORT_INPUTS_H

#include "output/report/source.h"

// `prefix` is "" or a subfolder with its slash, and `summary` is that of the results there. A model
// that is missing or cannot be read leaves a note, since the results stand without it.
void add_inputs(struct source *source, const char *prefix, const cJSON *summary);

#endif
