// Compiles what lies behind a wheel's shaft, and its V groove.
#ifndef FUNIS_COMPILE_MACHINERY_H
#define FUNIS_COMPILE_MACHINERY_H

#include "base/diagnostics.h"
#include "input/schema/description.h"

// Fits the entry's starter and fluid coupling to `wheel`. Its torque_curve is then the torque at
// its shaft in steady running, which is all that statics and the line calculation need.
bool compile_motor(const struct wheel_entry *entry, bool starts_running, struct wheel *wheel,
                   struct arena *arena, struct diagnostics *diagnostics);

// The same for its engine orders, accessory load, one-way clutch and V groove.
bool compile_accessories(const struct wheel_entry *entry, struct wheel *wheel, struct arena *arena,
                         struct diagnostics *diagnostics);

#endif
