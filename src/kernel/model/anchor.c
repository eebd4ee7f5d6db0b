#include "kernel/model/anchor.h"

struct anchor anchor_moved(const struct model *model, const double *lengths, struct anchor anchor,
                           double distance) {
  const struct rope *rope = &model->ropes[anchor.rope];
  int node = anchor.element - rope->first_element;
  double along = anchor.share * lengths[anchor.element] + distance;
  // A distance that is not finite, or of many loops, must not make the walk endless.
  for (int count = 0; count <= 2 * rope->element_count; count++) {
    if (along > lengths[anchor.element] && rope_has_element(rope, node + 1)) {
      along -= lengths[anchor.element];
      anchor.element = rope_element(rope, ++node);
    } else if (along < 0 && rope_has_element(rope, node - 1)) {
      anchor.element = rope_element(rope, --node);
      along += lengths[anchor.element];
    } else {
      break;
    }
  }
  anchor.share = along / lengths[anchor.element];
  return anchor;
}

double anchor_distance(const struct model *model, const double *lengths, struct anchor anchor) {
  double distance = anchor.share * lengths[anchor.element];
  for (int element = model->ropes[anchor.rope].first_element; element < anchor.element; element++) {
    distance += lengths[element];
  }
  return distance;
}
