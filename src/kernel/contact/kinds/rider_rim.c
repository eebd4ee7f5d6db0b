// A rider where its rope lies on a wheel. Without a support of its own it would sink between the
// nodes. Friction acts on the rope under it, so its slip is the rider's less what the rider rolls.
#include "kernel/contact/search.h"
#include "kernel/contact/wheel_geometry.h"
#include "kernel/model/riding.h"

// Whether one of the element's nodes, or an element that meets it, has a contact with the wheel. A
// roller's contact carries the rider itself.
static bool lies_on_wheel(const struct search *search, int passage_index, int element) {
  const struct model *model = search->context->model;
  const struct passage *passage = &model->passages[passage_index];
  const struct rope *rope = &model->ropes[passage->rope];
  int first = element - rope->first_element;
  for (int node = first - passage->by_segments; node <= first + 1; node++) {
    struct contact_key key = {passage->by_segments ? CONTACT_SEGMENT : CONTACT_RIM, passage_index,
                              rope_wrap(rope, node), rope_block(model, rope, node)};
    const struct contact *contact = contact_set_find(search->set, key);
    if (contact && contact->wanted) {
      return true;
    }
  }
  return false;
}

static void search_rider_rims(struct search *search) {
  const struct model *model = search->context->model;
  for (const struct rider *at = model->riders; at < model->riders + model->rider_count; at++) {
    const struct rope *rope =
        &model->ropes[rider_rope(model, search->context->state, (int)(at - model->riders))];
    int element = search->context->kinks->of_block[at->point].element;
    for (int index = rope->first_passage; index < rope->first_passage + rope->passage_count;
         index++) {
      const struct wheel *wheel = &model->wheels[model->passages[index].wheel];
      struct contact_key key = {CONTACT_RIDER_RIM, index, 0, at->point};
      struct contact *contact =
          element >= 0 && lies_on_wheel(search, index, element) ? search_want(search, key) : NULL;
      if (contact) {
        attach_wheel(contact, wheel);
        contact->blocks[contact->block_count++] = at->block;
        contact->turns_wheel = wheel->tower < 0;
        contact->element = element;
        contact->friction = wheel->friction;
        contact->held_tension =
            vec_length(search->context->state->riders[at - model->riders].pulls[0]);
      }
    }
  }
}

static void measure_rider_rim(struct contact *contact, const struct contact_context *context) {
  const struct passage *passage = &context->model->passages[contact->owner];
  const struct rope *rope = &context->model->ropes[passage->rope];
  const struct wheel *wheel = &context->model->wheels[passage->wheel];
  struct placement placement = place_wheel(wheel, context->origin, context->displacement);
  vec3 start = vec_subtract(context->origin[contact->blocks[0]], placement.centre);
  vec3 moved = vec_subtract(context_displacement(context, contact->blocks[0]), placement.move);
  vec3 radial = vec_across(vec_add(start, moved), wheel->axis);
  double distance = larger(vec_length(radial), 1e-3 * wheel->radius);
  vec3 normal = vec_unit(radial);
  vec3 tangent = vec_cross(wheel->axis, normal);
  double radius = passage->contact_radius;
  struct contact_rows rows = {
      .gradient = mat_rows(normal, vec_scale(radius / distance, tangent), vec_zero()),
      .direction = mat_rows(normal, tangent, vec_zero()),
      .share = {1, 0},
      .lever = radius / wheel->radius};

  int last = --contact->block_count;
  share_rows(contact, wheel, &placement, &rows);
  contact->turn[0] = vec_scale(1 / distance, tangent);
  mirror_on_wheel(contact, wheel, &placement, contact->turn);
  contact->block_count++;
  double stretch = 1 + contact->held_tension / rope->material.axial_stiffness +
                   rope->material.thermal_expansion * context->state->thermal_change;
  double rolling = -passage->sense * rows.lever * stretch; // m of slip, for each m of distance
  contact->gradient[last] = mat_rows(vec_zero(), vec(rolling, 0, 0), vec_zero());
  contact->direction[last] = contact->gradient[last];
  contact->turn[last] = vec_zero();

  double rolled = context_displacement(context, contact->blocks[last]).x;
  double spin = wheel_spin(wheel, context->displacement);
  double slip = radius * vec_angle_about(vec_across(start, wheel->axis), radial, wheel->axis) -
                rows.lever * spin + rolling * rolled;
  contact->value = vec(distance - radius, context->statics ? 0 : slip, 0);
  contact->compliance = INFINITY;
  contact->stiffness = rope->material.axial_stiffness / passage->element_length;
  contact->noise = 4 * DBL_EPSILON * (distance + vec_size(moved) + fabs(spin) + fabs(rolled));
}

static int count_places(const struct model *model, const struct contact *contact) {
  return contact->owner < model->passage_count && model->rider_count > 0;
}

const struct contact_traits RIDER_RIM_CONTACT = {.name = "rider on a rim",
                                                 .is_unilateral = true,
                                                 .is_on_wheel = true,
                                                 .is_on_rim = true,
                                                 .holds_rider = true,
                                                 .search = search_rider_rims,
                                                 .measure = measure_rider_rim,
                                                 .place_count = count_places,
                                                 .static_ratio = wheel_static_ratio};
