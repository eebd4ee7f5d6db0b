#include "kernel/statics/static_newton.h"

#include "kernel/contact/detection.h"
#include "kernel/solver/correction.h"
#include "kernel/solver/residual.h"

#include <float.h>
#include <stdlib.h>

enum { POLISHING_ITERATIONS = 10, LOST_ITERATIONS = 8 };

static double share_for_node(const struct balance *balance, const struct passage *passage,
                             int block, double gap) {
  const struct model *model = balance->model;
  const struct wheel *wheel = &model->wheels[passage->wheel];
  double move =
      vec_distance(balance->correction[block],
                   wheel_centre_rate(wheel, balance->context.origin, balance->correction));
  double room = passage->by_segments ? 0.3 * passage->element_length : 0.2 * wheel->radius;
  return smaller(1, (larger(0, gap) + room) / move);
}

double share_clear_of_wheels(const struct balance *balance) {
  const struct model *model = balance->model;
  const struct contact_set *set = &balance->contacts;
  double share = 1;
  for (int index = 0; index < model->passage_count; index++) {
    const struct passage *passage = &model->passages[index];
    const struct tracker *tracker = &set->trackers[index];
    int block = rope_block(model, &model->ropes[passage->rope], tracker->node);
    share = smaller(share, share_for_node(balance, passage, block, tracker->gap));
  }
  for (const struct contact *contact = set->items; contact < set->items + set->count; contact++) {
    if (contact_is_on_wheel(contact)) {
      share = smaller(share, share_for_node(balance, &model->passages[contact->owner],
                                            contact->blocks[0], contact->value.at[NORMAL]));
    }
  }
  return share;
}

// Of the correction, as far as the ropes may slide over wheels, and riders along ropes.
static double share_for_sliding(const struct balance *balance) {
  double share = share_clear_of_wheels(balance);
  FOR_EACH_FORCE (module, balance->model) {
    share = module->greatest_share ? smaller(share, module->greatest_share(balance)) : share;
  }
  return share;
}

// No element turns by more than about half a radian, nor does a slack one overshoot by much.
static double share_for_elements(const struct balance *balance) {
  const struct model *model = balance->model;
  double greatest = 0;
  for (int element = 0; element < model->element_count; element++) {
    vec3 change = vec_subtract(balance->correction[model->head[element]],
                               balance->correction[model->tail[element]]);
    if (balance->cables.stiffness[element] == 0) { // a force module has taken it over
      continue;
    }
    if (balance->cables.taut[element] > 0) {
      change = vec_across(change, balance->cables.direction[element]);
    }
    double length =
        larger(balance->state->lengths.element[element], balance->cables.chord[element]);
    greatest = larger(greatest, vec_dot(change, change) / square(length));
  }
  for (int block = first_turn_block(model); block < model->first_rope_block; block++) {
    greatest = larger(greatest, vec_dot(balance->correction[block], balance->correction[block]));
  }
  return smaller(1, 0.5 / sqrt(greatest));
}

// The free end that has been dragged onto a wheel, or -1.
static int end_on_wheel(const struct balance *balance, int passage_index) {
  const struct passage *passage = &balance->model->passages[passage_index];
  const struct rope *rope = &balance->model->ropes[passage->rope];
  int node = balance->contacts.trackers[passage_index].node;
  bool at_end = !rope->closed && (node <= 0 || node >= rope->element_count - passage->by_segments);
  bool has_slid = passage->laid_wrap > 0 && abs(node - passage->laid_node) > 1;
  int block = rope_block(balance->model, rope, node <= 0 ? 0 : rope->element_count);
  return at_end && has_slid && !system_is_immobile(&balance->system, block) ? block : -1;
}

bool has_run_away(struct balance *balance) {
  const struct model *model = balance->model;
  int runaway = -1;
  for (int index = 0; index < model->passage_count && runaway < 0; index++) {
    runaway = end_on_wheel(balance, index);
  }
  double size = 0;
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    size += rope->length * (1 + rope->force_scale / rope->material.axial_stiffness);
  }
  for (int block = 0; block < model->block_count && runaway < 0; block++) {
    runaway = vec_size(balance->displacement[block]) < 1e3 * size ? -1 : block;
  }
  balance->runaway = runaway < 0 ? balance->runaway : runaway;
  return runaway >= 0;
}

