#include "machines/tramway/track.h"

#include "input/compile/wheels.h"
#include "input/schema/key_rows.h"
#include "input/schema/reader.h"
#include "machines/ropeway/ropeway.h"
#include "machines/ropeway/ropeway_line.h"
#include "machines/tramway/hung_ropes.h"

const char *const TRACK_NAMES[2] = {"track_up", "track_down"};

static const double END_GIVE = 1e-3;   // m, of the fastening to a tensioner, under its force
static const double SADDLE_TURN = 0.1; // rad, of one element
static const double SMALL_SADDLE = 1;  // m: one of less radius is a sharp turn, on any mesh

const char *slack_carrier_name(const struct bicable_support *support, int side,
                               struct arena *arena) {
  return arena_text(arena, "%s_%s", support->name, SIDE_NAMES[side]);
}

struct building {
  struct description *description;
  const struct tramway_layout *layout;
  int side;
  struct arena *arena;
  struct diagnostics *diagnostics;
};

// Appends an entry with the defaults of its keys.
static void *append_part(const struct building *building, struct list *list, size_t size,
                         const struct key *keys, struct entry entry, const char *group) {
  if (find_entry(*list, size, entry.name) >= 0) {
    (void)fail_input(building->diagnostics, "%s.%s: the tramway has a part of this name; rename it",
                     group, entry.name);
    return NULL;
  }
  struct entry *made = append_entries(building->arena, list, 1, size);
  if (!made) {
    (void)fail_memory(building->diagnostics);
    return NULL;
  }
  *made = entry;
  return read_defaults(keys, made, building->arena, building->diagnostics) ? made : NULL;
}

struct point_entry *append_point(struct description *description, const char *name,
                                 const char *path, vec3 at, struct arena *arena,
                                 struct diagnostics *diagnostics) {
  struct point_entry *made = append_part(
      &(struct building){description, NULL, 0, arena, diagnostics}, &description->points,
      sizeof *made, POINT_KEYS, (struct entry){true, name, path}, "points");
  if (made) {
    made->point.at = at;
  }
  return made;
}

static struct wheel_entry *append_wheel(const struct building *building, const char *name,
                                        const char *path, vec3 centre, double radius) {
  struct wheel_entry *made = append_part(building, &building->description->wheels, sizeof *made,
                                         WHEEL_KEYS, (struct entry){true, name, path}, "wheels");
  if (made) {
    *made = plain_wheel_entry(name, path);
    made->wheel.centre = vec(centre.x, side_y(&building->layout->design, building->side), centre.z);
    made->wheel.axis = vec(0, 1, 0);
    made->wheel.radius = radius;
  }
  return made;
}

// Ropes side by side have the sum of their stiffness, mass and strength, and of their widths to the
// wind.
static const char *bundle_material(const struct building *building) {
  const struct track_entry *track = &building->layout->entry->track;
  struct list *list = &building->description->materials;
  if (track->ropes == 1) {
    return track->material;
  }
  int single = find_entry(*list, sizeof(struct material_entry), track->material);
  struct material_entry *made = append_entries(building->arena, list, 1, sizeof *made);
  if (!made) {
    return track->material;
  }
  *made = ((const struct material_entry *)list->items)[single];
  made->entry.name = arena_text(building->arena, "%s, twice", track->material);
  struct material *material = &made->material;
  material->axial_stiffness *= track->ropes;
  material->mass_per_length *= track->ropes;
  material->breaking_force *= track->ropes;
  material->viscous_damping *= track->ropes;
  material->transverse_damping *= track->ropes;
  made->drag.normal *= track->ropes;
  made->drag.tangential *= track->ropes;
  return made->entry.name;
}

static const char *make_saddle(const struct building *building,
                               const struct bicable_support *tower) {
  const char *name = arena_text(building->arena, "%s.%s", tower->name, TRACK_NAMES[building->side]);
  struct wheel_entry *made =
      append_wheel(building, name, tower->path, saddle_centre(tower), tower->radii[TRACK]);
  if (!made) {
    return NULL;
  }
  made->is_tower = made->wheel.is_saddle = true;
  made->wheel.tower = building->description->wheels.count - 1;
  made->wheel.face = 1;
  made->wheel.corner = vec(tower->at.x, made->wheel.centre.y, tower->at.z);
  made->wheel.friction = tower->friction;
  made->wheel.groove_width = building->layout->entry->groove_width;
  return name;
}

