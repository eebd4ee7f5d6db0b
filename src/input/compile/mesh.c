#include "input/compile/mesh.h"

#include "base/limits.h"
#include "input/compile/defaults.h"
#include "input/compile/graded_mesh.h"
#include "input/compile/laying.h"
#include "input/compile/passages.h"
#include "input/compile/winches.h"

#include <stdlib.h>

// A place that needs a node.
struct site {
  double distance; // m, at the length as laid
  double fixed, share;
  int point;   // or -1
  int carrier; // or -1
  bool optional;
  int mark;
};

struct plan {
  struct site *sites;
  int site_count;
};

static int compare_sites(const void *first, const void *second) {
  const struct site *a = first;
  const struct site *b = second;
  return a->distance != b->distance ? (int)sign_of(a->distance - b->distance) : b->point - a->point;
}

static void add_site(struct plan *plan, const struct rope *rope, struct site site) {
  site.distance = site.fixed + site.share * rope->length;
  plan->sites[plan->site_count++] = site;
}

// A node goes on each small wheel that bends the rope, so that at rest the kink is in its place.
static void list_path_sites(struct plan *plan, const struct rope *rope, const struct route *route,
                            double element_length) {
  int start = route->waypoints[route_start(route).waypoint].point;
  add_site(plan, rope, (struct site){.point = start, .carrier = -1});
  add_site(
      plan, rope,
      (struct site){.share = 1,
                    .carrier = -1,
                    .point = route->closed ? start : route->waypoints[route->count - 1].point});
  for (int index = 0; index < route->count; index++) {
    const struct waypoint *waypoint = &route->waypoints[index];
    double share = share_at_waypoint(route, index);
    bool kinks = waypoint->wheel >= 0 && waypoint->wrap > 0.02 &&
                 touches_segments(waypoint->radius, waypoint->wrap, element_length);
    if (kinks || (waypoint->point >= 0 && share > 0 && route_next(route, index) >= 0)) {
      add_site(plan, rope,
               (struct site){
                   .share = share, .point = waypoint->point, .carrier = -1, .optional = kinks});
    }
  }
}

static bool place_carriers(const struct meshing *meshing) {
  for (int index = 0; index < meshing->model->carrier_count; index++) {
    const struct carrier_entry *entry = &meshing->carriers[index];
    struct carrier *carrier = &meshing->model->carriers[index];
    const struct rope *rope = &meshing->model->ropes[carrier->rope];
    double distance = entry->at + entry->share * rope->length;
    if (entry->share == 0 && distance > rope->length * (1 + 1e-12) && !meshing->stored) {
      return fail_input(meshing->diagnostics,
                        "%s.at: %g m is beyond the end of ropes.%s; give at most %.6g m",
                        entry->entry.path, entry->at, rope->name, rope->length);
    }
    // Spread carriers were counted round a loop whose length was only estimated.
    carrier->start = entry->at;
    carrier->start_share = entry->share - (entry->share != 0 ? floor(distance / rope->length) : 0);
  }
  return true;
}

static bool needs_node(const struct carrier *carrier, int rope_index) {
  return carrier->rope == rope_index && !carrier->travels;
}

static void list_carrier_sites(const struct model *model, struct plan *plan, int rope_index) {
  for (int index = 0; index < model->carrier_count; index++) {
    const struct carrier *carrier = &model->carriers[index];
    if (needs_node(carrier, rope_index)) {
      add_site(plan, &model->ropes[rope_index],
               (struct site){.fixed = carrier->start,
                             .share = carrier->start_share,
                             .point = -1,
                             .carrier = index});
    }
  }
}

static bool is_crowded(const struct plan *plan, int index, double room, const struct site *kept) {
  const struct site *site = &plan->sites[index];
  for (const struct site *other = site + 1;
       other < plan->sites + plan->site_count && other->distance < site->distance + room; other++) {
    if (!other->optional) {
      return true;
    }
  }
  return kept && site->distance - kept->distance < room;
}

// Grips that all but coincide with another site share its node. A rope's ends and points prevail.
static void make_marks(struct plan *plan, struct rope *rope, double element_length) {
  const struct site *kept = NULL;
  for (int index = 0; index < plan->site_count; index++) {
    struct site *site = &plan->sites[index];
    if (site->optional && is_crowded(plan, index, 0.4 * element_length, kept)) {
      site->mark = -1;
      continue;
    }
    bool merges = kept && site->distance - kept->distance < 1e-4 * element_length &&
                  (site->carrier >= 0 || kept->carrier >= 0);
    rope->mark_count += !merges;
    site->mark = rope->mark_count - 1;
    if (!merges || site->carrier < 0) {
      rope->marks[site->mark] = (struct mark){0, site->fixed, site->share};
      kept = site;
    }
  }
}

