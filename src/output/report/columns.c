#include "output/report/columns.h"

#include <fnmatch.h>
#include <stddef.h>

// By falling importance.
static const char *const PATTERNS[] = {
    "drive.*",          "tensioner.*",        "energy.*",
    "clearance.*",      "conveyor.[sl]*",     "ropes.*.tension_m??",
    "points.*.winch.*", "towers.*.load",      "wheels.*.rim_speed",
    "wheels.*.pull",    "wheels.*",           "towers.*.force.?",
    "points.*",         "carriers.*.swing_*", "*"};

void choose_columns(const char *const *names, long count, enum column_tier *tiers) {
  for (long index = 0; index < count; index++) {
    tiers[index] = TIER_LEFT_OUT;
  }
  long chosen = 0;
  for (size_t pattern = 0; pattern < sizeof PATTERNS / sizeof *PATTERNS; pattern++) {
    for (long index = 0; index < count && chosen < MAIN_COLUMNS + OTHER_COLUMNS; index++) {
      if (tiers[index] == TIER_LEFT_OUT && fnmatch(PATTERNS[pattern], names[index], 0) == 0) {
        tiers[index] = chosen++ < MAIN_COLUMNS ? TIER_MAIN : TIER_OTHER;
      }
    }
  }
}
