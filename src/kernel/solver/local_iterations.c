#include "kernel/solver/local_iterations.h"

#include "kernel/contact/structured.h"
#include "kernel/linear/factoring.h"
#include "kernel/solver/correction.h"
#include "kernel/solver/residual.h"

#include <stdlib.h>

enum {
  REACH = 14, // elements, each way from a contact
  ITERATION_LIMIT = 3,
  SMALLEST_MODEL = 1000 // elements; below this a whole iteration costs little more
};

// A batch of elements whose first and last node are held.
struct window {
  struct element_batch batch;
  int first_member; // of the contacts on its other nodes, or -1
};

// Empty on a mesh in place, whose trouble is a front of slip that depends on all of a soft belt.
static struct window window_around(const struct model *model, const struct contact *contact) {
  const struct rope *rope = &model->ropes[model->passages[contact->owner].rope];
  int element = contact->element;
  int first = element;
  int end = element;
  while (!rope->flows && end < element + REACH && end < rope->first_element + rope->element_count &&
         element_steps_on(model, end)) {
    end++;
  }
  while (first > element - REACH && first > rope->first_element && end > element &&
         element_steps_on(model, first - 1)) {
    first--;
  }
  return (struct window){
      {first, end - first, model->tail[first], model->head[first], (int)(rope - model->ropes)}, -1};
}

static int compare_windows(const void *first, const void *second) {
  const struct element_batch *a = &((const struct window *)first)->batch;
  const struct element_batch *b = &((const struct window *)second)->batch;
  return a->first != b->first ? a->first - b->first : a->count - b->count;
}

// Joins those that overlap, as far as their length allows, and drops the rest.
static long join_windows(struct window *windows, long count) {
  qsort(windows, (size_t)count, sizeof *windows, compare_windows);
  long kept = 1;
  for (const struct window *next = windows + 1; next < windows + count; next++) {
    struct element_batch *last = &windows[kept - 1].batch;
    int joined = next->batch.first + next->batch.count - last->first;
    if (next->batch.first >= last->first + last->count) {
      windows[kept++] = *next;
    } else if (joined > last->count) {
      last->count = joined < LONGEST_STRETCH ? joined : LONGEST_STRETCH;
    }
  }
  return kept;
}

// The window in which the block moves, or NULL.
static struct window *window_of(struct window *windows, long count, int block) {
  while (count > 1) {
    windows += windows[count / 2].batch.tail < block ? count / 2 : 0;
    count -= count / 2;
  }
  return block > windows->batch.tail && block < windows->batch.tail + windows->batch.count ? windows
                                                                                           : NULL;
}

// Returns their number, or -1 without memory.
static long find_windows(struct balance *balance) {
  struct contact_set *set = &balance->contacts;
  long count = 0;
  for (const struct contact *contact = set->items; contact < set->items + set->count; contact++) {
    if (contact->unsettled) {
      if (!RESERVE(balance->windows, balance->window_capacity, count + 1)) {
        return -1;
      }
      balance->windows[count] = window_around(balance->model, contact);
      count += balance->windows[count].batch.count > 1;
    }
  }
  count = count > 0 ? join_windows(balance->windows, count) : 0;
  for (int index = 0; count > 0 && index < set->count; index++) {
    struct contact *contact = &set->items[index];
    struct window *window = window_of(balance->windows, count, contact->blocks[0]);
    if (!window && contact->linked) {
      window = window_of(balance->windows, count, contact->blocks[1]);
    }
    if (window) {
      contact->next_in_window = window->first_member;
      window->first_member = index;
    }
  }
  return count;
}

static void linearise(struct balance *balance, const struct window *window) {
  struct contact_context context = evaluated_context(balance);
  evaluate_batch(balance, &window->batch);
  assemble_batch(balance, &window->batch);
  for (int index = window->first_member; index >= 0;) {
    struct contact *contact = &balance->contacts.items[index];
    evaluate_contact(&context, contact, balance->correction);
    contact_set_law(contact, &context);
    contact_add_jacobian(contact, 1, &balance->system, balance->correction);
    index = contact->next_in_window;
  }
}

static bool solve(struct balance *balance, long count) {
  CLEAR(balance->correction, balance->model->first_rope_block);
  bool regular = true;
  for (long first = 0; first < count; first += MOST_LANES) {
    struct chain stretches[MOST_LANES];
    int width = 0;
    for (; width < MOST_LANES && first + width < count; width++) {
      const struct element_batch *batch = &balance->windows[first + width].batch;
      stretches[width] = (struct chain){
          batch->count - 1, batch->head, batch->first, {batch->tail, batch->tail + batch->count}};
    }
    regular &= system_solve_stretches(&balance->system, stretches, width, balance->correction);
  }
  return regular;
}

// Returns whether the window is still unsettled.
static bool advance_contacts(struct balance *balance, const struct window *window) {
  bool unsettled = false;
  for (int index = window->first_member; index >= 0;) {
    struct contact *contact = &balance->contacts.items[index];
    contact_advance(contact, &balance->context, balance->correction, 1);
    unsettled |= contact->unsettled;
    index = contact->next_in_window;
  }
  return unsettled;
}

static bool suits_local_iterations(const struct model *model) {
  FOR_EACH_FORCE (module, model) {
    if (module->prevents_local_iterations && module->prevents_local_iterations(model)) {
      return false;
    }
  }
  return model->element_count >= SMALLEST_MODEL;
}

bool take_local_iterations(struct balance *balance) {
  long count = suits_local_iterations(balance->model) ? find_windows(balance) : 0;
  balance->exhausted |= count < 0;
  for (int iteration = 0; iteration < ITERATION_LIMIT && count > 0; iteration++) {
    struct window *windows = balance->windows;
    balance_start_matrix(balance);
    for (const struct window *window = windows; window < windows + count; window++) {
      linearise(balance, window);
    }
    CALL_FORCES(balance->model, add_residual, balance, &balance->motion, balance->correction);
    if (!solve(balance, count)) {
      return false;
    }
    long left = 0;
    double furthest = 0;
    for (long index = 0; index < count; index++) {
      windows[left] = windows[index];
      furthest = larger(furthest, advance_batch(balance, &windows[left].batch, 1));
      left += advance_contacts(balance, &windows[left]);
    }
    balance->context.strayed += furthest;
    count = left;
  }
  return count >= 0;
}
