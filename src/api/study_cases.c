#include "api/study_cases.h"

#include "api/run_output.h"
#include "api/saving.h"
#include "api/study_build.h"
#include "input/schema/document.h"
#include "study/builds.h"
#include "study/outcome.h"
#include "study/record.h"
#include "study/search.h"

#include <string.h>

static bool list_settings(const funis_simulation *host, const struct plan *plan,
                          const struct study_case *item, struct settings_list *list,
                          struct arena *arena) {
  struct load_case given = {0};
  for (const struct override *next = host->overrides; next; next = next->next) {
    given.setting_count++;
  }
  struct setting *setting = ALLOCATE(arena, given.settings, given.setting_count);
  for (const struct override *next = host->overrides; next && setting; next = next->next) {
    *setting++ = (struct setting){next->path, next->value, "--set"};
  }
  return setting && case_settings(plan, item, &given, list, arena);
}

// The document has the overrides and the rows of its tables in it by now.
static bool take_fingerprint(const struct plan *plan, const funis_simulation *simulation,
                             char fingerprint[FINGERPRINT_SIZE]) {
  char *text = cJSON_PrintUnformatted(simulation->document);
  if (!text) {
    return false;
  }
  *fingerprint = '\0';
  fingerprint_add(fingerprint, funis_version());
  fingerprint_add(fingerprint, STUDY_ANALYSES[plan->analysis]);
  fingerprint_add(fingerprint, text);
  cJSON_free(text);
  return true;
}

// An analysis refuses a model that it cannot take before it does any work.
static funis_status try_analysis(const struct plan *plan, funis_simulation *simulation) {
  if (plan->analysis == STUDY_RUN && isnan(simulation->model.settings.duration)) {
    return funis_start(simulation);
  }
  bool has_line = simulation->description.ropeway.entry.given || simulation->conveyor.given ||
                  is_tramway(simulation);
  return plan->analysis == STUDY_LINE && !has_line ? funis_solve_line(simulation) : FUNIS_OK;
}

// Sets the host's error and returns NULL if the case cannot be solved. With `base`, the model's
// document, its overrides are checked too.
static funis_simulation *load_case(funis_simulation *host, const struct plan *plan,
                                   const struct study_case *item, const cJSON *base,
                                   char fingerprint[FINGERPRINT_SIZE]) {
  funis_simulation *simulation = funis_create();
  struct settings_list list;
  if (!simulation || !list_settings(host, plan, item, &list, &simulation->arena)) {
    (void)fail_memory(&host->diagnostics);
    funis_destroy(simulation);
    return NULL;
  }
  struct diagnostics *diagnostics = &simulation->diagnostics;
  funis_status status =
      status_of(simulation, !base || settings_check(&list, base, plan->model, diagnostics));
  for (int index = 0; index < diagnostics->warning_count; index++) {
    warn(&host->diagnostics, "%s", diagnostics->warnings[index]);
  }
  for (int index = 0; index < list.count && !status; index++) {
    status = funis_override(simulation, list.items[index].key, list.items[index].value);
  }
  if (!status && plan->build == BUILD_ONCE) {
    status = share_build(simulation, plan, &list);
  }
  if (!status && item->searched.key && plan->analysis == STUDY_RUN) {
    status = funis_override(simulation, "simulation.frame_interval", "0");
  }
  status = status ? status : funis_override(simulation, "simulation.threads", "1");
  status = status ? status : funis_load_file(simulation, plan->model);
  simulation->provenance.model_file = plan->named_model;
  simulation->provenance.study_case = item->name;
  status = status ? status : try_analysis(plan, simulation);
  if (!status && !take_fingerprint(plan, simulation, fingerprint)) {
    status = status_of(simulation, fail_memory(diagnostics));
  }
  if (status) {
    diagnostics_set_error(&host->diagnostics, diagnostics->failure, "case %s: %s", item->name,
                          diagnostics->message);
    funis_destroy(simulation);
    return NULL;
  }
  return simulation;
}

static cJSON *read_base(const struct plan *plan, struct diagnostics *diagnostics) {
  const char *study = diagnostics->source;
  char source[MESSAGE_SIZE];
  format_text(source, sizeof source, "%s: model: %s", study, plan->model);
  diagnostics->source = source;
  cJSON *base = document_read(plan->model, "model", diagnostics);
  diagnostics->source = study;
  return base;
}

// Two such cases most likely miss a load case that was meant.
static void warn_of_twins(const struct plan *plan, const struct study_case *cases,
                          struct diagnostics *diagnostics) {
  for (const struct study_case *item = cases; item < cases + plan->case_count; item++) {
    for (const struct study_case *earlier = cases; earlier < item; earlier++) {
      if (memcmp(earlier->fingerprint, item->fingerprint, FINGERPRINT_SIZE) == 0) {
        warn(diagnostics, "cases %s and %s have the same model; check what they set", earlier->name,
             item->name);
        return;
      }
    }
  }
}

// The model's path depends on where the study was started.
static const char *without_model(const struct plan *plan, const char *failure) {
  size_t length = strlen(plan->model);
  bool has_path = strncmp(failure, plan->model, length) == 0 && failure[length] == ':';
  return has_path ? failure + length + strlen(": ") : failure;
}

