// Refuses troughs, horizontal curves and limits that do not fit the conveyor.
#ifndef FUNIS_CONVEYOR_TROUGH_CHECKS_H
#define FUNIS_CONVEYOR_TROUGH_CHECKS_H

#include "machines/conveyor/description.h"

bool check_trough(const struct conveyor_entry *entry, const struct limits *limits,
                  const struct bulk *bulk, struct diagnostics *diagnostics);

#endif
