// What may lie behind a wheel's shaft: a motor with its starter and fluid coupling, or an engine.
// Speeds are those that the wheel's rim would have, and torques are at the wheel's shaft.
#ifndef FUNIS_MODEL_MACHINERY_H
#define FUNIS_MODEL_MACHINERY_H

#include "base/schedule.h"

// The schedules are by the time of the run, and count as 1 unless they are given.
struct motor {
  struct schedule curve;            // N m by speed; given only with a starter or a coupling
  double idle_speed;                // m/s, at which that gives nothing; NaN if it never does
  double switch_on;                 // s
  double ready_at;                  // s, when it is on and its schedules have ended
  struct schedule voltage;          // share of the full one
  struct schedule rotor_resistance; // over that of the rotor alone

  struct schedule slip_curve; // N m by slip, of the full coupling; given only if there is one
  double coupling_speed;      // m/s of the motor, for which that holds
  struct schedule fill;       // share of that torque
};

// It adds amplitude x sin(order x angle + phase) of the mean speed to a wheel's imposed speed.
struct engine_order {
  double order, phase;       // cycles in a turn; rad
  struct schedule amplitude; // by the mean speed
};

#endif
