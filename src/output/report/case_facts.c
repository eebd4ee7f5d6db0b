#include "output/report/case_facts.h"

#include "base/members.h"
#include "output/report/inputs.h"
#include "output/report/scene.h"

enum { MOST_LABELS = 200, MOST_WHEELS = 1500 };

static cJSON *read_of_case(struct source *source, const char *name, const char *file) {
  return source_read_optional(source, arena_text(&source->arena, "cases/%s/%s", name, file));
}

// Case names may hold dots, so they cannot be part of a path.
static cJSON *put_named(struct source *source, cJSON *object, const char *name, cJSON *item) {
  if (!cJSON_AddItemToObject(object, name, item)) {
    cJSON_Delete(item);
    source->data.broken = true;
    return NULL;
  }
  return item;
}

// A study may move its towers, so each place is named in the scene of its own case.
static void put_landmarks(struct source *source, cJSON *scenes, const cJSON *finding) {
  const char *name = text_of(finding, "case");
  bool is_needed = cJSON_GetArraySize(scenes) == 0 || strstr(text_of(finding, "where"), " near (");
  cJSON *scene =
      is_needed && !member_of(scenes, name) ? read_of_case(source, name, SCENE_FILE) : NULL;
  if (!scene) {
    return;
  }
  struct json_tree *data = &source->data;
  cJSON *own = put_named(source, scenes, name, cJSON_CreateObject());
  int count = cJSON_GetArraySize(member_of(scene, "wheels"));
  if (count > 0 && count <= MOST_WHEELS) {
    tree_put(data, own, "wheels", cJSON_DetachItemFromObjectCaseSensitive(scene, "wheels"));
  }
  if (member_of(scene, "plan")) {
    tree_put(data, own, "plan", cJSON_DetachItemFromObjectCaseSensitive(scene, "plan"));
  }
  if (member_of(scene, "tracks")) {
    tree_put(data, own, "tracks", cJSON_DetachItemFromObjectCaseSensitive(scene, "tracks"));
  }
  cJSON_Delete(scene);
}

// Keeps the overrides of a case under `label`, if none are there yet and there is room.
static void put_overrides(struct source *source, cJSON *object, const char *label,
                          const char *name) {
  if (member_of(object, label) || cJSON_GetArraySize(object) >= MOST_LABELS) {
    return;
  }
  cJSON *summary = read_of_case(source, name, "summary.json");
  const cJSON *list = member_of(member_of(summary, "provenance"), "overrides");
  put_named(source, object, label, list ? cJSON_Duplicate(list, true) : cJSON_CreateNull());
  if (summary && !member_of(source->data.root, "inputs_case")) {
    add_inputs(source, arena_text(&source->arena, "cases/%s/", name), summary);
    tree_text(&source->data, source->data.root, "inputs_case", name);
  }
  cJSON_Delete(summary);
}

// A load case, and a swept value that has a name, are spelt out by the first case that has them.
static void put_changes(struct source *source, const cJSON *summary) {
  struct json_tree *data = &source->data;
  cJSON *load_cases = tree_put(data, data->root, "load_cases", cJSON_CreateObject());
  cJSON *values = tree_put(data, data->root, "named_values", cJSON_CreateObject());
  for (const cJSON *item = items_of(summary, "cases"); item; item = item->next) {
    if (!has_text(item, "status", "ok")) {
      continue;
    }
    put_overrides(source, load_cases, text_of(item, "load_case"), text_of(item, "name"));
    for (const cJSON *value = items_of(item, "values"); value; value = value->next) {
      if (cJSON_IsString(value) && value->string) {
        put_overrides(source, values,
                      arena_text(&source->arena, "%s=%s", value->string, value->valuestring),
                      text_of(item, "name"));
      }
    }
  }
}

void add_case_facts(struct source *source, const cJSON *summary) {
  static const char *const FINDINGS[] = {"checks", "worst", "incidents"};
  cJSON *scenes = tree_put(&source->data, source->data.root, "scenes", cJSON_CreateObject());
  for (size_t index = 0; index < sizeof FINDINGS / sizeof *FINDINGS; index++) {
    for (const cJSON *item = items_of(summary, FINDINGS[index]); item; item = item->next) {
      put_landmarks(source, scenes, item);
    }
  }
  put_changes(source, summary);
}
