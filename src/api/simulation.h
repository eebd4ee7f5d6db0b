// What lies behind the public handle.
#ifndef FUNIS_API_SIMULATION_H
#define FUNIS_API_SIMULATION_H

#include "funis.h"
#include "input/compile/stored_mesh.h"
#include "input/load/model_keys.h"
#include "kernel/dynamics/stepper.h"
#include "kernel/statics/start.h"
#include "machines/ropeway/ropeway_line.h"
#include "output/results/folder.h"
#include "output/results/measured.h"
#include "output/results/mode_results.h"
#include "output/results/provenance.h"
#include "output/results/tramway_line.h"
#include "output/results/verdict.h"

enum phase {
  PHASE_EMPTY,
  PHASE_LOADED,
  PHASE_RUNNING,
  PHASE_COMPARING,
  PHASE_STUDYING,
  PHASE_DONE,   // the analysis has ended, well or not
  PHASE_REFUSED // the model could not be loaded
};

enum analysis {
  ANALYSIS_CHECK,
  ANALYSIS_STATIC,
  ANALYSIS_LINE,
  ANALYSIS_RUN,
  ANALYSIS_MODES,
  ANALYSIS_RESPONSE,
  ANALYSIS_COMPARISON,
  ANALYSIS_STUDY,
  ANALYSIS_COUNT
};

struct funis_simulation {
  struct arena arena;
  struct diagnostics diagnostics;
  enum phase phase;
  enum analysis analysis;
  char failure[MESSAGE_SIZE]; // why the analysis failed, or ""

  struct override *overrides;
  cJSON *document;
  struct provenance provenance;
  struct whole_description description;
  struct model model;
  struct conveyor conveyor;

  struct state state;
  struct balance balance;
  struct stepper stepper;
  bool has_state;
  struct ropeway_line line;
  struct belt_line belt_line;
  struct load_path load_path; // of a tramway, whose haul rope is `line`
  bool has_line;

  struct channels channels;
  struct extremes extremes;
  struct watch watch;
  struct measured measured;
  const char *folder_path;
  struct folder folder;
  double last_row_time;    // s, of the history
  double stepping_seconds; // of wall time
  double next_save;        // s of wall time, for the summary of a run in progress
  int first_model_warning; // the first that reading the document has given
  int first_run_warning;   // the first that the start or stepping has given
  char *summary_text;
  char *model_text; // the document as a checkpoint holds it, or NULL before the first

  const char *dump_path;
  struct dump *dump;             // NULL without one
  struct comparison *comparison; // likewise
  struct mode_results *modes;    // likewise
  struct response *response;     // likewise
  struct run_output *run_output; // likewise
  struct study *study;           // likewise
};

static inline bool has_model(const funis_simulation *simulation) {
  return simulation->phase != PHASE_EMPTY && simulation->phase != PHASE_REFUSED;
}

static inline bool is_tramway(const funis_simulation *simulation) {
  return simulation->description.tramway.entry.given;
}

static inline struct tramway_line tramway_line_of(const funis_simulation *simulation) {
  return (struct tramway_line){&simulation->description.built_tramway, &simulation->model,
                               &simulation->load_path, &simulation->line};
}

// Makes the last error the analysis's own, which later errors in saving its results must not hide.
static inline void keep_failure(funis_simulation *simulation) {
  format_text(simulation->failure, MESSAGE_SIZE, "%s", simulation->diagnostics.message);
}

// The status that goes with the outcome of a call.
funis_status status_of(const funis_simulation *simulation, bool succeeded);

// Sets an error unless the simulation is in `phase`.
bool require_phase(funis_simulation *simulation, enum phase phase, const char *function);

// Sets an error if `text` is NULL.
bool require_text(funis_simulation *simulation, const char *text, const char *function);

// Makes the model from the document, in place of any made before. `stored` may be NULL.
bool compile_document(funis_simulation *simulation, const struct stored_mesh *stored);

// Finds the state for statics or a run, and its first results.
bool find_first_state(funis_simulation *simulation, enum start_purpose purpose);

// Its stages, for a run that is resumed. The last starts all that follows the channels' values.
bool create_state(funis_simulation *simulation);
bool solve_start(funis_simulation *simulation, enum start_purpose purpose);
bool create_channels(funis_simulation *simulation);
bool begin_records(funis_simulation *simulation);

// False, with an error, if a result is not finite.
bool measure_channels(funis_simulation *simulation);

// Ends the analysis and writes what there is. The first failure is the one that is reported.
funis_status conclude(funis_simulation *simulation, bool succeeded);

// False if there is nothing to judge yet.
bool gather_findings(const funis_simulation *simulation, struct findings *findings);

// The summary as things stand, or NULL without memory. With `for_disk`, a run in progress counts as
// failed.
const char *summary_text(funis_simulation *simulation, bool for_disk);

struct json_tree summarise_comparison(const funis_simulation *simulation);

// Of a conveyor that has a line calculation or a state.
static inline struct belt_design belt_design_of(const funis_simulation *simulation) {
  return simulation->has_line
             ? design_of_line(&simulation->model, &simulation->belt_line)
             : design_of_state(&simulation->channels, &simulation->extremes,
                               simulation->analysis == ANALYSIS_RUN ? &simulation->watch : NULL);
}

#endif
