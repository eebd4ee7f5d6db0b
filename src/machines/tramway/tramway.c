#include "machines/tramway/tramway.h"

#include "input/schema/reader.h"
#include "machines/ropeway/ropeway.h"
#include "machines/tramway/haul_loop.h"
#include "machines/tramway/hung_ropes.h"
#include "machines/tramway/track.h"

static const double ROCKER_FREQUENCY = 200; // rad/s, of a loaded carrier on its bogies

static bool check_cabins(const struct tramway_layout *layout, struct diagnostics *diagnostics) {
  const struct cabins_entry *cabins = &layout->entry->carriers;
  const struct carriage_entry *carriage = &cabins->carriage;
  double room = 2 * layout->station_length + PI * layout->design.gauge / 2 + carriage->wheelbase;
  if (!cabins->circulating && cabins->count > 2) {
    return fail_input(diagnostics, "tramway.carriers.count: only 1 or 2 can go to and fro; give "
                                   "one of those, or add \"circulating\": true");
  }
  if (cabins->circulating && cabins->count * room > chord_loop_length(&layout->design)) {
    return fail_input(diagnostics,
                      "tramway.carriers.count: a station takes one carrier at a time, so they must "
                      "be %.4g m apart; use fewer, or a shorter station_length",
                      room);
  }
  if ((carriage->wheels > 1) != (carriage->wheelbase > 0)) {
    return fail_input(diagnostics, "tramway.carriers.carriage: give both several wheels and a "
                                   "wheelbase, in m, or neither");
  }
  if (carriage->wheelbase > layout->station_length / (cabins->circulating ? 3 : 1)) {
    return fail_input(diagnostics,
                      "tramway.carriers.carriage.wheelbase: a carriage of %g m does not fit in its "
                      "stations; give it in m, or a greater station_length",
                      carriage->wheelbase);
  }
  const struct payload_entry *payload = &cabins->payload;
  return !(ceil(payload->numbers[0]) > smaller(cabins->count - 1, payload->numbers[1])) ||
         fail_input(diagnostics, "tramway.carriers.payload.numbers: takes in none of the carriers; "
                                 "number them from 0");
}

static bool check_track_brake(const struct tramway_entry *entry, struct diagnostics *diagnostics) {
  const struct track_brake_entry *own = &entry->carriers.track_brake;
  const struct station_entry *driven = entry->drive.end == END_TOP ? &entry->top : &entry->bottom;
  if (own->entry.given && own->brake.slack_tension == 0 && isinf(own->brake.at)) {
    return fail_input(diagnostics, "%s: nothing sets it off; add slack_tension, in N, or at, in s",
                      own->entry.path);
  }
  return !own->entry.given || driven->inertia > 0 ||
         fail_input(diagnostics, "%s: cuts the motor, and so needs %s.inertia; add it, in kg m2",
                    own->entry.path, driven->entry.path);
}

static bool check_accidents(const struct description *description,
                            struct diagnostics *diagnostics) {
  const struct accident_entry *entries = description->accidents.items;
  for (const struct accident_entry *at = entries; at < entries + description->accidents.count;
       at++) {
    bool is_own = at->carrier &&
                  find_entry(description->carriers, sizeof(struct carrier_entry), at->carrier) < 0;
    if (at->kind == ACCIDENT_SHEDDING || (at->kind == ACCIDENT_FALL && is_own)) {
      return fail_input(diagnostics, "%s.kind: a tramway's %s; remove this accident",
                        at->entry.path,
                        at->kind == ACCIDENT_FALL ? "carriages cannot fall off their track"
                                                  : "track ropes cannot shed their ice");
    }
  }
  return true;
}

