// Dry friction in the guide of a slide or the pivot of an arm, and that of a capstan. It is
// Coulomb's law with a coefficient of 1 under a given normal force, on the wheel's travel. Statics
// leaves it out.
#include "kernel/contact/search.h"

static double capstan_force(int index, const struct contact_context *context) {
  const struct wheel *wheel = &context->model->wheels[index];
  const struct capstan *capstan = &wheel->slide.capstan;
  double start = context->state->wheels[capstan_trigger(wheel, index)].trip_time + capstan->delay;
  return context->time <= start ? 0
         : context->time >= start + capstan->rise_time
             ? capstan->force
             : capstan->force * (context->time - start) / capstan->rise_time;
}

static double capacity_of(int index, const struct contact_context *context) {
  const struct slide *slide = &context->model->wheels[index].slide;
  return schedule_before(in_force(context->state, &slide->friction), context->time).x +
         capstan_force(index, context);
}

static void search_guides(struct search *search) {
  const struct contact_context *context = search->context;
  for (int index = 0; index < context->model->wheel_count && !context->statics; index++) {
    const struct wheel *wheel = &context->model->wheels[index];
    if ((in_force(context->state, &wheel->slide.friction)->given ||
         wheel->slide.capstan.force > 0) &&
        capacity_of(index, context) > 0 &&
        vec_size(system_free_part(context->system, wheel->block, wheel_row(wheel, 0, 1))) > 0) {
      struct contact *contact =
          search_want(search, (struct contact_key){CONTACT_GUIDE, index, 0, wheel->block});
      if (contact) {
        contact->friction = 1;
      }
    }
  }
}

static void measure_guide(struct contact *contact, const struct contact_context *context) {
  const struct wheel *wheel = &context->model->wheels[contact->owner];
  contact->gradient[0] = mat_rows(vec_zero(), wheel_row(wheel, 0, 1), vec_zero());
  contact->value = mat_apply(contact->gradient[0], context_end_motion(context, wheel->block));
  contact->force.at[NORMAL] = capacity_of(contact->owner, context) / context->end_share;
  complete_flat_contact(contact, context);
}

static int count_places(const struct model *model, const struct contact *contact) {
  return contact->owner < model->wheel_count;
}

const struct contact_traits GUIDE_CONTACT = {.name = "guide",
                                             .has_given_normal = true,
                                             .search = search_guides,
                                             .measure = measure_guide,
                                             .place_count = count_places};
