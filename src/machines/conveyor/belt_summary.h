// The results of a conveyor's classical calculation.
#ifndef FUNIS_CONVEYOR_BELT_SUMMARY_H
#define FUNIS_CONVEYOR_BELT_SUMMARY_H

#include "base/json_tree.h"
#include "machines/conveyor/belt_line.h"
#include "machines/conveyor/belt_readings.h"

void summarise_belt_line(struct json_tree *tree, const struct model *model,
                         const struct belt_line *line);

// At the sample on idlers of one side that is nearest to `x`. All NaN if that side has none.
struct station line_station(const struct model *model, const struct belt_line *line, bool carrying,
                            double x);

struct belt_power line_power(const struct model *model, const struct belt_line *line);

#endif
