#include "kernel/solver/residual.h"

#include "kernel/contact/coulomb.h"
#include "kernel/contact/measure.h"
#include "kernel/solver/sweeps.h"

#include <float.h>

struct verdict {
  _Alignas(64) double residual_norm; // a cache line for each thread
  int block;
};

static void judge(struct verdict *verdict, double force, double allowance, int block) {
  if (!(force <= verdict->residual_norm * allowance)) {
    *verdict = (struct verdict){isnan(force) ? INFINITY : force / allowance, block};
  }
}

static vec3 own_residual(const struct balance *balance, long block) {
  return vec_subtract(
      vec_at(balance->load, block),
      sym_apply(sym_at(balance->mass_damping, block), vec_at(balance->displacement, block)));
}

FOR_EACH_PROCESSOR
struct batch_outcome evaluate_batch(struct balance *balance, const struct element_batch *batch) {
  struct batch_forces forces;
  struct batch_outcome outcome;
  outcome.residual_norm =
      cables_pull(&balance->cables, batch, balance->context.origin, balance->displacement, &forces);
  CALL_FORCES(balance->model, add_batch_residual, balance, batch, &forces);
  long head = batch->head;
  long count = batch->count - 1;
  INDEPENDENT_ROUNDS
  for (long index = 0; index < count; index++) {
    vec_put(balance->residual, head + index,
            vec_add(own_residual(balance, head + index), vec_at(forces.heads, index)));
  }
  outcome.ends[0] = forces.tail;
  outcome.ends[1] = forces.heads[count];
  return outcome;
}

static void visit_batch(struct balance *balance, const struct element_batch *batch, void *context) {
  (void)context;
  balance->outcomes[batch - balance->model->batches] = evaluate_batch(balance, batch);
}

// Each rope is judged by its own forces, so that a thread beside a hawser is solved as well.
// Returns its allowance.
static double judge_rope(const struct balance *balance, const struct rope *rope, double tolerance,
                         struct verdict *verdict) {
  const struct model *model = balance->model;
  double force = vec_length(model->gravity) * rope->material.mass_per_length *
                     state_rope_length(balance->state, model, rope) +
                 1e-6 * rope->force_scale;
  struct cable_residual worst = {.element = rope->first_element};
  for (int index = 0; index < rope->batch_count; index++) {
    struct cable_residual found =
        balance->outcomes[rope->batches - model->batches + index].residual_norm;
    force = larger(found.largest_tension, force);
    worst = size_rank(found.residual_norm) > size_rank(worst.residual_norm) ? found : worst;
  }
  struct force_scale scale = balance->scales[rope - model->ropes];
  double allowance = tolerance * larger(force, scale.greatest) + scale.noise;
  judge(verdict, worst.residual_norm, allowance, model->tail[worst.element]);
  return allowance;
}

static void judge_ropes(struct balance *balance, double tolerance, struct verdict *verdict) {
  const struct model *model = balance->model;
  CLEAR(balance->scales, model->rope_count + 1L);
  CALL_FORCES(model, raise_scales, balance, balance->scales);
  struct force_scale elsewhere = balance->scales[model->rope_count];
  double *greatest = &balance->allowances[model->rope_count];
  *greatest = 1e-12 + tolerance * elsewhere.greatest + elsewhere.noise;
  for (int rope = 0; rope < model->rope_count; rope++) {
    balance->allowances[rope] = judge_rope(balance, &model->ropes[rope], tolerance, verdict);
    *greatest = larger(*greatest, balance->allowances[rope]);
  }
}

double evaluate_contact(const struct contact_context *pulled, struct contact *contact,
                        vec3 *forces) {
  contact_measure(contact, pulled);
  double residual_norm = contact_classify(contact, pulled);
  contact_apply(contact, contact->force, forces);
  return residual_norm;
}

struct contact_trial {
  struct contact_context context;
  struct verdict verdicts[2];
};

FLATTENED static void visit_contact(struct balance *balance, struct contact *contact, int half,
                                    void *context) {
  struct contact_trial *trial = context;
  judge(&trial->verdicts[half], evaluate_contact(&trial->context, contact, balance->residual),
        balance_allowance(balance, contact->blocks[0]), contact->blocks[0]);
}

// In a short step the load holds momentum / step, whose round-off can exceed the allowance.
static double load_noise(const struct balance *balance, long block) {
  return 1e-14 * vec_size(vec_at(balance->load, block));
}

FOR_EACH_PROCESSOR
static void judge_nodes(const struct balance *balance, int first, int count, double allowance,
                        struct verdict *verdict) {
  BATCH_ARRAY double residual_norms[BATCH];
  for (long index = 0; index < count; index++) {
    residual_norms[index] = vec_size(vec_at(balance->residual, first + index)) /
                            larger(DBL_MIN, allowance + load_noise(balance, first + index));
  }
  double greatest = batch_greatest(residual_norms, count);
  if (!(greatest <= verdict->residual_norm)) {
    judge(verdict, greatest, 1, first + batch_find(residual_norms, count, greatest));
  }
}

// Once it is known that the iterate will not do, the ropes' own nodes are not looked at.
static void judge_blocks(const struct balance *balance, struct verdict *verdict) {
  const struct model *model = balance->model;
  for (int block = 0; block < model->first_rope_block; block++) {
    double lever = block_is_turn(model, block)
                       ? balance->state->lengths.turn_length[block - first_turn_block(model)]
                       : 0;
    judge(verdict, vec_size(system_free_part(&balance->system, block, balance->residual[block])),
          balance->allowances[model->rope_count] * (lever > 0 ? lever : 1) +
              load_noise(balance, block),
          block);
  }
  for (int rope = 0; rope < model->rope_count; rope++) {
    int end = rope + 1 < model->rope_count ? model->ropes[rope + 1].first_node : model->block_count;
    for (int first = model->ropes[rope].first_node; first < end && verdict->residual_norm <= 1;
         first += BATCH) {
      judge_nodes(balance, first, batch_size(first, end), balance->allowances[rope], verdict);
    }
  }
}

void balance_evaluate(struct balance *balance, double tolerance) {
  const struct model *model = balance->model;
  CALL_FORCES(model, take_cables, balance);
  sweep_batches(balance, visit_batch, NULL);
  for (int block = 0; block < model->first_rope_block; block++) {
    balance->residual[block] = own_residual(balance, block);
  }
  for (const struct element_batch *batch = model->batches;
       batch < model->batches + model->batch_count; batch++) {
    int last = batch->head + batch->count - 1;
    balance->residual[last] = own_residual(balance, last);
  }
  balance_add_batch_ends(balance, balance->residual);
  CALL_FORCES(model, add_residual, balance, &balance->motion, balance->residual);
  struct contact_trial trial = {.context = evaluated_context(balance)};
  struct verdict *verdict = trial.verdicts;
  judge_ropes(balance, tolerance, verdict);
  sweep_contacts(balance, visit_contact, &trial);
  judge(verdict, verdict[1].residual_norm, 1, verdict[1].block);
  judge_blocks(balance, verdict);
  balance->residual_norm = verdict->residual_norm;
  balance->worst_block = verdict->block;
}
