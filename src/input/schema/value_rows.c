#include "input/schema/value_rows.h"

#include "base/limits.h"
#include "base/members.h"
#include "input/schema/s_curve.h"
#include "input/text/suggestion.h"

static bool take_scheduled(const struct key *key, const cJSON *item, vec3 *value) {
  if (key->type == KEY_VECTOR_SCHEDULE) {
    return take_numbers(item, 3, value->at);
  }
  *value = vec(is_plain_number(item) ? item->valuedouble : 0, 0, 0);
  return is_plain_number(item) && is_in_range(key, value->x);
}

static bool read_sine(const struct reading *reading, const cJSON *item, struct schedule *schedule) {
  const cJSON *mean = member_of(item, "mean");
  const cJSON *frequency = member_of(item, "frequency");
  const cJSON *amplitude = member_of(item, "amplitude");
  for (const cJSON *member = item->child; member; member = member->next) {
    static const char *const KEYS[] = {"mean", "amplitude", "frequency", NULL};
    struct suggestion suggestion;
    if (choose_among(KEYS, member->string, &suggestion) < 0) {
      return fail_input(reading->diagnostics, "%s.%.200s: unknown key of a sine; %s", reading->path,
                        member->string, suggestion_text(&suggestion));
    }
  }
  if (!frequency || !amplitude) {
    return fail_input(reading->diagnostics, "%s.%s: missing, and a sine needs it; add it",
                      reading->path, frequency ? "amplitude" : "frequency");
  }
  if (!is_plain_number(frequency) || frequency->valuedouble < 0) {
    const struct key key = {.unit = "Hz", .range = RANGE_NOT_NEGATIVE};
    const char *path = arena_text(reading->arena, "%s.frequency", reading->path);
    return refuse_value(&(struct reading){reading->arena, reading->diagnostics, &key, path},
                        frequency);
  }
  schedule->frequency = frequency->valuedouble;
  const struct key any_sign = {.type = reading->key->type};
  bool valid = (!mean || take_scheduled(reading->key, mean, &schedule->mean)) &&
               take_scheduled(&any_sign, amplitude, &schedule->amplitude) &&
               is_in_range(reading->key, schedule->mean.x - fabs(schedule->amplitude.x));
  return valid || refuse_value(reading, item);
}

static bool read_rows(const struct reading *reading, const cJSON *item, struct schedule *schedule) {
  if (!ALLOCATE(reading->arena, schedule->rows, cJSON_GetArraySize(item))) {
    return fail_memory(reading->diagnostics);
  }
  for (const cJSON *pair = item->child; pair; pair = pair->next) {
    int index = schedule->row_count++;
    struct schedule_row *row = &schedule->rows[index];
    if (!cJSON_IsArray(pair) || cJSON_GetArraySize(pair) != 2 || !is_plain_number(pair->child) ||
        !take_scheduled(reading->key, pair->child->next, &row->value)) {
      return refuse_value(reading, pair);
    }
    row->time = pair->child->valuedouble;
    if (index > 0 && row->time < row[-1].time) {
      return fail_input(reading->diagnostics,
                        "%s: time %g comes after time %g; put the rows in order of time",
                        reading->path, row->time, row[-1].time);
    }
    if (index > 1 && row->time == row[-2].time) {
      return fail_input(reading->diagnostics,
                        "%s: three rows have time %g; a jump takes two, so remove one",
                        reading->path, row->time);
    }
  }
  return true;
}

static bool read_s_curve(const struct reading *reading, const cJSON *item,
                         struct schedule *schedule) {
  const cJSON *rows = member_of(item, "s_curve");
  if (cJSON_GetArraySize(item) > 1 || !cJSON_IsArray(rows) || cJSON_GetArraySize(rows) < 2) {
    return fail_input(reading->diagnostics,
                      "%s.s_curve: takes two or more rows of time and value, and no key beside "
                      "it; give it as in {\"s_curve\": [[0, 0], [30, 4]]}",
                      reading->path);
  }
  return read_rows(reading, rows, schedule) &&
         (ease_schedule(schedule, reading->arena) || fail_memory(reading->diagnostics));
}

bool read_schedule(const struct reading *reading, const cJSON *item, struct schedule *schedule) {
  *schedule = (struct schedule){.given = true};
  if (cJSON_IsObject(item)) {
    return (member_of(item, "s_curve") ? read_s_curve : read_sine)(reading, item, schedule);
  }
  if (cJSON_IsArray(item) && cJSON_IsArray(item->child)) {
    return read_rows(reading, item, schedule);
  }
  return take_scheduled(reading->key, item, &schedule->mean) || refuse_value(reading, item);
}

