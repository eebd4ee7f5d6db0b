// A conveyor's loop in a steady state, as the line calculation gives it.
#ifndef FUNIS_CONVEYOR_BELT_SAMPLES_H
#define FUNIS_CONVEYOR_BELT_SAMPLES_H

#include "kernel/model/model.h"
#include "machines/conveyor/belt.h"

// A place on the loop, and the stretch of belt from it to the next.
struct belt_sample {
  vec3 at;         // m
  double distance; // m, unstretched, from where the belt leaves the tail
  double tension;  // N
  double load;     // kg/m
  double bend;     // 1/m: the curvature of its sag
  double lift;     // m, of the belt above its idlers
};

struct belt_pulley {
  int first, last;      // the samples of its wrap; its strand runs from the last
  double pull;          // N, forward
  double inertia_force; // N at the rim, that accelerates the pulley itself
  double friction_used; // NaN if a side is slack
  double free_sag;      // of its strand over the chord, if that is a free span
};

struct belt_line {
  const struct conveyor *conveyor;
  int count;
  struct belt_sample *samples; // [count], from the end of the tail's wrap round to there again
  struct belt_pulley *pulleys; // [wheel_count]
  double speed;                // m/s
  double acceleration;         // m/s^2, forward
  double travel, force;        // m, N: of the take-up, and of the belt on it
  double main_resistance;      // N, of all idlers
  double local_resistance;     // N, of all drags and feeds
  double *local_forces;        // N [drag_count + feed_count], of each, against the belt's path
  double lift_force;           // N, that raises the load
  int slackest;                // the sample with the greatest sag
  double sag;                  // there, over the spacing; at most SLACK_SAG
  struct belt_line *bounds;    // [2]: with the take-up's friction either way; NULL if it has none
  struct belt_survey *survey;  // of a calculation that is reported; else NULL
  bool settled;                // false if no speed or no tension fits
};

static const double USUAL_SAG = 0.01; // for the least tensions, where the model states no limit

// A belt that would sag this much is slack, and no steady figure holds.
static const double SLACK_SAG = 0.2;

static inline bool sag_is_slack(double sag) {
  return sag > 0.99 * SLACK_SAG;
}

// The first and last sample of a strand.
static inline int strand_first(const struct belt_line *line, int strand) {
  return strand == 0 ? 0 : line->pulleys[strand].last;
}

static inline int strand_last(const struct belt_line *line, const struct model *model, int strand) {
  return line->pulleys[(strand + 1) % model->wheel_count].first;
}

static inline double belt_line_length(const struct belt_line *line) {
  return line->samples[line->count - 1].distance;
}

// m, unstretched: to the middle of a pulley's wrap.
static inline double pulley_distance(const struct belt_line *line, int pulley) {
  return (line->samples[line->pulleys[pulley].first].distance +
          line->samples[line->pulleys[pulley].last].distance) /
         2;
}

#endif
