#include "input/compile/winches.h"

#include "base/limits.h"
#include "input/compile/winch_reach.h"
#include "input/schema/reader.h"
#include "kernel/model/leads.h"

static const double PLAIN_RADIUS = 0.25; // m, at which a drum without one is drawn
static const double LEAST_APPROACH = 2;  // elements between a winch and a wheel

static const double LENGTH_MARGIN = 1.02; // statics may yet shorten the elements, to meet a tension

// The spare nodes of a winch that does not say what it stores come in lots, so that a small change
// of the run leaves the mesh as it is.
enum { SPARE_NODE_LOT = 500, LEAST_EXTRA_NODES = 50, MOST_FORESEEN_NODES = 20000 };

static bool check_winch(const struct wheel_entry *entry, struct diagnostics *diagnostics) {
  const struct wheel *drum = &entry->wheel;
  if (!drum->rim_speed.given && drum->inertia == 0) {
    return fail_input(diagnostics, "%s: give a speed, in m/s, or an inertia and a radius",
                      entry->entry.path);
  }
  return drum->radius > 0 || drum->inertia == 0 ||
         fail_input(diagnostics,
                    "%s.radius: missing, and an inertia or a torque needs it; add that of the "
                    "rope on the drum, in m",
                    entry->entry.path);
}

static struct wheel_entry make_drum(const struct point_entry *point, struct arena *arena) {
  struct wheel_entry drum = point->winch;
  drum.entry.name = arena_text(arena, "%s.winch", point->entry.name);
  drum.on = point->entry.name;
  drum.wheel.is_drum = true;
  drum.wheel.centre = point->point.at;
  drum.wheel.axis = vec(0, 1, 0);
  drum.wheel.radius = drum.wheel.radius > 0 ? drum.wheel.radius : PLAIN_RADIUS;
  drum.slide.slide = (struct slide){.stroke = {-INFINITY, INFINITY}, .lock_at = INFINITY};
  return drum;
}

bool add_drums(struct description *description, struct model *model, struct arena *arena,
               struct diagnostics *diagnostics) {
  const struct point_entry *points = description->points.items;
  int count = 0;
  for (int index = 0; index < description->points.count; index++) {
    count += points[index].winch.entry.given;
  }
  if (count == 0) {
    return true;
  }
  struct wheel_entry *wheels = NULL;
  if (!ALLOCATE(arena, wheels, description->wheels.count + count) ||
      !ALLOCATE(arena, model->winches, count)) {
    return fail_memory(diagnostics);
  }
  COPY(wheels, (struct wheel_entry *)description->wheels.items, description->wheels.count);
  description->wheels.items = wheels;
  for (int index = 0; index < description->points.count; index++) {
    const struct wheel_entry *entry = &points[index].winch;
    if (!entry->entry.given) {
      continue;
    }
    int rope = entry->wound
                   ? require_entry(description->ropes, sizeof(struct rope_entry), entry->wound,
                                   entry->entry.path, "rope", "rope", diagnostics)
                   : -1;
    if ((entry->wound && rope < 0) || !check_winch(entry, diagnostics)) {
      return false;
    }
    model->winches[model->winch_count++] = (struct winch){.point = index,
                                                          .wheel = description->wheels.count,
                                                          .rope = rope,
                                                          .stored = entry->stored,
                                                          .has_radius = entry->wheel.radius > 0};
    wheels[description->wheels.count++] = make_drum(&points[index], arena);
  }
  return !arena->exhausted || fail_memory(diagnostics);
}

// What a rope has that no winch can wind, or NULL.
static const char *obstacle_to_winding(const struct model *model, int index) {
  const struct rope *rope = &model->ropes[index];
  if (rope_is_rod(rope)) {
    return "has bending stiffness; remove EI from its material";
  }
  if (rope->flows) {
    return "has a mesh in place; remove its transport_speed";
  }
  return rope_is_ridden(model, index)
             ? "has a point riding on it; end it at a free point, and winch that by a second rope"
             : NULL;
}

// Returns how many ends it could wind, and takes the last. A rope that it names is the only one.
static int find_ends(const struct model *model, struct winch *winch, const struct route *routes) {
  int named = winch->rope;
  int count = 0;
  for (int index = 0; index < model->rope_count; index++) {
    const struct route *route = &routes[index];
    for (int end = 0; end < 2 && !route->closed && (named < 0 || named == index); end++) {
      if (route->waypoints[end ? route->count - 1 : 0].point == winch->point) {
        winch->rope = index;
        winch->end = end;
        count++;
      }
    }
  }
  return count;
}

static bool attach_winch(struct model *model, struct winch *winch, const struct route *routes,
                         struct diagnostics *diagnostics) {
  const char *path = model->wheels[winch->wheel].name;
  for (const struct route *route = routes; route < routes + model->rope_count; route++) {
    for (int item = 0; item < route->count; item++) {
      if (route->waypoints[item].wheel == winch->wheel) {
        return fail_input(diagnostics, "%s.path: name the winch's point, and not its drum",
                          route->entry->entry.path);
      }
    }
  }
  const char *which = winch->rope < 0 ? "no rope ends" : "its rope does not end";
  int count = find_ends(model, winch, routes);
  if (count == 0) {
    return fail_input(diagnostics, "%s: %s here; put the point first or last in a path", path,
                      which);
  }
  if (count > 1) {
    return fail_input(diagnostics,
                      "%s: %d ends of rope meet here, and it winds only one; name that in its key "
                      "rope, or give the others a point of their own",
                      path, count);
  }
  const char *obstacle = obstacle_to_winding(model, winch->rope);
  return !obstacle || fail_input(diagnostics, "%s: cannot wind ropes.%s, which %s", path,
                                 model->ropes[winch->rope].name, obstacle);
}

