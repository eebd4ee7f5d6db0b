// The geometry that is common to all kinds of contact between a rope and a wheel.
#ifndef FUNIS_CONTACT_WHEEL_GEOMETRY_H
#define FUNIS_CONTACT_WHEEL_GEOMETRY_H

#include "kernel/contact/contact.h"

// A rope's node relative to the centre of the wheel that it passes.
static inline vec3 node_from_centre(const struct contact_context *context,
                                    const struct passage *passage, int node) {
  const struct model *model = context->model;
  const struct wheel *wheel = &model->wheels[passage->wheel];
  int block = rope_block(model, &model->ropes[passage->rope], node);

  // Large coordinates cancel first, so that the result is smooth in the displacements.
  struct placement placement = place_wheel(wheel, context->origin, context->displacement);
  return vec_add(vec_subtract(context->origin[block], placement.centre),
                 vec_subtract(context_displacement(context, block), placement.move));
}

// An element seen from a point in the wheel's plane.
struct element_view {
  vec3 normal;     // unit, in the plane, outward for a rope passing in the sense `side`
  double length;   // m, in the plane
  double share;    // of the foot of the perpendicular: 0 at the tail, 1 at the head
  double height;   // m, of the element's line along `normal`
  double distance; // m, of the element itself
};

// `viewpoint` is relative to the wheel's centre.
static inline struct element_view view_element(const struct contact_context *context,
                                               const struct passage *passage, int element, int side,
                                               vec3 viewpoint) {
  vec3 axis = context->model->wheels[passage->wheel].axis;
  vec3 tail =
      vec_subtract(vec_across(node_from_centre(context, passage, element), axis), viewpoint);
  vec3 head =
      vec_subtract(vec_across(node_from_centre(context, passage, element + 1), axis), viewpoint);
  struct element_view view = {.length = larger(vec_distance(head, tail), DBL_MIN)};
  vec3 tangent = vec_scale(1 / view.length, vec_subtract(head, tail));
  view.normal = vec_scale(side, vec_cross(tangent, axis));
  view.share = -vec_dot(tail, tangent) * (1 / view.length);
  view.height = vec_dot(tail, view.normal);
  view.distance = vec_length(vec_blend(tail, head, clamp(view.share, 0, 1)));
  return view;
}

// The angle by which the rope turns at `node`, right-handed about the wheel's axis.
double turning_angle(const struct contact_context *context, const struct passage *passage,
                     int node);

// Gives a contact, after its nodes, the blocks that move the wheel.
static inline void attach_wheel(struct contact *contact, const struct wheel *wheel) {
  int nodes = contact_node_count(contact);
  contact->block_count = nodes + wheel_block_count(wheel);
  for (int index = nodes; index < contact->block_count; index++) {
    contact->blocks[index] = wheel_block(wheel, index - nodes);
  }
}

// The rows of a contact as vectors in space, before they are shared among the blocks.
struct contact_rows {
  mat3 gradient, direction;
  double share[2]; // of the rope's one or two nodes
  double lever;    // arc at the contact per arc at the rim
};

// What `rows` are on a block of the wheel: only friction turns it, and its mount takes the
// reaction.
static inline mat3 wheel_rows(const struct wheel *wheel, const struct placement *placement,
                              int part, mat3 rows, double lever) {
  return mat_scale(-1, mat_rows(wheel_gradient(wheel, placement, part, rows.row[NORMAL], 0),
                                wheel_gradient(wheel, placement, part, rows.row[ALONG], lever),
                                wheel_gradient(wheel, placement, part, rows.row[ACROSS], 0)));
}

static inline void share_rows(struct contact *contact, const struct wheel *wheel,
                              const struct placement *placement, const struct contact_rows *rows) {
  int nodes = contact_node_count(contact);
  for (int index = 0; index < nodes && index < 2; index++) {
    contact->gradient[index] = mat_scale(rows->share[index], rows->gradient);
    contact->direction[index] = mat_scale(rows->share[index], rows->direction);
  }
  for (int index = nodes; index < contact->block_count; index++) {
    contact->gradient[index] =
        wheel_rows(wheel, placement, index - nodes, rows->gradient, rows->lever);
    contact->direction[index] =
        wheel_rows(wheel, placement, index - nodes, rows->direction, rows->lever);
    contact->path_curvature = placement->curvature;
  }
}

// A quantity that depends only on where the rope is from the wheel has the opposite gradient by the
// wheel's centre as by all the rope's nodes together. Completes `gradient` [block_count] so.
static inline void mirror_on_wheel(const struct contact *contact, const struct wheel *wheel,
                                   const struct placement *placement, vec3 *gradient) {
  int nodes = contact_node_count(contact);
  vec3 opposite = vec_scale(-1, nodes > 1 ? vec_add(gradient[0], gradient[1]) : gradient[0]);
  for (int index = nodes; index < contact->block_count; index++) {
    gradient[index] = wheel_gradient(wheel, placement, index - nodes, opposite, 0);
  }
}

// m/N. On a mesh in place, a tower's resistance gives elastically by a fraction of a millimetre
// before the rope rolls, as the linings of its rollers do. Rigid contacts so close together would
// be redundant at rest, and Newton's method would need many iterations to find which of them stick.
static inline double give_before_rolling(const struct contact *contact,
                                         const struct contact_context *context) {
  const double move = 2e-4; // m
  const struct passage *passage = &context->model->passages[contact->owner];
  const struct rope *rope = &context->model->ropes[passage->rope];
  bool gives = rope->flows && !context->statics && contact->friction > 0 &&
               context->model->wheels[passage->wheel].tower >= 0;
  return gives ? move / (contact->friction *
                         larger(contact->force.at[NORMAL], 0.01 * rope->force_scale))
               : 0;
}

// m: what that give takes from the slip.
static inline double elastic_slip(const struct contact *contact) {
  return contact->give_along * (contact->force.at[ALONG] - contact->start.force.at[ALONG]);
}

// Parts of the traits of all those kinds.
int count_rope_places(const struct model *model, const struct contact *contact);
double wheel_restitution(const struct contact *contact, const struct model *model);
double wheel_static_ratio(const struct contact *contact, const struct contact_context *context);

#endif
