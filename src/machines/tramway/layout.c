#include "machines/tramway/layout.h"

#include "base/limits.h"
#include "input/compile/wheels.h"
#include "input/schema/reader.h"
#include "machines/ropeway/ropeway_line.h"
#include "machines/tramway/hung_ropes.h"

#include <string.h>

// A carrier in a station keeps this share of its empty mass, so that its hanger stays regular.
static const double IDLE_SHARE = 0.002;

static const double LEAST_SPAN = 1; // m

static struct bicable_support station_support(const struct station_entry *station, int end) {
  return (struct bicable_support){.kind = JOINT_STATION,
                                  .name = END_NAMES[end],
                                  .path = station->entry.path,
                                  .at = vec(station->x, 0, station->z)};
}

static struct bicable_support tower_support(const struct tramway_entry *entry,
                                            const struct saddle_entry *tower) {
  return (struct bicable_support){
      .kind = JOINT_TOWER,
      .name = tower->entry.name,
      .path = tower->entry.path,
      .at = vec(tower->x, 0, tower->z),
      .drop = entry->roller_drop,
      .radii = {tower->radius, tower->rollers > 0 ? 0 : smaller(tower->radius, entry->gauge)},
      .friction = isnan(tower->friction) ? entry->track.friction : tower->friction,
      .rollers = tower->rollers > 0 ? tower->rollers : 0,
      .bend = tower->built};
}

static bool insert_slack_carrier(const struct tramway_entry *entry,
                                 const struct slack_carrier_entry *own,
                                 struct bicable_design *design, struct diagnostics *diagnostics) {
  int place = 0;
  while (place < design->support_count && design->supports[place].at.x < own->x) {
    place++;
  }
  struct bicable_support *above = &design->supports[place];
  if (place == 0 || place == design->support_count || above->at.x < own->x + LEAST_SPAN ||
      above[-1].at.x > own->x - LEAST_SPAN) {
    return fail_input(diagnostics,
                      "%s.x: %g is not within a span; put it between the stations, and at least "
                      "%g m from any other support",
                      own->entry.path, own->x, LEAST_SPAN);
  }
  vec3 at = vec_blend(above[-1].at, above->at,
                      (own->x - above[-1].at.x) / (above->at.x - above[-1].at.x));
  for (int index = design->support_count++; index > place; index--) {
    design->supports[index] = design->supports[index - 1];
  }
  *above = (struct bicable_support){.kind = JOINT_SLACK_CARRIER,
                                    .name = own->entry.name,
                                    .path = own->entry.path,
                                    .at = at,
                                    .drop = entry->roller_drop,
                                    .rollers = 1,
                                    .mass = own->mass};
  return true;
}

static bool check_support_name(const struct bicable_design *design, int index,
                               struct diagnostics *diagnostics) {
  const struct bicable_support *own = &design->supports[index];
  for (int other = 0; other < design->support_count; other++) {
    if (other != index && strcmp(design->supports[other].name, own->name) == 0) {
      return fail_input(diagnostics, "%s: %s has this name too; rename it", own->path,
                        design->supports[other].path);
    }
  }
  return true;
}

static bool list_supports(const struct tramway_entry *entry, struct bicable_design *design,
                          struct arena *arena, struct diagnostics *diagnostics) {
  const struct saddle_entry *towers = entry->towers.items;
  const struct slack_carrier_entry *slack_carriers = entry->slack_carriers.items;
  if (entry->towers.count + entry->slack_carriers.count > MOST_CARRIAGES) {
    return fail_input(diagnostics, "tramway: has more than %d towers and slack carriers; use fewer",
                      MOST_CARRIAGES);
  }
  if (!ALLOCATE(arena, design->supports, 2L + entry->towers.count + entry->slack_carriers.count)) {
    return fail_memory(diagnostics);
  }
  design->supports[design->support_count++] = station_support(&entry->bottom, END_BOTTOM);
  for (int index = 0; index <= entry->towers.count; index++) {
    struct bicable_support *own = &design->supports[design->support_count++];
    *own = index < entry->towers.count ? tower_support(entry, &towers[index])
                                       : station_support(&entry->top, END_TOP);
    if (isnan(own->radii[TRACK])) { // not a required key, which a table would take for a coordinate
      return fail_input(diagnostics, "%s.radius: missing; add that of the saddle, in m", own->path);
    }
    if (!(own->at.x >= own[-1].at.x + LEAST_SPAN)) {
      return fail_input(diagnostics,
                        "%s.x: %g is not %g m beyond '%s' at %g; list the towers by rising x, "
                        "between the two stations",
                        own->path, own->at.x, LEAST_SPAN, own[-1].name, own[-1].at.x);
    }
  }
  bool fits = true;
  for (int index = 0; fits && index < entry->slack_carriers.count; index++) {
    fits = insert_slack_carrier(entry, &slack_carriers[index], design, diagnostics);
  }
  for (int index = 1; fits && index < design->support_count - 1; index++) {
    fits = check_support_name(design, index, diagnostics);
  }
  return fits;
}

