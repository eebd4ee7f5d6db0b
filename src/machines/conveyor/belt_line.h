// The classical calculation of a conveyor in a steady state: tension is summed round the loop from
// weights and resistances. It also finds the belt's length, and seeds statics.
#ifndef FUNIS_CONVEYOR_BELT_LINE_H
#define FUNIS_CONVEYOR_BELT_LINE_H

#include "base/memory.h"
#include "machines/conveyor/belt_samples.h"

struct belt_case {
  bool reference; // empty, with no change of temperature, and the take-up at travel 0
  bool running;   // at the drive's speed of time 0
  bool for_seed;  // with rho v^2 and the take-up where it is; the classical calculation has neither
  double friction;     // N, that is added to the take-up's force
  double acceleration; // m/s^2, of the whole belt along its path
  double speed;        // m/s, which then replaces that of time 0
};

bool belt_line_create(struct belt_line *line, const struct model *model,
                      const struct conveyor *conveyor, struct arena *arena);
void belt_line_solve(struct belt_line *line, const struct model *model, struct belt_case which);

// The sample that starts the stretch in which `distance` lies.
int belt_sample_at(const struct belt_line *line, double distance);

#endif
