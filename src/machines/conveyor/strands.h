// The geometry of a conveyor: where its pulleys stand, and the tracks of idlers between them.
#ifndef FUNIS_CONVEYOR_STRANDS_H
#define FUNIS_CONVEYOR_STRANDS_H

#include "machines/conveyor/pulleys.h"

// Places the pulleys whose centres the file does not give, and fills `strands` and `wraps`. These
// and `pulleys` have an item for each of `list`.
bool lay_strands(const struct conveyor_entry *conveyor, struct pulley_list list,
                 struct wheel_entry *pulleys, struct strand *strands, struct wrap *wraps,
                 struct arena *arena, struct diagnostics *diagnostics);

#endif
