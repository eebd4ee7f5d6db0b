// The contacts that are closed or near, kept from step to step with their forces and statuses.
#ifndef FUNIS_CONTACT_CONTACT_SET_H
#define FUNIS_CONTACT_CONTACT_SET_H

#include "kernel/contact/contact.h"

// Where a rope is on one wheel, so that detection costs nothing for the nodes far from it.
struct tracker {
  int node;      // the nearest to the rim
  double gap;    // m, of that node or its elements
  int roller;    // its contact that moves along the rope, or -1
  bool is_split; // other parts of the rope are near the wheel too, beyond a slack loop
};

struct contact_set {
  struct contact *items;
  long count, capacity;
  int idler_count;                // of the model
  int *first_on_block;            // [block_count], or -1
  struct tracker *trackers;       // [passage_count]
  struct tracker *idler_trackers; // [idler_count]
  // Which half of the mesh each contact lies in, for threads. Any detection outdates it.
  unsigned char *halves;
  long half_capacity;
  bool has_halves;
  bool exhausted; // an allocation failed
};

bool contact_set_create(struct contact_set *set, const struct model *model, struct arena *arena);
void contact_set_destroy(struct contact_set *set);

// Drops all contacts and puts the trackers where the ropes are laid.
void contact_set_reset(struct contact_set *set, const struct model *model);

bool contact_set_copy(struct contact_set *target, const struct contact_set *source,
                      const struct model *model);

struct contact_key {
  enum contact_kind kind;
  int owner, place;
  int block; // the first
};

struct contact *contact_set_find(const struct contact_set *set, struct contact_key key);

// A new open contact, or NULL without memory. Pointers to the other contacts become invalid.
struct contact *contact_set_add(struct contact_set *set, struct contact_key key);

// Drops the contacts that are not wanted.
void contact_set_prune(struct contact_set *set);

#endif
