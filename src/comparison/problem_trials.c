#include "comparison/problem_trials.h"

#include "base/printable.h"
#include "comparison/driver.h"
#include "comparison/fclib_library.h"
#include "comparison/triplet_order.h"
#include "kernel/contact/siconos.h"
#include "kernel/contact/siconos_library.h"

enum { MOST_TIGHTENINGS = 3, MOST_REPEATS = 5 };

static const double DEFAULT_TIME_LIMIT = 0.5; // s
static const double READING_TIME_LIMIT = 600; // s: HDF5 can loop for ever on a damaged file
static const double REPEATING_TIME = 0.01;    // s, that a quick solve is repeated for
static const double FAR_OFF = 1e4; // times the tolerance: no choice of norm explains that
static const double REFERENCE_RESIDUAL = 1e-6; // a stored solution so good is worth comparing with

// What a solve's process shares with its parent, which so sees the iterate of a solver cut short.
struct attempt {
  bool exhausted;
  struct solver_claim claim;
  double unknown[];
};

struct heat {
  struct contest *contest;
  const struct rules *rules;
  struct diagnostics *diagnostics;
  struct standard_form form;
  struct solver_call call;
  struct attempt *attempt;
  double *reaction; // [3 count], of the last attempt
  double *best;     // [3 count], the converged one of least residual
  double best_residual;
};

// The first call in a new process pays for page faults, so the least of a few times is taken.
static void make_attempt(void *context) {
  const struct heat *heat = context;
  struct attempt *attempt = heat->attempt;
  double budget = smaller(REPEATING_TIME, heat->contest->time_limit / 10);
  double least = INFINITY;
  for (int repeat = 0; repeat < MOST_REPEATS && budget > 0; repeat++) {
    if (!call_solver(&heat->call, &attempt->claim)) {
      attempt->exhausted = true;
      return;
    }
    budget -= attempt->claim.success ? attempt->claim.seconds : INFINITY;
    least = smaller(least, attempt->claim.seconds);
  }
  attempt->claim.seconds = least;
}

static bool judge_attempt(struct heat *heat, struct trial *trial) {
  const struct contest *contest = heat->contest;
  const struct attempt *attempt = heat->attempt;
  struct isolated child;
  CLEAR(heat->call.unknown, 3L * contest->contacts);
  if (!isolate(make_attempt, heat, contest->time_limit, &child, heat->diagnostics)) {
    return false;
  }
  if (attempt->exhausted || !read_unknown(&heat->call, heat->reaction)) {
    return fail_memory(heat->diagnostics);
  }
  *trial = (struct trial){.outcome = outcome_of(child.ending),
                          .residual = standard_residual(&heat->form, heat->reaction),
                          .seconds = child.seconds,
                          .difference = NAN,
                          .iterations = -1,
                          .printed = child.printed};
  format_text(trial->remark, REMARK_SIZE, "%s", child.remark);
  if (child.ending == ENDING_RETURNED) {
    enum outcome failure = attempt->claim.success ? OUTCOME_FALSE_SUCCESS : OUTCOME_GAVE_UP;
    trial->outcome = trial->residual <= heat->rules->tolerance ? OUTCOME_CONVERGED : failure;
    trial->seconds = attempt->claim.seconds;
    trial->iterations = attempt->claim.iterations;
  }
  trial->seconds += heat->call.method->family == FAMILY_GLOBAL ? 0 : contest->forming_seconds;
  if (contest->stored_residual <= REFERENCE_RESIDUAL) {
    trial->difference =
        reaction_difference(&heat->form, heat->reaction, heat->form.problem->solution.reaction);
  }
  return true;
}

// Each solver stops by a measure of its own. One that stops short of ours starts afresh with a
// tighter tolerance, so a success counts as false only if it is far off, or if that does not help.
static bool hold_trial(struct heat *heat, struct trial *trial) {
  double tolerance = heat->rules->tolerance;
  heat->call.tolerance = tolerance;
  if (!judge_attempt(heat, trial)) {
    return false;
  }
  for (int round = 0; round < MOST_TIGHTENINGS && trial->outcome == OUTCOME_FALSE_SUCCESS &&
                      trial->residual < FAR_OFF * tolerance;
       round++) {
    heat->call.tolerance *= smaller(0.3 * tolerance / trial->residual, 0.1);
    if (!judge_attempt(heat, trial)) {
      return false;
    }
  }
  if (trial->outcome == OUTCOME_CONVERGED && trial->residual < heat->best_residual) {
    heat->best_residual = trial->residual;
    COPY(heat->best, heat->reaction, 3L * heat->contest->contacts);
  }
  return true;
}

static bool hold_trials(struct heat *heat, enum start start) {
  for (int method = 0; method < METHOD_COUNT; method++) {
    heat->call.method = &METHODS[method];
    if (heat->contest->entered[method] &&
        !hold_trial(heat, &heat->contest->trials[method][start])) {
      return false;
    }
  }
  return true;
}

static bool has_impulse(const double *reaction, int count) {
  for (int row = 0; reaction && row < 3 * count; row++) {
    if (reaction[row] != 0) {
      return true;
    }
  }
  return false;
}

