#include "study/plan.h"

#include "base/members.h"
#include "input/load/model_keys.h"
#include "input/schema/document.h"
#include "input/schema/reader.h"
#include "input/text/names.h"
#include "input/text/numbers.h"
#include "input/text/suggestion.h"

#include <math.h>

const char *const STUDY_ANALYSES[] = {"run", "static", "line", "modes", NULL};

static const char *const STUDY_KEYS[] = {"format",   "title",  "model",  "analysis",
                                         "set",      "cases",  "sweeps", "results",
                                         "as_built", "search", NULL};
static const char *const SWEEP_KEYS[] = {"key", "values", "from", "to", "count", NULL};

struct reader {
  struct arena *arena;
  struct diagnostics *diagnostics;
};

static bool refuse(const struct reader *reader, const char *path, const cJSON *item,
                   const char *wanted) {
  return fail_input(reader->diagnostics, "%s: %s %s", path,
                    item ? "not valid; give" : "missing; add it as", wanted);
}

static bool refuse_number(const struct reader *reader, const cJSON *object, const char *path,
                          const char *key, const char *wanted) {
  const char *fault = fault_of_quoted_number(text_of(object, key));
  return fault
             ? fail_input(reader->diagnostics, "%s: \"%.60s\" %s; give %s",
                          join_path(reader->arena, path, key), text_of(object, key), fault, wanted)
             : refuse(reader, join_path(reader->arena, path, key), member_of(object, key), wanted);
}

static bool check_keys(const struct reader *reader, const cJSON *object, const char *path,
                       const char *const *keys) {
  for (const cJSON *item = object->child; item; item = item->next) {
    struct suggestion suggestion;
    if (choose_among(keys, item->string, &suggestion) < 0) {
      return fail_input(reader->diagnostics, "%s: unknown key; %s",
                        join_path(reader->arena, path, item->string), suggestion_text(&suggestion));
    }
  }
  return true;
}

static bool count_fits(const struct reader *reader, const char *path, double count, int most) {
  return (count >= 1 && count <= most) ||
         fail_input(reader->diagnostics, "%s: has %.0f items; give from 1 to %d", path, count,
                    most);
}

// Some file systems take names that differ in their capitals for one.
static bool check_names(const struct reader *reader, const cJSON *object, const char *path,
                        int most) {
  if (!count_fits(reader, path, cJSON_GetArraySize(object), most)) {
    return false;
  }
  for (const cJSON *item = object->child; item; item = item->next) {
    if (!check_name(item->string, join_path(reader->arena, path, item->string),
                    reader->diagnostics)) {
      return false;
    }
    for (const cJSON *earlier = object->child; earlier != item; earlier = earlier->next) {
      if (names_are_alike(earlier->string, item->string)) {
        return fail_input(reader->diagnostics,
                          "%s: given twice, but for its capitals; remove or rename one",
                          join_path(reader->arena, path, item->string));
      }
    }
  }
  return true;
}

static bool read_setting(const struct reader *reader, const char *key, const cJSON *value,
                         const char *origin, struct setting *setting) {
  char *text = cJSON_PrintUnformatted(value);
  if (!text) {
    return fail_memory(reader->diagnostics);
  }
  *setting = (struct setting){arena_text(reader->arena, "%s", key),
                              arena_text(reader->arena, "%s", text), origin};
  cJSON_free(text);
  return true;
}

static bool read_settings(const struct reader *reader, const cJSON *object, const char *path,
                          struct load_case *load_case) {
  if (!cJSON_IsObject(object)) {
    return refuse(reader, path, object,
                  "an object of the model's keys and values, as in {\"simulation.step\": 0.005}");
  }
  if (!ALLOCATE(reader->arena, load_case->settings, cJSON_GetArraySize(object))) {
    return fail_memory(reader->diagnostics);
  }
  bool valid = true;
  for (const cJSON *item = object->child; valid && item; item = item->next) {
    valid = read_setting(reader, item->string, item, path,
                         &load_case->settings[load_case->setting_count++]);
  }
  return valid;
}

