// Usage: survey FIRST END [STRIDE]
// Runs the plausible machines with those numbers, and saves the models that do not pass. Fails if
// more than 1 % stop, or if any that finishes breaks a law.
#include "base/clock.h"
#include "support/audit.h"

#include <stdlib.h>

int main(int count, char **arguments) {
  struct machine_range range = machine_range_of(count, arguments);
  int run = 0;
  int stopped = 0;
  int broken = 0;
  printf("number  nodes  steps halved seconds   weight  depth/m     cone   energy     gain\n");
  for (int number = range.first; number < range.end; number += range.stride) {
    struct machine machine;
    draw_machine(&machine, number);
    double start = processor_clock();
    struct audit audit = audit_machine(&machine);
    const char *fault = audit.status != FUNIS_OK ? audit.error : broken_law(&machine, &audit);
    printf("%6d %6.0f %6.0f %6.0f %7.1f %8.1e %8.1e %8.1e %8.1e %8.1e %s\n", number, audit.nodes,
           audit.steps, audit.retried_steps, processor_clock() - start, audit.weight_miss,
           audit.penetration, audit.cone_excess, audit.energy_miss, audit.energy_gain,
           fault ? fault : "");
    if (fault || getenv("FUNIS_SHOW")) {
      save_machine(&machine, "machine", number);
    }
    (void)fflush(stdout);
    run++;
    stopped += audit.status != FUNIS_OK;
    broken += fault && audit.status == FUNIS_OK;
  }
  printf("%d run, %d stopped with a message, %d broke a law\n", run, stopped, broken);
  return run == 0 || 100 * stopped > run || broken > 0;
}
