// What is on the belt at time 0, and the feeds that add to it.
#ifndef FUNIS_CONVEYOR_LOADING_H
#define FUNIS_CONVEYOR_LOADING_H

#include "base/memory.h"
#include "machines/conveyor/description.h"

// m/s: the greatest speed of a drive's schedule, or that at which its curve gives no torque.
double full_speed(const struct wheel *drive);

bool check_sections(const struct conveyor_entry *entry, struct diagnostics *diagnostics);

// Gives the model its feeds, and the belt its bulk.
bool make_loading(const struct description *description, const struct conveyor_entry *entry,
                  struct model *model, struct arena *arena, struct diagnostics *diagnostics);

// Lays the bulk out anew, for feeds that have been running at `speed` m/s.
void lay_out_load(const struct conveyor_entry *entry, struct model *model, double speed);

// kg/m: what all feeds together put on the belt at their greatest rates and full speed.
double greatest_fed_load(const struct model *model);

#endif
