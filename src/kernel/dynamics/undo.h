// A copy of all that a step changes before it is committed, so that it can be taken back.
#ifndef FUNIS_DYNAMICS_UNDO_H
#define FUNIS_DYNAMICS_UNDO_H

#include "kernel/contact/contact_set.h"
#include "kernel/model/state.h"

struct undo {
  struct state state; // only its lengths, masses, loads and energy
  struct contact_set contacts;
};

bool undo_create(struct undo *undo, const struct model *model, const struct state *state,
                 struct arena *arena);
void undo_destroy(struct undo *undo);

// Both are false without memory.
bool undo_save(struct undo *undo, const struct model *model, const struct state *state,
               const struct contact_set *contacts);
bool undo_restore(const struct undo *undo, const struct model *model, struct state *state,
                  struct contact_set *contacts);

#endif
