// What a real conveyor's equipment adds to the cost of the stop of one of 6 km. Run it from the top
// of the tree.
#include "funis.h"
#include "support/yardstick.h"

#include <stdio.h>

enum { ROUNDS = 5 };

static const char *const EQUIPMENT[][2] = {
    {"conveyor.belt", "{\"class\": \"ST 2500\", \"width\": 1.2}"},
    {"conveyor.bulk_density", "1600"},
    {"conveyor.feeds.chute", "{\"x\": 4, \"rate\": 555, \"interlocked\": true,"
                             " \"skirts\": {\"width\": 0.8, \"length\": 5}}"},
    {"conveyor.cleaners.blades", "{\"area\": 0.03, \"pressure\": 50000}"},
    {"conveyor.ploughs.tail", "{\"x\": 6}"},
    {"conveyor.head.shaft_diameter", "0.3"},
    {"conveyor.tail.shaft_diameter", "0.2"},
    {"conveyor.sections.cold", "{\"from\": 1000, \"to\": 2000, \"resistance\": 0.018}"},
    {"conveyor.trough", "{\"carry\": {\"angle\": 0.61, \"middle_roll\": 0.45, \"side_roll\": 0.55},"
                        " \"return\": {\"angle\": 0.26, \"middle_roll\": 0, \"side_roll\": 0.75}}"},
    {"conveyor.transitions", "{\"tail\": {\"length\": 5}, \"head\": {\"length\": 6}}"},
    {"conveyor.curves.bend", "{\"from\": 500, \"to\": 1500, \"radius\": 6000, \"bank\": 0.07}"},
    {"conveyor.drive.speed", "null"},
    {"conveyor.drive.torque_curve", "[[0, 4e5], [4.4, 5e5], [5.1, 2e5], [5.2, 0]]"},
    {"conveyor.drive.coupling",
     "{\"motor_inertia\": 1000, \"slip_curve\": [[0, 0], [0.03, 2e5], [1, 3e5]]}"},
    {"conveyor.tensioner.friction", "5000"},
    {"conveyor.tensioner.capstan", "{\"force\": 20000}"}};

// NULL if it does not start.
static funis_simulation *start(bool is_equipped) {
  funis_simulation *belt = funis_create();
  bool started = belt && funis_override(belt, "simulation.threads", "1") == FUNIS_OK;
  for (size_t index = 0; started && is_equipped && index < sizeof EQUIPMENT / sizeof *EQUIPMENT;
       index++) {
    started = funis_override(belt, EQUIPMENT[index][0], EQUIPMENT[index][1]) == FUNIS_OK;
  }
  if (started && funis_load_file(belt, "tests/models/overland-6km.json") == FUNIS_OK &&
      funis_start(belt) == FUNIS_OK) {
    return belt;
  }
  (void)fprintf(stderr, "%s\n", belt ? funis_error(belt) : "out of memory");
  funis_destroy(belt);
  return NULL;
}

// The two take turns by the second, so that both meet the same load on the machine.
static bool run_both(double seconds[2]) {
  funis_simulation *belts[2] = {start(false), start(true)};
  bool ran = belts[0] && belts[1];
  for (int turn = 0; ran && funis_time(belts[1]) < funis_duration(belts[1]); turn++) {
    funis_simulation *belt = belts[turn % 2];
    double end = fmin(funis_time(belt) + 1 - 1e-6, funis_duration(belt));
    double before = wall_clock();
    while (ran && funis_time(belt) < end) {
      ran = funis_step(belt) == FUNIS_OK;
    }
    seconds[turn % 2] += wall_clock() - before;
  }
  funis_destroy(belts[0]);
  funis_destroy(belts[1]);
  return ran;
}

int main(void) {
  double seconds[2] = {0};
  for (int round = 0; round < ROUNDS; round++) {
    if (!run_both(seconds)) {
      return 1;
    }
  }
  printf("conveyor of 6 km with its equipment\n");
  return report_target("cost over that without", seconds[1] / seconds[0], 1.2) ? 0 : 1;
}