// Room for the items of a list, which must have `least` or more; or NULL with an error.
static void *allocate_items(const struct reading *reading, const cJSON *list, int least,
                            size_t item_size) {
  if (!cJSON_IsArray(list) || cJSON_GetArraySize(list) < least) {
    refuse_value(reading, list);
    return NULL;
  }
  void *items = arena_allocate(reading->arena, cJSON_GetArraySize(list), item_size);
  return items || fail_memory(reading->diagnostics) ? items : NULL;
}

// {"wheel": name, "turns": count}, of which the second may be left out.
static bool read_turns(const struct reading *reading, const cJSON *item, const char **name,
                       int *turns) {
  const cJSON *count = member_of(item, "turns");
  *name = cJSON_GetStringValue(member_of(item, "wheel"));
  *turns = is_plain_number(count) ? count->valueint : 0;
  bool is_whole = !count || (is_plain_number(count) && *turns == count->valuedouble);
  return (*name && cJSON_GetArraySize(item) == 1 + (count != NULL) && is_whole && *turns >= 0 &&
          *turns <= MOST_TURNS) ||
         fail_input(reading->diagnostics,
                    "%s: an object here is {\"wheel\": name, \"turns\": count}, with a whole count "
                    "from 0 to %d; give that, or a name",
                    reading->path, MOST_TURNS);
}

bool read_names(const struct reading *reading, const cJSON *item, struct turned_path *path) {
  const char **names = allocate_items(reading, item, 0, sizeof *names);
  int *turns = names ? allocate_items(reading, item, 0, sizeof *turns) : NULL;
  if (!turns) {
    return false;
  }
  *path = (struct turned_path){{0, (void *)names}, turns};
  for (const cJSON *name = item->child; name; name = name->next) {
    int index = path->names.count++;
    names[index] = cJSON_GetStringValue(name);
    if (cJSON_IsObject(name) ? !read_turns(reading, name, &names[index], &turns[index])
                             : !names[index] && !refuse_value(reading, item)) {
      return false;
    }
  }
  return true;
}

bool read_ordinals(const struct reading *reading, const cJSON *item, struct list *list) {
  int *ordinals = allocate_items(reading, item, 1, sizeof *ordinals);
  if (!ordinals) {
    return false;
  }
  *list = (struct list){0, ordinals};
  for (const cJSON *number = item->child; number; number = number->next) {
    if (!is_plain_number(number) || number->valueint < 1 ||
        number->valueint != number->valuedouble) {
      return refuse_value(reading, item);
    }
    ordinals[list->count++] = number->valueint;
  }
  return true;
}

bool read_numbers_by_name(const struct reading *reading, const cJSON *item,
                          struct numbers_by_name *numbers) {
  vec3 value = vec_zero();
  if (!cJSON_IsObject(item) || !item->child) {
    bool is_valid = take_scheduled(reading->key, item, &value);
    *numbers = (struct numbers_by_name){.common = value.x};
    return is_valid || refuse_value(reading, item);
  }
  *numbers = (struct numbers_by_name){.common = NAN};
  if (!ALLOCATE(reading->arena, numbers->items, cJSON_GetArraySize(item))) {
    return fail_memory(reading->diagnostics);
  }
  for (const cJSON *member = item->child; member; member = member->next) {
    if (!take_scheduled(reading->key, member, &value)) {
      return refuse_value(reading, member);
    }
    numbers->items[numbers->count++] = (struct named_number){member->string, value.x};
  }
  return true;
}

bool read_profile(const struct reading *reading, const cJSON *item, struct list *list) {
  vec3 *corners = allocate_items(reading, item, 2, sizeof *corners);
  if (!corners) {
    return false;
  }
  *list = (struct list){0, corners};
  for (const cJSON *corner = item->child; corner; corner = corner->next) {
    double pair[2] = {0, 0};
    if (!take_numbers(corner, 2, pair)) {
      return refuse_value(reading, corner);
    }
    if (list->count > 0 && pair[0] <= corners[list->count - 1].x) {
      return fail_input(reading->diagnostics,
                        "%s: %g comes after %g; put the rows in order of rising %s", reading->path,
                        pair[0], corners[list->count - 1].x,
                        reading->key->type == KEY_CURVE ? "speed" : "x");
    }
    corners[list->count++] = vec(pair[0], 0, pair[1]);
  }
  return true;
}

bool read_curve(const struct reading *reading, const cJSON *item, struct schedule *curve) {
  struct list list = {0};
  if (!read_profile(reading, item, &list)) {
    return false;
  }
  *curve = (struct schedule){.given = true, .row_count = list.count};
  if (!ALLOCATE(reading->arena, curve->rows, list.count)) {
    return fail_memory(reading->diagnostics);
  }
  const vec3 *corners = list.items;
  for (int index = 0; index < list.count; index++) {
    if (!is_in_range(reading->key, corners[index].z)) {
      return refuse_value(reading, item);
    }
    curve->rows[index] = (struct schedule_row){corners[index].x, vec(corners[index].z, 0, 0)};
  }
  return true;
}

