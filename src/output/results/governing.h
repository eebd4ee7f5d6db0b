// Follows how a wheel keeps to its speed: whether it runs away, stalls, or is dragged back.
#ifndef FUNIS_RESULTS_GOVERNING_H
#define FUNIS_RESULTS_GOVERNING_H

#include "output/results/braking.h"

struct departure {
  double value;  // m/s: the speed of a runaway, or what a stall lacks; 0 if there has been none
  double wanted; // m/s, the set or trip speed
  double time;   // s
};

// A spell in which a motor is well off its speed. Speeds are counted towards the one wanted.
struct lag {
  int way;                // +1 if the rim should go faster forward, -1 backward; 0 without a lag
  double since, distance; // s; m that the rim has lost beyond what is of no note
  double goal, wanted;    // m/s: the speed that would end the spell, and the one to report
  double ramp_time;       // s into the spell, until which the wanted speed has risen
  double best;            // m/s, so far
  double mark_time[2],
      mark_speed[2]; // s, m/s: the earlier mark lies in the first half of the spell
};

struct governing {
  double peak_set;                     // m/s, the greatest set speed so far
  double ceiling;                      // m/s, beyond which the rim is running away
  double excess_time, excess_distance; // s, m: since it last passed that by a tenth
  double gaining_time;                 // s, for which it has been above the ceiling at all
  struct departure gaining_peak;       // its greatest speed in that time
  struct lag lag;
  struct departure runaway, stall;
  double overhauled,
      overhauled_time; // m against its motor or its parking brake, before any trip; s
};

// Whether a motor turns any wheel of the machine of `wheel`, or tries to.
bool machine_is_powered(const struct machines *machines, const struct model *model,
                        const struct state *state, int wheel);

// s, when all motors of the machine of `wheel` are on and have been brought to full strength.
double machine_ready_at(const struct machines *machines, const struct model *model, int wheel);

// +1 if a wheel behind a fluid coupling has run away at this steady speed, -1 if it has stalled.
int coupled_speed_fault(const struct wheel *wheel, double speed);

// `braking` is that of the same wheel, as it was before the step.
void governing_follow(struct governing *governing, const struct braking *braking,
                      const struct rim_step *step);

// Begins an account in the middle of a run, of which only the `fastest` moment is known.
void governing_recall(struct governing *governing, const struct braking *braking,
                      const struct wheel *wheel, const struct rim *rim, const struct rim *fastest);

// The speed of a rim that has long been above its ceiling, if by less than a runaway, and is still
// gathering speed at `time`. Else its value is 0. `wave_time` is that of its machine.
struct departure governing_creep(const struct governing *governing, double time, double wave_time);

// The worst stall, if the run were to end with `rim`.
struct departure governing_stall(const struct governing *governing, const struct rim *rim);

#endif
