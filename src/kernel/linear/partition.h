// Sorts the blocks of a system into hubs and bundles of chains.
#ifndef FUNIS_LINEAR_PARTITION_H
#define FUNIS_LINEAR_PARTITION_H

#include "base/memory.h"

#include <stdint.h>

enum {
  MOST_LANES = 8,
  STEP_NUMBERS = 21,    // that the elimination stores for each unknown
  END_NUMBERS = 42,     // and for each chain
  LONGEST_STRETCH = 128 // links
};

// The first address in `memory` at which lanes do not straddle cache lines.
static inline void *align_for_lanes(void *memory) {
  return (char *)memory + (-(uintptr_t)memory & (MOST_LANES * sizeof(double) - 1));
}

struct chain {
  int count;
  int first_block;
  int first_link; // from the hub at the start
  int hubs[2];    // blocks, at the start and at the end
};

// The chains end together; the shorter ones are padded at the front with idle unknowns.
struct bundle {
  int length;
  int padded;       // the positions at which some chain is idle
  int width;        // the lanes in use; the others repeat the first chain
  bool is_uncached; // the system is too large to stay in the cache
  struct chain chains[MOST_LANES];
  const unsigned char *marks;   // [(length + 1) x lanes], of each unknown and the link into it
  struct lane_step *steps;      // [length]
  struct lane_factors *factors; // [length], or NULL if they are not to be kept
};

static inline int bundle_padding(const struct bundle *bundle, int which) {
  return bundle->length - bundle->chains[which].count;
}

// Completes a bundle whose chains in use are set.
static inline void bundle_even_out(struct bundle *bundle) {
  int shortest = bundle->length = bundle->chains[0].count;
  for (int which = 1; which < MOST_LANES; which++) {
    bundle->chains[which] = bundle->chains[which < bundle->width ? which : 0];
    int count = bundle->chains[which].count;
    shortest = count < shortest ? count : shortest;
    bundle->length = count > bundle->length ? count : bundle->length;
  }
  bundle->padded = bundle->length - shortest;
}

struct system_layout {
  int block_count;
  int lockable_count; // the first blocks, which are always hubs and may have components locked
  int link_count;
  const int *tail, *head; // [link_count], the blocks that each link joins
  int cut_count;
  const int *cuts; // further blocks to make hubs, as they will always have a border
  int most_lanes;  // or 0 for as many as the processor has
  int first_condensable, condensable_count; // lockable blocks without links, to be eliminated first
  bool sorts_chains; // by length into their bundles, as the cuts leave some very short
};

struct partition {
  int lanes, hub_count, bundle_count;
  int *hub_of, *chain_of;         // [block_count], or -1
  int *hub_blocks;                // [hub_count]; the lockable ones come first, in order
  struct bundle *bundles;         // chain k is in lane k % lanes of bundle k / lanes
  struct lane_step *steps;        // of all bundles, and enough for a bundle of stretches
  void *ends;                     // what each bundle leaves for its hubs
  int *hub_links, hub_link_count; // links between two hubs
  unsigned char *marks;           // [mark_count], in the order in which the bundles read them
  int mark_count;
  int *block_marks, *link_marks; // [block_count], [link_count]: indices of the marks
};

bool partition_create(struct partition *partition, const struct system_layout *layout, int lanes,
                      struct arena *arena);

#endif
