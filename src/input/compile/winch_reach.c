#include "input/compile/winch_reach.h"

enum { SAMPLES = 2000 };

static const double MARGIN = 1.5; // on what a load is expected to pull off the drum

double scheduled_reach(const struct model *model, const struct winch *winch) {
  const struct wheel *drum = &model->wheels[winch->wheel];
  const struct schedule *speed = &drum->rim_speed;
  double last = speed->row_count > 0 ? speed->rows[speed->row_count - 1].time : 0;
  double step = smaller(larger(model->settings.duration, last), drum->trip_at) / SAMPLES;
  double paid_out = 0;
  double reach = 0;
  for (int sample = 0; !isnan(model->settings.duration) && sample < SAMPLES; sample++) {
    paid_out += drum->rim_speed.given
                    ? schedule_integral(&drum->rim_speed, sample * step, (sample + 1) * step).x
                    : step * drum->start_speed;
    reach = larger(reach, paid_out);
  }
  return reach;
}

// N. The catenaries know little of a rider's pull, which is at most about its weight.
static double laid_pull(const struct model *model, const struct winch *winch,
                        const struct route *route) {
  const struct waypoint *last = &route->waypoints[route->count - 1];
  const struct catenary *leg = &route->waypoints->leg;
  const struct point *load = &model->points[(winch->end ? route->waypoints : last)->point];
  double gravity = vec_length(model->gravity);
  double weight = model->ropes[winch->rope].material.mass_per_length * gravity * route->length;
  return load->rider >= 0
             ? weight + gravity * load->mass + schedule_peak(&load->force)
             : vec_length(leg->start_force) + winch->end * weight + schedule_peak(&load->force);
}

// N at the rim, of the brakes that are closed at `time`. A regulated one counts as open for as
// long as its ramp would take. `set_off` learns the time of the first overspeed.
static double closed_brakes(const struct model *model, const struct wheel *drum, double time,
                            double speed, double *set_off) {
  double torque = schedule_before(&drum->brake_torque, time).x;
  const struct brake *brakes = &model->brakes[drum->first_brake];
  for (const struct brake *at = brakes; at < brakes + drum->brake_count; at++) {
    *set_off = speed > at->overspeed ? smaller(*set_off, time) : *set_off;
    double start = at->follows_trip          ? smaller(drum->trip_at, *set_off)
                   : isfinite(at->overspeed) ? smaller(at->at, *set_off)
                                             : at->at;
    double ramp = at->deceleration > 0 ? speed / at->deceleration : 0;
    torque += time > start + at->delay + at->rise_time + ramp ? at->torque : 0;
  }
  return torque / drum->radius;
}

// The drum and a load that hangs straight from it, as one rigid body.
static double pulled_reach(const struct model *model, const struct winch *winch, double pull) {
  const struct wheel *drum = &model->wheels[winch->wheel];
  double density = model->ropes[winch->rope].material.mass_per_length;
  double gravity = vec_length(model->gravity);
  double step = model->settings.duration / SAMPLES;
  double motor = drum->rim_speed.given ? drum->torque_limit : schedule_peak(&drum->torque_curve);
  double set_off = INFINITY;
  double speed = larger(0, drum->start_speed);
  double paid_out = 0;
  for (int sample = 1; sample <= SAMPLES; sample++) {
    double time = sample * step;
    double weight = pull + density * gravity * paid_out;
    double mass = drum->inertia / square(drum->radius) + (gravity > 0 ? weight / gravity : 0);
    double force = weight + schedule_before(&drum->torque, time).x / drum->radius -
                   closed_brakes(model, drum, time, speed, &set_off);
    double wanted = 0;
    if (time < smaller(drum->trip_at, set_off)) {
      force -= motor / drum->radius;
      wanted =
          drum->rim_speed.given ? schedule_before(&drum->rim_speed, time).x : drum->start_speed;
    }
    speed = larger(larger(0, wanted), speed + step * force / mass);
    paid_out += step * speed;
  }
  return paid_out;
}

double foreseen_reach(const struct model *model, const struct winch *winch,
                      const struct route *route) {
  const struct wheel *drum = &model->wheels[winch->wheel];
  double duration = model->settings.duration;
  double scheduled = scheduled_reach(model, winch);
  if (isnan(duration) || drum->backstop ||
      (wheel_is_imposed(drum, drum->trip_at, duration) && drum->brake_count == 0)) {
    return scheduled;
  }
  return larger(scheduled, MARGIN * pulled_reach(model, winch, laid_pull(model, winch, route)));
}
