// Says where a conveyor's classical calculation, or its mesh, does not hold.
#ifndef FUNIS_CONVEYOR_BELT_CHECKS_H
#define FUNIS_CONVEYOR_BELT_CHECKS_H

#include "machines/conveyor/belt_line.h"

// Sets an error, of the kind `failure`, if the line is slack or no speed fits.
bool check_belt_line(const struct belt_line *line, const struct model *model, enum failure failure,
                     struct diagnostics *diagnostics);

// The classical calculation at the speed of time 0, with warnings where it does not hold. The
// `acceleration` is in m/s^2 along the running direction.
bool calculate_belt_line(const struct model *model, const struct conveyor *conveyor,
                         double acceleration, struct belt_line *line, struct arena *arena,
                         struct diagnostics *diagnostics);

// N at the rim of the main drive, with its own inertia. In braking its named brakes go first.
double line_motor_pull(const struct model *model, const struct belt_line *line);

#endif
