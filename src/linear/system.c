#include "linear/system.h"

#include <stdlib.h>

// A wheel's fill runs to the end of the chain that it touches, so chains are kept short.
enum { LONGEST_CHAIN = 128 };

struct border {
  int block, hub_block;
  int next; // in the list of its chain, or -1
  struct link link;
};

struct bordered_chain {
  struct chain chain;
  int first_block;
  int first_link; // from the hub before the chain
  int first_border;
  long first_spike, spike_end;
};

static void add_hub(struct system *system, int block) {
  system->hub_of[block] = system->hub_count;
  system->chain_of[block] = -1;
  system->hub_blocks[system->hub_count++] = block;
}

// Follows the links in order. A block joins a chain if its two links follow each other.
static void find_hubs(struct system *system) {
  const struct system_layout *layout = &system->layout;
  for (int block = 0; block < layout->lockable_count; block++) {
    add_hub(system, block);
  }
  int run = 0;
  for (int link = 0; link < layout->link_count; link++) {
    int block = layout->head[link];
    bool passes_on = link + 1 < layout->link_count && layout->tail[link + 1] == block;
    if (block < layout->lockable_count) {
      run = 0;
    } else if (!passes_on || run == LONGEST_CHAIN) {
      add_hub(system, block);
      run = 0;
    } else {
      system->chain_count += run++ == 0;
      system->hub_of[block] = -1;
      system->chain_of[block] = system->chain_count - 1;
    }
  }
}

static void lay_chains(struct system *system, struct block_factors *factors, mat3 *carry) {
  const struct system_layout *layout = &system->layout;
  for (int link = 0; link < layout->link_count; link++) {
    int block = layout->head[link];
    if (system->chain_of[block] < 0) {
      if (system->chain_of[layout->tail[link]] < 0) {
        system->hub_links[system->hub_link_count++] = link;
      }
      continue;
    }
    struct bordered_chain *bordered = &system->chains[system->chain_of[block]];
    if (bordered->chain.count == 0) {
      bordered->first_block = block;
      bordered->first_link = link;
      bordered->chain = (struct chain){0, &system->diagonal[block], &system->links[link + 1],
                                       &factors[block], &carry[block]};
    }
    bordered->chain.count++;
  }
}

bool system_create(struct system *system, struct system_layout layout, struct arena *arena) {
  *system = (struct system){.layout = layout};
  struct block_factors *factors = NULL;
  mat3 *carry = NULL;
  ALLOCATE(arena, factors, layout.block_count);
  ALLOCATE(arena, carry, layout.block_count);
  ALLOCATE(arena, system->diagonal, layout.block_count);
  ALLOCATE(arena, system->links, layout.link_count);
  ALLOCATE(arena, system->locked, layout.lockable_count);
  ALLOCATE(arena, system->hub_of, layout.block_count);
  ALLOCATE(arena, system->chain_of, layout.block_count);
  ALLOCATE(arena, system->hub_blocks, layout.block_count);
  ALLOCATE(arena, system->hub_links, layout.link_count);
  if (arena->exhausted) {
    return false;
  }
  find_hubs(system);
  ALLOCATE(arena, system->chains, system->chain_count);
  ALLOCATE(arena, system->hub_values, system->hub_count);
  system->hub_matrix = hub_matrix_create(system->hub_count);
  if (arena->exhausted || !system->hub_matrix) {
    return false;
  }
  lay_chains(system, factors, carry);
  system_clear_borders(system);
  return true;
}

void system_destroy(struct system *system) {
  hub_matrix_destroy(system->hub_matrix);
  free(system->borders);
  free(system->spikes);
  free(system->fill);
  *system = (struct system){0};
}

void system_clear_borders(struct system *system) {
  system->border_count = 0;
  system->first_hub_border = -1;
  system->exhausted = false;
  for (int chain = 0; chain < system->chain_count; chain++) {
    system->chains[chain].first_border = -1;
  }
}

