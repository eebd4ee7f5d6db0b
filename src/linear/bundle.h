// Elimination of a bundle of block-tridiagonal chains that are bordered by hubs.
#ifndef FUNIS_LINEAR_BUNDLE_H
#define FUNIS_LINEAR_BUNDLE_H

#include "linear/lanes.h"

// The two off-diagonal blocks between a first and a second unknown.
struct link {
  mat3 forward;  // the first's row, the second's column
  mat3 backward; // the second's row, the first's column
};

struct lane_link {
  lane_matrix forward, backward;
};

struct chain {
  int count; // 0 in an unused lane
  int first_block;
  int first_link; // from the hub before the chain
};

// The chains end together; the shorter ones are padded at the front with idle unknowns.
struct bundle {
  int length;
  struct chain chains[LANES];
  // All [length].
  lane_matrix *factors;    // of the pivot blocks D
  struct lane_link *steps; // to the next unknown: D^-1 forward, and backward
  lane_vector *values;     // of a solve in progress
};

// The rows and columns of one hub for each chain. They fill in from the first unknown touched.
struct spike {
  int hubs[LANES]; // blocks, or -1
  int first, last_source;
  // Indexed from `first`, with the chain's unknown as the link's first. Holds the matrix's entries
  // up to last_source on entry; elimination leaves D^-1 times the columns, and the rows.
  struct lane_link *links;
};

static inline int bundle_padding(const struct bundle *bundle, int which) {
  return bundle->length - bundle->chains[which].count;
}

// False for a singular or non-finite pivot.
bool bundle_factor(const struct bundle *bundle, const mat3 *diagonal, const struct link *links);
void bundle_eliminate_spike(const struct bundle *bundle, const struct spike *spike);

// What each chain adds to the block at `row`'s hub and `column`'s hub.
void spike_product(const struct bundle *bundle, const struct spike *row, const struct spike *column,
                   mat3 products[LANES]);

// The two halves of a solve, on `values` [block_count]. The hubs' own solve comes between them.
void bundle_forward(const struct bundle *bundle, const struct spike *spikes, int spike_count,
                    vec3 *values);
void bundle_backward(const struct bundle *bundle, const struct spike *spikes, int spike_count,
                     vec3 *values);

#endif
