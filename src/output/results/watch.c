#include "output/results/watch.h"

#include "kernel/measure/cuts.h"

static struct rim rim_of(const struct model *model, const struct state *state, int index) {
  const struct wheel *wheel = &model->wheels[index];
  return (struct rim){state->time, wheel_spin(wheel, state->velocity),
                      wheel_spin(wheel, state->position), state->wheels[index].acceleration};
}

static void take_state(struct watch *watch, const struct channels *channels,
                       const struct state *state, int index) {
  struct wheel_watch *own = &watch->wheels[index];
  own->rim = rim_of(channels->model, state, index);
  own->parting.has_touched |= channels->wheels[index].load > 0;
}

void watch_note_trips(struct watch *watch, const struct model *model, const struct state *state) {
  for (int index = 0; index < model->wheel_count; index++) {
    struct wheel_watch *own = &watch->wheels[index];
    if (state->time >= state->wheels[index].trip_time &&
        wheel_must_grip_in(state, &model->wheels[index])) {
      braking_note_trip(&own->braking, &own->rim);
    }
  }
}

bool watch_create(struct watch *watch, const struct channels *channels, const struct state *state,
                  struct arena *arena) {
  const struct model *model = channels->model;
  *watch = (struct watch){.time = state->time};
  ALLOCATE(arena, watch->wheels, model->wheel_count);
  ALLOCATE(arena, watch->carriers, model->carrier_count);
  ALLOCATE(arena, watch->wheel_channels, model->wheel_count);
  ALLOCATE(arena, watch->carrier_channels, model->carrier_count);
  if (!machines_create(&watch->machines, model, state, arena)) {
    return false;
  }
  for (int index = 0; index < channels->count; index++) {
    const struct channel *channel = &channels->items[index];
    if (channel->role == ROLE_ACCELERATION) {
      watch->wheel_channels[channel->subject] = index;
      take_state(watch, channels, state, channel->subject);
      struct wheel_watch *own = &watch->wheels[channel->subject];
      own->governing.ceiling = fabs(own->rim.speed);
    } else if (channel->role == ROLE_CARRIER_ACCELERATION) {
      watch->carrier_channels[channel->subject] = index - channel->component;
    }
  }
  if (channels->conveyor->given) {
    discharge_follow(&watch->discharge, model, state, channels->belt.discharge_rate, 0);
  }
  watch_note_trips(watch, model, state);
  return true;
}

static void follow_slip(struct slip_record *slip, double speed, const struct state *state) {
  slip->time = slip->distance == 0 ? state->time : slip->time;
  slip->distance += speed * state->step_taken;
  slip->speed = speed;
}

static void follow_parting(struct parting *parting, double load, double window,
                           const struct state *state) {
  parting->duration = parting->has_touched && load <= 0 ? parting->duration + state->step_taken : 0;
  parting->time = parting->time == 0 && parting->duration > window ? state->time : parting->time;
}

static void offer_deceleration(struct deceleration *greatest, struct deceleration present) {
  *greatest = present.value > greatest->value ? present : *greatest;
}

static void follow_wheel(struct watch *watch, const struct channels *channels,
                         const struct extremes *extremes, const struct state *state, int index) {
  struct wheel_watch *own = &watch->wheels[index];
  struct rim_step step = {channels,
                          &watch->machines,
                          state,
                          index,
                          own->rim,
                          rim_of(channels->model, state, index),
                          extremes->window,
                          extremes->latest[watch->wheel_channels[index]]};
  double earlier_speed =
      step.after.speed - step.mean_acceleration * larger(step.window, state->step_taken);
  offer_deceleration(&own->deceleration, (struct deceleration){.value = -sign_of(earlier_speed) *
                                                                        step.mean_acceleration,
                                                               .time = state->time});
  if (!wheel_is_given_up(channels->model, state, index)) {
    follow_slip(&own->slip, channels->wheels[index].slip_speed, state);
    follow_parting(&own->parting, channels->wheels[index].load, step.window, state);
  }
  if (wheel_must_grip_in(state, &channels->model->wheels[index])) {
    governing_follow(&own->governing, &own->braking, &step);
  }
  if (own->braking.tripped) {
    braking_follow(&own->braking, &step);
  }
  take_state(watch, channels, state, index);
}

// The speed that its centre of mass has lost, as far as that is along the rope. So neither rounding
// a bullwheel nor bobbing on a span counts, nor does the jolt of a station's rails.
static void follow_carrier(struct watch *watch, const struct channels *channels,
                           const struct extremes *extremes, const struct state *state, int index) {
  const struct model *model = channels->model;
  const struct carrier *carrier = &model->carriers[index];
  const double *means = &extremes->latest[watch->carrier_channels[index]];
  double window = larger(extremes->window, state->step_taken);
  vec3 mean = vec(means[0], means[1], means[2]);
  vec3 velocity = state->carriers[index].velocity;
  double loss =
      (vec_length(vec_add_scaled(velocity, -window, mean)) - vec_length(velocity)) / window;
  if (loss > watch->carriers[index].value && state->guidance[index] == 0) {
    vec3 tangent = tangent_at_carrier(model, state, index);
    offer_deceleration(&watch->carriers[index],
                       (struct deceleration){smaller(loss, fabs(vec_dot(mean, tangent))),
                                             state->time,
                                             carrier_centre(carrier, state->position)});
  }
}

void watch_follow(struct watch *watch, const struct channels *channels,
                  const struct extremes *extremes, const struct state *state) {
  const struct model *model = channels->model;
  for (int index = 0; index < model->wheel_count; index++) {
    if (model->wheels[index].tower < 0 && !wheel_holds_end(&model->wheels[index])) {
      follow_wheel(watch, channels, extremes, state, index);
    }
  }
  for (int index = 0; index < model->carrier_count; index++) {
    if (!model->carriers[index].is_debris && !state->carriers[index].has_fallen) {
      follow_carrier(watch, channels, extremes, state, index);
    }
  }
  if (channels->conveyor->given) {
    discharge_follow(&watch->discharge, model, state, channels->belt.discharge_rate,
                     state->time - watch->time);
  }
  watch_note_trips(watch, model, state);
  watch->time = state->time;
}

// The main drive leads. Else a stop begins when the last motor is cut, or at the first brake.
static bool leads_rather(const struct watch *watch, const struct model *model, int first,
                         int second) {
  if (first == model->drive || second == model->drive) {
    return first == model->drive;
  }
  bool is_driven = wheel_is_driven(&model->wheels[first]);
  if (is_driven != wheel_is_driven(&model->wheels[second])) {
    return is_driven;
  }
  double later = watch->wheels[first].braking.trip_time - watch->wheels[second].braking.trip_time;
  return later == 0 ? first < second : (later > 0) == is_driven;
}

bool watch_leads_stop(const struct watch *watch, const struct model *model,
                      const struct state *state, int wheel) {
  if (!watch->wheels[wheel].braking.tripped ||
      machine_is_powered(&watch->machines, model, state, wheel)) {
    return false;
  }
  FOR_EACH_WORKING_WHEEL (other, &watch->machines, model, wheel) {
    if (other != wheel && watch->wheels[other].braking.tripped &&
        leads_rather(watch, model, other, wheel)) {
      return false;
    }
  }
  return true;
}