static bool take_slide(const struct description *description, const struct tensioner_entry *entry,
                       struct take_up *take_up, struct diagnostics *diagnostics) {
  struct slide_entry own = entry->slide;
  own.entry = entry->entry;
  struct slide slide = counterweighted(&own, description->gravity);
  bool is_locked = slide.lock_at < 0;
  *take_up = (struct take_up){entry->end,
                              schedule_before(&slide.force, 0).x,
                              slide.stiffness,
                              {is_locked ? 0 : slide.stroke[0], is_locked ? 0 : slide.stroke[1]},
                              vec(entry->end == END_BOTTOM ? -1 : 1, 0, 0)};
  return check_slide(&own, diagnostics) &&
         (take_up->force > 0 ||
          fail_input(diagnostics,
                     "%s.force: give a force above 0 at time 0, in N, or a counterweight",
                     own.entry.path));
}

// An anchored rope's force is only the first guess of its tension at the top.
static bool take_anchorage(const struct description *description, const struct track_entry *track,
                           struct bicable_design *design, struct diagnostics *diagnostics) {
  struct bicable_rope *rope = &design->ropes[TRACK];
  design->top_tension = track->ropes * track->tension;
  if (!isnan(track->tension) == (track->tensioner.entry.given || !isnan(track->length))) {
    return fail_input(diagnostics, "tramway.track: give either a tension, in N, or else a length, "
                                   "a tensioner or both");
  }
  if (track->tensioner.entry.given) {
    return take_slide(description, &track->tensioner, &rope->take_up, diagnostics);
  }
  double chords = (chord_loop_length(design) - PI * design->gauge) / 2;
  double taut = rope->axial_stiffness * larger(2e-3, chords / track->length - 1) +
                rope->mass_per_length * design->gravity * chords;
  rope->take_up =
      (struct take_up){.end = END_TOP, .force = isnan(track->tension) ? taut : design->top_tension};
  return true;
}

static const struct material *material_named(const struct description *description,
                                             const char *name, const char *path,
                                             struct diagnostics *diagnostics) {
  const struct material_entry *materials = description->materials.items;
  int index = require_entry(description->materials, sizeof *materials, name, path, "material",
                            "material", diagnostics);
  if (index >= 0 &&
      (materials[index].section.bending > 0 || materials[index].material.section.bending.y > 0)) {
    (void)fail_input(diagnostics,
                     "%s.material: a tramway's ropes kink at the carriages, which a "
                     "rod cannot; remove EI from materials.%s",
                     path, name);
    return NULL;
  }
  return index < 0 ? NULL : &materials[index].material;
}

// `materials` [2] gets each rope's.
static bool take_ropes(const struct description *description, const struct tramway_entry *entry,
                       struct bicable_design *design, const struct material **materials,
                       struct diagnostics *diagnostics) {
  const struct track_entry *track = &entry->track;
  for (int rope = TRACK; rope <= HAUL; rope++) {
    const struct material *material =
        rope == TRACK ? material_named(description, track->material, track->entry.path, diagnostics)
                      : material_named(description, entry->material, "tramway", diagnostics);
    if (!material) {
      return false;
    }
    double count = rope == TRACK ? track->ropes : 1;
    design->ropes[rope] =
        (struct bicable_rope){.axial_stiffness = count * material->axial_stiffness,
                              .mass_per_length = count * material->mass_per_length,
                              .free_stretch = 1,
                              .length = rope == TRACK ? track->length : entry->length};
    materials[rope] = material;
  }
  return take_slide(description, &entry->tensioner, &design->ropes[HAUL].take_up, diagnostics) &&
         take_anchorage(description, track, design, diagnostics);
}

