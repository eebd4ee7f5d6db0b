// Elimination of one block-tridiagonal chain that is bordered by hubs.
#ifndef FUNIS_LINEAR_CHAIN_H
#define FUNIS_LINEAR_CHAIN_H

#include "linear/block.h"

// The two off-diagonal blocks between a first and a second unknown.
struct link {
  mat3 forward;  // the first's row, the second's column
  mat3 backward; // the second's row, the first's column
};

struct chain {
  int count;
  const mat3 *diagonal;          // [count]
  const struct link *links;      // [count - 1], from each unknown to the next
  struct block_factors *factors; // [count], of the pivot blocks D
  mat3 *carry;                   // [count - 1], D^-1 forward
};

// A hub's rows and columns along a chain. They fill in from the first unknown that the hub touches.
struct spike {
  int hub;
  int first;       // the first unknown touched
  int last_source; // the last one touched
  int end;         // one past the last unknown where the fill is not negligible
  // Indexed from `first`, with the chain's unknown as the link's first. Holds the matrix's entries
  // up to last_source on entry; elimination leaves D^-1 times the columns, and the rows.
  struct link *links;
};

bool chain_factor(const struct chain *chain);
void chain_eliminate_spike(const struct chain *chain, struct spike *spike);

// What the chain takes off the block at `row`'s hub and `column`'s hub.
mat3 spike_product(const struct spike *row, const struct spike *column);

// A solve is: forward, spike_gather for each hub, the hubs' own solve, spike_scatter, backward.
void chain_forward(const struct chain *chain, vec3 *values);
vec3 spike_gather(const struct spike *spike, const vec3 *values);
void spike_scatter(const struct spike *spike, vec3 hub_solution, vec3 *values);
void chain_backward(const struct chain *chain, vec3 *values);

#endif
