#include "kernel/contact/groove.h"

#include "kernel/contact/wheel_geometry.h"

// A share of the lead-in. Beyond this lift the rope counts as out of the groove, and is seated anew
// when it lands.
static const double LOOSE = 0.5;

// The time, in s, in which a groove tightens again from that lift. If it did so at once, it would
// jerk the nodes into line with a force that grows as the step shrinks.
static const double TIGHTENING_TIME = 0.05;

// The part of the rope that is nearest to the rim, seen along the axis.
struct approach {
  int place;     // the node or element
  double gap;    // m
  double offset; // m, along the axis
};

static struct approach approach_at(const struct contact_context *context,
                                   const struct passage *passage, int place) {
  vec3 axis = context->model->wheels[passage->wheel].axis;
  vec3 point = node_from_centre(context, passage, place);
  if (passage->by_segments) {
    double share = clamp(view_element(context, passage, place, 1, vec_zero()).share, 0, 1);
    point = vec_blend(point, node_from_centre(context, passage, place + 1), share);
  }
  return (struct approach){place, vec_length(vec_across(point, axis)) - passage->contact_radius,
                           vec_dot(point, axis)};
}

static struct approach nearest_approach(const struct contact_context *context,
                                        const struct passage *passage, int tracked) {
  const struct rope *rope = &context->model->ropes[passage->rope];
  struct approach nearest = {tracked, INFINITY, 0};
  for (int place = tracked - 1; place <= tracked + 1; place++) {
    if (passage->by_segments ? rope_is_whole_at(context->state, rope, place)
                             : rope_has_node(rope, place)) {
      struct approach other = approach_at(context, passage, place);
      nearest = other.gap < nearest.gap ? other : nearest;
    }
  }
  return nearest;
}

// A rope can pass all of a small wheel within one step.
static bool has_passed_centre(const struct contact_context *context, const struct passage *passage,
                              int element) {
  struct contact_context start = *context;
  start.displacement = NULL;
  struct element_view before = view_element(&start, passage, element, 1, vec_zero());
  struct element_view after = view_element(context, passage, element, 1, vec_zero());
  return before.height * after.height < 0 && fabs(after.share - 0.5) < 1;
}

static void follow_lifted(struct groove_state *groove, const struct contact_context *context,
                          const struct passage *passage, int tracked, double time) {
  struct approach nearest = nearest_approach(context, passage, tracked);
  bool was_beside = groove->beside;
  groove->gap = nearest.gap;
  groove->offset = nearest.offset + groove_compliance(passage, 0) * groove->force;
  groove->beside = fabs(groove->offset) > passage->groove_half_width;
  groove->lift =
      groove->beside ? passage->lead_gap : clamp(nearest.gap, groove->lift, passage->lead_gap);
  groove->derailed =
      was_beside && (nearest.gap < 0 ||
                     (passage->by_segments && has_passed_centre(context, passage, nearest.place)));
  if (!groove->pulled_out && (groove->derailed || (groove->beside && !was_beside))) {
    groove->time = time;
  }
}

// The groove stays loose until the rope has found its middle. The seat follows a rope that pulls
// that way, as far as relaxes the groove's springs, and so does no work on it.
static void follow_seated(struct groove_state *groove, const struct contact_context *context,
                          const struct passage *passage, int tracked, double length) {
  double loose = LOOSE * passage->lead_gap;
  if (groove->lift > loose) {
    groove->lift = loose;
    groove->seat = nearest_approach(context, passage, tracked).offset +
                   groove_compliance(passage, loose) * groove->force;
  } else if (groove->seat == 0) {
    groove->lift = larger(0, groove->lift - loose * length / TIGHTENING_TIME);
  } else if (groove->stiffness > 0) {
    groove->seat -=
        clamp(groove->force / groove->stiffness, smaller(0, groove->seat), larger(0, groove->seat));
  }
}

// Only a taut rope has a fleet angle: a slack one may lie in any direction.
static bool pulls_out(const struct contact *contact, const struct contact_context *context) {
  const struct passage *passage = &context->model->passages[contact->owner];
  double tension = context->tension[contact->element];
  if (!(fabs(contact->force.at[ACROSS]) > 0.05 * tension &&
        tension > 0.1 * context->model->ropes[passage->rope].force_scale)) {
    return false;
  }
  const struct rope *rope = &context->model->ropes[passage->rope];
  double steepest = 0;
  for (int place = contact->place - 1; place <= contact->place + passage->by_segments; place++) {
    vec3 direction = vec_unit(context_chord(context, rope_element(rope, place)));
    steepest =
        larger(steepest, fabs(vec_dot(direction, context->model->wheels[passage->wheel].axis)));
  }
  return steepest > sin(STEEPEST_FLEET);
}

static void add_contact(struct groove_state *groove, const struct contact *contact,
                        const struct contact_context *context, double time) {
  groove->touching |= contact->status != CONTACT_OPEN;
  groove->force += contact->force.at[ACROSS];
  if (groove->seat != 0) {
    groove->stiffness += 1 / contact->compliance;
  }
  if (contact->force.at[ACROSS] != 0 && !groove->pulled_out && pulls_out(contact, context)) {
    groove->pulled_out = true;
    groove->time = time;
  }
}

void follow_grooves(struct state *state, const struct contact_set *set,
                    const struct contact_context *context, double time, double length) {
  const struct model *model = context->model;
  for (int index = 0; index < model->passage_count; index++) {
    state->grooves[index].touching = false;
    state->grooves[index].force = state->grooves[index].stiffness = 0;
  }
  for (const struct contact *contact = set->items; contact < set->items + set->count; contact++) {
    if (contact_is_on_wheel(contact)) {
      add_contact(&state->grooves[contact->owner], contact, context, time);
    }
  }
  for (int index = 0; index < model->passage_count; index++) {
    struct groove_state *groove = &state->grooves[index];
    const struct passage *passage = &model->passages[index];
    if (groove->touching) {
      follow_seated(groove, context, passage, set->trackers[index].node, length);
    } else if (!groove->derailed) {
      follow_lifted(groove, context, passage, set->trackers[index].node, time);
    }
  }
}

bool rope_has_left_sideways(const struct passage *passage, const struct groove_state *groove) {
  return groove->derailed || groove->pulled_out ||
         (groove->beside && passage->laid_wrap > 0 &&
          fabs(groove->offset) > passage->groove_half_width + groove->gap);
}