static bool refuse_line(const struct tramway_layout *layout, const struct bicable_state *state,
                        const char *when, struct arena *arena, struct diagnostics *diagnostics) {
  const struct bicable_failure *failure = &state->failure;
  if (arena->exhausted) {
    return fail_memory(diagnostics);
  }
  if (isnan(failure->x)) {
    return fail_input(
        diagnostics,
        "tramway: the ropes find no equilibrium %s; check their lengths and tensions, "
        "the tensioners' strokes and the carriers' mass",
        when);
  }
  const struct bicable_support *lower = layout->design.supports;
  while (lower[1].kind != JOINT_STATION && lower[1].at.x <= failure->x) {
    lower++;
  }
  return fail_input(diagnostics,
                    "tramway.%s: %s, the %s rope has too little tension to hang from '%s' to '%s' "
                    "on the %s side; %s",
                    failure->rope == TRACK ? "track" : "tensioner", when,
                    failure->rope == TRACK ? "track" : "haul", lower->name, lower[1].name,
                    SIDE_NAMES[failure->side],
                    failure->rope == TRACK
                        ? "raise its tension, shorten it, or add a tower"
                        : "raise the force or counterweight, widen the stroke, or add a slack "
                          "carrier");
}

// m of rope that an arc saves, beside the two tangents that meet over it.
static double corner_cut(double radius, double turn) {
  return radius * (2 * tan(larger(0, turn) / 2) - larger(0, turn));
}

// Fits the saddles, the rollers under them and the track's tensioner to the ropes as they hang.
static void shape_supports(struct tramway_layout *layout) {
  struct bicable_design *design = &layout->design;
  const struct bicable_side *side = &layout->reference.sides[SIDE_UP];
  for (int index = 0; index < design->support_count; index++) {
    struct bicable_support *own = &design->supports[index];
    const struct rope_at_joint *track = &side->joints[index].ropes[TRACK];
    const struct rope_at_joint *haul = &side->joints[index].ropes[HAUL];
    own->at.z = own->kind == JOINT_SLACK_CARRIER ? track->at.z : own->at.z;
    if (own->kind != JOINT_TOWER) {
      continue;
    }
    if (!own->bend.given) {
      own->bend.turn = track->turn;
      own->bend.along = vec_turn(vec_unit(track->leg.start_force), vec(0, 1, 0), -track->turn / 2);
    }
    double bulge = own->radii[TRACK] * (1 / cos(own->bend.turn / 2) - 1);
    own->drop = layout->entry->roller_drop + bulge / own->bend.along.x;
    own->cuts[TRACK] = corner_cut(own->radii[TRACK], own->bend.turn);
    own->cuts[HAUL] = haul->touches ? corner_cut(own->radii[HAUL], haul->turn) : 0;
  }
  struct take_up *take_up = &design->ropes[TRACK].take_up;
  take_up->direction = vec_unit(vec_scale(-1, station_end(side, TRACK, take_up->end)->force));
}

static double half_arc(const struct bicable_support *support) {
  return support->radii[TRACK] * tan(larger(0, support->bend.turn) / 2);
}

static bool check_saddles(const struct bicable_design *design, struct diagnostics *diagnostics) {
  for (const struct bicable_support *own = design->supports + 1;
       own < design->supports + design->support_count; own++) {
    if (own->kind == JOINT_TOWER && !(own->bend.turn > 0)) {
      return fail_input(diagnostics,
                        "%s.z: the empty track rope passes above this saddle, which cannot hold it "
                        "down; raise the tower, lower the tension, or remove the tower",
                        own->path);
    }
    if (half_arc(own) + half_arc(own - 1) > vec_distance(own->at, own[-1].at)) {
      return fail_input(diagnostics,
                        "%s.radius: the saddle does not fit between '%s' and '%s'; make it smaller "
                        "or the span longer",
                        (half_arc(own) > half_arc(own - 1) ? own : own - 1)->path, own[-1].name,
                        own->name);
    }
  }
  return true;
}

