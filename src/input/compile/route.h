// A rope's way through its points and round its wheels: arcs, and a leg from each to the next.
#ifndef FUNIS_COMPILE_ROUTE_H
#define FUNIS_COMPILE_ROUTE_H

#include "base/memory.h"
#include "input/schema/description.h"
#include "kernel/statics/catenary.h"

// One item of the path.
struct waypoint {
  int point, wheel; // one of them is -1
  int sense;
  int turns;      // whole ones, added to the wrap
  vec3 centre;    // m, of the wheel or the point
  vec3 axis;      // unit, such that the rope passes right-handed; zero for a point
  double radius;  // m, 0 for a point
  bool hidden;    // inside or on top of the wheel next to it in the path
  bool passed_by; // the rope clears this wheel, so the legs skip it

  vec3 arriving, leaving; // unit, from the centre to where the rope meets and leaves the rim
  double wrap;            // rad
  double arc_length;      // m, unstretched
  double arc_tension;     // N
  struct catenary leg;    // to the next waypoint that is not passed by
  double leg_start;       // m, unstretched from the rope's start; the arc ends there
  vec3 knees[2]; // m, where a straight leg turns out of one wheel's plane and into the next's
  bool has_knees;
};

struct route {
  const struct rope_entry *entry;
  bool closed;
  int count;
  struct waypoint *waypoints;
  double length; // m, unstretched
};

// Resolves the names of the path.
bool route_create(struct route *route, const struct rope_entry *entry,
                  const struct description *description, struct arena *arena,
                  struct diagnostics *diagnostics);

// The next waypoint that the rope touches, or -1 after the last of an open rope.
int route_next(const struct route *route, int index);

// Runs straight legs between all the wheels not yet passed by. A wrap may come out negative.
bool route_straighten(struct route *route, struct diagnostics *diagnostics);

// Marks the wheel with the most negative wrap as passed by. False if there is none.
bool route_drop_clear_wheel(struct route *route);

// Moves the ends of the legs round the rims, to where the hanging legs are tangent.
void route_follow_legs(struct route *route);

// Keeps the straight leg from `index` in the planes of its wheels for `leads` m at each end.
void route_bend_leg(struct route *route, int index, const double leads[2]);

// Sets the arcs' and legs' starts, and the route's length, from their own lengths.
void route_add_up(struct route *route);

struct route_place {
  vec3 position;  // m
  double tension; // N
  int waypoint;   // whose leg or arc this is
};

// The place at the unstretched `distance`. Walks on from `previous`, which must not lie beyond it.
struct route_place route_place_at(const struct route *route, struct route_place previous,
                                  double distance);
struct route_place route_start(const struct route *route);

// How far along the rope the middle of a waypoint's arc lies, as a share of the length.
double share_at_waypoint(const struct route *route, int index);

#endif
