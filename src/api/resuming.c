// Goes on with a run from its checkpoint.
#include "api/checkpointing.h"
#include "api/run_output.h"
#include "api/running.h"
#include "api/saving.h"
#include "input/load/branch.h"
#include "input/load/part_order.h"
#include "kernel/dynamics/events.h"
#include "output/results/tables.h"
#include "output/storage/checkpoint.h"
#include "output/storage/checkpoint_mesh.h"
#include "output/storage/checkpoint_results.h"
#include "output/storage/earlier_history.h"

#include <string.h>

struct resumption {
  funis_simulation *simulation;
  const char *folder, *file;
  struct earlier_history history;
  struct archive archive;
  struct heading heading;
  struct branch branch;
};

static bool is_sound(const struct resumption *resumption) {
  if (resumption->archive.arena.exhausted) {
    return fail_memory(&resumption->simulation->diagnostics);
  }
  return !*resumption->archive.fault ||
         fail_input(&resumption->simulation->diagnostics,
                    "%s does not fit this model as it is meshed, in '%s'; give the model that made "
                    "it, or run the model from its start",
                    resumption->file, resumption->archive.fault);
}

static bool is_possible(const struct heading *heading) {
  return heading->format >= 1 && heading->time >= 0 && heading->step > 0 &&
         heading->output_interval > 0 && heading->last_row_time >= 0 &&
         heading->last_row_time <= heading->time && heading->first_step >= 0 &&
         (heading->first_step == 0 || heading->shortest_step > 0) &&
         isfinite(heading->stepping_seconds);
}

static bool state_moving_mesh(cJSON *document) {
  cJSON *ropeway = cJSON_GetObjectItemCaseSensitive(document, "ropeway");
  const char *mesh = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(ropeway, "mesh"));
  if (!cJSON_IsObject(ropeway) || (mesh && strcmp(mesh, "auto") != 0)) {
    return true;
  }
  cJSON_DeleteItemFromObjectCaseSensitive(ropeway, "mesh");
  return cJSON_AddStringToObject(ropeway, "mesh", "moving");
}

// A ropeway that began on a moving mesh goes on with it, whatever the default is.
static bool keep_kind_of_mesh(struct resumption *resumption, cJSON *earlier) {
  funis_simulation *simulation = resumption->simulation;
  if (!lacks_graded_mesh(&resumption->archive, &simulation->model)) {
    return true;
  }
  return state_moving_mesh(earlier) && state_moving_mesh(simulation->document)
             ? compile_document(simulation, NULL)
             : fail_memory(&simulation->diagnostics);
}

static bool judge_model(struct resumption *resumption) {
  funis_simulation *simulation = resumption->simulation;
  struct diagnostics *diagnostics = &simulation->diagnostics;
  const struct heading *heading = &resumption->heading;
  archive_heading(&resumption->archive, &resumption->heading);
  if (heading->format > CHECKPOINT_FORMAT) {
    return fail_input(diagnostics,
                      "%s has format %d, and this funis reads up to %d; use a later one",
                      resumption->file, heading->format, CHECKPOINT_FORMAT);
  }
  cJSON *earlier = cJSON_Parse(archive_get_text(&resumption->archive, "model"));
  bool has_moved = false;
  archive_require(&resumption->archive, "model", cJSON_IsObject(earlier));
  archive_require(&resumption->archive, "run", is_possible(heading));
  resumption->archive.format = heading->format;
  bool fits = is_sound(resumption) && keep_kind_of_mesh(resumption, earlier) &&
              take_part_order(simulation->document, earlier, &has_moved, diagnostics) &&
              (!has_moved || compile_document(simulation, NULL)) &&
              judge_branch(simulation->document, &simulation->model, earlier, heading->time,
                           &resumption->branch, diagnostics);
  cJSON_Delete(earlier);
  return fits && (simulation->model.settings.duration >= heading->time ||
                  fail_input(diagnostics,
                             "simulation.duration: %s is at %.9g s already; give a longer duration",
                             resumption->file, heading->time));
}

static bool take_mesh(struct resumption *resumption) {
  funis_simulation *simulation = resumption->simulation;
  if (resumption->heading.format == 1 && simulation->conveyor.given &&
      !compile_document(simulation, &(struct stored_mesh){.is_planned_again = true})) {
    return false;
  }
  const struct stored_mesh *mesh = read_mesh(&resumption->archive, &simulation->model);
  return is_sound(resumption) && (!mesh || compile_document(simulation, mesh));
}

