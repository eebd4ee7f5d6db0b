// A node on a wheel that is large beside the elements. Its slip is measured along the arc.
#include "kernel/contact/groove.h"
#include "kernel/contact/passage_search.h"

static void want_nodes(struct sweep *sweep, double reach) {
  for (int node = sweep->first; node <= sweep->last; node++) {
    vec3 radial = vec_across(node_place(sweep, node), sweep->wheel->axis);
    if (vec_dot(radial, radial) < square(sweep->passage->contact_radius + reach) &&
        !is_beside(sweep, node, 0) && !flies_past(sweep, CONTACT_RIM, node)) {
      long known = sweep->search->set->count;
      struct contact *contact = search_want(sweep->search, key_of(sweep, CONTACT_RIM, node));
      if (contact && (sweep->search->set->count > known || sweep->rope->flows)) {
        attach(sweep, contact, node);
        if (!sweep->search->adding_only || sweep->search->set->count > known) {
          contact->give_along = give_before_rolling(contact, sweep->context);
        }
      }
    }
  }
}

FLATTENED static void search_rims(struct search *search) {
  const struct contact_context *context = search->context;
  for (int index = 0; index < context->model->passage_count; index++) {
    const struct passage *passage = &context->model->passages[index];
    // To be missed, both node and wheel would have had to cross half of the lead-in.
    bool is_known = search->adding_only && 2 * context->strayed < passage->lead_gap;
    struct sweep sweep;
    if (!passage->by_segments && !is_known && begin_sweep(&sweep, search, index)) {
      // Statics looks further, since its iterations move nodes further than a time step does.
      double reach = larger(passage->lead_gap, context->statics ? 0.3 * sweep.wheel->radius : 0);
      find_near_stretch(&sweep, larger(1.5 * reach, 0.05 * sweep.wheel->radius));
      want_nodes(&sweep, reach);
      if (may_have_slack_loop(&sweep)) {
        visit_slack_loops(&sweep, reach, want_nodes);
      }
    }
  }
}

// A spring that stiffens without bound would pump up any sideways vibration of an arriving node
// without bound too. A damper beside it, critical halfway through the lead-in, makes the row
// y + tau dy/dt + c F = 0, which over a step h is y - k y_start + (1 - k) c F = 0. Returns
// k = tau / (tau + h).
static double groove_lag(const struct contact *contact, const struct contact_context *context) {
  double tau = 2 * sqrt(context->mass[contact->blocks[0]] *
                        context->model->passages[contact->owner].groove_compliance);
  return context->statics || !(context->weight > 0) ? 0 : tau / (tau + context->weight);
}

// Most of a haul rope lies exactly in the planes of its towers. Off the rim there, the groove has
// nothing to do, and the contact adds nothing to the matrix.
static bool groove_is_idle(const struct contact *contact, const struct contact_context *context,
                           double offset) {
  return !context->statics && contact->status == CONTACT_OPEN && contact->value.at[NORMAL] > 0 &&
         fabs(offset) + fabs(contact->force.at[ACROSS]) / contact->stiffness <
             1e-3 * contact->noise;
}

// Where a polygon meets a circle, a radial push is not square to the rope. On a moving mesh that is
// a ripple, but on a mesh in place it would be a steady false pull; so there it bisects the bend.
static vec3 bisecting_normal(struct contact *contact, const struct contact_context *context,
                             vec3 radial) {
  const struct passage *passage = &context->model->passages[contact->owner];
  const struct rope *rope = &context->model->ropes[passage->rope];
  contact->bent[0] = -1;
  if (!rope->flows || !rope_has_node(rope, contact->place - 1) ||
      !rope_has_node(rope, contact->place + 1)) {
    return radial;
  }
  vec3 normal = vec_zero();
  for (int side = 0; side < 2; side++) {
    struct element_view view =
        view_element(context, passage, contact->place - 1 + side, passage->sense, vec_zero());
    normal = vec_add(normal, view.normal);
    contact->bend[side] =
        vec_scale((side ? -0.5 : 0.5) * passage->sense / view.length, view.normal);
  }
  normal = vec_unit(normal);
  if (vec_dot(normal, radial) < 0.9) {
    return radial;
  }
  contact->bent[0] = rope_element(rope, contact->place - 1);
  contact->bent[1] = rope_element(rope, contact->place);
  return normal;
}