void system_add_border(struct system *system, int block, int lockable, struct link link) {
  if (!RESERVE(system->borders, system->border_capacity, system->border_count + 1)) {
    system->exhausted = true;
    return;
  }
  int chain = system->chain_of[block];
  int *first = chain < 0 ? &system->first_hub_border : &system->chains[chain].first_border;
  system->borders[system->border_count] = (struct border){block, lockable, *first, link};
  *first = (int)system->border_count++;
}

static void add_to_hubs(struct system *system, int row_block, int column_block, mat3 block) {
  if (system_is_immobile(system, row_block) || system_is_immobile(system, column_block)) {
    return;
  }
  vec3 free_rows = system_free_part(system, row_block, vec(1, 1, 1));
  for (int row = 0; row < 3; row++) {
    block.row[row] =
        free_rows.at[row] > 0 ? system_free_part(system, column_block, block.row[row]) : vec_zero();
  }
  hub_matrix_add(system->hub_matrix, system->hub_of[row_block], system->hub_of[column_block],
                 block);
}

static void add_link_to_hubs(struct system *system, int first, int second, struct link link) {
  add_to_hubs(system, first, second, link.forward);
  add_to_hubs(system, second, first, link.backward);
}

static void add_own_entries_to_hubs(struct system *system) {
  for (int hub = 0; hub < system->hub_count; hub++) {
    int block = system->hub_blocks[hub];
    vec3 held = vec_subtract(vec(1, 1, 1), system_free_part(system, block, vec(1, 1, 1)));
    hub_matrix_add(system->hub_matrix, hub, hub, mat_diagonal(held));
    add_to_hubs(system, block, block, system->diagonal[block]);
  }
  for (int index = 0; index < system->hub_link_count; index++) {
    int link = system->hub_links[index];
    add_link_to_hubs(system, system->layout.tail[link], system->layout.head[link],
                     system->links[link]);
  }
  for (int next = system->first_hub_border; next >= 0; next = system->borders[next].next) {
    const struct border *border = &system->borders[next];
    add_link_to_hubs(system, border->block, border->hub_block, border->link);
  }
}

static struct spike *find_spike(const struct system *system, const struct bordered_chain *bordered,
                                int hub) {
  for (long index = bordered->first_spike; index < bordered->spike_end; index++) {
    if (system->spikes[index].hub == hub) {
      return &system->spikes[index];
    }
  }
  return NULL;
}

typedef void source_visitor(struct system *system, struct bordered_chain *bordered, int position,
                            int hub, const struct link *link);

// Visits every entry that couples the chain to a hub which can move.
static void visit_sources(struct system *system, struct bordered_chain *bordered,
                          source_visitor *visit) {
  int before = system->layout.tail[bordered->first_link];
  int last_link = bordered->first_link + bordered->chain.count;
  int after = system->layout.head[last_link];
  if (!system_is_immobile(system, before)) {
    const struct link *link = &system->links[bordered->first_link];
    visit(system, bordered, 0, before, &(struct link){link->backward, link->forward});
  }
  if (!system_is_immobile(system, after)) {
    visit(system, bordered, bordered->chain.count - 1, after, &system->links[last_link]);
  }
  for (int next = bordered->first_border; next >= 0; next = system->borders[next].next) {
    const struct border *border = &system->borders[next];
    visit(system, bordered, border->block - bordered->first_block, border->hub_block,
          &border->link);
  }
}

static void extend_spike(struct system *system, struct bordered_chain *bordered, int position,
                         int hub, const struct link *link) {
  (void)link;
  struct spike *spike = find_spike(system, bordered, hub);
  if (!spike) {
    spike = &system->spikes[system->spike_count++];
    bordered->spike_end = system->spike_count;
    *spike = (struct spike){.hub = hub, .first = position, .last_source = position};
  }
  spike->first = position < spike->first ? position : spike->first;
  spike->last_source = position > spike->last_source ? position : spike->last_source;
}

