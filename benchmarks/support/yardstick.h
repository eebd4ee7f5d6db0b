// What the benchmarks share: the clock, the heap, and the LAPACK solve that they are measured in.
#ifndef FUNIS_BENCHMARKS_YARDSTICK_H
#define FUNIS_BENCHMARKS_YARDSTICK_H

#include <math.h>
#include <stdbool.h>

// The larger of two errors. Unlike fmax it keeps a NaN, which then misses any target.
static inline double worse(double a, double b) {
  return isnan(a) || a > b ? a : b;
}

double wall_clock(void);
double heap_bytes(void);
void print_processor(void);

// Prints a figure against the most that it may be, and returns whether that is met.
bool report_target(const char *name, double value, double target);

// Mean seconds for one dgbsv with three unknowns for each node and five diagonals on each side, on
// one thread and with a warm cache. NaN without memory.
double time_banded_solve(int nodes);

// The same in processor time, to divide a processor time by.
double banded_solve_processor_time(int nodes);

#endif
