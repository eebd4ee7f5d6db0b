// A study, which takes the place of a simulation's model and analysis.
#include "api/studying.h"

#include "api/run_output.h"
#include "api/saving.h"
#include "api/study_cases.h"
#include "base/clock.h"
#include "base/isolation.h"
#include "base/printable.h"
#include "output/results/summary.h"
#include "study/builds.h"
#include "study/case_list.h"
#include "study/design_envelope.h"
#include "study/envelope.h"
#include "study/gathered.h"
#include "study/options.h"
#include "study/outcome.h"
#include "study/passing.h"
#include "study/record.h"
#include "study/search.h"

#include <signal.h>
#include <unistd.h>

struct job {
  funis_simulation *host;
  struct study_case *item;
  char *error; // [MESSAGE_SIZE], shared with the child: why it left no record
};

struct study {
  struct study_options options;
  struct plan plan;
  struct study_case *cases;
  struct search search;
  struct study_case *batch; // those being solved: the cases, and then those of each trial
  int next;                 // no case before it is still to be started
  int remaining;            // cases that have not ended
  int job_count;
  struct job *jobs;
  struct child *children; // one for each job
};

static bool is_shard(const struct study *study) {
  return study->options.shard_count > 0;
}

struct json_tree summarise_study(const funis_simulation *simulation) {
  const struct study *study = simulation->study;
  const char *error = *simulation->failure ? simulation->failure : NULL;
  if (!error && simulation->phase != PHASE_DONE) {
    error = "not finished: the study is still going on, or was killed; the same command goes on "
            "from here";
  }
  char title[MESSAGE_SIZE];
  format_text(title, sizeof title, "%s", study->plan.title);
  make_printable(title);
  struct json_tree tree = summary_begin(title, "study", error, &simulation->diagnostics);
  summarise_provenance(&tree, funis_version(), &simulation->provenance, simulation->overrides);
  tree_text(&tree, tree.root, "case_analysis", STUDY_ANALYSES[study->plan.analysis]);
  if (is_shard(study)) {
    tree_number(&tree, tree.root, "shard.index", study->options.shard);
    tree_number(&tree, tree.root, "shard.count", study->options.shard_count);
  }
  summarise_envelope(&tree, &study->plan, study->cases);
  if (!is_shard(study)) {
    summarise_passing(&tree, &study->plan, study->cases);
  }
  if (study->search.is_finished) {
    summarise_search(&tree, &study->plan, &study->search);
  }
  summarise_case_list(&tree, &study->plan, study->cases);
  return tree;
}

static void stop_jobs(struct study *study) {
  for (int index = 0; index < study->job_count; index++) {
    child_stop(&study->children[index]);
    shared_free(study->jobs[index].error, MESSAGE_SIZE);
  }
  study->job_count = 0;
}

void study_destroy(funis_simulation *simulation) {
  struct study *study = simulation->study;
  if (!study) {
    return;
  }
  stop_jobs(study);
  for (int index = 0; study->cases && index < study->plan.case_count; index++) {
    cJSON_Delete(study->cases[index].outcome);
    for (int trial = 0; trial < study->search.count; trial++) {
      cJSON_Delete(study->search.trials[trial].cases[index].outcome);
    }
  }
}

funis_status funis_study_set(funis_simulation *simulation, const char *name, const char *value) {
  if (!require_phase(simulation, PHASE_EMPTY, __func__) ||
      !require_text(simulation, name, __func__) || !require_text(simulation, value, __func__)) {
    return FUNIS_BAD_INPUT;
  }
  if (!simulation->study && !ALLOCATE(&simulation->arena, simulation->study, 1)) {
    return status_of(simulation, fail_memory(&simulation->diagnostics));
  }
  return status_of(simulation, study_option_set(&simulation->study->options, name, value,
                                                &simulation->arena, &simulation->diagnostics));
}

// A shard gathers nothing, as others write beside it. The table goes before the summary, whose "ok"
// vouches for it.
static bool save_study(funis_simulation *simulation) {
  if (is_shard(simulation->study) || !simulation->folder.path) {
    return true;
  }
  double start = wall_clock();
  struct json_tree tree = summarise_study(simulation);
  bool saved = (!tree.broken || fail_memory(&simulation->diagnostics)) &&
               write_case_table(&simulation->folder, tree.root) && write_summary(simulation) &&
               run_output_conclude(simulation);
  cJSON_Delete(tree.root);
  simulation->next_save = wall_clock() + 50 * (wall_clock() - start);
  return saved;
}

static bool check_study(funis_simulation *simulation) {
  struct study *study = simulation->study;
  struct diagnostics *diagnostics = &simulation->diagnostics;
  diagnostics->source = study->options.file;
  if (!plan_read(&study->plan, study->options.file, &simulation->arena, diagnostics)) {
    return false;
  }
  study->batch = study->cases = cases_create(&study->plan, &simulation->arena, diagnostics);
  return study->cases && check_cases(simulation, &study->plan, study->cases);
}

