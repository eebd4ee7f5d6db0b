// Usage: tramway_survey FIRST END [STRIDE]
// Starts and stops the plausible tramways with those numbers, and saves the models that do not
// pass. Fails if more than 1 % stop, or if any that finishes breaks a law.
#include "base/clock.h"
#include "support/plausible.h"

#include <stdlib.h>

struct outcome {
  double line_miss;   // of the drive's tensions at rest, between the catenaries and the mesh
  double energy_miss; // over the energy that has moved or been dissipated
  double steps;
  char error[MESSAGE_SIZE]; // "" if it finished
};

static funis_status open_machine(funis_simulation *simulation, const struct machine *machine,
                                 bool at_rest) {
  funis_status status = at_rest ? funis_override(simulation, "tramway.drive.speed", "0") : FUNIS_OK;
  return status == FUNIS_OK ? funis_load_text(simulation, machine->json) : status;
}

static funis_status run_machine(funis_simulation *run, funis_simulation *line,
                                struct outcome *outcome) {
  funis_status status = funis_start(run);
  double energy = 0;
  if (status == FUNIS_OK) {
    outcome->line_miss =
        larger(fabs(result(run, "drive.tension_in") / result(line, "drive.tension_in") - 1),
               fabs(result(run, "drive.tension_out") / result(line, "drive.tension_out") - 1));
  }
  while (status == FUNIS_OK && funis_time(run) < funis_duration(run)) {
    status = funis_step(run);
    outcome->energy_miss = larger(outcome->energy_miss, fabs(result(run, "energy.residual")));
    energy = larger(energy, result(run, "energy.kinetic") + result(run, "energy.dissipated"));
    outcome->steps = (double)run->state.counters.steps;
  }
  outcome->energy_miss /= energy;
  return status;
}

static struct outcome try_machine(const struct machine *machine) {
  struct outcome outcome = {0};
  funis_simulation *line = funis_create();
  funis_simulation *run = funis_create();
  if (open_machine(line, machine, true) != FUNIS_OK || funis_solve_line(line) != FUNIS_OK) {
    format_text(outcome.error, MESSAGE_SIZE, "%s", funis_error(line));
  } else if (open_machine(run, machine, false) != FUNIS_OK ||
             run_machine(run, line, &outcome) != FUNIS_OK) {
    format_text(outcome.error, MESSAGE_SIZE, "%s", funis_error(run));
  }
  funis_destroy(line);
  funis_destroy(run);
  return outcome;
}

int main(int count, char **arguments) {
  struct machine_range range = machine_range_of(count, arguments);
  int run = 0;
  int stopped = 0;
  int broken = 0;
  printf("number  steps seconds     line   energy\n");
  for (int number = range.first; number < range.end; number += range.stride, run++) {
    struct machine machine;
    begin_machine(&machine, number);
    draw_tramway(&machine);
    double start = processor_clock();
    struct outcome outcome = try_machine(&machine);
    const char *fault = *outcome.error                  ? outcome.error
                        : !(outcome.line_miss < 0.02)   ? "its line calculation misses its mesh"
                        : !(outcome.energy_miss < 0.03) ? "its energy does not balance"
                                                        : "";
    printf("%6d %6.0f %7.1f %8.1e %8.1e %s\n", number, outcome.steps, processor_clock() - start,
           outcome.line_miss, outcome.energy_miss, fault);
    if (*fault || getenv("FUNIS_SHOW")) {
      save_machine(&machine, "tramway", number);
    }
    (void)fflush(stdout);
    stopped += *outcome.error != '\0';
    broken += *fault && !*outcome.error;
  }
  printf("%d run, %d stopped with a message, %d broke a law\n", run, stopped, broken);
  return run == 0 || 100 * stopped > run || broken > 0;
}
