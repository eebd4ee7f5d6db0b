// A wheel with its slide and brakes, and batteries of rollers.
//
// A wheel's block is (arc turned by its rim, travel of its slide, unused), both in metres, so that
// all unknowns are lengths and all residuals are forces. The rollers of a battery only travel, and
// three of them share a block.
#ifndef FUNIS_MODEL_WHEEL_H
#define FUNIS_MODEL_WHEEL_H

#include "kernel/model/machinery.h"

enum { WHEEL_SPIN = 0, WHEEL_TRAVEL = 1 };

// A brake on the rope of a counterweight. It adds to the slide's friction once the drive has
// tripped.
struct capstan {
  double force;            // N, or 0 if there is none
  double delay, rise_time; // s
};

struct slide {
  bool given;
  vec3 direction;           // unit, at travel 0
  struct schedule force;    // N
  struct schedule friction; // N, dry
  double mass;              // kg
  double damping;           // N s/m
  double stiffness;         // N/m, of a spring that is slack at travel 0
  double winch_speed;       // m/s, or 0 for a slide that moves freely
  double winch_band; // the share of the force by which that may stray before the winch starts
  double stroke[2];  // m, least and greatest travel; may be infinite
  double lock_at;    // s; minus infinity for a slide that is locked at travel 0 in statics too
  struct capstan capstan;
};

// A wheel that stands still has a slide whose travel is locked. An arm is a slide along a circle.
enum mount_kind { MOUNT_SLIDE, MOUNT_ARM, MOUNT_POINT };

struct mount {
  enum mount_kind kind;
  int point;   // that carries the wheel
  vec3 offset; // m, to the centre: from that point, or from the arm's pivot at travel 0
};

// A rope's end that is fastened to a wheel's slide, and does not go round the wheel.
struct held_end {
  int point;
  double stiffness; // N/m, or 0 if there is none
};

struct brake {
  const char *name;
  double torque;           // N m, when fully closed
  double at;               // s, when it is set off, or infinity
  double overspeed;        // m/s at the rim, which sets it off too, or infinity
  bool follows_trip;       // it has neither, and is set off when its wheel trips
  double delay, rise_time; // s
  double deceleration;     // m/s^2, to which it is regulated, or 0
};

struct wheel {
  const char *name; // its dotted path among the results, such as "wheels.top" or "towers.p1.up"
  int block, travel_axis; // the component of that block which is its travel
  int tower;              // the wheel that stands for its tower in the route and the results, or -1
  int roller;             // its place on its battery, from the bottom, or -1
  int roller_count;       // of a tower, on one face; if not 0, the rope touches these instead of it
  int attached_count;     // the wheels after this one that the rope meets along with it
  bool may_be_left;       // a tower's rollers, off which each carriage lifts the haul rope
  bool is_saddle;         // a tower's shoe, on which a track rope lies
  int face;               // of a tower: +1 under the rope, -1 over it, 0 both
  vec3 corner;            // m, of a tower: where the tangents of its two spans meet
  double reach;           // m along the line, from there to where the rope is clear of it
  bool opposed;           // an attached wheel on the other side of the rope
  vec3 centre;            // m, at travel 0
  vec3 axis;              // unit
  vec3 across;            // of a tower or a bullwheel: unit, level, to the left of the line
  double cant;            // rad, by which a tower is tilted into a turn
  bool turns_line;        // a tower at which the line turns in plan
  double radius;          // m
  double groove_width;    // m, or 0 to leave it to the rope
  double friction, restitution;
  double inertia;               // kg m^2, or 0 for a wheel that cannot run free
  struct schedule rim_speed;    // m/s, imposed until trip_at if given
  struct schedule torque;       // N m
  struct schedule brake_torque; // N m
  double trip_at;               // s, or infinity
  double torque_limit;          // N m, within which the motor keeps to rim_speed; may be infinite
  struct schedule torque_curve; // N m, of a motor, with the rim speed in place of time
  double efficiency;            // from its motor to its rim, where a builder gives one
  double start_speed;           // m/s, of a driven wheel in steady running
  int leader;                   // the wheel that it trips with, which has no leader itself; or -1
  bool trips_leader;            // a brake of its own that is set off cuts the leader's motor too
  bool
      follows; // its motor helps the leader's, by a share or by its torque_curve, and sets no speed
  double share;  // of the leader's force
  bool backstop; // it cannot turn backward
  bool is_drum;  // of a winch: no rope passes it, and its rim's arc is the rope paid out
  int first_brake, brake_count;
  struct motor motor;          // with a starter or a coupling, which torque_curve takes as running
  struct schedule load_curve;  // N m by rim speed, which resists either way
  double rotor_mass;           // kg at the rim, behind its fluid coupling or one-way clutch; or 0
  struct engine_order *orders; // [order_count]
  int order_count;
  struct mount mount;
  struct slide slide;
  struct held_end held_end;
};

