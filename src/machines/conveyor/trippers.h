// The carrying side and its trippers. At each, the belt climbs a ramp from the profile, turns back
// over an upper pulley, and regains the profile under a lower one. The bulk drops past both.
#ifndef FUNIS_CONVEYOR_TRIPPERS_H
#define FUNIS_CONVEYOR_TRIPPERS_H

#include "kernel/model/bulk.h"
#include "machines/conveyor/description.h"

bool check_trippers(const struct conveyor_entry *conveyor, struct diagnostics *diagnostics);

// m: the x at which the bulk of a tripper lands.
double tripper_landing(const struct conveyor_entry *conveyor, int index);

// Sets the corners of the strand that ends at tripper `index`, or at the head if that is their
// count. Its track needs room for one more than the profile has.
bool trace_carrying_strand(const struct conveyor_entry *conveyor, int index, struct strand *strand,
                           struct diagnostics *diagnostics);

// The feed by which that bulk lands, as yet without its laid load.
struct feed make_transfer(const struct conveyor_entry *conveyor, int index,
                          const struct strand *strands);

#endif
