// A simulation's life: creating it, loading its model, and its messages.
#include "api/run_output.h"
#include "api/studying.h"
#include "base/library.h"
#include "comparison/dump.h"
#include "comparison/entrants.h"
#include "input/load/as_built.h"
#include "input/load/built_document.h"
#include "input/load/model_tables.h"
#include "input/load/overrides.h"
#include "input/load/siconos_import.h"
#include "input/schema/document.h"

#include <stdlib.h>

const char *funis_version(void) {
  return "0.2.0";
}

funis_simulation *funis_create(void) {
  return calloc(1, sizeof(funis_simulation));
}

void funis_destroy(funis_simulation *simulation) {
  if (!simulation) {
    return;
  }
  study_destroy(simulation);
  run_output_destroy(simulation);
  folder_close(&simulation->folder);
  stepper_destroy(&simulation->stepper);
  dump_close(simulation->dump);
  free(simulation->comparison ? simulation->comparison->contests : NULL);
  balance_destroy(&simulation->balance);
  cJSON_Delete(simulation->document);
  cJSON_free(simulation->summary_text);
  cJSON_free(simulation->model_text);
  arena_free(&simulation->arena);
  free(simulation);
}

funis_status status_of(const funis_simulation *simulation, bool succeeded) {
  static const funis_status STATUSES[] = {[FAILURE_NONE] = FUNIS_SOLVE_FAILED,
                                          [FAILURE_SYSTEM] = FUNIS_SYSTEM_ERROR,
                                          [FAILURE_INPUT] = FUNIS_BAD_INPUT,
                                          [FAILURE_SOLVE] = FUNIS_SOLVE_FAILED};
  return succeeded ? FUNIS_OK : STATUSES[simulation->diagnostics.failure];
}

bool require_phase(funis_simulation *simulation, enum phase phase, const char *function) {
  static const char *const STATES[] = {
      [PHASE_EMPTY] = "no model is loaded; call funis_load_file first",
      [PHASE_LOADED] = "a model is loaded and no run has started; funis_start begins one",
      [PHASE_RUNNING] = "a run has started; create another simulation",
      [PHASE_COMPARING] = "a comparison has started; create another simulation",
      [PHASE_STUDYING] = "a study has started; create another simulation",
      [PHASE_DONE] = "the analysis has ended; create another simulation",
      [PHASE_REFUSED] = "the model could not be loaded; create another simulation"};
  return simulation->phase == phase ||
         fail_input(&simulation->diagnostics, "%s cannot be called now: %s", function,
                    STATES[simulation->phase]);
}

bool require_text(funis_simulation *simulation, const char *text, const char *function) {
  return text || fail_input(&simulation->diagnostics, "%s was given NULL for a text", function);
}

funis_status funis_override(funis_simulation *simulation, const char *path, const char *value) {
  if (!require_phase(simulation, PHASE_EMPTY, __func__) ||
      !require_text(simulation, path, __func__) || !require_text(simulation, value, __func__)) {
    return FUNIS_BAD_INPUT;
  }
  struct override **last = &simulation->overrides;
  while (*last) {
    last = &(*last)->next;
  }
  struct arena *arena = &simulation->arena;
  if (ALLOCATE(arena, *last, 1)) {
    **last = (struct override){arena_text(arena, "%s", path), arena_text(arena, "%s", value), NULL};
  }
  return status_of(simulation, !arena->exhausted || fail_memory(&simulation->diagnostics));
}

bool compile_document(funis_simulation *simulation, const struct stored_mesh *stored) {
  struct diagnostics *diagnostics = &simulation->diagnostics;
  diagnostics->warning_count = simulation->first_model_warning;
  bool compiled =
      load_model(simulation->document, stored, &simulation->description, &simulation->model,
                 &simulation->conveyor, &simulation->arena, diagnostics);
  return check_libraries(diagnostics) && compiled;
}

static funis_status load(funis_simulation *simulation, cJSON *document) {
  struct diagnostics *diagnostics = &simulation->diagnostics;
  simulation->document = document;
  simulation->provenance.model_file = diagnostics->source;
  bool valid = document != NULL;
  for (const struct override *next = simulation->overrides; valid && next; next = next->next) {
    valid = document_override(document, diagnostics->source, next->path, next->value, diagnostics);
  }
  valid = valid && embed_tables(document, diagnostics->source, NULL, diagnostics) &&
          embed_built_tables(document, diagnostics->source, diagnostics) &&
          (provenance_take_checksum(&simulation->provenance, document) || fail_memory(diagnostics));
  simulation->first_model_warning = diagnostics->warning_count;
  valid = valid && compile_document(simulation, NULL);
  simulation->phase = valid ? PHASE_LOADED : PHASE_REFUSED;
  return status_of(simulation, valid);
}

funis_status funis_load_file(funis_simulation *simulation, const char *file) {
  if (!require_phase(simulation, PHASE_EMPTY, __func__) ||
      !require_text(simulation, file, __func__)) {
    return FUNIS_BAD_INPUT;
  }
  simulation->diagnostics.source = arena_text(&simulation->arena, "%s", file);
  return load(simulation, document_read(file, "model", &simulation->diagnostics));
}

funis_status funis_load_siconos(funis_simulation *simulation, const char *file) {
  if (!require_phase(simulation, PHASE_EMPTY, __func__) ||
      !require_text(simulation, file, __func__)) {
    return FUNIS_BAD_INPUT;
  }
  simulation->diagnostics.source = arena_text(&simulation->arena, "%s", file);
  cJSON *source = document_read(file, "model", &simulation->diagnostics);
  cJSON *document = source ? import_siconos(source, &simulation->diagnostics) : NULL;
  cJSON_Delete(source);
  return load(simulation, document);
}

funis_status funis_load_text(funis_simulation *simulation, const char *json) {
  if (!require_phase(simulation, PHASE_EMPTY, __func__) ||
      !require_text(simulation, json, __func__)) {
    return FUNIS_BAD_INPUT;
  }
  return load(simulation, document_parse(json, &simulation->diagnostics));
}

static funis_status name_folder(funis_simulation *simulation, const char **path, const char *folder,
                                const char *function) {
  if ((simulation->phase != PHASE_EMPTY && !require_phase(simulation, PHASE_LOADED, function)) ||
      !require_text(simulation, folder, function)) {
    return FUNIS_BAD_INPUT;
  }
  *path = arena_text(&simulation->arena, "%s", folder);
  return status_of(simulation,
                   !simulation->arena.exhausted || fail_memory(&simulation->diagnostics));
}

funis_status funis_write_to(funis_simulation *simulation, const char *folder) {
  return name_folder(simulation, &simulation->folder_path, folder, __func__);
}

funis_status funis_dump_contacts(funis_simulation *simulation, const char *folder) {
  return name_folder(simulation, &simulation->dump_path, folder, __func__);
}

const char *funis_error(const funis_simulation *simulation) {
  return simulation->diagnostics.message;
}

const char *funis_warning(const funis_simulation *simulation, int index) {
  const struct diagnostics *diagnostics = &simulation->diagnostics;
  return index >= 0 && index < diagnostics->warning_count ? diagnostics->warnings[index] : NULL;
}
