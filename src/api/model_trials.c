#include "api/model_trials.h"

#include "base/clock.h"
#include "base/printable.h"
#include "kernel/contact/siconos_library.h"

#include <stdatomic.h>
#include <string.h>

enum { SNAPSHOTS = 32 }; // evenly spaced states, by which two runs are compared

static const double DEFAULT_TIME_LIMIT = 20; // s

// Shared with a run's process, which keeps it up to date as it may be killed at any moment.
struct log {
  struct trial trial;
  int contacts;
  bool exhausted;
  atomic_int snapshot_count;
  double snapshots[]; // [SNAPSHOTS]: positions [3 block_count] in m, tensions [element_count] in N
};

struct model_run {
  funis_simulation *simulation;
  struct log *log;
  size_t log_size; // bytes
  long positions, tensions;
};

// Sets the host's error and returns NULL if the model cannot be run.
static funis_simulation *load_with(funis_simulation *host, const char *file, const char *solver) {
  funis_simulation *simulation = funis_create();
  if (!simulation) {
    (void)fail_memory(&host->diagnostics);
    return NULL;
  }
  const char *tolerance = host->comparison->tolerance_text;
  funis_status status =
      tolerance ? funis_override(simulation, "simulation.tolerance", tolerance) : FUNIS_OK;
  for (const struct override *next = host->overrides; next && !status; next = next->next) {
    status = funis_override(simulation, next->path, next->value);
  }
  status = status ? status : funis_override(simulation, "simulation.solver", solver);
  status = status ? status : funis_load_file(simulation, file);
  if (!status && isnan(simulation->model.settings.duration)) {
    status = funis_start(simulation); // for its refusal
  }
  if (status) {
    diagnostics_set_error(&host->diagnostics, simulation->diagnostics.failure, "%s",
                          funis_error(simulation));
    funis_destroy(simulation);
    return NULL;
  }
  return simulation;
}

// The model's own reader says which solvers suit it.
bool enter_model(funis_simulation *host, struct contest *contest) {
  const struct rules *rules = &host->comparison->rules;
  funis_simulation *simulation = load_with(host, contest->file, SOLVER_NAMES[SOLVER_AUTO]);
  if (!simulation) {
    return false;
  }
  format_text(contest->title, sizeof contest->title, "%s", simulation->model.title);
  make_printable(contest->title);
  for (int index = 0; funis_warning(simulation, index); index++) {
    warn(&host->diagnostics, "%s: %s", contest->file, funis_warning(simulation, index));
  }
  funis_destroy(simulation);
  contest->time_limit = rules->time_limit > 0 ? rules->time_limit : DEFAULT_TIME_LIMIT;
  contest->reference = -1;
  for (const char *const *name = SOLVER_NAMES; *name; name++) {
    int method = method_named(*name);
    if (method >= 0 && !rules->left_out[method]) {
      simulation = load_with(host, contest->file, *name);
      contest->entered[method] = simulation != NULL;
      funis_destroy(simulation);
      if (host->diagnostics.failure == FAILURE_SYSTEM) {
        return false;
      }
      diagnostics_clear_error(&host->diagnostics);
    }
  }
  return true;
}

static void watch_step(void *observer, const struct scheme_step *step, struct balance *balance) {
  (void)step;
  struct log *log = observer;
  int closed = 0;
  for (long index = 0; index < balance->contacts.count; index++) {
    closed += balance->contacts.items[index].status != CONTACT_OPEN;
  }
  log->contacts = closed > log->contacts ? closed : log->contacts;
  double residual = balance->residual_norm * balance->model->settings.tolerance;
  log->trial.residual = isinf(log->trial.residual) ? residual : fmax(log->trial.residual, residual);
}

static void keep_log(const struct model_run *run, double start) {
  const struct state *state = &run->simulation->state;
  struct log *log = run->log;
  log->trial.seconds = processor_clock() - start;
  log->trial.time = state->time;
  log->trial.iterations = state->counters.newton_iterations;
  log->trial.steps = state->counters.steps;
  log->trial.retried_steps = state->counters.retried_steps;
  log->trial.siconos_steps = state->counters.siconos_steps;
  double due = SNAPSHOTS * state->time / funis_duration(run->simulation) + 1e-9;
  while (log->snapshot_count < SNAPSHOTS && log->snapshot_count + 1 <= due) {
    double *snapshot = &log->snapshots[log->snapshot_count * (run->positions + run->tensions)];
    COPY(snapshot, state->position, run->positions);
    COPY(snapshot + run->positions, state->tension, run->tensions);
    log->snapshot_count++;
  }
}

