// The cost of emergency stops on default settings, with roller batteries and swinging carriers, in
// dgbsv solves of 3000 nodes for each simulated second. Run it from the top of the tree.
#include "funis.h"
#include "support/yardstick.h"

#include <stdio.h>

enum { ROUNDS = 5, YARDSTICK_NODES = 3000 };

struct stop {
  const char *model;
  double target;
};

struct tally {
  double stepping, solve; // s, in all
  int solve_count;
  double duration, nodes, steps, iterations; // of one run
};

// Steps and solves take turns, so that both meet the same load on the machine.
static funis_status run_once(funis_simulation *simulation, const char *model, struct tally *tally) {
  funis_status status = funis_override(simulation, "simulation.threads", "1");
  status = status ? status : funis_load_file(simulation, model);
  status = status ? status : funis_start(simulation);
  tally->duration = funis_duration(simulation);
  while (!status && funis_time(simulation) < tally->duration) {
    double until = fmin(funis_time(simulation) + 2, tally->duration);
    double start = wall_clock();
    while (!status && funis_time(simulation) < until) {
      status = funis_step(simulation);
    }
    tally->stepping += wall_clock() - start;
    tally->solve += time_banded_solve(YARDSTICK_NODES);
    tally->solve_count++;
  }
  status = status ? status : funis_result(simulation, "solver.nodes", &tally->nodes);
  status = status ? status : funis_result(simulation, "solver.steps", &tally->steps);
  return status ? status : funis_result(simulation, "solver.newton_passes", &tally->iterations);
}

static bool measure(struct stop stop) {
  struct tally tally = {0};
  for (int round = 0; round < ROUNDS; round++) {
    funis_simulation *simulation = funis_create();
    bool ran = simulation && run_once(simulation, stop.model, &tally) == FUNIS_OK;
    if (simulation && !ran) {
      (void)fprintf(stderr, "%s\n", funis_error(simulation));
    }
    funis_destroy(simulation);
    if (!ran) {
      return false;
    }
  }
  double each_second = tally.stepping / (ROUNDS * tally.duration);
  printf("%s: %.0f nodes, %.0f steps of %.2f Newton iterations, %.0f times real time\n", stop.model,
         tally.nodes, tally.steps, tally.iterations / tally.steps, 1 / each_second);
  return report_target("dgbsv for each simulated second",
                       each_second * tally.solve_count / tally.solve, stop.target);
}

int main(void) {
  // The first three have 40 for each kilometre of line or shaft. The others have a tenth of what
  // they cost on a moving mesh.
  const struct stop stops[] = {{"models/skyline.json", 30},
                               {"models/zip-line.json", 16},
                               {"models/friction-hoist.json", 28},
                               {"models/chairlift-stop-up.json", 15},
                               {"models/chairlift-stop-down.json", 15},
                               {"models/gondola.json", 24},
                               {"models/gondola-detachable.json", 45},
                               {"benchmarks/gondola-2300.json", 50},
                               // 40 for each kilometre of line. A rope that parts costs far more.
                               {"benchmarks/tramway-stop.json", 52},
                               {"models/tricable.json", 74}};
  bool met = true;
  for (size_t index = 0; index < sizeof stops / sizeof *stops; index++) {
    met = measure(stops[index]) && met;
  }
  return met ? 0 : 1;
}
