// The cost of a whole step of the chairlift over that of one LAPACK dgbsv of the same size, and
// whether memory grows with the duration. Run it from the top of the tree.
#include "funis.h"
#include "support/yardstick.h"

#include <stdbool.h>
#include <stdio.h>

enum { ROUNDS = 60, STEPS = 100 };
static const double COST_TARGET = 0.5;
static const double GROWTH_TARGET = 1.05;

struct figures {
  double step, solve;           // s each
  double early_heap, late_heap; // bytes, after a tenth of the run and at its end
};

// Steps and solves take turns, so that both meet the same load on the machine.
static bool measure(funis_simulation *simulation, int nodes, struct figures *figures) {
  for (int round = 1; round <= ROUNDS; round++) {
    double start = wall_clock();
    for (int step = 0; step < STEPS; step++) {
      if (funis_step(simulation) != FUNIS_OK) {
        return false;
      }
    }
    figures->step += (wall_clock() - start) / (ROUNDS * STEPS);
    figures->solve += time_banded_solve(nodes) / ROUNDS;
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
  printf("chairlift: %.0f nodes, %.0f s, %.2f Newton iterations per step\n", nodes,
         funis_time(simulation), passes / (ROUNDS * STEPS));
  printf("  whole step %.3f ms (%.1f times real time), dgbsv %.3f ms\n", 1e3 * figures->step,
         funis_time(simulation) / (figures->step * ROUNDS * STEPS), 1e3 * figures->solve);
  bool met = report_target("step / dgbsv", cost, COST_TARGET);
  return report_target("heap at the end / at a tenth", growth, GROWTH_TARGET) && met;
}

static bool run(funis_simulation *simulation) {
  double nodes = 0;
  if (funis_load_file(simulation, "models/chairlift-moving.json") != FUNIS_OK ||
      funis_start(simulation) != FUNIS_OK ||
      funis_result(simulation, "solver.nodes", &nodes) != FUNIS_OK) {
    return false;
  }
  struct figures figures = {0};
  return measure(simulation, (int)nodes, &figures) && report(simulation, &figures, nodes);
}

int main(void) {
  funis_simulation *simulation = funis_create();
  bool met = simulation && run(simulation);
  if (simulation && *funis_error(simulation)) {
    (void)fprintf(stderr, "%s\n", funis_error(simulation));
  }
  funis_destroy(simulation);
  return met ? 0 : 1;
}
