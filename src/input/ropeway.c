#include "input/ropeway.h"

#include "input/reader.h"

#include <string.h>

static const char *const END_NAMES[] = {"bottom", "top"};
static const char *const SIDE_NAMES[] = {"up", "down"};
enum { CARRIER_LIMIT = 1000000 };

static const struct station_entry *station_at(const struct ropeway_entry *ropeway, int end) {
  return end == END_BOTTOM ? &ropeway->bottom : &ropeway->top;
}

static bool list_supports(const struct ropeway_entry *ropeway, struct line_design *design,
                          struct arena *arena, struct diagnostics *diagnostics) {
  const struct tower_entry *towers = ropeway->towers.items;
  design->support_count = ropeway->towers.count + 2;
  if (!ALLOCATE(arena, design->supports, design->support_count)) {
    return fail_memory(diagnostics);
  }
  for (int end = END_BOTTOM; end <= END_TOP; end++) {
    const struct station_entry *station = station_at(ropeway, end);
    design->supports[end == END_BOTTOM ? 0 : design->support_count - 1] =
        (struct line_support){END_NAMES[end], vec(station->x, 0, station->z), 0};
  }
  for (int index = 0; index < ropeway->towers.count; index++) {
    const struct tower_entry *tower = &towers[index];
    design->supports[index + 1] =
        (struct line_support){tower->entry.name, vec(tower->x, 0, tower->z),
                              isnan(tower->resistance) ? ropeway->resistance : tower->resistance};
  }
  for (int index = 1; index < design->support_count; index++) {
    const struct line_support *support = &design->supports[index];
    if (!(support->at.x > support[-1].at.x)) {
      return fail_input(diagnostics,
                        "%s.x: %g is not beyond '%s' at %g; list the towers by rising x, between "
                        "the two stations",
                        index <= ropeway->towers.count ? towers[index - 1].entry.path
                                                       : "ropeway.top",
                        support->at.x, support[-1].name, support[-1].at.x);
    }
  }
  return true;
}

static bool design_line(const struct description *description, bool reference,
                        struct line_design *design, struct diagnostics *diagnostics) {
  const struct ropeway_entry *ropeway = &description->ropeway;
  const struct material_entry *materials = description->materials.items;
  int index = require_entry(description->materials, sizeof *materials, ropeway->material, "ropeway",
                            "material", diagnostics);
  if (index < 0) {
    return false;
  }
  const struct material *material = &materials[index].material;
  const struct fleet_entry *fleet = &ropeway->carriers;
  *design = (struct line_design){
      .gauge = ropeway->gauge,
      .axial_stiffness = material->axial_stiffness,
      .free_stretch =
          1 + (reference ? 0 : material->thermal_expansion * description->temperature_change),
      .mass_per_length = material->mass_per_length,
      .viscous_damping = material->viscous_damping,
      .speed = reference ? 0 : schedule_before(&ropeway->drive.speed, 0).x,
      .drive_end = ropeway->drive.end,
      .tensioner_end = ropeway->tensioner.end,
      .tensioner_force = schedule_before(&ropeway->tensioner.slide.force, 0).x};
  for (int side = SIDE_UP; side <= SIDE_DOWN; side++) {
    double payload = side == SIDE_UP ? fleet->payload.up : fleet->payload.down;
    double smeared =
        fleet->entry.given ? (fleet->mass + (reference ? 0 : payload)) / fleet->spacing : 0;
    design->weight[side] = vec_scale(material->mass_per_length + smeared, description->gravity);
  }
  if (description->gravity.x != 0 || description->gravity.y != 0 || description->gravity.z > 0) {
    return fail_input(diagnostics, "gravity: a ropeway needs it straight down, as [0, 0, -9.81]");
  }
  return design->tensioner_force > 0 ||
         fail_input(diagnostics, "ropeway.tensioner.force: give a force above 0 at time 0, in N");
}

bool calculate_ropeway(const struct description *description, bool reference,
                       struct line_design *design, struct line_solution *solution,
                       struct arena *arena, struct diagnostics *diagnostics) {
  if (!design_line(description, reference, design, diagnostics) ||
      !list_supports(&description->ropeway, design, arena, diagnostics)) {
    return false;
  }
  if (line_solve(design, solution, arena)) {
    return true;
  }
  if (solution->failed_span < 0) {
    return fail_memory(diagnostics);
  }
  const struct line_support *lower = &design->supports[solution->failed_span];
  return fail_input(diagnostics,
                    "ropeway.tensioner.force: %.6g N leaves too little tension to carry the %s "
                    "side's span from '%s' to '%s'; raise the force, or add a tower",
                    design->tensioner_force, SIDE_NAMES[solution->failed_side], lower->name,
                    lower[1].name);
}

