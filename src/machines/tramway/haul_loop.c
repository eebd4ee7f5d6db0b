#include "machines/tramway/haul_loop.h"

#include "input/compile/accidents.h"
#include "input/compile/magnitudes.h"
#include "input/schema/reader.h"
#include "machines/ropeway/magnitudes.h"
#include "machines/ropeway/ropeway.h"
#include "machines/tramway/track.h"

#include <string.h>

static const double BULLWHEEL_TURN = 0.2; // rad, of one element of a moving mesh

// A slack carrier counts as a tower, at its place on the empty line. A rope that has parted
// would whip round a roller that is smaller than its elements, so it gets an arc instead.
static bool describe_towers(const struct bicable_design *design, bool may_part, struct list *list,
                            struct arena *arena, struct diagnostics *diagnostics) {
  struct tower_entry *towers = NULL;
  if (!ALLOCATE(arena, towers, design->support_count - 2)) {
    return fail_memory(diagnostics);
  }
  *list = (struct list){design->support_count - 2, towers};
  for (int index = 0; index < list->count; index++) {
    const struct bicable_support *support = &design->supports[index + 1];
    struct tower_entry *tower = &towers[index];
    tower->entry = (struct entry){true, support->name, support->path};
    if (!read_defaults(find_key(ROPEWAY_KEYS, "towers")->children, &tower->entry, arena,
                       diagnostics)) {
      return false;
    }
    tower->x = support->at.x;
    tower->side.z = support->at.z - support->drop;
    tower->side.kind = TOWER_SUPPORT;
    if (support->kind == JOINT_SLACK_CARRIER && may_part) {
      tower->side.radius = design->gauge;
    } else if (support->rollers > 0) {
      tower->side.rollers = support->rollers;
    } else {
      tower->side.radius = support->radii[HAUL];
    }
  }
  return true;
}

static void describe_station(const struct station_entry *own, struct station_entry *station) {
  station->entry = own->entry;
  station->x = own->x;
  station->z = own->z;
  station->friction = own->friction;
  station->inertia = own->inertia;
}

// m: the nodes shift over the wheels by up to the stretch and the sag of a side.
static double find_give(const struct tramway *tramway) {
  const struct bicable_design *design = &tramway->layout.design;
  double chords = chord_distance_to(design, INFINITY);
  double give = 0;
  for (int place = 0; place < 4; place++) {
    const struct bicable_state *state = place < 2 ? &tramway->start : &tramway->layout.reference;
    const struct rope_at_joint *top = last_end(&state->sides[place % 2], HAUL);
    double stretch = chords * vec_length(top->force) / design->ropes[HAUL].axial_stiffness;
    give = larger(give, fabs(top->distance + stretch - chords) + stretch + fabs(state->travel));
  }
  return give;
}

static bool describe_loop(const struct tramway *tramway, struct ropeway_entry *loop,
                          struct arena *arena, struct diagnostics *diagnostics) {
  const struct tramway_entry *entry = tramway->layout.entry;
  *loop = (struct ropeway_entry){.entry = entry->entry};
  if (!read_defaults(ROPEWAY_KEYS, &loop->entry, arena, diagnostics)) {
    return false;
  }
  loop->material = entry->material;
  loop->gauge = entry->gauge;
  loop->resistance = entry->resistance;
  loop->groove_width = entry->groove_width;
  loop->length = tramway->layout.design.ropes[HAUL].length;
  loop->mesh = entry->mesh;
  loop->element_length = entry->element_length;
  loop->fine_length =
      isnan(entry->fine_length) ? entry->gauge / 2 + 1.5 * find_give(tramway) : entry->fine_length;
  loop->drive = entry->drive;
  loop->tensioner = entry->tensioner;
  loop->ice = entry->ice;
  loop->parting = entry->parting;
  loop->terrain = entry->terrain;
  double *trip = &loop->drive.wheel.trip_at;
  *trip = smaller(*trip, entry->carriers.track_brake.brake.at);
  describe_station(&entry->bottom, &loop->bottom);
  describe_station(&entry->top, &loop->top);
  return describe_towers(&tramway->layout.design, break_can_happen(&entry->parting), &loop->towers,
                         arena, diagnostics);
}

