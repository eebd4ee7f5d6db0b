// Conveyors on default settings and one thread, in dgbsv solves of 3000 nodes for each simulated
// second: one of 6 km through a loss of power; one of 2.4 km, running steadily and stopping; and
// one of ten times that length, forces and inertias. Run it from the top of the tree.
#include "funis.h"
#include "support/yardstick.h"

#include <stdbool.h>
#include <stdio.h>

enum { YARDSTICK_NODES = 3000, STEADY_SECONDS = 5, STOPPING_SECONDS = 20 };
static const double COST_TARGET = 170;
static const double OVERLAND_TARGET = 13;
static const double NODE_TARGET = 2000; // bytes
static const double GROWTH_TARGET = 12;

#define MODEL                                                                                      \
  "{\"materials\": {\"belt\": {\"EA\": %g, \"mass_per_length\": 25, \"axial_damping\": 0.005}},"   \
  " \"conveyor\": {\"material\": \"belt\", \"profile\": [[0, 0], [%g, %g]], \"resistance\": 0.02," \
  "  \"tail\": {\"radius\": 0.5, \"friction\": 0.35, \"inertia\": 150},"                           \
  "  \"head\": {\"radius\": 0.6, \"friction\": 0.35, \"inertia\": %g},"                            \
  "  \"idlers\": {\"carry\": {\"spacing\": 1.5, \"mass\": 15},"                                    \
  "   \"return\": {\"spacing\": 3, \"mass\": 13}},"                                                \
  "  \"load_per_length\": 130,"                                                                    \
  "  \"drive\": {\"at\": \"head\", \"speed\": 4.8, \"trip_at\": %d, \"brake_torque\": %g},"        \
  "  \"tensioner\": {\"at\": \"tail\", \"force\": %g, \"mass\": %g}},"                             \
  " \"simulation\": {\"start\": \"running\", \"duration\": %d}}"

struct figures {
  double steady, stopping; // solves for each simulated second
  double heap;             // bytes
  double nodes, step;
};

// Seconds and solves take turns, so that both meet the same load on the machine.
static bool run_for(funis_simulation *belt, int seconds, double *cost) {
  double stepping = 0;
  double solving = 0;
  for (int second = 0; second < seconds; second++) {
    double end = funis_time(belt) + 1 - 1e-6;
    double start = wall_clock();
    while (funis_time(belt) < end) {
      if (funis_step(belt) != FUNIS_OK) {
        return false;
      }
    }
    stepping += wall_clock() - start;
    solving += time_banded_solve(YARDSTICK_NODES);
  }
  *cost = stepping / solving;
  return true;
}

static bool measure(const char *name, funis_simulation *belt, double heap_before,
                    int steady_seconds, struct figures *figures) {
  bool ran = belt && funis_start(belt) == FUNIS_OK &&
             run_for(belt, steady_seconds, &figures->steady) &&
             run_for(belt, (int)funis_duration(belt) - steady_seconds, &figures->stopping) &&
             funis_result(belt, "solver.nodes", &figures->nodes) == FUNIS_OK &&
             funis_result(belt, "solver.step", &figures->step) == FUNIS_OK;
  figures->heap = heap_bytes() - heap_before;
  if (belt && !ran) {
    (void)fprintf(stderr, "%s\n", funis_error(belt));
  }
  funis_destroy(belt);
  printf("conveyor of %s: %.0f nodes, step %g s, %.1f MB\n", name, figures->nodes, figures->step,
         figures->heap / 1e6);
  return ran;
}

// NULL without memory. An error in the model shows when it is started.
static funis_simulation *create(const char *bays_per_element) {
  funis_simulation *belt = funis_create();
  if (belt) {
    (void)funis_override(belt, "simulation.threads", "1");
    (void)funis_override(belt, "conveyor.bays_per_element", bays_per_element);
  }
  return belt;
}

static bool measure_scaled(const char *name, double scale, struct figures *figures) {
  char model[2048];
  (void)snprintf(model, sizeof model, MODEL, 1e8 * scale, 2400 * scale, 20 * scale, 8000 * scale,
                 STEADY_SECONDS, 30000 * scale, 260000 * scale, 12000 * scale,
                 STEADY_SECONDS + STOPPING_SECONDS);
  double before = heap_bytes();
  funis_simulation *belt = create("null");
  if (belt) {
    (void)funis_load_text(belt, model);
  }
  return measure(name, belt, before, STEADY_SECONDS, figures);
}

static bool measure_overland(const char *name, const char *bays_per_element,
                             struct figures *figures) {
  double before = heap_bytes();
  funis_simulation *belt = create(bays_per_element);
  if (belt) {
    (void)funis_load_file(belt, "tests/models/overland-6km.json");
  }
  return measure(name, belt, before, 0, figures);
}

int main(void) {
  struct figures overland = {0};
  struct figures every_idler = {0};
  struct figures base = {0};
  struct figures tenfold = {0};
  if (!measure_overland("6 km", "null", &overland)) {
    return 1;
  }
  bool met = report_target("dgbsv per second", overland.stopping, OVERLAND_TARGET);
  met &= report_target("bytes for a node", overland.heap / overland.nodes, NODE_TARGET);
  if (!measure_overland("6 km, every idler", "1", &every_idler)) {
    return 1;
  }
  printf("  %-29s %.4g\n", "dgbsv per second", every_idler.stopping);
  printf("  %-29s %.4g\n", "bytes for a node", every_idler.heap / every_idler.nodes);
  if (!measure_scaled("2.4 km", 1, &base)) {
    return 1;
  }
  met &= report_target("dgbsv per second, steady", base.steady, COST_TARGET);
  met &= report_target("dgbsv per second, stopping", base.stopping, COST_TARGET);
  if (!measure_scaled("24 km", 10, &tenfold)) {
    return 1;
  }
  met &= report_target("growth of time, steady", tenfold.steady / base.steady, GROWTH_TARGET);
  met &= report_target("growth of time, stopping", tenfold.stopping / base.stopping, GROWTH_TARGET);
  met &= report_target("growth of memory", tenfold.heap / base.heap, GROWTH_TARGET);
  met &= report_target("bytes for a node", tenfold.heap / tenfold.nodes, NODE_TARGET);
  return met ? 0 : 1;
}
