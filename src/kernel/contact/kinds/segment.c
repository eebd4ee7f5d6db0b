#include "kernel/contact/kinds/segment.h"

// A node that is the nearest point of both its elements belongs to the earlier one alone.
static bool owns_nearest_point(const struct sweep *sweep, int element, double share) {
  if (share < 0) {
    return !exists(sweep, element - 1);
  }
  return share <= 1 || !exists(sweep, element + 1) ||
         view_from_centre(sweep, element + 1, 1).share < 0;
}

void want_segments(struct sweep *sweep) {
  for (int element = sweep->first; element <= sweep->last; element++) {
    struct contact_key key = key_of(sweep, CONTACT_SEGMENT, element);
    const struct contact *known = contact_set_find(sweep->search->set, key);
    if (known && sweep->search->adding_only) {
      continue;
    }
    // A loose element may have turned over since.
    bool keeps_side = known && !(known->status == CONTACT_OPEN && sweep->context->state->parted &&
                                 is_loose_at(sweep, element));
    int side = keeps_side ? known->side : side_of(sweep, element);
    struct element_view view = view_from_centre(sweep, element, side);
    double share = clamp(view.share, 0, 1);
    bool loaded = known && known->status != CONTACT_OPEN && sweep->context->statics;
    if (!(loaded || owns_nearest_point(sweep, element, view.share)) ||
        is_beside(sweep, element, share) || flies_past(sweep, CONTACT_SEGMENT, element)) {
      continue;
    }
    struct contact *contact = search_want(sweep->search, key);
    if (contact) {
      attach(sweep, contact, element);
      contact->side = side;
      contact->held_share = share;
      contact->held_normal = view.normal;
    }
  }
}

bool has_segment_contact(const struct sweep *sweep) {
  for (int element = sweep->first; element <= sweep->last; element++) {
    if (contact_set_find(sweep->search->set, key_of(sweep, CONTACT_SEGMENT, element))) {
      return true;
    }
  }
  return false;
}

// The gap is the element's true distance from the rim.
FOR_EACH_PROCESSOR
static void measure_segment(struct contact *contact, const struct contact_context *context) {
  const struct passage *passage = &context->model->passages[contact->owner];
  const struct wheel *wheel = &context->model->wheels[passage->wheel];
  struct element_view view =
      view_element(context, passage, contact->place, contact->side, vec_zero());
  double share = clamp(view.share, 0, 1);
  vec3 normal = view.normal;
  CLEAR(contact->turn, 2);
  CLEAR(contact->shift, 2);
  if (share == view.share) {
    contact->value = vec(view.height - wheel->radius, 0, 0);
    contact->turn[0] = vec_scale(contact->side / view.length, normal);
    contact->turn[1] = vec_scale(-1, contact->turn[0]);
    measure_shift(contact, wheel->axis, &view);
  } else { // the nearest point is a node
    normal = vec_unit(
        vec_across(node_from_centre(context, passage, contact->place + (share > 0)), wheel->axis));
    contact->value = vec(view.distance - wheel->radius, 0, 0);
    contact->turn[share > 0] =
        vec_scale(1 / larger(view.distance, wheel->radius / 2), vec_cross(wheel->axis, normal));
  }
  complete_element_contact(contact, context, (struct touch){share, view.length, normal, normal, 0});
}

const struct contact_traits SEGMENT_CONTACT = {.name = "segment",
                                               .is_unilateral = true,
                                               .is_on_wheel = true,
                                               .measure = measure_segment,
                                               .place_count = count_rope_places,
                                               .restitution = wheel_restitution,
                                               .static_ratio = wheel_static_ratio};
