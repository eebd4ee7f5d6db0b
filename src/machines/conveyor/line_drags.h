// Drags and feeds in the line calculation.
#ifndef FUNIS_CONVEYOR_LINE_DRAGS_H
#define FUNIS_CONVEYOR_LINE_DRAGS_H

#include "machines/conveyor/belt_samples.h"

// N, against the belt's path: the sum of those that act between a sample of a strand and the next.
// Each is noted in the line.
double resist_locally(struct belt_line *line, const struct model *model, int strand, int sample);

#endif
