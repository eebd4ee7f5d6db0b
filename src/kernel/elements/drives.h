// Motors and brakes. Each is a row of the contact problem on its wheel's turning: it holds a speed
// exactly while its torque allows, and slips at that torque otherwise.
#ifndef FUNIS_ELEMENTS_DRIVES_H
#define FUNIS_ELEMENTS_DRIVES_H

#include "kernel/model/state.h"

// Forces are at the rim. The row gives bias + friction - damping (v - speed), where the friction
// opposes v - speed and is at most `capacity`.
struct drive_row {
  int wheel;
  bool is_motor;
  double speed;    // m/s
  double capacity; // N
  double bias;     // N
  double damping;  // N s/m
};

// Each wheel that can turn has a row for its motor, one for all its plain brakes, and one for each
// regulated brake or backstop.
int drive_row_count(const struct model *model);

// Fills `rows` for a step that ends at `time`. `velocity` [block_count] is a guess for that time.
void set_drive_rows(const struct model *model, const struct state *state, double time,
                    const vec3 *velocity, struct drive_row *rows);

// N m, of a wheel's torque-speed curve.
double curve_torque(const struct wheel *wheel, double rim_speed);

// The speed at which the curve falls through `torque`, the furthest from standstill; NaN if none.
double curve_speed(const struct wheel *wheel, double torque);

// N at the rim of a motor that follows its leader, in steady running.
double following_force(const struct wheel *wheel, double leader_force, double rim_speed);

// As curve_speed, for a leader and the motors that follow it together. `velocity` and
// `support_load` [block_count] tell how fast those turn and what they give besides `torque`; both
// may be NULL.
double shared_curve_speed(const struct model *model, const struct wheel *leader, double torque,
                          const vec3 *velocity, const vec3 *support_load);

// m/s, of a wheel's winch in the step that ends at `time`.
double winch_velocity(const struct model *model, const struct state *state, int index, double time);

// Sets the trips and brakes as the model schedules them.
void drives_reset(const struct model *model, struct state *state);

// N at the rim: what its own brake takes from the motor of a driven wheel in steady running.
double dragging_force(const struct wheel *wheel);

// After a step: passes trips on to followers and brakes, follows the regulated ones, and steers
// winches.
void drives_react(const struct model *model, struct state *state);

#endif
