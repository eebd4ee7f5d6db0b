#include "kernel/linear/condensation.h"

#include "base/processor.h"
#include "kernel/linear/block_lu.h"

// The link from one node to another, or -1.
static int link_between(const struct system *system, int tail, int head) {
  int link = system->condensation.link_into[head];
  return system->layout.tail[link] == tail && system->layout.head[link] == head ? link : -1;
}

// Whether the matrix has a place for a term between the two.
static bool can_couple(const struct system *system, int first, int second) {
  return first < system->layout.lockable_count || second < system->layout.lockable_count ||
         link_between(system, first, second) >= 0 || link_between(system, second, first) >= 0;
}

// Sums the block's borders by neighbour. False if it cannot be condensed.
static bool gather_borders(const struct system *system, int block, struct condensed_block *own) {
  own->count = 0;
  for (int next = own->first_border; next >= 0; next = system->borders[next].next) {
    const struct border *border = &system->borders[next];
    bool is_second = border->hub_block == block;
    int neighbour = is_second ? border->block : border->hub_block;
    int place = 0;
    for (; place < own->count && own->neighbours[place] != neighbour; place++) {
      if (!can_couple(system, own->neighbours[place], neighbour)) {
        return false;
      }
    }
    if (place == MOST_NEIGHBOURS || neighbour == block) {
      return false;
    }
    struct link *link = &own->links[place];
    if (place == own->count) {
      own->neighbours[own->count++] = neighbour;
      *link = (struct link){mat_zero(), mat_zero()};
    }
    mat_accumulate(is_second ? &link->forward : &link->backward, 1, &border->link.forward);
    mat_accumulate(is_second ? &link->backward : &link->forward, 1, &border->link.backward);
  }
  return system->locked[block] == 0;
}

static void couple(struct system *system, int first, int second, struct link link) {
  if (second < system->layout.lockable_count) {
    system_add_border(system, first, second, link);
  } else if (first < system->layout.lockable_count) {
    system_add_border(system, second, first, (struct link){link.backward, link.forward});
  } else {
    int onward = link_between(system, first, second);
    struct link *target =
        system_link(system, onward >= 0 ? onward : link_between(system, second, first));
    mat_accumulate(onward >= 0 ? &target->forward : &target->backward, 1, &link.forward);
    mat_accumulate(onward >= 0 ? &target->backward : &target->forward, 1, &link.backward);
  }
}

FOR_EACH_PROCESSOR
static void eliminate_block(struct system *system, int block, struct condensed_block *own,
                            vec3 *right) {
  mat3 pivot = system_own_entry(system, block);
  factor_block(&pivot);
  vec3 alone = solve_block(&pivot, right[block]);
  for (int place = 0; place < own->count; place++) {
    struct link *link = &own->links[place];
    int neighbour = own->neighbours[place];
    divide_by_block(&pivot, &link->backward);
    right[neighbour] = vec_subtract(right[neighbour], mat_apply(link->forward, alone));
    subtract_product(system_diagonal(system, neighbour), &link->forward, &link->backward);
    for (int other = 0; other < place; other++) {
      struct link between = {mat_zero(), mat_zero()};
      subtract_product(&between.forward, &link->forward, &own->links[other].backward);
      subtract_product(&between.backward, &own->links[other].forward, &link->backward);
      couple(system, neighbour, own->neighbours[other], between);
    }
  }
}

// Passes the block's borders on, to a neighbour that is yet to have its turn or to the elimination.
// A neighbour that gets one has a coupling to a hub, like any other.
static void keep_as_hub(struct system *system, struct condensed_block *own) {
  own->count = 0;
  for (int index = own->first_border, next = 0; index >= 0; index = next) {
    next = system->borders[index].next;
    system_list_border(system, index);
  }
}

void condense_blocks(struct system *system, vec3 *right) {
  for (int index = system->layout.condensable_count - 1; index >= 0; index--) {
    struct condensed_block *own = &system->condensation.blocks[index];
    int block = system->layout.first_condensable + index;
    system->condensed_from = block;
    if (right && gather_borders(system, block, own)) {
      eliminate_block(system, block, own, right);
    } else {
      keep_as_hub(system, own);
    }
    own->first_border = -1;
  }
}

void expand_solution(const struct system *system, vec3 *solution) {
  for (int index = 0; index < system->layout.condensable_count; index++) {
    const struct condensed_block *own = &system->condensation.blocks[index];
    vec3 *value = &solution[system->layout.first_condensable + index];
    for (int place = 0; place < own->count; place++) {
      *value = vec_subtract(
          *value, mat_apply(own->links[place].backward, solution[own->neighbours[place]]));
    }
  }
}
