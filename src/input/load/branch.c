#include "input/load/branch.h"

#include "base/members.h"
#include "input/load/as_built.h"
#include "kernel/model/rail.h"
#include "kernel/model/schedules.h"

#include <string.h>

enum { PATH_SIZE = 512 };

// Keys that do not touch the past, and those that, like schedules, may if their times lie in it.
static const char *const FREE_KEYS[] = {"format",
                                        "title",
                                        "limits",
                                        "line",
                                        "modes",
                                        "response",
                                        "simulation.duration",
                                        "simulation.step",
                                        "simulation.step_tolerance",
                                        "simulation.output_interval",
                                        "simulation.frame_interval",
                                        "simulation.solver",
                                        "simulation.tolerance",
                                        "simulation.threads",
                                        NULL};
static const char *const EVENT_KEYS[] = {"trip_at", "release_at", "lock_at",
                                         "brakes",  "time",       NULL};

struct differences {
  struct branch *branch;
  char fixed[PATH_SIZE]; // the first key that may not differ, or ""
  char timed[PATH_SIZE]; // those whose times must be looked at
};

static bool is_among(const char *word, const char *const *words) {
  while (*words && strcmp(*words, word) != 0) {
    words++;
  }
  return *words;
}

static bool is_timed(const struct key *key) {
  return key->type == KEY_SCHEDULE || key->type == KEY_VECTOR_SCHEDULE ||
         key->type == KEY_WAYPOINTS || is_among(key->name, EVENT_KEYS);
}

// The row of a member of `parent`. That of a collection's member is an object with the same keys.
static struct key key_of_member(const struct key *parent, const char *name) {
  if (parent->type == KEY_COLLECTION) {
    return (struct key){.name = "", .type = KEY_OBJECT, .children = parent->children};
  }
  for (const struct key *key = parent->children; key && key->name; key++) {
    if (strcmp(key->name, name) == 0) {
      return *key;
    }
  }
  return (struct key){.name = ""};
}

static void compare_objects(const cJSON *first, const cJSON *second, const struct key *key,
                            const char *path, struct differences *found);

static void compare_members(const cJSON *first, const cJSON *second, const struct key *parent,
                            const char *parent_path, struct differences *found) {
  const char *name = (first ? first : second)->string;
  char path[PATH_SIZE];
  format_text(path, sizeof path, "%s%s%s", parent_path, *parent_path ? "." : "", name);
  if (is_among(path, FREE_KEYS) || (first && second && cJSON_Compare(first, second, true))) {
    return;
  }
  struct key key = key_of_member(parent, name);
  if (is_timed(&key)) {
    size_t used = strlen(found->timed);
    format_text(found->timed + used, (int)(PATH_SIZE - used), "%s%s", used ? ", " : "", path);
    found->branch->has_other_events = true;
    found->branch->has_other_brakes |= strcmp(name, "brakes") == 0;
  } else if (first && second && cJSON_IsObject(first) && cJSON_IsObject(second)) {
    compare_objects(first, second, &key, path, found);
  } else if (!*found->fixed) {
    format_text(found->fixed, PATH_SIZE, "%s", path);
  }
}

static void compare_objects(const cJSON *first, const cJSON *second, const struct key *key,
                            const char *path, struct differences *found) {
  for (const cJSON *item = first->child; item; item = item->next) {
    compare_members(item, member_of(second, item->string), key, path, found);
  }
  for (const cJSON *item = second->child; item; item = item->next) {
    if (!member_of(first, item->string)) {
      compare_members(NULL, item, key, path, found);
    }
  }
}

static bool values_agree(vec3 first, vec3 second) {
  return vec_distance(first, second) <= 1e-12 * vec_length(first);
}

static bool agree_at(const struct schedule *first, const struct schedule *second, double time,
                     double end) {
  return time < 0 || time > end ||
         (values_agree(schedule_before(first, time), schedule_before(second, time)) &&
          values_agree(schedule_after(first, time), schedule_after(second, time)));
}

// Rows differ at one of their corners if at all. Sines are tried at times that no period fits, and
// curves at as many as they have terms.
static bool schedules_agree(const struct schedule *first, const struct schedule *second,
                            double end) {
  bool agree = true;
  for (int sample = 0; sample <= 8; sample++) {
    agree &= agree_at(first, second, end * cbrt(sample / 8.0), end);
  }
  for (int side = 0; side < 2; side++) {
    const struct schedule *own = side ? second : first;
    for (int row = 0; row < own->row_count; row++) {
      agree &= agree_at(first, second, own->rows[row].time, end);
      for (int term = 1; own->curves && row > 0 && term < CURVE_TERMS; term++) {
        double from = larger(0, own->rows[row - 1].time);
        double span = smaller(end, own->rows[row].time) - from;
        agree &= span <= 0 || agree_at(first, second, from + span * term / CURVE_TERMS, end);
      }
    }
  }
  return agree;
}

