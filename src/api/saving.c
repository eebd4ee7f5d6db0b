#include "api/saving.h"

#include "output/results/belt_tables.h"
#include "output/results/design_tables.h"
#include "output/results/response_tables.h"
#include "output/results/section_table.h"
#include "output/results/tables.h"
#include "output/results/track_table.h"

#include <string.h>

static bool write_document(funis_simulation *simulation, struct folder *folder, const char *name) {
  cJSON *document = simulation->document;
  bool versioned = cJSON_GetObjectItemCaseSensitive(document, "format") ||
                   cJSON_AddNumberToObject(document, "format", MODEL_FORMAT);
  char *text = versioned ? cJSON_Print(document) : NULL;
  bool written =
      text ? folder_write_text(folder, name, text) : fail_memory(&simulation->diagnostics);
  cJSON_free(text);
  return written;
}

funis_status funis_write_model(funis_simulation *simulation, const char *file) {
  struct diagnostics *diagnostics = &simulation->diagnostics;
  if (!has_model(simulation) || !simulation->document || !file) {
    return status_of(simulation, file ? require_phase(simulation, PHASE_LOADED, __func__)
                                      : fail_input(diagnostics, "%s was given NULL", __func__));
  }
  const char *slash = strrchr(file, '/');
  const char *name = slash ? slash + 1 : file;
  struct folder folder = {0};
  bool written =
      folder_open(&folder,
                  slash ? arena_text(&simulation->arena, "%.*s", (int)(name - file), file) : ".",
                  &simulation->arena, diagnostics) &&
      (!folder_holds(&folder, name, diagnostics->source) ||
       fail_input(diagnostics,
                  "the model would overwrite the file that it was read from; name another")) &&
      write_document(simulation, &folder, name);
  folder_close(&folder);
  return status_of(simulation, written);
}

// A model that is itself the folder's model.json is the user's file, and is left alone.
static bool write_model(funis_simulation *simulation) {
  const char *name = "model.json";
  if (folder_holds(&simulation->folder, name, simulation->diagnostics.source)) {
    if (!simulation->overrides) {
      return true;
    }
    name = "model-as-run.json";
    warn(&simulation->diagnostics,
         "model.json in the results folder is the input, so the overridden model is in %s", name);
  }
  return write_document(simulation, &simulation->folder, name);
}

bool write_summary(funis_simulation *simulation) {
  const char *text = summary_text(simulation, true);
  return text ? folder_write_text(&simulation->folder, "summary.json", text)
              : fail_memory(&simulation->diagnostics);
}

bool open_files(funis_simulation *simulation) {
  static const char *const OWN_FILES[ANALYSIS_COUNT][6] = {
      [ANALYSIS_RUN] = {"history.csv", "frames.h5", "frames.xdmf", "envelope.h5", "checkpoint.h5"},
      [ANALYSIS_MODES] = {MODE_SHAPES_FILE, CAMPBELL_FILE},
      [ANALYSIS_RESPONSE] = {"response.csv", "multiple-scales.csv", "transient.csv"}};
  struct folder *folder = &simulation->folder;
  if (!simulation->folder_path) {
    return true;
  }
  if (!folder_open(folder, simulation->folder_path, &simulation->arena, &simulation->diagnostics)) {
    return false;
  }
  bool holds_input = folder_holds(folder, "model.json", simulation->diagnostics.source);
  const char *names[] = {holds_input ? "model-as-run.json" : "model.json",
                         "summary.json",
                         "report.html",
                         "report-scene.json",
                         "shape.csv",
                         simulation->model.rods ? SECTIONS_FILE : NULL,
                         NULL};
  if (!folder_claim(folder, names) || !folder_claim(folder, OWN_FILES[simulation->analysis])) {
    folder_close(folder);
    return false;
  }
  return true;
}

// The summary goes first, so that it never vouches for a mixture of old and new.
bool replace_files(funis_simulation *simulation, bool resumes) {
  if (!simulation->folder.path) {
    return true;
  }
  if (!write_summary(simulation)) {
    folder_close(&simulation->folder); // the earlier results are still whole
    return false;
  }
  folder_remove_earlier(&simulation->folder, resumes);
  return write_model(simulation);
}

bool begin_files(funis_simulation *simulation) {
  return open_files(simulation) && replace_files(simulation, false);
}

static bool save_shape(funis_simulation *simulation) {
  struct folder *folder = &simulation->folder;
  if (!simulation->has_line) {
    return !simulation->has_state ||
           (write_shape(folder, &simulation->model, &simulation->state) &&
            write_sections(folder, &simulation->model, &simulation->state));
  }
  if (is_tramway(simulation)) {
    return write_tramway_line(folder, tramway_line_of(simulation));
  }
  return simulation->conveyor.given
             ? write_belt_shape(folder, &simulation->belt_line)
             : write_line_shape(folder, &simulation->line.design, &simulation->line.solution);
}

static bool save_design_tables(funis_simulation *simulation) {
  struct folder *folder = &simulation->folder;
  bool is_due = simulation->has_line ||
                (simulation->has_state && simulation->model.drive >= 0 &&
                 (simulation->analysis == ANALYSIS_STATIC || simulation->analysis == ANALYSIS_RUN));
  if (!is_due || simulation->conveyor.given) {
    return !is_due || write_belt_tables(folder, belt_design_of(simulation));
  }
  return simulation->has_line
             ? write_line_tables(folder, &simulation->model, &simulation->line)
             : write_state_tables(folder, &simulation->channels, &simulation->extremes) &&
                   write_track_table(folder, &simulation->channels, &simulation->extremes);
}

// The summary goes last: "ok" in it vouches for the other files.
bool save_files(funis_simulation *simulation) {
  struct folder *folder = &simulation->folder;
  if (!folder->path) {
    return true;
  }
  bool shaped = save_shape(simulation) && save_design_tables(simulation) &&
                (!simulation->modes || write_mode_tables(folder, simulation->modes)) &&
                (!simulation->response || write_response_tables(folder, simulation->response));
  if (!shaped && !*simulation->failure) {
    keep_failure(simulation);
  }
  return write_summary(simulation) && shaped;
}
