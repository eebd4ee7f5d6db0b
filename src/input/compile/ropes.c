#include "input/compile/ropes.h"

#include "input/compile/laying.h"
#include "input/compile/materials.h"
#include "input/compile/mesh.h"
#include "input/compile/passages.h"
#include "input/compile/riders.h"
#include "input/compile/rigid_bodies.h"
#include "input/compile/rod_seed.h"
#include "input/compile/rods.h"
#include "input/compile/rope_loads.h"
#include "input/compile/settling.h"
#include "input/compile/winches.h"

struct compiler {
  const struct description *description;
  struct model *model;
  struct arena *arena;
  struct diagnostics *diagnostics;
  struct route *routes;   // [rope_count]
  struct laying *layings; // [rope_count], as they hang

  int *point_uses; // [point_count]
  double *travel;  // m [wheel_count], as laid

  const struct stored_mesh *stored; // or NULL
};

static bool choose_length_source(const struct rope_entry *entry, struct rope *rope,
                                 struct diagnostics *diagnostics) {
  const char *path = entry->entry.path;
  if (!isnan(entry->elements) && !isnan(entry->element_length)) {
    return fail_input(diagnostics, "%s: give elements or element_length, not both", path);
  }
  if (!isnan(entry->length)) {
    rope->length = entry->length;
    return isnan(entry->tension) ||
           fail_input(diagnostics, "%s: give length or tension, not both", path);
  }
  if (rope->slide_wheel >= 0) {
    rope->length_source = LENGTH_FROM_SLIDE;
    if (!isnan(entry->tension)) {
      warn(diagnostics, "%s.tension is not used, since a slide sets this rope's tension", path);
    }
    return true;
  }
  rope->length_source = LENGTH_FROM_TENSION;
  rope->tension = entry->tension;
  return !isnan(entry->tension) ||
         fail_input(diagnostics, "%s: missing length or tension; add one, in m or in N", path);
}

static bool add_ice(const struct ice_entry *ice, struct rope *rope,
                    struct diagnostics *diagnostics) {
  struct material *material = &rope->material;
  if (!(ice->thickness > 0)) {
    return true;
  }
  if (isnan(material->diameter)) {
    return fail_input(diagnostics, "%s: needs the rope's diameter; add that to its material, in m",
                      ice->entry.path);
  }
  rope->ice = (struct ice){ice->thickness, ice_mass(ice, material->diameter)};
  material->mass_per_length += rope->ice.mass_per_length;
  material->diameter += 2 * ice->thickness;
  return true;
}

static bool has_held_ends(const struct model *model, const struct route *route) {
  return !route->closed && model->points[route->waypoints->point].held_axes == ALL_AXES &&
         model->points[route->waypoints[route->count - 1].point].held_axes == ALL_AXES;
}

static bool compile_rope(const struct compiler *compiler, int index) {
  const struct description *description = compiler->description;
  const struct rope_entry *entry = (const struct rope_entry *)description->ropes.items + index;
  struct model *model = compiler->model;
  struct route *route = &compiler->routes[index];
  struct rope *rope = &model->ropes[index];
  *rope = (struct rope){.name = entry->entry.name,
                        .path = entry->entry.path,
                        .closed = entry->closed,
                        .flows = rope_entry_flows(entry),
                        .transport_speed = entry->transport_speed,
                        .first_passage = model->passage_count,
                        .working_stretch = 1,
                        .station_count = entry->stations.count,
                        .stations = entry->stations.items,
                        .slide_wheel = -1};
  model->has_flow |= rope->flows;
  if (!take_material(description, entry->material, entry->entry.path, &rope->material,
                     compiler->diagnostics) ||
      !add_ice(&entry->ice, rope, compiler->diagnostics) ||
      !compile_rod_keys(entry, rope, compiler->diagnostics) ||
      !route_create(route, entry, description, compiler->arena, compiler->diagnostics)) {
    return false;
  }
  for (int item = route->count - 1; item >= 0; item--) {
    int wheel = route->waypoints[item].wheel;
    rope->passage_count +=
        wheel < 0 ? 0
                  : model->wheels[wheel].attached_count + (model->wheels[wheel].roller_count == 0);
    int point = point_at_waypoint(model, &route->waypoints[item]);
    if (point >= 0) {
      compiler->point_uses[point]++;
    }
    rope->slide_wheel = wheel >= 0 && model->wheels[wheel].slide.given ? wheel : rope->slide_wheel;
  }
  model->passage_count += rope->passage_count;
  bool is_chosen = choose_length_source(entry, rope, compiler->diagnostics);
  model->hints.spliced_unloaded |= rope->length_source == LENGTH_FROM_SLIDE &&
                                   model->wheels[rope->slide_wheel].slide.lock_at < 0;
  rope->seeks_tension = rope->length_source == LENGTH_FROM_TENSION &&
                        (rope->tension != 0 || (rope_is_rod(rope) && has_held_ends(model, route)));
  return is_chosen;
}

