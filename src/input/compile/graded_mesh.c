#include "input/compile/graded_mesh.h"

#include "base/limits.h"

static const double GROWTH = 0.5; // of an element's length, for each metre from a fine zone

// A battery's rockers share its load on any mesh, so its zone has only this share of a rim's
// margin.
static const double BATTERY_MARGIN = 0.1;

enum { LEG_SAMPLES = 1000 };

// A part of the rope with even elements.
struct zone {
  double middle, reach;  // m, unstretched: from the rope's start, and to each side of that
  double element_length; // m
};

struct grading {
  struct zone *zones;
  int zone_count;
  double loop, coarsest; // m
};

// m from the rope's start. A wheel that the rope clears as it is laid may yet be touched.
static double distance_to(const struct route *route, int index) {
  const struct waypoint *waypoint = &route->waypoints[index];
  if (!waypoint->passed_by) {
    return share_at_waypoint(route, index) * route->length;
  }
  const struct waypoint *before = waypoint;
  while (before->passed_by) {
    before = before > route->waypoints ? before - 1 : before + route->count - 1;
  }
  struct route_place place = route_start(route);
  double nearest = 0;
  double least = INFINITY;
  for (int part = 0; part < LEG_SAMPLES; part++) {
    double distance = before->leg_start + before->leg.length * part / LEG_SAMPLES;
    place = route_place_at(route, place, distance);
    nearest = vec_distance(place.position, waypoint->centre) < least ? distance : nearest;
    least = smaller(least, vec_distance(place.position, waypoint->centre));
  }
  return nearest;
}

// An element turns by a fifth of a radian on a wheel that the rope goes round, and by a tenth on
// one that only deflects it. A small wheel that does so little is served by one sliding contact.
static struct zone zone_at(const struct model *model, const struct route *route, int index,
                           double fine) {
  const struct in_place_entry *plan = &route->entry->in_place;
  const struct waypoint *waypoint = &route->waypoints[index];
  const struct wheel *wheel = &model->wheels[waypoint->wheel];
  struct zone zone = {distance_to(route, index),
                      waypoint->radius * larger(0, waypoint->wrap) / 2 + plan->fine_length, fine};
  if (wheel->roller_count > 0) {
    double half = vec_distance(wheel[1].centre, wheel[wheel->roller_count].centre) / 2;
    zone.reach = half + fine + BATTERY_MARGIN * plan->fine_length;
  } else if (wheel->tower >= 0 && (waypoint->wrap > 0.3 || wheel->radius > 2 * fine)) {
    zone.element_length = clamp(0.1 * wheel->radius, fine / 10, fine);
  }
  return zone;
}

// m, at a distance from the rope's start.
static double wanted_length(const struct grading *grading, double distance) {
  double length = grading->coarsest;
  for (const struct zone *at = grading->zones; at < grading->zones + grading->zone_count; at++) {
    double apart = fabs(distance - at->middle);
    double beyond = smaller(apart, fabs(grading->loop - apart)) - at->reach;
    length = smaller(length, at->element_length + GROWTH * larger(0, beyond));
  }
  return length;
}

// Goes round the loop in elements of `scale` times the wanted length, and returns how many fit.
// Sets `marks` unless it is NULL.
static double walk_loop(const struct grading *grading, double scale, struct mark *marks,
                        int mark_count) {
  enum { PARTS = 2 }; // of an element
  double distance = 0;
  for (int part = 0; part <= PARTS * MOST_ELEMENTS; part++) {
    if (part % PARTS == 0 && part / PARTS < mark_count) {
      marks[part / PARTS] = (struct mark){part / PARTS, 0, distance / grading->loop};
    }
    double ahead = distance + scale * wanted_length(grading, distance) / (2 * PARTS);
    double length = scale * wanted_length(grading, ahead) / PARTS;
    if (distance + length >= grading->loop) {
      return (part + (grading->loop - distance) / length) / PARTS;
    }
    distance += length;
  }
  return INFINITY;
}

bool grade_mesh(const struct model *model, struct rope *rope, const struct route *route,
                struct arena *arena, struct diagnostics *diagnostics) {
  const struct in_place_entry *plan = &route->entry->in_place;
  struct grading grading = {.loop = route->length, .coarsest = plan->coarsest};
  if (!ALLOCATE(arena, grading.zones, route->count)) {
    return fail_memory(diagnostics);
  }
  for (int index = 0; index < route->count; index++) {
    if (route->waypoints[index].wheel >= 0) {
      grading.zones[grading.zone_count++] = zone_at(model, route, index, plan->finest);
    }
  }
  double fitting = walk_loop(&grading, 1, NULL, 0);
  if (!(model->element_count + fitting <= MOST_ELEMENTS)) {
    return fail_input(diagnostics,
                      "%s.element_length: the model would have more than %d elements; make them "
                      "longer",
                      route->entry->entry.path, MOST_ELEMENTS);
  }
  rope->element_count = (int)larger(3, ceil(fitting));
  rope->mark_count = rope->element_count + 1;
  if (!ALLOCATE(arena, rope->marks, rope->mark_count)) {
    return fail_memory(diagnostics);
  }
  // A second walk finds that the count is not quite in inverse proportion to the scale.
  double scale = fitting / rope->element_count;
  scale *= walk_loop(&grading, scale, NULL, 0) / rope->element_count;
  walk_loop(&grading, scale, rope->marks, rope->element_count);
  rope->marks[rope->element_count] = (struct mark){rope->element_count, 0, 1};
  return true;
}
