// How far a run lies from measurements. Each row is compared with the run at its time, which is
// taken as linear between steps.
#ifndef FUNIS_RESULTS_MEASURED_H
#define FUNIS_RESULTS_MEASURED_H

#include "base/json_tree.h"
#include "output/results/channels.h"

// Of one result, in its unit.
struct misfit {
  const char *name;
  int channel;
  const cJSON *next;    // its value in the first row that the run has not reached
  double last;          // of the run, at the last step
  long rows;            // compared so far
  double squares;       // the sum over those, of the difference
  double worst;         // the greatest size of that
  double time_of_worst; // s
};

struct measured {
  int count;
  struct misfit *items;
  const cJSON *next_time; // NULL after the last row
  double time;            // s, of the last step
};

// `table` has the list `time` and one for each result, or is NULL. Rows up to `time` are compared
// with the present values; a run that is resumed then puts its stored sums in their place.
bool measured_begin(struct measured *measured, const cJSON *table, const struct channels *channels,
                    double time, struct arena *arena, struct diagnostics *diagnostics);

void measured_follow(struct measured *measured, const struct channels *channels, double time);

void summarise_measured(struct json_tree *tree, const struct measured *measured);

#endif
