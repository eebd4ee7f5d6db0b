#include "machines/ropeway/ropeway.h"

#include "base/limits.h"
#include "input/compile/wheels.h"
#include "input/schema/reader.h"
#include "machines/ropeway/haul_loads.h"
#include "machines/ropeway/haul_mesh.h"
#include "machines/ropeway/layout.h"
#include "machines/ropeway/return_brakes.h"
#include "machines/ropeway/terrain.h"
#include "machines/ropeway/towers.h"

struct expansion {
  struct description *description;
  const struct ropeway_entry *ropeway;
  const struct ropeway_line *line; // of the reference case
  struct arena *arena;
  struct diagnostics *diagnostics;
};

static const struct station_entry *station_at(const struct ropeway_entry *ropeway, int end) {
  return end == END_BOTTOM ? &ropeway->bottom : &ropeway->top;
}

// The level unit vector from a station towards its first tower.
static vec3 into_line(const struct ropeway_entry *ropeway, int end) {
  const struct line_plan *plan = ropeway->plan;
  return end == END_BOTTOM ? plan->corners->heading
                           : vec_scale(-1, plan->corners[plan->leg_count].heading);
}

void *append_entries(struct arena *arena, struct list *list, int count, size_t item_size) {
  char *items = arena_allocate(arena, (long)list->count + count, item_size);
  if (!items) {
    return NULL;
  }
  copy_items(items, list->items, list->count, item_size);
  *list = (struct list){list->count + count, items};
  return items + (size_t)(list->count - count) * item_size;
}

static struct wheel_entry make_bullwheel(const struct ropeway_entry *ropeway, int end) {
  const struct station_entry *station = station_at(ropeway, end);
  struct wheel_entry made = plain_wheel_entry(END_NAMES[end], station->entry.path);
  if (ropeway->drive.end == end) {
    made.entry.path = ropeway->drive.entry.path;
    made.wheel = ropeway->drive.wheel;
    made.brakes = ropeway->drive.brakes;
  } else {
    fit_return_brakes(ropeway, &made);
  }
  made.wheel.centre = vec(station->x, station->y, station->z);
  made.wheel.axis = vec(0, 0, 1);
  made.wheel.across = left_of(vec_scale(end == END_BOTTOM ? 1 : -1, into_line(ropeway, end)));
  made.wheel.radius = ropeway->gauge / 2;
  made.wheel.groove_width = ropeway->groove_width;
  made.wheel.friction = station->friction;
  made.wheel.inertia = station->inertia;
  if (ropeway->drive.end != end && station->inertia == 0) {
    made.wheel.inertia = square(made.wheel.radius); // one kilogram at the rim
  }
  if (ropeway->tensioner.end == end) {
    made.slide = ropeway->tensioner.slide;
    made.slide.slide.direction = vec_subtract(vec_zero(), into_line(ropeway, end));
  }
  return made;
}

