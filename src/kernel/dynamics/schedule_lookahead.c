#include "kernel/dynamics/schedule_lookahead.h"

#include "kernel/elements/machinery.h"
#include "kernel/measure/fluid_readings.h"
#include "kernel/model/schedules.h"

static const double STEPS_PER_PERIOD = 20; // of a sine: enough for the error to show
static const double STEPS_PER_CURVE = 6;   // the same, between two waypoints

struct outlook {
  double from, to, margin; // s
  double tolerance;
  struct schedule_lookahead found;
};

struct corner {
  double span; // s, the shorter of the two ramps that meet here
  double step; // s, the longest that may cross or leave it
};

// Between the rows `first` and `last`, which are at one time. A step h across a change of slope s
// misses an impulse of about s h^2, which is to be within the tolerance of the ramps' own impulse.
static struct corner measure_corner(const struct schedule *schedule, int first, int last,
                                    double tolerance) {
  const struct schedule_row *rows = schedule->rows;
  double size = larger(vec_length(rows[first].value), vec_length(rows[last].value));
  double span = INFINITY;
  vec3 bend = vec_zero();
  for (int side = 0; side < 2; side++) {
    int own = side ? last : first;
    int other = side ? last + 1 : first - 1;
    if (other >= 0 && other < schedule->row_count) {
      double length = fabs(rows[other].time - rows[own].time);
      int piece = side ? own : other;
      bend = vec_add_scaled(bend, side ? 1 : -1, schedule_slope(schedule, piece, !side));
      size = larger(size, schedule_piece_peak(schedule, piece));
      span = smaller(span, length);
    }
  }
  double sharpness = vec_length(bend);
  return (struct corner){span,
                         sharpness > 0 ? sqrt(tolerance * size * span / sharpness) : INFINITY};
}

// A curve may leave rest and come back to it with no corner at all.
static void look_along_curves(const struct schedule *schedule, struct outlook *outlook) {
  const struct schedule_row *rows = schedule->rows;
  int next = schedule_rows_before(schedule, outlook->from + outlook->margin);
  for (int row = next > 0 ? next - 1 : 0;
       row + 1 < schedule->row_count && rows[row].time < outlook->to; row++) {
    double step = (rows[row + 1].time - rows[row].time) / STEPS_PER_CURVE;
    if (step > 0) {
      outlook->found.longest =
          smaller(outlook->found.longest, step + larger(0, rows[row].time - outlook->from));
    }
  }
}

// The gentle corners of a finely sampled curve only limit the step, and are not landed on.
static void look_along(const struct schedule *schedule, struct outlook *outlook) {
  struct schedule_lookahead *found = &outlook->found;
  if (schedule->row_count == 0 && schedule->frequency > 0) {
    found->longest = smaller(found->longest, 1 / (STEPS_PER_PERIOD * schedule->frequency));
  }
  if (schedule->curves) {
    look_along_curves(schedule, outlook);
  }
  int first = schedule_rows_before(schedule, outlook->from - outlook->margin);
  while (first < schedule->row_count && schedule->rows[first].time < outlook->to) {
    double time = schedule->rows[first].time;
    int last = first;
    while (last + 1 < schedule->row_count && schedule->rows[last + 1].time == time) {
      last++;
    }
    struct corner corner = measure_corner(schedule, first, last, outlook->tolerance);
    if (time > outlook->from + outlook->margin && (last > first || corner.step < corner.span)) {
      found->corner = smaller(found->corner, time);
      return;
    }
    found->longest = smaller(found->longest, larger(corner.step, time - outlook->from));
    first = last + 1;
  }
}

struct schedule_lookahead look_ahead_in_schedules(const struct model *model,
                                                  const struct state *state, double horizon,
                                                  double margin) {
  struct outlook outlook = {
      state->time,
      horizon,
      margin,
      model->settings.step_tolerance,
      {INFINITY, smaller(shedding_step(model, state), machinery_step(model, state, horizon))}};
  FOR_EACH_SCHEDULE (at, model) {
    if (at.schedule->given && !is_controlled(state, at.schedule)) {
      look_along(at.schedule, &outlook);
    }
  }
  for (int index = 0; index < model->brake_count; index++) { // its capacity is a ramp too
    const struct brake *brake = &model->brakes[index];
    double closing = state->brakes[index].set_off + brake->delay;
    struct schedule_row rows[] = {{closing, vec_zero()},
                                  {closing + brake->rise_time, vec(brake->torque, 0, 0)}};
    look_along(&(struct schedule){.row_count = 2, .rows = rows}, &outlook);
  }
  return (struct schedule_lookahead){outlook.found.corner, larger(outlook.found.longest, margin)};
}
