#include "machines/ropeway/stations.h"

#include "base/limits.h"
#include "kernel/elements/drives.h"

#include <string.h>

// s that a carrier spends in a coupling zone: by default, and at least if a tower leaves less room.
static const double COUPLING_TIME = 1.5;
static const double SHORTEST_COUPLING_TIME = 0.2;
static const double USUAL_ROPE_SPEED = 5; // m/s, for a drive that never moves
static const double HARD_LANDING = 5;     // m/s^2

struct site {
  const struct ropeway_entry *ropeway;
  const struct line_design *design;
  const struct line_solution *solution;
  struct diagnostics *diagnostics;
  int support;
  struct gearing_entry keys; // the station's own, or else the line's
  double rope_speed;         // m/s
};

static bool is_terminal(const struct ropeway_entry *ropeway, int support) {
  return support == 0 || support > ropeway->towers.count;
}

static const struct gearing_entry *own_keys(const struct ropeway_entry *ropeway, int support) {
  const struct tower_entry *towers = ropeway->towers.items;
  return !is_terminal(ropeway, support) ? &towers[support - 1].station
         : support == 0                 ? &ropeway->bottom.station
                                        : &ropeway->top.station;
}

static const char *support_path(const struct ropeway_entry *ropeway, int support) {
  const struct tower_entry *towers = ropeway->towers.items;
  return !is_terminal(ropeway, support) ? towers[support - 1].entry.path
         : support == 0                 ? ropeway->bottom.entry.path
                                        : ropeway->top.entry.path;
}

static bool has_station(const struct ropeway_entry *ropeway, int support) {
  return is_terminal(ropeway, support) || own_keys(ropeway, support)->entry.given;
}

bool check_station_keys(const struct description *description, const struct ropeway_entry *ropeway,
                        bool in_place, struct diagnostics *diagnostics) {
  const struct fleet_entry *fleet = &ropeway->carriers;
  if (!in_place && (fleet->detachable || fleet->grip_capacity > 0)) {
    return fail_input(
        diagnostics, "ropeway.carriers.%s: needs a mesh in place; set ropeway.mesh to \"in_place\"",
        fleet->detachable ? "detachable" : "grip_capacity");
  }
  const struct carrier_entry *others = description->carriers.items;
  for (int index = 0; fleet->detachable && index < description->carriers.count; index++) {
    if (strcmp(others[index].rope, "haul") == 0) {
      return fail_input(diagnostics,
                        "%s: its fixed grip would run into the detached carriers in the stations; "
                        "remove it, or use ropeway.loads",
                        others[index].entry.path);
    }
  }
  for (int support = -1; !fleet->detachable && support < ropeway->towers.count + 2; support++) {
    const struct entry *entry =
        support < 0 ? &ropeway->stations.entry : &own_keys(ropeway, support)->entry;
    if (entry->given) {
      warn(diagnostics,
           "%s has no effect, as the grips are fixed; set ropeway.carriers.detachable to true",
           entry->path);
    }
  }
  return true;
}

static double given_or(double own, double shared, double fallback) {
  return !isnan(own) ? own : !isnan(shared) ? shared : fallback;
}

static struct gearing_entry keys_at(const struct ropeway_entry *ropeway, int support) {
  const struct gearing_entry *own = own_keys(ropeway, support);
  const struct gearing_entry *shared = &ropeway->stations;
  return (struct gearing_entry){
      .speed = given_or(own->speed, shared->speed, 0.3),
      .acceleration = given_or(own->acceleration, shared->acceleration, 1),
      .inertia = given_or(own->inertia, shared->inertia, 0),
      .resistance = given_or(own->resistance, shared->resistance, 0),
      .length = given_or(own->length, shared->length, NAN),
      .coupling_length = given_or(own->coupling_length, shared->coupling_length, NAN),
      .rope_speed = given_or(own->rope_speed, shared->rope_speed, NAN)};
}