// Defaults grow with the duration, and the run must not change its pace for that.
static void keep_defaults(const struct resumption *resumption) {
  const struct settings *given = &resumption->simulation->description.general.simulation.settings;
  struct settings *settings = &resumption->simulation->model.settings;
  const struct heading *heading = &resumption->heading;
  if (isnan(given->output_interval)) {
    settings->output_interval = smaller(settings->output_interval, heading->output_interval);
  }
  if (isnan(given->step) || fabs(settings->step / heading->step - 1) < 1e-9) {
    settings->step = settings->step < (1 - 1e-9) * heading->step ? settings->step : heading->step;
  }
  if (heading->first_step > 0) {
    settings->first_step = smaller(settings->first_step, heading->first_step);
    settings->shortest_step = smaller(settings->shortest_step, heading->shortest_step);
  }
}

// Whether the run so far has been fast enough to set off one of the new model's brakes.
static bool has_oversped(const funis_simulation *simulation, const struct wheel *wheel) {
  const struct brake *brakes = simulation->model.brakes;
  char name[MESSAGE_SIZE];
  format_text(name, sizeof name, "%s.%s", wheel->name, wheel_speed_key(wheel));
  int channel = wheel->brake_count > 0 ? channels_find(&simulation->channels, name) : -1;
  bool any = false;
  for (int index = 0; channel >= 0 && index < wheel->brake_count; index++) {
    const struct extreme *speed = &simulation->extremes.items[channel];
    any |= larger(speed->greatest, -speed->least) > brakes[wheel->first_brake + index].overspeed;
  }
  return any;
}

static bool is_any_set_off(struct resumption *resumption) {
  const funis_simulation *simulation = resumption->simulation;
  struct brake_state *stored = NULL;
  int count = (int)archive_count(&resumption->archive, "brakes.set_off");
  bool any = false;
  archive_require_memory(&resumption->archive, "brakes",
                         ALLOCATE(&resumption->simulation->arena, stored, count));
  archive_brakes(&resumption->archive, stored, stored ? count : 0);
  for (int index = 0; stored && !any && index < count; index++) {
    any = stored[index].set_off <= resumption->heading.time;
  }
  for (int index = 0; index < simulation->model.brake_count; index++) {
    any |= simulation->state.brakes[index].set_off <= resumption->heading.time;
  }
  for (int index = 0; index < simulation->model.wheel_count; index++) {
    any |= has_oversped(simulation, &simulation->model.wheels[index]);
  }
  return any;
}

// Trips that have happened stand, and those to come are the new model's.
static bool restore_drives(struct resumption *resumption) {
  const struct model *model = &resumption->simulation->model;
  struct state *state = &resumption->simulation->state;
  if (!resumption->branch.has_other_brakes) {
    archive_brakes(&resumption->archive, state->brakes, model->brake_count);
  }
  if (resumption->branch.has_other_events) {
    for (int index = 0; index < model->wheel_count; index++) {
      double *trip_time = &state->wheels[index].trip_time;
      *trip_time = *trip_time > state->time ? model->wheels[index].trip_at : *trip_time;
    }
    react_to_state(model, state);
  }
  return !resumption->branch.has_other_brakes || !is_any_set_off(resumption) ||
         fail_input(&resumption->simulation->diagnostics,
                    "brakes: differ from those of the checkpoint, and one is set off before its "
                    "time, %.9g s; keep them, or run the model from its start",
                    state->time);
}

// Format 1 lacks the warnings of the start, and the speeds and places on wheels that it found. The
// run can go on without them, should this version find no start.
static bool repeat_start(funis_simulation *simulation) {
  if (!solve_start(simulation, FOR_A_RUN) && simulation->diagnostics.failure == FAILURE_SYSTEM) {
    return false;
  }
  if (simulation->diagnostics.failure != FAILURE_NONE) {
    warn(&simulation->diagnostics, "this version would not start the run that is resumed: %s",
         simulation->diagnostics.message);
    diagnostics_clear_error(&simulation->diagnostics);
  }
  return true;
}

// The load that a belt is fed is kept in as many cells as it was.
static bool count_cells(struct resumption *resumption) {
  funis_simulation *simulation = resumption->simulation;
  struct state *state = &simulation->state;
  int bulk_count = count_travelling_bulks(&simulation->model);
  if (bulk_count == 0) {
    return true;
  }
  state->cell_count = (int)archive_count(&resumption->archive, "cells");
  archive_require(&resumption->archive, "cells", state->cell_count >= bulk_count);
  return ALLOCATE(&simulation->arena, state->cells, state->cell_count) ||
         fail_memory(&simulation->diagnostics);
}

static bool restore_motion(struct resumption *resumption) {
  funis_simulation *simulation = resumption->simulation;
  const struct heading *heading = &resumption->heading;
  struct stepper *stepper = &simulation->stepper;
  simulation->first_run_warning = simulation->diagnostics.warning_count;
  if (!create_state(simulation) || (heading->format == 1 && !repeat_start(simulation)) ||
      !count_cells(resumption) || !prepare_stepper(simulation)) {
    return false;
  }
  struct step_control fresh_control = stepper->step_control;
  drives_reset(&simulation->model, &simulation->state);
  archive_motion(&resumption->archive, simulation);
  archive_require(&resumption->archive, "state.time", simulation->state.time == heading->time);
  stepper->step_control = heading->first_step > 0 ? stepper->step_control : fresh_control;
  if (simulation->model.settings.step != heading->step) {
    stepper->grid_steps = (long)floor(heading->time / simulation->model.settings.step + 1e-6);
  }
  return is_sound(resumption);
}

