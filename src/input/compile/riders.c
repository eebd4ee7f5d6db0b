#include "input/compile/riders.h"

#include "input/schema/reader.h"

enum { ROUTE_SAMPLES = 4000 };

// A miss in a coordinate that is held counts this many times more than one that is only guessed.
static const double HELD_WEIGHT = 1e4;

static bool check_plain_point(const struct point_entry *entry, struct diagnostics *diagnostics) {
  const struct point *point = &entry->point;
  const char *brake = point->brake_force.given ? "brake_force" : "brake_zone";
  return (point->resistance == 0 && !point->brake_force.given && !point->brake_zone.given) ||
         fail_input(diagnostics,
                    "%s.%s: only a point that rides on a rope has this; add rides, or remove it",
                    entry->entry.path, point->resistance > 0 ? "resistance" : brake);
}

bool compile_riders(const struct description *description, struct model *model, struct arena *arena,
                    struct diagnostics *diagnostics) {
  const struct point_entry *entries = description->points.items;
  if (!ALLOCATE(arena, model->riders, model->point_count)) {
    return fail_memory(diagnostics);
  }
  for (int index = 0; index < model->point_count; index++) {
    const struct point_entry *entry = &entries[index];
    model->points[index].rider = entry->rides ? model->rider_count : -1;
    if (!entry->rides) {
      if (!check_plain_point(entry, diagnostics)) {
        return false;
      }
      continue;
    }
    int rope = require_entry(description->ropes, sizeof(struct rope_entry), entry->rides,
                             entry->entry.path, "rides", "rope", diagnostics);
    if (rope < 0) {
      return false;
    }
    model->riders[model->rider_count++] =
        (struct rider){.point = index, .rope = rope, .block = model->first_rope_block++};
  }
  return true;
}

// Why the rider cannot ride on its rope, or NULL.
static const char *obstacle_to(const struct model *model, const struct rider *rider,
                               const struct route *route) {
  const struct rope *rope = &model->ropes[rider->rope];
  if (rope_is_rod(rope)) {
    return "is a rod, which cannot kink under a rider; remove EI from its material";
  }
  if (rope->flows) {
    return "flows through a mesh in place, on which nothing can ride; let its mesh move with it";
  }
  for (const struct waypoint *at = route->waypoints; at < route->waypoints + route->count; at++) {
    if (at->point == rider->point) {
      return "has this point in its path, so the point cannot roll along it; take it out of the "
             "path";
    }
    if (at->wheel >= 0 && wheel_carrying_point(&model->wheels[at->wheel]) == rider->point) {
      return "passes round a wheel that this point carries; remove the wheel from its path";
    }
  }
  return NULL;
}

bool check_ridden_ropes(const struct model *model, const struct route *routes,
                        struct diagnostics *diagnostics) {
  for (const struct rider *at = model->riders; at < model->riders + model->rider_count; at++) {
    const char *obstacle = obstacle_to(model, at, &routes[at->rope]);
    if (obstacle) {
      return fail_input(diagnostics, "points.%s.rides: ropes.%s %s", model->points[at->point].name,
                        model->ropes[at->rope].name, obstacle);
    }
  }
  return true;
}

// The search for the place on a polygon that is nearest to a rider's `at`.
struct approach {
  vec3 guess, weights;
  int held_axes;
  double miss;     // m, weighted
  double distance; // m along the rope
  vec3 position;   // m, with the held coordinates as they are given
};

static struct approach begin_approach(const struct description *description,
                                      const struct model *model, const struct rider *rider) {
  const struct point_entry *entries = description->points.items;
  struct approach approach = {.guess = entries[rider->point].point.at,
                              .held_axes = model->points[rider->point].held_axes,
                              .miss = INFINITY};
  approach.position = approach.guess;
  for (int axis = 0; axis < 3; axis++) {
    bool sets_place = approach.held_axes >> axis & 1;
    approach.weights.at[axis] = sets_place ? HELD_WEIGHT : 1;
  }
  return approach;
}