// m, unstretched, along the haul loop from the bottom station.
static double grip_distance(const struct tramway *tramway, int carrier) {
  const struct bicable_design *design = &tramway->layout.design;
  const struct bicable_side *sides = tramway->start.sides;
  struct loop_place place = tramway->places[carrier];
  const struct bicable_side *side = &sides[place.side];
  double along = hung_distance_at(design, side, HAUL, place.x);
  for (const struct joint *joint = side->joints; joint < side->joints + side->count; joint++) {
    bool is_own = joint->kind == JOINT_CARRIAGE && joint->owner == carrier;
    along = is_own ? joint->ropes[HAUL].distance : along;
  }
  double length = last_end(side, HAUL)->distance;
  along = place.side == SIDE_UP ? along : length - along;
  along = place.wrap > 0 ? length + place.wrap * wrap_length(design, &tramway->start, !place.side)
                         : along;
  return along + place.side * (last_end(&sides[SIDE_UP], HAUL)->distance +
                               wrap_length(design, &tramway->start, END_TOP));
}

// The second of two cabins mirrors the first. Carriers that circulate are evenly spaced along the
// haul rope, which differs a little from the chords.
static bool place_carriers(struct tramway *tramway, double position, struct arena *arena,
                           struct diagnostics *diagnostics) {
  const struct tramway_layout *layout = &tramway->layout;
  const struct bicable_design *design = &layout->design;
  int count = (int)layout->entry->carriers.count;
  double length = design->ropes[HAUL].length;
  if (!ALLOCATE(arena, tramway->places, count) || !ALLOCATE(arena, tramway->distances, count)) {
    return fail_memory(diagnostics);
  }
  double *distances = tramway->distances;
  for (int round = 0; round < (layout->entry->carriers.circulating ? 3 : 1); round++) {
    for (int index = 0; index < count; index++) {
      double share = (double)index / count;
      distances[index] =
          round == 0 ? chord_distance_to(design, position) + share * chord_loop_length(design)
                     : distances[index] + remainder(grip_distance(tramway, 0) + share * length -
                                                        grip_distance(tramway, index),
                                                    length);
    }
    for (int index = 0; index < count; index++) {
      tramway->places[index] = loop_place_at(design, distances[index]);
    }
    if (!load_tramway(layout, design, distances, &tramway->start, arena, diagnostics)) {
      return false;
    }
  }
  return true;
}

static bool find_start(struct tramway *tramway, struct arena *arena,
                       struct diagnostics *diagnostics) {
  const struct tramway_entry *entry = tramway->layout.entry;
  double margin = entry->carriers.circulating ? 0 : tramway->layout.station_length;
  double position = entry->carriers.position;
  if (position < entry->bottom.x + margin || position > entry->top.x - margin) {
    return fail_input(diagnostics,
                      "tramway.carriers.position: %g is not on the line; give an x from %g to %g",
                      position, entry->bottom.x + margin, entry->top.x - margin);
  }
  return place_carriers(
      tramway, isnan(position) ? entry->bottom.x + tramway->layout.station_length : position, arena,
      diagnostics);
}

// Two bogies stand for all the wheels, and have the same second moment about the middle.
static struct carriage design_carriage(const struct tramway *tramway) {
  const struct tramway_layout *layout = &tramway->layout;
  const struct cabins_entry *cabins = &layout->entry->carriers;
  double wheels = cabins->carriage.wheels;
  double heaviest = cabins->mass + larger(cabins->payload.up, cabins->payload.down);
  struct carriage carriage = {.bogie_count = wheels > 1 ? 2 : 1,
                              .spacing = wheels > 1 ? cabins->carriage.wheelbase *
                                                          sqrt((wheels + 1) / (3 * (wheels - 1)))
                                                    : 0,
                              .length = larger(1, cabins->carriage.wheelbase),
                              .wheel_count = wheels * layout->entry->track.ropes,
                              .stiffness = heaviest * square(ROCKER_FREQUENCY),
                              .brake = cabins->track_brake.brake,
                              .handover = layout->handover};
  carriage.handover.mass = cabins->mass - idle_mass(cabins);
  double inset = layout->station_length / 3;
  carriage.handover.stiffness = layout->design.ropes[HAUL].take_up.force / inset;
  for (int end = END_BOTTOM; end <= END_TOP; end++) {
    carriage.handover.parking[end] =
        hung_distance_at(&layout->design, tramway->start.sides, TRACK,
                         layout->handover.ends[end] + (end == END_BOTTOM ? inset : -inset));
  }
  return carriage;
}

