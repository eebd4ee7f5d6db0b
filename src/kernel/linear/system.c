#include "kernel/linear/system.h"

#include <stdlib.h>

static void condensation_create(struct condensation *condensation,
                                const struct system_layout *layout, struct arena *arena) {
  if (layout->condensable_count > 0 &&
      ALLOCATE(arena, condensation->blocks, layout->condensable_count) &&
      ALLOCATE(arena, condensation->link_into, layout->block_count)) {
    for (int link = 0; link < layout->link_count; link++) {
      condensation->link_into[layout->head[link]] = link;
    }
  }
}

bool system_create(struct system *system, struct system_layout layout, struct arena *arena) {
  *system = (struct system){.layout = layout, .eliminator = choose_eliminator(layout.most_lanes)};
  sym_array_create(&system->matrix.grounding, layout.block_count, layout.lockable_count, arena);
  sym_array_create(&system->matrix.springs, layout.link_count, 0, arena);
  ALLOCATE(arena, system->matrix.added_diagonal, layout.block_count);
  ALLOCATE(arena, system->matrix.added_links, layout.link_count);
  ALLOCATE(arena, system->locked, layout.lockable_count);
  if (!partition_create(&system->partition, &layout, system->eliminator->lanes, arena)) {
    return false;
  }
  ALLOCATE(arena, system->first_borders, system->partition.bundle_count + 1L);
  ALLOCATE(arena, system->first_spikes, system->partition.bundle_count + 1L);
  ALLOCATE(arena, system->hub_values, system->partition.hub_count);
  condensation_create(&system->condensation, &layout, arena);
  system->hub_matrix = hub_matrix_create(system->partition.hub_count, arena);
  if (arena->exhausted) {
    return false;
  }
  system_clear_added(system);
  return true;
}

void system_destroy(struct system *system) {
  hub_matrix_destroy(system->hub_matrix);
  free(system->borders);
  free(system->spikes);
  free(system->fill);
  *system = (struct system){0};
}

void system_clear_added(struct system *system) {
  CLEAR(system->partition.marks, system->partition.mark_count);
  system->border_count = 0;
  system->exhausted = false;
  for (int index = 0; index <= system->partition.bundle_count; index++) {
    system->first_borders[index] = -1;
  }
  for (int index = 0; index < system->layout.condensable_count; index++) {
    system->condensation.blocks[index].first_border = -1;
  }
  system->condensed_from = system->layout.first_condensable + system->layout.condensable_count;
}

// Or -1.
static int waiting_block(const struct system *system, int block) {
  return block >= system->layout.first_condensable && block < system->condensed_from ? block : -1;
}

void system_list_border(struct system *system, int index) {
  struct border *border = &system->borders[index];
  int waiting = waiting_block(system, border->block);
  int other = waiting_block(system, border->hub_block);
  waiting = other > waiting ? other : waiting;
  int chain = system->partition.chain_of[border->block];
  int *first =
      waiting >= 0
          ? &system->condensation.blocks[waiting - system->layout.first_condensable].first_border
          : &system->first_borders[chain < 0 ? system->partition.bundle_count
                                             : chain / system->partition.lanes];
  border->next = *first;
  *first = index;
}

void system_add_border(struct system *system, int block, int lockable, struct link link) {
  INDEX_WITHIN(block, 0, system->layout.block_count);
  INDEX_WITHIN(lockable, 0, system->layout.lockable_count);
  if (!RESERVE(system->borders, system->border_capacity, system->border_count + 1)) {
    system->exhausted = true;
    return;
  }
  system->borders[system->border_count] = (struct border){block, lockable, -1, 0, link};
  system_list_border(system, (int)system->border_count++);
}

mat3 system_own_entry(const struct system *system, int block) {
  mat3 entry = mat_of(sym_at(system->matrix.grounding, block));
  bool is_added = system->partition.marks[system->partition.block_marks[block]] & MARK_DIAGONAL;
  return is_added ? mat_add(entry, system->matrix.added_diagonal[block]) : entry;
}

struct link system_link_entries(const struct system *system, int link) {
  mat3 coupling = mat_of(sym_scale(-1, sym_at(system->matrix.springs, link)));
  struct link entries = {coupling, coupling};
  if (system->matrix.skews) {
    entries.forward = mat_add(coupling, mat_of(sym_at(system->matrix.skews[0], link)));
    entries.backward = mat_subtract(coupling, mat_of(sym_at(system->matrix.skews[1], link)));
  }
  if (system->partition.marks[system->partition.link_marks[link]] & MARK_LINK) {
    mat_accumulate(&entries.forward, 1, &system->matrix.added_links[link].forward);
    mat_accumulate(&entries.backward, 1, &system->matrix.added_links[link].backward);
  }
  return entries;
}

void system_visit_entries(const struct system *system, entry_visitor *visit, void *context) {
  const struct system_layout *layout = &system->layout;
  for (int block = 0; block < layout->block_count; block++) {
    visit(context, block, block, system_own_entry(system, block));
  }
  for (int link = 0; link < layout->link_count; link++) {
    int tail = layout->tail[link];
    int head = layout->head[link];
    mat3 spring = mat_of(sym_at(system->matrix.springs, link));
    struct link entries = system_link_entries(system, link);
    visit(context, tail, tail, spring);
    visit(context, head, head, spring);
    visit(context, tail, head, entries.forward);
    visit(context, head, tail, entries.backward);
  }
  for (long index = 0; index < system->border_count; index++) {
    const struct border *border = &system->borders[index];
    visit(context, border->block, border->hub_block, border->link.forward);
    visit(context, border->hub_block, border->block, border->link.backward);
  }
}