// The arcs depend on how the ropes hang, and that a little on the arcs.
static bool hang_reference(struct tramway_layout *layout, struct arena *arena,
                           struct diagnostics *diagnostics) {
  struct bicable_design *design = &layout->design;
  struct take_up *take_up = &design->ropes[TRACK].take_up;
  const struct bicable_support *station =
      &design->supports[take_up->end == END_TOP ? design->support_count - 1 : 0];
  take_up->direction =
      vec_unit(vec_subtract(station->at, station[take_up->end == END_TOP ? -1 : 1].at));
  for (int round = 0; round < 4; round++) {
    if (round > 0) {
      shape_supports(layout);
    }
    struct bicable_state state;
    if (!bicable_solve(design, NULL, 0, &state, arena)) {
      return refuse_line(layout, &state, "without carriers", arena, diagnostics);
    }
    layout->reference = state;
  }
  const struct rope_at_joint *top = last_end(&layout->reference.sides[SIDE_UP], TRACK);
  double lengths[2] = {top->distance, haul_length(design, &layout->reference)};
  for (int rope = TRACK; rope <= HAUL; rope++) {
    double *length = &design->ropes[rope].length;
    *length = isnan(*length) ? lengths[rope] : *length;
  }
  take_up->force =
      layout->entry->track.tensioner.entry.given ? take_up->force : vec_length(top->force);
  design->top_tension = NAN;
  return check_saddles(design, diagnostics);
}

static bool place_stations(struct tramway_layout *layout, struct diagnostics *diagnostics) {
  const struct tramway_entry *entry = layout->entry;
  double run = entry->top.x - entry->bottom.x;
  layout->station_length =
      isnan(entry->station_length) ? smaller(20, run / 10) : entry->station_length;
  layout->handover =
      (struct handover){.length = entry->carriers.circulating * layout->station_length,
                        .ends = {entry->bottom.x, entry->top.x}};
  return layout->station_length < run / 2 ||
         fail_input(diagnostics,
                    "tramway.station_length: two stations of %g m leave no line between them; "
                    "shorten them",
                    layout->station_length);
}

bool lay_out_tramway(const struct description *description, const struct tramway_entry *entry,
                     struct tramway_layout *layout, struct arena *arena,
                     struct diagnostics *diagnostics) {
  const struct station_entry *idle = entry->drive.end == END_TOP ? &entry->bottom : &entry->top;
  *layout = (struct tramway_layout){
      .entry = entry,
      .design = {.gauge = entry->gauge,
                 .gravity = -description->gravity.z,
                 .drive_end = entry->drive.end,
                 .return_mass = idle->inertia / square(entry->gauge / 2),
                 .resistances = {entry->carriers.carriage.resistance, entry->resistance}}};
  if (description->gravity.x != 0 || description->gravity.y != 0 || description->gravity.z >= 0) {
    return fail_input(diagnostics, "gravity: a tramway needs it straight down, as [0, 0, -9.81]");
  }
  const struct material *materials[2];
  if (!list_supports(entry, &layout->design, arena, diagnostics) ||
      !place_stations(layout, diagnostics) ||
      !take_ropes(description, entry, &layout->design, materials, diagnostics) ||
      !hang_reference(layout, arena, diagnostics)) {
    return false;
  }
  for (int rope = TRACK; rope <= HAUL; rope++) {
    struct bicable_rope *own = &layout->design.ropes[rope];
    own->free_stretch += materials[rope]->thermal_expansion * description->temperature_change;
    if (entry->ice.thickness > 0 && !isnan(materials[rope]->diameter)) { // or else it is refused
      own->mass_per_length *=
          1 + ice_mass(&entry->ice, materials[rope]->diameter) / materials[rope]->mass_per_length;
    }
  }
  return true;
}

