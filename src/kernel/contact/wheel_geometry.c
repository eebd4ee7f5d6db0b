#include "kernel/contact/wheel_geometry.h"

FLATTENED double turning_angle(const struct contact_context *context, const struct passage *passage,
                               int node) {
  const struct rope *rope = &context->model->ropes[passage->rope];
  if (!rope_is_whole_at(context->state, rope, node - 1) ||
      !rope_is_whole_at(context->state, rope, node)) {
    return 0;
  }
  vec3 axis = context->model->wheels[passage->wheel].axis;
  vec3 here = node_from_centre(context, passage, node);
  vec3 arriving = vec_subtract(here, node_from_centre(context, passage, node - 1));
  vec3 leaving = vec_subtract(node_from_centre(context, passage, node + 1), here);
  return vec_angle_about(vec_across(arriving, axis), vec_across(leaving, axis), axis);
}

int count_rope_places(const struct model *model, const struct contact *contact) {
  if (contact->owner >= model->passage_count) {
    return 0;
  }
  const struct rope *rope = &model->ropes[model->passages[contact->owner].rope];
  return rope_node_count(rope) - (contact->linked && !rope->closed);
}

double wheel_restitution(const struct contact *contact, const struct model *model) {
  return model->wheels[model->passages[contact->owner].wheel].restitution;
}

double wheel_static_ratio(const struct contact *contact, const struct contact_context *context) {
  return context->ratios[contact->owner];
}