// The two models have as many of each part.
static bool all_schedules_agree(const struct model *now, const struct model *then, double time) {
  struct schedule_walk earlier = schedules_after(then, NULL);
  FOR_EACH_SCHEDULE (at, now) {
    if (!schedules_agree(at.schedule, earlier.schedule, time)) {
      return false;
    }
    next_schedule(then, &earlier);
  }
  return true;
}

static bool events_agree(double first, double second, double time) {
  return first == second || smaller(first, second) > time;
}

static bool pasts_agree(const struct model *now, struct model *then, double time) {
  bool agree = now->point_count == then->point_count && now->wheel_count == then->wheel_count &&
               now->rope_count == then->rope_count && now->drag_count == then->drag_count &&
               now->feed_count == then->feed_count &&
               now->rope_load_count == then->rope_load_count && now->has_flow == then->has_flow;
  for (int index = 0; agree && index < now->rope_count; index++) {
    agree = now->ropes[index].bulk.travels == then->ropes[index].bulk.travels;
  }
  for (int index = 0; agree && index < now->rail_count; index++) { // geared for the drive's speed
    agree = now->rails[index].slow_ratio == then->rails[index].slow_ratio;
  }
  for (int index = 0; agree && index < now->point_count; index++) {
    agree = now->points[index].held_axes == then->points[index].held_axes &&
            events_agree(now->points[index].release_at, then->points[index].release_at, time);
  }
  for (int index = 0; agree && index < now->wheel_count; index++) {
    const struct wheel *wheels[2] = {&now->wheels[index], &then->wheels[index]};
    agree = wheels[0]->rim_speed.given == wheels[1]->rim_speed.given &&
            events_agree(wheels[0]->trip_at, wheels[1]->trip_at, time) &&
            events_agree(wheels[0]->slide.lock_at, wheels[1]->slide.lock_at, time);
    if (wheel_is_imposed(wheels[1], wheels[1]->trip_at, time)) { // so its brake has had no say yet
      then->wheels[index].brake_torque = wheels[0]->brake_torque;
    }
  }
  agree &= !now->fluid.gusts || now->fluid.gusts->speed == then->fluid.gusts->speed;
  agree &= now->accident_count == then->accident_count;
  for (int index = 0; agree && index < now->accident_count; index++) {
    agree = events_agree(now->accidents[index].time, then->accidents[index].time, time);
  }
  return agree && all_schedules_agree(now, then, time);
}

static bool judge_past(const struct model *model, const cJSON *earlier, double time,
                       const char *keys, struct diagnostics *diagnostics) {
  struct arena arena = {0};
  struct whole_description *description = NULL;
  struct model then;
  struct conveyor conveyor;
  struct diagnostics *unheard = NULL;
  bool agree = ALLOCATE(&arena, description, 1) && ALLOCATE(&arena, unheard, 1) &&
               load_model(earlier, NULL, description, &then, &conveyor, &arena, unheard) &&
               pasts_agree(model, &then, time);
  bool exhausted = arena.exhausted;
  arena_free(&arena);
  if (exhausted) {
    return fail_memory(diagnostics);
  }
  return agree || fail_input(diagnostics,
                             "%s: would change the run before its checkpoint, at time %.9g s; keep "
                             "what happens up to then, or run the model from its start",
                             keys, time);
}

bool judge_branch(const cJSON *document, const struct model *model, const cJSON *earlier,
                  double time, struct branch *branch, struct diagnostics *diagnostics) {
  *branch = (struct branch){0};
  struct differences found = {.branch = branch};
  compare_objects(document, earlier, &(struct key){.type = KEY_OBJECT, .children = MODEL_KEYS}, "",
                  &found);
  if (*found.fixed) {
    return fail_input(
        diagnostics,
        "%s: differs from the model of the checkpoint, and only schedules, trips, brakes, limits "
        "and how long and finely to run may; give the same, or run the model from its start",
        found.fixed);
  }
  return !*found.timed || judge_past(model, earlier, time, found.timed, diagnostics);
}
