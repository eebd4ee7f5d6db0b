#include "output/results/belt_results.h"

static const double SETTLING_WAVES =
    5;                                // passages of a wave round the belt, after a change of speed
static const double OFF_SPEED = 0.02; // of the set speed

bool belt_results_create(struct channels *channels, struct arena *arena) {
  return !channels->conveyor->given ||
         (belt_survey_create(&channels->belt, channels->conveyor, channels->model->element_count,
                             arena) &&
          ALLOCATE(arena, channels->curve_channels, channels->conveyor->route->curve_count + 1L));
}

static bool is_constant(const struct schedule *schedule, double from, double to) {
  double value = schedule_before(schedule, to).x;
  bool is_same = !schedule_is_sine(schedule) && schedule_before(schedule, from).x == value;
  for (int row = schedule_rows_before(schedule, from);
       is_same && row < schedule_rows_before(schedule, to); row++) {
    is_same = schedule->rows[row].value.x == value;
  }
  return is_same;
}

// Without a set speed nothing tells when a start is over, so only a running start counts.
static bool is_running_steadily(const struct model *model, const struct state *state,
                                double heaviest_load) {
  const struct wheel *drive = &model->wheels[model->drive];
  const struct material *belt = &model->ropes->material;
  double speed = wheel_spin(drive, state->velocity);
  bool is_steady = speed != 0 && !is_controlled(state, &drive->rim_speed);
  for (int index = 0; index < model->wheel_count; index++) {
    is_steady &= state->time <= state->wheels[index].trip_time;
  }
  for (int element = 0; state->parted && element < model->element_count; element++) {
    is_steady &= !state->parted[element];
  }
  if (!is_steady || !drive->rim_speed.given) {
    return is_steady && model->settings.start == START_RUNNING;
  }
  double since =
      state->time - SETTLING_WAVES * model->ropes->length *
                        sqrt((belt->mass_per_length + heaviest_load / 2) / belt->axial_stiffness);
  return (since >= 0 || model->settings.start == START_RUNNING) &&
         is_constant(&drive->rim_speed, larger(0, since), state->time) &&
         fabs(speed - schedule_before(&drive->rim_speed, state->time).x) < OFF_SPEED * fabs(speed);
}

// The place of a resultant is the force itself, so that its extreme keeps its direction.
static void emit_pulley(struct emitter *emitter, int index) {
  const struct model *model = emitter->model;
  const struct wheel *pulley = &model->wheels[index];
  const struct wheel_reading *reading = &emitter->channels->wheels[index];
  enter(emitter, "", pulley->name);
  emit_impulsive(emitter, "resultant", vec_length(reading->force));
  set_role(emitter, ROLE_NONE, index, reading->force);
  if (pulley->friction > 0) {
    const struct passage_reading *passage = &emitter->channels->readings[index];
    vec3 velocity = state_velocity(emitter->state, rope_block(model, model->ropes, passage->first));
    double flux = model->ropes->material.mass_per_length * vec_dot(velocity, velocity);
    double tensions[2];
    for (int end = 0; end < 2; end++) {
      tensions[end] =
          passage_tension(model, emitter->state, &model->passages[index], passage, end) - flux;
    }
    emit(emitter, "grip_reserve",
         grip_reserve(tensions[0], tensions[1], pulley->friction,
                      emitter->channels->conveyor->wraps[index].angle));
  }
}

static void emit_curve(struct emitter *emitter, int index, bool is_running) {
  const struct belt_route *route = emitter->channels->conveyor->route;
  emitter->channels->curve_channels[index] = emitter->next;
  enter(emitter, "", route->curves[index].path);
  for (int figure = 0; figure < CURVE_FIGURES; figure++) {
    if (curve_has_figure(route, &route->curves[index], figure)) {
      emit(emitter, CURVE_FIGURE_NAMES[figure],
           emitter->channels->belt.curves[index].values[figure]);
    }
  }
  if (route->has_trough) {
    emit(emitter, "running_tension",
         is_running ? emitter->channels->belt.curves[index].values[CURVE_TENSION_MAX] : 0);
  }
}

void emit_belt_design(struct emitter *emitter, double tightest, vec3 place) {
  struct channels *channels = emitter->channels;
  const struct belt_survey *survey = &channels->belt;
  const struct belt_route *route = channels->conveyor->route;
  survey_belt_state(&channels->belt, emitter->model, channels->conveyor, emitter->state,
                    channels->readings);
  raise_to_fibres(route, survey->curves, &tightest, &place);
  bool is_running = is_running_steadily(emitter->model, emitter->state, survey->heaviest_load);
  enter(emitter, "conveyor", "");
  emit(emitter, "running_tension", is_running ? tightest : 0);
  set_role(emitter, ROLE_NONE, 0, place);
  emit(emitter, "transient_tension", is_running ? 0 : tightest);
  set_role(emitter, ROLE_NONE, 0, place);
  emit(emitter, "holdback_force", survey->holdback_force);
  emit(emitter, "heaviest_load", survey->heaviest_load);
  for (int side = BELT_CARRY; side <= BELT_RETURN; side++) {
    if (route->spacings[side] > 0) {
      enter(emitter, "conveyor.", BELT_SIDES[side]);
      emit(emitter, "effective_tension_min", survey->least_tensions[side]);
    }
  }
  for (int index = 0; index < emitter->model->wheel_count; index++) {
    emit_pulley(emitter, index);
  }
  for (int index = 0; index < route->curve_count; index++) {
    emit_curve(emitter, index, is_running);
  }
}
