#include "elements/transport.h"

double density_step(const struct state *state, const struct rope *rope, int node) {
  double before = rope_has_element(rope, node - 1)
                      ? state_density(state, rope, rope_element(rope, node - 1))
                      : 0;
  double after =
      rope_has_element(rope, node) ? state_density(state, rope, rope_element(rope, node)) : 0;
  return after - before;
}

// The slope is zero at points, so only a rope's own nodes need be visited: the heads of its
// elements.
void transport_push(const struct transport *transport, const struct model *model,
                    const vec3 *displacement, vec3 *force) {
  if (transport->rate == 0) {
    return;
  }
  for (int block = 0; transport->idlers && block < model->block_count; block++) {
    vec3 root = transport->idlers[block];
    force[block] = vec_add_scaled(
        force[block], -square(transport->rate) * vec_dot(root, displacement[block]), root);
  }
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    int end = rope->first_element + (rope->flows ? rope->element_count : 0);
    for (int element = rope->first_element; element < end; element++) {
      int block = model->head[element];
      vec3 difference = vec_subtract(
          displacement[model->head[rope_element(rope, element - rope->first_element + 1)]],
          displacement[model->tail[element]]);
      force[block] = vec_subtract(force[block], mat_apply(transport->slope[block], difference));
    }
  }
}

void transport_linearise(const struct transport *transport, const struct model *model,
                         struct system *system) {
  if (transport->rate == 0) {
    return;
  }
  for (int block = 0; transport->idlers && block < model->block_count; block++) {
    vec3 root = vec_scale(transport->rate, transport->idlers[block]);
    system->diagonal[block] = mat_add_outer(system->diagonal[block], root, root);
  }
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    int end = rope->first_element + (rope->flows ? rope->element_count : 0);
    for (int element = rope->first_element; element < end; element++) {
      struct link *link = &system->links[element];
      link->forward = mat_add(link->forward, transport->slope[model->tail[element]]);
      link->backward = mat_subtract(link->backward, transport->slope[model->head[element]]);
    }
  }
}
