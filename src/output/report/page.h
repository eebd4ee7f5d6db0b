// The shell of every report: one file with its style, its plotting library, its data and scripts.
#ifndef FUNIS_REPORT_PAGE_H
#define FUNIS_REPORT_PAGE_H

#include "output/results/folder.h"

#include <cjson/cJSON.h>

// Writes report.html. `scripts` names files of this folder, up to a NULL. They run in that order
// after the common ones, which give them `data` as `page.data`, and the means to show it.
bool write_page(struct folder *folder, const cJSON *data, const char *const *scripts);

#endif