static bool read_load_cases(const struct reader *reader, const cJSON *cases, struct plan *plan) {
  if (cases && !cJSON_IsObject(cases)) {
    return refuse(reader, "cases", cases, "an object of named cases, as in {\"empty\": {...}}");
  }
  if (cases && !check_names(reader, cases, "cases", MOST_CASES)) {
    return false;
  }
  plan->load_case_count = cases ? cJSON_GetArraySize(cases) : 1;
  struct load_case *next = ALLOCATE(reader->arena, plan->load_cases, plan->load_case_count);
  if (!next) {
    return fail_memory(reader->diagnostics);
  }
  next->name = "";
  for (const cJSON *item = cases ? cases->child : NULL; item; item = item->next, next++) {
    next->name = arena_text(reader->arena, "%s", item->string);
    if (!read_settings(reader, item, join_path(reader->arena, "cases", item->string), next)) {
      return false;
    }
  }
  return true;
}

// `name` is NULL for an item of a list, which then goes by its own text.
static bool add_value(const struct reader *reader, const cJSON *item, const char *name,
                      const char *path, struct sweep *sweep) {
  struct swept_value *value = &sweep->values[sweep->count++];
  if (!read_setting(reader, sweep->key, item, path, &value->setting)) {
    return false;
  }
  const char *label = name ? name : cJSON_IsString(item) ? item->valuestring : value->setting.value;
  value->label = arena_text(reader->arena, "%s", label);
  value->number = name ? NAN : cJSON_GetNumberValue(item);
  if (!cJSON_IsNumber(item) && !is_valid_name(label)) {
    if (cJSON_IsString(item) && fault_of_quoted_number(label) && !strpbrk(label, "/\\") &&
        !strstr(label, ".csv")) {
      return fail_input(reader->diagnostics, "%s.values: \"%.60s\" %s; give a number, in SI units",
                        path, label, fault_of_quoted_number(label));
    }
    return fail_input(reader->diagnostics,
                      "%s.values: %.60s cannot name a case; name the values, as in "
                      "{\"low\": ..., \"high\": ...}",
                      path, value->setting.value);
  }
  for (const struct swept_value *earlier = sweep->values; earlier < value; earlier++) {
    if (names_are_alike(earlier->label, label)) {
      return fail_input(reader->diagnostics, "%s: has the value %s twice; remove one", path, label);
    }
  }
  return true;
}

static bool read_values(const struct reader *reader, const cJSON *values, const char *path,
                        struct sweep *sweep) {
  const char *own_path = join_path(reader->arena, path, "values");
  bool are_named = cJSON_IsObject(values);
  if (!are_named && !cJSON_IsArray(values)) {
    return refuse(reader, own_path, values,
                  "a list, or an object of named values; or else give from, to and count");
  }
  int count = cJSON_GetArraySize(values);
  bool valid = (are_named ? check_names(reader, values, own_path, MOST_CASES)
                          : count_fits(reader, own_path, count, MOST_CASES)) &&
               (ALLOCATE(reader->arena, sweep->values, count) || fail_memory(reader->diagnostics));
  for (const cJSON *item = values->child; valid && item; item = item->next) {
    valid = add_value(reader, item, are_named ? item->string : NULL, path, sweep);
  }
  return valid;
}

// Rounded, so that a case is called 0.3 and keeps its name and results in a finer sweep.
static double value_between(double from, double to, double share) {
  double value = (1 - share) * from + share * to;
  bool is_zero = share > 0 && share < 1 && fabs(value) < 1e-14 * fabs(from);
  return is_zero ? 0 : round_to_digits(value, 12);
}

static bool read_range(const struct reader *reader, const cJSON *object, const char *path,
                       struct sweep *sweep) {
  double from = number_of(object, "from");
  double to = number_of(object, "to");
  double count = number_of(object, "count");
  if (!isfinite(from) || !isfinite(to)) {
    const char *key = isfinite(from) ? "to" : "from";
    return refuse_number(reader, object, path, key, "a number, in SI units");
  }
  if (!(count >= 2 && count <= MOST_CASES && count == floor(count))) {
    return refuse_number(reader, object, path, "count",
                         arena_text(reader->arena, "a whole number from 2 to %d", MOST_CASES));
  }
  bool valid =
      ALLOCATE(reader->arena, sweep->values, (long)count) || fail_memory(reader->diagnostics);
  for (int index = 0; valid && index < count; index++) {
    cJSON *item = cJSON_CreateNumber(value_between(from, to, index / (count - 1)));
    valid = item ? add_value(reader, item, NULL, path, sweep) : fail_memory(reader->diagnostics);
    cJSON_Delete(item);
  }
  return valid;
}

