// The line calculation of a ropeway block.
#ifndef FUNIS_ROPEWAY_ROPEWAY_LINE_H
#define FUNIS_ROPEWAY_ROPEWAY_LINE_H

#include "machines/ropeway/line_envelope.h"
#include "machines/ropeway/stations.h"

extern const char *const END_NAMES[2];
extern const char *const SIDE_NAMES[2];

struct ropeway_line {
  struct line_design design;
  struct line_solution solution;
  struct line_rails rails;
  struct line_loads loads;       // only of the loaded line
  struct line_envelope envelope; // likewise
};

// One side of a tower, with what that side does not say taken from the tower, then the defaults.
struct tower_side tower_side_of(const struct ropeway_entry *ropeway, int tower, int side);

// At rest, with empty carriers and no change of temperature. An impossible line is an error.
bool calculate_reference_line(const struct description *description,
                              const struct ropeway_entry *ropeway, struct ropeway_line *line,
                              struct arena *arena, struct diagnostics *diagnostics);

// With the loads, temperature and speed of time 0, the acceleration and the tensioner's stops:
// first smeared, and then with single carriers. Needs the compiled model.
bool calculate_loaded_line(const struct description *description,
                           const struct ropeway_entry *ropeway, const struct model *model,
                           struct ropeway_line *line, struct arena *arena,
                           struct diagnostics *diagnostics);

// N m, that the motor and the brakes give together, for a `pull` on the rope in N.
double line_drive_torque(const struct wheel *drive, const struct line_design *design, double pull);

// N at the rim: the pull and the wheel's own inertia, less what the brakes can take of a stop. The
// carriers are where that is greatest.
double line_motor_force(const struct model *model, const struct ropeway_line *line);

// "support", "compression" or "both".
const char *tower_kind_name(const struct wheel *tower);

// How many carriers a loop of `length` m has.
double carrier_count(const struct fleet_entry *fleet, double length);

// Whether carrier number `index` takes payload.
bool carrier_is_loaded(const struct payload_entry *payload, int index);

#endif