static bool find_finished_cases(funis_simulation *simulation) {
  struct study *study = simulation->study;
  for (int index = 0; index < study->plan.case_count; index++) {
    struct study_case *item = &study->batch[index];
    item->is_wanted = shard_holds(&study->options, index);
    if (!record_check_format(item, simulation->folder_path, &simulation->diagnostics)) {
      return false;
    }
    if (item->is_wanted && !item->outcome &&
        !record_read(&study->plan, item, simulation->folder_path)) {
      return fail_memory(&simulation->diagnostics);
    }
  }
  study->next = 0;
  study->remaining = tally_cases(&study->plan, study->batch).missing;
  return true;
}

// Each trial depends on those before it, so a search is left to the call that gathers.
static bool is_searching(const struct study *study) {
  return study->plan.search.key && !is_shard(study) && !study->search.is_finished;
}

// Goes on until a trial has cases to solve, or the search has ended.
static bool advance_search(funis_simulation *simulation) {
  struct study *study = simulation->study;
  while (study->remaining == 0 && is_searching(study)) {
    double value = search_next_value(&study->plan, &study->search);
    if (isnan(value)) {
      study->search.is_finished = true;
      return true;
    }
    study->batch = search_add_trial(&study->plan, &study->search, value, &simulation->arena,
                                    &simulation->diagnostics);
    if (!study->batch || !check_trial(simulation, &study->plan, study->batch) ||
        !find_finished_cases(simulation)) {
      return false;
    }
  }
  return true;
}

static bool create_jobs(funis_simulation *simulation) {
  struct study *study = simulation->study;
  int count = study_jobs(&study->options);
  int most = is_searching(study) ? study->plan.case_count : study->remaining;
  count = count < most ? count : most;
  bool created = ALLOCATE(&simulation->arena, study->jobs, count) &&
                 ALLOCATE(&simulation->arena, study->children, count);
  for (; created && study->job_count < count; study->job_count++) {
    study->jobs[study->job_count] = (struct job){simulation, NULL, shared_allocate(MESSAGE_SIZE)};
    created = study->jobs[study->job_count].error != NULL;
  }
  return created || fail_memory(&simulation->diagnostics);
}

static bool open_folder(funis_simulation *simulation) {
  static const char *const NAMES[] = {"summary.json", "cases.csv", "report.html", NULL};
  struct folder *folder = &simulation->folder;
  return folder_open(folder, simulation->folder_path, &simulation->arena,
                     &simulation->diagnostics) &&
         (is_shard(simulation->study) || folder_claim(folder, NAMES));
}

// The summary goes first, so that it never vouches for a mixture of old and new.
static bool outdate_earlier(funis_simulation *simulation) {
  const struct study *study = simulation->study;
  if (is_shard(study)) {
    if (study->remaining > 0) {
      withdraw_gathered(&simulation->folder);
    }
    return true;
  }
  if (!write_summary(simulation)) {
    return false;
  }
  folder_remove_earlier(&simulation->folder, false);
  return study->remaining == 0 || save_study(simulation);
}

static bool begin_study(funis_simulation *simulation) {
  if (!check_study(simulation) || !open_folder(simulation) || !find_finished_cases(simulation)) {
    simulation->phase = PHASE_REFUSED;
    return false;
  }
  simulation->phase = PHASE_STUDYING;
  simulation->analysis = ANALYSIS_STUDY;
  return outdate_earlier(simulation) && create_jobs(simulation);
}

// The host's own handlers must not keep a case alive after an interrupt.
static void forget_handler(int number) {
  if (signal(number, SIG_DFL) == SIG_IGN) {
    (void)signal(number, SIG_IGN);
  }
}

static void do_job(void *context) {
  const struct job *job = context;
  funis_simulation *host = job->host;
  forget_handler(SIGINT);
  forget_handler(SIGTERM);
  close(host->folder.descriptor); // its lock is to end with the parent
  if (!solve_case(host, &host->study->plan, job->item)) {
    format_text(job->error, MESSAGE_SIZE, "%s", host->diagnostics.message);
  }
}

// Where the machine allows fewer processes than there are jobs, those that run carry the study on.
static bool start_jobs(funis_simulation *simulation) {
  struct study *study = simulation->study;
  bool is_any_running = false;
  for (int index = 0; index < study->job_count; index++) {
    while (study->next < study->plan.case_count &&
           (!study->batch[study->next].is_wanted || study->batch[study->next].outcome)) {
      study->next++;
    }
    struct child *child = &study->children[index];
    struct job *job = &study->jobs[index];
    if (!child->process && study->next < study->plan.case_count) {
      job->item = &study->batch[study->next];
      *job->error = '\0';
      study->next += child_start(child, do_job, job, INFINITY, &simulation->diagnostics);
    }
    is_any_running |= child->process != 0;
  }
  if (is_any_running) {
    diagnostics_clear_error(&simulation->diagnostics);
  }
  return is_any_running;
}