static void warn_of_new_results(const struct resumption *resumption) {
  funis_simulation *simulation = resumption->simulation;
  const char *first = NULL;
  int count = 0;
  for (int index = 0; index < simulation->channels.count; index++) {
    const char *name = simulation->channels.items[index].name;
    if (name_list_find(&resumption->history.columns, name) < 0 && count++ == 0) {
      first = name;
    }
  }
  if (first && resumption->heading.time > 0) {
    warn(&simulation->diagnostics,
         "the checkpoint lacks %d of the results, such as %s, so their history and extremes, and "
         "any check on them, begin at time %.9g s; run the model from its start for the whole",
         count, first, resumption->heading.time);
  }
}

static bool restore_results(struct resumption *resumption) {
  funis_simulation *simulation = resumption->simulation;
  if (!create_channels(simulation)) {
    return false;
  }
  // Only for those that the checkpoint lacks, which stay at 0 until the next step if this fails.
  (void)channels_measure(&simulation->channels, &simulation->state, &simulation->balance.contacts);
  if (!begin_records(simulation)) {
    return false;
  }
  resumption->history.columns =
      restore_channels(&resumption->archive, &simulation->channels, &simulation->extremes);
  archive_records(&resumption->archive, simulation);
  if (!is_sound(resumption) || !restore_drives(resumption)) {
    return false;
  }
  archive_warnings(&resumption->archive, simulation);
  warn_of_new_results(resumption);
  simulation->last_row_time = resumption->heading.last_row_time;
  simulation->stepping_seconds = resumption->heading.stepping_seconds;
  watch_note_trips(&simulation->watch, &simulation->model, &simulation->state); // of a branch
  return is_sound(resumption);
}

// Only a run that writes its results needs them.
static bool verify_earlier_files(struct resumption *resumption) {
  funis_simulation *simulation = resumption->simulation;
  resumption->history.size = resumption->heading.history_size;
  resumption->history.checksum = resumption->heading.history_checksum;
  return !simulation->folder_path ||
         (verify_earlier_history(&resumption->history, &simulation->diagnostics) &&
          run_output_verify_frames(simulation, resumption->folder));
}

// All that can be refused is refused here, before any file changes or any folder is made.
static bool find_state(struct resumption *resumption) {
  if (!judge_model(resumption) || !take_mesh(resumption)) {
    return false;
  }
  keep_defaults(resumption);
  return restore_motion(resumption) && restore_results(resumption) &&
         verify_earlier_files(resumption) && open_files(resumption->simulation);
}

static funis_status refuse(funis_simulation *simulation) {
  folder_close(&simulation->folder);
  simulation->phase = PHASE_REFUSED;
  return status_of(simulation, false);
}

static bool continue_history(funis_simulation *simulation, const struct earlier_history *earlier) {
  struct folder *folder = &simulation->folder;
  return !folder->path || (reserve_history_row(folder, &simulation->channels, &simulation->arena,
                                               &simulation->diagnostics) &&
                           take_over_history(folder, earlier, &simulation->channels));
}

static funis_status go_on(struct resumption *resumption) {
  funis_simulation *simulation = resumption->simulation;
  bool begun = replace_files(simulation, folder_holds(&simulation->folder, CHECKPOINT_FILE,
                                                      resumption->file)) &&
               continue_history(simulation, &resumption->history) &&
               run_output_open_frames(simulation, resumption->folder);
  return launch_run(simulation, begun);
}

funis_status funis_resume(funis_simulation *simulation, const char *folder) {
  if (!require_text(simulation, folder, __func__) || !enter_run(simulation, __func__)) {
    return FUNIS_BAD_INPUT;
  }
  struct resumption resumption = {
      .simulation = simulation,
      .folder = folder,
      .history.path = arena_text(&simulation->arena, "%s/history.csv", folder),
      .file = arena_text(&simulation->arena, "%s/" CHECKPOINT_FILE, folder)};
  bool is_read =
      (!simulation->arena.exhausted || fail_memory(&simulation->diagnostics)) &&
      archive_begin_reading(&resumption.archive, resumption.file, &simulation->diagnostics);
  if (!is_read) {
    return refuse(simulation);
  }
  funis_status status = find_state(&resumption) ? go_on(&resumption) : refuse(simulation);
  archive_end(&resumption.archive);
  return status;
}
