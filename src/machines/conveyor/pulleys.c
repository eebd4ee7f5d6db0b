#include "machines/conveyor/pulleys.h"

static void add_pulley(struct pulley_list *list, struct pulley_entry pulley, const char *name,
                       bool outside) {
  pulley.entry.name = name;
  pulley.outside = outside;
  list->items[list->count++] = pulley;
}

static double bend_radius(const struct pulley_entry *take_up) {
  return take_up->bend_radius > 0 ? take_up->bend_radius : take_up->radius;
}

// The bend pulleys have the take-up's friction, bearings and mass at the rim.
static void add_take_up(struct pulley_list *list, struct pulley_entry take_up,
                        struct arena *arena) {
  const char *name = take_up.entry.name;
  struct pulley_entry bend = take_up;
  bend.drop = 0;
  bend.radius = bend_radius(&take_up);
  bend.inertia *= square(bend.radius / take_up.radius);
  add_pulley(list, bend, arena_text(arena, "%s_in", name), true);
  add_pulley(list, take_up, name, false);
  add_pulley(list, bend, arena_text(arena, "%s_out", name), true);
}

struct pulley_list list_pulleys(const struct conveyor_entry *conveyor, struct arena *arena) {
  const struct tripper_entry *trippers = conveyor->trippers.items;
  const struct pulley_entry *others = conveyor->pulleys.items;
  struct pulley_list list = {0};
  if (!ALLOCATE(arena, list.items,
                2 + 2L * conveyor->trippers.count + 3L * conveyor->pulleys.count)) {
    return list;
  }
  add_pulley(&list, conveyor->tail, "tail", false);
  for (int index = 0; index < conveyor->trippers.count; index++) {
    const struct tripper_entry *tripper = &trippers[index];
    add_pulley(&list, tripper->upper, arena_text(arena, "%s_upper", tripper->entry.name), false);
    add_pulley(&list, tripper->lower, arena_text(arena, "%s_lower", tripper->entry.name), true);
  }
  list.head = list.count;
  add_pulley(&list, conveyor->head, "head", false);
  for (int index = 0; index < conveyor->pulleys.count; index++) {
    if (others[index].drop > 0) {
      add_take_up(&list, others[index], arena);
    } else {
      add_pulley(&list, others[index], others[index].entry.name, others[index].outside);
    }
  }
  return list;
}

bool check_pulleys(const struct conveyor_entry *conveyor, struct diagnostics *diagnostics) {
  const struct pulley_entry *pulleys = conveyor->pulleys.items;
  for (int index = 0; index < conveyor->pulleys.count; index++) {
    const struct pulley_entry *pulley = &pulleys[index];
    double least = 2 * (pulley->radius + bend_radius(pulley));
    if (pulley->drop == 0 && pulley->bend_radius > 0) {
      return fail_input(diagnostics,
                        "%s.bend_radius: only a pulley with a drop has bend pulleys; remove it",
                        pulley->entry.path);
    }
    if (pulley->drop > 0 && pulley->drop < least) {
      return fail_input(diagnostics,
                        "%s.drop: the take-up would not hang clear of its bend pulleys; give at "
                        "least %.4g, in m",
                        pulley->entry.path, least);
    }
  }
  return true;
}
