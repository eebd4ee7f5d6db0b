// Factors and solves a system: its chains, their borders, and their Schur complement on the hubs.
#ifndef FUNIS_LINEAR_ELIMINATION_H
#define FUNIS_LINEAR_ELIMINATION_H

#include "kernel/linear/patch_sweep.h"
#include "kernel/linear/spike.h"
#include "kernel/linear/stretch.h"

static inline mat3 free_part(const struct system *system, int row_block, int column_block,
                             mat3 block) {
  vec3 free_rows = system_free_part(system, row_block, vec(1, 1, 1));
  vec3 free_columns = system_free_part(system, column_block, vec(1, 1, 1));
  return mat_rows(vec_multiply(block.row[0], vec_scale(free_rows.x, free_columns)),
                  vec_multiply(block.row[1], vec_scale(free_rows.y, free_columns)),
                  vec_multiply(block.row[2], vec_scale(free_rows.z, free_columns)));
}

static bool has_locks(const struct system *system, int block) {
  return block < system->layout.lockable_count && system->locked[block];
}

static void add_to_hub(struct system *system, int block, const mat3 *entry) {
  mat_accumulate(&system->hub_diagonal[system->partition.hub_of[block]], 1, entry);
}

static void link_hubs(struct system *system, int first, int second, struct link *link) {
  if (first == second) {
    add_to_hub(system, first, &link->forward);
    add_to_hub(system, first, &link->backward);
  } else if (!system_is_immobile(system, first) && !system_is_immobile(system, second)) {
    if (has_locks(system, first) || has_locks(system, second)) {
      link->forward = free_part(system, first, second, link->forward);
      link->backward = free_part(system, second, first, link->backward);
    }
    hub_matrix_add(system->hub_matrix, system->partition.hub_of[first],
                   system->partition.hub_of[second], link);
  }
}

static void start_hubs(struct system *system) {
  const struct partition *partition = &system->partition;
  system->hub_diagonal = hub_matrix_start(system->hub_matrix);
  for (int hub = 0; hub < partition->hub_count; hub++) {
    system->hub_diagonal[hub] = system_own_entry(system, partition->hub_blocks[hub]);
  }
  for (int index = 0; index < partition->hub_link_count; index++) {
    int link = partition->hub_links[index];
    mat3 spring = mat_of(sym_at(system->matrix.springs, link));
    struct link entries = system_link_entries(system, link);
    add_to_hub(system, system->layout.tail[link], &spring);
    add_to_hub(system, system->layout.head[link], &spring);
    link_hubs(system, system->layout.tail[link], system->layout.head[link], &entries);
  }
  for (int next = system->first_borders[partition->bundle_count]; next >= 0;
       next = system->borders[next].next) {
    struct border border = system->borders[next];
    link_hubs(system, border.block, border.hub_block, &border.link);
  }
}

static void lock_hubs(struct system *system) {
  for (int block = 0; block < system->layout.lockable_count; block++) {
    if (system->locked[block]) {
      vec3 held = vec_subtract(vec(1, 1, 1), system_free_part(system, block, vec(1, 1, 1)));
      system->hub_diagonal[block] =
          mat_add(free_part(system, block, block, system->hub_diagonal[block]), mat_diagonal(held));
    }
  }
}

static int lane_of(const struct system *system, const struct border *border) {
  return system->partition.chain_of[border->block] % LANES;
}

static int position_of(const struct bundle *bundle, int which, const struct border *border) {
  return bundle_padding(bundle, which) + border->block - bundle->chains[which].first_block;
}

// Each border goes to the first spike whose lane for that chain has the same hub or is still free.
// Returns how many spikes there are.
static int assign_spikes(struct system *system, int index, struct spike *spikes) {
  const struct bundle *bundle = &system->partition.bundles[index];
  int count = 0;
  for (int next = system->first_borders[index]; next >= 0; next = system->borders[next].next) {
    struct border *border = &system->borders[next];
    int which = lane_of(system, border);
    int position = position_of(bundle, which, border);
    struct spike *spike = spikes;
    while (spike < spikes + count && spike->hubs[which] >= 0 &&
           spike->hubs[which] != border->hub_block) {
      spike++;
    }
    if (spike == spikes + count) {
      spikes[count++] = (struct spike){{-1, -1, -1, -1, -1, -1, -1, -1}, position, position, NULL};
    }
    border->spike = (int)(spike - spikes);
    spike->hubs[which] = border->hub_block;
    spike->first = position < spike->first ? position : spike->first;
    spike->last_source = position > spike->last_source ? position : spike->last_source;
  }
  return count;
}