static bool take_waypoint(const cJSON *row, struct tow_waypoint *waypoint) {
  if (!cJSON_IsArray(row) || !is_plain_number(row->child)) {
    return false;
  }
  waypoint->time = row->child->valuedouble;
  for (const cJSON *item = row->child->next; item; item = item->next) {
    int index = waypoint->count++;
    bool is_free = index > 0 && cJSON_IsNull(item);
    if (index == MOST_DERIVATIVES ||
        (!is_free && !take_numbers(item, 3, waypoint->derivatives[index].at))) {
      return false;
    }
    waypoint->free |= is_free ? 1 << index : 0;
  }
  return waypoint->count > 0;
}

bool read_waypoints(const struct reading *reading, const cJSON *item, struct list *list) {
  struct tow_waypoint *waypoints = allocate_items(reading, item, 2, sizeof *waypoints);
  if (!waypoints) {
    return false;
  }
  *list = (struct list){0, waypoints};
  for (const cJSON *row = item->child; row; row = row->next) {
    if (!take_waypoint(row, &waypoints[list->count++])) {
      return find_quoted_number(row)
                 ? refuse_value(reading, row)
                 : fail_input(
                       reading->diagnostics,
                       "%s: row %d is not valid; give [time, [x, y, z]], and after the position "
                       "up to %d of its derivatives, each a vector or null",
                       reading->path, list->count, MOST_DERIVATIVES - 1);
    }
  }
  return true;
}

bool read_heights(const struct reading *reading, const cJSON *item, struct schedule *profile) {
  *profile = (struct schedule){.given = true};
  profile->rows = allocate_items(reading, item, 2, sizeof *profile->rows);
  if (!profile->rows) {
    return false;
  }
  for (const cJSON *line = item->child; line; line = line->next) {
    double numbers[3] = {0, 0, 0};
    if (!take_numbers(line, 2, numbers) && !take_numbers(line, 3, numbers)) {
      return refuse_value(reading, line);
    }
    struct schedule_row *row = &profile->rows[profile->row_count++];
    if (row > profile->rows && numbers[0] <= row[-1].time) {
      return fail_input(reading->diagnostics,
                        "%s: %g comes after %g; put the rows in order of rising z", reading->path,
                        numbers[0], row[-1].time);
    }
    if (fabs(numbers[2]) > 2 * PI) {
      warn(reading->diagnostics,
           "%s: a turn of %g is very large; check that it is in rad, not degrees", reading->path,
           numbers[2]);
    }
    *row = (struct schedule_row){numbers[0],
                                 vec_scale(numbers[1], vec(cos(numbers[2]), sin(numbers[2]), 0))};
  }
  return true;
}

bool read_outline(const struct reading *reading, const cJSON *item, struct list *list) {
  vec3 *corners = allocate_items(reading, item, 3, sizeof *corners);
  if (!corners) {
    return false;
  }
  *list = (struct list){0, corners};
  for (const cJSON *corner = item->child; corner; corner = corner->next) {
    if (!take_numbers(corner, 2, corners[list->count++].at)) {
      return refuse_value(reading, corner);
    }
  }
  return true;
}

static bool check_column(const struct reading *reading, const cJSON *column, int count) {
  if (!cJSON_IsArray(column) || cJSON_GetArraySize(column) != count) {
    return fail_input(reading->diagnostics,
                      "%s.%.200s: give a list of %d numbers, one for each time", reading->path,
                      column->string, count);
  }
  bool is_time = strcmp(column->string, "time") == 0;
  for (const cJSON *number = column->child; number; number = number->next) {
    if (!is_plain_number(number)) {
      return refuse_value(reading, number);
    }
    if (is_time && number != column->child && number->valuedouble < number->prev->valuedouble) {
      return fail_input(reading->diagnostics,
                        "%s: time %g comes after time %g; put the rows in order of time",
                        reading->path, number->valuedouble, number->prev->valuedouble);
    }
  }
  return true;
}

bool check_columns(const struct reading *reading, const cJSON *item) {
  if (!cJSON_IsObject(item)) {
    return refuse_value(reading, item);
  }
  const cJSON *times = member_of(item, "time");
  if (!cJSON_IsArray(times) || !times->child || cJSON_GetArraySize(item) < 2) {
    return fail_input(reading->diagnostics,
                      "%s: needs the list time and one for each result, as in {\"time\": [0, 1], "
                      "\"drive.speed\": [2.5, 2.1]}; or give the path of a CSV table",
                      reading->path);
  }
  bool valid = true;
  for (const cJSON *column = item->child; valid && column; column = column->next) {
    valid = check_column(reading, column, cJSON_GetArraySize(times));
  }
  return valid;
}
