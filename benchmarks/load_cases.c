// The cost of a study of 50 line calculations, with its envelopes and all its reports, as a whole
// process. Run it from the top of the tree.
#include "support/process.h"
#include "support/yardstick.h"

#include <libgen.h>
#include <stdio.h>

enum { ROUNDS = 3, YARDSTICK_NODES = 3000, TARGET = 3000 };

int main(int count, char **words) {
  char build[4096];
  (void)snprintf(build, sizeof build, "%s/..", count > 0 ? dirname(*words) : ".");
  const struct process study = {
      .build = build, .model = "benchmarks/load-cases.json", .command = "study"};
  double seconds = 0;
  double solve = 0;
  for (int round = 0; round < ROUNDS; round++) {
    seconds += time_process(&study);
    solve += banded_solve_processor_time(YARDSTICK_NODES);
  }
  printf("%s: %.2f s of processor time\n", study.model, seconds / ROUNDS);
  return report_target("dgbsv for 50 load cases by line", seconds / solve, TARGET) ? 0 : 1;
}
