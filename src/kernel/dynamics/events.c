#include "kernel/dynamics/events.h"

#include "kernel/dynamics/accidents.h"
#include "kernel/dynamics/track_brakes.h"
#include "kernel/elements/drives.h"
#include "kernel/forces/carriages.h"
#include "kernel/model/schedules.h"

static double sooner(double next, double time, const struct state *state) {
  return time > state->time && time < next ? time : next;
}

double next_event_time(const struct model *model, const struct state *state) {
  double next = next_accident_time(model, state);
  next = smaller(next, next_track_brake_event(model, state));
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
    next = sooner(next, model->wheels[index].motor.switch_on, state);
    next = sooner(next, model->wheels[index].slide.lock_at, state);
    const struct capstan *capstan = &model->wheels[index].slide.capstan;
    if (capstan->force > 0) {
      double trip = state->wheels[capstan_trigger(&model->wheels[index], index)].trip_time;
      next = sooner(next, trip + capstan->delay, state);
    }
  }
  for (int index = 0; index < model->brake_count; index++) {
    next = sooner(next, state->brakes[index].set_off + model->brakes[index].delay, state);
  }
  return next;
}

// Any brake cuts the motor.
static void set_off_brake(struct state *state, const struct trigger *trigger) {
  struct wheel_state *wheel = &state->wheels[trigger->owner];
  state->brakes[trigger->item].set_off = state->time;
  wheel->trip_time = smaller(wheel->trip_time, state->time);
}

// An imposed speed that jumps has passed the limit at the step's start, which no shorter step
// mends.
static void visit_overspeeds(const struct model *model, const struct motion *motion,
                             trigger_visitor *visit, void *context) {
  const struct state *state = motion->state;
  for (int index = 0; model->brake_count > 0 && index < model->wheel_count; index++) {
    const struct wheel *wheel = &model->wheels[index];
    for (int brake = wheel->first_brake; brake < wheel->first_brake + wheel->brake_count; brake++) {
      double limit = model->brakes[brake].overspeed;
      if (isfinite(limit) && state->brakes[brake].set_off > state->time) {
        double start = wheel_is_imposed(wheel, state->wheels[index].trip_time, motion->time)
                           ? schedule_after(in_force(state, &wheel->rim_speed), state->time).x
                           : wheel_spin(wheel, state->velocity);
        double speed = motion_velocity(motion, wheel->block).at[WHEEL_SPIN];
        visit(&(struct trigger){fabs(start), fabs(speed), limit, limit, wheel->block, set_off_brake,
                                index, brake},
              context);
      }
    }
  }
}

void visit_triggers(const struct model *model, const struct motion *motion, trigger_visitor *visit,
                    void *context) {
  visit_slack_haul_ropes(model, motion, visit, context);
  visit_overspeeds(model, motion, visit, context);
}

static void set_off_if_due(const struct trigger *trigger, void *state) {
  if (trigger->value > trigger->limit) {
    trigger->set_off(state, trigger);
  }
}

void react_to_state(const struct model *model, struct state *state) {
  struct motion motion = motion_of_state(state);
  visit_triggers(model, &motion, set_off_if_due, state);
  drives_react(model, state);
  hand_over_carriages(model, state);
}