static double mark_distance(const struct rope *rope, int index) {
  return rope->marks[index].fixed + rope->marks[index].share * rope->length;
}

// With a count given, the marks go to the nearest nodes of an even mesh.
static void count_elements(struct rope *rope, const struct rope_entry *entry,
                           double element_length) {
  bool is_default = isnan(entry->elements) && isnan(entry->element_length);
  for (int index = 1; index < rope->mark_count; index++) {
    double before = rope->marks[index - 1].node;
    double section = mark_distance(rope, index) - mark_distance(rope, index - 1);
    double node = before + (is_default ? ceil(section / element_length - 1e-9)
                                       : round(section / element_length));
    if (!isnan(entry->elements)) {
      node = smaller(round(mark_distance(rope, index) / element_length),
                     entry->elements - (rope->mark_count - 1 - index));
    }
    rope->marks[index].node = (int)larger(node, before + 1);
  }
  rope->element_count = rope->marks[rope->mark_count - 1].node;
}

static double wanted_element_length(const struct meshing *meshing, int rope_index) {
  const struct rope_entry *entry = meshing->routes[rope_index].entry;
  if (!isnan(entry->elements)) {
    return meshing->model->ropes[rope_index].length / entry->elements;
  }
  return isnan(entry->element_length)
             ? default_element_length(meshing->model, rope_index, &meshing->routes[rope_index])
             : entry->element_length;
}

// The sites keep their marks, among which those of the winches' leads come in.
static bool plan_winches(const struct meshing *meshing, int rope_index, struct plan *plan) {
  struct rope *rope = &meshing->model->ropes[rope_index];
  int last = rope->mark_count - 1;
  int shift[2];
  if (!add_spare_nodes(meshing->model, rope, &meshing->routes[rope_index], shift,
                       meshing->diagnostics)) {
    return false;
  }
  for (struct site *site = plan->sites; site < plan->sites + plan->site_count; site++) {
    site->mark += (site->mark > 0) * shift[0] + (site->mark == last) * shift[1];
  }
  return true;
}

static bool plan_rope(const struct meshing *meshing, int rope_index, struct plan *plan) {
  struct model *model = meshing->model;
  struct rope *rope = &model->ropes[rope_index];
  const struct route *route = &meshing->routes[rope_index];
  if (route->entry->in_place.given) {
    return grade_mesh(model, rope, route, meshing->arena, meshing->diagnostics);
  }
  const char *key = isnan(route->entry->elements) ? "element_length" : "elements";
  double element_length = wanted_element_length(meshing, rope_index);
  if (!(model->element_count + rope->length / element_length <= MOST_ELEMENTS)) {
    return fail_input(meshing->diagnostics,
                      "%s.%s: the model would have more than %d elements; make them longer",
                      route->entry->entry.path, key, MOST_ELEMENTS);
  }
  long most = route->count + 4L;
  for (int index = 0; index < model->carrier_count; index++) {
    most += model->carriers[index].rope == rope_index;
  }
  if (!ALLOCATE(meshing->arena, plan->sites, most) ||
      !ALLOCATE(meshing->arena, rope->marks, most)) {
    return fail_memory(meshing->diagnostics);
  }
  list_path_sites(plan, rope, route, element_length);
  list_carrier_sites(model, plan, rope_index);
  qsort(plan->sites, (size_t)plan->site_count, sizeof *plan->sites, compare_sites);
  make_marks(plan, rope, element_length);
  count_elements(rope, route->entry, element_length);
  if (!plan_winches(meshing, rope_index, plan)) {
    return false;
  }
  return !rope->closed || rope->element_count >= 3 ||
         fail_input(meshing->diagnostics,
                    "%s.%s: a closed rope needs at least 3 elements; make them shorter",
                    route->entry->entry.path, key);
}

bool take_stored_marks(struct rope *rope, const struct stored_rope *stored, struct arena *arena) {
  if (!ALLOCATE(arena, rope->marks, stored->mark_count)) {
    return false;
  }
  for (rope->mark_count = 0; rope->mark_count < stored->mark_count; rope->mark_count++) {
    rope->marks[rope->mark_count] = stored->marks[rope->mark_count].mark;
  }
  rope->element_count = rope->marks[rope->mark_count - 1].node;
  return true;
}

