// Statics and the line calculation, and how they and a run begin and end.
#include "analyses/vibration/buckling.h"
#include "api/run_output.h"
#include "api/saving.h"
#include "base/library.h"
#include "comparison/dump.h"
#include "input/load/as_built.h"
#include "machines/conveyor/belt_checks.h"
#include "machines/conveyor/take_up_friction.h"
#include "output/results/accident_warnings.h"
#include "output/results/state_warnings.h"
#include "output/results/tables.h"

funis_status conclude(funis_simulation *simulation, bool succeeded) {
  struct diagnostics *diagnostics = &simulation->diagnostics;
  succeeded = check_libraries(diagnostics) && succeeded;
  funis_status status = status_of(simulation, succeeded);
  if (!succeeded) {
    keep_failure(simulation);
  }
  simulation->phase = PHASE_DONE;
  dump_close(simulation->dump);
  struct findings findings;
  if (gather_findings(simulation, &findings)) {
    warn_of_findings(&simulation->model, &findings, simulation->analysis == ANALYSIS_RUN,
                     diagnostics);
    if (findings.holds_rope_down) {
      warn(diagnostics, "the line calculation holds the rope on every tower, so its figures do not "
                        "hold here and no clearance can pass; use static or run");
    }
  }
  if (simulation->has_state) {
    warn_of_state(&simulation->state, &simulation->channels, &simulation->extremes, diagnostics);
  }
  if (simulation->analysis != ANALYSIS_RUN) {
    warn_of_ignored_accidents(&simulation->model, diagnostics);
  } else if (simulation->has_state) {
    warn_of_aftermath(&simulation->state, &simulation->channels, &simulation->extremes,
                      diagnostics);
  }
  bool row_is_due = simulation->analysis == ANALYSIS_RUN && simulation->has_state &&
                    simulation->last_row_time < simulation->extremes.time &&
                    status != FUNIS_SYSTEM_ERROR;
  bool saved = !row_is_due || write_history_row(&simulation->folder, &simulation->channels,
                                                simulation->extremes.time);
  if (!saved && succeeded) {
    keep_failure(simulation);
  }
  saved = save_files(simulation) && saved;
  saved = saved && run_output_conclude(simulation);
  folder_close(&simulation->folder);
  if (succeeded) {
    return status_of(simulation, saved);
  }
  format_text(diagnostics->message, MESSAGE_SIZE, "%s", simulation->failure);
  return status;
}

bool measure_channels(funis_simulation *simulation) {
  int broken =
      channels_measure(&simulation->channels, &simulation->state, &simulation->balance.contacts);
  return broken < 0 ||
         fail(&simulation->diagnostics, FAILURE_SOLVE,
              "the solve failed at time %.9g s: %s is not finite; check the model's units",
              simulation->state.time, simulation->channels.items[broken].name);
}

bool create_state(funis_simulation *simulation) {
  const struct model *model = &simulation->model;
  return (state_create(&simulation->state, model, &simulation->arena) &&
          balance_create(&simulation->balance, model, &simulation->state, &simulation->arena)) ||
         fail_memory(&simulation->diagnostics);
}

bool solve_start(funis_simulation *simulation, enum start_purpose purpose) {
  struct model *model = &simulation->model;
  struct state *state = &simulation->state;
  struct diagnostics *diagnostics = &simulation->diagnostics;
  bool is_found = find_start(model, state, &simulation->balance, purpose, diagnostics);
  if (!check_libraries(diagnostics) || !is_found) {
    return false;
  }
  bool is_judged = simulation->analysis == ANALYSIS_STATIC ||
                   (simulation->analysis == ANALYSIS_RUN && model->settings.start != START_AS_LAID);
  return !is_judged || warn_of_buckling(state, &simulation->balance, diagnostics);
}

bool create_channels(funis_simulation *simulation) {
  return channels_create(&simulation->channels, &simulation->model, &simulation->conveyor,
                         &simulation->state, &simulation->balance.contacts, &simulation->arena) ||
         fail_memory(&simulation->diagnostics);
}

bool begin_records(funis_simulation *simulation) {
  const struct model *model = &simulation->model;
  struct state *state = &simulation->state;
  struct arena *arena = &simulation->arena;
  simulation->has_state = (extremes_create(&simulation->extremes, &simulation->channels,
                                           model->settings.force_window, arena) &&
                           watch_create(&simulation->watch, &simulation->channels, state, arena)) ||
                          fail_memory(&simulation->diagnostics);
  const cJSON *table =
      simulation->analysis == ANALYSIS_RUN ? simulation->description.measured : NULL;
  return simulation->has_state && run_output_begin(simulation) &&
         measured_begin(&simulation->measured, table, &simulation->channels, state->time, arena,
                        &simulation->diagnostics);
}

bool find_first_state(funis_simulation *simulation, enum start_purpose purpose) {
  return recut_ropeway(simulation->document, &simulation->model, &simulation->diagnostics) &&
         create_state(simulation) && solve_start(simulation, purpose) &&
         create_channels(simulation) && measure_channels(simulation) && begin_records(simulation);
}

funis_status funis_solve_static(funis_simulation *simulation) {
  if (!require_phase(simulation, PHASE_LOADED, __func__)) {
    return FUNIS_BAD_INPUT;
  }
  simulation->analysis = ANALYSIS_STATIC;
  return conclude(simulation,
                  begin_files(simulation) && find_first_state(simulation, FOR_STATICS) &&
                      (!simulation->conveyor.given ||
                       bound_take_up_friction(&simulation->model, &simulation->conveyor, false,
                                              &simulation->belt_line, &simulation->arena,
                                              &simulation->diagnostics)));
}

static bool calculate_line(funis_simulation *simulation) {
  const struct whole_description *description = &simulation->description;
  struct diagnostics *diagnostics = &simulation->diagnostics;
  if (simulation->conveyor.given) {
    return calculate_belt_line(&simulation->model, &simulation->conveyor,
                               description->general.line.acceleration, &simulation->belt_line,
                               &simulation->arena, diagnostics);
  }
  if (is_tramway(simulation)) {
    return find_load_path(&description->general, &description->built_tramway, &simulation->model,
                          &simulation->load_path, &simulation->line, &simulation->arena,
                          diagnostics);
  }
  return calculate_loaded_line(&description->general, &description->ropeway, &simulation->model,
                               &simulation->line, &simulation->arena, diagnostics);
}

funis_status funis_solve_line(funis_simulation *simulation) {
  struct diagnostics *diagnostics = &simulation->diagnostics;
  if (!require_phase(simulation, PHASE_LOADED, __func__)) {
    return FUNIS_BAD_INPUT;
  }
  bool is_conveyor = simulation->conveyor.given;
  if (!simulation->description.ropeway.entry.given && !is_conveyor && !is_tramway(simulation)) {
    return status_of(simulation,
                     fail_input(diagnostics,
                                "ropeway: missing, and the line calculation needs "
                                "that, a tramway or a conveyor; for other models use static"));
  }
  if (!calculate_line(simulation)) {
    return status_of(simulation, false);
  }
  simulation->analysis = ANALYSIS_LINE;
  simulation->has_line = true;
  return conclude(simulation, begin_files(simulation));
}