static inline bool wheel_holds_end(const struct wheel *wheel) {
  return wheel->held_end.stiffness > 0;
}

// Rollers whose rockers share their load equally.
struct battery {
  int first_wheel, count;
  double stiffness; // N/m, of the tower under its main pivot
};

// The level unit vector along the line, towards its top station.
static inline vec3 wheel_heading(const struct wheel *wheel) {
  return vec(wheel->across.y, 0 - wheel->across.x, 0);
}

// rad. A load that leans further out of a groove's plane would lift the rope over the flange.
static const double STEEPEST_LEAN = PI / 4;

// rad: how far a tower's `force` leans out of its plane where it does so most. `load` is the part
// that presses the rope in. All of a battery's rollers share that, but the two at its ends take
// the side force.
static inline double groove_lean(const struct wheel *tower, vec3 force, double load) {
  return atan2(fabs(vec_dot(force, tower->axis)),
               larger(0, load) / larger(1, tower->roller_count / 2.0));
}

// These two read a wheel's share of any array [block_count] of positions, motions or forces.
static inline double wheel_travel(const struct wheel *wheel, const vec3 *blocks) {
  return blocks ? blocks[wheel->block].at[wheel->travel_axis] : 0;
}

static inline double wheel_spin(const struct wheel *wheel, const vec3 *blocks) {
  return blocks && wheel->roller < 0 ? blocks[wheel->block].at[WHEEL_SPIN] : 0;
}

// A row, or a force, on the wheel's block.
static inline vec3 wheel_row(const struct wheel *wheel, double spin, double travel) {
  int axis = wheel->travel_axis;
  return wheel->roller < 0
             ? vec(spin, travel, 0)
             : vec(axis == 0 ? travel : 0, axis == 1 ? travel : 0, axis == 2 ? travel : 0);
}

static inline bool wheel_is_driven(const struct wheel *wheel) {
  return (wheel->rim_speed.given || wheel->torque_curve.given) && !wheel->follows;
}

// The wheel whose trip sets off the capstan of wheel `index`.
static inline int capstan_trigger(const struct wheel *wheel, int index) {
  return wheel->leader >= 0 ? wheel->leader : index;
}

// Its name in the model, without the group that `name` begins with.
static inline const char *wheel_own_name(const struct wheel *wheel) {
  return wheel->name + sizeof "wheels";
}

// The sense in which a backstop lets it turn. That of a winch keeps it from paying out.
static inline double wheel_forward(const struct wheel *wheel) {
  return wheel->is_drum ? -1 : 1;
}

// The name of its rim's speed, as a key and as a result.
static inline const char *wheel_speed_key(const struct wheel *wheel) {
  return wheel->is_drum ? "speed" : "rim_speed";
}

static inline bool wheel_has_brake(const struct wheel *wheel) {
  return wheel->backstop || wheel->brake_count > 0 || wheel->brake_torque.given;
}

static inline bool wheel_has_coupling(const struct wheel *wheel) {
  return wheel->motor.slip_curve.given;
}

static inline bool wheel_has_clutch(const struct wheel *wheel) {
  return wheel->rotor_mass > 0 && !wheel_has_coupling(wheel);
}

// In a step that ends at `time`.
static inline bool motor_is_on(const struct wheel *wheel, double trip_time, double time) {
  return time <= trip_time && (wheel->motor.switch_on == 0 || time > wheel->motor.switch_on);
}

// Whether it drives, brakes or is loaded, and so passes a torque to its rope.
static inline bool wheel_must_grip(const struct wheel *wheel) {
  return wheel_is_driven(wheel) || wheel->follows || wheel_has_brake(wheel) ||
         wheel->torque.given || wheel->load_curve.given || wheel->rotor_mass > 0;
}

// Whether a motor or a brake keeps it from turning with small motions about time 0.
static inline bool wheel_holds_still(const struct wheel *wheel) {
  return (wheel_is_driven(wheel) && !wheel->torque_curve.given) ||
         schedule_before(&wheel->brake_torque, 0).x > 0;
}

// Whether a winch or friction keeps it from travelling with small motions about time 0.
static inline bool slide_holds_still(const struct slide *slide) {
  return slide->winch_speed > 0 || schedule_before(&slide->friction, 0).x > 0;
}

static inline bool wheel_is_free(const struct wheel *wheel) {
  return wheel->inertia > 0 && !wheel_is_driven(wheel);
}

// Whether the wheel's turning is prescribed, if only as standstill, in a step that ends at `time`.
static inline bool wheel_is_imposed(const struct wheel *wheel, double trip_time, double time) {
  return wheel->inertia == 0 ||
         (wheel->rim_speed.given && isinf(wheel->torque_limit) && time <= trip_time);
}

#endif