enum {
  FACTOR_NUMBERS = sizeof(struct lane_factors) / sizeof(double),
  SPIKE_NUMBERS = sizeof(struct spike_step) / sizeof(double)
};

// Unless the factors are to be kept, they are needed only for a bundle's own borders. All bundles
// then share one buffer for them, which stays in the cache.
static bool plan_fill(struct system *system, bool keeps) {
  const struct partition *partition = &system->partition;
  if (!RESERVE(system->spikes, system->spike_capacity, system->border_count + 1)) {
    return false;
  }
  long factor_count = 0;
  long spike_steps = 0;
  for (int index = 0; index < partition->bundle_count; index++) {
    int length = partition->bundles[index].length;
    struct spike *spikes = &system->spikes[system->first_spikes[index]];
    int count = assign_spikes(system, index, spikes);
    system->first_spikes[index + 1] = system->first_spikes[index] + count;
    for (const struct spike *spike = spikes; spike < spikes + count; spike++) {
      spike_steps += length - spike->first;
    }
    factor_count = keeps ? factor_count + length : length > factor_count ? length : factor_count;
  }
  if (!RESERVE(system->fill, system->fill_capacity,
               MOST_LANES + factor_count * FACTOR_NUMBERS + spike_steps * SPIKE_NUMBERS)) {
    return false;
  }
  struct lane_factors *factors = align_for_lanes(system->fill);
  struct spike_step *steps = (void *)(factors + factor_count);
  for (int index = 0; index < partition->bundle_count; index++) {
    struct bundle *bundle = &partition->bundles[index];
    bundle->factors = keeps || system->first_borders[index] >= 0 ? factors : NULL;
    factors += keeps ? bundle->length : 0;
    for (long spike = system->first_spikes[index]; spike < system->first_spikes[index + 1];
         spike++) {
      system->spikes[spike].steps = steps;
      steps += bundle->length - system->spikes[spike].first;
    }
  }
  return true;
}

// Adds a spike's terms to the Schur complement, between its hubs and `others` [LANES].
static void link_spike(struct system *system, const struct spike *spike, const int *others,
                       const lane_matrix *forward, const lane_matrix *backward) {
  for (int which = 0; which < LANES; which++) {
    if (spike->hubs[which] >= 0 && others[which] >= 0) {
      link_hubs(
          system, spike->hubs[which], others[which],
          &(struct link){lanes_pick_matrix(forward, which), lanes_pick_matrix(backward, which)});
    }
  }
}

static void eliminate_borders(struct system *system, int index) {
  const struct bundle *bundle = &system->partition.bundles[index];
  const struct spike *first = &system->spikes[system->first_spikes[index]];
  const struct spike *last = &system->spikes[system->first_spikes[index + 1]];
  for (const struct spike *spike = first; spike < last; spike++) {
    CLEAR(spike->steps, spike->last_source - spike->first + 1);
  }
  for (int next = system->first_borders[index]; next >= 0; next = system->borders[next].next) {
    const struct border *border = &system->borders[next];
    int which = lane_of(system, border);
    spike_add(first + border->spike, which, position_of(bundle, which, border), &border->link);
  }
  for (const struct spike *spike = first; spike < last; spike++) {
    static const lane_matrix NONE;
    lane_matrix forward;
    lane_matrix backward;
    spike_eliminate(bundle, spike);
    for (int end = 0; end < 2; end++) {
      int hubs[LANES];
      for (int which = 0; which < LANES; which++) {
        hubs[which] = bundle->chains[which].hubs[end];
      }
      spike_to_end(bundle, spike, end, &forward, &backward);
      link_spike(system, spike, hubs, &forward, &backward);
    }
    for (const struct spike *other = first; other < spike; other++) {
      spike_product(bundle, spike, other, &forward);
      spike_product(bundle, other, spike, &backward);
      link_spike(system, spike, other->hubs, &forward, &backward);
    }
    spike_product(bundle, spike, spike, &forward);
    link_spike(system, spike, spike->hubs, &forward, &NONE);
  }
}

static void enter_ends(struct system *system, const struct bundle *bundle,
                       const struct lane_ends *ends) {
  for (int which = 0; which < bundle->width; which++) {
    const int *hubs = bundle->chains[which].hubs;
    for (int end = 0; end < 2; end++) {
      mat3 entry = lanes_pick_matrix(&ends->diagonal[end], which);
      add_to_hub(system, hubs[end], &entry);
    }
    link_hubs(system, hubs[0], hubs[1],
              &(struct link){mat_scale(-1, lanes_pick_matrix(&ends->coupling[0], which)),
                             mat_scale(-1, lanes_pick_matrix(&ends->coupling[1], which))});
  }
}

