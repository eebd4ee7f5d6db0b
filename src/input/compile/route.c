#include "input/compile/route.h"

#include "input/schema/reader.h"
#include "input/text/suggestion.h"

// Tangents that wrap a wheel by all but this angle mean that the rope runs clear of it, in rad.
static const double GREATEST_CLEARANCE = 1.2;

static const char *name_of(const struct route *route, int index) {
  return ((const char *const *)route->entry->path.items)[index];
}

static bool report_unknown(const struct route *route, const char *name,
                           const struct description *description, struct diagnostics *diagnostics) {
  struct suggestion suggestion = {.wrong = name};
  for (int index = 0; index < description->points.count; index++) {
    suggestion_offer(&suggestion,
                     ((struct point_entry *)description->points.items)[index].entry.name);
  }
  for (int index = 0; index < description->wheels.count; index++) {
    suggestion_offer(&suggestion,
                     ((struct wheel_entry *)description->wheels.items)[index].entry.name);
  }
  return fail_input(diagnostics, "%s.path: there is no point or wheel '%.100s'; %s",
                    route->entry->entry.path, name, suggestion_text(&suggestion));
}

static bool resolve(struct route *route, int index, const struct description *description,
                    struct diagnostics *diagnostics) {
  const struct point_entry *points = description->points.items;
  const struct wheel_entry *wheels = description->wheels.items;
  const char *name = name_of(route, index);
  struct waypoint *waypoint = &route->waypoints[index];
  waypoint->sense = *name == '-' ? -1 : 1;
  name += *name == '-';
  waypoint->turns = route->entry->turned_path.turns ? route->entry->turned_path.turns[index] : 0;
  waypoint->point = find_entry(description->points, sizeof *points, name);
  waypoint->wheel = find_entry(description->wheels, sizeof *wheels, name);
  if (waypoint->wheel >= 0) {
    const struct wheel *wheel = &wheels[waypoint->wheel].wheel;
    waypoint->centre = wheel->centre;
    waypoint->axis = vec_scale(waypoint->sense, wheel->axis);
    waypoint->radius = wheel->radius;
    return true;
  }
  if (waypoint->point < 0) {
    return report_unknown(route, name, description, diagnostics);
  }
  waypoint->centre = points[waypoint->point].point.at;
  if (waypoint->turns > 0) {
    return fail_input(diagnostics,
                      "%s.path: '%s' is a point, and only a wheel takes turns; remove them",
                      route->entry->entry.path, name);
  }
  return waypoint->sense > 0 ||
         fail_input(diagnostics,
                    "%s.path: '%s' is a point, and only a wheel takes a minus sign; remove it",
                    route->entry->entry.path, name);
}

// Of two wheels in a row on one centre, the rope wraps the larger and merely touches an equal one.
static void pass_coincident_wheels(struct route *route) {
  for (int index = 0; index < route->count; index++) {
    int next = route_next(route, index);
    struct waypoint *first = &route->waypoints[index];
    struct waypoint *second = &route->waypoints[next < 0 ? index : next];
    double spare = fabs(first->radius - second->radius) + 1e-9 * first->radius;
    if (first != second && !first->passed_by && vec_dot(first->axis, second->axis) > 0.999999 &&
        vec_distance(first->centre, second->centre) <= spare) {
      bool first_is_inside = first->radius < second->radius;
      struct waypoint *inner = first_is_inside ? first : second;
      inner->hidden = inner->passed_by = true;
      index -= !first_is_inside;
    }
  }
}

static bool check_order(const struct route *route, struct diagnostics *diagnostics) {
  const char *path = route->entry->entry.path;
  for (int index = 0; index < route->count; index++) {
    const struct waypoint *here = &route->waypoints[index];
    int next = route_next(route, index);
    if (!route->closed && here->wheel >= 0 && (index == 0 || index == route->count - 1)) {
      return fail_input(diagnostics,
                        "%s.path: an open rope cannot end on the wheel '%s'; add a point there, or "
                        "set closed to true",
                        path, name_of(route, index));
    }
    if (next >= 0 && here->point == route->waypoints[next].point &&
        here->wheel == route->waypoints[next].wheel) {
      return fail_input(diagnostics, "%s.path: '%s' follows itself; name it once%s", path,
                        name_of(route, index),
                        next == 0 ? ", as a closed rope returns to its start" : "");
    }
  }
  return true;
}

