#include "kernel/contact/bedding.h"

#include "kernel/contact/wheel_geometry.h"

int rim_under_element(const struct contact_set *set, const struct model *model, int element) {
  for (int end = 0; end < 2; end++) {
    int block = (end ? model->head : model->tail)[element];
    for (int index = set->first_on_block[block]; index >= 0; index = set->items[index].next) {
      if (contact_is_on_rim(&set->items[index])) {
        return set->items[index].owner;
      }
    }
  }
  return -1;
}

// The deflection at `share` of a string of unit length and tension, under a unit load on each unit
// of length from `from` to `to`.
static double string_deflection(double share, double from, double to) {
  double middle = clamp(share, from, to);
  return ((1 - share) * (square(middle) - square(from)) +
          share * (square(1 - middle) - square(1 - to))) /
         2;
}

struct bedding bedding_at(const struct contact_set *set, const struct contact_context *context,
                          struct anchor anchor) {
  const struct model *model = context->model;
  int passage_index = rim_under_element(set, model, anchor.element);
  if (passage_index < 0) {
    return (struct bedding){1, 1, vec_zero(), vec_zero()};
  }
  const struct passage *passage = &model->passages[passage_index];
  int node = anchor.element - model->ropes[anchor.rope].first_element;
  double radius = passage->contact_radius;
  double length = vec_length(context_chord(context, anchor.element));
  struct bedding bedding = {.axis = model->wheels[passage->wheel].axis};
  vec3 radials[2];
  double clear[2]; // the shares of the element, at its ends, that are tangents and not arc
  for (int end = 0; end < 2; end++) {
    radials[end] = vec_across(node_from_centre(context, passage, node + end), bedding.axis);
    double distance = larger(radius, vec_length(radials[end]));
    clear[end] = sqrt(square(distance) - square(radius)) / length;
    bedding.groove_freedom += smaller(1, (distance - radius) / passage->lead_gap) / 2;
  }
  bool is_tower = model->wheels[passage->wheel].tower >= 0; // which has a contact for each grip
  bedding.radial_freedom = is_tower ? 1 : smaller(1, square(clear[0]) + square(clear[1]));
  if (!is_tower && clear[0] + clear[1] < 1) {
    bedding.bulge =
        vec_scale(square(length) / radius * string_deflection(anchor.share, clear[0], 1 - clear[1]),
                  vec_unit(vec_blend(radials[0], radials[1], anchor.share)));
  }
  return bedding;
}
