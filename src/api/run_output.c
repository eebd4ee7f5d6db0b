#include "api/run_output.h"

#include "output/report/report.h"
#include "output/report/scene.h"
#include "output/storage/checksums.h"
#include "output/storage/frame_writer.h"

enum { DEFAULT_FRAMES = 200 }; // at most, after the first: as many as an animation needs

// Only a run with a folder has one.
struct run_output {
  struct tension_envelope envelope;
  struct frame_writer frames;
  double last_row_time;    // s, at which the writer last counted a row
  bool has_envelope_alone; // the run has begun, and has no file of frames
};

static long first_stride(const funis_simulation *simulation) {
  const struct settings *given = &simulation->description.general.simulation.settings;
  const struct settings *settings = &simulation->model.settings;
  bool is_stated = !isnan(given->frame_interval) || !isnan(given->output_interval);
  double rows = round(settings->duration / settings->output_interval);
  long stride = 1;
  while (!is_stated && rows > (double)stride * DEFAULT_FRAMES) {
    stride *= 2;
  }
  return stride;
}

bool run_output_begin(funis_simulation *simulation) {
  if (!simulation->folder_path || simulation->analysis != ANALYSIS_RUN) {
    return true;
  }
  struct run_output *run_output = NULL;
  if (!ALLOCATE(&simulation->arena, run_output, 1) ||
      !tension_envelope_create(&run_output->envelope, &simulation->model, &simulation->state,
                               &simulation->arena)) {
    return fail_memory(&simulation->diagnostics);
  }
  run_output->frames =
      (struct frame_writer){.folder = &simulation->folder,
                            .model = &simulation->model,
                            .state = &simulation->state,
                            .envelope = &run_output->envelope,
                            .stride = first_stride(simulation),
                            .is_paused = simulation->model.settings.frame_interval == 0};
  run_output->last_row_time = NAN;
  simulation->run_output = run_output;
  return frame_writer_create(&run_output->frames, &simulation->arena) ||
         fail_memory(&simulation->diagnostics);
}

void run_output_archive(funis_simulation *simulation, struct archive *archive) {
  static const struct field COUNTS[] = {FIELD(struct frame_writer, row_count, LONG, "row_count"),
                                        FIELD(struct frame_writer, count, INT, "count"),
                                        {0}};
  static const struct field PROOF[] = {FIELD(struct frame_proof, row, LONG, "row"),
                                       FIELD(struct frame_proof, checksum, DOUBLE, "checksum"),
                                       {0}};
  if (!simulation->run_output) {
    return;
  }
  const struct model *model = &simulation->model;
  struct tension_envelope *envelope = &simulation->run_output->envelope;
  struct frame_writer *frames = &simulation->run_output->frames;
  archive_numbers(archive, "envelope.least", envelope->least, model->element_count);
  archive_numbers(archive, "envelope.greatest", envelope->greatest, model->element_count);
  archive_numbers(archive, "envelope.shifts", envelope->shifts, model->rope_count);
  archive_numbers(archive, "envelope.origins", components(envelope->origins),
                  3L * model->rope_count);
  for (int rope = 0; rope < model->rope_count; rope++) {
    double shift = envelope->shifts[rope];
    archive_require(archive, "envelope", shift >= 0 && shift < model->ropes[rope].element_count);
  }
  ARCHIVE_FIELDS(archive, "frames", COUNTS, frames, 1);
  bool fits = frames->count >= 0 && frames->count <= frames->capacity && frames->row_count > 0 &&
              frames->row_count < MOST_FRAME_ROWS;
  archive_require(archive, "frames", fits);
  ARCHIVE_FIELDS(archive, "frames", PROOF, frames->proofs, fits ? frames->count : 0);
}

bool run_output_verify_frames(funis_simulation *simulation, const char *earlier) {
  return !simulation->run_output ||
         frame_writer_verify(&simulation->run_output->frames, earlier, &simulation->arena,
                             &simulation->diagnostics);
}

// The scene is written now as well as at the end, for the report of a run that is killed. A run
// that asks for no more frames keeps those that its own folder has.
bool run_output_open_frames(funis_simulation *simulation, const char *earlier) {
  struct run_output *output = simulation->run_output;
  if (!output) {
    return true;
  }
  const char *path = earlier ? arena_text(&simulation->arena, "%s/" FRAMES_FILE, earlier) : NULL;
  output->has_envelope_alone =
      output->frames.is_paused && !folder_holds(&simulation->folder, FRAMES_FILE, path);
  if (output->has_envelope_alone) {
    output->frames.count = 0;
  }
  return write_scene(&simulation->folder, &simulation->model, &simulation->state) &&
         (output->has_envelope_alone ||
          frame_writer_open(&output->frames, &simulation->state, earlier, &simulation->arena));
}

void run_output_follow(funis_simulation *simulation) {
  if (simulation->run_output) {
    tension_envelope_follow(&simulation->run_output->envelope, &simulation->model,
                            &simulation->state);
  }
}

bool run_output_record(funis_simulation *simulation, double step_start, bool has_history_row) {
  const struct settings *settings = &simulation->model.settings;
  double time = simulation->state.time;
  bool is_due = settings->frame_interval > 0
                    ? reaches_multiple(settings, settings->frame_interval, step_start, time)
                    : has_history_row;
  if (!simulation->run_output || !is_due) {
    return true;
  }
  simulation->run_output->last_row_time = time;
  return frame_writer_add_row(&simulation->run_output->frames);
}

static bool finish_frames(funis_simulation *simulation, bool is_sound) {
  struct run_output *output = simulation->run_output;
  bool follows_history = !(simulation->model.settings.frame_interval > 0);
  bool is_on_row = simulation->state.time ==
                   (follows_history ? simulation->last_row_time : output->last_row_time);
  return output->has_envelope_alone
             ? !is_sound ||
                   frame_writer_write_envelope(&output->frames, is_on_row, &simulation->arena)
             : frame_writer_finish(&output->frames, is_sound, is_on_row);
}

bool run_output_conclude(funis_simulation *simulation) {
  struct folder *folder = &simulation->folder;
  if (!folder->path) {
    return true;
  }
  double time = simulation->state.time;
  bool is_sound = simulation->has_state && time == simulation->extremes.time;
  if (simulation->run_output && !finish_frames(simulation, is_sound)) {
    return false;
  }
  return (!(is_sound || simulation->has_line) ||
          write_scene(folder, &simulation->model, is_sound ? &simulation->state : NULL)) &&
         write_checksums(folder) && write_report(folder->path, false, &simulation->diagnostics);
}

void run_output_destroy(funis_simulation *simulation) {
  if (simulation->run_output) {
    frame_writer_close(&simulation->run_output->frames);
  }
}

funis_status funis_write_report(funis_simulation *simulation, const char *folder) {
  if (!require_phase(simulation, PHASE_EMPTY, __func__) ||
      !require_text(simulation, folder, __func__)) {
    return FUNIS_BAD_INPUT;
  }
  return status_of(simulation, write_report(folder, true, &simulation->diagnostics));
}
