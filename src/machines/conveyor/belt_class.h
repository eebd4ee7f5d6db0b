// The belt itself, from its material or from its class and width.
#ifndef FUNIS_CONVEYOR_BELT_CLASS_H
#define FUNIS_CONVEYOR_BELT_CLASS_H

#include "base/diagnostics.h"
#include "machines/conveyor/description.h"

// Round a pulley of diameter D at the mean tension T, bending resists with (force + share T) / D.
// Both are 0 if the model has no `belt`.
struct carcass {
  double bending_force; // N m
  double bending_share; // m
};

bool take_belt(const struct description *description, const struct conveyor_entry *entry,
               struct material *material, struct carcass *carcass, struct diagnostics *diagnostics);

#endif