static struct contact *closed_neighbour(const struct balance *balance,
                                        const struct contact *contact, int way) {
  const struct model *model = balance->model;
  const struct rope *rope = &model->ropes[model->passages[contact->owner].rope];
  int node = rope_wrap(rope, contact->place + way);
  struct contact *next =
      contact_set_find(&balance->contacts, (struct contact_key){CONTACT_RIM, contact->owner, node,
                                                                rope_block(model, rope, node)});
  return next && next->status != CONTACT_OPEN && next->force.at[NORMAL] > 0 ? next : NULL;
}

// A rope that is held down at the end of its wrap would peel off by one node in each iteration. But
// the pull there is the tension times the angle by which the wrap is too long, and so is the sum of
// the forces on that arc; all of it is released at once.
static void peel(struct balance *balance) {
  const struct contact_set *set = &balance->contacts;
  for (struct contact *contact = set->items; contact < set->items + set->count; contact++) {
    if (contact->kind != CONTACT_RIM || contact->status == CONTACT_OPEN ||
        !(contact->force.at[NORMAL] < 0)) {
      continue;
    }
    double pull = -contact->force.at[NORMAL];
    int way = closed_neighbour(balance, contact, 1) ? 1 : -1;
    for (struct contact *next = closed_neighbour(balance, contact, way);
         next && 2 * next->force.at[NORMAL] < pull; next = closed_neighbour(balance, next, way)) {
      pull -= next->force.at[NORMAL];
      next->force.at[NORMAL] = -DBL_MIN;
    }
  }
}

// A long rope is so soft along itself that the least error on a wheel sends a Newton correction far
// astray, and a line search along that correction does not help. Its nodes on wheels are therefore
// tied by springs until a full correction can be taken, as in the method of Levenberg and
// Marquardt. Returns how much the iteration counts towards the limit on iterations.
static double take_tied_iteration(struct balance *balance, double turning, double sliding) {
  if (sliding < 1 && balance->tie < 100) {
    balance->tie = larger(1e-3, 4 * balance->tie);
    return 0.05;
  }
  balance_advance(balance, smaller(turning, sliding));
  peel(balance);
  balance->tie = balance->tie > 1e-5 ? balance->tie / 3 : 0;
  return balance->tie > 0 ? 0.05 : 1;
}

// The round-off of a rod's stiff shear can hide a smooth imbalance, so there the iterations go on
// until they too are small, or until they have shown that they get no smaller. The last iteration
// starts in balance, so that its Jacobian shows whether the equilibrium is stable.
struct approach {
  double move; // of the last iteration, over the ropes' length or in rad
  int balanced_iterations;
};

static bool has_arrived(const struct balance *balance, struct approach *approach) {
  approach->balanced_iterations =
      balance->residual_norm <= 1 ? approach->balanced_iterations + 1 : 0;
  return balance->residual_norm <= 1 &&
         (!may_buckle(balance->model) ||
          (approach->move < 1e-9 && approach->balanced_iterations > 1) ||
          approach->balanced_iterations > POLISHING_ITERATIONS);
}

static double relative_move(const struct balance *balance) {
  const struct model *model = balance->model;
  double greatest = 0;
  for (struct rod_walk at = first_rod_element(model); at.rope; next_rod_element(model, &at)) {
    greatest =
        larger(greatest, vec_size(balance->correction[model->head[at.element]]) / at.rope->length);
    greatest = larger(greatest, vec_size(balance->correction[model->rods[at.element].turns[1]]));
  }
  return greatest;
}

