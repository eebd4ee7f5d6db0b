#include "kernel/contact/contact_set.h"

#include <stdlib.h>

bool contact_set_create(struct contact_set *set, const struct model *model, struct arena *arena) {
  *set = (struct contact_set){.idler_count = model->idler_count};
  ALLOCATE(arena, set->first_on_block, model->block_count);
  ALLOCATE(arena, set->trackers, model->passage_count);
  ALLOCATE(arena, set->idler_trackers, model->idler_count);
  if (arena->exhausted) {
    return false;
  }
  contact_set_reset(set, model);
  return true;
}

void contact_set_destroy(struct contact_set *set) {
  free(set->items);
  free(set->halves);
  *set = (struct contact_set){0};
}

void contact_set_reset(struct contact_set *set, const struct model *model) {
  set->count = 0;
  set->has_halves = false;
  for (int block = 0; block < model->block_count; block++) {
    set->first_on_block[block] = -1;
  }
  for (int passage = 0; passage < model->passage_count; passage++) {
    set->trackers[passage] = (struct tracker){model->passages[passage].laid_node, 0, -1, false};
  }
  for (int idler = 0; idler < model->idler_count; idler++) {
    set->idler_trackers[idler] = (struct tracker){-1, 0, -1, false};
  }
}

// A roller's contact moves from element to element, so its tracker finds it, not its block.
static struct tracker *tracker_of(const struct contact_set *set, enum contact_kind kind,
                                  int owner) {
  const struct contact_traits *traits = CONTACT_KINDS[kind];
  if (!traits->moves_along_rope) {
    return NULL;
  }
  return traits->is_on_wheel ? &set->trackers[owner] : &set->idler_trackers[owner];
}

static void enter(struct contact_set *set, int index) {
  struct contact *contact = &set->items[index];
  struct tracker *tracker = tracker_of(set, contact->kind, contact->owner);
  if (tracker) {
    tracker->roller = index;
  } else {
    contact->next = set->first_on_block[contact->blocks[0]];
    set->first_on_block[contact->blocks[0]] = index;
  }
}

static void leave(struct contact_set *set, int index) {
  const struct contact *contact = &set->items[index];
  struct tracker *tracker = tracker_of(set, contact->kind, contact->owner);
  int *entry = tracker ? &tracker->roller : &set->first_on_block[contact->blocks[0]];
  while (*entry != index) {
    entry = &set->items[*entry].next;
  }
  *entry = tracker ? -1 : contact->next;
}

static void forget_entries(struct contact_set *set) {
  for (const struct contact *contact = set->items; contact < set->items + set->count; contact++) {
    struct tracker *tracker = tracker_of(set, contact->kind, contact->owner);
    if (tracker) {
      tracker->roller = -1;
    } else {
      set->first_on_block[contact->blocks[0]] = -1;
    }
  }
}

// Contacts are large, and those of idlers never outnumber them, so only the rest get spare room.
static bool make_room(struct contact_set *set, long count) {
  if (count <= set->capacity) {
    return true;
  }
  long others = count > set->idler_count ? count - set->idler_count : 0;
  long capacity = set->idler_count + others + others / 2 + 16;
  struct contact *items = realloc(set->items, (size_t)capacity * sizeof *items);
  set->items = items ? items : set->items;
  set->capacity = items ? capacity : set->capacity;
  return items != NULL;
}

bool contact_set_copy(struct contact_set *target, const struct contact_set *source,
                      const struct model *model) {
  if (!make_room(target, source->count)) {
    return false;
  }
  forget_entries(target);
  target->count = source->count;
  target->has_halves = false;
  COPY(target->items, source->items, source->count);
  COPY(target->trackers, source->trackers, model->passage_count);
  COPY(target->idler_trackers, source->idler_trackers, model->idler_count);
  for (int index = 0; index < target->count; index++) {
    enter(target, index);
  }
  return true;
}

struct contact *contact_set_find(const struct contact_set *set, struct contact_key key) {
  const struct tracker *tracker = tracker_of(set, key.kind, key.owner);
  if (tracker) {
    return tracker->roller < 0 ? NULL : &set->items[tracker->roller];
  }
  for (int index = set->first_on_block[key.block]; index >= 0; index = set->items[index].next) {
    struct contact *contact = &set->items[index];
    if (contact->kind == key.kind && contact->owner == key.owner && contact->place == key.place) {
      return contact;
    }
  }
  return NULL;
}

struct contact *contact_set_add(struct contact_set *set, struct contact_key key) {
  INVARIANT(!contact_set_find(set, key));
  if (!make_room(set, set->count + 1)) {
    set->exhausted = true;
    return NULL;
  }
  struct contact *contact = &set->items[set->count];
  *contact = (struct contact){.kind = key.kind,
                              .owner = key.owner,
                              .place = key.place,
                              .block_count = 1,
                              .blocks = {key.block},
                              .bent = {-1, -1},
                              .heading = {1, 0},
                              .start.heading = {1, 0}};
  enter(set, (int)set->count++);
  return contact;
}

void contact_set_prune(struct contact_set *set) {
  for (int index = 0; index < set->count;) {
    if (set->items[index].wanted) {
      index++;
      continue;
    }
    leave(set, index);
    if (index < --set->count) { // the last takes its place
      leave(set, (int)set->count);
      set->items[index] = set->items[set->count];
      enter(set, index);
    }
  }
}