// The ropeway's messages name its own block.
static char *rename_block(char *message) {
  static const char OWN[] = "tramway";
  for (char *at = strstr(message, "ropeway"); at; at = strstr(at, "ropeway")) {
    COPY(at, OWN, sizeof OWN - 1);
  }
  return message;
}

static void warn_of_tramway_magnitudes(const struct description *description,
                                       const struct tramway_layout *layout,
                                       struct ropeway_entry loop, struct diagnostics *diagnostics) {
  const struct cabins_entry *cabins = &layout->entry->carriers;
  const struct bicable_rope *ropes = layout->design.ropes;
  loop.carriers = (struct fleet_entry){.entry = cabins->entry,
                                       .mass = cabins->mass,
                                       .swing = cabins->swing,
                                       .payload = cabins->payload};
  warn_of_ropeway_magnitudes(description, &loop, diagnostics);
  warn_if_below(diagnostics, &cabins->track_brake.entry, "slack_tension",
                cabins->track_brake.brake.slack_tension, 50 * ropes[HAUL].mass_per_length,
                "in N, not kN");
  const struct material_entry *track = description->materials.items;
  track += find_entry(description->materials, sizeof *track, layout->entry->track.material);
  warn_if_below(diagnostics, &track->entry, "EA", track->material.axial_stiffness,
                300 * 300 * track->material.mass_per_length,
                "in N, not kN, and mass_per_length in kg/m");
}

// A haul rope may well pass above a roller, so that warning is dropped.
static bool expand_as_ropeway(struct description *description, struct ropeway_entry *loop,
                              struct model *model, struct arena *arena,
                              struct diagnostics *diagnostics) {
  struct arena work = {0};
  struct diagnostics *heard = NULL;
  if (!ALLOCATE(&work, heard, 1)) {
    return fail_memory(diagnostics);
  }
  bool is_expanded = expand_ropeway(description, loop, model, arena, heard) ||
                     fail(diagnostics, heard->failure, "%s", rename_block(heard->message));
  for (int index = 0; index < heard->warning_count; index++) {
    if (!strstr(heard->warnings[index], ".kind: ")) {
      warn(diagnostics, "%s", rename_block(heard->warnings[index]));
    }
  }
  arena_free(&work);
  return is_expanded;
}

// Each carriage lifts the haul rope off its rollers, so their least load is not checked.
static void adapt_rollers(const struct bicable_design *design, struct wheel_entry *wheels,
                          int count, struct arena *arena) {
  for (struct wheel_entry *wheel = wheels; wheel < wheels + count; wheel++) {
    wheel->wheel.may_be_left = wheel->is_tower;
    for (const struct bicable_support *at = design->supports;
         at < design->supports + design->support_count; at++) {
      if (at->kind == JOINT_SLACK_CARRIER && wheel->entry.path == at->path) {
        wheel->on = slack_carrier_name(at, wheel->wheel.centre.y > 0, arena);
      }
    }
  }
}

bool expand_haul_loop(struct description *description, const struct tramway *tramway,
                      struct model *model, struct arena *arena, struct diagnostics *diagnostics) {
  const struct tramway_entry *entry = tramway->layout.entry;
  int first_wheel = description->wheels.count;
  struct ropeway_entry *loop = NULL;
  if (!ALLOCATE(arena, loop, 1)) {
    return fail_memory(diagnostics);
  }
  if (!describe_loop(tramway, loop, arena, diagnostics) ||
      !expand_as_ropeway(description, loop, model, arena, diagnostics)) {
    return false;
  }
  warn_of_tramway_magnitudes(description, &tramway->layout, *loop, diagnostics);
  struct wheel_entry *wheels = description->wheels.items;
  struct rope_entry *haul =
      (struct rope_entry *)description->ropes.items + tramway->first_track + 2;
  adapt_rollers(&tramway->layout.design, wheels + first_wheel,
                description->wheels.count - first_wheel, arena);
  wheels[model->drive].is_tripped_from_afar = entry->carriers.track_brake.entry.given;
  haul->entry.path = entry->entry.path;
  if (!haul->in_place.given && isnan(haul->element_length)) {
    haul->element_length = BULLWHEEL_TURN * entry->gauge / 2;
  }
  return true;
}
