#include "linear/chain.h"

// Fill decays along a chain. Below this share of the hub's own entries it changes no digit, and
// following it further would only reach subnormal numbers, which are slow.
static const double NEGLIGIBLE_FILL = 1e-30;

bool chain_factor(const struct chain *chain) {
  mat3 pivot = chain->diagonal[0];
  bool regular = block_factor(&chain->factors[0], &pivot);
  for (int index = 0; index + 1 < chain->count; index++) {
    const struct link *link = &chain->links[index];
    mat3 carry = block_solve_matrix(&chain->factors[index], &link->forward);
    chain->carry[index] = carry;
    pivot = mat_subtract(chain->diagonal[index + 1], mat_multiply(link->backward, carry));
    regular &= block_factor(&chain->factors[index + 1], &pivot);
  }
  return regular;
}

void chain_eliminate_spike(const struct chain *chain, struct spike *spike) {
  struct link fill = {mat_zero(), mat_zero()};
  double source_size = 0;
  for (int index = spike->first;; index++) {
    struct link *link = &spike->links[index - spike->first];
    if (index <= spike->last_source) {
      source_size += mat_size(link->forward) + mat_size(link->backward);
      fill.forward = mat_add(fill.forward, link->forward);
      fill.backward = mat_add(fill.backward, link->backward);
    }
    mat3 solved = block_solve_matrix(&chain->factors[index], &fill.forward);
    link->forward = solved;
    link->backward = fill.backward;
    bool faded = index > spike->last_source && index % 4 == 0 &&
                 mat_size(fill.forward) + mat_size(fill.backward) <= NEGLIGIBLE_FILL * source_size;
    if (faded || index + 1 == chain->count) {
      spike->end = index + 1;
      return;
    }
    fill.forward = mat_scale(-1, mat_multiply(chain->links[index].backward, solved));
    fill.backward = mat_scale(-1, mat_multiply(fill.backward, chain->carry[index]));
  }
}

mat3 spike_product(const struct spike *row, const struct spike *column) {
  int first = row->first > column->first ? row->first : column->first;
  int end = row->end < column->end ? row->end : column->end;
  mat3 sum = mat_zero();
  for (int index = first; index < end; index++) {
    sum = mat_add(sum, mat_multiply(row->links[index - row->first].backward,
                                    column->links[index - column->first].forward));
  }
  return sum;
}

void chain_forward(const struct chain *chain, vec3 *values) {
  vec3 solved = block_solve(&chain->factors[0], &values[0]);
  values[0] = solved;
  for (int index = 1; index < chain->count; index++) {
    vec3 right = vec_subtract(values[index], mat_apply(chain->links[index - 1].backward, solved));
    solved = block_solve(&chain->factors[index], &right);
    values[index] = solved;
  }
}

vec3 spike_gather(const struct spike *spike, const vec3 *values) {
  vec3 sum = vec_zero();
  for (int index = spike->first; index < spike->end; index++) {
    sum = vec_add(sum, mat_apply(spike->links[index - spike->first].backward, values[index]));
  }
  return sum;
}

void spike_scatter(const struct spike *spike, vec3 hub_solution, vec3 *values) {
  for (int index = spike->first; index < spike->end; index++) {
    values[index] = vec_subtract(
        values[index], mat_apply(spike->links[index - spike->first].forward, hub_solution));
  }
}

void chain_backward(const struct chain *chain, vec3 *values) {
  vec3 solved = values[chain->count - 1];
  for (int index = chain->count - 2; index >= 0; index--) {
    solved = vec_subtract(values[index], mat_apply(chain->carry[index], solved));
    values[index] = solved;
  }
}
