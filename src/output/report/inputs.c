#include "output/report/inputs.h"

#include "base/members.h"
#include "input/load/model_keys.h"
#include "output/results/provenance.h"

enum { MOST_PARTS = 400, MOST_OF_A_KIND = 120, LONGEST_VALUE = 240, MOST_MEASURED = 150000 };

static const struct key *key_named(const struct key *keys, const char *name) {
  while (keys->name && strcmp(keys->name, name) != 0) {
    keys++;
  }
  return keys;
}

// Of a long list, such as the terrain, only the length is given.
static void put_value(struct json_tree *data, cJSON *values, const struct key *key,
                      const cJSON *item) {
  cJSON *entry = tree_put(data, values, NULL, cJSON_CreateObject());
  tree_text(data, entry, "key", item->string);
  tree_text(data, entry, "unit", key->unit ? key->unit : "");
  char *text = cJSON_PrintUnformatted(item);
  data->broken |= !text;
  if (text && strlen(text) <= (cJSON_IsArray(item) ? 1 : 8) * (size_t)LONGEST_VALUE) {
    tree_put(data, entry, "value", cJSON_Duplicate(item, true));
  } else {
    tree_number(data, entry, "count", cJSON_GetArraySize(item));
  }
  cJSON_free(text);
}

static bool holds_parts(const struct key *key, const cJSON *item) {
  return key->children && cJSON_IsObject(item) && item->child;
}

// Adds the object's own values as one part, and then the objects within it. Returns how many parts
// were left out.
static int put_part(struct source *source, cJSON *parts, const char *path, const struct key *keys,
                    const cJSON *object) {
  if (cJSON_GetArraySize(parts) >= MOST_PARTS) {
    return 1;
  }
  struct json_tree *data = &source->data;
  cJSON *part = tree_put(data, parts, NULL, cJSON_CreateObject());
  tree_text(data, part, "path", path);
  cJSON *values = tree_put(data, part, "values", cJSON_CreateArray());
  int left_out = 0;
  for (const cJSON *item = object->child; item && item->string; item = item->next) {
    const struct key *key = key_named(keys, item->string);
    const char *below = arena_text(&source->arena, "%s%s%s", path, *path ? "." : "", item->string);
    if (!holds_parts(key, item)) {
      put_value(data, values, key, item);
    } else if (key->type != KEY_COLLECTION) {
      left_out += put_part(source, parts, below, key->children, item);
    } else {
      int count = 0;
      for (const cJSON *one = item->child; one; one = one->next) {
        left_out +=
            ++count > MOST_OF_A_KIND
                ? 1
                : put_part(source, parts, arena_text(&source->arena, "%s.%s", below, one->string),
                           key->children, one);
      }
    }
  }
  return left_out;
}

// Of too many numbers, every `stride`th row is kept.
static void put_measured(struct source *source, const cJSON *measured) {
  long rows = cJSON_GetArraySize(member_of(measured, "time"));
  long stride = rows * cJSON_GetArraySize(measured) / MOST_MEASURED + 1;
  float *numbers = NULL;
  if (rows == 0 || !ALLOCATE(&source->arena, numbers, rows)) {
    return;
  }
  struct json_tree *data = &source->data;
  tree_number(data, data->root, "measured.stride", (double)stride);
  cJSON *columns = tree_put(data, data->root, "measured.columns", cJSON_CreateArray());
  for (const cJSON *column = measured->child; column; column = column->next) {
    long count = 0;
    long row = 0;
    for (const cJSON *cell = column->child; cell && row < rows; cell = cell->next, row++) {
      if (row % stride == 0) {
        numbers[count++] = (float)cJSON_GetNumberValue(cell);
      }
    }
    cJSON *entry = tree_put(data, columns, NULL, cJSON_CreateObject());
    tree_text(data, entry, "name", column->string);
    source_pack(source, entry, "values", numbers, count);
  }
}

static bool has_checksum(struct source *source, const cJSON *model, const char *checksum) {
  struct provenance found = {0};
  source->data.broken |= !provenance_take_checksum(&found, model);
  return strcmp(checksum, found.checksum) == 0;
}

// The stored model is not among the checksummed files, as it may be the user's own. If it stated no
// format, it was given one when it was stored.
static bool is_as_solved(struct source *source, cJSON *model, const cJSON *summary) {
  const char *checksum = text_of(member_of(summary, "provenance"), "model_checksum");
  if (!*checksum || has_checksum(source, model, checksum)) {
    return true;
  }
  cJSON_DeleteItemFromObjectCaseSensitive(model, "format");
  return has_checksum(source, model, checksum);
}

void add_inputs(struct source *source, const char *prefix, const cJSON *summary) {
  const char *name = arena_text(&source->arena, "%smodel-as-run.json", prefix);
  name = source_has(source, name) ? name : arena_text(&source->arena, "%smodel.json", prefix);
  cJSON *model = source_read_optional(source, name);
  if (!model) {
    source_note(source, "%s is missing or cannot be read, so the inputs are not listed.", name);
    return;
  }
  struct json_tree *data = &source->data;
  tree_text(data, data->root, "inputs.file", name);
  tree_put(data, data->root, "inputs.as_solved",
           cJSON_CreateBool(is_as_solved(source, model, summary)));
  if (cJSON_IsObject(member_of(model, "measured"))) {
    if (!*prefix) {
      put_measured(source, member_of(model, "measured"));
    }
    cJSON_DeleteItemFromObjectCaseSensitive(model, "measured");
  }
  cJSON *parts = tree_put(data, data->root, "inputs.parts", cJSON_CreateArray());
  tree_number(data, data->root, "inputs.left_out", put_part(source, parts, "", MODEL_KEYS, model));
  cJSON_Delete(model);
}
