// The air or water about a model, and how a rope's section meets it.
#ifndef FUNIS_MODEL_FLUID_H
#define FUNIS_MODEL_FLUID_H

#include "base/schedule.h"
#include "kernel/model/gusts.h"

struct fluid {
  bool given;
  double density;           // kg/m^3
  struct schedule velocity; // m/s
  // By height in place of time: the complex number x + iy that multiplies the level part of the
  // velocity.
  struct schedule profile;
  const struct gusts *gusts; // or NULL
  bool is_implicit; // a time step solves for the ropes' loads, and does not just predict them
  bool has_inertia; // some rope has an added mass, if only of 0
  bool twists;      // some rod has a foil that twists with it
  bool sheds;       // some rope has vortex lift
};

// A faired section (Eades and Majer 1980). Its coefficients are on the chord.
struct foil {
  bool given;
  bool twists;       // it is fixed to a rod's section; else it keeps `angle` to the flow
  double chord;      // m
  double lift_slope; // 1/rad
  double moment;     // coefficient, about the hydrodynamic centre
  double arm;        // m, by which that centre lies behind the rope's axis
  double angle;      // rad, of attack: from the chord to the flow, right-handed about the path
};

// rad: about where a symmetric foil stalls, and lift stops growing with the angle of attack.
static const double STALL_ANGLE = 0.25;

// The moment on a foil about the rope's axis, over its chord and the dynamic pressure, in m.
static inline double foil_moment(const struct foil *foil, double drag, double angle) {
  return foil->arm * (foil->lift_slope * angle * cos(angle) + drag * sin(angle)) +
         foil->chord * foil->moment;
}

static inline vec3 multiply_level_part(vec3 factor, vec3 stream, double upward) {
  return vec(factor.x * stream.x - factor.y * stream.y, factor.x * stream.y + factor.y * stream.x,
             upward);
}

// What the profile makes of `stream`, a value or a change of fluid.velocity, at `height`.
static inline vec3 fluid_at_height(const struct fluid *fluid, vec3 stream, double height) {
  return fluid->profile.given
             ? multiply_level_part(schedule_before(&fluid->profile, height), stream, stream.z)
             : stream;
}

// 1/s: the derivative of that by the height.
static inline vec3 fluid_shear(const struct fluid *fluid, vec3 stream, double height) {
  int above = schedule_rows_before(&fluid->profile, height);
  if (above == 0 || above == fluid->profile.row_count) {
    return vec_zero();
  }
  const struct schedule_row *row = &fluid->profile.rows[above];
  vec3 slope = vec_scale(1 / (row->time - row[-1].time), vec_subtract(row->value, row[-1].value));
  return multiply_level_part(slope, stream, 0);
}

// m/s, at a place and just before time 0.
static inline vec3 starting_flow(const struct fluid *fluid, vec3 place) {
  return fluid_at_height(fluid, schedule_before(&fluid->velocity, 0), place.z);
}

#endif
