#include "results/braking.h"

#include "elements/drives.h"

static int watched_wheel(const struct model *model) {
  int driven = -1;
  for (int index = 0; index < model->wheel_count && model->drive < 0; index++) {
    const struct wheel *wheel = &model->wheels[index];
    if (isfinite(wheel->trip_at) || wheel->brake_count > 0) {
      return index;
    }
    driven = driven < 0 && wheel_is_driven(wheel) ? index : driven;
  }
  return model->drive < 0 ? driven : model->drive;
}

static void take_state(struct braking *braking, const struct model *model,
                       const struct state *state) {
  const struct wheel *wheel = &model->wheels[braking->wheel];
  braking->time = state->time;
  braking->speed = wheel_spin(wheel, state->velocity);
  braking->position = wheel_spin(wheel, state->position);
  braking->acceleration = state->wheels[braking->wheel].acceleration;
  if (!braking->tripped && state->time >= state->wheels[braking->wheel].trip_time) {
    braking->tripped = true;
    braking->stopped = braking->speed == 0;
    braking->trip_time = state->time;
    braking->trip_speed = braking->speed;
    braking->trip_position = braking->position;
  }
}

bool braking_create(struct braking *braking, const struct channels *channels,
                    const struct state *state, struct arena *arena) {
  const struct model *model = channels->model;
  *braking = (struct braking){.wheel = watched_wheel(model)};
  for (int index = 0; index < channels->count; index++) {
    const struct channel *channel = &channels->items[index];
    braking->channel = channel->role == ROLE_ACCELERATION && channel->subject == braking->wheel
                           ? index
                           : braking->channel;
  }
  if (braking->wheel >= 0) {
    take_state(braking, model, state);
  }
  return ALLOCATE(arena, braking->slips, model->wheel_count);
}

// Within the last step the wheel stands still where its earlier deceleration would have stopped it.
static void follow_stop(struct braking *braking, double time, double speed, double position) {
  double way = sign_of(braking->trip_speed);
  braking->stop_time = time - braking->trip_time;
  braking->stop_distance = way * (position - braking->trip_position);
  braking->stopped = way * speed <= 1e-9 * fabs(braking->trip_speed);
  if (braking->stopped) {
    double step = time - braking->time;
    double slowing = larger(-way * braking->acceleration, way * (braking->speed - speed) / step);
    braking->stop_time += smaller(0, way * braking->speed / slowing - step);
  }
}

// A line that trips at standstill rolls back whichever way it goes.
static void follow_roll_back(struct braking *braking, double time, double position) {
  double moved = position - braking->trip_position;
  double behind = braking->trip_speed == 0
                      ? fabs(moved)
                      : braking->stop_distance - sign_of(braking->trip_speed) * moved;
  if (behind > braking->roll_back) {
    braking->roll_back = behind;
    braking->roll_back_time = time;
  }
}

// A motor that is dragged ever faster against its command has lost its load. One that is only late
// in reversing is slowing down.
static void follow_overhauling(struct braking *braking, const struct wheel *wheel,
                               const struct state *state) {
  double speed = wheel_spin(wheel, state->velocity);
  double command = wheel->torque_curve.given ? curve_torque(wheel, 0)
                                             : schedule_before(&wheel->rim_speed, state->time).x;
  if (wheel_is_driven(wheel) && !wheel_is_imposed(wheel, INFINITY, 0) && command * speed <= 0 &&
      fabs(speed) > fabs(braking->speed)) {
    braking->overhauled += fabs(wheel_spin(wheel, state->position) - braking->position);
    braking->overhauled_time = state->time;
  }
}

static void follow_slips(struct braking *braking, const struct channels *channels,
                         const struct state *state) {
  const struct model *model = channels->model;
  for (int index = 0; index < model->passage_count; index++) {
    struct slip_record *record = &braking->slips[model->passages[index].wheel];
    double slipped = channels->readings[index].slip_speed * state->step_taken;
    record->time = record->distance == 0 ? state->time : record->time;
    record->distance += slipped;
    record->speed = channels->readings[index].slip_speed;
  }
}

void braking_follow(struct braking *braking, const struct channels *channels,
                    const struct extremes *extremes, const struct state *state) {
  follow_slips(braking, channels, state);
  if (braking->wheel < 0) {
    return;
  }
  const struct wheel *wheel = &channels->model->wheels[braking->wheel];
  double mean = extremes->latest[braking->channel];
  double earlier_speed =
      wheel_spin(wheel, state->velocity) - mean * larger(extremes->window, state->step_taken);
  if (-sign_of(earlier_speed) * mean > braking->greatest_deceleration) {
    braking->greatest_deceleration = fabs(mean);
    braking->greatest_deceleration_time = state->time;
  }
  if (braking->tripped) {
    if (!braking->stopped ||
        braking->time < braking->trip_time + braking->stop_time + extremes->window) {
      braking->peak_deceleration =
          larger(braking->peak_deceleration, -sign_of(braking->trip_speed) * mean);
    }
    if (braking->stopped) {
      follow_roll_back(braking, state->time, wheel_spin(wheel, state->position));
    } else {
      follow_stop(braking, state->time, wheel_spin(wheel, state->velocity),
                  wheel_spin(wheel, state->position));
    }
  } else {
    follow_overhauling(braking, wheel, state);
  }
  take_state(braking, channels->model, state);
}

double braking_mean_deceleration(const struct braking *braking) {
  double lost = fabs(braking->trip_speed) - (braking->stopped ? 0 : fabs(braking->speed));
  return braking->stop_time > 0 ? lost / braking->stop_time : 0;
}
