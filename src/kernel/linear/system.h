// A sparse linear system of 3x3 blocks whose cost is linear in the length of its ropes.
//
// Most unknowns lie in chains, each linked only to the next. The others are hubs: junctions,
// wheels, and cuts that close loops and keep chains short. Each chain is eliminated on its own,
// which leaves a small Schur complement on the hubs. The matrix need not be symmetric.
#ifndef FUNIS_LINEAR_SYSTEM_H
#define FUNIS_LINEAR_SYSTEM_H

#include "base/invariant.h"
#include "base/worker_thread.h"
#include "kernel/linear/eliminator.h"
#include "kernel/linear/partition.h"

struct border {
  int block, hub_block;
  int next;  // in the list of its bundle, or -1
  int spike; // among those of its bundle
  struct link link;
};

// The border rows and columns that couple each chain of a bundle to one further hub. They fill in
// from the first unknown that the hub touches.
struct spike {
  int hubs[MOST_LANES]; // blocks, or -1
  int first, last_source;
  struct spike_step *steps; // indexed from `first`; set up to last_source before elimination
};

// Of the static condensation, which kernel/linear/condensation.h describes.
enum { MOST_NEIGHBOURS = 4 };

struct condensed_block {
  int first_border; // of those that wait for this block's turn, or -1
  int count;        // of its neighbours; 0 if it has stayed a hub
  int neighbours[MOST_NEIGHBOURS];
  struct link links[MOST_NEIGHBOURS]; // the neighbour first; `backward` is divided by the pivot
};

struct condensation {
  struct condensed_block *blocks; // [condensable_count]
  int *link_into;                 // [block_count]: the link whose head a node is
};

struct system {
  struct system_layout layout;
  struct matrix matrix;  // the caller sets its grounding, springs and skews
  unsigned char *locked; // [lockable_count], bit k: component k of the solution is held at zero

  struct worker_thread *worker; // the caller's, or NULL
  const struct eliminator *eliminator;
  struct partition partition;
  struct border *borders;
  long border_count, border_capacity;
  int *first_borders; // [bundle_count + 1]: the list of each bundle, and last that between hubs
  bool exhausted;
  struct condensation condensation;
  int condensed_from; // the condensable blocks from this one on have had their turn

  // Of the elimination.
  struct spike *spikes;
  long spike_capacity;
  long *first_spikes; // [bundle_count + 1]
  double *fill;       // kept factors and spikes
  long fill_capacity;
  struct hub_matrix *hub_matrix;
  mat3 *hub_diagonal; // [hub_count]
  vec3 *hub_values;   // [hub_count]
};

// Blocks that are not lockable must each have two links, with consecutive numbers along a rope.
bool system_create(struct system *system, struct system_layout layout, struct arena *arena);
void system_destroy(struct system *system);

// Drops the added terms and the borders.
void system_clear_added(struct system *system);

// The terms added to a block's diagonal and to a link, for the caller to add to.
static inline mat3 *system_diagonal(struct system *system, int block) {
  INDEX_WITHIN(block, 0, system->layout.block_count);
  unsigned char *mark = &system->partition.marks[system->partition.block_marks[block]];
  if (!(*mark & MARK_DIAGONAL)) {
    *mark |= MARK_DIAGONAL;
    system->matrix.added_diagonal[block] = mat_zero();
  }
  return &system->matrix.added_diagonal[block];
}

static inline struct link *system_link(struct system *system, int link) {
  INDEX_WITHIN(link, 0, system->layout.link_count);
  unsigned char *mark = &system->partition.marks[system->partition.link_marks[link]];
  if (!(*mark & MARK_LINK)) {
    *mark |= MARK_LINK;
    system->matrix.added_links[link] = (struct link){mat_zero(), mat_zero()};
  }
  return &system->matrix.added_links[link];
}

static inline void system_add_diagonal(struct system *system, int block, mat3 term) {
  mat_accumulate(system_diagonal(system, block), 1, &term);
}

// Borders couple any block to a lockable one, and may differ from one factorisation to the next.
void system_add_border(struct system *system, int block, int lockable, struct link link);

// Enters a border in the list that its blocks belong to. Only for the condensation.
void system_list_border(struct system *system, int index);

// A block's diagonal without the springs of its links, and the whole of a link's entries.
mat3 system_own_entry(const struct system *system, int block);
struct link system_link_entries(const struct system *system, int link);

// Shows the matrix as it was assembled, locked components included. Blocks at one place add up.
typedef void entry_visitor(void *context, int row_block, int column_block, mat3 entry);
void system_visit_entries(const struct system *system, entry_visitor *visit, void *context);

static inline bool system_is_immobile(const struct system *system, int block) {
  return block < system->layout.lockable_count && system->locked[block] == ALL_AXES;
}

// `value` without the components that are locked at `block`.
static inline vec3 system_free_part(const struct system *system, int block, vec3 value) {
  int locked = block < system->layout.lockable_count ? system->locked[block] : 0;
  return vec(locked & 1 ? 0 : value.x, locked & 2 ? 0 : value.y, locked & 4 ? 0 : value.z);
}

#endif
