// Puts a conveyor's take-up on its slide.
#ifndef FUNIS_CONVEYOR_TAKE_UP_H
#define FUNIS_CONVEYOR_TAKE_UP_H

#include "machines/conveyor/pulleys.h"

// `index` is its pulley, in `pulleys`, `wheels` and `wraps`.
bool fit_take_up(const struct conveyor_entry *conveyor, struct pulley_list pulleys, int index,
                 struct wheel_entry *wheels, const struct wrap *wraps,
                 struct diagnostics *diagnostics);

#endif
