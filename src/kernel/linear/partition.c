#include "kernel/linear/partition.h"

// Lengths of chains, in links. A wheel's fill-in runs to the end of the chain that it touches,
// which favours short chains. But each cut adds a hub, which costs as much as eight unknowns in a
// chain.
enum { LONGEST_CHAIN = 61, SHORTEST_CUT = 8 };

enum { CACHED_LINKS = 8000 };

static void add_hub(struct partition *partition, int block) {
  if (partition->hub_of[block] < 0) {
    partition->hub_of[block] = partition->hub_count;
    partition->hub_blocks[partition->hub_count++] = block;
  }
}

// Whether the link's head is a plain node, with the next link leading on from it.
static bool passes_on(const struct partition *partition, const struct system_layout *layout,
                      int link) {
  int block = layout->head[link];
  return partition->hub_of[block] < 0 && link + 1 < layout->link_count &&
         layout->tail[link + 1] == block;
}

static long divide_up(long count, long size) {
  return (count + size - 1) / size;
}

// Cuts each run of plain nodes into chains of nearly equal length, which fill their lanes best.
// Returns the number of chains.
static int cut_chains(struct partition *partition, const struct system_layout *layout) {
  long lanes = MOST_LANES * divide_up(layout->link_count + 1L, (long)MOST_LANES * LONGEST_CHAIN);
  long longest = divide_up(layout->link_count, lanes);
  longest = longest < SHORTEST_CUT ? SHORTEST_CUT : longest;
  int chain_count = 0;
  for (int first = 0, last = 0; first < layout->link_count; first = ++last) {
    while (passes_on(partition, layout, last)) {
      last++;
    }
    long links = last - first + 1;
    long parts = divide_up(links, longest);
    for (long part = 0; part < parts; part++) {
      int start = first + (int)(part * links / parts);
      int end = first + (int)((part + 1) * links / parts) - 1;
      for (int link = start; link < end; link++) {
        partition->chain_of[layout->head[link]] = chain_count;
      }
      chain_count += start < end;
      add_hub(partition, layout->head[end]);
    }
  }
  return chain_count;
}

// Numbers the chains anew, by rising length. The short ones have most of the borders, which then
// fill in only the few positions of their own bundles.
static void sort_chains(struct partition *partition, const struct system_layout *layout,
                        int chain_count) {
  struct arena scratch = {0};
  int *numbers = NULL; // at first the lengths
  int starts[LONGEST_CHAIN + 2] = {0};
  if (ALLOCATE(&scratch, numbers, chain_count)) {
    for (int block = 0; block < layout->block_count; block++) {
      if (partition->chain_of[block] >= 0) {
        numbers[partition->chain_of[block]]++;
      }
    }
    for (int chain = 0; chain < chain_count; chain++) {
      starts[numbers[chain] + 1]++;
    }
    for (int length = 1; length <= LONGEST_CHAIN; length++) {
      starts[length] += starts[length - 1];
    }
    for (int chain = 0; chain < chain_count; chain++) {
      numbers[chain] = starts[numbers[chain]]++;
    }
    for (int *chain = partition->chain_of; chain < partition->chain_of + layout->block_count;
         chain++) {
      *chain = *chain < 0 ? -1 : numbers[*chain];
    }
  }
  arena_free(&scratch);
}

static void lay_chains(struct partition *partition, const struct system_layout *layout) {
  for (int link = 0; link < layout->link_count; link++) {
    int number = partition->chain_of[layout->head[link]];
    if (number < 0) {
      if (partition->chain_of[layout->tail[link]] < 0) {
        partition->hub_links[partition->hub_link_count++] = link;
      }
      continue;
    }
    struct bundle *bundle = &partition->bundles[number / partition->lanes];
    struct chain *chain = &bundle->chains[number % partition->lanes];
    if (chain->count == 0) {
      *chain = (struct chain){0, layout->head[link], link, {layout->tail[link], 0}};
      bundle->width++;
    }
    chain->count++;
    chain->hubs[1] = layout->head[link + 1];
  }
}