bool route_create(struct route *route, const struct rope_entry *entry,
                  const struct description *description, struct arena *arena,
                  struct diagnostics *diagnostics) {
  *route = (struct route){.entry = entry, .closed = entry->closed, .count = entry->path.count};
  if (route->count < 2) {
    return fail_input(diagnostics, "%s.path: name at least two points or wheels",
                      entry->entry.path);
  }
  if (!ALLOCATE(arena, route->waypoints, route->count)) {
    return fail_memory(diagnostics);
  }
  for (int index = 0; index < route->count; index++) {
    if (!resolve(route, index, description, diagnostics)) {
      return false;
    }
  }
  if (!check_order(route, diagnostics)) {
    return false;
  }
  pass_coincident_wheels(route);
  return true;
}

int route_next(const struct route *route, int index) {
  do {
    index++;
    if (index == route->count && !route->closed) {
      return -1;
    }
    index %= route->count;
  } while (route->waypoints[index].passed_by);
  return index;
}

// Where a rope heading along `direction` is tangent to the rim.
static vec3 rim_normal(const struct waypoint *waypoint, vec3 direction) {
  return vec_unit(vec_cross(direction, waypoint->axis));
}

static void place_leg(struct waypoint *from, const struct waypoint *to) {
  from->leg.from = vec_add_scaled(from->centre, from->radius, from->leaving);
  from->leg.to = vec_add_scaled(to->centre, to->radius, to->arriving);
}

// The tangent in the plane of one wheel, exact when the other lies in it too, is then refined.
static bool straighten_leg(struct waypoint *from, struct waypoint *to) {
  vec3 direction = vec_subtract(to->centre, from->centre);
  vec3 axis = from->radius >= to->radius ? from->axis : to->axis;
  bool coplanar = vec_length(vec_cross(from->axis, to->axis)) < 1e-9;
  if (from->radius + to->radius > 0) {
    vec3 in_plane = vec_across(direction, axis);
    double offset = to->radius * vec_dot(to->axis, axis) - from->radius * vec_dot(from->axis, axis);
    if (!(fabs(offset) <= (1 + 1e-9) * vec_length(in_plane)) || vec_size(in_plane) == 0) {
      return false;
    }
    direction = vec_turn(in_plane, axis, -asin(clamp(offset / vec_length(in_plane), -1, 1)));
  }
  for (int round = 0; round < (coplanar ? 1 : 50); round++) {
    from->leaving = rim_normal(from, direction);
    to->arriving = rim_normal(to, direction);
    place_leg(from, to);
    direction = vec_subtract(from->leg.to, from->leg.from);
  }
  return true;
}

bool route_straighten(struct route *route, struct diagnostics *diagnostics) {
  for (int index = 0; index < route->count; index++) {
    int next = route_next(route, index);
    if (next >= 0 && !route->waypoints[index].passed_by &&
        !straighten_leg(&route->waypoints[index], &route->waypoints[next])) {
      return fail_input(diagnostics,
                        "%s.path: no rope can run from '%s' to '%s', as one lies inside the other; "
                        "check their positions, radii and signs",
                        route->entry->entry.path, name_of(route, index), name_of(route, next));
    }
  }
  for (int index = 0; index < route->count; index++) {
    struct waypoint *waypoint = &route->waypoints[index];
    bool wraps = waypoint->wheel >= 0 && !waypoint->passed_by;
    double wrap =
        wraps ? vec_angle_about(waypoint->arriving, waypoint->leaving, waypoint->axis) : 0;
    waypoint->wrap = wrap + 2 * PI * ((wrap < -GREATEST_CLEARANCE) + wraps * waypoint->turns);
  }
  return true;
}

bool route_drop_clear_wheel(struct route *route) {
  struct waypoint *clearest = NULL;
  int touched = 0;
  for (int index = 0; index < route->count; index++) {
    struct waypoint *waypoint = &route->waypoints[index];
    touched += !waypoint->passed_by;
    if (!waypoint->passed_by && waypoint->wrap < (clearest ? clearest->wrap : -1e-9)) {
      clearest = waypoint;
    }
  }
  if (!clearest || touched <= 2) {
    return false;
  }
  clearest->passed_by = true;
  clearest->wrap = 0;
  return true;
}

