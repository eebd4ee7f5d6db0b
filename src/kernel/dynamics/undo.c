#include "kernel/dynamics/undo.h"

bool undo_create(struct undo *undo, const struct model *model, const struct state *state,
                 struct arena *arena) {
  undo->state.cell_count = state->cell_count;
  state_allocate(&undo->state, model, true, arena);
  ALLOCATE(arena, undo->state.lengths.element, model->element_count);
  return contact_set_create(&undo->contacts, model, arena);
}

void undo_destroy(struct undo *undo) {
  contact_set_destroy(&undo->contacts);
}

struct copying {
  struct state *target;
  const struct state *source;
};

static void copy_array(const struct state_array *array, void *context) {
  const struct copying *copying = context;
  if (array->is_undone && array->count > 0) {
    copy_items(state_array_items(copying->target, array), state_array_items(copying->source, array),
               array->count, array->item_size);
  }
}

static void copy_loads(struct state *target, const struct state *source,
                       const struct model *model) {
  target->energy = source->energy;
  visit_state_arrays(model, source, copy_array, &(struct copying){target, source});
}

bool undo_save(struct undo *undo, const struct model *model, const struct state *state,
               const struct contact_set *contacts) {
  if (undo->state.lengths_revision != state->lengths_revision) {
    undo->state.lengths_revision = state->lengths_revision;
    COPY(undo->state.lengths.element, state->lengths.element, model->element_count);
  }
  copy_loads(&undo->state, state, model);
  return contact_set_copy(&undo->contacts, contacts, model);
}

bool undo_restore(const struct undo *undo, const struct model *model, struct state *state,
                  struct contact_set *contacts) {
  if (undo->state.lengths_revision != state->lengths_revision) {
    COPY(state->lengths.element, undo->state.lengths.element, model->element_count);
    state_follow_lengths(state, model);
  }
  copy_loads(state, &undo->state, model);
  return contact_set_copy(contacts, &undo->contacts, model);
}