static bool finish_next_case(funis_simulation *simulation) {
  struct study *study = simulation->study;
  if (!start_jobs(simulation)) {
    return false;
  }
  int index = child_await_any(study->children, study->job_count);
  const struct job *job = &study->jobs[index];
  const struct isolated *result = &study->children[index].result;
  if (record_read(&study->plan, job->item, simulation->folder_path) && !job->item->outcome) {
    char error[MESSAGE_SIZE];
    format_text(error, sizeof error, "its process ended before the case did (%s)", result->remark);
    job->item->outcome =
        outcome_of_failure(result->ending != ENDING_RETURNED ? error
                           : *job->error                     ? job->error
                                         : "its results cannot be read back from its folder",
                           true);
  }
  if (!job->item->outcome) {
    return fail_memory(&simulation->diagnostics);
  }
  return --study->remaining == 0 || wall_clock() < simulation->next_save || save_study(simulation);
}

// The summary's error is without the study's path, which depends on where it was started.
static bool judge_cases(funis_simulation *simulation) {
  const struct study *study = simulation->study;
  struct tally tally = tally_cases(&study->plan, study->cases);
  const struct search *search = &study->search;
  bool differ = warn_of_builds(&study->plan, study->cases, study->cases, &simulation->diagnostics);
  for (int trial = 0; !differ && trial < search->count; trial++) {
    differ = warn_of_builds(&study->plan, search->trials[trial].cases,
                            search->trials[search->count / 2].cases, &simulation->diagnostics);
  }
  if (search->is_finished) {
    warn_of_search(&study->plan, search, &simulation->diagnostics);
  }
  warn_of_cases(&study->plan, study->cases, &simulation->diagnostics);
  if (!tally.first_failed) {
    return true;
  }
  format_text(simulation->failure, MESSAGE_SIZE,
              "%d of %d cases failed, so the envelope is incomplete; the first is %s: %s",
              tally.failed, tally.failed + tally.ok, tally.first_failed->name,
              cJSON_GetStringValue(tree_find(tally.first_failed->outcome, "error")));
  make_printable(simulation->failure);
  return fail(&simulation->diagnostics, FAILURE_SOLVE, "%s", simulation->failure);
}

static funis_status conclude_study(funis_simulation *simulation, bool advanced) {
  struct diagnostics *diagnostics = &simulation->diagnostics;
  stop_jobs(simulation->study);
  simulation->phase = PHASE_DONE;
  if (advanced) {
    bool succeeded = judge_cases(simulation);
    const struct study *study = simulation->study;
    if ((is_shard(study) ||
         write_design_envelopes(&simulation->folder, &study->plan, study->cases)) &&
        save_study(simulation)) {
      return status_of(simulation, succeeded);
    }
  }
  funis_status status = status_of(simulation, false);
  keep_failure(simulation);
  if (!is_shard(simulation->study)) { // the first failure is the one that is reported
    (void)(write_summary(simulation) && save_study(simulation));
  }
  format_text(diagnostics->message, MESSAGE_SIZE, "%s", simulation->failure);
  return status;
}

funis_status funis_study_step(funis_simulation *simulation, int *remaining) {
  struct study *study = simulation->study;
  struct diagnostics *diagnostics = &simulation->diagnostics;
  if (!remaining) {
    return status_of(simulation, fail_input(diagnostics, "%s was given NULL", __func__));
  }
  *remaining = 0;
  bool is_first = simulation->phase == PHASE_EMPTY;
  if (!is_first && !require_phase(simulation, PHASE_STUDYING, __func__)) {
    return FUNIS_BAD_INPUT;
  }
  if (!study || !study->options.file || !simulation->folder_path) {
    return status_of(simulation, fail_input(diagnostics, "%s has no %s", __func__,
                                            study && study->options.file
                                                ? "folder; name one with funis_write_to"
                                                : "study; name its file with funis_study_set"));
  }
  diagnostics_clear_error(diagnostics);
  bool advanced = is_first ? begin_study(simulation) : finish_next_case(simulation);
  advanced = advanced && advance_search(simulation);
  if (advanced && study->remaining > 0) {
    int trials = is_searching(study) ? USUAL_TRIALS - study->search.count : 0;
    *remaining = study->remaining + (trials > 0 ? trials : 0) * study->plan.case_count;
    return FUNIS_OK;
  }
  funis_status status = simulation->phase == PHASE_REFUSED ? status_of(simulation, false)
                                                           : conclude_study(simulation, advanced);
  folder_close(&simulation->folder);
  return status;
}
