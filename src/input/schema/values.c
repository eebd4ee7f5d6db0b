#include "input/schema/values.h"

#include "input/schema/value_rows.h"
#include "input/text/suggestion.h"

static bool read_choice(const struct reading *reading, const cJSON *item, int *choice) {
  if (!cJSON_IsString(item)) {
    return refuse_value(reading, item);
  }
  struct suggestion suggestion;
  *choice = choose_among(reading->key->choices, item->valuestring, &suggestion);
  return *choice >= 0 || fail_input(reading->diagnostics, "%s: '%.60s' is not a choice; %s",
                                    reading->path, item->valuestring, suggestion_text(&suggestion));
}

static bool take_axes(const cJSON *item, int *axes) {
  *axes = cJSON_IsTrue(item) ? ALL_AXES : 0;
  if (!cJSON_IsString(item)) {
    return cJSON_IsBool(item);
  }
  for (const char *letter = item->valuestring; *letter; letter++) {
    if (*letter < 'x' || *letter > 'z') {
      return false;
    }
    *axes |= 1 << (*letter - 'x');
  }
  return true;
}

static bool take_plain(const struct key *key, const cJSON *item, void *target) {
  double *numbers = target;
  switch (key->type) {
  case KEY_BOOLEAN:
    *(bool *)target = cJSON_IsTrue(item);
    return cJSON_IsBool(item);
  case KEY_TEXT:
    *(const char **)target = item->valuestring;
    return cJSON_IsString(item);
  case KEY_VECTOR:
    return take_numbers(item, 3, numbers);
  case KEY_DIRECTION:
    if (!take_numbers(item, 3, numbers) || vec_length(*(vec3 *)target) < 1 / LARGEST_NUMBER) {
      return false;
    }
    *(vec3 *)target = vec_unit(*(vec3 *)target);
    return true;
  case KEY_INTERVAL:
    return take_numbers(item, 2, numbers) && numbers[0] <= numbers[1];
  case KEY_AXES:
    return take_axes(item, target);
  default:
    *numbers = item->valuedouble;
    return is_plain_number(item) && is_in_range(key, *numbers) &&
           (key->type == KEY_NUMBER || *numbers == floor(*numbers));
  }
}

bool read_value(const struct reading *reading, const cJSON *item, void *target) {
  switch (reading->key->type) {
  case KEY_CHOICE:
    return read_choice(reading, item, target);
  case KEY_SCHEDULE:
  case KEY_VECTOR_SCHEDULE:
    return read_schedule(reading, item, target);
  case KEY_CURVE:
    return read_curve(reading, item, target);
  case KEY_HEIGHTS:
    return read_heights(reading, item, target);
  case KEY_OUTLINE:
    return read_outline(reading, item, target);
  case KEY_NAMES:
    return read_names(reading, item, target);
  case KEY_ORDINALS:
    return read_ordinals(reading, item, target);
  case KEY_NUMBERS_BY_NAME:
    return read_numbers_by_name(reading, item, target);
  case KEY_PROFILE:
    return read_profile(reading, item, target);
  case KEY_WAYPOINTS:
    return read_waypoints(reading, item, target);
  case KEY_OVERRIDES:
    *(const cJSON **)target = item;
    return cJSON_IsObject(item) || refuse_value(reading, item);
  case KEY_COLUMNS:
    *(const cJSON **)target = item;
    return check_columns(reading, item);
  case KEY_OBJECT:
  case KEY_COLLECTION:
    return cJSON_IsObject(item) || refuse_value(reading, item);
  default:
    return take_plain(reading->key, item, target) || refuse_value(reading, item);
  }
}

void set_absent_value(const struct key *key, void *target) {
  double *numbers = target;
  if (key->type == KEY_NUMBER || key->type == KEY_WHOLE_NUMBER) {
    *numbers = key->fallback;
  } else if (key->type == KEY_NUMBERS_BY_NAME) {
    ((struct numbers_by_name *)target)->common = NAN;
  } else if (key->type == KEY_VECTOR) {
    numbers[2] = key->fallback;
  } else if (key->type == KEY_INTERVAL) {
    numbers[0] = -INFINITY;
    numbers[1] = INFINITY;
  }
}