static void complete_bundle(struct partition *partition, struct bundle *bundle) {
  bundle_even_out(bundle);
  for (int which = 0; which < bundle->width; which++) {
    const struct chain *chain = &bundle->chains[which];
    int padding = bundle_padding(bundle, which);
    for (int index = 0; index <= chain->count; index++) {
      int mark = partition->mark_count + (padding + index) * partition->lanes + which;
      partition->link_marks[chain->first_link + index] = mark;
      if (index < chain->count) {
        partition->block_marks[chain->first_block + index] = mark;
      }
    }
  }
  partition->mark_count += (bundle->length + 1) * partition->lanes;
}

static void give_memory(struct partition *partition, struct arena *arena) {
  struct bundle *end = partition->bundles + partition->bundle_count;
  long step_count = 0;
  for (const struct bundle *bundle = partition->bundles; bundle < end; bundle++) {
    step_count += bundle->length;
  }
  step_count = step_count < LONGEST_STRETCH ? LONGEST_STRETCH : step_count;
  long step_size = (long)STEP_NUMBERS * partition->lanes;
  double *steps = NULL;
  partition->ends = arena_allocate_aligned(arena, (long)partition->bundle_count * partition->lanes,
                                           END_NUMBERS * sizeof(double), 0);
  if (!ALLOCATE(arena, steps, MOST_LANES + step_count * step_size) ||
      !ALLOCATE(arena, partition->marks, partition->mark_count)) {
    return;
  }
  steps = align_for_lanes(steps);
  partition->steps = (void *)steps;
  const unsigned char *marks = partition->marks;
  for (struct bundle *bundle = partition->bundles; bundle < end; bundle++) {
    bundle->steps = (void *)steps;
    bundle->marks = marks;
    steps += bundle->length * step_size;
    marks += (bundle->length + 1L) * partition->lanes;
  }
}

bool partition_create(struct partition *partition, const struct system_layout *layout, int lanes,
                      struct arena *arena) {
  *partition = (struct partition){.lanes = lanes};
  ALLOCATE(arena, partition->hub_of, layout->block_count);
  ALLOCATE(arena, partition->chain_of, layout->block_count);
  ALLOCATE(arena, partition->hub_blocks, layout->block_count);
  ALLOCATE(arena, partition->hub_links, layout->link_count);
  ALLOCATE(arena, partition->block_marks, layout->block_count);
  ALLOCATE(arena, partition->link_marks, layout->link_count);
  if (arena->exhausted) {
    return false;
  }
  for (int block = 0; block < layout->block_count; block++) {
    partition->hub_of[block] = partition->chain_of[block] = -1;
  }
  for (int block = 0; block < layout->lockable_count; block++) {
    add_hub(partition, block);
  }
  for (int index = 0; index < layout->cut_count; index++) {
    add_hub(partition, layout->cuts[index]);
  }
  add_hub(partition, layout->block_count - 1); // lanes read a little beyond their unknowns
  int chain_count = cut_chains(partition, layout);
  if (layout->sorts_chains) {
    sort_chains(partition, layout, chain_count);
  }
  partition->bundle_count = (int)divide_up(chain_count, partition->lanes);
  if (!ALLOCATE(arena, partition->bundles, partition->bundle_count)) {
    return false;
  }
  lay_chains(partition, layout);
  for (int index = 0; index < partition->bundle_count; index++) {
    complete_bundle(partition, &partition->bundles[index]);
    partition->bundles[index].is_uncached = layout->link_count > CACHED_LINKS;
  }
  for (int hub = 0; hub < partition->hub_count; hub++) {
    partition->block_marks[partition->hub_blocks[hub]] = partition->mark_count++;
  }
  for (int index = 0; index < partition->hub_link_count; index++) {
    partition->link_marks[partition->hub_links[index]] = partition->mark_count++;
  }
  give_memory(partition, arena);
  return !arena->exhausted;
}