bool attach_winches(struct model *model, const struct route *routes,
                    struct diagnostics *diagnostics) {
  for (int index = 0; index < model->winch_count; index++) {
    if (!attach_winch(model, &model->winches[index], routes, diagnostics)) {
      return false;
    }
  }
  return true;
}

static double winch_reserve(const struct model *model, const struct winch *winch,
                            const struct route *route) {
  return isnan(winch->stored) ? foreseen_reach(model, winch, route) : winch->stored;
}

double rope_reserve(const struct model *model, const struct rope *rope, const struct route *route) {
  double reserve = 0;
  for (int end = 0; end < 2; end++) {
    const struct winch *winch = winch_at_end(model, rope, end);
    reserve += winch ? winch_reserve(model, winch, route) : 0;
  }
  return reserve > 2 * rope->length ? reserve : 0;
}

// m from a winch to the rim of the wheel next to it in the path. Infinite without one.
static double approach_of(const struct winch *winch, const struct route *route) {
  const struct waypoint *own = &route->waypoints[winch->end ? route->count - 1 : 0];
  const struct waypoint *next = own + (winch->end ? -1 : 1);
  return next->wheel < 0 ? INFINITY : vec_distance(own->centre, next->centre) - next->radius;
}

double longest_winched_element(const struct model *model, const struct rope *rope,
                               const struct route *route) {
  double longest = INFINITY;
  double total = rope->length + rope_reserve(model, rope, route);
  for (int end = 0; end < 2; end++) {
    const struct winch *winch = winch_at_end(model, rope, end);
    if (winch) {
      longest = smaller(longest, clamp(total / 1000, rope->length / 20, rope->length / 2));
      longest =
          smaller(longest, larger(approach_of(winch, route) / (LEAST_APPROACH + 1), total / 50000));
    }
  }
  return longest;
}

static double spare_nodes(const struct model *model, const struct winch *winch,
                          const struct route *route, double element_length) {
  if (isnan(model->settings.duration)) { // nothing will be paid out
    return 0;
  }
  double nodes = LENGTH_MARGIN / element_length; // for each metre
  double needed = ceil(nodes * winch_reserve(model, winch, route)) + 2;
  if (!isnan(winch->stored)) {
    return needed;
  }
  needed = larger(nodes * scheduled_reach(model, winch), smaller(needed, MOST_FORESEEN_NODES));
  return SPARE_NODE_LOT * ceil((needed + LEAST_EXTRA_NODES) / SPARE_NODE_LOT);
}

// Puts a mark on the node next to one end, if there is none. Returns whether it has.
static bool mark_lead(struct rope *rope, int end) {
  int before = end ? rope->mark_count - 2 : 0;
  struct mark from = rope->marks[before];
  struct mark to = rope->marks[before + 1];
  if (to.node - from.node == 1) {
    return false;
  }
  for (int index = rope->mark_count++; index > before + 1; index--) {
    rope->marks[index] = rope->marks[index - 1];
  }
  int node = end ? to.node - 1 : 1;
  double share = (double)(node - from.node) / (to.node - from.node);
  rope->marks[before + 1] = (struct mark){node, from.fixed + share * (to.fixed - from.fixed),
                                          from.share + share * (to.share - from.share)};
  return true;
}

static bool check_mesh(const struct model *model, const struct winch *winch,
                       const struct route *route, double element_length, double spare,
                       struct diagnostics *diagnostics) {
  const struct rope *rope = &model->ropes[winch->rope];
  const char *path = model->wheels[winch->wheel].name;
  double approach = approach_of(winch, route);
  if (approach < LEAST_APPROACH * element_length) {
    return fail_input(diagnostics,
                      "%s: is only %.3g m from the next wheel, and needs %g elements there; move "
                      "it away, or shorten ropes.%s.element_length",
                      path, approach, LEAST_APPROACH, rope->name);
  }
  if (rope->element_count == 1 && winch_at_end(model, rope, !winch->end)) {
    return fail_input(diagnostics, "ropes.%s.elements: give at least one for each winch",
                      rope->name);
  }
  return model->element_count + rope->element_count + spare <= MOST_ELEMENTS ||
         fail_input(diagnostics,
                    "%s: with the rope that it may pay out, the model would have more than %d "
                    "elements; make them longer, or give less as stored",
                    path, MOST_ELEMENTS);
}

bool add_spare_nodes(const struct model *model, struct rope *rope, const struct route *route,
                     int shift[2], struct diagnostics *diagnostics) {
  double element_length = rope_mean_element(rope);
  for (int end = 0; end < 2; end++) {
    const struct winch *winch = winch_at_end(model, rope, end);
    shift[end] = 0;
    if (!winch) {
      continue;
    }
    double spare = spare_nodes(model, winch, route, element_length);
    if (!check_mesh(model, winch, route, element_length, spare, diagnostics)) {
      return false;
    }
    shift[end] = mark_lead(rope, end);
    for (int index = end ? rope->mark_count - 1 : 1; index < rope->mark_count; index++) {
      rope->marks[index].node += (int)spare;
    }
    rope->element_count += (int)spare;
  }
  return true;
}

void count_spare_nodes(struct model *model, struct rope *rope) {
  for (struct winch *at = model->winches; at < model->winches + model->winch_count; at++) {
    if (&model->ropes[at->rope] == rope) {
      const struct mark *lead = &rope->marks[at->end ? rope->mark_count - 2 : 0];
      at->spare_count = lead[1].node - lead->node - 1;
      rope->spare_count += at->spare_count;
    }
  }
}
