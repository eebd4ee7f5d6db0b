#include "kernel/solver/step_solver.h"

#include "kernel/contact/detection.h"
#include "kernel/contact/smoothing.h"
#include "kernel/solver/correction.h"
#include "kernel/solver/local_iterations.h"
#include "kernel/solver/residual.h"

enum {
  ITERATION_LIMIT = 40,  // beyond one for each contact or element that changes status
  LOCALLY_AIDED = 4,     // iterations
  PATIENCE = 8,          // iterations of the exact law, before friction is smoothed or handed over
  MOST_SMOOTHINGS = 3,   // in one step
  CHANGES_TO_SMOOTH = 4, // of one contact's status in one step
  CHANGES_TO_DELEGATE = 6, // likewise
  MANY_UNDECIDED = 8,      // for fewer contacts, Siconos is cheaper than the smoothed iterations
  FEW_BLOCKS = 300,        // but a model with fewer may run in less time than Siconos takes to load
  FEW_CONTACTS = 40,       // so many go to Siconos all together
  DELEGATED_ITERATIONS = 25, // after the hand-over
};

// A greater residual norm is that of a contact that waits its turn to change its status.
static const double UNSETTLED_NORM = 1e50;

static void remember_start(struct contact_set *set) {
  for (struct contact *contact = set->items; contact < set->items + set->count; contact++) {
    contact->start.status = contact->status;
    contact->start.force = contact->force;
    contact->start.ratio = contact->ratio;
    COPY(contact->start.heading, contact->heading, 2);
    contact->changes = 0;
    contact->delegated = false;
  }
}

static void return_to_start(struct contact_set *set) {
  for (struct contact *contact = set->items; contact < set->items + set->count; contact++) {
    contact->status = contact->start.status;
    contact->force = contact->start.force;
    contact->ratio = contact->start.ratio;
    COPY(contact->heading, contact->start.heading, 2);
  }
}

// A contact is undecided if its status has changed back and forth in this step.
struct census {
  int closed, changed, undecided, most_changes;
};

// With `rubbing_only`, of the nodes that have friction on a rim or a ground.
static struct census count_contacts(const struct contact_set *set, bool rubbing_only) {
  struct census census = {0};
  for (const struct contact *contact = set->items; contact < set->items + set->count; contact++) {
    if (rubbing_only &&
        !((contact_is_on_rim(contact) || traits_of(contact)->has_cone) && contact->friction > 0)) {
      continue;
    }
    bool can_go = !traits_of(contact)->is_elastic;
    census.closed += can_go && contact->status != CONTACT_OPEN;
    census.changed += contact->changes > 0;
    census.undecided += can_go && contact->changes > 1;
    census.most_changes =
        contact->changes > census.most_changes ? contact->changes : census.most_changes;
  }
  return census;
}

// Once delegated, a contact stays so for the step, open or not. The law of an idler is not one of
// Siconos's.
static bool delegate(struct contact_set *set, bool all_closed) {
  bool any = false;
  for (struct contact *contact = set->items; contact < set->items + set->count; contact++) {
    bool is_due = contact->changes > 1 || (all_closed && contact->status != CONTACT_OPEN);
    contact->delegated |= is_due && !traits_of(contact)->is_elastic;
    any |= contact->delegated;
  }
  return any;
}

static int count_slack(const struct balance *balance) {
  int count = 0;
  for (int element = 0; element < balance->model->element_count; element++) {
    count += balance->cables.taut[element] == 0;
  }
  return count;
}

struct progress {
  enum contact_solver solver;
  int last_iteration; // the iteration at which to give up
  int fewest_slack;   // elements
  bool handed_over;
  int smoothings;        // so far
  int smoothed_at;       // the iteration at which the last of them ended, or 0
  double first_residual; // the greater norm of the first two iterations
};

static bool take_smoothed_iterations(struct balance *balance, struct progress *progress,
                                     struct step_effort *effort) {
  struct contact_set *set = &balance->contacts;
  double tolerance = balance->model->settings.tolerance;
  bool regular = true;
  for (int stage = 0; regular && stage < SMOOTHING_STAGES; stage++) {
    smooth_friction(set, stage);
    balance_evaluate(balance, tolerance);
    regular =
        isfinite(balance->residual_norm) && balance_find_correction(balance, SOLVER_STRUCTURED);
    if (regular) {
      balance_advance(balance, 1);
    }
    effort->iterations++;
    progress->last_iteration++;
  }
  balance_evaluate(balance, tolerance);
  end_smoothing(set);
  progress->smoothings++;
  progress->smoothed_at = effort->iterations;
  return regular;
}

// A dense solve grows with the cube of its contacts. Beyond this many it is cheaper to halve the
// step, unless that has been done often in vain.
static int most_for_siconos(const struct balance *balance) {
  return balance->context.weight > balance->model->settings.step / 100 ? 60 : 400;
}

// A front of slip or of tautness moves by one node in each iteration, so a step may take as many
// iterations as things change, provided that they do not change back and forth. False: give up.
static bool plan_iteration(struct balance *balance, struct progress *progress,
                           struct step_effort *effort) {
  enum contact_solver solver = progress->solver;
  struct census census = count_contacts(&balance->contacts, false);
  if (!progress->handed_over && solver <= SOLVER_STRUCTURED &&
      effort->iterations > progress->smoothed_at + PATIENCE &&
      census.most_changes >= (solver == SOLVER_AUTO ? 1 : 3) * CHANGES_TO_DELEGATE) {
    if (solver == SOLVER_STRUCTURED) {
      return false;
    }
    progress->handed_over = true;
    progress->last_iteration = effort->iterations + DELEGATED_ITERATIONS;
  }
  if (progress->handed_over && census.undecided > most_for_siconos(balance)) {
    return false;
  }
  if (progress->handed_over || solver > SOLVER_STRUCTURED) {
    effort->called_siconos |=
        delegate(&balance->contacts, !progress->handed_over || census.closed <= FEW_CONTACTS);
  }
  if (effort->iterations >= ITERATION_LIMIT / 4) {
    int slack = count_slack(balance);
    progress->last_iteration += slack < progress->fewest_slack;
    progress->fewest_slack = slack < progress->fewest_slack ? slack : progress->fewest_slack;
  }
  bool on_own = !progress->handed_over && solver <= SOLVER_STRUCTURED;
  return effort->iterations < progress->last_iteration + (on_own ? census.changed : 0);
}

