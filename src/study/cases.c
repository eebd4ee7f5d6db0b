#include "study/cases.h"

#include "base/json_tree.h"
#include "input/load/model_tables.h"
#include "input/load/overrides.h"
#include "input/text/suggestion.h"

#include <string.h>

enum { LONGEST_CASE_NAME = 240 }; // bytes; file systems allow 255

static bool name_case(const struct plan *plan, struct study_case *item, struct arena *arena,
                      struct diagnostics *diagnostics) {
  char name[LONGEST_CASE_NAME + 2];
  format_text(name, sizeof name, "%s", item->load_case->name);
  for (int sweep = 0; sweep < plan->sweep_count; sweep++) {
    int used = (int)strlen(name);
    format_text(name + used, (int)sizeof name - used, "%s%s=%s", used ? "," : "",
                plan->sweeps[sweep].name, item->values[sweep]->label);
  }
  item->name = arena_text(arena, "%s", *name ? name : "base");
  if (strlen(name) > LONGEST_CASE_NAME) {
    return fail_input(diagnostics,
                      "case %s...: too long to name a folder; shorten the names of its load case, "
                      "sweeps and values",
                      name);
  }
  return !arena->exhausted || fail_memory(diagnostics);
}

struct study_case *cases_create(const struct plan *plan, struct arena *arena,
                                struct diagnostics *diagnostics) {
  struct study_case *cases = NULL;
  if (!ALLOCATE(arena, cases, plan->case_count)) {
    (void)fail_memory(diagnostics);
    return NULL;
  }
  for (int index = 0; index < plan->case_count; index++) {
    int rest = index;
    for (int sweep = plan->sweep_count - 1; sweep >= 0; sweep--) {
      cases[index].values[sweep] = &plan->sweeps[sweep].values[rest % plan->sweeps[sweep].count];
      rest /= plan->sweeps[sweep].count;
    }
    cases[index].load_case = &plan->load_cases[rest];
    if (!name_case(plan, &cases[index], arena, diagnostics)) {
      return NULL;
    }
  }
  return cases;
}

static void append(struct settings_list *list, const struct setting *settings, int count) {
  COPY(list->items + list->count, settings, count);
  list->count += count;
}

bool case_settings(const struct plan *plan, const struct study_case *item,
                   const struct load_case *given, struct settings_list *list, struct arena *arena) {
  *list = (struct settings_list){.first_given = plan->common.setting_count,
                                 .first_own = plan->common.setting_count + given->setting_count};
  if (!ALLOCATE(arena, list->items,
                list->first_own + item->load_case->setting_count + plan->sweep_count + 1)) {
    return false;
  }
  append(list, plan->common.settings, plan->common.setting_count);
  append(list, given->settings, given->setting_count);
  append(list, item->load_case->settings, item->load_case->setting_count);
  for (int sweep = 0; sweep < plan->sweep_count; sweep++) {
    append(list, &item->values[sweep]->setting, 1);
  }
  append(list, &item->searched, item->searched.key != NULL);
  return true;
}

static bool replaces(const struct setting *later, const struct setting *earlier) {
  size_t length = strlen(later->key);
  return strncmp(later->key, earlier->key, length) == 0 &&
         (earlier->key[length] == '\0' || earlier->key[length] == '.');
}

// The common settings and those of the command line are defaults, which a case may replace.
static bool check_replacements(const struct settings_list *list, int index,
                               struct diagnostics *diagnostics) {
  const struct setting *later = &list->items[index];
  for (int before = 0; before < index; before++) {
    const struct setting *earlier = &list->items[before];
    if (!replaces(later, earlier)) {
      continue;
    }
    if (before >= list->first_own || index < list->first_given) {
      return fail_input(diagnostics,
                        "%.200s, from %s, would undo %.200s, from %s; set each key in one place, "
                        "and a whole before its parts",
                        later->key, later->origin, earlier->key, earlier->origin);
    }
    if (before >= list->first_given && index >= list->first_own) {
      warn(diagnostics, "--set %.200s has no effect where %s sets %.200s", earlier->key,
           later->origin, later->key);
    }
  }
  return true;
}

static bool refuse_removal(const struct setting *setting, const cJSON *document,
                           struct diagnostics *diagnostics) {
  char path[MESSAGE_SIZE];
  format_text(path, sizeof path, "%s", setting->key);
  const cJSON *parent = NULL;
  struct suggestion suggestion = {0};
  while (!parent) {
    char *dot = strrchr(path, '.');
    suggestion.wrong = dot ? dot + 1 : path;
    if (dot) {
      *dot = '\0';
    }
    parent = dot ? tree_find(document, path) : document;
  }
  for (const cJSON *child = parent->child; child && child->string; child = child->next) {
    suggestion_offer(&suggestion, child->string);
  }
  return fail_input(diagnostics, "%.200s: null removes a key, and the model has no '%.200s'; %s",
                    setting->key, suggestion.wrong,
                    suggestion.best ? suggestion_text(&suggestion) : "leave this out");
}

// A sweep may have null among its values for a key that the model lacks: the others prove the key.
bool settings_check(const struct settings_list *list, const cJSON *base, const char *base_file,
                    struct diagnostics *diagnostics) {
  cJSON *document = cJSON_Duplicate(base, true);
  bool valid = document || fail_memory(diagnostics);
  for (int index = 0; valid && index < list->count; index++) {
    const struct setting *setting = &list->items[index];
    valid = embed_tables(document, base_file, setting->key, diagnostics);
    bool is_idle = strcmp(setting->value, "null") == 0 && !tree_find(document, setting->key) &&
                   strncmp(setting->origin, "sweeps.", strlen("sweeps.")) != 0;
    valid = valid && check_replacements(list, index, diagnostics) &&
            (!is_idle || refuse_removal(setting, document, diagnostics)) &&
            document_override(document, base_file, setting->key, setting->value, diagnostics);
  }
  cJSON_Delete(document);
  return valid;
}
