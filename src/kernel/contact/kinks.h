// A body that is tied to a rope between two nodes makes a kink there. A small wheel under that
// element touches the straight piece between the kink and the next node or kink.
#ifndef FUNIS_CONTACT_KINKS_H
#define FUNIS_CONTACT_KINKS_H

#include "kernel/model/anchor.h"

struct kink {
  int element; // or -1, if the block makes no kink
  int next;    // the block of the next kink towards that element's head, or -1
  double share;
};

// The force modules keep this up to date. Both arrays are NULL in a model without such bodies.
struct kinks {
  struct kink *of_block; // [first_rope_block]
  int *first;            // [element_count]: the block of the kink nearest to the tail, or -1
};

// Does nothing if they exist already. The arena says whether memory ran out.
void kinks_create(struct kinks *kinks, const struct model *model, struct arena *arena);

// Puts the kink of a block at the anchor.
void kinks_place(struct kinks *kinks, int block, struct anchor anchor);

// Takes the kink of a block away, if it has one.
void kinks_remove(struct kinks *kinks, int block);

// The straight piece of an element at some share of it.
struct piece {
  int blocks[2];    // at its ends, in the direction of the rope
  double shares[2]; // of the element, at those ends
};

struct piece piece_at(const struct kinks *kinks, const struct model *model, int element,
                      double share);

static inline bool element_has_kinks(const struct kinks *kinks, int element) {
  return kinks && kinks->first && kinks->first[element] >= 0;
}

#endif
