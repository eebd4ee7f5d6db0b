#include "input/compile/stretches.h"

#include "base/root.h"

// The stretch's waypoint after `index`, or -1 if `index` is the one that its last leg leaves.
static int next_in_stretch(const struct route *route, int first, int index) {
  int next = route_next(route, index);
  return next == first || route->waypoints[next].point >= 0 ? -1 : next;
}

static bool has_points(const struct route *route) {
  for (int index = 0; index < route->count; index++) {
    if (route->waypoints[index].point >= 0) {
      return true;
    }
  }
  return false;
}

bool starts_stretch(const struct route *route, int index) {
  if (route->waypoints[index].point >= 0) {
    return route_next(route, index) >= 0;
  }
  return index == route_start(route).waypoint && !has_points(route);
}

int start_of_stretch(const struct route *route, int index) {
  while (!starts_stretch(route, index)) {
    index = (index + route->count - 1) % route->count;
  }
  return index;
}

double straight_stretch_length(const struct route *route, int first) {
  double length = 0;
  for (int index = first; index >= 0; index = next_in_stretch(route, first, index)) {
    const struct waypoint *waypoint = &route->waypoints[index];
    length +=
        vec_distance(waypoint->leg.from, waypoint->leg.to) + waypoint->radius * waypoint->wrap;
  }
  return length;
}

// Without friction, tension differs from place to place by the weight of their difference in
// height.
static double tension_at(const struct stretch *stretch, vec3 position) {
  return larger(0, stretch->tension - vec_dot(stretch->laying->weight,
                                              vec_subtract(position, stretch->reference)));
}

double hang_at_tension(struct stretch *stretch) {
  struct route *route = stretch->laying->route;
  double stiffness = stretch->laying->rope->material.axial_stiffness;
  double length = 0;
  stretch->carried = true;
  for (int index = stretch->first; index >= 0;
       index = next_in_stretch(route, stretch->first, index)) {
    struct waypoint *waypoint = &route->waypoints[index];
    waypoint->leg.weight = stretch->laying->weight;
    waypoint->leg.axial_stiffness = stiffness;
    waypoint->arc_tension = tension_at(stretch, waypoint->leg.from);
    waypoint->arc_length =
        waypoint->radius * waypoint->wrap / (1 + waypoint->arc_tension / stiffness);
    if (waypoint != stretch->bight) {
      stretch->carried &= catenary_stretch(&waypoint->leg, waypoint->arc_tension);
    }
    length += waypoint->arc_length + waypoint->leg.length;
  }
  return length;
}

static double excess_length(double log_tension, void *context) {
  struct stretch *stretch = context;
  stretch->tension = exp(log_tension);
  return hang_at_tension(stretch) / stretch->length - 1;
}

// Rope beyond what taut spans can take is shared among the legs.
static void share_out(const struct stretch *stretch, double spare) {
  struct route *route = stretch->laying->route;
  double legs = 0;
  for (int index = stretch->first; index >= 0;
       index = next_in_stretch(route, stretch->first, index)) {
    legs += route->waypoints[index].leg.length;
  }
  for (int index = stretch->first; index >= 0;
       index = next_in_stretch(route, stretch->first, index)) {
    struct catenary *leg = &route->waypoints[index].leg;
    leg->length = legs > 0 ? leg->length * (1 + spare / legs) : spare;
    catenary_hang(leg);
  }
}

static double excess_with_bight(double length, void *context) {
  struct stretch *stretch = context;
  struct catenary *leg = &stretch->bight->leg;
  leg->length = length;
  catenary_hang(leg);
  stretch->reference = leg->from;
  stretch->tension = vec_length(leg->start_force);
  return hang_at_tension(stretch) / stretch->length - 1;
}

// Between anchors, rope runs over the wheels into the one span that needs the most tension, and
// hangs there in a deep bight; two bights would be unstable.
static bool hang_bight(struct stretch *stretch) {
  const struct laying *laying = stretch->laying;
  struct route *route = laying->route;
  double greatest = -INFINITY;
  int last = stretch->first;
  stretch->tension = 0;
  hang_at_tension(stretch);
  for (int index = stretch->first; index >= 0;
       index = next_in_stretch(route, stretch->first, index)) {
    const struct catenary *leg = &route->waypoints[index].leg;
    double need = vec_length(leg->start_force) + vec_dot(laying->weight, leg->from);
    stretch->bight = need > greatest ? &route->waypoints[index] : stretch->bight;
    greatest = larger(greatest, need);
    last = route_next(route, index);
  }
  int ends[2] = {route->waypoints[stretch->first].point, route->waypoints[last].point};
  for (int end = 0; end < 2; end++) {
    if (!stretch->bight || (ends[end] >= 0 && laying->model->points[ends[end]].held_axes == 0)) {
      return false;
    }
  }
  double chord = vec_distance(stretch->bight->leg.from, stretch->bight->leg.to);
  double length = find_root(excess_with_bight, stretch, 0.5 * chord, stretch->length);
  return fabs(excess_with_bight(length, stretch)) < 1e-9;
}

void hang_at_length(struct stretch *stretch) {
  const struct laying *laying = stretch->laying;
  struct waypoint *first = &laying->route->waypoints[stretch->first];
  double stiffness = laying->rope->material.axial_stiffness;
  if (next_in_stretch(laying->route, stretch->first, stretch->first) < 0) {
    first->leg.weight = laying->weight;
    first->leg.axial_stiffness = stiffness;
    first->leg.length = stretch->length;
    catenary_hang(&first->leg);
    return;
  }
  double weight = vec_length(laying->weight) * stretch->length;
  double strain = straight_stretch_length(laying->route, stretch->first) / stretch->length;
  stretch->reference = first->leg.from;
  // A machine's rope is taut, and its tension of the last round is a close guess.
  double guess = laying->model->hints.laid_in_balance && first->arc_tension > 0
                     ? log(first->arc_tension)
                     : NAN;
  bool fits = !isnan(guess) && fabs(excess_length(guess, stretch)) < 1e-10;
  double log_tension =
      fits ? guess
           : find_root_near(excess_length, stretch, guess, log(1e-6 * weight + 1e-14 * stiffness),
                            log(10 * weight + (1 + strain) * stiffness));
  double spare = -excess_length(log_tension, stretch) * stretch->length;
  if ((spare < 1e-9 * stretch->length && stretch->carried) || (weight > 0 && hang_bight(stretch))) {
    return;
  }
  laying->rope->laid_loosely = true;
  stretch->bight = NULL;
  stretch->reference = first->leg.from;
  share_out(stretch, larger(0, -excess_length(log_tension, stretch) * stretch->length));
}
