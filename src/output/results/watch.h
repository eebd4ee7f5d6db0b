// Follows a run for what no single state shows: stops, runaways, stalls, slip and deceleration.
#ifndef FUNIS_RESULTS_WATCH_H
#define FUNIS_RESULTS_WATCH_H

#include "output/results/discharge.h"
#include "output/results/governing.h"

struct slip_record {
  double distance; // m, with the whole wrap slipping
  double time;     // s, when that began
  double speed;    // m/s, at the last step
};

// The greatest over the whole run, of means over the window.
struct deceleration {
  double value, time; // m/s^2, s
  vec3 place;         // m, of a carrier
};

struct parting {
  bool has_touched;
  double duration; // s, for which the wheel has since been without load
  double time;     // s, when that first lasted a whole window; or 0
};

// Towers have theirs too, and leave it empty.
struct wheel_watch {
  struct rim rim; // at the last step
  struct braking braking;
  struct governing governing;
  struct slip_record slip;
  struct deceleration deceleration;
  struct parting parting;
};

struct watch {
  double time;  // s, of the last step
  double since; // s: 0, or the time of a checkpoint that told only part of what went before
  struct wheel_watch *wheels;    // [wheel_count]
  struct deceleration *carriers; // [carrier_count]
  struct discharge discharge;    // of a conveyor

  // These follow from the model.
  struct machines machines;
  int *wheel_channels, *carrier_channels; // of their accelerations; a carrier's first of three
};

bool watch_create(struct watch *watch, const struct channels *channels, const struct state *state,
                  struct arena *arena);

// Notes the trips that have come by the last step.
void watch_note_trips(struct watch *watch, const struct model *model, const struct state *state);

// After the channels and extremes have taken in a step.
void watch_follow(struct watch *watch, const struct channels *channels,
                  const struct extremes *extremes, const struct state *state);

// Whether the stop of this wheel stands for that of its machine. None does while a motor runs on.
bool watch_leads_stop(const struct watch *watch, const struct model *model,
                      const struct state *state, int wheel);

#endif
