#include "output/report/case_facts.h"

#include "base/members.h"
#include "output/report/inputs.h"
#include "output/report/scene.h"

enum { MOST_LOAD_CASES = 200, MOST_WHEELS = 1500 };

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
  if (member_of(scene, "tracks")) {
    tree_put(data, own, "tracks", cJSON_DetachItemFromObjectCaseSensitive(scene, "tracks"));
  }
  cJSON_Delete(scene);
}

static void put_load_cases(struct source *source, const cJSON *summary) {
  struct json_tree *data = &source->data;
  cJSON *overrides = tree_put(data, data->root, "load_cases", cJSON_CreateObject());
  int count = 0;
  for (const cJSON *item = items_of(summary, "cases"); item && count < MOST_LOAD_CASES;
       item = item->next) {
    const char *name = text_of(item, "name");
    const char *load_case = text_of(item, "load_case");
    cJSON *own = has_text(item, "status", "ok") && !member_of(overrides, load_case)
                     ? read_of_case(source, name, "summary.json")
                     : NULL;
    const cJSON *list = member_of(member_of(own, "provenance"), "overrides");
    if (own && count++ == 0) {
      add_inputs(source, arena_text(&source->arena, "cases/%s/", name), own);
      tree_text(data, data->root, "inputs_case", name);
    }
    if (list) {
      put_named(source, overrides, load_case, cJSON_Duplicate(list, true));
    }
    cJSON_Delete(own);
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
  put_load_cases(source, summary);
}
