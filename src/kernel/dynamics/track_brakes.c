#include "kernel/dynamics/track_brakes.h"

#include "kernel/forces/carriages.h"

double next_track_brake_event(const struct model *model, const struct state *state) {
  double next = INFINITY;
  FOR_EACH_CARRIAGE (carriage, model) {
    double start = state->carriers[carriage->carrier].carriage.brake_time + carriage->brake.delay;
    double time = start > state->time ? start : start + carriage->brake.rise_time;
    next = time > state->time ? smaller(next, time) : next;
  }
  return next;
}

static void set_off_track_brake(struct state *state, const struct trigger *trigger) {
  struct wheel_state *drive = &state->wheels[trigger->item];
  state->carriers[trigger->owner].carriage.brake_time = state->time;
  drive->trip_time = smaller(drive->trip_time, state->time);
}

// The tension is that of the state. A rope that goes slack makes error control shorten the steps
// by itself.
void visit_slack_haul_ropes(const struct model *model, const struct motion *motion,
                            trigger_visitor *visit, void *context) {
  const struct state *state = motion->state;
  FOR_EACH_CARRIAGE (carriage, model) {
    const struct carriage_state *own = &state->carriers[carriage->carrier].carriage;
    double limit = carriage->brake.slack_tension;
    if (limit > 0 && own->coupling == 1 && own->brake_time > state->time) {
      double lack = limit - least_haul_tension(model, state, carriage);
      visit(&(struct trigger){lack, lack, 0, limit, model->carriers[carriage->carrier].block,
                              set_off_track_brake, carriage->carrier, model->drive},
            context);
    }
  }
}
