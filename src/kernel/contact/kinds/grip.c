// A travelling grip on the arc of a tower. The rope's nodes would hold it up only where they are,
// and it would hop from one to the next.
#include "kernel/contact/bedding.h"
#include "kernel/contact/search.h"
#include "kernel/contact/wheel_geometry.h"

// Its place stays that of the wheel on the rope, as its block tells it from other grips.
static void want_grip(struct search *search, int carrier_index, int passage_index) {
  const struct contact_context *context = search->context;
  const struct model *model = context->model;
  const struct wheel *wheel = &model->wheels[model->passages[passage_index].wheel];
  int block = model->carriers[carrier_index].block;
  long known = search->set->count;
  struct contact *contact =
      search_want(search, (struct contact_key){CONTACT_GRIP, passage_index,
                                               model->passages[passage_index].laid_node, block});
  if (contact && (!search->adding_only || search->set->count > known)) {
    attach_wheel(contact, wheel);
    contact->element = context->kinks->of_block[block].element;
    contact->friction = wheel->friction;
    contact->give_along = give_before_rolling(contact, context);
  }
}

// Follows the search for rims, whose contacts show which elements are near one.
static void search_grips(struct search *search) {
  const struct model *model = search->context->model;
  const struct contact_set *set = search->set;
  for (int index = 0; index < model->carrier_count; index++) {
    const struct carrier *carrier = &model->carriers[index];
    int element = carrier->travels ? search->context->kinks->of_block[carrier->block].element : -1;
    int passage = element < 0 ? -1 : rim_under_element(set, model, element);
    if (passage >= 0 && model->wheels[model->passages[passage].wheel].tower >= 0) {
      want_grip(search, index, passage);
    }
  }
}

// The groove holds the rope, and the grip only through that.
static void measure_grip(struct contact *contact, const struct contact_context *context) {
  const struct passage *passage = &context->model->passages[contact->owner];
  const struct wheel *wheel = &context->model->wheels[passage->wheel];
  struct placement placement = place_wheel(wheel, context->origin, context->displacement);
  vec3 moved = vec_subtract(context_displacement(context, contact->blocks[0]), placement.move);
  vec3 before =
      vec_across(vec_subtract(context->origin[contact->blocks[0]], placement.centre), wheel->axis);
  vec3 radial = vec_add(before, vec_across(moved, wheel->axis));
  double distance = larger(vec_length(radial), 1e-3 * wheel->radius);
  vec3 normal = vec_unit(radial);
  vec3 tangent = vec_cross(wheel->axis, normal);
  double slip =
      context->statics ? 0 : passage->contact_radius * vec_angle_about(before, radial, wheel->axis);
  contact->value = vec(distance - passage->contact_radius, slip + elastic_slip(contact), 0);
  contact->compliance = INFINITY;
  contact->noise = 4 * DBL_EPSILON * (distance + vec_size(moved));
  struct contact_rows rows = {
      mat_rows(normal, vec_scale(passage->contact_radius / distance, tangent), vec_zero()),
      mat_rows(normal, tangent, vec_zero()),
      {1, 0},
      0};
  share_rows(contact, wheel, &placement, &rows);
  contact->turn[0] = vec_scale(1 / distance, tangent);
  mirror_on_wheel(contact, wheel, &placement, contact->turn);
}

const struct contact_traits GRIP_CONTACT = {.name = "grip",
                                            .is_unilateral = true,
                                            .is_on_wheel = true,
                                            .search = search_grips,
                                            .measure = measure_grip,
                                            .place_count = count_rope_places,
                                            .static_ratio = wheel_static_ratio};
