// A point, where ropes end, meet or pass through.
#ifndef FUNIS_MODEL_POINT_H
#define FUNIS_MODEL_POINT_H

#include "base/schedule.h"
#include "kernel/model/rigid_body.h"

struct point {
  const char *name;
  vec3 at;                  // m
  double mass;              // kg
  int held_axes;            // bit k: axis k is fixed or moved until release_at
  struct schedule force;    // N
  struct schedule velocity; // m/s, of a moved point
  double release_at;        // s, or infinity

  vec3 direction;         // unit: the tangent at which rods are clamped until release_at; or zero
  struct schedule spin;   // rad/s, of that clamp
  struct schedule moment; // N m
  bool welded;
  int turn_block;  // of the one rod there, or of all that turn together; else -1
  vec3 given_turn; // rad, of that block in the shape as the model gives it, which is not its seed
  struct rigid_body body;

  int rider;                   // its number among the points that ride on ropes, or -1
  double resistance;           // of its load on that rope
  struct schedule brake_force; // N
  struct schedule brake_zone;  // N, with its distance along the rope in place of time
};

static inline bool point_clamps(const struct point *point) {
  return vec_size(point->direction) > 0;
}

// Whether all the rods at a point turn as one.
static inline bool point_turns(const struct point *point) {
  return point_clamps(point) || point->moment.given || point->welded || point->body.given;
}

// A point that is only kept in a vertical plane can still go along a rope in that plane.
static inline bool point_is_held_along(const struct point *point) {
  return (point->held_axes & ~2) != 0;
}

static inline int point_held_axes(const struct point *point, double time) {
  return time <= point->release_at ? point->held_axes : 0;
}

#endif