static void make_run(void *context) {
  const struct model_run *run = context;
  funis_simulation *simulation = run->simulation;
  funis_status status = funis_start(simulation);
  simulation->stepper.observe = watch_step;
  simulation->stepper.observer = run->log;
  double start = processor_clock();
  while (!status && funis_time(simulation) < funis_duration(simulation)) {
    status = funis_step(simulation);
    keep_log(run, start);
  }
  run->log->exhausted = status == FUNIS_SYSTEM_ERROR;
  run->log->trial.outcome = status ? OUTCOME_GAVE_UP : OUTCOME_CONVERGED;
  if (status) {
    const char *error = funis_error(simulation);
    const char *cause = strstr(error, ": "); // after the file's name
    cause = cause ? cause + 2 : error;
    format_text(run->log->trial.remark, REMARK_SIZE, "%.*s", (int)strcspn(cause, ";"), cause);
    make_printable(run->log->trial.remark);
  }
}

static bool hold_run(funis_simulation *host, struct contest *contest, int method,
                     struct model_run *run) {
  run->simulation = load_with(host, contest->file, METHODS[method].name);
  if (!run->simulation) {
    return false;
  }
  run->positions = 3L * run->simulation->model.block_count;
  run->tensions = run->simulation->model.element_count;
  run->log_size =
      sizeof *run->log + (size_t)(SNAPSHOTS * (run->positions + run->tensions)) * sizeof(double);
  run->log = shared_allocate(run->log_size);
  struct isolated child;
  bool held = run->log || fail_memory(&host->diagnostics);
  if (held) {
    run->log->trial = (struct trial){.residual = INFINITY};
    held = isolate(make_run, run, contest->time_limit, &child, &host->diagnostics) &&
           (!run->log->exhausted || fail_memory(&host->diagnostics));
  }
  funis_destroy(run->simulation);
  if (!held) {
    return false;
  }
  struct trial *trial = &contest->trials[method][START_COLD];
  *trial = run->log->trial;
  trial->printed = child.printed;
  if (child.ending != ENDING_RETURNED) {
    trial->outcome = outcome_of(child.ending);
    trial->seconds = child.seconds;
  }
  if (child.ending != ENDING_RETURNED || !*trial->remark) {
    format_text(trial->remark, REMARK_SIZE, "%s", child.remark);
  }
  contest->contacts =
      run->log->contacts > contest->contacts ? run->log->contacts : contest->contacts;
  return true;
}

static void compare_runs(const struct model_run *run, const struct model_run *reference,
                         struct trial *trial) {
  long width = run->positions + run->tensions;
  bool alike = run->positions == reference->positions && run->tensions == reference->tensions;
  long count = alike ? run->log->snapshot_count * width : 0;
  double position = 0;
  double tension = 0;
  double greatest_tension = 0;
  for (long index = 0; index < count; index++) {
    double difference = fabs(run->log->snapshots[index] - reference->log->snapshots[index]);
    if (index % width < run->positions) {
      position = larger(position, difference);
    } else {
      tension = larger(tension, difference);
      greatest_tension = larger(greatest_tension, reference->log->snapshots[index]);
    }
  }
  trial->position_difference = count > 0 ? position : NAN;
  trial->difference = count > 0 && tension == 0 ? 0 : tension / greatest_tension;
}

// The reference is the first of the runs that got farthest, so it has every snapshot of the others.
bool try_model(funis_simulation *host, struct contest *contest) {
  if (!load_siconos()) { // or each solver would be timed with that
    return fail_to_load(&host->diagnostics);
  }
  struct model_run runs[METHOD_COUNT] = {0};
  bool held = true;
  for (int method = 0; held && method < METHOD_COUNT; method++) {
    held = !contest->entered[method] || hold_run(host, contest, method, &runs[method]);
    if (held && runs[method].log &&
        (contest->reference < 0 ||
         runs[method].log->snapshot_count > runs[contest->reference].log->snapshot_count)) {
      contest->reference = method;
    }
  }
  for (int method = 0; held && method < METHOD_COUNT; method++) {
    if (runs[method].log) {
      compare_runs(&runs[method], &runs[contest->reference], &contest->trials[method][START_COLD]);
    }
  }
  for (int method = 0; method < METHOD_COUNT; method++) {
    shared_free(runs[method].log, runs[method].log_size);
  }
  return held;
}