// Friction makes a contact's stiff row unsymmetric, which can give its block a pair of negative
// pivots that mean nothing.
static int count_negative_pivots(const struct balance *balance) {
  const struct partition *partition = &balance->system.partition;
  const struct contact_set *set = &balance->contacts;
  int count = 0;
  for (int hub = 0; hub < partition->hub_count; hub++) {
    int own = hub_matrix_negative_pivots(balance->system.hub_matrix, hub);
    bool rubs = false;
    for (long index = 0; own == 2 && index < set->count; index++) {
      const struct contact *contact = &set->items[index];
      for (int part = 0; part < contact->block_count; part++) {
        rubs |= contact->coupling != 0 && contact->blocks[part] == partition->hub_blocks[hub];
      }
    }
    count += rubs ? 0 : own;
  }
  return count;
}

static bool find_correction(struct balance *balance) {
  balance->static_iterations++;
  bool found = balance_find_correction(balance, SOLVER_STRUCTURED);
  balance->negative_pivots =
      found && may_buckle(balance->model) ? count_negative_pivots(balance) : 0;
  return found;
}

static bool evaluate(struct balance *balance) {
  if (!detect_contacts(&balance->contacts, &balance->context)) {
    balance->exhausted = true;
    return false;
  }
  balance_evaluate(balance, STATIC_TOLERANCE);
  return isfinite(balance->residual_norm) && !has_run_away(balance);
}

static bool iterate(struct balance *balance, int iteration_limit, bool tied) {
  struct approach approach = {INFINITY, 0};
  double iterations = 0;
  int lost = 0; // iterations in a row that a rod's negative stiffness has sent far astray
  while (iterations < iteration_limit - 0.01 && evaluate(balance)) {
    if (has_arrived(balance, &approach)) {
      return true;
    }
    if (!find_correction(balance)) {
      return false;
    }
    approach.move = relative_move(balance);
    double turning = share_for_elements(balance);
    double sliding = share_for_sliding(balance);
    lost = balance->negative_pivots > 0 && turning < 0.3 ? lost + 1 : 0;
    if (lost > LOST_ITERATIONS) {
      return false;
    }
    if (tied) {
      iterations += take_tied_iteration(balance, turning, sliding);
    } else { // an iteration that only slides the rope as far as its wheels allow counts for a fifth
      balance_advance(balance, smaller(turning, sliding));
      iterations += sliding < turning ? 0.2 : 1;
      peel(balance);
    }
  }
  return false;
}

// N/m^2: a restraint that a rope's own forces would just notice.
static double least_restraint(const struct model *model) {
  double least = INFINITY;
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    least = smaller(least, 1e-3 * rope->force_scale / square(rope->length));
  }
  return least;
}

// As in the method of Levenberg and Marquardt, the restraint rises until the Jacobian is positive
// definite and most of the correction can be taken. It then fades.
static bool descend(struct balance *balance, int iteration_limit) {
  double least = least_restraint(balance->model);
  for (int iteration = 0; iteration < iteration_limit && evaluate(balance); iteration++) {
    if (balance->residual_norm <= 1) {
      return true;
    }
    bool is_downhill = find_correction(balance) && balance->negative_pivots == 0;
    double share =
        is_downhill ? smaller(share_for_elements(balance), share_for_sliding(balance)) : 0;
    if (share < 0.3 && balance->restraint < 1e18 * least && !balance->exhausted) {
      balance->restraint =
          larger(least, (is_downhill ? smaller(30, 1 / share) : 3) * balance->restraint);
    } else if (share > 0) {
      balance_advance(balance, share);
      peel(balance);
      balance->restraint = balance->restraint > least ? balance->restraint / 2 : 0;
    } else {
      return false;
    }
  }
  return false;
}

bool static_descent(struct balance *balance, int iteration_limit) {
  bool solved = descend(balance, iteration_limit);
  balance->restraint = 0;
  solved = solved && iterate(balance, 2 * POLISHING_ITERATIONS, false);
  CALL_FORCES(balance->model, return_cables, balance);
  return solved;
}

bool static_newton(struct balance *balance, int iteration_limit, bool tied) {
  bool solved = iterate(balance, iteration_limit, tied);
  balance->tie = 0;
  CALL_FORCES(balance->model, return_cables, balance);
  return solved;
}
