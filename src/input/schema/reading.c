#include "input/schema/reading.h"

#include "input/text/numbers.h"

#include <math.h>
#include <string.h>

static const char *const TYPE_NAMES[] = {
    [KEY_NUMBER] = "a number",
    [KEY_WHOLE_NUMBER] = "a whole number",
    [KEY_NUMBERS_BY_NAME] = "a number, or an object of numbers by name,",
    [KEY_BOOLEAN] = "true or false",
    [KEY_TEXT] = "text",
    [KEY_CHOICE] = "one of",
    [KEY_VECTOR] = "a vector [x, y, z]",
    [KEY_DIRECTION] = "a non-zero vector [x, y, z]",
    [KEY_INTERVAL] = "a pair [least, greatest]",
    [KEY_AXES] = "true, false, or axes such as \"yz\"",
    [KEY_SCHEDULE] = "a schedule of numbers",
    [KEY_VECTOR_SCHEDULE] = "a schedule of vectors",
    [KEY_CURVE] = "a list of two or more pairs of numbers",
    [KEY_HEIGHTS] = "a list of two or more [z, factor] or [z, factor, turn]",
    [KEY_NAMES] = "a list of names",
    [KEY_ORDINALS] = "a list of whole numbers from 1 up",
    [KEY_PROFILE] = "a list of two or more [x, z]",
    [KEY_WAYPOINTS] = "a list of two or more [time, [x, y, z], ...]",
    [KEY_OUTLINE] = "a list of three or more [y, z]",
    [KEY_OVERRIDES] = "an object of dotted paths and values",
    [KEY_COLUMNS] = "an object of equally long lists of numbers",
    [KEY_OBJECT] = "an object",
    [KEY_COLLECTION] = "an object of named objects"};

void describe_value(const struct key *key, char *text, int size) {
  char detail[256] = "";
  if (key->range == RANGE_BETWEEN) {
    format_text(detail, sizeof detail, " from %g to %g", key->low, key->high);
  } else if (key->range != RANGE_ANY) {
    format_text(detail, sizeof detail, key->range == RANGE_POSITIVE ? " above 0" : " from 0 up");
  }
  for (int index = 0; key->choices && key->choices[index]; index++) {
    int used = (int)strlen(detail);
    format_text(detail + used, (int)sizeof detail - used, "%s \"%s\"", index ? "," : "",
                key->choices[index]);
  }
  format_text(text, size, "%s%s%s%s%s", TYPE_NAMES[key->type], detail, *key->unit ? ", in " : "",
              key->unit, key->may_be_table ? ", or the path of a CSV table" : "");
}

const cJSON *find_quoted_number(const cJSON *item) {
  const cJSON *found =
      cJSON_IsString(item) && fault_of_quoted_number(item->valuestring) ? item : NULL;
  for (const cJSON *child = item->child; child && !found; child = child->next) {
    found = find_quoted_number(child);
  }
  return found;
}

static bool takes_numbers(const struct key *key) {
  return key->type != KEY_BOOLEAN && key->type != KEY_TEXT && key->type != KEY_AXES &&
         key->type != KEY_NAMES && key->type != KEY_OVERRIDES && !key->choices && !key->children;
}

bool refuse_value(const struct reading *reading, const cJSON *item) {
  static const char *const SCHEDULE_FORMS =
      " (a constant, rows [[time, value], ...] or {\"mean\", \"amplitude\", \"frequency\"})";
  char wanted[384];
  describe_value(reading->key, wanted, sizeof wanted);
  const cJSON *quoted = takes_numbers(reading->key) ? find_quoted_number(item) : NULL;
  char *found = cJSON_PrintUnformatted(quoted ? quoted : item);
  bool schedule = reading->key->type == KEY_SCHEDULE || reading->key->type == KEY_VECTOR_SCHEDULE;
  diagnostics_set_error(reading->diagnostics, FAILURE_INPUT, "%s: %.60s %s; give %s%s",
                        reading->path, found ? found : "this value",
                        quoted ? fault_of_quoted_number(quoted->valuestring) : "is not valid here",
                        wanted, schedule ? SCHEDULE_FORMS : "");
  cJSON_free(found);
  return false;
}

bool is_plain_number(const cJSON *item) {
  return item && cJSON_IsNumber(item) && fabs(item->valuedouble) <= LARGEST_NUMBER;
}

bool is_in_range(const struct key *key, double value) {
  switch (key->range) {
  case RANGE_POSITIVE:
    return value >= 1 / LARGEST_NUMBER;
  case RANGE_NOT_NEGATIVE:
    return value >= 0;
  case RANGE_BETWEEN:
    return value >= key->low && value <= key->high;
  default:
    return true;
  }
}

bool take_numbers(const cJSON *item, int count, double *numbers) {
  if (!cJSON_IsArray(item) || cJSON_GetArraySize(item) != count) {
    return false;
  }
  for (const cJSON *number = item->child; number; number = number->next) {
    if (!is_plain_number(number)) {
      return false;
    }
    *numbers++ = number->valuedouble;
  }
  return true;
}