// m/s: the greatest of the drive's schedule, or that at which its motor last gives a torque.
static double drive_speed(const struct wheel *drive) {
  if (drive->torque_curve.given) {
    double speed = fabs(curve_speed(drive, 0));
    return isnan(speed) ? fabs(drive->torque_curve.rows[drive->torque_curve.row_count - 1].time)
                        : speed;
  }
  return schedule_peak(&drive->rim_speed);
}

double geared_speed(const struct ropeway_entry *ropeway) {
  return given_or(ropeway->stations.rope_speed, drive_speed(&ropeway->drive.wheel), 0);
}

static double ramp_length(const struct site *site) {
  return (square(site->rope_speed) - square(site->keys.speed)) / (2 * site->keys.acceleration);
}

// m, from the support to where the rail begins to turn. At a bullwheel it turns behind that.
static double turn_reach(const struct site *site) {
  double reach = site->design->gauge / 2;
  for (int side = SIDE_UP; side <= SIDE_DOWN; side++) {
    reach = larger(reach, line_tangent_length(site->design, site->solution, side, site->support));
  }
  return is_terminal(site->ropeway, site->support) ? 0 : reach;
}

struct room {
  double length; // m, of free rope from the support
  int neighbour; // the support that ends it
};

// Two stations that face each other may each take half of the span.
static struct room find_room(const struct site *site) {
  struct room least = {INFINITY, 0};
  for (int place = 0; place < 4; place++) {
    int side = place % 2;
    int next = site->support + (place < 2 ? -1 : 1);
    if (next < 0 || next >= site->design->support_count) {
      continue;
    }
    const struct line_support *supports = site->design->supports[side];
    double chord = vec_distance(supports[site->support].at, supports[next].at);
    double length = has_station(site->ropeway, next)
                        ? chord / 2 - 0.5
                        : chord - line_tangent_length(site->design, site->solution, side, next);
    least = length < least.length ? (struct room){length, next} : least;
  }
  return least;
}

// Settles the lengths that the model leaves open.
static bool fit_station(struct site *site) {
  struct gearing_entry *keys = &site->keys;
  const char *path = support_path(site->ropeway, site->support);
  if (!(keys->speed < site->rope_speed)) {
    return fail_input(site->diagnostics,
                      "%s: the station's speed of %g m/s is not below the rope's %g m/s; lower "
                      "ropeway.stations.speed, or give the rope_speed that the gears are made for",
                      path, keys->speed, site->rope_speed);
  }
  struct room room = find_room(site);
  double bare = turn_reach(site) + ramp_length(site);
  if (isnan(keys->coupling_length)) {
    keys->coupling_length =
        clamp((isnan(keys->length) ? room.length : keys->length) - bare,
              SHORTEST_COUPLING_TIME * site->rope_speed, COUPLING_TIME * site->rope_speed);
  }
  double needed = bare + keys->coupling_length;
  if (keys->length < (1 - 1e-9) * needed) {
    return fail_input(
        site->diagnostics,
        "%s: the station's length of %g m is too short; to couple, and to go from %g "
        "to %g m/s at %g m/s2, it needs %.4g m; lengthen it, or raise its acceleration",
        path, keys->length, site->rope_speed, keys->speed, keys->acceleration, needed);
  }
  keys->length = isnan(keys->length) ? needed : keys->length;
  if (keys->length > (1 + 1e-9) * room.length) {
    bool is_station = has_station(site->ropeway, room.neighbour);
    return fail_input(site->diagnostics,
                      "%s: the station's conveyors are %.4g m long, for %g m/s and an acceleration "
                      "of %g m/s2, and the %s '%s' leaves them only %.4g m; move that, shorten the "
                      "station or raise its acceleration",
                      path, keys->length, site->rope_speed, keys->acceleration,
                      is_station ? "station" : "tower",
                      site->design->supports[SIDE_UP][room.neighbour].name, room.length);
  }
  return true;
}