static bool read_sweep(const struct reader *reader, const cJSON *object, struct sweep *sweep) {
  const char *path = join_path(reader->arena, "sweeps", object->string);
  if (!cJSON_IsObject(object)) {
    return refuse(reader, path, object, "an object, as in {\"key\": ..., \"values\": [...]}");
  }
  if (!check_keys(reader, object, path, SWEEP_KEYS)) {
    return false;
  }
  if (!*text_of(object, "key")) {
    return refuse(reader, join_path(reader->arena, path, "key"), member_of(object, "key"),
                  "a dotted path in the model, such as \"ropeway.drive.speed\"");
  }
  sweep->name = arena_text(reader->arena, "%s", object->string);
  sweep->key = arena_text(reader->arena, "%s", text_of(object, "key"));
  const cJSON *values = member_of(object, "values");
  if (!member_of(object, "from") && !member_of(object, "to") && !member_of(object, "count")) {
    return read_values(reader, values, path, sweep);
  }
  return values ? refuse(reader, path, values, "either values, or from, to and count")
                : read_range(reader, object, path, sweep);
}

static bool read_sweeps(const struct reader *reader, const cJSON *sweeps, struct plan *plan) {
  if (sweeps && !cJSON_IsObject(sweeps)) {
    return refuse(reader, "sweeps", sweeps, "an object of named sweeps, as in {\"speed\": {...}}");
  }
  if (sweeps && !check_names(reader, sweeps, "sweeps", MOST_SWEEPS)) {
    return false;
  }
  double count = plan->load_case_count;
  for (const cJSON *item = sweeps ? sweeps->child : NULL; item; item = item->next) {
    struct sweep *sweep = &plan->sweeps[plan->sweep_count++];
    if (!read_sweep(reader, item, sweep)) {
      return false;
    }
    count *= sweep->count;
  }
  if (count > MOST_CASES) {
    return fail_input(reader->diagnostics,
                      "sweeps: these make %.0f cases, and a study has at most %d; take fewer "
                      "values, or split the study",
                      count, MOST_CASES);
  }
  plan->case_count = (int)count;
  return true;
}

static bool takes_whole_numbers(const char *path) {
  const struct key *key = NULL;
  for (const struct key *keys = MODEL_KEYS; keys && *path; keys = key ? key->children : NULL) {
    char name[MESSAGE_SIZE];
    format_text(name, sizeof name, "%.*s", (int)strcspn(path, "."), path);
    key = find_key(keys, name);
    for (int names = key && key->type == KEY_COLLECTION ? 2 : 1; names > 0; names--) {
      path += strcspn(path, ".");
      path += *path == '.';
    }
  }
  return key && key->type == KEY_WHOLE_NUMBER;
}

static bool read_search(const struct reader *reader, const cJSON *object, struct searched *search) {
  static const char *const KEYS[] = {"key", "from", "to", NULL};
  if (!cJSON_IsObject(object)) {
    return refuse(reader, "search", object, "an object of key, from and to");
  }
  double from = number_of(object, "from");
  double to = number_of(object, "to");
  if (!check_keys(reader, object, "search", KEYS)) {
    return false;
  }
  if (!*text_of(object, "key")) {
    return refuse(reader, "search.key", member_of(object, "key"),
                  "a dotted path in the model, such as \"ropeway.tensioner.force\"");
  }
  if (!isfinite(from) || !isfinite(to - from) || from == to) {
    return refuse_number(reader, object, "search", isfinite(from) ? "to" : "from",
                         "a number in SI units, other than that of the far end");
  }
  *search =
      (struct searched){arena_text(reader->arena, "%s", text_of(object, "key")), fmin(from, to),
                        fmax(from, to), takes_whole_numbers(text_of(object, "key"))};
  return true;
}

static bool read_build(const struct reader *reader, const cJSON *item, struct plan *plan) {
  plan->build = !item ? BUILD_UNSTATED : cJSON_IsTrue(item) ? BUILD_ONCE : BUILD_EACH;
  return !item || cJSON_IsBool(item) ||
         refuse(reader, "as_built", item, "true or false; a build's overrides go in set.as_built");
}

