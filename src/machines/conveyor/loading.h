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

// Of feeds that do not keep up the load as it is laid out, on a belt that runs at `speed` m/s.
void warn_of_idle_feeds(const struct model *model, double speed, struct diagnostics *diagnostics);

// Of feeds that bring more at `speed` m/s than is laid out, which a line calculation leaves out.
void warn_of_unlaid_load(const struct model *model, double speed, struct diagnostics *diagnostics);

// `heaviest` is the greatest load of a run, in kg/m, which it had at `time`.
void warn_of_heap(const struct model *model, double heaviest, double time,
                  struct diagnostics *diagnostics);

#endif
