#include "output/report/report.h"

#include "base/members.h"
#include "input/schema/document.h"
#include "output/report/abridgement.h"
#include "output/report/animation.h"
#include "output/report/case_facts.h"
#include "output/report/design_tables.h"
#include "output/report/histories.h"
#include "output/report/inputs.h"
#include "output/report/page.h"
#include "output/report/response_curves.h"
#include "output/report/scene.h"
#include "output/report/vibrations.h"
#include "output/results/summary.h"
#include "output/storage/checksums.h"
#include "output/storage/frame.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

// In bytes. The rest of 10 MB is for the scripts, and for what a frame cannot do without.
static const double MOST_DATA = 8.5e6;
static const double MOST_ANIMATION = 4.5e6;

static const char *const STUDY_SCRIPTS[] = {"line_plan.js", "places.js", "findings.js", "inputs.js",
                                            "design.js",    "sweeps.js", "study.js",    NULL};
static const char *const COMPARISON_SCRIPTS[] = {"verdict.js", "solvers.js", NULL};
static const char *const MODEL_SCRIPTS[] = {
    "line_plan.js",    "places.js",  "findings.js", "inputs.js",   "design.js",
    "verdict.js",      "drawing.js", "film.js",     "stage.js",    "player.js",
    "plan_picture.js", "moments.js", "tension.js",  "results.js",  "histories.js",
    "loads.js",        "modes.js",   "response.js", "analysis.js", NULL};

// NULL with an error, unless it is an object whose format is known.
static cJSON *read_object(struct source *source, const char *name, int newest) {
  const char *path = source_path(source, name);
  char *text = read_text_file(path, path, source->diagnostics);
  if (!text) {
    return NULL;
  }
  errno = 0;
  cJSON *object = cJSON_ParseWithOpts(text, NULL, true);
  bool is_starved = !object && errno == ENOMEM;
  free(text);
  double format = number_of(object, "format");
  if (format >= 1 && format <= newest) {
    return object;
  }
  if (is_starved) {
    (void)fail_memory(source->diagnostics);
  } else if (format > newest) {
    (void)fail_input(source->diagnostics,
                     "%s has format %g, and this funis reads %d; use a newer one", path, format,
                     newest);
  } else {
    source_refuse(source, name, object ? "is not one that funis wrote" : "is not whole JSON");
  }
  cJSON_Delete(object);
  return NULL;
}

// The room that the data so far leave for an animation, in bytes.
static long room_left(const struct source *source) {
  char *text = cJSON_PrintUnformatted(source->data.root);
  double used = text ? (double)strlen(text) : 0;
  cJSON_free(text);
  return (long)clamp(MOST_DATA - used, 0, MOST_ANIMATION);
}

static bool add_scene(struct source *source) {
  if (!source_has(source, SCENE_FILE)) {
    source_note(source, "There is no " SCENE_FILE ", so only the ropes are drawn.");
    return true;
  }
  cJSON *scene = read_object(source, SCENE_FILE, SCENE_FORMAT);
  if (!scene) {
    return false;
  }
  bool is_whole = has_text(scene, "generator", "funis") && cJSON_IsArray(tree_find(scene, "ropes"));
  tree_put(&source->data, source->data.root, "scene", scene);
  return is_whole || source_refuse(source, SCENE_FILE, "is not one that funis wrote");
}

// Those of another run must not pass for this one's.
static bool frames_end_at(struct source *source, const char *name, double time) {
  const cJSON *frames = member_of(source->data.root, "frames");
  const cJSON *last = cJSON_GetArrayItem(frames, cJSON_GetArraySize(frames) - 1);
  double end = number_of(last, "time");
  return source->data.broken || fabs(end - time) <= 1e-12 * time ||
         source_refuse(source, name, "does not end at the time of the summary");
}