// kg: of the empty carriers on the rope.
static double carried_mass(const struct compiler *compiler, int rope_index) {
  double mass = 0;
  for (int index = 0; index < compiler->model->carrier_count; index++) {
    mass += compiler->model->carriers[index].rope == rope_index &&
                    !carrier_has_carriage(&compiler->model->carriers[index])
                ? compiler->model->carriers[index].mass
                : 0;
  }
  return mass;
}

static struct laying laying_of(const struct compiler *compiler, int index) {
  struct rope *rope = &compiler->model->ropes[index];
  return (struct laying){
      &compiler->routes[index],
      compiler->model,
      rope,
      vec_scale(rope->material.mass_per_length - rope_buoyancy(compiler->model, rope),
                compiler->model->gravity),
      compiler->travel,
      compiler->point_uses,
      compiler->diagnostics};
}

static bool hang_rope(const struct compiler *compiler, int index) {
  struct laying laying = laying_of(compiler, index);
  struct route *route = laying.route;
  if (!route_straighten(route, compiler->diagnostics)) {
    return false;
  }
  double length = 0;
  for (const struct waypoint *at = route->waypoints; at < route->waypoints + route->count; at++) {
    length += vec_distance(at->leg.from, at->leg.to) + at->radius * at->wrap;
  }
  length = larger(length, laying.rope->length);
  if (length > 0) {
    laying.weight = vec_add_scaled(laying.weight, carried_mass(compiler, index) / length,
                                   compiler->model->gravity);
  }
  if (rope_is_rod(laying.rope)) {
    laying.weight = rod_laying_weight(compiler->model, laying.rope, route, laying.weight);
  }
  compiler->layings[index] = laying;
  return lay_hanging(&laying) && (isfinite(route->length) && laying.rope->length > 0
                                      ? true
                                      : fail_input(compiler->diagnostics,
                                                   "%s.path: the rope cannot be laid along it; "
                                                   "check the order and signs of its wheels",
                                                   route->entry->entry.path));
}

// The tension as laid tells little where a free point is only guessed, and is then capped.
static double estimate_force(const struct compiler *compiler, int index) {
  const struct model *model = compiler->model;
  const struct rope *rope = &model->ropes[index];
  const struct route *route = &compiler->routes[index];
  double gravity = vec_length(model->gravity);
  double load =
      gravity * (rope->material.mass_per_length * rope->length + carried_mass(compiler, index));
  load += rider_loads(model, index);
  load = larger(load, rod_buckling_force(rope, rope->length));
  double cap = INFINITY;
  for (const struct waypoint *at = route->waypoints; at < route->waypoints + route->count; at++) {
    int met = point_at_waypoint(model, at);
    if (met >= 0 && model->points[met].held_axes != ALL_AXES) {
      const struct point *point = &model->points[met];
      load = larger(load, gravity * point->mass + vec_length(schedule_before(&point->force, 0)));
      cap = 0;
    }
  }
  double laid = 0;
  for (int element = 0; element < rope->element_count; element++) {
    laid = larger(laid, model->laid_tension[rope->first_element + element]);
  }
  cap = larger(cap,
               larger(rope->tension, load > 0 ? 30 * load : 1e-3 * rope->material.axial_stiffness));
  double force =
      larger(smaller(laid, cap), rope->passage_count > 0 && cap == INFINITY ? 0.01 * load : load);
  return force > 0 ? force : 1e-6 * rope->material.axial_stiffness;
}

// The catenaries lack the riders' loads. Newton's method comes down from too much tension more
// surely than it rises from too little.
static void seat_all_riders(const struct compiler *compiler) {
  struct model *model = compiler->model;
  for (int index = 0; index < model->rope_count; index++) {
    const struct rope *rope = &model->ropes[index];
    double load = rider_loads(model, index);
    seat_riders(compiler->description, model, index, model->laid_position);
    for (int node = 0; load > 0 && node < rope->element_count; node++) {
      double *tension = &model->laid_tension[rope->first_element + node];
      *tension = larger(*tension, load);
    }
  }
}

static bool place_hanging(const struct compiler *compiler) {
  struct model *model = compiler->model;
  if (!allocate_laying(model, compiler->arena)) {
    return fail_memory(compiler->diagnostics);
  }
  lump_ropes(model, &model->laid_lengths);
  for (int point = 0; point < model->point_count; point++) {
    model->laid_position[point] = model->points[point].at;
  }
  for (int wheel = 0; wheel < model->wheel_count; wheel++) {
    double travel = compiler->travel[wheel];
    model->laid_position[model->wheels[wheel].block].at[model->wheels[wheel].travel_axis] =
        isnan(travel) ? 0 : travel;
  }
  for (int index = 0; index < model->rope_count; index++) {
    struct rope *rope = &model->ropes[index];
    place_nodes(model, rope, &compiler->routes[index], model->laid_position, model->laid_tension);
    if (rope_is_rod(rope)) {
      seed_rod(model, rope, &compiler->routes[index], compiler->point_uses);
    }
    rope->force_scale = estimate_force(compiler, index);
    make_passages(model, index, &compiler->routes[index], compiler->diagnostics);
  }
  lump_ropes(model, &model->laid_lengths);
  hang_bodies(model);
  clear_obstacles(model, model->laid_position, false);
  seat_all_riders(compiler);
  return true;
}

