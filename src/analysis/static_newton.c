#include "analysis/static_newton.h"

#include "contact/detection.h"

enum { PASS_LIMIT = 40 };

static double share_for_node(const struct balance *balance, const struct passage *passage,
                             int block, double gap) {
  const struct model *model = balance->model;
  const struct wheel *wheel = &model->wheels[passage->wheel];
  double travel = balance->residual[wheel_block(model, passage->wheel)].at[WHEEL_TRAVEL];
  double move =
      vec_length(vec_add_scaled(balance->residual[block], -travel, wheel->slide.direction));
  double room = passage->by_segments ? 0.3 * rope_mean_element(&model->ropes[passage->rope])
                                     : 0.2 * wheel->radius;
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

// No element turns by more than about half a radian, nor does a slack one overshoot by much.
static double share_for_elements(const struct balance *balance) {
  const struct model *model = balance->model;
  double greatest = 0;
  for (int element = 0; element < model->element_count; element++) {
    vec3 change = vec_subtract(balance->residual[model->head[element]],
                               balance->residual[model->tail[element]]);
    if (balance->cables.taut[element]) {
      change = vec_across(change, balance->cables.direction[element]);
    }
    double length = larger(model->rest_length[element], balance->cables.chord[element]);
    greatest = larger(greatest, vec_dot(change, change) / square(length));
  }
  return smaller(1, 0.5 / sqrt(greatest));
}

bool has_run_away(struct balance *balance) {
  const struct model *model = balance->model;
  for (int index = 0; index < model->passage_count; index++) {
    const struct passage *passage = &model->passages[index];
    const struct rope *rope = &model->ropes[passage->rope];
    int node = balance->contacts.trackers[index].node;
    bool at_end = node <= 0 || node >= rope->element_count - passage->by_segments;
    int block = rope_block(model, rope, node <= 0 ? 0 : rope->element_count);
    if (!rope->closed && at_end && passage->laid_wrap > 0 &&
        fabs((double)node - passage->laid_node) > 1 &&
        !system_is_immobile(&balance->system, block)) {
      balance->worst_block = block;
      return true;
    }
  }
  double size = 0;
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    size += rope->length * (1 + rope->force_scale / rope->material.axial_stiffness);
  }
  for (int block = 0; block < model->block_count; block++) {
    if (!(vec_size(balance->displacement[block]) < 1e3 * size)) {
      balance->worst_block = block;
      return true;
    }
  }
  return false;
}

bool static_newton(struct balance *balance) {
  for (int pass = 0; pass < PASS_LIMIT; pass++) {
    if (!detect_contacts(&balance->contacts, &balance->scene)) {
      balance->exhausted = true;
      return false;
    }
    balance_evaluate(balance, STATIC_TOLERANCE);
    if (!isfinite(balance->misfit) || has_run_away(balance)) {
      return false;
    }
    if (balance->misfit <= 1) {
      return true;
    }
    if (!balance_find_correction(balance, SOLVER_STRUCTURED)) {
      return false;
    }
    balance_advance(balance, smaller(share_for_elements(balance), share_clear_of_wheels(balance)));
  }
  return false;
}