static void offer_side(struct approach *approach, vec3 from, vec3 to, double start, double length) {
  vec3 side = vec_multiply(approach->weights, vec_subtract(to, from));
  vec3 offset = vec_multiply(approach->weights, vec_subtract(approach->guess, from));
  double share = vec_size(side) > 0 ? clamp(vec_dot(offset, side) / vec_dot(side, side), 0, 1) : 0;
  double miss = vec_length(vec_add_scaled(offset, -share, side));
  if (miss < approach->miss) {
    approach->miss = miss;
    approach->distance = start + share * length;
    for (int axis = 0; axis < 3; axis++) {
      vec3 source = approach->held_axes >> axis & 1 ? approach->guess : vec_blend(from, to, share);
      approach->position.at[axis] = source.at[axis];
    }
  }
}

static void move_waypoints(const struct model *model, struct route *route, int point, vec3 move) {
  for (struct waypoint *at = route->waypoints; at < route->waypoints + route->count; at++) {
    if (at->point == point ||
        (at->wheel >= 0 && wheel_carrying_point(&model->wheels[at->wheel]) == point)) {
      at->centre = vec_add(at->centre, move);
    }
  }
}

static void move_wheels(struct model *model, int point, vec3 move) {
  for (struct wheel *at = model->wheels; at < model->wheels + model->wheel_count; at++) {
    at->centre = wheel_carrying_point(at) == point ? vec_add(at->centre, move) : at->centre;
  }
}

void move_riders_to_route(const struct description *description, struct model *model,
                          int rope_index, struct route *routes) {
  const struct route *route = &routes[rope_index];
  for (const struct rider *at = model->riders; at < model->riders + model->rider_count; at++) {
    if (at->rope != rope_index) {
      continue;
    }
    struct approach approach = begin_approach(description, model, at);
    struct route_place place = route_place_at(route, route_start(route), 0);
    for (int sample = 1; sample <= ROUTE_SAMPLES; sample++) {
      struct route_place next =
          route_place_at(route, place, route->length * sample / ROUTE_SAMPLES);
      offer_side(&approach, place.position, next.position, 0, 0);
      place = next;
    }
    vec3 move = vec_subtract(approach.position, model->points[at->point].at);
    model->points[at->point].at = approach.position;
    move_wheels(model, at->point, move);
    for (int index = 0; index < model->rope_count; index++) {
      if (!rope_is_ridden(model, index) || index > rope_index) {
        move_waypoints(model, &routes[index], at->point, move);
      }
    }
  }
}

void seat_riders(const struct description *description, const struct model *model, int rope_index,
                 vec3 *position) {
  const struct rope *rope = &model->ropes[rope_index];
  for (const struct rider *at = model->riders; at < model->riders + model->rider_count; at++) {
    if (at->rope != rope_index) {
      continue;
    }
    struct approach approach = begin_approach(description, model, at);
    double start = 0;
    for (int element = rope->first_element; element < rope->first_element + rope->element_count;
         element++) {
      double length = model->laid_lengths.element[element];
      offer_side(&approach, position[model->tail[element]], position[model->head[element]], start,
                 length);
      start += length;
    }
    position[at->point] = approach.position;
    position[at->block] = vec(approach.distance, 0, 0);
  }
}

void rank_riders(struct model *model, const vec3 *position) {
  struct rider *end = model->riders + model->rider_count;
  for (struct rider *at = model->riders; at < end; at++) {
    at->rank = 0;
    for (const struct rider *other = model->riders; other < end; other++) {
      double lead = position[at->block].x - position[other->block].x;
      at->rank += other->rope == at->rope && (lead > 0 || (lead == 0 && other < at));
    }
  }
  for (struct rider *at = model->riders; at < end; at++) {
    int first = -1;
    at->ahead = -1;
    for (const struct rider *other = model->riders; other < end; other++) {
      if (other->rope == at->rope && other != at) {
        at->ahead = other->rank == at->rank + 1 ? (int)(other - model->riders) : at->ahead;
        first = other->rank == 0 ? (int)(other - model->riders) : first;
      }
    }
    at->ahead = at->ahead < 0 && model->ropes[at->rope].closed ? first : at->ahead;
  }
}

double rider_loads(const struct model *model, int rope_index) {
  double load = 0;
  for (const struct rider *at = model->riders; at < model->riders + model->rider_count; at++) {
    const struct point *point = &model->points[at->point];
    double mass = point->mass + (point->body.given ? point->body.mass : 0);
    load +=
        at->rope == rope_index
            ? vec_length(vec_add_scaled(schedule_before(&point->force, 0), mass, model->gravity))
            : 0;
  }
  return load;
}
