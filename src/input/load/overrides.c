#include "input/load/overrides.h"

#include "input/load/model_keys.h"
#include "input/load/model_tables.h"
#include "input/schema/reader.h"
#include "input/text/encoding.h"
#include "input/text/file_limits.h"
#include "input/text/json.h"
#include "input/text/names.h"
#include "input/text/suggestion.h"

#include <stdlib.h>
#include <string.h>

enum { NAME_SIZE = 256 };

// Copies the first name of a dotted path, and returns the rest, or NULL after the last.
static const char *take_name(const char *path, char name[NAME_SIZE]) {
  size_t length = strcspn(path, ".");
  format_text(name, NAME_SIZE, "%.*s", (int)length, path);
  return path[length] ? path + length + 1 : NULL;
}

static bool check_path(const char *path, struct diagnostics *diagnostics) {
  int depth = 0;
  for (const char *rest = path; rest;) {
    char name[NAME_SIZE];
    size_t length = strcspn(rest, ".");
    rest = take_name(rest, name);
    if (length == 0 || length >= NAME_SIZE || ++depth > DEEPEST_NESTING) {
      return fail_input(diagnostics,
                        "cannot set '%.200s'; give a dotted path such as simulation.step", path);
    }
  }
  return true;
}

static cJSON *child_of(const cJSON *parent, const char *name) {
  if (!cJSON_IsArray(parent)) {
    return cJSON_GetObjectItemCaseSensitive(parent, name);
  }
  char *end = NULL;
  long index = strtol(name, &end, 10);
  bool valid = *end == '\0' && index >= 0 && index < cJSON_GetArraySize(parent);
  return valid ? cJSON_GetArrayItem(parent, (int)index) : NULL;
}

// Towers p1 and p2, or points a and b, are near each other by design.
static bool looks_misspelt(const struct suggestion *suggestion) {
  size_t stem = strcspn(suggestion->wrong, "0123456789");
  return stem > 3 && suggestion_is_near(suggestion) &&
         (strcspn(suggestion->best, "0123456789") != stem ||
          strncmp(suggestion->wrong, suggestion->best, stem) != 0);
}

static void warn_of_absent_part(const cJSON *parts, const char *name, const char *path,
                                bool removes, struct diagnostics *diagnostics) {
  struct suggestion suggestion = {.wrong = name};
  for (const cJSON *part = cJSON_IsObject(parts) ? parts->child : NULL; part; part = part->next) {
    suggestion_offer(&suggestion, part->string);
  }
  if (!suggestion.best) {
    return;
  }
  if (removes) {
    warn(diagnostics, "%s: null removes nothing, as the model has no '%s'; %s", path, name,
         suggestion_text(&suggestion));
  } else if (looks_misspelt(&suggestion)) {
    warn(diagnostics, "%s: the model has no '%s', so this adds one; %s", path, name,
         suggestion_text(&suggestion));
  }
}

// For a path that the document may lack. Nothing is left of a removal, and a misspelt name makes a
// new part, so the reader would see neither slip.
static bool check_absent_path(const cJSON *document, const char *path, bool removes,
                              struct diagnostics *diagnostics) {
  char name[NAME_SIZE];
  const cJSON *object = document;
  const struct key *keys = MODEL_KEYS;
  for (const char *rest = path; rest && keys;) {
    rest = take_name(rest, name);
    const struct key *key =
        removes ? require_key(keys, name, path, diagnostics) : find_key(keys, name);
    if (!key) {
      return !removes;
    }
    keys = key->children;
    object = child_of(object, name);
    if (key->type == KEY_COLLECTION && rest) {
      rest = take_name(rest, name);
      if (!child_of(object, name)) {
        warn_of_absent_part(object, name, path, removes, diagnostics);
      }
      object = child_of(object, name);
    }
  }
  return true;
}

