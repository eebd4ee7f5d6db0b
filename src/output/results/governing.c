#include "output/results/governing.h"

#include "kernel/elements/drives.h"
#include "kernel/elements/machinery.h"

static const double MARGIN = 0.1;         // of the set or trip speed
static const double NOTABLE_TRAVEL = 0.5; // radii, of a rim while it is beyond that margin
static const double NOTABLE_TIME = 0.25;  // s, likewise, or a whole turn if that is quicker
static const double SLIGHT = 1e-3; // of the set speed: less is the ripple of a rim that keeps it
static const double PATIENCE = 5;  // s, besides the waves, with a motor that gains nothing
static const double SLOWEST_CATCH_UP = 20; // s, or as long again as it has lagged
static const double WORKING_TORQUE = 0.8;  // of a curve's greatest: below it, the motor has run up

static double set_speed(const struct state *state, const struct wheel *wheel, double time) {
  return schedule_before(in_force(state, &wheel->rim_speed), time).x;
}

static bool wheel_can_lag(const struct wheel *wheel) {
  return wheel_is_driven(wheel) && !wheel_is_imposed(wheel, INFINITY, 0);
}

bool machine_is_powered(const struct machines *machines, const struct model *model,
                        const struct state *state, int wheel) {
  FOR_EACH_WORKING_WHEEL (index, machines, model, wheel) {
    const struct wheel *other = &model->wheels[index];
    if (wheel_is_driven(other) && state->time < state->wheels[index].trip_time &&
        (other->torque_curve.given || set_speed(state, other, state->time) != 0)) {
      return true;
    }
  }
  return false;
}

double machine_ready_at(const struct machines *machines, const struct model *model, int wheel) {
  double time = 0;
  FOR_EACH_WORKING_WHEEL (index, machines, model, wheel) {
    time = larger(time, model->wheels[index].motor.ready_at);
  }
  return time;
}

// The speeds that a motor's curve sets, all counted the way that it drives.
struct curve_speeds {
  double way;
  double working;   // m/s, from which on it has run up
  double idle;      // m/s, where it gives nothing
  double breakdown; // m/s, beyond which it brakes no harder; infinite if it never brakes
};

static struct curve_speeds speeds_of_curve(const struct wheel *wheel) {
  const struct schedule *curve = &wheel->torque_curve;
  double way = curve_torque(wheel, 0) < 0 ? -1 : 1;
  double greatest = fabs(curve_torque(wheel, 0));
  double least = INFINITY;
  double breakdown = 0;
  double last = 0;
  for (int count = 0; count < curve->row_count; count++) {
    const struct schedule_row *row = &curve->rows[way > 0 ? count : curve->row_count - 1 - count];
    last = way * row->time;
    if (last >= 0) {
      greatest = larger(greatest, way * row->value.x);
      breakdown = way * row->value.x < least ? last : breakdown;
      least = smaller(least, way * row->value.x);
    }
  }
  double working = way * curve_speed(wheel, way * WORKING_TORQUE * greatest);
  double idle = way * curve_speed(wheel, 0);
  if (wheel_has_coupling(wheel)) { // it passes its torque at any speed, but not for long
    working = larger(working, (1 - HOT_SLIP) * idle);
    breakdown = smaller(breakdown, (1 + HOT_SLIP) * idle);
  }
  return (struct curve_speeds){way, working > 0 ? working : MARGIN * last, idle > 0 ? idle : last,
                               least <= 0 ? breakdown : INFINITY};
}

int coupled_speed_fault(const struct wheel *wheel, double speed) {
  if (!wheel_has_coupling(wheel)) {
    return 0;
  }
  struct curve_speeds speeds = speeds_of_curve(wheel);
  return (speeds.way * speed > (1 + MARGIN) * speeds.breakdown) -
         (speeds.way * speed < (1 - MARGIN) * speeds.working);
}

// A wheel that only a brake keeps from turning, in a machine that nothing is meant to move.
static bool is_parked(const struct rim_step *step) {
  const struct model *model = step->channels->model;
  bool parked = schedule_before(in_force(step->state, &model->wheels[step->wheel].brake_torque),
                                step->after.time)
                    .x > 0;
  FOR_EACH_WORKING_WHEEL (index, step->machines, model, step->wheel) {
    parked &= !wheel_is_driven(&model->wheels[index]) &&
              !in_force(step->state, &model->wheels[index].torque)->given;
  }
  for (int point = 0; parked && point < model->point_count; point++) {
    parked = !model->points[point].velocity.given;
  }
  return parked;
}

