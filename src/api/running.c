#include "api/running.h"

#include "api/checkpointing.h"
#include "api/run_output.h"
#include "api/saving.h"
#include "base/clock.h"
#include "base/library.h"
#include "comparison/dump.h"
#include "output/results/tables.h"

static const double SAVE_INTERVAL = 5; // s of wall time

static bool begin_dump(funis_simulation *simulation) {
  if (!simulation->dump_path) {
    return true;
  }
  if (!ALLOCATE(&simulation->arena, simulation->dump, 1)) {
    return fail_memory(&simulation->diagnostics);
  }
  simulation->stepper.observe = dump_observe;
  simulation->stepper.observer = simulation->dump;
  return dump_open(simulation->dump, simulation->dump_path, &simulation->state, &simulation->arena,
                   &simulation->diagnostics);
}

bool enter_run(funis_simulation *simulation, const char *function) {
  if (!require_phase(simulation, PHASE_LOADED, function)) {
    return false;
  }
  if (isnan(simulation->model.settings.duration)) {
    return fail_input(
        &simulation->diagnostics,
        "simulation.duration: missing, and a run needs it; add it as a number above 0, in s");
  }
  simulation->analysis = ANALYSIS_RUN;
  simulation->phase = PHASE_RUNNING;
  return true;
}

bool prepare_stepper(funis_simulation *simulation) {
  simulation->stepper = (struct stepper){.state = &simulation->state,
                                         .balance = &simulation->balance,
                                         .diagnostics = &simulation->diagnostics};
  return stepper_prepare(&simulation->stepper, &simulation->arena);
}

static bool prepare_run(funis_simulation *simulation) {
  simulation->first_run_warning = simulation->diagnostics.warning_count;
  return find_first_state(simulation, FOR_A_RUN) && prepare_stepper(simulation);
}

funis_status launch_run(funis_simulation *simulation, bool begun) {
  bool launched =
      begun && begin_dump(simulation) && save_files(simulation) && save_checkpoint(simulation);
  simulation->next_save = wall_clock() + SAVE_INTERVAL;
  return launched ? FUNIS_OK : conclude(simulation, false);
}

funis_status funis_start(funis_simulation *simulation) {
  if (!enter_run(simulation, __func__)) {
    return FUNIS_BAD_INPUT;
  }
  return launch_run(simulation,
                    begin_files(simulation) && prepare_run(simulation) &&
                        write_history_header(&simulation->folder, &simulation->channels,
                                             &simulation->arena, &simulation->diagnostics) &&
                        write_history_row(&simulation->folder, &simulation->channels, 0) &&
                        run_output_open_frames(simulation, NULL) &&
                        run_output_record(simulation, -INFINITY, true));
}

// The step that lands on the duration is not quite that of a longer run, so the last checkpoint is
// the one before it. At time 0 the start has just saved that.
static bool is_before_last_step(const funis_simulation *simulation) {
  const struct settings *settings = &simulation->model.settings;
  return simulation->state.time > 0 && simulation->state.time < settings->duration &&
         ((double)simulation->stepper.grid_steps + 1 + 1e-6) * settings->step > settings->duration;
}

static bool keep_checkpoint(funis_simulation *simulation) {
  return simulation->state.time == simulation->model.settings.duration ||
         save_checkpoint(simulation);
}

static bool take_step(funis_simulation *simulation) {
  for (bool completed = false; !completed;) {
    if (!stepper_advance(&simulation->stepper, &completed) || !measure_channels(simulation) ||
        !check_libraries(&simulation->diagnostics)) {
      return false;
    }
    extremes_keep_before_cuts(&simulation->extremes, &simulation->channels, &simulation->state);
    extremes_add(&simulation->extremes, &simulation->channels, simulation->state.time);
    watch_follow(&simulation->watch, &simulation->channels, &simulation->extremes,
                 &simulation->state);
    measured_follow(&simulation->measured, &simulation->channels, simulation->state.time);
    run_output_follow(simulation);
  }
  return !simulation->dump || !simulation->dump->failed;
}

static bool record(funis_simulation *simulation, double step_start, double now) {
  const struct settings *settings = &simulation->model.settings;
  double time = simulation->state.time;
  bool has_row =
      reaches_multiple(settings, settings->output_interval, simulation->last_row_time, time);
  if (has_row && !write_history_row(&simulation->folder, &simulation->channels, time)) {
    return false;
  }
  simulation->last_row_time = has_row ? time : simulation->last_row_time;
  if (!run_output_record(simulation, step_start, has_row)) {
    return false;
  }
  if (now < simulation->next_save) {
    return true;
  }
  bool saved = save_files(simulation) && keep_checkpoint(simulation);
  double after = wall_clock(); // a large shape is saved less often
  simulation->next_save = after + larger(SAVE_INTERVAL, 50 * (after - now));
  return saved;
}

static double dumping_seconds(const funis_simulation *simulation) {
  return simulation->dump ? simulation->dump->seconds : 0;
}

funis_status funis_step(funis_simulation *simulation) {
  if (!require_phase(simulation, PHASE_RUNNING, __func__)) {
    return FUNIS_BAD_INPUT;
  }
  if (is_before_last_step(simulation) && !save_checkpoint(simulation)) {
    return conclude(simulation, false);
  }
  double step_start = simulation->state.time;
  double before = wall_clock() - dumping_seconds(simulation);
  unsigned mode = arithmetic_mode();
  set_arithmetic_mode(without_subnormals(mode));
  bool stepped = take_step(simulation);
  set_arithmetic_mode(mode);
  double after = wall_clock();
  simulation->stepping_seconds += after - dumping_seconds(simulation) - before;
  return stepped && record(simulation, step_start, after) ? FUNIS_OK : conclude(simulation, false);
}

funis_status funis_finish(funis_simulation *simulation) {
  if (simulation->phase == PHASE_DONE) {
    return FUNIS_OK;
  }
  if (!require_phase(simulation, PHASE_RUNNING, __func__)) {
    return FUNIS_BAD_INPUT;
  }
  if (funis_time(simulation) < funis_duration(simulation)) {
    format_text(simulation->failure, MESSAGE_SIZE,
                "stopped at time %.9g s, before the duration of %.9g s", funis_time(simulation),
                funis_duration(simulation));
  }
  return conclude(simulation, keep_checkpoint(simulation));
}

double funis_time(const funis_simulation *simulation) {
  return simulation->state.time;
}

double funis_duration(const funis_simulation *simulation) {
  double duration = simulation->model.settings.duration;
  return isnan(duration) ? 0 : duration;
}