// Returns the angle by which `normal` has turned. Limited, because a short leg overshoots.
static double turn_normal(const struct waypoint *waypoint, vec3 *normal, vec3 force) {
  vec3 wanted = rim_normal(waypoint, force);
  if (vec_size(wanted) == 0) {
    return 0;
  }
  double angle = clamp(0.8 * vec_angle_about(*normal, wanted, waypoint->axis), -0.4, 0.4);
  *normal = vec_turn(*normal, waypoint->axis, angle);
  return angle;
}

void route_follow_legs(struct route *route) {
  for (int index = 0; index < route->count; index++) {
    int next = route_next(route, index);
    struct waypoint *from = &route->waypoints[index];
    if (next < 0 || from->passed_by) {
      continue;
    }
    struct waypoint *to = &route->waypoints[next];
    if (vec_distance(from->leg.from, from->leg.to) > 0.1 * (from->radius + to->radius)) {
      from->wrap += turn_normal(from, &from->leaving, from->leg.start_force);
      to->wrap -= turn_normal(to, &to->arriving, catenary_force(&from->leg, from->leg.length));
      place_leg(from, to);
    }
  }
}

void route_bend_leg(struct route *route, int index, const double leads[2]) {
  struct waypoint *from = &route->waypoints[index];
  const struct waypoint *to = &route->waypoints[route_next(route, index)];
  struct catenary *leg = &from->leg;
  vec3 chord = vec_subtract(leg->to, leg->from);
  double most = vec_length(chord) / 3;
  from->knees[0] =
      vec_add_scaled(leg->from, smaller(leads[0], most), vec_unit(vec_across(chord, from->axis)));
  from->knees[1] =
      vec_add_scaled(leg->to, -smaller(leads[1], most), vec_unit(vec_across(chord, to->axis)));
  double length = vec_distance(leg->from, from->knees[0]) +
                  vec_distance(from->knees[0], from->knees[1]) +
                  vec_distance(from->knees[1], leg->to);
  from->has_knees = length > (1 + 1e-12) * leg->length;
  leg->length = from->has_knees ? length : leg->length;
}

static vec3 place_on_leg(const struct waypoint *from, double along) {
  if (!from->has_knees) {
    return catenary_position(&from->leg, along);
  }
  const vec3 corners[] = {from->leg.from, from->knees[0], from->knees[1], from->leg.to};
  int piece = 0;
  for (; piece < 2 && along > vec_distance(corners[piece], corners[piece + 1]); piece++) {
    along -= vec_distance(corners[piece], corners[piece + 1]);
  }
  return vec_add_scaled(corners[piece], along,
                        vec_unit(vec_subtract(corners[piece + 1], corners[piece])));
}

struct route_place route_start(const struct route *route) {
  return (struct route_place){.waypoint = route->waypoints[0].passed_by ? route_next(route, 0) : 0};
}

void route_add_up(struct route *route) {
  int first = route_start(route).waypoint;
  int index = first;
  route->length = 0;
  do {
    struct waypoint *waypoint = &route->waypoints[index];
    waypoint->leg_start = route->length;
    index = route_next(route, index);
    route->length += index < 0 ? 0 : waypoint->leg.length + route->waypoints[index].arc_length;
  } while (index >= 0 && index != first);
}

struct route_place route_place_at(const struct route *route, struct route_place previous,
                                  double distance) {
  int index = previous.waypoint;
  int next = route_next(route, index);
  while (next > index && route_next(route, next) >= 0 &&
         route->waypoints[next].leg_start <= distance) {
    index = next;
    next = route_next(route, index);
  }
  const struct catenary *leg = &route->waypoints[index].leg;
  const struct waypoint *wheel = &route->waypoints[next];
  double along = distance - route->waypoints[index].leg_start;
  if (along <= leg->length || wheel->arc_length == 0) {
    along = smaller(along, leg->length);
    return (struct route_place){place_on_leg(&route->waypoints[index], along),
                                vec_length(catenary_force(leg, along)), index};
  }
  vec3 normal = vec_turn(wheel->arriving, wheel->axis,
                         wheel->wrap * (along - leg->length) / wheel->arc_length);
  return (struct route_place){vec_add_scaled(wheel->centre, wheel->radius, normal),
                              wheel->arc_tension, index};
}

double share_at_waypoint(const struct route *route, int index) {
  const struct waypoint *waypoint = &route->waypoints[index];
  double share = (waypoint->leg_start - waypoint->arc_length / 2) / route->length;
  return share < 0 ? share + 1 : share;
}
