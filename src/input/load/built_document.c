#include "input/load/built_document.h"

#include "base/json_tree.h"
#include "base/members.h"
#include "input/load/model_tables.h"
#include "input/load/overrides.h"
#include "input/text/headings.h"

static const char NOT_BUILT[] = "|as_built|limits|measured|title|";

static bool is_outside_build(const char *path) {
  char name[HEADING_SIZE];
  format_text(name, sizeof name, "%.*s", (int)strcspn(path, "."), path);
  return is_listed(NOT_BUILT, name);
}

static bool apply(cJSON *built, const cJSON *item, const char *model_file,
                  struct diagnostics *diagnostics) {
  if (is_outside_build(item->string)) {
    return fail_input(diagnostics, "as_built: %.200s has no part in the build; remove it",
                      item->string);
  }
  char source[MESSAGE_SIZE];
  const char *file = diagnostics->source;
  format_text(source, sizeof source, "%s%sas_built", file ? file : "", file ? ": " : "");
  char *text = cJSON_PrintUnformatted(item);
  diagnostics->source = source;
  bool is_set = text ? document_set(built, item->string, text, diagnostics) &&
                           embed_tables(built, model_file, NULL, diagnostics)
                     : fail_memory(diagnostics);
  diagnostics->source = file;
  cJSON_free(text);
  return is_set;
}

cJSON *built_document(const cJSON *document, const char *model_file,
                      struct diagnostics *diagnostics) {
  const cJSON *overrides = member_of(document, "as_built");
  cJSON *built = cJSON_CreateObject();
  bool valid = built != NULL;
  for (const cJSON *item = document->child; valid && item; item = item->next) {
    valid = is_outside_build(item->string) ||
            cJSON_AddItemToObject(built, item->string, cJSON_Duplicate(item, true));
  }
  valid = valid || fail_memory(diagnostics);
  for (const cJSON *item = cJSON_IsObject(overrides) ? overrides->child : NULL; valid && item;
       item = item->next) {
    valid = apply(built, item, model_file, diagnostics);
  }
  if (!valid) {
    cJSON_Delete(built);
  }
  return valid ? built : NULL;
}

bool embed_built_tables(cJSON *document, const char *model_file, struct diagnostics *diagnostics) {
  cJSON *overrides = cJSON_GetObjectItemCaseSensitive(document, "as_built");
  if (!cJSON_IsObject(overrides)) {
    return true;
  }
  cJSON *built = built_document(document, model_file, diagnostics);
  bool valid = built != NULL;
  for (cJSON *item = overrides->child; valid && item;) {
    cJSON *next = item->next;
    const cJSON *embedded = tree_find(built, item->string);
    if (embedded && (cJSON_IsString(item) || cJSON_IsObject(item))) {
      valid = cJSON_ReplaceItemInObjectCaseSensitive(overrides, item->string,
                                                     cJSON_Duplicate(embedded, true)) ||
              fail_memory(diagnostics);
    }
    item = next;
  }
  cJSON_Delete(built);
  return valid;
}

// An override adds a part at the end of its collection, but towers must keep their order.
static bool has_other_parts(const cJSON *own, const cJSON *wanted) {
  bool differs = false;
  const cJSON *at = own->child;
  for (const cJSON *part = wanted->child; part; part = part->next) {
    if (!cJSON_IsObject(part)) {
      return false;
    }
    while (at && strcmp(at->string, part->string) != 0) {
      at = at->next;
    }
    differs |= !at;
  }
  return differs;
}

static bool add_differences(cJSON *overrides, const cJSON *own, const cJSON *wanted,
                            const char *parent) {
  char path[MESSAGE_SIZE];
  bool added = true;
  for (const cJSON *item = own->child; added && item; item = item->next) {
    format_text(path, sizeof path, "%s%s%s", parent, *parent ? "." : "", item->string);
    added = member_of(wanted, item->string) || is_outside_build(path) ||
            cJSON_AddNullToObject(overrides, path);
  }
  for (const cJSON *item = wanted->child; added && item; item = item->next) {
    const cJSON *present = member_of(own, item->string);
    format_text(path, sizeof path, "%s%s%s", parent, *parent ? "." : "", item->string);
    if (cJSON_IsObject(item) && cJSON_IsObject(present) && !has_other_parts(present, item)) {
      added = add_differences(overrides, present, item, path);
    } else if (!cJSON_Compare(present, item, true)) {
      added = cJSON_AddItemToObject(overrides, path, cJSON_Duplicate(item, true));
    }
  }
  return added;
}

cJSON *overrides_towards(const cJSON *document, const cJSON *built) {
  cJSON *overrides = cJSON_CreateObject();
  if (overrides && add_differences(overrides, document, built, "")) {
    return overrides;
  }
  cJSON_Delete(overrides);
  return NULL;
}
