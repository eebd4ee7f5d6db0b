#include "api/checkpointing.h"

#include "api/run_output.h"
#include "output/storage/checkpoint.h"
#include "output/storage/checkpoint_mesh.h"
#include "output/storage/checkpoint_results.h"
#include "output/storage/checkpoint_watch.h"

void archive_heading(struct archive *archive, struct heading *heading) {
  static const struct field FIELDS[] = {
      FIELD(struct heading, format, INT, "format"),
      FIELD(struct heading, time, DOUBLE, "time"),
      FIELD(struct heading, step, DOUBLE, "step"),
      FIELD(struct heading, output_interval, DOUBLE, "output_interval"),
      FIELD(struct heading, first_step, DOUBLE, "first_step"),
      FIELD(struct heading, shortest_step, DOUBLE, "shortest_step"),
      FIELD(struct heading, history_size, LONG, "history_size"),
      FIELD(struct heading, history_checksum, DOUBLE, "history_checksum"),
      FIELD(struct heading, last_row_time, DOUBLE, "last_row_time"),
      FIELD(struct heading, stepping_seconds, DOUBLE, "stepping_seconds"),
      {0}};
  ARCHIVE_FIELDS(archive, "run", FIELDS, heading, 1);
}

void archive_motion(struct archive *archive, funis_simulation *simulation) {
  archive_settled(archive, &simulation->model, &simulation->state);
  archive_state(archive, &simulation->model, &simulation->state);
  archive_wheels(archive, simulation->state.wheels, simulation->model.wheel_count);
  archive_contacts(archive, &simulation->model, &simulation->balance.contacts);
  archive_stepper(archive, &simulation->stepper);
}

void archive_records(struct archive *archive, funis_simulation *simulation) {
  archive_watch(archive, &simulation->watch, &simulation->channels, &simulation->extremes);
  static const struct field MISFIT[] = {
      FIELD(struct misfit, rows, LONG, "rows"),
      FIELD(struct misfit, squares, DOUBLE, "squares"),
      FIELD(struct misfit, worst, DOUBLE, "worst"),
      FIELD(struct misfit, time_of_worst, DOUBLE, "time_of_worst"),
      FIELD(struct misfit, last, DOUBLE, "last"),
      {0}};
  if (simulation->measured.count > 0) {
    ARCHIVE_FIELDS(archive, "measured", MISFIT, simulation->measured.items,
                   simulation->measured.count);
  }
  run_output_archive(simulation, archive);
}

void archive_warnings(struct archive *archive, funis_simulation *simulation) {
  struct diagnostics *diagnostics = &simulation->diagnostics;
  for (int index = 0; index < WARNING_LIMIT; index++) {
    char name[ARCHIVE_NAME_SIZE];
    format_text(name, sizeof name, "warning.%d", index);
    int place = simulation->first_run_warning + index;
    if (archive->is_read && archive_count(archive, name) > 0) {
      warn(diagnostics, "%s", archive_get_text(archive, name));
    } else if (!archive->is_read && place < diagnostics->warning_count) {
      archive_put_text(archive, name, diagnostics->warnings[place]);
    }
  }
}

bool save_checkpoint(funis_simulation *simulation) {
  const struct settings *settings = &simulation->model.settings;
  struct archive archive;
  if (!simulation->folder.path) {
    return true;
  }
  if (!folder_sum_history(&simulation->folder) ||
      !archive_begin_writing(&archive, &simulation->diagnostics)) {
    return false;
  }
  archive_heading(&archive,
                  &(struct heading){CHECKPOINT_FORMAT, simulation->state.time, settings->step,
                                    settings->output_interval, settings->first_step,
                                    settings->shortest_step, simulation->folder.history_size,
                                    checksum_number(&simulation->folder.history_checksum),
                                    simulation->last_row_time, simulation->stepping_seconds});
  if (!simulation->model_text) { // printing a long table of a schedule takes a while
    simulation->model_text = cJSON_PrintUnformatted(simulation->document);
  }
  archive_require_memory(&archive, "model", simulation->model_text);
  archive_put_text(&archive, "model", simulation->model_text ? simulation->model_text : "");
  store_mesh(&archive, &simulation->model);
  archive_motion(&archive, simulation);
  archive_brakes(&archive, simulation->state.brakes, simulation->model.brake_count);
  store_channels(&archive, &simulation->channels, &simulation->extremes);
  archive_records(&archive, simulation);
  archive_warnings(&archive, simulation);
  // One at time 0 holds nothing that is worth the wait for the disk.
  bool saved =
      archive_save(&archive, &simulation->folder, CHECKPOINT_FILE, simulation->state.time > 0);
  archive_end(&archive);
  return saved;
}