static void fill_spike(struct system *system, struct bordered_chain *bordered, int position,
                       int hub, const struct link *link) {
  struct spike *spike = find_spike(system, bordered, hub);
  struct link *target = &spike->links[position - spike->first];
  target->forward = mat_add(target->forward, link->forward);
  target->backward = mat_add(target->backward, link->backward);
}

static bool find_spikes(struct system *system) {
  system->spike_count = 0;
  if (!RESERVE(system->spikes, system->spike_capacity,
               2L * system->chain_count + system->border_count)) {
    return false;
  }
  long fill_count = 0;
  for (int chain = 0; chain < system->chain_count; chain++) {
    struct bordered_chain *bordered = &system->chains[chain];
    bordered->first_spike = bordered->spike_end = system->spike_count;
    visit_sources(system, bordered, extend_spike);
    for (long index = bordered->first_spike; index < bordered->spike_end; index++) {
      fill_count += bordered->chain.count - system->spikes[index].first;
    }
  }
  return RESERVE(system->fill, system->fill_capacity, fill_count);
}

static void eliminate_spikes(struct system *system, struct bordered_chain *bordered,
                             long *fill_used) {
  for (long index = bordered->first_spike; index < bordered->spike_end; index++) {
    struct spike *spike = &system->spikes[index];
    spike->links = &system->fill[*fill_used];
    *fill_used += bordered->chain.count - spike->first;
    CLEAR(spike->links, spike->last_source - spike->first + 1);
  }
  visit_sources(system, bordered, fill_spike);
  for (long index = bordered->first_spike; index < bordered->spike_end; index++) {
    chain_eliminate_spike(&bordered->chain, &system->spikes[index]);
  }
  for (long row = bordered->first_spike; row < bordered->spike_end; row++) {
    for (long column = bordered->first_spike; column < bordered->spike_end; column++) {
      mat3 product = spike_product(&system->spikes[row], &system->spikes[column]);
      add_to_hubs(system, system->spikes[row].hub, system->spikes[column].hub,
                  mat_scale(-1, product));
    }
  }
}

enum factor_outcome system_factor(struct system *system) {
  if (system->exhausted || !find_spikes(system)) {
    return FACTOR_NO_MEMORY;
  }
  hub_matrix_clear(system->hub_matrix);
  add_own_entries_to_hubs(system);
  long fill_used = 0;
  for (int chain = 0; chain < system->chain_count; chain++) {
    if (!chain_factor(&system->chains[chain].chain)) {
      return FACTOR_SINGULAR;
    }
    eliminate_spikes(system, &system->chains[chain], &fill_used);
  }
  return hub_matrix_factor(system->hub_matrix);
}

static void solve_hubs(struct system *system, vec3 *values) {
  for (int hub = 0; hub < system->hub_count; hub++) {
    int block = system->hub_blocks[hub];
    system->hub_values[hub] = system_free_part(system, block, values[block]);
  }
  hub_matrix_solve(system->hub_matrix, system->hub_values);
  for (int hub = 0; hub < system->hub_count; hub++) {
    values[system->hub_blocks[hub]] = system->hub_values[hub];
  }
}

void system_solve(struct system *system, vec3 *right_then_solution) {
  vec3 *values = right_then_solution;
  for (int chain = 0; chain < system->chain_count; chain++) {
    const struct bordered_chain *bordered = &system->chains[chain];
    vec3 *own = &values[bordered->first_block];
    chain_forward(&bordered->chain, own);
    for (long index = bordered->first_spike; index < bordered->spike_end; index++) {
      const struct spike *spike = &system->spikes[index];
      values[spike->hub] = vec_subtract(values[spike->hub], spike_gather(spike, own));
    }
  }
  solve_hubs(system, values);
  for (int chain = 0; chain < system->chain_count; chain++) {
    const struct bordered_chain *bordered = &system->chains[chain];
    vec3 *own = &values[bordered->first_block];
    for (long index = bordered->first_spike; index < bordered->spike_end; index++) {
      spike_scatter(&system->spikes[index], values[system->spikes[index].hub], own);
    }
    chain_backward(&bordered->chain, own);
  }
}