static bool take_stored_plan(const struct meshing *meshing, int rope_index, struct plan *plan) {
  struct model *model = meshing->model;
  struct rope *rope = &model->ropes[rope_index];
  const struct stored_rope *stored = &meshing->stored->ropes[rope_index];
  long most = stored->mark_count;
  for (int index = 0; index < model->carrier_count; index++) {
    most += model->carriers[index].rope == rope_index;
  }
  if (!take_stored_marks(rope, stored, meshing->arena) ||
      !ALLOCATE(meshing->arena, plan->sites, most)) {
    return fail_memory(meshing->diagnostics);
  }
  for (int mark = 0; mark < stored->mark_count; mark++) {
    add_site(plan, rope,
             (struct site){.point = stored->marks[mark].point, .carrier = -1, .mark = mark});
  }
  for (int index = 0; index < model->carrier_count; index++) {
    if (needs_node(&model->carriers[index], rope_index)) {
      add_site(
          plan, rope,
          (struct site){.point = -1, .carrier = index, .mark = meshing->stored->grip_marks[index]});
    }
  }
  return true;
}

// Nodes are numbered as the heads of their elements, so those of a chain follow each other.
static void connect_rope(struct model *model, const struct rope *rope, const struct plan *plan) {
  int *head = &model->head[rope->first_element];
  int *tail = &model->tail[rope->first_element];
  for (int index = 0; index < rope->element_count; index++) {
    head[index] = -1;
  }
  for (const struct site *site = plan->sites; site < plan->sites + plan->site_count; site++) {
    if (site->point >= 0) {
      int node = rope->marks[site->mark].node;
      *(node == 0 ? tail : &head[node - 1]) = site->point;
    }
  }
  for (int index = 0; index < rope->element_count; index++) {
    head[index] = head[index] < 0 ? model->block_count++ : head[index];
    if (index + 1 < rope->element_count || rope->closed) {
      tail[(index + 1) % rope->element_count] = head[index];
    }
  }
  for (const struct site *site = plan->sites; site < plan->sites + plan->site_count; site++) {
    if (site->carrier >= 0) {
      struct carrier *carrier = &model->carriers[site->carrier];
      carrier->node = rope->marks[site->mark].node;
      carrier->block = rope_block(model, rope, carrier->node);
      carrier->body = carrier_swings(carrier) ? carrier->body : carrier->block;
    }
  }
}

bool mesh_ropes(const struct meshing *meshing) {
  struct model *model = meshing->model;
  struct plan *plans = NULL;
  if (!ALLOCATE(meshing->arena, plans, model->rope_count)) {
    return fail_memory(meshing->diagnostics);
  }
  if (!place_carriers(meshing)) {
    return false;
  }
  for (int rope = 0; rope < model->rope_count; rope++) {
    if (!(meshing->stored ? take_stored_plan : plan_rope)(meshing, rope, &plans[rope])) {
      return false;
    }
    count_spare_nodes(model, &model->ropes[rope]);
    model->ropes[rope].first_element = model->element_count;
    model->element_count += model->ropes[rope].element_count;
  }
  ALLOCATE(meshing->arena, model->tail, model->element_count);
  ALLOCATE(meshing->arena, model->head, model->element_count);
  ALLOCATE_ALIGNED(meshing->arena, model->laid_lengths.element, model->element_count, 0);
  if (meshing->arena->exhausted) {
    return fail_memory(meshing->diagnostics);
  }
  model->block_count = model->first_rope_block;
  for (int rope = 0; rope < model->rope_count; rope++) {
    connect_rope(model, &model->ropes[rope], &plans[rope]);
    if (!rope_set_length(model, rope, model->ropes[rope].length)) {
      return fail_input(meshing->diagnostics,
                        "%s.path: two of its points are at one place; move one of them",
                        meshing->routes[rope].entry->entry.path);
    }
  }
  return true;
}

bool allocate_laying(struct model *model, struct arena *arena) {
  ALLOCATE(arena, model->passages, model->passage_count);
  ALLOCATE(arena, model->laid_lengths.node, model->block_count);
  ALLOCATE(arena, model->laid_lengths.buoyant_mass, model->block_count);
  ALLOCATE(arena, model->laid_lengths.mass, model->block_count);
  ALLOCATE(arena, model->laid_position, model->block_count);
  ALLOCATE(arena, model->laid_tension, model->element_count);
  return !arena->exhausted;
}

void place_nodes(const struct model *model, const struct rope *rope, const struct route *route,
                 vec3 *position, double *tension) {
  struct route_place place = route_start(route);
  double scale = route->length / rope->length;
  double distance = 0;
  for (const struct waypoint *at = route->waypoints; at < route->waypoints + route->count; at++) {
    if (point_at_waypoint(model, at) >= 0) {
      position[point_at_waypoint(model, at)] = laid_point_at(model, at);
    }
  }
  for (int node = 0; node < rope->element_count; node++) {
    int element = rope->first_element + node;
    if (model->tail[element] >= model->first_rope_block) {
      place = route_place_at(route, place, scale * distance);
      position[model->tail[element]] = place.position;
    }
    if (tension) {
      place = route_place_at(route, place,
                             scale * (distance + model->laid_lengths.element[element] / 2));
      tension[element] = place.tension;
    }
    distance += model->laid_lengths.element[element];
  }
}
