#include "output/results/braking.h"

#include "kernel/measure/cuts.h"
#include "kernel/model/leads.h"

enum { PLACES = 31 }; // at which the ropes' speed is sampled

static const double STILL_SHARE = 0.02; // of the trip speed: anything slower stands
static const double STILL_SPEED = 1e-3; // m/s, likewise, for a trip near standstill
static const double HELD_SHARE = 1e-3;  // of that: what the solver leaves of a held rim's speed
static const double NO_GRIP = 1e-5; // of a wheel's load: what it leaves of an open backstop's force
static const double ROUND_OFF = 1e-6;      // m
static const double STANDING = 1e-10;      // m/s: the round-off of a rim that is held
static const double SWINGING_SHARE = 0.15; // of the trip speed: how fast carriers rock their rope
static const double CREEP = 0.1;           // radii, which a rim may drift once at rest
static const double PROVING_TIME = 0.1;    // of the stop, for which an unheld machine must stand

void braking_note_trip(struct braking *braking, const struct rim *rim) {
  if (!braking->tripped) {
    braking->tripped = true;
    braking->stopped = fabs(rim->speed) < STANDING;
    braking->trip_time = rim->time;
    braking->trip_speed = braking->stopped ? 0 : rim->speed;
    braking->trip_position = rim->position;
  }
}

// Within the last step the wheel stands still where its earlier deceleration would have stopped it.
static void follow_stop(struct braking *braking, const struct rim *before,
                        const struct rim *after) {
  double way = sign_of(braking->trip_speed);
  braking->stop_time = after->time - braking->trip_time;
  braking->stop_distance = way * (after->position - braking->trip_position);
  braking->stopped = way * after->speed <= 1e-9 * fabs(braking->trip_speed);
  if (braking->stopped) {
    double step = after->time - before->time;
    double slowing =
        larger(-way * before->acceleration, way * (before->speed - after->speed) / step);
    braking->stop_time += smaller(0, way * before->speed / slowing - step);
  }
}

static double travel_since_trip(const struct braking *braking, const struct rim *rim) {
  double moved = rim->position - braking->trip_position;
  return braking->trip_speed == 0 ? fabs(moved) : sign_of(braking->trip_speed) * moved;
}

// A line that trips at standstill rolls back whichever way it goes.
static void follow_straying(struct braking *braking, const struct rim *rim) {
  double beyond = travel_since_trip(braking, rim) - braking->stop_distance;
  beyond = braking->trip_speed == 0 ? -beyond : beyond;
  if (-beyond > braking->roll_back + ROUND_OFF) {
    braking->roll_back = -beyond;
    braking->roll_back_time = rim->time;
  }
  if (beyond > braking->run_on + ROUND_OFF) {
    braking->run_on = beyond;
    braking->run_on_time = rim->time;
  }
}

// Sets a bit for each place that runs faster than `still` along its rope, forward and backward.
// Returns the greatest speed.
static double sample_ropes(const struct rim_step *step, double still, long ways[2]) {
  const struct model *model = step->channels->model;
  double greatest = 0;
  for (int index = 0; index < model->rope_count; index++) {
    const struct rope *rope = &model->ropes[index];
    int first = waiting_nodes(model, step->state, rope, 0);
    int last = rope_node_count(rope) - 1 - waiting_nodes(model, step->state, rope, 1);
    bool belongs = step->machines->of_rope[index] == step->machines->of_wheel[step->wheel] &&
                   isinf(time_given_up(model, step->state, index));
    for (int place = 0; belongs && place < PLACES; place++) {
      int node = first + (int)((long)place * (last - first) / (PLACES - 1));
      double speed = vec_dot(state_velocity(step->state, rope_block(model, rope, node)),
                             node_tangent(model, step->state, rope, node));
      ways[speed < 0] |= fabs(speed) > still ? 1L << place : 0;
      greatest = larger(greatest, fabs(speed));
    }
  }
  return greatest;
}

