// All of a conveyor's pulleys, in the order in which the belt passes them. A tripper makes two,
// and a gravity take-up three.
#ifndef FUNIS_CONVEYOR_PULLEYS_H
#define FUNIS_CONVEYOR_PULLEYS_H

#include "base/memory.h"
#include "machines/conveyor/description.h"

struct pulley_list {
  struct pulley_entry *items; // from the tail on, each under the name of its wheel
  int count, head;
};

// Empty if the arena is exhausted. Of a gravity take-up's three, only the middle one has a drop.
struct pulley_list list_pulleys(const struct conveyor_entry *conveyor, struct arena *arena);

bool check_pulleys(const struct conveyor_entry *conveyor, struct diagnostics *diagnostics);

#endif