static bool make_tensioner(const struct building *building, const struct bicable_support *station) {
  const struct tensioner_entry *tensioner = &building->layout->entry->track.tensioner;
  const struct take_up *take_up = &building->layout->design.ropes[TRACK].take_up;
  struct wheel_entry *made =
      append_wheel(building, TRACK_NAMES[building->side], tensioner->entry.path, station->at, 1);
  if (made) {
    made->slide = tensioner->slide;
    made->slide.entry = tensioner->entry;
    made->slide.slide.direction = take_up->direction;
    made->wheel.held_end =
        (struct held_end){building->description->points.count - 1, take_up->force / END_GIVE};
  }
  return made;
}

// Returns the support's item in the rope's path, or NULL with an error.
static const char *make_support(const struct building *building, int index) {
  const struct tramway_layout *layout = building->layout;
  const struct bicable_support *support = &layout->design.supports[index];
  if (support->kind == JOINT_TOWER) {
    return make_saddle(building, support);
  }
  bool is_end = support->kind == JOINT_STATION;
  const char *name =
      is_end ? arena_text(building->arena, "%s_%s", TRACK_NAMES[building->side], support->name)
             : slack_carrier_name(support, building->side, building->arena);
  struct point_entry *point =
      append_point(building->description, name, support->path,
                   layout->reference.sides[building->side].joints[index].ropes[TRACK].at,
                   building->arena, building->diagnostics);
  if (!point) {
    return NULL;
  }
  const struct tensioner_entry *tensioner = &layout->entry->track.tensioner;
  bool slides = is_end && tensioner->entry.given && tensioner->end == (index > 0);
  point->point.mass = support->mass;
  point->point.held_axes = is_end && !slides ? ALL_AXES : 0;
  return !slides || make_tensioner(building, support) ? name : NULL;
}

static double choose_element_length(const struct tramway_layout *layout) {
  const struct bicable_design *design = &layout->design;
  double length = design->ropes[TRACK].length / 200;
  for (int index = 0; index < design->support_count; index++) {
    double radius = design->supports[index].radii[TRACK];
    length = radius < SMALL_SADDLE ? length : smaller(length, SADDLE_TURN * radius);
  }
  return isnan(layout->entry->track.element_length) ? length : layout->entry->track.element_length;
}

static bool make_track(const struct building *building, const char *material) {
  const struct bicable_design *design = &building->layout->design;
  const char **path = NULL;
  if (!ALLOCATE(building->arena, path, design->support_count)) {
    return fail_memory(building->diagnostics);
  }
  for (int index = 0; index < design->support_count; index++) {
    path[index] = make_support(building, index);
    if (!path[index]) {
      return false;
    }
  }
  struct rope_entry *rope = append_part(
      building, &building->description->ropes, sizeof *rope, ROPE_KEYS,
      (struct entry){true, TRACK_NAMES[building->side], building->layout->entry->track.entry.path},
      "ropes");
  if (rope) {
    rope->material = material;
    rope->ice = building->layout->entry->ice;
    rope->ice.density *= building->layout->entry->track.ropes; // each has its own sleeve
    rope->path = (struct list){design->support_count, (void *)path};
    rope->length = design->ropes[TRACK].length;
    rope->element_length = choose_element_length(building->layout);
  }
  return rope;
}

bool expand_tracks(struct description *description, const struct tramway_layout *layout,
                   struct arena *arena, struct diagnostics *diagnostics) {
  struct building building = {description, layout, SIDE_UP, arena, diagnostics};
  const char *material = bundle_material(&building);
  for (; building.side <= SIDE_DOWN; building.side++) {
    if (!make_track(&building, material)) {
      return false;
    }
  }
  return true;
}
