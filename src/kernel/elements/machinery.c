#include "kernel/elements/machinery.h"

#include "base/root.h"

static const double SEARCH_STRIDE = 0.01; // of the idle speed: finer than a motor's curve bends
static const double STEPS_PER_ORDER = 20;

static double share_at(const struct state *state, const struct schedule *schedule, double time) {
  return schedule->given ? schedule_before(in_force(state, schedule), time).x : 1;
}

struct motor_setting motor_setting_at(const struct model *model, const struct state *state,
                                      int wheel, double time) {
  const struct motor *motor = &model->wheels[wheel].motor;
  bool is_on = motor_is_on(&model->wheels[wheel], state->wheels[wheel].trip_time, time);
  return (struct motor_setting){is_on ? share_at(state, &motor->voltage, time) : 0,
                                larger(1, share_at(state, &motor->rotor_resistance, time)),
                                share_at(state, &motor->fill, time)};
}

// A schedule that ends at nothing has stopped the machine, which ran at its greatest value.
static double running_share(const struct schedule *schedule) {
  double last = share_at(NULL, schedule, INFINITY);
  return last > 0 ? last : schedule_peak(schedule);
}

struct motor_setting running_setting(const struct motor *motor) {
  return (struct motor_setting){running_share(&motor->voltage),
                                running_share(&motor->rotor_resistance),
                                running_share(&motor->fill)};
}

// An induction motor's torque goes with the square of the voltage, and depends on the slip only
// through slip / rotor resistance.
double motor_curve_torque(const struct motor *motor, struct motor_setting setting, double speed) {
  if (motor->rotor_resistance.given) {
    speed = motor->idle_speed + (speed - motor->idle_speed) / setting.rotor_resistance;
  }
  return square(setting.voltage) * schedule_before(&motor->curve, speed).x;
}

// The faster half is the pump, and the torque goes with the square of its speed.
double coupling_torque(const struct motor *motor, double fill, double motor_speed,
                       double rim_speed) {
  double pump = larger(fabs(motor_speed), fabs(rim_speed));
  double lead = motor_speed - rim_speed;
  return pump > 0 ? sign_of(lead) * fill * square(pump / motor->coupling_speed) *
                        schedule_before(&motor->slip_curve, fabs(lead) / pump).x
                  : 0;
}

struct shaft {
  const struct motor *motor;
  struct motor_setting setting;
  double rim_speed, known, resistance;
};

static double spare_torque(double speed, void *context) {
  const struct shaft *shaft = context;
  return motor_curve_torque(shaft->motor, shaft->setting, speed) -
         coupling_torque(shaft->motor, shaft->setting.fill, speed, shaft->rim_speed) -
         shaft->resistance * (speed - shaft->known);
}

// A curve with a saddle may balance at several speeds, and the motor stops at the first it meets.
double coupled_motor_speed(const struct motor *motor, struct motor_setting setting,
                           double rim_speed, double known, double resistance) {
  enum { MOST_STRIDES = 1000 };
  struct shaft shaft = {motor, setting, rim_speed, known, resistance};
  double way = sign_of(spare_torque(known, &shaft));
  double stride = way * SEARCH_STRIDE * fabs(motor->idle_speed);
  double from = known;
  for (int count = 0; count < MOST_STRIDES && way * spare_torque(from + stride, &shaft) > 0;
       count++) {
    from += stride;
  }
  return find_root(spare_torque, &shaft, from, from + stride);
}

double steady_motor_speed(const struct wheel *wheel, double rim_speed) {
  const struct motor *motor = &wheel->motor;
  return wheel_has_coupling(wheel)
             ? coupled_motor_speed(motor, running_setting(motor), rim_speed, motor->idle_speed, 0)
             : rim_speed;
}

double motor_shaft_power(const struct model *model, const struct state *state, int wheel) {
  const struct wheel *own = &model->wheels[wheel];
  if (!wheel_has_coupling(own)) {
    return state->wheels[wheel].motor_force * wheel_spin(own, state->velocity);
  }
  double speed = state->wheels[wheel].rotor_speed;
  return motor_curve_torque(&own->motor, motor_setting_at(model, state, wheel, state->time),
                            speed) *
         speed / own->radius;
}

// The gearbox lies between the coupling and the wheel, so its losses pass through the coupling too.
double coupling_loss(const struct wheel *wheel, double torque, double motor_speed,
                     double rim_speed) {
  double efficiency = wheel->efficiency > 0 ? wheel->efficiency : 1;
  double loss = torque * (motor_speed - rim_speed) / wheel->radius;
  return torque * motor_speed > 0 ? loss / efficiency : loss * efficiency;
}

double shortest_order_period(const struct wheel *wheel, double speed) {
  double highest = 0;
  for (int index = 0; index < wheel->order_count; index++) {
    highest = larger(highest, wheel->orders[index].order);
  }
  return highest * speed != 0 ? 2 * PI * wheel->radius / (highest * fabs(speed)) : INFINITY;
}

// The motor's speed is no unknown of the step, so the estimate of its error does not see it.
static double step_for_motor(const struct model *model, const struct state *state, int index) {
  const struct wheel *wheel = &model->wheels[index];
  struct shaft shaft = {&wheel->motor,
                        motor_setting_at(model, state, index, nextafter(state->time, INFINITY)),
                        wheel_spin(wheel, state->velocity), 0, 0};
  double force = fabs(spare_torque(state->wheels[index].rotor_speed, &shaft)) / wheel->radius;
  double change = sqrt(model->settings.step_tolerance) * fabs(wheel->motor.idle_speed);
  return force > 0 ? larger(change * wheel->rotor_mass / force, model->settings.first_step / 10)
                   : INFINITY;
}

double machinery_step(const struct model *model, const struct state *state, double horizon) {
  double step = INFINITY;
  for (int index = 0; index < model->wheel_count; index++) {
    const struct wheel *wheel = &model->wheels[index];
    if (wheel_has_coupling(wheel)) {
      step = smaller(step, step_for_motor(model, state, index));
    } else if (wheel->order_count > 0 && state->time < state->wheels[index].trip_time) {
      const struct schedule *mean = in_force(state, &wheel->rim_speed);
      double speed =
          larger(fabs(schedule_after(mean, state->time).x), fabs(schedule_before(mean, horizon).x));
      step = smaller(step, shortest_order_period(wheel, speed) / STEPS_PER_ORDER);
    }
  }
  return step;
}