double chord_distance_to(const struct bicable_design *design, double x) {
  double distance = 0;
  for (const struct bicable_support *own = design->supports;
       own < design->supports + design->support_count - 1; own++) {
    distance +=
        vec_distance(own->at, own[1].at) * clamp((x - own->at.x) / (own[1].at.x - own->at.x), 0, 1);
  }
  return distance;
}

double chord_loop_length(const struct bicable_design *design) {
  return 2 * chord_distance_to(design, INFINITY) + PI * design->gauge;
}

struct loop_place loop_place_at(const struct bicable_design *design, double distance) {
  double half = chord_loop_length(design) / 2;
  double turn = PI * design->gauge / 2;
  distance -= 2 * half * floor(distance / (2 * half));
  struct loop_place place = {.side = distance < half ? SIDE_UP : SIDE_DOWN};
  distance -= place.side * half;
  place.wrap = larger(0, distance - (half - turn)) / turn;
  double left = clamp(place.side == SIDE_UP ? distance : half - turn - distance, 0, half - turn);
  const struct bicable_support *own = design->supports;
  for (; own[1].kind != JOINT_STATION && left > vec_distance(own->at, own[1].at); own++) {
    left -= vec_distance(own->at, own[1].at);
  }
  place.x = vec_blend(own->at, own[1].at, left / vec_distance(own->at, own[1].at)).x;
  return place;
}

double idle_mass(const struct cabins_entry *cabins) {
  return cabins->mass * (cabins->circulating ? IDLE_SHARE : 1);
}

double loaded_mass(const struct cabins_entry *cabins, int carrier, int side) {
  return cabins->mass + carrier_is_loaded(&cabins->payload, carrier) *
                            (side == SIDE_UP ? cabins->payload.up : cabins->payload.down);
}

bool load_tramway(const struct tramway_layout *layout, const struct bicable_design *design,
                  const double *distances, struct bicable_state *state, struct arena *arena,
                  struct diagnostics *diagnostics) {
  const struct cabins_entry *cabins = &layout->entry->carriers;
  struct carriage_load loads[MOST_CARRIAGES];
  int count = 0;
  for (int index = 0; index < cabins->count; index++) {
    struct loop_place place = loop_place_at(design, distances[index]);
    double borne = share_on_line(&layout->handover, place.x) *
                   (loaded_mass(cabins, index, place.side) - idle_mass(cabins));
    if (coupling_at(&layout->handover, place.x) == 1) {
      loads[count++] =
          (struct carriage_load){index, place.side, place.x, idle_mass(cabins) + borne};
    }
  }
  char when[64];
  format_text(when, sizeof when, "with carrier 0 at x = %.5g", loop_place_at(design, *distances).x);
  if (!bicable_solve(design, loads, count, state, arena)) {
    return refuse_line(layout, state, when, arena, diagnostics);
  }
  double inward = -smaller(state->travel, smaller(state->sides[SIDE_UP].track_travel,
                                                  state->sides[SIDE_DOWN].track_travel));
  return inward <= layout->station_length / (cabins->circulating ? 3 : 1) ||
         fail_input(diagnostics,
                    "tramway.station_length: %s, a tensioner has come %.3g m inward, into the "
                    "carriers' way; lengthen the stations or that rope",
                    when, inward);
}

bool take_built_tramway(const struct description *description, const struct tramway_entry *built,
                        struct tramway_entry *entry, struct arena *arena,
                        struct diagnostics *diagnostics) {
  struct tramway_layout layout;
  if (!lay_out_tramway(description, built, &layout, arena, diagnostics)) {
    return false;
  }
  entry->length = layout.design.ropes[HAUL].length;
  entry->track.length = layout.design.ropes[TRACK].length;
  entry->track.tension = NAN;
  struct saddle_entry *towers = entry->towers.items;
  for (const struct bicable_support *own = layout.design.supports;
       own < layout.design.supports + layout.design.support_count; own++) {
    int index =
        own->kind == JOINT_TOWER ? find_entry(entry->towers, sizeof *towers, own->name) : -1;
    if (index >= 0) {
      towers[index].built = (struct track_bend){true, own->bend.turn, own->bend.along};
    }
  }
  return true;
}
