#include "output/report/abridgement.h"

#include "base/members.h"
#include "output/report/columns.h"

#include <fnmatch.h>
#include <string.h>

enum { LONGEST_TEXT = 2000, MOST_ITEMS = 1000, MOST_PROBLEMS = 400 };

// `end` is "min" or "max".
static void put_tension(struct source *source, const cJSON *extremes, const char *end) {
  const char *pattern = arena_text(&source->arena, "ropes.*.tension_%s", end);
  double sign = strcmp(end, "max") == 0 ? 1 : -1;
  const cJSON *best = NULL;
  for (const cJSON *item = extremes->child; item; item = item->next) {
    if (fnmatch(pattern, item->string, 0) == 0 &&
        (!best || sign * number_of(item, end) > sign * number_of(best, end))) {
      best = item;
    }
  }
  if (best) {
    struct json_tree *data = &source->data;
    cJSON *object = tree_put(data, data->root, arena_text(&source->arena, "tension.%s", end),
                             cJSON_CreateObject());
    tree_text(data, object, "name", best->string);
    tree_number(data, object, "value", number_of(best, end));
    tree_number(data, object, "time",
                number_of(best, arena_text(&source->arena, "time_of_%s", end)));
    const cJSON *place = member_of(best, arena_text(&source->arena, "place_of_%s", end));
    if (place) {
      tree_put(data, object, "position", cJSON_Duplicate(place, true));
    }
  }
}

static void cut_extremes(struct source *source, cJSON *extremes) {
  long count = cJSON_GetArraySize(extremes);
  const char **names = NULL;
  enum column_tier *tiers = NULL;
  if (count <= MAIN_COLUMNS + OTHER_COLUMNS || !ALLOCATE(&source->arena, names, count) ||
      !ALLOCATE(&source->arena, tiers, count)) {
    return;
  }
  cJSON *item = extremes->child;
  for (long index = 0; item; index++, item = item->next) {
    names[index] = item->string;
  }
  choose_columns(names, count, tiers);
  item = extremes->child;
  for (long index = 0; item; index++) {
    cJSON *next = item->next;
    if (tiers[index] == TIER_LEFT_OUT) {
      cJSON_Delete(cJSON_DetachItemViaPointer(extremes, item));
    }
    item = next;
  }
  source_note(source,
              "The tables and histories show %d of the %ld results. The verdict covers them all, "
              "and summary.json has the rest.",
              MAIN_COLUMNS + OTHER_COLUMNS, count);
}

static void cut(struct source *source, cJSON *item) {
  if (cJSON_IsString(item) && strlen(item->valuestring) > LONGEST_TEXT) {
    memcpy(item->valuestring + LONGEST_TEXT - 3, "...", 4);
  }
  const char *name = item->string ? item->string : "a list";
  int most = strcmp(name, "problems") == 0 ? MOST_PROBLEMS : MOST_ITEMS;
  int count = 0;
  for (cJSON *child = item->child, *next = NULL; child; child = next) {
    next = child->next;
    if (++count > most) {
      cJSON_Delete(cJSON_DetachItemViaPointer(item, child));
    } else {
      cut(source, child);
    }
  }
  if (count > most) {
    source_note(source,
                "Only the first %d of %d in '%.100s' are listed; summary.json has the rest.", most,
                count, name);
  }
}

void abridge_summary(struct source *source, cJSON *summary) {
  static const char *const REPEATED[] = {"points", "ropes", "wheels", "towers", "carriers"};
  cJSON *extremes = cJSON_GetObjectItemCaseSensitive(summary, "extremes");
  if (cJSON_IsObject(extremes)) {
    put_tension(source, extremes, "min");
    put_tension(source, extremes, "max");
    cut_extremes(source, extremes);
    for (size_t index = 0; index < sizeof REPEATED / sizeof *REPEATED; index++) {
      cJSON_DeleteItemFromObjectCaseSensitive(summary, REPEATED[index]);
    }
  }
  for (cJSON *item = summary->child; item; item = item->next) {
    if (item != extremes) {
      cut(source, item);
    }
  }
}
