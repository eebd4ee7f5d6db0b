// Follows a run for what no single state shows: a stop, and how far ropes slip on their drives.
#ifndef FUNIS_RESULTS_BRAKING_H
#define FUNIS_RESULTS_BRAKING_H

#include "results/extremes.h"

struct slip_record {
  double distance; // m, with the whole wrap slipping
  double time;     // s, when that began
  double speed;    // m/s, at the last step
};

struct braking {
  int wheel;   // the ropeway's drive, else the first wheel that trips or is driven; or -1
  int channel; // of its acceleration
  double time, speed, position, acceleration;               // s, m/s, m, m/s^2: at the last step
  double greatest_deceleration, greatest_deceleration_time; // m/s^2, s: over the whole run

  bool tripped, stopped;
  double trip_time, trip_speed, trip_position; // s, m/s, m
  double stop_time;                            // s from the trip; so far, if not yet stopped
  double stop_distance;                        // m; likewise
  double peak_deceleration;                    // m/s^2
  double roll_back;                            // m, the furthest behind the place of the stop
  double overhauled, overhauled_time;          // m against its motor, before any trip; s
  double roll_back_time;                       // s, when it was there

  struct slip_record *slips; // [wheel_count]
};

bool braking_create(struct braking *braking, const struct channels *channels,
                    const struct state *state, struct arena *arena);

// After the channels and extremes have taken in a step.
void braking_follow(struct braking *braking, const struct channels *channels,
                    const struct extremes *extremes, const struct state *state);

// m/s^2, from the trip to the stop or to now.
double braking_mean_deceleration(const struct braking *braking);

#endif