static void pass_on_right(const struct system *system, int index, const struct lane_ends *ends,
                          vec3 *right) {
  const struct bundle *bundle = &system->partition.bundles[index];
  for (int which = 0; which < bundle->width; which++) {
    for (int end = 0; end < 2; end++) {
      int hub = bundle->chains[which].hubs[end];
      vec_put(right, hub, vec_add(vec_at(right, hub), lanes_pick(&ends->right[end], which)));
    }
  }
  for (long spike = system->first_spikes[index]; spike < system->first_spikes[index + 1]; spike++) {
    spike_forward(bundle, &system->spikes[spike], right);
  }
}

struct elimination {
  struct system *system;
  const vec3 *right;
  vec3 *values;
  bool regular[2]; // by half
};

static struct lane_ends *ends_of(const struct system *system, int index) {
  return (struct lane_ends *)system->partition.ends + index;
}

// Bundles with borders share one buffer for their factors, so they are eliminated later, in turn.
static void eliminate_half(void *context, int half) {
  struct elimination *elimination = context;
  const struct system *system = elimination->system;
  int count = system->partition.bundle_count;
  bool regular = true;
  for (int index = half_start(count, half); index < half_start(count, half + 1); index++) {
    if (system->first_borders[index] < 0) {
      regular &= bundle_eliminate(&system->partition.bundles[index], &system->matrix,
                                  elimination->right, ends_of(system, index));
    }
  }
  elimination->regular[half] = regular;
}

// Without a right-hand side, the factors are kept for later solves.
static enum factor_outcome eliminate(struct system *system, vec3 *right) {
  if (system->exhausted || !plan_fill(system, !right)) {
    return FACTOR_NO_MEMORY;
  }
  const vec3 *unused = system->matrix.grounding.off; // any numbers will do
  struct elimination elimination = {.system = system, .right = right ? right : unused};
  worker_share(system->worker, eliminate_half, &elimination);
  bool regular = elimination.regular[0] && elimination.regular[1];
  start_hubs(system);
  for (int index = 0; regular && index < system->partition.bundle_count; index++) {
    const struct bundle *bundle = &system->partition.bundles[index];
    if (system->first_borders[index] >= 0) {
      regular =
          bundle_eliminate(bundle, &system->matrix, elimination.right, ends_of(system, index));
      eliminate_borders(system, index);
    }
    enter_ends(system, bundle, ends_of(system, index));
    if (right) {
      pass_on_right(system, index, ends_of(system, index), right);
    }
  }
  lock_hubs(system);
  return regular ? hub_matrix_factor(system->hub_matrix) : FACTOR_SINGULAR;
}

// The last bundles come first, while they are still in the cache.
static void substitute_half(void *context, int half) {
  const struct elimination *elimination = context;
  const struct system *system = elimination->system;
  const struct partition *partition = &system->partition;
  for (int index = half_start(partition->bundle_count, half + 1) - 1;
       index >= half_start(partition->bundle_count, half); index--) {
    for (long spike = system->first_spikes[index]; spike < system->first_spikes[index + 1];
         spike++) {
      spike_backward(&partition->bundles[index], &system->spikes[spike], elimination->values);
    }
    bundle_backward(&partition->bundles[index], elimination->values);
  }
}

static void substitute(struct system *system, vec3 *values) {
  const struct partition *partition = &system->partition;
  for (int hub = 0; hub < partition->hub_count; hub++) {
    int block = partition->hub_blocks[hub];
    system->hub_values[hub] = system_free_part(system, block, values[block]);
  }
  hub_matrix_solve(system->hub_matrix, system->hub_values);
  for (int hub = 0; hub < partition->hub_count; hub++) {
    values[partition->hub_blocks[hub]] = system->hub_values[hub];
  }
  worker_share(system->worker, substitute_half,
               &(struct elimination){.system = system, .values = values});
}

static void sweep_forward(struct system *system, vec3 *right) {
  for (int index = 0; index < system->partition.bundle_count; index++) {
    struct lane_ends ends;
    bundle_forward(&system->partition.bundles[index], right, &ends);
    pass_on_right(system, index, &ends, right);
  }
}

#define ELIMINATOR                                                                                 \
  { LANES, eliminate, sweep_forward, substitute, solve_stretches, sweep_patch }

#endif
