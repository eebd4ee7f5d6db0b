#include "input/schema/reader.h"

#include "base/members.h"
#include "input/schema/values.h"
#include "input/text/names.h"
#include "input/text/suggestion.h"

#include <string.h>

struct reader {
  struct arena *arena;
  struct diagnostics *diagnostics;
  const cJSON *collection, *part; // the innermost being read, or NULL
};

const struct key *find_key(const struct key *keys, const char *name) {
  while (keys->name && strcmp(keys->name, name) != 0) {
    keys++;
  }
  return keys->name ? keys : NULL;
}

// A key may be spelt right and stand one level too high.
static const struct key *find_owner(const struct key *keys, const char *name) {
  const struct key *owner = NULL;
  for (const struct key *key = keys; key->name; key++) {
    if (key->type == KEY_OBJECT && find_key(key->children, name)) {
      if (owner) {
        return NULL;
      }
      owner = key;
    }
  }
  return owner;
}

const struct key *require_key(const struct key *keys, const char *name, const char *path,
                              struct diagnostics *diagnostics) {
  const struct key *found = find_key(keys, name);
  if (found) {
    return found;
  }
  struct suggestion suggestion = {.wrong = name};
  for (const struct key *key = keys; key->name; key++) {
    suggestion_offer(&suggestion, key->name);
  }
  const struct key *owner = suggestion.distance > 1 ? find_owner(keys, name) : NULL;
  (void)(owner
             ? fail_input(diagnostics, "%s: unknown key here; did you mean it within '%s'?", path,
                          owner->name)
             : fail_input(diagnostics, "%s: unknown key; %s", path, suggestion_text(&suggestion)));
  return NULL;
}

// An override with a slip in a part's name makes a new part, which holds that one key.
static bool refuse_missing(const struct reading *reading, const struct reader *reader,
                           const cJSON *object) {
  char wanted[384];
  describe_value(reading->key, wanted, sizeof wanted);
  struct suggestion suggestion = {.wrong = object->string};
  if (object == reader->part && cJSON_GetArraySize(object) == 1) {
    for (const cJSON *other = reader->collection->child; other; other = other->next) {
      if (other != object) {
        suggestion_offer(&suggestion, other->string);
      }
    }
  }
  bool is_near = suggestion_is_near(&suggestion);
  return fail_input(reader->diagnostics, "%s: missing; add it as %s%s%s", reading->path, wanted,
                    is_near ? "; or " : "", is_near ? suggestion_text(&suggestion) : "");
}

static bool read_object(const struct reader *reader, const cJSON *object, const struct key *keys,
                        struct entry *entry);

static bool read_collection(const struct reader *reader, const cJSON *object,
                            const struct reading *reading, struct list *list) {
  const struct key *key = reading->key;
  char *items = arena_allocate(reader->arena, cJSON_GetArraySize(object), key->item_size);
  if (!items) {
    return fail_memory(reader->diagnostics);
  }
  *list = (struct list){0, items};
  for (const cJSON *item = object->child; item; item = item->next) {
    struct entry *entry = (void *)(items + (size_t)list->count++ * key->item_size);
    entry->name = item->string;
    entry->path = join_path(reader->arena, reading->path, item->string);
    if (!check_name(item->string, entry->path, reader->diagnostics)) {
      return false;
    }
    if (!cJSON_IsObject(item)) {
      return fail_input(reader->diagnostics, "%s: give an object, as in {\"%s\": ...}", entry->path,
                        key->children->name);
    }
    if (!read_object(&(struct reader){reader->arena, reader->diagnostics, object, item}, item,
                     key->children, entry)) {
      return false;
    }
  }
  return true;
}

// `object` is NULL where the model leaves it out, and only defaults are then set.
static bool read_key(const struct reader *reader, const cJSON *object, const struct key *key,
                     struct entry *entry) {
  const cJSON *item = member_of(object, key->name);
  void *target = (char *)entry + key->offset;
  struct reading reading = {reader->arena, reader->diagnostics, key, NULL};
  if (item || key->required || key->children) {
    reading.path = join_path(reader->arena, entry->path, key->name);
  }
  bool is_replaced = key->replaced_by && member_of(object, key->replaced_by);
  if (item && is_replaced) {
    return fail_input(reader->diagnostics, "%s: follows from %s; remove one of the two",
                      reading.path, key->replaced_by);
  }
  if (object && !item && key->required && !is_replaced) {
    return refuse_missing(&reading, reader, object);
  }
  if (!item) {
    set_absent_value(key, target);
  } else if (!read_value(&reading, item, target)) {
    return false;
  }
  if (key->type == KEY_OBJECT) {
    ((struct entry *)target)->path = reading.path;
    return read_object(reader, item, key->children, target);
  }
  return key->type != KEY_COLLECTION || !item || read_collection(reader, item, &reading, target);
}

static bool read_object(const struct reader *reader, const cJSON *object, const struct key *keys,
                        struct entry *entry) {
  entry->given = object != NULL;
  for (const cJSON *item = object ? object->child : NULL; item; item = item->next) {
    char path[MESSAGE_SIZE / 2];
    format_text(path, sizeof path, "%s%s%s", entry->path, *entry->path ? "." : "", item->string);
    if (!require_key(keys, item->string, path, reader->diagnostics)) {
      return false;
    }
  }
  for (const struct key *key = keys; key->name; key++) {
    if (!read_key(reader, object, key, entry)) {
      return false;
    }
  }
  return true;
}

bool read_document(const cJSON *document, const struct key *keys, struct entry *top,
                   struct arena *arena, struct diagnostics *diagnostics) {
  top->path = "";
  return read_object(&(struct reader){arena, diagnostics, NULL, NULL}, document, keys, top) &&
         (!arena->exhausted || fail_memory(diagnostics));
}

bool read_defaults(const struct key *keys, struct entry *entry, struct arena *arena,
                   struct diagnostics *diagnostics) {
  bool is_read = read_object(&(struct reader){arena, diagnostics, NULL, NULL}, NULL, keys, entry);
  entry->given = true;
  return is_read && (!arena->exhausted || fail_memory(diagnostics));
}

static const struct entry *entry_at(struct list list, size_t item_size, int index) {
  return (const void *)((const char *)list.items + (size_t)index * item_size);
}

int find_entry(struct list list, size_t item_size, const char *name) {
  for (int index = 0; index < list.count; index++) {
    if (strcmp(entry_at(list, item_size, index)->name, name) == 0) {
      return index;
    }
  }
  return -1;
}

int require_entry(struct list list, size_t item_size, const char *name, const char *path,
                  const char *key, const char *kind, struct diagnostics *diagnostics) {
  int found = find_entry(list, item_size, name);
  if (found < 0) {
    struct suggestion suggestion = {.wrong = name};
    for (int index = 0; index < list.count; index++) {
      suggestion_offer(&suggestion, entry_at(list, item_size, index)->name);
    }
    diagnostics_set_error(diagnostics, FAILURE_INPUT, "%s.%s: there is no %s '%.100s'; %s", path,
                          key, kind, name, suggestion_text(&suggestion));
  }
  return found;
}
