#include "yardstick.h"

#include <lapacke.h>
#include <malloc.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

void openblas_set_num_threads(int count);

enum { HALF_BAND = 5, BAND_ROWS = 3 * HALF_BAND + 1, SOLVES = 15 };

static double read_clock(clockid_t clock) {
  struct timespec now = {0};
  (void)clock_gettime(clock, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double wall_clock(void) {
  return read_clock(CLOCK_MONOTONIC);
}

double heap_bytes(void) {
  struct mallinfo2 heap = mallinfo2();
  return (double)(heap.uordblks + heap.hblkhd);
}

void print_processor(void) {
  FILE *file = fopen("/proc/cpuinfo", "r");
  char line[256];
  while (file && fgets(line, sizeof line, file)) {
    if (strncmp(line, "model name", 10) == 0) {
      printf("processor%s", line + strcspn(line, ":"));
      break;
    }
  }
  if (file) {
    (void)fclose(file);
  }
}

bool report_target(const char *name, double value, double target) {
  printf("  %-29s %.4g  (target: at most %g) %s\n", name, value, target,
         value <= target ? "met" : "MISSED");
  return value <= target;
}

// The matrix is diagonally dominant, which is LAPACK's quickest case.
static double time_one(clockid_t clock, int size, double *matrix, double *right,
                       lapack_int *pivots) {
  for (long column = 0; column < size; column++) {
    for (int row = 0; row < BAND_ROWS; row++) {
      double entry = row == 2 * HALF_BAND ? 12 : -1;
      matrix[column * BAND_ROWS + row] = row < HALF_BAND ? 0 : entry;
    }
    right[column] = 1;
  }
  double start = read_clock(clock);
  (void)LAPACKE_dgbsv_work(LAPACK_COL_MAJOR, size, HALF_BAND, HALF_BAND, 1, matrix, BAND_ROWS,
                           pivots, right, size);
  return read_clock(clock) - start;
}

static double time_solves(clockid_t clock, int nodes) {
  size_t size = 3 * (size_t)nodes;
  double *matrix = calloc(size * BAND_ROWS, sizeof *matrix);
  double *right = calloc(size, sizeof *right);
  lapack_int *pivots = calloc(size, sizeof *pivots);
  double mean = NAN;
  if (matrix && right && pivots) {
    openblas_set_num_threads(1);
    time_one(clock, (int)size, matrix, right, pivots);
    mean = 0;
    for (int solve = 0; solve < SOLVES; solve++) {
      mean += time_one(clock, (int)size, matrix, right, pivots) / SOLVES;
    }
  }
  free(matrix);
  free(right);
  free(pivots);
  return mean;
}

double time_banded_solve(int nodes) {
  return time_solves(CLOCK_MONOTONIC, nodes);
}

double banded_solve_processor_time(int nodes) {
  return time_solves(CLOCK_THREAD_CPUTIME_ID, nodes);
}