// The bullwheels and towers, and the rope through them: up one side and down the other.
static bool make_wheels_and_rope(const struct expansion *expansion) {
  const struct ropeway_entry *ropeway = expansion->ropeway;
  struct description *description = expansion->description;
  int tower_count = ropeway->towers.count;
  int first = description->wheels.count;
  int count = 2;
  for (int site = 0; site < 2 * tower_count; site++) {
    count += tower_wheel_count(ropeway, site / 2, site % 2);
  }
  struct wheel_entry *wheels =
      append_entries(expansion->arena, &description->wheels, count, sizeof *wheels);
  struct rope_entry *rope = append_entries(expansion->arena, &description->ropes, 1, sizeof *rope);
  const char **path = NULL;
  struct station_zone *stations = NULL;
  if (!ALLOCATE(expansion->arena, path, 2 + 2 * tower_count) ||
      !ALLOCATE(expansion->arena, stations, 2) || !rope || !wheels) {
    return fail_memory(expansion->diagnostics);
  }
  *rope = (struct rope_entry){.entry = {true, "haul", "ropeway"},
                              .material = ropeway->material,
                              .path = {2 + 2 * tower_count, (void *)path},
                              .closed = true,
                              .length = ropeway->length,
                              .tension = NAN,
                              .elements = NAN,
                              .element_length = ropeway->element_length,
                              .ice = ropeway->ice,
                              .parting = ropeway->parting,
                              .stations = {2, stations}};
  for (int end = END_BOTTOM; end <= END_TOP; end++) {
    wheels[end] = make_bullwheel(ropeway, end);
    stations[end] = (struct station_zone){.wheel = first + end,
                                          .forward = into_line(ropeway, end),
                                          .leg = end == END_BOTTOM ? 0 : tower_count,
                                          .arriving = end == END_BOTTOM ? SIDE_DOWN : SIDE_UP,
                                          .leaving = end == END_BOTTOM ? SIDE_UP : SIDE_DOWN};
    path[end == END_BOTTOM ? 0 : tower_count + 1] = END_NAMES[end];
  }
  for (int index = 0, next = 2; index < 2 * tower_count; index++) {
    struct tower_site site = {ropeway,   expansion->line,  index / 2,
                              index % 2, expansion->arena, expansion->diagnostics};
    int place = site.side == SIDE_UP ? 1 + site.tower : 2 * tower_count + 1 - site.tower;
    path[place] = build_tower(&site, &wheels[next], first + next);
    if (!path[place]) {
      return false;
    }
    next += tower_wheel_count(ropeway, site.tower, site.side);
  }
  return place_haul_loads(ropeway, expansion->line, &rope->loads, expansion->arena,
                          expansion->diagnostics) &&
         plan_haul_mesh(description, ropeway, expansion->line, first + ropeway->drive.end,
                        &rope->in_place, expansion->diagnostics) &&
         check_station_keys(description, ropeway, rope->in_place.given, expansion->diagnostics);
}

static void take_rails(const struct expansion *expansion, struct model *model) {
  const struct line_rails *rails = &expansion->line->rails;
  for (int index = 0; index < rails->count; index++) {
    rails->items[index].rope = expansion->description->ropes.count - 1;
  }
  model->rail_count = rails->count;
  model->rails = rails->items;
  warn_of_hard_landings(expansion->ropeway, &expansion->line->design, &expansion->line->solution,
                        rails, vec_length(expansion->description->gravity), expansion->diagnostics);
}

static bool check_fleet(const struct fleet_entry *fleet, double length,
                        struct diagnostics *diagnostics) {
  double count = carrier_count(fleet, length);
  if (fleet->offset >= length) {
    return fail_input(diagnostics,
                      "ropeway.carriers.offset: does not suit a loop of %.6g m; give it in m",
                      length);
  }
  if (!(count <= MOST_CARRIERS)) {
    return fail_input(diagnostics,
                      "ropeway.carriers.spacing: does not suit a loop of %.6g m, which would have "
                      "more than %d carriers; give it in m",
                      length, MOST_CARRIERS);
  }
  if (fleet->spacing > 2 * length) {
    warn(diagnostics,
         "ropeway.carriers.spacing is far more than the loop's %.6g m, so there is one carrier",
         length);
  }
  return !(ceil(fleet->payload.numbers[0]) > smaller(count - 1, fleet->payload.numbers[1])) ||
         fail_input(diagnostics,
                    "ropeway.carriers.payload.numbers: takes in none of the %.0f carriers; number "
                    "them from 0",
                    count);
}

