// An element on a wheel that is small beside it, and what a roller shares with such a contact.
#ifndef FUNIS_CONTACT_KINDS_SEGMENT_H
#define FUNIS_CONTACT_KINDS_SEGMENT_H

#include "kernel/contact/groove.h"
#include "kernel/contact/passage_search.h"

// The side on which the rope was at the start of the step, so that however fast it comes it cannot
// jump the wheel. In statics it is on the side that its path names.
static inline int side_of(const struct sweep *sweep, int element) {
  if (sweep->context->statics) {
    return sweep->passage->sense;
  }
  struct contact_context start = *sweep->context;
  start.displacement = NULL;
  struct element_view view = view_element(&start, sweep->passage, element, 1, vec_zero());
  bool clear = fabs(view.height) > sweep->wheel->radius / 2 && fabs(view.share - 0.5) < 1;
  return clear ? (int)sign_of(view.height) : sweep->passage->sense;
}

static inline struct element_view view_from_centre(const struct sweep *sweep, int element,
                                                   int side) {
  return view_element(sweep->context, sweep->passage, element, side, vec_zero());
}

// Marks a contact for each element of the sweep's stretch that may touch the wheel.
void want_segments(struct sweep *sweep);
bool has_segment_contact(const struct sweep *sweep);

// How the foot of the contact moves along the element, for each metre that its nodes move.
static inline void measure_shift(struct contact *contact, vec3 axis,
                                 const struct element_view *view) {
  vec3 tangent = vec_scale(contact->side / view->length, vec_cross(axis, view->normal));
  vec3 tilt = vec_scale(view->height / square(view->length), view->normal);
  contact->shift[0] = vec_add_scaled(tilt, view->share - 1, tangent);
  contact->shift[1] = vec_add_scaled(vec_scale(-1, tilt), -view->share, tangent);
}

// Slip is that of the material point found at detection, which makes its row linear in the nodes.
static inline void measure_element_slip(struct contact *contact,
                                        const struct contact_context *context,
                                        const struct wheel *wheel,
                                        const struct placement *placement) {
  vec3 tangent = vec_cross(wheel->axis, contact->held_normal);
  int rope = context->model->passages[contact->owner].rope;
  double slip = contact->side * context_shift(context, rope) *
                    context_stretch(context, &context->model->ropes[rope], contact->element) -
                vec_dot(tangent, placement->move) - wheel_spin(wheel, context->displacement);
  for (int index = 0; index < contact->block_count; index++) {
    vec3 row = index < 2 ? vec_scale(index ? contact->held_share : 1 - contact->held_share, tangent)
                         : vec_scale(-1, wheel_gradient(wheel, placement, index - 2, tangent, 1));
    contact->gradient[index].row[ALONG] = contact->direction[index].row[ALONG] = row;
    slip += index < 2 ? vec_dot(row, context_displacement(context, contact->blocks[index])) : 0;
  }
  contact->value.at[ALONG] = context->statics ? 0 : slip;
}

// Where and how an element touches the wheel.
struct touch {
  double share;   // along the element
  double length;  // m, of the element in the wheel's plane
  vec3 normal;    // unit: the gradient of the gap
  vec3 direction; // unit, of the normal force
  double aside;   // m along the axis, of the rope from the straight element
};

// Completes a contact whose gap is set, and its `turn` and `shift` by its nodes.
static inline void complete_element_contact(struct contact *contact,
                                            const struct contact_context *context,
                                            struct touch touch) {
  const struct passage *passage = &context->model->passages[contact->owner];
  const struct wheel *wheel = &context->model->wheels[passage->wheel];
  struct placement placement = place_wheel(wheel, context->origin, context->displacement);
  vec3 place = vec_blend(node_from_centre(context, passage, contact->place),
                         node_from_centre(context, passage, contact->place + 1), touch.share);
  double steepening = measure_groove(
      contact, context,
      vec_dot(place, wheel->axis) + touch.aside - context->grooves[contact->owner].seat, 1);
  struct contact_rows rows = {.share = {1 - touch.share, touch.share}, .lever = 1};
  rows.gradient =
      mat_rows(touch.normal, vec_zero(), vec_add_scaled(wheel->axis, steepening, touch.normal));
  rows.direction =
      mat_rows(touch.direction, vec_zero(),
               groove_direction(context, contact, contact->place - 1, contact->place + 1));
  share_rows(contact, wheel, &placement, &rows);
  mirror_on_wheel(contact, wheel, &placement, contact->turn);
  mirror_on_wheel(contact, wheel, &placement, contact->shift);
  measure_element_slip(contact, context, wheel, &placement);
  contact->noise =
      8 * DBL_EPSILON *
      (touch.length + vec_size(context_displacement(context, contact->blocks[0])) +
       vec_size(context_displacement(context, wheel->block)) + vec_size(placement.move));
}

#endif
