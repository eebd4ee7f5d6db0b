// The funis program. It uses the library through the public header alone.
#include "cli/digest.h"
#include "cli/envelope.h"
#include "cli/options.h"
#include "cli/progress.h"
#include "cli/ranking.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

enum { LIMIT_EXCEEDED = 4 };

static volatile sig_atomic_t stop_signal;

static void note_signal(int number) {
  stop_signal = number;
}

struct session {
  funis_simulation *simulation;
  struct options options;
  struct progress progress;
  int warnings_shown;
};

static void show_warnings(struct session *session) {
  for (const char *warning;
       (warning = funis_warning(session->simulation, session->warnings_shown));) {
    progress_break(&session->progress);
    if (session->options.command == COMMAND_SOLVERS ||
        session->options.command == COMMAND_STUDY) { // these name their own file
      (void)fprintf(stderr, "funis: warning: %s\n", warning);
    } else {
      (void)fprintf(stderr, "funis: warning: %s: %s\n", session->options.model, warning);
    }
    session->warnings_shown++;
  }
}

// The first interrupt ends the run after the present step, with its files complete.
static funis_status run(struct session *session) {
  funis_simulation *simulation = session->simulation;
  funis_status status = session->options.resume ? funis_resume(simulation, session->options.resume)
                                                : funis_start(simulation);
  struct sigaction action = {.sa_handler = note_signal,
                             .sa_flags = (int)(SA_RESETHAND | SA_RESTART)};
  (void)sigaction(SIGINT, &action, NULL);
  (void)sigaction(SIGTERM, &action, NULL);
  session->progress = progress_begin(session->options.progress, funis_duration(simulation), "s");
  while (status == FUNIS_OK && !stop_signal &&
         funis_time(simulation) < funis_duration(simulation)) {
    show_warnings(session);
    status = funis_step(simulation);
    progress_update(&session->progress, funis_time(simulation));
  }
  progress_break(&session->progress);
  return status == FUNIS_OK ? funis_finish(simulation) : status;
}

// A comparison or a study, whose first step only counts what there is to do.
static funis_status work_through(struct session *session,
                                 funis_status (*step)(funis_simulation *, int *),
                                 const char *unit) {
  int count = 0;
  funis_status status = funis_write_to(session->simulation, session->options.output);
  status = status == FUNIS_OK ? step(session->simulation, &count) : status;
  show_warnings(session);
  session->progress = progress_begin(session->options.progress, count, unit);
  for (int remaining = count; status == FUNIS_OK && remaining > 0;) {
    status = step(session->simulation, &remaining);
    if (status == FUNIS_OK) {
      progress_update(&session->progress, count - remaining);
    }
  }
  progress_break(&session->progress);
  return status;
}

static funis_status analyse(struct session *session) {
  funis_simulation *simulation = session->simulation;
  if (session->options.command == COMMAND_SOLVERS) {
    return work_through(session, funis_comparison_step, "problems");
  }
  if (session->options.command == COMMAND_STUDY) {
    return work_through(session, funis_study_step, "cases");
  }
  if (session->options.command == COMMAND_REPORT) {
    return funis_write_report(simulation, session->options.model);
  }
  if (session->options.command == COMMAND_IMPORT) {
    funis_status status = funis_load_siconos(simulation, session->options.model);
    return status == FUNIS_OK ? funis_write_model(simulation, session->options.output) : status;
  }
  funis_status status = funis_load_file(simulation, session->options.model);
  if (status != FUNIS_OK || session->options.command == COMMAND_CHECK) {
    return status;
  }
  if (!session->options.resume) { // the checkpoint's mesh may give others
    show_warnings(session);
  }
  status = funis_write_to(simulation, session->options.output);
  if (status != FUNIS_OK) {
    return status;
  }
  if (session->options.command == COMMAND_RUN) {
    return run(session);
  }
  if (session->options.command == COMMAND_MODES) {
    return funis_solve_modes(simulation);
  }
  if (session->options.command == COMMAND_RESPONSE) {
    return funis_solve_response(simulation);
  }
  return session->options.command == COMMAND_LINE ? funis_solve_line(simulation)
                                                  : funis_solve_static(simulation);
}

// False without memory.
static bool print_readably(const struct options *options, const char *json) {
  cJSON *summary = cJSON_Parse(json);
  if (!summary) {
    return false;
  }
  if (options->command == COMMAND_SOLVERS) {
    print_ranking(summary, options->output);
  } else if (options->command == COMMAND_STUDY) {
    print_envelope(summary, options->output);
  } else {
    print_digest(summary, options->output);
  }
  cJSON_Delete(summary);
  return true;
}

static bool print_summary(const struct session *session) {
  if (session->options.command == COMMAND_REPORT) {
    return printf("Wrote %s/report.html\n", session->options.model) > 0 && fflush(stdout) == 0;
  }
  const char *json = funis_summary(session->simulation);
  bool printed =
      json && (session->options.json ? puts(json) >= 0 : print_readably(&session->options, json));
  return fflush(stdout) == 0 && printed;
}

static funis_status serve(struct session *session) {
  funis_status status = analyse(session);
  show_warnings(session);
  // A solve can fail as the model is built, which leaves no summary.
  bool has_summary =
      status == FUNIS_OK || (status == FUNIS_SOLVE_FAILED && funis_summary(session->simulation));
  if (has_summary && !print_summary(session)) {
    (void)fputs("funis: error: cannot print the summary\n", stderr);
    status = status == FUNIS_OK ? FUNIS_SYSTEM_ERROR : status;
  }
  if (status != FUNIS_OK && *funis_error(session->simulation)) {
    (void)fprintf(stderr, "funis: error: %s\n", funis_error(session->simulation));
  }
  return status;
}

static int strict_status(const struct session *session) {
  double failed = 0;
  double limit = 0;
  if (funis_result(session->simulation, "checks.0.limit", &limit) != FUNIS_OK) {
    bool has_limits = funis_result(session->simulation, "unchecked.0.in_part", &limit) == FUNIS_OK;
    (void)fprintf(stderr, "funis: warning: --strict has nothing to check; %s\n",
                  has_limits ? "this analysis gives no value to any of the model's limits"
                             : "state limits in the model");
    return FUNIS_OK;
  }
  if (funis_result(session->simulation, "failed_checks", &failed) != FUNIS_OK || failed == 0) {
    return FUNIS_OK;
  }
  (void)fprintf(stderr, "funis: error: %s: %.0f of the checks failed\n", session->options.model,
                failed);
  return LIMIT_EXCEEDED;
}

int main(int count, char **words) {
  (void)signal(SIGXFSZ, SIG_IGN); // a limit on file size is then an error like a full disk
  // Otherwise OpenBLAS starts a thread for each processor as it loads, which only spins.
  (void)setenv("OPENBLAS_NUM_THREADS", "1", 1);
  struct session session = {.simulation = funis_create()};
  if (!session.simulation) {
    (void)fputs("funis: error: out of memory\n", stderr);
    return FUNIS_SYSTEM_ERROR;
  }
  enum parse_outcome outcome = parse_options(count, words, &session.options, session.simulation);
  int status = outcome == PARSE_FAILED ? FUNIS_BAD_INPUT : FUNIS_OK;
  if (outcome == PARSE_GO_ON) {
    status = (int)serve(&session);
    status = status == FUNIS_OK && session.options.strict ? strict_status(&session) : status;
  }
  funis_destroy(session.simulation);
  if (stop_signal) {
    (void)fputs("funis: interrupted; the results so far are written\n", stderr);
    (void)raise(stop_signal);
  }
  return status;
}