static bool read_results(const struct reader *reader, const cJSON *results, struct plan *plan) {
  static const char WANTED[] = "a list of dotted names, as in [\"extremes.drive.power.max\"]";
  if (!cJSON_IsArray(results)) {
    return refuse(reader, "results", results, WANTED);
  }
  if (!count_fits(reader, "results", cJSON_GetArraySize(results), MOST_RESULTS)) {
    return false;
  }
  for (const cJSON *item = results->child; item; item = item->next) {
    const char *name = cJSON_GetStringValue(item);
    if (!name || (!strchr(name, '.') && strcmp(name, "stable") != 0)) {
      return refuse(reader, "results", results, WANTED);
    }
    if (strcmp(name, "solver.stepping_seconds") == 0) {
      return fail_input(reader->diagnostics,
                        "results: %s differs from one call to the next; read it in each case's "
                        "own summary",
                        name);
    }
    for (int index = 0; index < plan->result_count; index++) {
      if (strcmp(plan->results[index], name) == 0) {
        return fail_input(reader->diagnostics, "results: %.200s is given twice; remove one", name);
      }
    }
    plan->results[plan->result_count++] = arena_text(reader->arena, "%s", name);
  }
  return true;
}

static bool choose_results(struct plan *plan) {
  if (plan->analysis == STUDY_MODES) {
    plan->results[plan->result_count++] = "stable";
    plan->results[plan->result_count++] = "modes.0.frequency";
  }
  return true;
}

// A later format may have keys that are unknown here, which would hide the real cause.
static bool check_format(const struct reader *reader, const cJSON *root) {
  double format = number_of(root, "format");
  if (format > STUDY_FORMAT) {
    return fail_input(reader->diagnostics,
                      "format: %g is newer than the %d that this funis reads; upgrade funis",
                      format, STUDY_FORMAT);
  }
  if (member_of(root, "format") && format != STUDY_FORMAT) {
    return refuse(reader, "format", root, "1, or leave it out");
  }
  if (member_of(root, "materials") && !member_of(root, "model")) {
    return fail_input(reader->diagnostics,
                      "this is a model; write a study that names it, as in {\"model\": ..., "
                      "\"analysis\": \"run\", \"cases\": {...}}");
  }
  return check_keys(reader, root, "", STUDY_KEYS);
}

static bool read_head(const struct reader *reader, const cJSON *root, const char *file,
                      struct plan *plan) {
  const char *model = text_of(root, "model");
  if (member_of(root, "title") && !cJSON_IsString(member_of(root, "title"))) {
    return refuse(reader, "title", root, "text");
  }
  if (!*model) {
    return refuse(reader, "model", member_of(root, "model"),
                  "the path of the base model, from the study's folder");
  }
  if (!*text_of(root, "analysis")) {
    return refuse(reader, "analysis", member_of(root, "analysis"),
                  "\"run\", \"static\", \"line\" or \"modes\"");
  }
  struct suggestion suggestion;
  int analysis = choose_among(STUDY_ANALYSES, text_of(root, "analysis"), &suggestion);
  if (analysis < 0) {
    return fail_input(reader->diagnostics, "analysis: '%.60s' is unknown; %s",
                      text_of(root, "analysis"), suggestion_text(&suggestion));
  }
  plan->analysis = (enum study_analysis)analysis;
  plan->title = arena_text(reader->arena, "%s", text_of(root, "title"));
  plan->named_model = arena_text(reader->arena, "%s", model);
  plan->model = find_file_beside(file, model, reader->arena);
  return true;
}

static bool read_study(const struct reader *reader, const cJSON *root, const char *file,
                       struct plan *plan) {
  const cJSON *common = member_of(root, "set");
  const cJSON *cases = member_of(root, "cases");
  const cJSON *sweeps = member_of(root, "sweeps");
  const cJSON *results = member_of(root, "results");
  const cJSON *search = member_of(root, "search");
  return check_format(reader, root) && read_head(reader, root, file, plan) &&
         (cases || sweeps || search ||
          refuse(reader, "cases", NULL, "an object of named cases, or add sweeps")) &&
         (!common || read_settings(reader, common, "set", &plan->common)) &&
         read_load_cases(reader, cases, plan) && read_sweeps(reader, sweeps, plan) &&
         read_build(reader, member_of(root, "as_built"), plan) &&
         (!search || read_search(reader, search, &plan->search)) &&
         (results ? read_results(reader, results, plan) : choose_results(plan));
}

bool plan_read(struct plan *plan, const char *file, struct arena *arena,
               struct diagnostics *diagnostics) {
  *plan = (struct plan){0};
  cJSON *root = document_read(file, "study", diagnostics);
  bool valid = root && read_study(&(struct reader){arena, diagnostics}, root, file, plan);
  cJSON_Delete(root);
  return arena->exhausted ? fail_memory(diagnostics) : valid;
}