// A rim that is slow to follow a falling set speed may lag, but may not gather speed again.
static void set_ceiling(struct governing *governing, const struct braking *braking,
                        const struct rim_step *step) {
  const struct model *model = step->channels->model;
  const struct wheel *wheel = &model->wheels[step->wheel];
  double speed = fabs(step->after.speed);
  if (braking->tripped) {
    bool is_pulled = machine_is_powered(step->machines, model, step->state, step->wheel);
    governing->ceiling = governing->peak_set =
        is_pulled ? speed
        : step->before.time == braking->trip_time
            ? larger(fabs(braking->trip_speed),
                     fabs(set_speed(step->state, wheel, braking->trip_time)))
            : governing->ceiling;
  } else if (!wheel_is_driven(wheel)) {
    governing->ceiling = governing->peak_set = is_parked(step) ? governing->ceiling : speed;
  } else if (wheel->torque_curve.given) {
    governing->ceiling = governing->peak_set = speeds_of_curve(wheel).breakdown;
  } else {
    double set = fabs(set_speed(step->state, wheel, step->after.time));
    governing->peak_set = larger(governing->peak_set, set);
    governing->ceiling = larger(set, smaller(governing->ceiling, speed));
  }
}

static void follow_runaway(struct governing *governing, const struct rim_step *step,
                           double radius) {
  double speed = fabs(step->after.speed);
  double length = step->after.time - step->before.time;
  bool exceeds = speed > governing->ceiling + MARGIN * governing->peak_set;
  governing->excess_time = exceeds ? governing->excess_time + length : 0;
  governing->excess_distance = exceeds ? governing->excess_distance + speed * length : 0;
  double least_travel = governing->excess_time > NOTABLE_TIME ? NOTABLE_TRAVEL : 2 * PI;
  if (governing->excess_distance > least_travel * radius && speed > governing->runaway.value) {
    governing->runaway = (struct departure){speed, governing->ceiling, step->after.time};
  }
}

static void follow_creep(struct governing *governing, const struct rim_step *step, double radius) {
  double speed = fabs(step->after.speed);
  bool gains = speed > governing->ceiling + SLIGHT * (governing->peak_set + 1e-3 * radius);
  governing->gaining_time =
      gains ? governing->gaining_time + step->after.time - step->before.time : 0;
  if (!gains || speed > governing->gaining_peak.value) {
    governing->gaining_peak =
        (struct departure){gains ? speed : 0, governing->ceiling, step->after.time};
  }
}

struct departure governing_creep(const struct governing *governing, double time, double wave_time) {
  bool creeps = governing->gaining_time > 2 * NOTABLE_TIME + 4 * wave_time &&
                time - governing->gaining_peak.time < governing->gaining_time / 3;
  return creeps ? governing->gaining_peak : (struct departure){0};
}

// s, to the end of the lag at the rate of its latter half or more.
static double time_to_catch_up(const struct lag *lag, const struct rim *rim) {
  double speed = lag->way * rim->speed;
  double gain = speed - lag->mark_speed[0];
  return gain > 0 ? (lag->goal - speed) * (rim->time - lag->mark_time[0]) / gain : INFINITY;
}

static struct departure worse_stall(const struct governing *governing, const struct rim *rim) {
  const struct lag *lag = &governing->lag;
  double lack = lag->wanted - lag->way * rim->speed;
  return lack > governing->stall.value
             ? (struct departure){lack, lag->way * lag->wanted + 0.0, rim->time}
             : governing->stall;
}

// A ramp of the set speed says how long the motor should take. After a jump, or on a curve, it is
// given more time.
struct departure governing_stall(const struct governing *governing, const struct rim *rim) {
  const struct lag *lag = &governing->lag;
  double age = rim->time - lag->since;
  double allowed = lag->ramp_time > age / 4 ? age : larger(age, SLOWEST_CATCH_UP);
  bool is_hopeless = lag->way != 0 && lag->distance > 0 && lag->way * rim->speed < lag->goal &&
                     time_to_catch_up(lag, rim) > allowed;
  return is_hopeless ? worse_stall(governing, rim) : governing->stall;
}

// The lag that the rim has now, if any, as though it began here.
static struct lag present_lag(const struct governing *governing, const struct state *state,
                              const struct wheel *wheel, const struct rim *rim) {
  double way = 0;
  double goal = 0;
  double wanted = 0;
  if (wheel->torque_curve.given) {
    struct curve_speeds speeds = speeds_of_curve(wheel);
    way = speeds.way;
    goal = (1 - MARGIN) * speeds.working;
    wanted = speeds.idle;
  } else {
    double set = set_speed(state, wheel, rim->time);
    way = set > rim->speed ? 1 : -1;
    wanted = way * set;
    goal = wanted - MARGIN * governing->peak_set;
  }
  double speed = way * rim->speed;
  bool runs_away = wanted <= 0 && -speed > governing->peak_set;
  if (speed >= goal || runs_away) {
    return (struct lag){0};
  }
  return (struct lag){.way = (int)way,
                      .since = rim->time,
                      .distance = -NOTABLE_TRAVEL * wheel->radius,
                      .goal = goal,
                      .wanted = wanted,
                      .best = speed,
                      .mark_time = {rim->time, rim->time},
                      .mark_speed = {speed, speed}};
}

