// The motion of the top of tests/models/chain.json, for its test and its benchmark.
#ifndef FUNIS_TESTS_CIRCLING_H
#define FUNIS_TESTS_CIRCLING_H

#include <math.h>
#include <stdio.h>

enum {
  CIRCLING_PERIODS = 8,
  CIRCLING_ROWS = 48,
  CIRCLING_SIZE = 48 * CIRCLING_PERIODS * CIRCLING_ROWS
};

// A schedule of velocity that spirals out from the centre in the first period, and then goes round
// the circle, away from the anchor at the top.
static inline void write_circling(char schedule[CIRCLING_SIZE], double period, double radius) {
  double rate = 2 * acos(-1) / period;
  int used = 0;
  for (int row = 0; row <= CIRCLING_PERIODS * CIRCLING_ROWS; row++) {
    double time = row * period / CIRCLING_ROWS;
    double share = row < CIRCLING_ROWS ? time / period : 1;
    double round = rate * radius * share * share * (3 - 2 * share);
    double outward = 6 * radius * share * (1 - share) / period;
    used += snprintf(schedule + used, (size_t)(CIRCLING_SIZE - used), "%c[%.8g,[%.6f,0,%.6f]]",
                     row ? ',' : '[', time, outward * sin(rate * time) + round * cos(rate * time),
                     outward * cos(rate * time) - round * sin(rate * time));
  }
  (void)snprintf(schedule + used, (size_t)(CIRCLING_SIZE - used), "]");
}

#endif
