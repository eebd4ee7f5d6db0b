// The named results of a state. One list of them gives the summary, the history and the extremes.
#ifndef FUNIS_RESULTS_CHANNELS_H
#define FUNIS_RESULTS_CHANNELS_H

#include "analysis/readings.h"

struct channel {
  const char *result; // dotted, as in "points.a.force"
  const char *name;   // of the column: the same, with ".x", ".y" or ".z" for a vector
  int component;      // of a vector, or -1
  bool from_impulse;  // a contact force, which only has a meaning as a mean over some time
};

struct channels {
  const struct model *model;
  int count;
  struct channel *items;
  double *values; // [count], always finite
  double *scratch;
  struct passage_reading *readings; // [passage_count]
  struct wheel_reading *wheels;     // [wheel_count]
  vec3 *point_forces;               // [point_count]
};

bool channels_create(struct channels *channels, const struct model *model,
                     const struct state *state, const struct contact_set *contacts,
                     struct arena *arena);

// Returns -1, or the first channel that is not finite; the values are then left as they were.
int channels_measure(struct channels *channels, const struct state *state,
                     const struct contact_set *contacts);

// The index of the column `name`, or -1.
int channels_find(const struct channels *channels, const char *name);

#endif
