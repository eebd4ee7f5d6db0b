#include "kernel/dynamics/events.h"

#include "kernel/model/schedules.h"

static double sooner(double next, double time, const struct state *state) {
  return time > state->time && time < next ? time : next;
}

double next_event_time(const struct model *model, const struct state *state) {
  double next = INFINITY;
  FOR_EACH_SCHEDULE (at, model) {
    if (at.schedule->row_count > 1 && !at.kind->acts_gradually &&
        !is_controlled(state, at.schedule)) {
      next = smaller(next, schedule_next_jump(at.schedule, state->time));
    }
  }
  for (int index = 0; index < model->point_count; index++) {
    next = sooner(next, model->points[index].release_at, state);
  }
  for (int index = 0; index < model->wheel_count; index++) {
    next = sooner(next, model->wheels[index].trip_at, state);
    next = sooner(next, model->wheels[index].slide.lock_at, state);
  }
  for (int index = 0; index < model->brake_count; index++) {
    next = sooner(next, state->brakes[index].set_off + model->brakes[index].delay, state);
  }
  return next;
}
