#include "kernel/contact/kinks.h"

void kinks_create(struct kinks *kinks, const struct model *model, struct arena *arena) {
  if (kinks->first || !ALLOCATE(arena, kinks->of_block, model->first_rope_block) ||
      !ALLOCATE(arena, kinks->first, model->element_count)) {
    return;
  }
  for (int block = 0; block < model->first_rope_block; block++) {
    kinks->of_block[block].element = -1;
  }
  for (int element = 0; element < model->element_count; element++) {
    kinks->first[element] = -1;
  }
}

void kinks_remove(struct kinks *kinks, int block) {
  struct kink *own = &kinks->of_block[block];
  if (own->element >= 0) {
    int *entry = &kinks->first[own->element];
    while (*entry != block) {
      entry = &kinks->of_block[*entry].next;
    }
    *entry = own->next;
    own->element = -1;
  }
}

void kinks_place(struct kinks *kinks, int block, struct anchor anchor) {
  struct kink *own = &kinks->of_block[block];
  kinks_remove(kinks, block);
  // Kinks at one place keep the order of their blocks, whichever was placed first.
  int *entry = &kinks->first[anchor.element];
  while (*entry >= 0 && (kinks->of_block[*entry].share < anchor.share ||
                         (kinks->of_block[*entry].share == anchor.share && *entry < block))) {
    entry = &kinks->of_block[*entry].next;
  }
  *own = (struct kink){anchor.element, *entry, anchor.share};
  *entry = block;
}

struct piece piece_at(const struct kinks *kinks, const struct model *model, int element,
                      double share) {
  struct piece piece = {{model->tail[element], model->head[element]}, {0, 1}};
  int block = element_has_kinks(kinks, element) ? kinks->first[element] : -1;
  for (; block >= 0; block = kinks->of_block[block].next) {
    int end = kinks->of_block[block].share > share;
    piece.blocks[end] = block;
    piece.shares[end] = kinks->of_block[block].share;
    if (end) {
      break;
    }
  }
  return piece;
}