static bool make_carriers(const struct expansion *expansion, struct model *model) {
  take_rails(expansion, model);
  const struct fleet_entry *fleet = &expansion->ropeway->carriers;
  double length = expansion->ropeway->length;
  length = isnan(length) ? line_loop_length(&expansion->line->design, &expansion->line->solution)
                         : length;
  const struct line_rails *rails = &expansion->line->rails;
  length += rails_detour(rails->items, rails->count);
  if (!check_fleet(fleet, length, expansion->diagnostics) ||
      !check_carrier_room(expansion->ropeway, rails, length / carrier_count(fleet, length),
                          expansion->diagnostics)) {
    return false;
  }
  int count = (int)carrier_count(fleet, length);
  struct list *list = &expansion->description->carriers;
  struct list own = *list;
  struct carrier_entry *carriers = append_entries(expansion->arena, list, count, sizeof *carriers);
  for (int index = 0; carriers && index < count; index++) {
    const char *name = arena_text(expansion->arena, "%d", index);
    if (find_entry(own, sizeof *carriers, name) >= 0) {
      return fail_input(expansion->diagnostics,
                        "carriers.%s: the ropeway has a carrier of this name; rename it", name);
    }
    double share = (double)index / count;
    bool loaded = carrier_is_loaded(&fleet->payload, index);
    carriers[index] = (struct carrier_entry){
        .entry = {true, name, fleet->entry.path},
        .mass = fleet->mass,
        .swing = fleet->swing,
        .payload = {loaded * fleet->payload.up, loaded * fleet->payload.down},
        .guided = !fleet->free_in_stations,
        .detaches = fleet->detachable,
        .grip_capacity = fleet->grip_capacity,
        .length = count > 1 && (fleet->detachable || fleet->grip_capacity > 0) ? fleet->length : 0,
        .rope = "haul",
        .at = fleet->offset,
        .share = fleet->offset + share * length < length ? share : share - 1};
  }
  return true;
}

static bool check_ropeway(const struct description *description,
                          const struct ropeway_entry *ropeway, struct diagnostics *diagnostics) {
  for (int end = END_BOTTOM; end <= END_TOP; end++) {
    if (find_entry(description->wheels, sizeof(struct wheel_entry), END_NAMES[end]) >= 0) {
      return fail_input(diagnostics, "wheels.%s: the ropeway has a wheel of this name; rename it",
                        END_NAMES[end]);
    }
  }
  if (find_entry(description->ropes, sizeof(struct rope_entry), "haul") >= 0) {
    return fail_input(diagnostics, "ropes.haul: the ropeway has a rope of this name; rename it");
  }
  if (ropeway->carriers.entry.given &&
      isnan(ropeway->carriers.spacing) == isnan(ropeway->carriers.count)) {
    return fail_input(diagnostics, "ropeway.carriers: give either spacing, in m, or count");
  }
  if (!check_slide(&ropeway->tensioner.slide, diagnostics)) {
    return false;
  }
  const struct wheel *drive = &ropeway->drive.wheel;
  if (drive->rim_speed.given == drive->torque_curve.given) {
    return fail_input(diagnostics,
                      "ropeway.drive.speed: give either this, in m/s, or a torque_curve");
  }
  const struct station_entry *driven = station_at(ropeway, ropeway->drive.end);
  const char *need = key_needing_inertia(drive, ropeway->drive.brakes.count);
  return !need || driven->inertia > 0 ||
         fail_input(diagnostics, "ropeway.drive.%s: needs %s.inertia; add it, in kg m2", need,
                    driven->entry.path);
}

bool expand_ropeway(struct description *description, struct ropeway_entry *ropeway,
                    struct model *model, struct arena *arena, struct diagnostics *diagnostics) {
  struct ropeway_line line;
  struct expansion expansion = {description, ropeway, &line, arena, diagnostics};
  int first_wheel = description->wheels.count;
  model->machine = ropeway->entry.path;
  model->drive = first_wheel + ropeway->drive.end;
  model->tensioner = first_wheel + ropeway->tensioner.end;
  model->hints =
      (struct statics_hints){.spliced_unloaded = true, .laid_in_balance = true, .may_cog = true};
  model->terrain =
      (struct ground){.corner_count = ropeway->terrain.count, .corners = ropeway->terrain.items};
  ropeway->tensioner.slide.entry = ropeway->tensioner.entry;
  if (!check_ropeway(description, ropeway, diagnostics) ||
      !check_return_brakes(ropeway, diagnostics) || !lay_out_plan(ropeway, arena, diagnostics)) {
    return false;
  }
  model->plan = model->terrain.plan = runs_along_x(ropeway->plan) ? NULL : ropeway->plan;
  return check_terrain(ropeway, diagnostics) &&
         calculate_reference_line(description, ropeway, &line, arena, diagnostics) &&
         make_wheels_and_rope(&expansion) &&
         (!ropeway->carriers.entry.given || make_carriers(&expansion, model)) &&
         (!arena->exhausted || fail_memory(diagnostics));
}
