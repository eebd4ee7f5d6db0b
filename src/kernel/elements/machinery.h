// The laws of motors with starters, fluid couplings, accessories and engines. Torques are in N m,
// and speeds in m/s at the wheel's rim.
#ifndef FUNIS_ELEMENTS_MACHINERY_H
#define FUNIS_ELEMENTS_MACHINERY_H

#include "kernel/model/state.h"

static const double HOT_SLIP = 0.1; // a fluid coupling is built to run at 0.02 to 0.05

struct motor_setting {
  double voltage, rotor_resistance, fill;
};

// Just before `time`. The voltage is 0 until the motor is switched on, and after its trip.
struct motor_setting motor_setting_at(const struct model *model, const struct state *state,
                                      int wheel, double time);

// Once its start is over.
struct motor_setting running_setting(const struct motor *motor);

double motor_curve_torque(const struct motor *motor, struct motor_setting setting, double speed);

// On the wheel, and against the motor.
double coupling_torque(const struct motor *motor, double fill, double motor_speed,
                       double rim_speed);

// The speed of a motor whose wheel keeps `rim_speed`, after a step from the speed `known`.
// `resistance` is the torque for each m/s of change in that step; with 0 the result is the steady
// speed that the motor comes to from `known`.
double coupled_motor_speed(const struct motor *motor, struct motor_setting setting,
                           double rim_speed, double known, double resistance);

// In steady running: the rim's own speed, unless a coupling slips.
double steady_motor_speed(const struct wheel *wheel, double rim_speed);

// W at the motor's shaft in this state, before any `efficiency`.
double motor_shaft_power(const struct model *model, const struct state *state, int wheel);

// W that the coupling turns into heat when it passes `torque` at these speeds.
double coupling_loss(const struct wheel *wheel, double torque, double motor_speed,
                     double rim_speed);

// With which its load_curve resists, whichever way it turns.
static inline double accessory_torque(const struct wheel *wheel, double speed) {
  return schedule_before(&wheel->load_curve, fabs(speed)).x;
}

// s, of its highest engine order at this mean speed; infinite if it has none.
double shortest_order_period(const struct wheel *wheel, double speed);

// s: the longest controlled step that follows all engine orders up to the time `horizon`, and
// every motor that is gaining or losing speed behind a coupling.
double machinery_step(const struct model *model, const struct state *state, double horizon);

#endif
