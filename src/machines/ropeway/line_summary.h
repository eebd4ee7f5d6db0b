// The results of a ropeway's classical calculation.
#ifndef FUNIS_ROPEWAY_LINE_SUMMARY_H
#define FUNIS_ROPEWAY_LINE_SUMMARY_H

#include "base/json_tree.h"
#include "machines/ropeway/ropeway_line.h"

void summarise_line(struct json_tree *tree, const struct model *model,
                    const struct ropeway_line *whole);

#endif