// Each smoothed iteration solves the whole model, and Siconos only the undecided contacts. So a few
// of those in a very large model are left to Siconos.
static bool smoothing_pays(const struct balance *balance, enum contact_solver solver) {
  struct census census = count_contacts(&balance->contacts, true);
  int fewest = balance->model->block_count < FEW_BLOCKS ? 1 : MANY_UNDECIDED;
  return census.most_changes >= CHANGES_TO_SMOOTH && census.undecided >= fewest &&
         (solver == SOLVER_STRUCTURED || census.undecided > most_for_siconos(balance) ||
          balance->model->block_count < 500 * census.undecided);
}

// Local solves aid only the first iterations, because slower convergence has a global cause.
static bool aid_structured_route(struct balance *balance, struct progress *progress,
                                 struct step_effort *effort) {
  if (effort->iterations <= LOCALLY_AIDED) {
    return take_local_iterations(balance);
  }
  bool is_due = progress->smoothings < MOST_SMOOTHINGS &&
                effort->iterations >= progress->smoothed_at + PATIENCE &&
                smoothing_pays(balance, progress->solver);
  return !is_due || take_smoothed_iterations(balance, progress, effort);
}

// A rope with long elements takes long steps, in which its nodes can be thrown off a wheel, and no
// aid brings them back as cheaply as half the step does.
static bool diverges(const struct balance *balance, struct progress *progress, int iteration) {
  const struct model *model = balance->model;
  double norm = balance->residual_norm < UNSETTLED_NORM ? balance->residual_norm : 0;
  if (iteration < 2) {
    progress->first_residual = larger(progress->first_residual, norm);
  }
  return model->bays && iteration > 2 && iteration <= PATIENCE &&
         balance->context.weight > model->settings.step / 2 && norm > 10 * progress->first_residual;
}

static bool iterate(struct balance *balance, enum contact_solver solver,
                    struct step_effort *effort) {
  const struct settings *settings = &balance->model->settings;
  struct progress progress = {.solver = solver,
                              .last_iteration = ITERATION_LIMIT,
                              .fewest_slack = balance->model->element_count + 1};
  for (;;) {
    balance->context.iteration = effort->iterations;
    balance_evaluate(balance, settings->tolerance);
    if (balance->residual_norm <= 1 && effort->iterations > 0) {
      if (!detect_missed_contacts(&balance->contacts, &balance->context)) {
        return !balance->contacts.exhausted;
      }
      balance_evaluate(balance, settings->tolerance);
    }
    if (!isfinite(balance->residual_norm) || diverges(balance, &progress, effort->iterations) ||
        !plan_iteration(balance, &progress, effort) || !balance_find_correction(balance, solver)) {
      return false;
    }
    balance_advance(balance, 1);
    effort->iterations++;
    if (solver <= SOLVER_STRUCTURED && !progress.handed_over &&
        !aid_structured_route(balance, &progress, effort)) {
      return false;
    }
  }
}

// Nodes are tested against a large wheel only where they end the step, so they must not go far
// enough to pass through it.
static bool outruns_wheel(struct balance *balance) {
  const struct model *model = balance->model;
  for (int index = 0; index < model->passage_count; index++) {
    const struct passage *passage = &model->passages[index];
    const struct tracker *tracker = &balance->contacts.trackers[index];
    int block = rope_block(model, &model->ropes[passage->rope], tracker->node);
    double travel = vec_length(balance->displacement[block]) +
                    vec_length(place_wheel(&model->wheels[passage->wheel], balance->context.origin,
                                           balance->displacement)
                                   .move);
    if (!passage->by_segments && travel > larger(0, tracker->gap) + 0.7 * passage->contact_radius) {
      balance->worst_block = block;
      return true;
    }
  }
  return false;
}

// The solver's residual is a sum of terms that each stay within the allowance.
static bool keeps_contact_laws(struct balance *balance, struct step_effort *effort) {
  const struct contact_set *set = &balance->contacts;
  for (const struct contact *contact = set->items; contact < set->items + set->count; contact++) {
    effort->breach =
        broken_contact_law(contact, 2 * balance_allowance(balance, contact->blocks[0]));
    if (effort->breach != LAWS_KEPT) {
      balance->worst_block = contact->blocks[0];
      return false;
    }
  }
  return true;
}

bool solve_step(struct balance *balance, enum contact_solver solver, struct step_effort *effort) {
  *effort = (struct step_effort){0};
  if (outruns_wheel(balance) || !detect_contacts(&balance->contacts, &balance->context)) {
    balance->exhausted |= balance->contacts.exhausted;
    return false;
  }
  balance->context.strayed = 0;
  remember_start(&balance->contacts);
  bool converged = iterate(balance, solver, effort);
  CALL_FORCES(balance->model, return_cables, balance);
  if (converged && !outruns_wheel(balance) && keeps_contact_laws(balance, effort)) {
    CALL_FORCES(balance->model, end_solve, balance);
    return true;
  }
  balance->exhausted |= balance->contacts.exhausted;
  return_to_start(&balance->contacts);
  return false;
}