// The material that flows past the node slips as well.
static void add_flow_to_slip(struct contact *contact, const struct contact_context *context,
                             double lever) {
  const struct passage *passage = &context->model->passages[contact->owner];
  vec3 chord = vec_add(
      vec_subtract(context->origin[contact->blocks[0]], context->origin[contact->blocks[1]]),
      vec_subtract(context_displacement(context, contact->blocks[0]),
                   context_displacement(context, contact->blocks[1])));
  double passed = lever * passage->sense * context_shift(context, passage->rope) /
                  context->state->lengths.element[contact->element];
  vec3 gradient = vec_scale(passed, vec_unit(chord));
  contact->value.at[ALONG] += passed * vec_length(chord);
  contact->gradient[0].row[ALONG] = vec_add(contact->gradient[0].row[ALONG], gradient);
  contact->gradient[1].row[ALONG] = vec_scale(-1, gradient);
}

FOR_EACH_PROCESSOR
static void measure_rim(struct contact *contact, const struct contact_context *context) {
  const struct passage *passage = &context->model->passages[contact->owner];
  const struct wheel *wheel = &context->model->wheels[passage->wheel];
  struct placement placement = place_wheel(wheel, context->origin, context->displacement);
  vec3 start = vec_subtract(vec_at(context->origin, contact->blocks[0]), placement.centre);
  vec3 moved = context_displacement(context, contact->blocks[0]);
  vec3 place = vec_add(start, vec_subtract(moved, placement.move));
  vec3 radial = vec_across(place, wheel->axis);
  double squared = larger(vec_dot(radial, radial), square(1e-3 * wheel->radius));
  double distance = sqrt(squared);
  double inverse = distance * (1 / squared); // root and quotient need not wait for each other
  vec3 normal =
      squared > square(1e-3 * wheel->radius) ? vec_scale(inverse, radial) : vec_unit(radial);
  vec3 tangent = vec_cross(wheel->axis, normal);
  struct contact_rows rows = {.share = {1, 0}, .lever = passage->contact_radius / wheel->radius};
  contact->value = vec(distance - passage->contact_radius, 0, 0);

  vec3 turned = context_displacement(context, wheel->block);
  vec3 before = vec_across(start, wheel->axis);
  if (!context->statics && (contact->friction > 0 || wheel->tower < 0)) {
    // Along the arc: the chord is shorter by as much as a belt creeps.
    double angle = vec_angle_about(before, radial, wheel->axis);
    contact->value.at[ALONG] =
        passage->contact_radius * angle - rows.lever * wheel_spin(wheel, context->displacement);
  }
  contact->noise =
      4 * DBL_EPSILON * (distance + vec_size(moved) + vec_size(turned) + vec_size(placement.move));
  double seat = context->grooves[contact->owner].seat;
  double offset = vec_dot(place, wheel->axis) - seat;
  double steepening = 0;
  if (groove_is_idle(contact, context, offset)) {
    contact->compliance = INFINITY;
  } else {
    double lag = groove_lag(contact, context);
    steepening = measure_groove(contact, context,
                                offset - lag * (vec_dot(start, wheel->axis) - seat), 1 - lag);
  }
  rows.gradient = mat_rows(normal, vec_scale(passage->contact_radius * inverse, tangent),
                           vec_add_scaled(wheel->axis, steepening, normal));
  // The theta-method averages the elements' forces over the step, and a normal that did not keep
  // pace with them would act as friction.
  vec3 push = context->end_share < 1 ? vec_blend(vec_unit(before), normal, context->end_share)
                                     : bisecting_normal(contact, context, normal);
  rows.direction = mat_rows(push, vec_cross(wheel->axis, push),
                            groove_direction(context, contact, contact->place - 1, contact->place));
  share_rows(contact, wheel, &placement, &rows);
  if (contact->turns_wheel) {
    contact->direction[contact_node_count(contact)].row[ALONG].at[WHEEL_SPIN] = -passage->leverage;
  }
  if (contact->linked) {
    add_flow_to_slip(contact, context, rows.lever);
  }
  contact->value.at[ALONG] += elastic_slip(contact);
  contact->turn[0] = vec_scale(contact->bent[0] < 0 ? context->end_share * inverse : 0, tangent);
  contact->turn[1] = vec_zero();
  mirror_on_wheel(contact, wheel, &placement, contact->turn);
}

const struct contact_traits RIM_CONTACT = {.name = "rim",
                                           .is_unilateral = true,
                                           .is_on_wheel = true,
                                           .is_on_rim = true,
                                           .search = search_rims,
                                           .measure = measure_rim,
                                           .place_count = count_rope_places,
                                           .restitution = wheel_restitution,
                                           .static_ratio = wheel_static_ratio};
