#include "kernel/solver/correction.h"

#include "kernel/contact/structured.h"
#include "kernel/linear/factoring.h"
#include "kernel/solver/sweeps.h"

// In statics a whole rope is tied to where it lies by this share of its force scale per length. The
// tie is in the matrix only, so it steers the iteration and leaves the equilibrium exact.
static const double VANISHING_PULL = 1e-7;

static void add_vanishing_pull(struct balance *balance) {
  const struct model *model = balance->model;
  double weakest = INFINITY;
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    double pull = VANISHING_PULL * rope->force_scale /
                  (state_rope_length(balance->state, model, rope) * rope->element_count);
    for (int node = 0; node < rope_node_count(rope); node++) {
      system_add_diagonal(&balance->system, rope_block(model, rope, node), mat_isotropic(pull));
    }
    weakest = smaller(weakest, pull);
  }
  for (int block = 0; block < model->first_rope_block; block++) {
    system_add_diagonal(&balance->system, block, mat_isotropic(weakest));
  }
}

static void add_restraint(struct balance *balance) {
  const struct model *model = balance->model;
  for (struct rod_walk at = first_rod_element(model); at.rope; next_rod_element(model, &at)) {
    double length = balance->state->lengths.element[at.element];
    system_add_diagonal(&balance->system, model->rods[at.element].turns[0],
                        mat_isotropic(balance->restraint * length * square(length)));
  }
  for (int block = 0; block < model->block_count; block++) {
    double length = block_is_wheel(model, block) ? rope_mean_element(model->ropes)
                                                 : balance->state->lengths.node[block];
    system_add_diagonal(&balance->system, block, mat_isotropic(balance->restraint * length));
  }
}

static void add_ties(struct balance *balance) {
  const struct model *model = balance->model;
  const struct contact_set *set = &balance->contacts;
  for (const struct contact *contact = set->items; contact < set->items + set->count; contact++) {
    if (contact_is_on_rim(contact)) {
      const struct passage *passage = &model->passages[contact->owner];
      system_add_diagonal(&balance->system, contact->blocks[0],
                          mat_isotropic(balance->tie * model->ropes[passage->rope].force_scale /
                                        passage->contact_radius));
    }
  }
}

void balance_start_matrix(struct balance *balance) {
  system_clear_added(&balance->system);
  CALL_FORCES(balance->model, add_jacobian, balance, step_weights(&balance->motion));
  if (balance->context.statics) {
    add_vanishing_pull(balance);
  }
  if (balance->restraint > 0) {
    add_restraint(balance);
  }
  if (balance->tie > 0) {
    add_ties(balance);
  }
}

static bool is_factored(struct balance *balance, enum factor_outcome outcome) {
  balance->exhausted |= outcome == FACTOR_NO_MEMORY;
  return outcome == FACTOR_DONE;
}

bool balance_solve_matrix(struct balance *balance) {
  return is_factored(balance, system_solve_once(&balance->system, balance->correction));
}

FOR_EACH_PROCESSOR
struct batch_outcome assemble_batch(struct balance *balance, const struct element_batch *batch) {
  const struct rope *rope = &balance->model->ropes[batch->rope];
  struct batch_forces lacks;
  cables_set_jacobian(&balance->cables, batch,
                      balance->context.statics ? 1e-12 * rope->force_scale : 0,
                      balance->system.matrix.springs, &lacks);
  const double *residual = components(&balance->residual[batch->head]);
  double *inner = components(&balance->correction[batch->head]);
  long count = batch->count - 1;
  INDEPENDENT_ROUNDS
  for (long index = 0; index < 3 * count; index++) {
    inner[index] = residual[index] + components(lacks.heads)[index];
  }
  return (struct batch_outcome){.ends = {lacks.tail, lacks.heads[count]}};
}

static void visit_to_assemble(struct balance *balance, const struct element_batch *batch,
                              void *context) {
  (void)context;
  balance->outcomes[batch - balance->model->batches] = assemble_batch(balance, batch);
}

struct assembling {
  enum contact_solver solver;
  bool delegates[2];
};

static void assemble_contact_law(struct balance *balance, struct contact *contact, int half,
                                 void *context) {
  struct assembling *assembling = context;
  contact_set_law(contact, &balance->context);
  if (contact->delegated) {
    delassus_release_rows(contact, assembling->solver);
    assembling->delegates[half] = true;
  }
  contact_add_jacobian(contact, 1, &balance->system, balance->correction);
}

bool balance_assemble(struct balance *balance, enum contact_solver solver) {
  balance_start_matrix(balance);
  sweep_batches(balance, visit_to_assemble, NULL);
  const struct model *model = balance->model;
  COPY(balance->correction, balance->residual, model->first_rope_block);
  for (int index = 0; index < model->batch_count; index++) {
    int last = model->batches[index].head + model->batches[index].count - 1;
    balance->correction[last] = balance->residual[last];
  }
  balance_add_batch_ends(balance, balance->correction);
  struct assembling assembling = {.solver = solver};
  sweep_contacts(balance, assemble_contact_law, &assembling);
  return assembling.delegates[0] || assembling.delegates[1];
}

bool balance_find_correction(struct balance *balance, enum contact_solver solver) {
  if (!balance_assemble(balance, solver)) {
    return balance_solve_matrix(balance);
  }
  if (!is_factored(balance, system_factor(&balance->system))) {
    return false;
  }
  system_solve(&balance->system, balance->correction);
  return delassus_solve(&balance->delassus, solver, &balance->contacts, &balance->context,
                        &balance->system, balance->correction);
}

// Returns a bound on the blocks' corrections, in m.
FOR_EACH_PROCESSOR
static double move_blocks(struct balance *balance, int first, int count, double share) {
  double *displacement = components(&balance->displacement[first]);
  const double *correction = components(&balance->correction[first]);
  int64_t greatest = 0;
  INDEPENDENT_ROUNDS
  for (long index = 0; index < 3L * count; index++) {
    displacement[index] += share * correction[index];
    int64_t rank = size_rank(correction[index]);
    greatest = rank > greatest ? rank : greatest;
  }
  return sqrt(3) * size_of_rank(greatest);
}

double advance_batch(struct balance *balance, const struct element_batch *batch, double share) {
  cables_advance(&balance->cables, batch, balance->correction, share);
  return move_blocks(balance, batch->head, batch->count - 1, share);
}

static void visit_to_advance(struct balance *balance, const struct element_batch *batch,
                             void *share) {
  balance->outcomes[batch - balance->model->batches].moved =
      advance_batch(balance, batch, *(double *)share);
}

static void advance_contact(struct balance *balance, struct contact *contact, int half,
                            void *share) {
  (void)half;
  contact_advance(contact, &balance->context, balance->correction, *(double *)share);
}

void balance_advance(struct balance *balance, double share) {
  const struct model *model = balance->model;
  sweep_batches(balance, visit_to_advance, &share);
  sweep_contacts(balance, advance_contact, &share);
  balance_advance_modules(balance, share);
  double moved = move_blocks(balance, 0, first_turn_block(model), share);
  for (int index = 0; index < model->batch_count; index++) {
    int last = model->batches[index].head + model->batches[index].count - 1;
    moved = larger(moved, balance->outcomes[index].moved);
    moved = larger(moved, move_blocks(balance, last, last >= model->first_rope_block, share));
  }
  balance->context.strayed += moved;
}