static bool make_bogies(struct description *description, const struct tramway *tramway, int carrier,
                        int count, struct arena *arena, struct diagnostics *diagnostics) {
  const struct bicable_design *design = &tramway->layout.design;
  const struct carriage_entry *carriage = &tramway->layout.entry->carriers.carriage;
  struct loop_place place = tramway->places[carrier];
  const struct bicable_side *side = &tramway->start.sides[place.side];
  vec3 at =
      hung_place_at(design, side, TRACK, hung_distance_at(design, side, TRACK, place.x)).position;
  for (int bogie = 0; bogie < count; bogie++) {
    const char *name = arena_text(arena, "carriage_%d%s", carrier,
                                  count == 1 ? "" : (const char *[]){"_lower", "_upper"}[bogie]);
    struct point_entry *point =
        append_point(description, name, carriage->entry.path, at, arena, diagnostics);
    if (!point) {
      return false;
    }
    point->rides = TRACK_NAMES[place.side];
    point->point.resistance = carriage->resistance;
  }
  return true;
}

// A carrier that circulates keeps little mass in a station, and takes the rest as its payload.
static bool make_carriers(struct description *description, struct tramway *tramway,
                          struct arena *arena, struct diagnostics *diagnostics) {
  const struct cabins_entry *cabins = &tramway->layout.entry->carriers;
  struct carriage carriage = design_carriage(tramway);
  struct list own = description->carriers;
  tramway->first_carrier = own.count;
  struct carrier_entry *carriers =
      append_entries(arena, &description->carriers, (int)cabins->count, sizeof *carriers);
  for (int index = 0; carriers && index < cabins->count; index++) {
    const char *name = arena_text(arena, "%d", index);
    if (find_entry(own, sizeof *carriers, name) >= 0) {
      return fail_input(diagnostics,
                        "carriers.%s: the tramway has a carrier of this name; rename it", name);
    }
    double mass = idle_mass(cabins);
    carriage.carrier = own.count + index;
    carriers[index] = (struct carrier_entry){
        .entry = {true, name, cabins->entry.path},
        .rope = "haul",
        .at = smaller(grip_distance(tramway, index), tramway->layout.design.ropes[HAUL].length),
        .mass = mass,
        .swing = cabins->swing,
        .payload = {loaded_mass(cabins, index, SIDE_UP) - mass,
                    loaded_mass(cabins, index, SIDE_DOWN) - mass},
        .carriage = carriage};
    carriers[index].swing.inertia *= mass / cabins->mass;
    if (!make_bogies(description, tramway, index, carriage.bogie_count, arena, diagnostics)) {
      return false;
    }
  }
  return true;
}

bool expand_tramway(struct description *description, const struct tramway_entry *entry,
                    struct model *model, struct tramway *tramway, struct arena *arena,
                    struct diagnostics *diagnostics) {
  *tramway = (struct tramway){.first_track = description->ropes.count};
  if (description->simulation.settings.start == START_AS_LAID) {
    return fail_input(diagnostics, "simulation.start: a tramway's carriages need their ropes to "
                                   "hang; use \"rest\" or \"running\"");
  }
  return lay_out_tramway(description, entry, &tramway->layout, arena, diagnostics) &&
         check_cabins(&tramway->layout, diagnostics) && check_track_brake(entry, diagnostics) &&
         check_accidents(description, diagnostics) && find_start(tramway, arena, diagnostics) &&
         expand_tracks(description, &tramway->layout, arena, diagnostics) &&
         expand_haul_loop(description, tramway, model, arena, diagnostics) &&
         make_carriers(description, tramway, arena, diagnostics) &&
         (!arena->exhausted || fail_memory(diagnostics));
}