// Puts a mouth on the rope of a span, and aims the rail from there at the support.
static void place_mouth(const struct site *site, struct rail *rail, int end) {
  int side = rail->sides[end];
  bool is_above = rail_span(rail, end) == site->support;
  const struct catenary *span = &site->solution->spans[side][rail_span(rail, end)].catenary;
  double along = site->keys.length * span->length / vec_distance(span->from, span->to);
  vec3 support = is_above ? span->from : span->to;
  vec3 outward = vec_unit(
      vec_subtract(catenary_position(span, is_above ? along : span->length - along), support));
  rail->mouths[end] = vec_add_scaled(support, site->keys.length, outward);
  rail->directions[end] = vec_scale(end == RAIL_EXIT ? 1 : -1, outward);
}

// That of the rope where it comes to the drive, whose rim has the stated speed.
static double driven_stretch(const struct line_design *design,
                             const struct line_solution *solution) {
  return 1 + line_drive(design, solution).tension_in / design->axial_stiffness;
}

static struct rail make_rail(const struct site *site, int arriving) {
  bool turns_back = is_terminal(site->ropeway, site->support);
  int leaving = turns_back ? !arriving : arriving;
  double share = turns_back ? 0.5 : 0.25; // of the station's conveyors, at each take-off
  struct rail rail = {.name = site->design->supports[arriving][site->support].name,
                      .support = site->support,
                      .sides = {arriving, leaving},
                      .coupling = site->keys.coupling_length,
                      .slow_ratio = site->keys.speed / site->rope_speed,
                      .ratio_slope = site->keys.acceleration / square(site->rope_speed),
                      .stretch = driven_stretch(site->design, site->solution),
                      .inertia = share * site->keys.inertia,
                      .resistance = share * site->keys.resistance};
  place_mouth(site, &rail, RAIL_ENTRY);
  place_mouth(site, &rail, RAIL_EXIT);
  rail_lay(&rail, site->keys.length - turn_reach(site));
  return rail;
}

// A parked line says nothing of its gears. It gets the usual speed, or less if its conveyors or its
// carriers would have too little room at that.
static double assumed_rope_speed(const struct site *site) {
  const struct gearing_entry *keys = &site->keys;
  const struct fleet_entry *fleet = &site->ropeway->carriers;
  double coupling = given_or(keys->coupling_length, SHORTEST_COUPLING_TIME * USUAL_ROPE_SPEED, 0);
  double ramp = given_or(keys->length, find_room(site).length, 0) - turn_reach(site) - coupling;
  double spacing =
      given_or(fleet->spacing, line_loop_length(site->design, site->solution) / fleet->count, 0);
  double speed = smaller(sqrt(square(keys->speed) + 2 * keys->acceleration * larger(0, ramp)),
                         0.8 * keys->speed * spacing / fleet->length);
  warn(site->diagnostics,
       "ropeway.stations: the drive never moves, so the stations are taken to be geared for up to "
       "%g m/s; give their rope_speed, or the drive's speed in as_built",
       USUAL_ROPE_SPEED);
  return larger(1.01 * keys->speed, smaller(speed, USUAL_ROPE_SPEED));
}

bool lay_rails(const struct ropeway_entry *ropeway, const struct line_design *design,
               const struct line_solution *solution, struct line_rails *rails, struct arena *arena,
               struct diagnostics *diagnostics) {
  int last = design->support_count - 1;
  *rails = (struct line_rails){0};
  if (!ALLOCATE(arena, rails->items, MOST_RAILS)) {
    return fail_memory(diagnostics);
  }
  for (int place = 1; place <= 2 * last; place++) {
    int support = place <= last ? place : 2 * last - place;
    if (!has_station(ropeway, support)) {
      continue;
    }
    if (rails->count == MOST_RAILS) {
      return fail_input(diagnostics, "ropeway.towers: at most %d may have a station",
                        MOST_RAILS / 2 - 1);
    }
    struct site site = {ropeway, design, solution, diagnostics, support, keys_at(ropeway, support),
                        0};
    site.rope_speed = given_or(site.keys.rope_speed, geared_speed(ropeway), 0);
    site.rope_speed = site.rope_speed > 0 ? site.rope_speed : assumed_rope_speed(&site);
    if (!fit_station(&site)) {
      return false;
    }
    rails->items[rails->count++] = make_rail(&site, place <= last ? SIDE_UP : SIDE_DOWN);
  }
  return true;
}

