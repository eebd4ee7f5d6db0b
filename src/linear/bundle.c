#include "linear/bundle.h"

static const mat3 IDENTITY = {{{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}};
static const struct link NO_LINK;
static const vec3 NO_VALUE;

FOR_EACH_PROCESSOR
bool bundle_factor(const struct bundle *bundle, const mat3 *diagonal, const struct link *links) {
  lane pivots = {0};
  for (int position = 0; position < bundle->length; position++) {
    const mat3 *own[LANES];
    const mat3 *forward[LANES];
    const mat3 *backward[LANES];
    for (int which = 0; which < LANES; which++) {
      const struct chain *chain = &bundle->chains[which];
      int index = position - bundle_padding(bundle, which);
      const struct link *link = index < 0 ? &NO_LINK : &links[chain->first_link + index + 1];
      own[which] = index < 0 ? &IDENTITY : &diagonal[chain->first_block + index];
      forward[which] = &link->forward;
      backward[which] = &link->backward;
    }
    lane_matrix pivot = lanes_gather_matrix(own);
    struct lane_link *step = &bundle->steps[position];
    if (position > 0) {
      pivot = lanes_less_product(pivot, &step[-1].backward, &step[-1].forward);
    }
    pivot = lanes_factor(pivot);
    pivots += pivot.row[0].at[0] + pivot.row[1].at[1] + pivot.row[2].at[2];
    bundle->factors[position] = pivot;
    step->forward = lanes_solve_matrix(&pivot, lanes_gather_matrix(forward));
    step->backward = lanes_gather_matrix(backward);
  }
  return isfinite(pivots[0] + pivots[1] + pivots[2] + pivots[3]);
}

FOR_EACH_PROCESSOR
void bundle_eliminate_spike(const struct bundle *bundle, const struct spike *spike) {
  struct lane_link *link = spike->links;
  link->forward = lanes_solve_matrix(&bundle->factors[spike->first], link->forward);
  for (int position = spike->first + 1; position < bundle->length; position++) {
    const struct lane_link *step = &bundle->steps[position - 1];
    const struct lane_link *before = link++;
    bool has_source = position <= spike->last_source;
    lane_matrix column = lanes_less_product(has_source ? link->forward : (lane_matrix){0},
                                            &step->backward, &before->forward);
    link->forward = lanes_solve_matrix(&bundle->factors[position], column);
    link->backward = lanes_less_product(has_source ? link->backward : (lane_matrix){0},
                                        &before->backward, &step->forward);
  }
}

FOR_EACH_PROCESSOR
void spike_product(const struct bundle *bundle, const struct spike *row, const struct spike *column,
                   mat3 products[LANES]) {
  lane_matrix sum = {0};
  for (int position = row->first > column->first ? row->first : column->first;
       position < bundle->length; position++) {
    sum = lanes_less_product(sum, &row->links[position - row->first].backward,
                             &column->links[position - column->first].forward);
  }
  for (int which = 0; which < LANES; which++) {
    products[which] = mat_rows(lanes_pick(&sum.row[0], which), lanes_pick(&sum.row[1], which),
                               lanes_pick(&sum.row[2], which));
  }
}

FOR_EACH_PROCESSOR
void bundle_forward(const struct bundle *bundle, const struct spike *spikes, int spike_count,
                    vec3 *values) {
  lane_vector solved = {0};
  for (int position = 0; position < bundle->length; position++) {
    const vec3 *own[LANES];
    for (int which = 0; which < LANES; which++) {
      int index = position - bundle_padding(bundle, which);
      own[which] = index < 0 ? &NO_VALUE : &values[bundle->chains[which].first_block + index];
    }
    lane_vector right = lanes_gather(own[0], own[1], own[2], own[3]);
    if (position > 0) {
      right = lanes_less_applied(right, &bundle->steps[position - 1].backward, solved);
    }
    solved = lanes_solve(&bundle->factors[position], right);
    bundle->values[position] = solved;
  }
  for (const struct spike *spike = spikes; spike < spikes + spike_count; spike++) {
    lane_vector sum = {0};
    for (int position = spike->first; position < bundle->length; position++) {
      sum = lanes_less_applied(sum, &spike->links[position - spike->first].backward,
                               bundle->values[position]);
    }
    for (int which = 0; which < LANES; which++) {
      if (spike->hubs[which] >= 0) {
        values[spike->hubs[which]] = vec_add(values[spike->hubs[which]], lanes_pick(&sum, which));
      }
    }
  }
}

FOR_EACH_PROCESSOR
void bundle_backward(const struct bundle *bundle, const struct spike *spikes, int spike_count,
                     vec3 *values) {
  for (const struct spike *spike = spikes; spike < spikes + spike_count; spike++) {
    const vec3 *own[LANES];
    for (int which = 0; which < LANES; which++) {
      own[which] = spike->hubs[which] < 0 ? &NO_VALUE : &values[spike->hubs[which]];
    }
    lane_vector at_hubs = lanes_gather(own[0], own[1], own[2], own[3]);
    for (int position = spike->first; position < bundle->length; position++) {
      bundle->values[position] = lanes_less_applied(
          bundle->values[position], &spike->links[position - spike->first].forward, at_hubs);
    }
  }
  lane_vector solved = {0};
  for (int position = bundle->length - 1; position >= 0; position--) {
    solved = lanes_less_applied(bundle->values[position], &bundle->steps[position].forward, solved);
    for (int which = 0; which < LANES; which++) {
      int index = position - bundle_padding(bundle, which);
      if (index >= 0) {
        values[bundle->chains[which].first_block + index] = lanes_pick(&solved, which);
      }
    }
  }
}
