// A line of towers seen from above: straight legs from the bottom station to the top one.
#ifndef FUNIS_MODEL_PLAN_H
#define FUNIS_MODEL_PLAN_H

#include "base/vector.h"

// A station or a tower. The vectors are level.
struct plan_corner {
  vec3 at;         // m, on the centre line
  vec3 heading;    // unit, of the leg to the next corner; at the last, of the leg before it
  vec3 mitre;      // m to where two lines meet that run 1 m to the left of the legs
  double chainage; // m: the level distance along the line
  double turn;     // rad, to the left
  double reach;    // m, before and after the corner, over which the ropes make that turn
};

// Leg k runs from corner k to corner k + 1.
struct line_plan {
  int leg_count;
  struct plan_corner *corners; // [leg_count + 1]
};

// m, level, between the stations.
static inline double plan_length(const struct line_plan *plan) {
  return plan->corners[plan->leg_count].chainage - plan->corners->chainage;
}

// The level unit vector to the left of a direction.
static inline vec3 left_of(vec3 direction) {
  double length = hypot(direction.x, direction.y);
  return vec(0 - direction.y / length, direction.x / length, 0);
}

// A vector's parts along a level unit `heading`, to the left of that, and up.
static inline vec3 seen_along(vec3 heading, vec3 vector) {
  return vec(vector.x * heading.x + vector.y * heading.y,
             vector.y * heading.x - vector.x * heading.y, vector.z);
}

// The leg that is nearest to a place.
int plan_leg_at(const struct line_plan *plan, vec3 place);

// The same, but quicker, for a place that follows one on `leg` along the line.
int plan_leg_from(const struct line_plan *plan, int leg, vec3 place);

// m along the line. Round the outside of a turn it is that of the corner, and beyond a station it
// goes on.
double plan_chainage(const struct line_plan *plan, int leg, vec3 place);

// m to the left of the centre line.
double plan_offset(const struct line_plan *plan, int leg, vec3 place);

// The level unit vector towards the top station, at a place on a rope. Within a turn it follows
// the rope's `tangent`.
vec3 plan_heading(const struct line_plan *plan, vec3 place, vec3 tangent);

#endif