// A length that is taken from the straight path grows with it.
static void lengthen_with_path(struct model *model, int index, double growth) {
  struct rope *rope = &model->ropes[index];
  if (rope->length_source == LENGTH_GIVEN || !(growth > 1)) {
    return;
  }
  rope->straight_length *= growth;
  if (rope->length_source == LENGTH_FROM_TENSION && !rope->seeks_tension &&
      model->settings.start == START_AS_LAID) {
    rope_set_length(model, index, growth * rope->length);
    lump_ropes(model, &model->laid_lengths);
  }
}

// Ropes that have riders go first, since other ropes may lead to where those come to lie.
static bool lay_ropes(const struct compiler *compiler,
                      bool (*lay)(const struct compiler *compiler, int index)) {
  for (int ridden = 1; ridden >= 0; ridden--) {
    for (int index = 0; index < compiler->model->rope_count; index++) {
      if (rope_is_ridden(compiler->model, index) != ridden) {
        continue;
      }
      if (!lay(compiler, index)) {
        return false;
      }
      move_riders_to_route(compiler->description, compiler->model, index, compiler->routes);
    }
  }
  return true;
}

static bool straighten_rope(const struct compiler *compiler, int index) {
  struct model *model = compiler->model;
  struct laying laying = laying_of(compiler, index);
  if (!lay_straight(&laying)) {
    return false;
  }
  lengthen_with_path(model, index, lead_into_grooves(model, laying.rope, laying.route));
  place_nodes(model, laying.rope, laying.route, model->straight_position, NULL);
  if (rope_is_rod(laying.rope) && !straighten_rod(model, laying.rope, laying.route,
                                                  compiler->point_uses, compiler->diagnostics)) {
    return false;
  }
  find_straight_nodes(model, index, laying.route);
  return true;
}

static bool place_straight(const struct compiler *compiler) {
  struct model *model = compiler->model;
  if (!ALLOCATE(compiler->arena, model->straight_position, model->block_count)) {
    return fail_memory(compiler->diagnostics);
  }
  for (int point = 0; point < model->point_count; point++) {
    model->straight_position[point] = model->points[point].at;
  }
  if (!lay_ropes(compiler, straighten_rope)) {
    return false;
  }
  clamp_bodies(model);
  clear_obstacles(model, model->straight_position, true);
  for (int index = 0; index < model->rope_count; index++) {
    seat_riders(compiler->description, model, index, model->straight_position);
  }
  rank_riders(model, model->settings.start == START_AS_LAID ? model->straight_position
                                                            : model->laid_position);
  return true;
}

static bool settle_ropes(const struct compiler *compiler) {
  return compiler->model->hints.laid_in_balance ||
         settle_layings(compiler->layings, compiler->model->rope_count,
                        &compiler->model->collision);
}

static bool route_and_mesh(struct compiler *compiler) {
  struct model *model = compiler->model;
  model->rope_count = compiler->description->ropes.count;
  if (model->rope_count == 0) {
    return fail_input(compiler->diagnostics, "ropes: missing; add a rope, a ropeway or a conveyor");
  }
  ALLOCATE(compiler->arena, model->ropes, model->rope_count);
  ALLOCATE(compiler->arena, compiler->routes, model->rope_count);
  ALLOCATE(compiler->arena, compiler->layings, model->rope_count);
  ALLOCATE(compiler->arena, compiler->point_uses, model->point_count);
  ALLOCATE(compiler->arena, compiler->travel, model->wheel_count);
  if (compiler->arena->exhausted) {
    return fail_memory(compiler->diagnostics);
  }
  for (int wheel = 0; wheel < model->wheel_count; wheel++) {
    compiler->travel[wheel] = NAN;
  }
  bool valid = true;
  for (int index = 0; valid && index < model->rope_count; index++) {
    valid = compile_rope(compiler, index);
  }
  for (int index = 0; index < model->rider_count; index++) {
    compiler->point_uses[model->riders[index].point]++;
  }
  return valid && check_ridden_ropes(model, compiler->routes, compiler->diagnostics) &&
         attach_winches(model, compiler->routes, compiler->diagnostics) &&
         lay_ropes(compiler, hang_rope) && settle_ropes(compiler) &&
         mesh_ropes(&(struct meshing){model, compiler->description->carriers.items,
                                      compiler->routes, compiler->arena, compiler->diagnostics,
                                      compiler->stored}) &&
         mesh_rods(compiler->description, model, compiler->arena, compiler->diagnostics) &&
         place_hanging(compiler) && place_straight(compiler) &&
         compile_rope_loads(compiler->description, model, compiler->arena, compiler->diagnostics);
}

bool compile_ropes(const struct description *description, const struct stored_mesh *stored,
                   struct model *model, struct arena *arena, struct diagnostics *diagnostics) {
  return route_and_mesh(&(struct compiler){.description = description,
                                           .model = model,
                                           .arena = arena,
                                           .diagnostics = diagnostics,
                                           .stored = stored});
}