struct expansion {
  struct description *description;
  const struct ropeway_entry *ropeway;
  struct line_design design;
  struct line_solution line; // of the reference case
  struct arena *arena;
  struct diagnostics *diagnostics;
  struct wheel_entry *wheels; // the two bullwheels, then each tower's two sides
  const char **path;
};

// Grows a list by `count` zeroed items, and returns the first of them.
static void *append(struct arena *arena, struct list *list, int count, size_t item_size) {
  char *items = arena_allocate(arena, (long)list->count + count, item_size);
  if (!items) {
    return NULL;
  }
  copy_items(items, list->items, list->count, item_size);
  *list = (struct list){list->count + count, items};
  return items + (size_t)(list->count - count) * item_size;
}

static void make_bullwheel(const struct expansion *expansion, int end) {
  const struct ropeway_entry *ropeway = expansion->ropeway;
  const struct station_entry *station = station_at(ropeway, end);
  struct wheel_entry *made = &expansion->wheels[end];
  made->entry = (struct entry){true, END_NAMES[end], station->entry.path};
  made->wheel = (struct wheel){.centre = vec(station->x, 0, station->z),
                               .axis = vec(0, 0, 1),
                               .radius = ropeway->gauge / 2,
                               .friction = station->friction,
                               .inertia = station->inertia,
                               .trip_at = INFINITY};
  if (ropeway->drive.end == end) {
    made->wheel.rim_speed = ropeway->drive.speed;
    made->wheel.brake_torque = ropeway->drive.brake_torque;
    made->wheel.trip_at = ropeway->drive.trip_at;
  } else if (station->inertia == 0) {
    made->wheel.inertia = square(made->wheel.radius); // one kilogram at the rim
  }
  if (ropeway->tensioner.end == end) {
    made->slide = (struct slide_entry){ropeway->tensioner.entry, ropeway->tensioner.slide};
    made->slide.slide.direction = vec(end == END_BOTTOM ? -1 : 1, 0, 0);
  }
}

// Half the length of a tower's arc, measured along either tangent.
static double tangent_length(const struct expansion *expansion, int side, int support) {
  if (support == 0 || support == expansion->design.support_count - 1) {
    return 0;
  }
  const struct line_span *spans = expansion->line.spans[side];
  const struct tower_entry *towers = expansion->ropeway->towers.items;
  double turn =
      vec_angle_about(spans[support - 1].upper_force, spans[support].lower_force, vec(0, 1, 0));
  return towers[support - 1].radius * tan(fabs(turn) / 2);
}

// The arc is inscribed between the tangents: under the rope if that presses down, else over it.
static bool make_tower(const struct expansion *expansion, int side, int support) {
  const struct tower_entry *tower =
      (struct tower_entry *)expansion->ropeway->towers.items + support - 1;
  const struct line_span *spans = expansion->line.spans[side];
  for (int span = support - 1; span <= support; span++) {
    double room = vec_distance(spans[span].catenary.from, spans[span].catenary.to);
    if (tangent_length(expansion, side, span) + tangent_length(expansion, side, span + 1) > room) {
      return fail_input(expansion->diagnostics,
                        "%s.radius: the arc does not fit in the span from '%s' to '%s'; make the "
                        "radius smaller or the span longer",
                        tower->entry.path, expansion->design.supports[span].name,
                        expansion->design.supports[span + 1].name);
    }
  }
  vec3 arriving = vec_unit(spans[support - 1].upper_force);
  vec3 leaving = vec_unit(spans[support].lower_force);
  double turn = vec_angle_about(arriving, leaving, vec(0, 1, 0));
  bool supports = turn >= 0;
  vec3 upward = vec_cross(vec_unit(vec_add(arriving, leaving)), vec(0, 1, 0));
  double depth = (supports ? 1 : -1) * tower->radius / cos(turn / 2);
  const char *name = arena_text(expansion->arena, "%s.%s", tower->entry.name, SIDE_NAMES[side]);
  struct wheel_entry *made = &expansion->wheels[2 * support + side];
  made->entry = (struct entry){true, name, tower->entry.path};
  made->wheel =
      (struct wheel){.is_tower = true,
                     .centre = vec_add_scaled(spans[support].catenary.from, -depth, upward),
                     .axis = vec(0, 1, 0),
                     .radius = tower->radius,
                     .friction = expansion->design.supports[support].resistance,
                     .trip_at = INFINITY};
  int place = side == SIDE_UP ? support : 2 * (expansion->design.support_count - 1) - support;
  expansion->path[place] =
      supports == (side == SIDE_UP) ? name : arena_text(expansion->arena, "-%s", name);
  return true;
}