static bool check_parent(const cJSON *parent, const char *name, const char *path, int length,
                         struct diagnostics *diagnostics) {
  if (cJSON_IsArray(parent)) {
    return child_of(parent, name) ||
           fail_input(diagnostics, "cannot set %s: %.*s is a list of %d; number its items from 0",
                      path, length, path, cJSON_GetArraySize(parent));
  }
  return cJSON_IsObject(parent) ||
         fail_input(diagnostics, "cannot set %s: %.*s is a single value; set that as a whole", path,
                    length, path);
}

static bool put_item(cJSON *parent, const char *name, cJSON *item) {
  cJSON *old = child_of(parent, name);
  return cJSON_IsArray(parent) ? cJSON_ReplaceItemViaPointer(parent, old, item)
         : old                 ? cJSON_ReplaceItemInObjectCaseSensitive(parent, name, item)
                               : cJSON_AddItemToObject(parent, name, item);
}

// `item` is NULL for a removal, and otherwise belongs to the document if this succeeds.
static bool set_item(cJSON *document, const char *path, cJSON *item,
                     struct diagnostics *diagnostics) {
  cJSON *parent = document;
  for (const char *rest = path; parent;) {
    char name[NAME_SIZE];
    int done = (int)(rest - path) - 1;
    rest = take_name(rest, name);
    if (!check_parent(parent, name, path, done, diagnostics)) {
      return false;
    }
    cJSON *child = child_of(parent, name);
    if (!item && !child) {
      return check_absent_path(document, path, true, diagnostics);
    }
    if (!rest && !item) {
      cJSON_Delete(cJSON_DetachItemViaPointer(parent, child));
      return true;
    }
    if (!rest) {
      return put_item(parent, name, item) || fail_memory(diagnostics);
    }
    parent = child ? child : cJSON_AddObjectToObject(parent, name);
  }
  return fail_memory(diagnostics);
}

// The keys of `as_built` are whole dotted paths, and null is one of their values.
static bool set_built_item(cJSON *document, const char *key, cJSON *item,
                           struct diagnostics *diagnostics) {
  cJSON *overrides = child_of(document, "as_built");
  overrides = overrides ? overrides : cJSON_AddObjectToObject(document, "as_built");
  bool is_set =
      cJSON_IsObject(overrides)
          ? put_item(overrides, key, item) || fail_memory(diagnostics)
          : fail_input(diagnostics, "cannot set as_built.%s: make as_built an object", key);
  if (!is_set) {
    cJSON_Delete(item);
  }
  return is_set;
}

bool document_set(cJSON *document, const char *path, const char *value,
                  struct diagnostics *diagnostics) {
  static const char BUILT[] = "as_built.";
  cJSON *item =
      check_path(path, diagnostics) ? json_parse_or_quote(value, path, diagnostics) : NULL;
  if (item && strncmp(path, BUILT, strlen(BUILT)) == 0) {
    return set_built_item(document, path + strlen(BUILT), item, diagnostics);
  }
  bool removes = cJSON_IsNull(item);
  bool is_set = item && (removes || check_absent_path(document, path, false, diagnostics)) &&
                set_item(document, path, removes ? NULL : item, diagnostics);
  if (removes || !is_set) {
    cJSON_Delete(item);
  }
  return is_set;
}

bool document_override(cJSON *document, const char *model_file, const char *path, const char *value,
                       struct diagnostics *diagnostics) {
  char subject[NAME_SIZE];
  format_text(subject, sizeof subject, "the override of %s", path);
  char *own_path = decode_text(path, strlen(path), subject, diagnostics);
  char *own_value = own_path ? decode_text(value, strlen(value), subject, diagnostics) : NULL;
  if (own_value) {
    compose_accents(own_path);
  }
  bool is_set = own_value && embed_tables(document, model_file, own_path, diagnostics) &&
                document_set(document, own_path, own_value, diagnostics);
  free(own_path);
  free(own_value);
  return is_set;
}
