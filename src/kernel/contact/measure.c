#include "kernel/contact/measure.h"

bool contact_row_can_move(const struct contact *contact, const struct contact_context *context,
                          int row) {
  // A wheel that moves does not make a held node give way.
  int count = contact_is_on_wheel(contact) ? contact_node_count(contact) : contact->block_count;
  double size = 0;
  for (int index = 0; index < count; index++) {
    size += vec_size(system_free_part(context->system, contact->blocks[index],
                                      contact->gradient[index].row[row]));
  }
  return size > 1e-6;
}

void contact_measure(struct contact *contact, const struct contact_context *context) {
  INDEX_WITHIN(contact->place, 0, traits_of(contact)->place_count(context->model, contact));
  INDEX_WITHIN(contact->block_count, contact_node_count(contact), MOST_CONTACT_BLOCKS + 1);
  for (int index = 0; index < contact->block_count; index++) {
    INDEX_WITHIN(contact->blocks[index], 0,
                 contact_block_is_on_rope(contact, index) ? context->model->block_count
                                                          : context->model->first_rope_block);
  }
  contact->stiffness = context->block_stiffness[contact->blocks[0]];
  if (contact->linked && contact_is_on_wheel(contact)) {
    contact->stiffness = larger(contact->stiffness, context->block_stiffness[contact->blocks[1]]);
  }
  traits_of(contact)->measure(contact, context);
  bool may_be_held = contact->blocks[0] < context->model->first_rope_block || contact->linked;
  if (may_be_held && isfinite(contact->compliance) &&
      !contact_row_can_move(contact, context, ACROSS)) {
    contact->compliance = INFINITY;
  }
}