// The carrier rises by that sag as it crosses the coupling zone, along a cubic.
void warn_of_hard_landings(const struct ropeway_entry *ropeway, const struct line_design *design,
                           const struct line_solution *solution, const struct line_rails *rails,
                           double gravity, struct diagnostics *diagnostics) {
  const struct fleet_entry *fleet = &ropeway->carriers;
  double weight = gravity * (fleet->mass + larger(fleet->payload.up, fleet->payload.down));
  for (int mouth = 0, warned = -1; mouth < 2 * rails->count; mouth++) {
    const struct rail *rail = &rails->items[mouth / 2];
    int side = rail->sides[mouth % 2];
    int span = rail_span(rail, mouth % 2);
    const struct catenary *rope = &solution->spans[side][span].catenary;
    double inside = vec_distance(rail->mouths[mouth % 2], design->supports[side][rail->support].at);
    double free =
        rope->length - line_tangent_length(design, solution, side, span + (span == rail->support));
    double sag = weight * inside * (1 - inside / free) / vec_length(rope->start_force);
    double speed = keys_at(ropeway, rail->support).speed / rail->slow_ratio;
    double jolt = 6 * sag * square(speed / rail->coupling);
    if (jolt > HARD_LANDING && rail->support != warned) {
      warned = rail->support;
      warn(diagnostics,
           "%s: the rope sags by %.2g m under a carrier at the station's mouth, so the rail takes "
           "it with a jolt of over %g m/s2; put a tower near there, or lengthen coupling_length",
           support_path(ropeway, rail->support), sag, HARD_LANDING);
    }
  }
}

void find_mouths(struct circuit *circuit, const struct line_design *design,
                 double *const distances[2], double travel) {
  int sliding = design->tensioner_end == END_BOTTOM ? 0 : design->support_count - 1;
  for (int mouth = 0; mouth < 2 * circuit->rail_count; mouth++) {
    const struct rail *rail = &circuit->rails[mouth / 2];
    int side = rail->sides[mouth % 2];
    double reach = vec_distance(rail->mouths[mouth % 2], design->supports[side][rail->support].at) +
                   (rail->support == sliding ? travel : 0);
    circuit->mouths[mouth] =
        distances[side][rail->support] + (mouth % 2 == RAIL_ENTRY ? -reach : reach) / rail->stretch;
  }
}

// m between two carriers that straddle the middle of the turn, where they are slowest.
static double closest_pitch(const struct rail *rail, double spacing) {
  double half = rail->stretch * spacing / 2;
  return 2 * half > rail->whole_progress
             ? spacing
             : vec_distance(rail_at(rail, rail->whole_progress / 2 - half).position,
                            rail_at(rail, rail->whole_progress / 2 + half).position);
}

bool check_carrier_room(const struct ropeway_entry *ropeway, const struct line_rails *rails,
                        double spacing, struct diagnostics *diagnostics) {
  const struct fleet_entry *fleet = &ropeway->carriers;
  for (const struct rail *rail = rails->items; rail < rails->items + rails->count; rail++) {
    double pitch = closest_pitch(rail, spacing);
    if (pitch < fleet->length) {
      return fail_input(diagnostics,
                        "ropeway.carriers.%s: carriers that are %.4g m apart on the line would be "
                        "%.3g m apart in the station '%s', too close for their length of %g m; "
                        "space them wider, or raise the station's speed",
                        isnan(fleet->count) ? "spacing" : "count", spacing, pitch, rail->name,
                        fleet->length);
    }
  }
  return true;
}