// An analysis that failed or was killed may lack any file; one that is "ok" may not.
static bool add_results(struct source *source, const cJSON *summary) {
  bool is_ok = has_text(summary, "status", "ok");
  bool is_run = has_text(summary, "analysis", "run");
  bool has_shape = source_has(source, "shape.csv");
  bool has_history = is_run && source_has(source, "history.csv");
  const char *film = source_has(source, FRAMES_FILE) ? FRAMES_FILE : ENVELOPE_FILE;
  bool has_frames = has_history && source_has(source, film);
  if (is_ok && (!has_shape || has_history != is_run)) {
    return source_refuse(source, has_shape ? "history.csv" : "shape.csv", "is missing");
  }
  double end_time = is_ok ? cJSON_GetNumberValue(tree_find(summary, "time")) : -INFINITY;
  if ((has_history && !add_histories(source, end_time)) ||
      ((has_shape || has_frames) && !add_scene(source)) ||
      (has_frames && !add_animation(source, film, room_left(source))) ||
      (has_frames && is_ok && !frames_end_at(source, film, end_time))) {
    return false;
  }
  if (!has_shape || cJSON_HasObjectItem(source->data.root, "frames")) {
    return true;
  }
  if (is_run) {
    source_note(source, "There are no frames, so the last shape is drawn, without envelopes.");
  }
  return add_still(source, tree_find(source->data.root, "scene.ropes")) &&
         add_vibrations(source, cJSON_GetArraySize(tree_find(summary, "modes")));
}

// The checksums come last, since a reader can say more exactly what is wrong.
static bool publish(struct source *source, const cJSON *data, const char *const *scripts) {
  if (source->data.broken || source->arena.exhausted) {
    return fail_memory(source->diagnostics);
  }
  struct folder folder = {0};
  bool written = folder_open(&folder, source->folder, &source->arena, source->diagnostics) &&
                 (!source->verifies || verify_checksums(&folder)) &&
                 write_page(&folder, data, scripts);
  folder_close(&folder);
  return written;
}

static bool report_on(struct source *source, cJSON *summary) {
  bool is_of_model =
      has_text(summary, "analysis", "run") || has_text(summary, "analysis", "static") ||
      has_text(summary, "analysis", "line") || has_text(summary, "analysis", "modes") ||
      has_text(summary, "analysis", "response");
  if (!has_text(summary, "status", "ok") && !has_text(summary, "status", "failed")) {
    return source_refuse(source, "summary.json", "has no status");
  }
  if (has_text(summary, "analysis", "study")) {
    add_case_facts(source, summary);
    add_design_tables(source);
    return publish(source, source->data.root, STUDY_SCRIPTS);
  }
  if (!is_of_model && !has_text(summary, "analysis", "solvers")) {
    return source_refuse(source, "summary.json", "names no analysis that has a report");
  }
  abridge_summary(source, summary);
  if (is_of_model) {
    add_inputs(source, "", summary);
    add_design_tables(source);
  }
  return (!is_of_model || add_results(source, summary)) && add_response_curves(source, summary) &&
         publish(source, source->data.root, is_of_model ? MODEL_SCRIPTS : COMPARISON_SCRIPTS);
}

bool write_report(const char *folder, bool verifies, struct diagnostics *diagnostics) {
  struct source source = {.folder = folder,
                          .verifies = verifies,
                          .diagnostics = diagnostics,
                          .data = {cJSON_CreateObject(), false}};
  source.notes = tree_put(&source.data, source.data.root, "notes", cJSON_CreateArray());
  bool written =
      (*folder && source_has(&source, "summary.json")) ||
      fail_input(diagnostics,
                 "'%s' is not a folder of results, as it has no summary.json; name the folder "
                 "that -o was given",
                 folder);
  cJSON *summary = written ? read_object(&source, "summary.json", RESULTS_FORMAT) : NULL;
  if (summary) {
    tree_put(&source.data, source.data.root, "summary", summary);
  }
  written =
      summary && (source.data.broken ? fail_memory(diagnostics) : report_on(&source, summary));
  cJSON_Delete(source.data.root);
  arena_free(&source.arena);
  return written;
}