static double loop_length(const struct expansion *expansion) {
  if (!isnan(expansion->ropeway->length)) {
    return expansion->ropeway->length;
  }
  double length = PI * expansion->ropeway->gauge;
  for (int side = SIDE_UP; side <= SIDE_DOWN; side++) {
    for (int span = 0; span + 1 < expansion->design.support_count; span++) {
      length += expansion->line.spans[side][span].catenary.length;
    }
  }
  return length;
}

static bool make_carriers(const struct expansion *expansion) {
  const struct fleet_entry *fleet = &expansion->ropeway->carriers;
  double length = loop_length(expansion);
  double count = round(length / fleet->spacing);
  if (count < 1 || count > CARRIER_LIMIT || fleet->offset >= length) {
    return fail_input(expansion->diagnostics,
                      "ropeway.carriers.%s: does not suit a loop of %.6g m; give it in m",
                      fleet->offset >= length ? "offset" : "spacing", length);
  }
  struct list *list = &expansion->description->carriers;
  struct list own = *list;
  struct carrier_entry *carriers = append(expansion->arena, list, (int)count, sizeof *carriers);
  for (int index = 0; carriers && index < (int)count; index++) {
    const char *name = arena_text(expansion->arena, "%d", index);
    if (find_entry(own, sizeof *carriers, name) >= 0) {
      return fail_input(expansion->diagnostics,
                        "carriers.%s: the ropeway has a carrier of this name; rename it", name);
    }
    double share = index / count;
    carriers[index] = (struct carrier_entry){
        .entry = {true, name, fleet->entry.path},
        .carrier = {.mass = fleet->mass, .payload = {fleet->payload.up, fleet->payload.down}},
        .rope = "haul",
        .at = fleet->offset,
        .share = fleet->offset + share * length < length ? share : share - 1};
  }
  return true;
}

static bool check_ropeway(const struct description *description, struct diagnostics *diagnostics) {
  const struct ropeway_entry *ropeway = &description->ropeway;
  for (int end = END_BOTTOM; end <= END_TOP; end++) {
    if (find_entry(description->wheels, sizeof(struct wheel_entry), END_NAMES[end]) >= 0) {
      return fail_input(diagnostics, "wheels.%s: the ropeway has a wheel of this name; rename it",
                        END_NAMES[end]);
    }
  }
  if (find_entry(description->ropes, sizeof(struct rope_entry), "haul") >= 0) {
    return fail_input(diagnostics, "ropes.haul: the ropeway has a rope of this name; rename it");
  }
  const struct station_entry *driven = station_at(ropeway, ropeway->drive.end);
  if (isfinite(ropeway->drive.trip_at) && driven->inertia == 0) {
    return fail_input(
        diagnostics,
        "ropeway.drive.trip_at: a drive that runs free needs %s.inertia; add it, in kg m2",
        driven->entry.path);
  }
  return true;
}

bool expand_ropeway(struct description *description, struct model *model, struct arena *arena,
                    struct diagnostics *diagnostics) {
  const struct ropeway_entry *ropeway = &description->ropeway;
  struct line_design design;
  struct line_solution line;
  if (!check_ropeway(description, diagnostics) ||
      !calculate_ropeway(description, true, &design, &line, arena, diagnostics)) {
    return false;
  }
  struct expansion expansion = {description, ropeway, design, line, arena, diagnostics, NULL, NULL};
  int first_wheel = description->wheels.count;
  int wheel_count = 2 + 2 * ropeway->towers.count;
  expansion.wheels = append(arena, &description->wheels, wheel_count, sizeof *expansion.wheels);
  struct rope_entry *rope = append(arena, &description->ropes, 1, sizeof *rope);
  if (!ALLOCATE(arena, expansion.path, wheel_count) || !rope || !expansion.wheels) {
    return fail_memory(diagnostics);
  }
  *rope = (struct rope_entry){{true, "haul", "ropeway"},
                              ropeway->material,
                              {wheel_count, (void *)expansion.path},
                              true,
                              ropeway->length,
                              NAN,
                              NAN,
                              ropeway->element_length};
  for (int end = END_BOTTOM; end <= END_TOP; end++) {
    make_bullwheel(&expansion, end);
    expansion.path[end * wheel_count / 2] = END_NAMES[end];
    model->boarding_wheels[end] = first_wheel + end;
  }
  for (int support = 1; support <= ropeway->towers.count; support++) {
    if (!make_tower(&expansion, SIDE_UP, support) || !make_tower(&expansion, SIDE_DOWN, support)) {
      return false;
    }
  }
  model->drive = first_wheel + ropeway->drive.end;
  model->tensioner = first_wheel + ropeway->tensioner.end;
  model->spliced_unloaded = true;
  return (!ropeway->carriers.entry.given || make_carriers(&expansion)) &&
         (!arena->exhausted || fail_memory(diagnostics));
}