// Without a guess in the file, each contact's impulse in the best answer is changed by up to 1 %.
static const double *choose_warm_start(struct heat *heat, double *room) {
  struct contest *contest = heat->contest;
  if (has_impulse(heat->form.problem->guess.reaction, contest->contacts)) {
    contest->warm_start = WARM_STORED;
    return heat->form.problem->guess.reaction;
  }
  if (isinf(heat->best_residual)) {
    return NULL;
  }
  contest->warm_start = WARM_PERTURBED;
  for (int row = 0; row < 3 * contest->contacts; row++) {
    int contact = row / 3;
    room[row] = heat->best[row] * (1 + 0.01 * cos(2.4 * contact));
  }
  return room;
}

static bool hold_heat(struct heat *heat, struct arena *arena) {
  long size = 3L * heat->contest->contacts;
  size_t bytes = sizeof *heat->attempt + (size_t)size * sizeof(double);
  double *room = NULL;
  if (!ALLOCATE(arena, heat->reaction, size) || !ALLOCATE(arena, heat->best, size) ||
      !ALLOCATE(arena, room, size)) {
    return fail_memory(heat->diagnostics);
  }
  heat->attempt = shared_allocate(bytes);
  if (!heat->attempt) {
    return fail_memory(heat->diagnostics);
  }
  heat->best_residual = INFINITY;
  heat->call = (struct solver_call){.form = &heat->form, .unknown = heat->attempt->unknown};
  bool held = hold_trials(heat, START_COLD);
  heat->call.start = choose_warm_start(heat, room);
  held = held && (!heat->call.start || hold_trials(heat, START_WARM));
  shared_free(heat->attempt, bytes);
  return held;
}

static void describe(const struct heat *heat) {
  struct contest *contest = heat->contest;
  const struct problem *problem = heat->form.problem;
  contest->kind = problem->form == FORM_LOCAL ? CONTEST_LOCAL : CONTEST_GLOBAL;
  format_text(contest->title, sizeof contest->title, "%s", problem->title);
  make_printable(contest->title);
  contest->contacts = problem->count;
  contest->dimension = problem->dimension;
  contest->triplets = problem->triplets;
  contest->time_limit = heat->rules->time_limit > 0 ? heat->rules->time_limit : DEFAULT_TIME_LIMIT;
  contest->forming_seconds = heat->form.forming_seconds;
  contest->stored_residual = has_impulse(problem->solution.reaction, problem->count)
                                 ? standard_residual(&heat->form, problem->solution.reaction)
                                 : NAN;
  contest->reference = -1;
  for (int method = 0; method < METHOD_COUNT; method++) {
    contest->entered[method] =
        !heat->rules->left_out[method] && method_applies(&METHODS[method], &heat->form);
  }
}

// Shared with the process that reads the file.
struct errand {
  struct contest contest;
  const struct rules *rules;
  bool solving;
  bool succeeded;
  struct diagnostics diagnostics;
};

static void run_errand(void *context) {
  struct errand *errand = context;
  struct arena arena = {0};
  struct problem problem;
  struct heat heat = {
      .contest = &errand->contest, .rules = errand->rules, .diagnostics = &errand->diagnostics};
  if (read_fclib_in_its_order(&problem, errand->contest.file, &arena, heat.diagnostics) &&
      standard_form_create(&heat.form, &problem, &arena, heat.diagnostics)) {
    describe(&heat);
    errand->succeeded = !errand->solving || hold_heat(&heat, &arena);
  }
  standard_form_destroy(&heat.form);
  arena_free(&arena);
}

static bool send_errand(struct contest *contest, const struct rules *rules, bool solving,
                        struct diagnostics *diagnostics) {
  if (!load_fclib() || !load_siconos()) { // once, and not in every child
    return fail_to_load(diagnostics);
  }
  struct errand *errand = shared_allocate(sizeof *errand);
  if (!errand) {
    return fail_memory(diagnostics);
  }
  errand->contest = *contest;
  errand->rules = rules;
  errand->solving = solving;
  struct isolated child;
  bool done =
      isolate(run_errand, errand, solving ? INFINITY : READING_TIME_LIMIT, &child, diagnostics);
  if (done && child.ending != ENDING_RETURNED) {
    done = fail_input(diagnostics,
                      "%s: the file is damaged or too large, as reading it %s; fetch or write it "
                      "again, or leave it out",
                      contest->file, child.ending == ENDING_TIMED_OUT ? "does not end" : "crashes");
  } else if (done && !errand->succeeded) {
    done = fail(diagnostics, errand->diagnostics.failure, "%s: %s", contest->file,
                errand->diagnostics.message);
  }
  *contest = done ? errand->contest : *contest;
  shared_free(errand, sizeof *errand);
  return done;
}

bool enter_problem(struct contest *contest, const struct rules *rules,
                   struct diagnostics *diagnostics) {
  if (!send_errand(contest, rules, false, diagnostics)) {
    return false;
  }
  warn_of_triplets(contest->triplets, contest->file, diagnostics);
  return true;
}

bool try_problem(struct contest *contest, const struct rules *rules,
                 struct diagnostics *diagnostics) {
  return send_errand(contest, rules, true, diagnostics);
}
