#include "kernel/contact/rider_normal.h"

static bool has_rider(const struct sweep *sweep, int place) {
  return !sweep->rope->flows && rope_has_element(sweep->rope, place) &&
         element_has_kinks(sweep->context->kinks, rope_element(sweep->rope, place));
}

// The bend follows from the wheel's load over the tension, and is set off from a straight element.
double tilt_beside_rider(const struct sweep *sweep, const struct contact *contact,
                         const struct piece *piece) {
  const struct contact_context *context = sweep->context;
  int straight = contact->place;
  double part =
      contact->held_share - 0.5; // of the bend, from that element's normal to the bisector
  if (has_rider(sweep, straight)) {
    bool is_clear_ahead = piece->blocks[1] == contact->blocks[1];
    if (!is_clear_ahead && piece->blocks[0] != contact->blocks[0]) {
      return 0;
    }
    straight += is_clear_ahead ? 1 : -1;
    part = is_clear_ahead ? -0.5 : 0.5;
  } else if (!has_rider(sweep, straight - 1) && !has_rider(sweep, straight + 1)) {
    return 0;
  }
  double load = contact->force.at[NORMAL];
  double tension = context->tension[rope_element(sweep->rope, straight)];
  if (!rope_has_element(sweep->rope, straight) || has_rider(sweep, straight) ||
      !(load > 0 && load < tension)) {
    return 0;
  }
  vec3 normal = view_element(context, sweep->passage, straight, contact->side, vec_zero()).normal;
  return vec_angle_about(contact->held_normal, normal, sweep->wheel->axis) +
         contact->side * part * 2 * asin(load / (2 * tension));
}