// A motor has stalled if it has lost half its speed, or gains next to none. A lag that a trip or a
// new set speed ends is judged by where it was heading.
static void follow_lag(struct governing *governing, struct lag now, const struct rim_step *step) {
  const struct rim *rim = &step->after;
  struct lag *lag = &governing->lag;
  if (now.way != lag->way || now.way == 0) {
    bool runs_away = fabs(rim->speed) > governing->peak_set;
    governing->stall = runs_away ? governing->stall : governing_stall(governing, rim);
    *lag = now;
    return;
  }
  double speed = now.best;
  double age = rim->time - lag->since;
  lag->distance += (now.wanted - speed) * (rim->time - step->before.time);
  lag->ramp_time = now.wanted > lag->wanted ? age : lag->ramp_time;
  lag->goal = larger(lag->goal, now.goal);
  lag->wanted = larger(lag->wanted, now.wanted);
  lag->best = larger(lag->best, speed);
  if (age >= 2 * (lag->mark_time[1] - lag->since)) {
    lag->mark_time[0] = lag->mark_time[1];
    lag->mark_speed[0] = lag->mark_speed[1];
    lag->mark_time[1] = rim->time;
    lag->mark_speed[1] = speed;
  }
  bool has_collapsed =
      lag->best > lag->goal / 2 && speed < smaller(lag->best, now.goal) / 2 && now.goal > 0;
  double patience =
      PATIENCE + 4 * machine_wave_time(step->machines, step->channels->model, step->wheel);
  bool is_stuck = age > patience && time_to_catch_up(lag, rim) > 10 * larger(age, SLOWEST_CATCH_UP);
  if (lag->distance > 0 && (has_collapsed || is_stuck)) {
    governing->stall = worse_stall(governing, rim);
  }
}

// A motor that is dragged ever faster against its command has lost its load. One that is only late
// in reversing is slowing down.
static void follow_overhauling(struct governing *governing, const struct wheel *wheel,
                               const struct rim_step *step) {
  double command = wheel->torque_curve.given ? curve_torque(wheel, 0)
                                             : set_speed(step->state, wheel, step->after.time);
  if (command * step->after.speed <= 0 && fabs(step->after.speed) > fabs(step->before.speed)) {
    governing->overhauled += fabs(step->after.position - step->before.position);
    governing->overhauled_time = step->after.time;
  }
}

void governing_follow(struct governing *governing, const struct braking *braking,
                      const struct rim_step *step) {
  const struct wheel *wheel = &step->channels->model->wheels[step->wheel];
  bool can_lag = wheel_can_lag(wheel);
  if (can_lag && braking->tripped) {
    governing->stall = governing_stall(governing, &step->before);
    governing->lag = (struct lag){0};
  }
  set_ceiling(governing, braking, step);
  follow_runaway(governing, step, wheel->radius);
  follow_creep(governing, step, wheel->radius);
  if (can_lag && !braking->tripped) {
    struct lag now = present_lag(governing, step->state, wheel, &step->after);
    if (step->after.time <= machine_ready_at(step->machines, step->channels->model, step->wheel)) {
      governing->lag = now; // it is not yet meant to give all that it can
    } else {
      follow_lag(governing, now, step);
    }
    follow_overhauling(governing, wheel, step);
  } else if (!braking->tripped && governing->ceiling == 0 && is_parked(step)) {
    governing->overhauled += fabs(step->after.position - step->before.position);
    governing->overhauled_time =
        step->after.speed != 0 ? step->after.time : governing->overhauled_time;
  }
}

// A lag that is there now is taken to have lasted from the start.
void governing_recall(struct governing *governing, const struct braking *braking,
                      const struct wheel *wheel, const struct rim *rim, const struct rim *fastest) {
  double set = wheel->torque_curve.given ? speeds_of_curve(wheel).breakdown
               : wheel->rim_speed.given  ? schedule_peak(&wheel->rim_speed)
                                         : INFINITY;
  governing->peak_set =
      smaller(set, larger(fabs(fastest->speed), fabs(set_speed(NULL, wheel, rim->time))));
  governing->ceiling = governing->peak_set;
  if (braking->tripped) {
    governing->ceiling = governing->peak_set = fabs(braking->trip_speed);
    set = fastest->time > braking->trip_time ? governing->ceiling : set;
  }
  if (fabs(fastest->speed) > (1 + MARGIN) * set) {
    governing->runaway = (struct departure){fabs(fastest->speed), set, fastest->time};
  }
  if (!wheel_can_lag(wheel)) {
    return;
  }
  struct rim last = braking->tripped
                        ? (struct rim){.time = braking->trip_time, .speed = braking->trip_speed}
                        : *rim;
  struct lag *lag = &governing->lag;
  *lag = present_lag(governing, NULL, wheel, &last);
  bool had_arrived = lag->way * fastest->speed > lag->goal;
  lag->since = lag->mark_time[0] = 0;
  lag->mark_speed[0] = had_arrived ? lag->goal : 0;
  lag->distance += (lag->wanted - lag->best) * last.time;
  governing->stall = governing_stall(governing, &last);
  *lag = braking->tripped ? (struct lag){0} : *lag;
}