// Returns whether a rope slides on a wheel, or a rim turns against its brake or with its motor.
// Only while another rim holds the machine may one creep so.
static bool survey_wheels(struct braking *braking, const struct rim_step *step, double still) {
  const struct model *model = step->channels->model;
  bool turns = false;
  bool creeps = false;
  bool was_held = braking->is_held; // a brake's force may pass through zero
  braking->is_held = false;
  FOR_EACH_WORKING_WHEEL (index, step->machines, model, step->wheel) {
    const struct wheel_state *own = &step->state->wheels[index];
    const struct wheel_reading *reading = &step->channels->wheels[index];
    double speed = fabs(wheel_spin(&model->wheels[index], step->state->velocity));
    bool is_gripped = fabs(own->brake_force) + fabs(own->motor_force) > NO_GRIP * reading->load;
    braking->is_held |= (is_gripped || was_held) && speed < HELD_SHARE * still;
    creeps |= is_gripped;
    turns |= (is_gripped && speed > still) ||
             (reading->slip_speed > still / 2 && !wheel_is_given_up(model, step->state, index));
  }
  return turns || (creeps && !braking->is_held);
}

// A rope that is held at a wheel can only swing about its place, once the wave of the stop has
// halted each part of it. One that nothing holds must itself stand still.
static void follow_rest(struct braking *braking, const struct rim_step *step,
                        bool has_just_stopped) {
  const struct model *model = step->channels->model;
  double still = larger(STILL_SHARE * fabs(braking->trip_speed), STILL_SPEED);
  long ways[2] = {0, 0};
  double swinging = model->carrier_count > 0 ? SWINGING_SHARE * fabs(braking->trip_speed) : 0;
  braking->rope_speed = sample_ropes(step, larger(still, swinging), ways);
  if (step->before.time == braking->trip_time) {
    COPY(braking->running, ways, 2);
  }
  for (int way = 0; way < 2 && braking->stopped; way++) {
    braking->running[way] &= ways[way];
  }
  bool moves = survey_wheels(braking, step, still) || !braking->stopped || braking->running[0] ||
               braking->running[1] ||
               (!braking->is_held && (ways[0] || ways[1] || fabs(step->after.speed) > still));
  double travel = travel_since_trip(braking, &step->after);
  moves |= !braking->is_held && braking->is_still &&
           fabs(travel - braking->rest_distance) > CREEP * model->wheels[step->wheel].radius;
  if (moves || !braking->is_still) {
    braking->rest_time =
        has_just_stopped && !moves ? braking->stop_time : step->after.time - braking->trip_time;
    braking->rest_distance = travel;
  }
  braking->is_still = !moves;
}

void braking_follow(struct braking *braking, const struct rim_step *step) {
  bool had_stopped = braking->stopped;
  if (!had_stopped || step->before.time < braking->trip_time + braking->stop_time + step->window) {
    braking->peak_deceleration =
        larger(braking->peak_deceleration, -sign_of(braking->trip_speed) * step->mean_acceleration);
  }
  if (had_stopped) {
    follow_straying(braking, &step->after);
  } else {
    follow_stop(braking, &step->before, &step->after);
  }
  follow_rest(braking, step, braking->stopped && !had_stopped);
}

// A rim that is still where it first stood is taken to have rested since.
void braking_recall(struct braking *braking, const struct rim *rim) {
  if (!braking->tripped) {
    return;
  }
  braking->running[0] = braking->running[1] = (1L << PLACES) - 1;
  braking->rest_distance = travel_since_trip(braking, rim);
  if (braking->stopped) {
    follow_straying(braking, rim);
  }
  braking->is_still = braking->stopped && braking->run_on + braking->roll_back < 1e3 * ROUND_OFF;
  braking->rest_time = braking->is_still ? braking->stop_time : rim->time - braking->trip_time;
}

// A machine that turns back passes through standstill too.
bool braking_is_at_rest(const struct braking *braking, double time) {
  return braking->is_still &&
         (braking->is_held || time - braking->trip_time >= (1 + PROVING_TIME) * braking->rest_time);
}
