// A number or vector that varies with time. Numbers are kept in the x component.
#ifndef FUNIS_BASE_SCHEDULE_H
#define FUNIS_BASE_SCHEDULE_H

#include "base/vector.h"

struct schedule_row {
  double time; // s
  vec3 value;
};

enum { CURVE_TERMS = 13 };

// A polynomial, by rising power, in the share of the time from one row to the next.
struct schedule_curve {
  vec3 terms[CURVE_TERMS];
};

// With rows: joined linearly or by curves, and held beyond the ends. Without: mean + amplitude
// sin(2 pi f t).
struct schedule {
  bool given; // false: absent from the model, and zero at all times
  int number; // from 1, among the schedules of a compiled model; else 0
  int row_count;
  struct schedule_row *rows;     // times never fall; two rows at one time make a jump
  struct schedule_curve *curves; // [row_count - 1], or NULL
  vec3 mean, amplitude;
  double frequency; // Hz
};

struct schedule schedule_constant(vec3 value);

// The limits from the left and from the right, which differ only at a jump.
vec3 schedule_before(const struct schedule *schedule, double time);
vec3 schedule_after(const struct schedule *schedule, double time);

// The exact integral, so that imposed motion has no error of the time step.
vec3 schedule_integral(const struct schedule *schedule, double from, double to);

// How many rows lie before `time`.
int schedule_rows_before(const struct schedule *schedule, double time);

// The first jump later than `time`, or infinity.
double schedule_next_jump(const struct schedule *schedule, double time);

// The rate of change on leaving a row (`end` 0), or on reaching the next, later one (1).
vec3 schedule_slope(const struct schedule *schedule, int row, int end);

// The greatest length of the value from a row to the next. That of a curve is sampled.
double schedule_piece_peak(const struct schedule *schedule, int row);

// The same over all times.
double schedule_peak(const struct schedule *schedule);

// The longest time step that follows every ramp and wave, or infinity.
double schedule_resolving_step(const struct schedule *schedule);

static inline bool schedule_is_sine(const struct schedule *schedule) {
  return schedule->row_count == 0 && schedule->frequency > 0 && vec_size(schedule->amplitude) > 0;
}

#endif
