// How the cost and the memory of a node grow from the chairlift to a line ten times as long, what a
// second thread gains there, and a run of a million nodes. Run it from the top of the tree.
#include "funis.h"
#include "support/yardstick.h"

#include <stdbool.h>
#include <stdio.h>

enum { ROUNDS = 20 };
static const double GROWTH_TARGET = 1.5;
static const double BYTES_TARGET = 2000;

struct sized_run {
  const char *model, *threads;
  const char *key, *value; // one more override, or NULL
  int steps;               // in a round
  funis_simulation *simulation;
  double nodes;
  double bytes;
  double seconds; // for each node and step
};

static bool succeeded(const struct sized_run *run, funis_status status) {
  if (status != FUNIS_OK) {
    (void)fprintf(stderr, "%s\n", funis_error(run->simulation));
  }
  return status == FUNIS_OK;
}

static bool take_round(struct sized_run *run, double share) {
  double start = wall_clock();
  for (int step = 0; step < run->steps; step++) {
    if (!succeeded(run, funis_step(run->simulation))) {
      return false;
    }
  }
  run->seconds += share * (wall_clock() - start) / (run->steps * run->nodes);
  return true;
}

// The first round lets the buffers grow, and is not timed.
static bool begin(struct sized_run *run) {
  double before = heap_bytes();
  funis_simulation *own = run->simulation = funis_create();
  bool begun = own && succeeded(run, funis_override(own, "simulation.threads", run->threads)) &&
               (!run->key || succeeded(run, funis_override(own, run->key, run->value))) &&
               succeeded(run, funis_load_file(own, run->model)) &&
               succeeded(run, funis_start(own)) &&
               succeeded(run, funis_result(own, "solver.nodes", &run->nodes)) && take_round(run, 0);
  run->bytes = heap_bytes() - before;
  return begun;
}

// The runs take turns, so that all meet the same load on the machine.
static bool measure(struct sized_run *runs, int count, int rounds) {
  bool ran = true;
  for (int index = 0; index < count; index++) {
    ran = ran && begin(&runs[index]);
  }
  for (int turn = 0; turn < rounds * count; turn++) {
    ran = ran && take_round(&runs[turn % count], 1.0 / rounds);
  }
  for (const struct sized_run *run = runs; run < runs + count; run++) {
    printf("%s on %s thread(s): %.0f nodes, %.0f ns for each node and step, %.0f MB\n", run->model,
           run->threads, run->nodes, 1e9 * run->seconds, run->bytes / 1e6);
    funis_destroy(run->simulation);
  }
  return ran;
}

int main(void) {
  struct sized_run lines[] = {
      {.model = "models/chairlift-moving.json", .threads = "1", .steps = 200},
      {.model = "benchmarks/long-line.json", .threads = "1", .steps = 40},
      {.model = "benchmarks/long-line.json", .threads = "2", .steps = 40}};
  if (!measure(lines, 3, ROUNDS)) {
    return 1;
  }
  bool met = report_target("cost of a node, long / short", lines[1].seconds / lines[0].seconds,
                           GROWTH_TARGET);
  met &= report_target("bytes for each further node",
                       (lines[1].bytes - lines[0].bytes) / (lines[1].nodes - lines[0].nodes),
                       BYTES_TARGET);
  printf("  %-29s %.2f\n", "speed with a second thread", lines[1].seconds / lines[2].seconds);
  struct sized_run million = {.model = "models/shaken-span.json",
                              .threads = "2",
                              .key = "ropes.span.elements",
                              .value = "1000000",
                              .steps = 5};
  return measure(&million, 1, 2) &&
                 report_target("bytes for each node", million.bytes / million.nodes,
                               BYTES_TARGET) &&
                 met
             ? 0
             : 1;
}
