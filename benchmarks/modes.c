// The cost of 20 modes of the chairlift in its own time steps, and how their memory grows with the
// nodes. Run it from the top of the tree.
#include "funis.h"
#include "support/yardstick.h"

#include <math.h>
#include <stdio.h>

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { ROUNDS = 5, STEPS = 1000 };
static const char MODEL[] = "models/chairlift-moving.json";
static const double STEPS_TARGET = 2000;
static const double GROWTH_TARGET = 1.2;

// s, with the equilibrium; negative after a failure.
static double time_modes(const char *element_length, double *nodes) {
  funis_simulation *simulation = funis_create();
  bool solved = simulation &&
                funis_override(simulation, "ropeway.element_length", element_length) == FUNIS_OK &&
                funis_load_file(simulation, MODEL) == FUNIS_OK &&
                funis_result(simulation, "solver.nodes", nodes) == FUNIS_OK;
  double start = wall_clock();
  solved = solved && funis_solve_modes(simulation) == FUNIS_OK;
  double seconds = wall_clock() - start;
  if (simulation && !solved) {
    (void)fprintf(stderr, "%s\n", funis_error(simulation));
  }
  funis_destroy(simulation);
  return solved ? seconds : -1;
}

// Modes and steps take turns, so that both meet the same load on the machine.
static bool compare_with_steps(void) {
  funis_simulation *run = funis_create();
  bool ran = run && funis_load_file(run, MODEL) == FUNIS_OK && funis_start(run) == FUNIS_OK;
  double modes = 0;
  double step = 0;
  double nodes = 0;
  for (int round = 0; ran && round < ROUNDS; round++) {
    double start = wall_clock();
    for (int index = 0; ran && index < STEPS; index++) {
      ran = funis_step(run) == FUNIS_OK;
    }
    step += (wall_clock() - start) / (ROUNDS * STEPS);
    double seconds = time_modes("0.5", &nodes);
    ran = ran && seconds > 0;
    modes += seconds / ROUNDS;
  }
  funis_destroy(run);
  printf("modes: 20 of the chairlift, with its statics, %.3f s; a step %.3f ms\n", modes,
         1e3 * step);
  return ran && report_target("modes / step", modes / step, STEPS_TARGET);
}

// Bytes at the peak of a child process. Children must come in order of size.
static double peak_memory(const char *element_length) {
  double nodes = 0;
  (void)fflush(stdout);
  pid_t child = fork();
  if (child == 0) {
    _exit(time_modes(element_length, &nodes) > 0 ? 0 : 1);
  }
  int status = 1;
  struct rusage usage;
  bool measured = child > 0 && waitpid(child, &status, 0) == child && status == 0 &&
                  getrusage(RUSAGE_CHILDREN, &usage) == 0;
  return measured ? 1024.0 * (double)usage.ru_maxrss : NAN;
}

// The meshes have 1, 2 and 8 times the nodes, so that the fixed base drops out.
static bool compare_memory(void) {
  double base = peak_memory("0.5");
  double twice = peak_memory("0.25") - base;
  double eightfold = peak_memory("0.0625") - base;
  printf("modes: %.1f MB more for twice the nodes, %.1f MB for eight times\n", twice / 1e6,
         eightfold / 1e6);
  return report_target("memory for each further node, large / small", eightfold / (7 * twice),
                       GROWTH_TARGET);
}

int main(void) {
  print_processor();
  bool met = compare_memory();
  return compare_with_steps() && met ? 0 : 1;
}
