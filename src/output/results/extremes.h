// The least and greatest value of every channel over all steps, in constant memory.
#ifndef FUNIS_RESULTS_EXTREMES_H
#define FUNIS_RESULTS_EXTREMES_H

#include "output/results/channels.h"

enum { SAMPLES_PER_WINDOW = 128, RING_SIZE = SAMPLES_PER_WINDOW + 4 };

struct extreme {
  double least, greatest;
  double time_of_least, time_of_greatest; // s
  vec3 place_of_least, place_of_greatest; // m
  double since;        // s: 0, or the time of a checkpoint that lacked the channel
  bool is_provisional; // no step has been taken since then

  // Of a wheel whose rope has been given up, or a carrier that has fallen: the least and the
  // greatest until then, each with its time.
  bool is_kept;
  double kept[4];
};

// Contact forces are means over a sliding window, taken as differences of their running impulse.
struct extremes {
  struct extreme *items; // [channel count]
  double *latest;        // [channel count]: the values last offered, so means for contact forces
  double window;         // s
  double time;           // s, of the last sample
  int impulsive_count;
  int *impulsive;       // [impulsive_count], channels
  double *first_values; // [impulsive_count], which stand for all time before the start
  double *impulses;     // [impulsive_count], since the start
  // A ring of earlier impulses, at least a small share of the window apart.
  double *ring_times, *ring_impulses;
  long oldest, newest;
  bool has_provisional;
};

// Starts from the channels' present values, at time 0.
bool extremes_create(struct extremes *extremes, const struct channels *channels, double window,
                     struct arena *arena);

// Begins a channel's extremes at the present time. Contact forces are not known again until a step
// has been taken, so its present value only stands until then.
void extremes_begin_late(struct extremes *extremes, const struct channels *channels, int index);

// Takes a contact force, by its place in `impulsive`, to have had `value` at all times so far.
void extremes_fill_window(struct extremes *extremes, int slot, double value);

void extremes_add(struct extremes *extremes, const struct channels *channels, double time);

// Before a step is added: keeps the extremes of what has just been given up, or has fallen.
void extremes_keep_before_cuts(struct extremes *extremes, const struct channels *channels,
                               const struct state *state);

// That of a channel as it is checked, which is without what a rope does once it is given up.
struct extreme judged_extreme(const struct extremes *extremes, const struct channels *channels,
                              int index);

#endif
