// The ropes for a report to draw: from the frames of a run, or from shape.csv.
#ifndef FUNIS_REPORT_ANIMATION_H
#define FUNIS_REPORT_ANIMATION_H

#include "output/report/source.h"

// Adds `origin`, `frames` of about `size` bytes in all, and `envelopes` to the data, unless
// the file `name` has no frame yet.
bool add_animation(struct source *source, const char *name, long size);

// Adds `origin` and one frame. `ropes` is the scene's list, or NULL.
bool add_still(struct source *source, const cJSON *ropes);

#endif
