// The cost of a whole step of the chairlift over that of one LAPACK dgbsv of the same size, and
// whether memory grows with the duration. Run it from the top of the tree.
#include "funis.h"

#include <lapacke.h>
#include <malloc.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

void openblas_set_num_threads(int count);

enum { HALF_BAND = 5, BAND_ROWS = 3 * HALF_BAND + 1, ROUNDS = 60, STEPS = 100, SOLVES = 15 };
static const double COST_TARGET = 2;
static const double GROWTH_TARGET = 1.05;

struct banded {
  int size;
  double *matrix, *right;
  lapack_int *pivots;
};

static double wall_clock(void) {
  struct timespec now = {0};
  (void)clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

// Seconds for the solve alone. The matrix is diagonally dominant, which is LAPACK's quickest case.
static double time_banded_solve(const struct banded *system) {
  for (long column = 0; column < system->size; column++) {
    for (int row = 0; row < BAND_ROWS; row++) {
      double entry = row == 2 * HALF_BAND ? 12 : -1;
      system->matrix[column * BAND_ROWS + row] = row < HALF_BAND ? 0 : entry;
    }
    system->right[column] = 1;
  }
  double start = wall_clock();
  (void)LAPACKE_dgbsv_work(LAPACK_COL_MAJOR, system->size, HALF_BAND, HALF_BAND, 1, system->matrix,
                           BAND_ROWS, system->pivots, system->right, system->size);
  return wall_clock() - start;
}

static double heap_bytes(void) {
  struct mallinfo2 heap = mallinfo2();
  return (double)(heap.uordblks + heap.hblkhd);
}

static void print_processor(void) {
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

struct figures {
  double step, solve;           // s each
  double early_heap, late_heap; // bytes, after a tenth of the run and at its end
};

// Steps and solves take turns, so that both meet the same load on the machine.
static bool measure(funis_simulation *simulation, const struct banded *system,
                    struct figures *figures) {
  for (int round = 1; round <= ROUNDS; round++) {
    double start = wall_clock();
    for (int step = 0; step < STEPS; step++) {
      if (funis_step(simulation) != FUNIS_OK) {
        return false;
      }
    }
    figures->step += (wall_clock() - start) / (ROUNDS * STEPS);
    time_banded_solve(system); // warms the cache
    for (int solve = 0; solve < SOLVES; solve++) {
      figures->solve += time_banded_solve(system) / (ROUNDS * SOLVES);
    }
    *(round <= ROUNDS / 10 ? &figures->early_heap : &figures->late_heap) = heap_bytes();
  }
  return true;
}

static bool report(funis_simulation *simulation, const struct figures *figures, double nodes) {
  double passes = 0;
  (void)funis_result(simulation, "solver.newton_passes", &passes);
  double cost = figures->step / figures->solve;
  double growth = figures->late_heap / figures->early_heap;
  print_processor();
  printf("chairlift: %.0f nodes, %.0f s, %.2f Newton passes per step\n", nodes,
         funis_time(simulation), passes / (ROUNDS * STEPS));
  printf("  whole step %.3f ms (%.1f times real time), dgbsv %.3f ms\n", 1e3 * figures->step,
         funis_time(simulation) / (figures->step * ROUNDS * STEPS), 1e3 * figures->solve);
  printf("  step / dgbsv                  %.2f  (target: at most %g) %s\n", cost, COST_TARGET,
         cost <= COST_TARGET ? "met" : "MISSED");
  printf("  heap at the end / at a tenth  %.3f (target: at most %g) %s; %.1f MB\n", growth,
         GROWTH_TARGET, growth <= GROWTH_TARGET ? "met" : "MISSED", figures->late_heap / 1e6);
  return cost <= COST_TARGET && growth <= GROWTH_TARGET;
}

static bool run(funis_simulation *simulation) {
  double nodes = 0;
  if (funis_load_file(simulation, "models/chairlift.json") != FUNIS_OK ||
      funis_start(simulation) != FUNIS_OK ||
      funis_result(simulation, "solver.nodes", &nodes) != FUNIS_OK) {
    return false;
  }
  size_t size = 3 * (size_t)nodes;
  struct banded system = {(int)size, calloc(size * BAND_ROWS, sizeof(double)),
                          calloc(size, sizeof(double)), calloc(size, sizeof(lapack_int))};
  struct figures figures = {0};
  bool met = system.matrix && system.right && system.pivots &&
             measure(simulation, &system, &figures) && report(simulation, &figures, nodes);
  free(system.matrix);
  free(system.right);
  free(system.pivots);
  return met;
}

int main(void) {
  openblas_set_num_threads(1);
  funis_simulation *simulation = funis_create();
  bool met = simulation && run(simulation);
  if (simulation && *funis_error(simulation)) {
    (void)fprintf(stderr, "%s\n", funis_error(simulation));
  }
  funis_destroy(simulation);
  return met ? 0 : 1;
}