// A key that is refused at both ends and midway is at fault itself. So is one that undoes a case.
static bool check_search(funis_simulation *host, const struct plan *plan, const cJSON *base) {
  const struct searched *searched = &plan->search;
  double middle = (searched->from + searched->to) / 2;
  const double values[] = {searched->is_whole ? round(middle) : middle, searched->from,
                           searched->to};
  struct search search = {0};
  bool valid = false;
  for (int index = 0; !valid && index < 3; index++) {
    diagnostics_clear_error(&host->diagnostics);
    struct study_case *cases =
        search_add_trial(plan, &search, values[index], &host->arena, &host->diagnostics);
    valid = cases != NULL;
    for (struct study_case *item = cases; valid && item < cases + plan->case_count; item++) {
      funis_simulation *simulation = load_case(host, plan, item, base, item->fingerprint);
      valid =
          simulation &&
          (any_limit_is_stated(&simulation->model.limits) ||
           fail_input(&host->diagnostics,
                      "search: the model states no limit, so any value would pass; add limits"));
      funis_destroy(simulation);
    }
  }
  return valid;
}

bool check_trial(funis_simulation *host, const struct plan *plan, struct study_case *cases) {
  struct diagnostics *diagnostics = &host->diagnostics;
  const char *source = diagnostics->source;
  bool valid = true;
  diagnostics->source = NULL;
  for (struct study_case *item = cases; valid && item < cases + plan->case_count; item++) {
    funis_simulation *simulation = load_case(host, plan, item, NULL, item->fingerprint);
    if (simulation) {
      valid = note_build(item, &simulation->model, &host->arena) || fail_memory(diagnostics);
    } else if ((valid = diagnostics->failure != FAILURE_SYSTEM)) {
      const char *path = strstr(diagnostics->message, plan->model);
      item->outcome =
          outcome_of_failure(path ? without_model(plan, path) : diagnostics->message, false);
      diagnostics_clear_error(diagnostics);
      valid = item->outcome || fail_memory(diagnostics);
    }
    funis_destroy(simulation);
  }
  diagnostics->source = source;
  return valid;
}

bool check_cases(funis_simulation *host, struct plan *plan, struct study_case *cases) {
  cJSON *base = read_base(plan, &host->diagnostics);
  host->provenance.model_file = plan->named_model;
  bool valid = base && (provenance_take_checksum(&host->provenance, base) ||
                        fail_memory(&host->diagnostics));
  for (struct study_case *item = cases; valid && item < cases + plan->case_count; item++) {
    funis_simulation *simulation = load_case(host, plan, item, base, item->fingerprint);
    valid = simulation &&
            (note_build(item, &simulation->model, &host->arena) || fail_memory(&host->diagnostics));
    if (valid && item == cases && !*plan->title) {
      plan->title = arena_text(&host->arena, "%s", simulation->model.title);
    }
    funis_destroy(simulation);
  }
  valid = valid && (!plan->search.key || check_search(host, plan, base));
  cJSON_Delete(base);
  if (valid) {
    warn_of_twins(plan, cases, &host->diagnostics);
  }
  return valid;
}

// Asked apart from the analysis, since a folder that is refused must not count as a failed solve.
static bool may_write(const struct plan *plan, funis_simulation *simulation) {
  static const enum analysis ANALYSES[] = {[STUDY_RUN] = ANALYSIS_RUN,
                                           [STUDY_STATIC] = ANALYSIS_STATIC,
                                           [STUDY_LINE] = ANALYSIS_LINE,
                                           [STUDY_MODES] = ANALYSIS_MODES};
  simulation->analysis = ANALYSES[plan->analysis];
  bool is_free = open_files(simulation);
  folder_close(&simulation->folder);
  return is_free;
}

static funis_status analyse(const struct plan *plan, funis_simulation *simulation) {
  if (plan->analysis == STUDY_STATIC) {
    return funis_solve_static(simulation);
  }
  if (plan->analysis == STUDY_LINE) {
    return funis_solve_line(simulation);
  }
  if (plan->analysis == STUDY_MODES) {
    return funis_solve_modes(simulation);
  }
  funis_status status = funis_start(simulation);
  while (!status && funis_time(simulation) < funis_duration(simulation)) {
    status = funis_step(simulation);
  }
  return status ? status : funis_finish(simulation);
}

// A line calculation that fails writes nothing, which would leave an earlier model's results.
static bool save_refusal(funis_simulation *simulation) {
  keep_failure(simulation);
  simulation->phase = PHASE_DONE;
  return begin_files(simulation) && run_output_conclude(simulation);
}

static bool solve_into(funis_simulation *host, const struct plan *plan,
                       const struct study_case *item, struct folder *folder) {
  char fingerprint[FINGERPRINT_SIZE];
  funis_simulation *simulation = load_case(host, plan, item, NULL, fingerprint);
  if (!simulation) {
    return false;
  }
  if (strcmp(fingerprint, item->fingerprint) != 0) {
    funis_destroy(simulation);
    return fail_input(&host->diagnostics,
                      "the model was changed while the study ran; start the study again");
  }
  bool has_ended = !funis_write_to(simulation, folder->path) && may_write(plan, simulation) &&
                   analyse(plan, simulation) != FUNIS_SYSTEM_ERROR &&
                   (simulation->phase != PHASE_LOADED || save_refusal(simulation));
  bool recorded = has_ended
                      ? record_write(folder, item, without_model(plan, simulation->failure))
                      : fail(&host->diagnostics, FAILURE_SYSTEM, "%s", funis_error(simulation));
  funis_destroy(simulation);
  return recorded;
}

bool solve_case(funis_simulation *host, const struct plan *plan, struct study_case *item) {
  struct diagnostics *diagnostics = &host->diagnostics;
  struct folder folder = {0};
  diagnostics->source = NULL;
  if (!folder_open(&folder, case_folder(host->folder_path, item, &host->arena), &host->arena,
                   diagnostics)) {
    return false;
  }
  record_lock(&folder);
  bool solved =
      (record_read(plan, item, host->folder_path) || fail_memory(diagnostics)) &&
      (item->outcome || (record_withdraw(&folder) && solve_into(host, plan, item, &folder)));
  folder_close(&folder);
  return solved;
}
