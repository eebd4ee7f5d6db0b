#include "kernel/model/plan.h"

// m from the leg's start.
static double distance_along(const struct plan_corner *start, vec3 place) {
  return vec_dot(vec_subtract(place, start->at), start->heading);
}

double plan_offset(const struct line_plan *plan, int leg, vec3 place) {
  const struct plan_corner *start = &plan->corners[leg];
  return vec_cross(start->heading, vec_subtract(place, start->at)).z;
}

// Positive beyond the upright plane that halves the angle between the legs.
static double beyond_corner(const struct plan_corner *corner, vec3 place) {
  return vec_cross(vec_subtract(place, corner->at), corner->mitre).z;
}

int plan_leg_from(const struct line_plan *plan, int leg, vec3 place) {
  while (leg + 1 < plan->leg_count && beyond_corner(&plan->corners[leg + 1], place) > 0) {
    leg++;
  }
  while (leg > 0 && beyond_corner(&plan->corners[leg], place) < 0) {
    leg--;
  }
  return leg;
}

int plan_leg_at(const struct line_plan *plan, vec3 place) {
  int nearest = 0;
  double least = INFINITY;
  for (int leg = 0; leg < plan->leg_count; leg++) {
    const struct plan_corner *start = &plan->corners[leg];
    double along = distance_along(start, place);
    double outside = along - clamp(along, 0, start[1].chainage - start->chainage);
    double squared = square(outside) + square(plan_offset(plan, leg, place));
    nearest = squared < least ? leg : nearest;
    least = smaller(least, squared);
  }
  return plan_leg_from(plan, nearest, place); // outside a corner two legs are equally near
}

double plan_chainage(const struct line_plan *plan, int leg, vec3 place) {
  const struct plan_corner *start = &plan->corners[leg];
  return clamp(start->chainage + distance_along(start, place),
               leg > 0 ? start->chainage : -INFINITY,
               leg + 1 < plan->leg_count ? start[1].chainage : INFINITY);
}

vec3 plan_heading(const struct line_plan *plan, vec3 place, vec3 tangent) {
  const struct plan_corner *start = &plan->corners[plan_leg_at(plan, place)];
  bool is_turning = distance_along(start, place) < start->reach && start->reach > 0;
  is_turning |= -vec_dot(vec_subtract(place, start[1].at), start->heading) < start[1].reach &&
                start[1].reach > 0;
  vec3 level = vec_unit(vec(tangent.x, tangent.y, 0));
  return is_turning ? vec_scale(vec_dot(level, start->heading) < 0 ? -1 : 1, level)
                    : start->heading;
}
