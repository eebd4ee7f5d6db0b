// Prints docs/combinations.md from the list of force modules.
#include "kernel/forces/module.h"

#include <stdio.h>

static const char *const HEADINGS[CIRCUMSTANCE_COUNT] = {
    [WITH_MODES] = "`modes`",         [WITH_RESPONSE] = "`response`",
    [WITH_THETA] = "`theta` below 1", [WITH_FLOW] = "A mesh in place",
    [WITH_WHEELS] = "Wheels",         [WITH_CARRIERS] = "Carriers",
    [WITH_LOOP] = "A closed rope",    [WITH_FLUID] = "A fluid",
    [WITH_FRAME] = "A spinning frame"};

int main(void) {
  printf("# What works with what\n\n"
         "Each row is a kind of force that a model can have besides its cables and contacts.\n"
         "All of them work in `static`, and in `run` with the default scheme. A combination\n"
         "that does not work is refused, with exit status 2 and a message that names the key.\n"
         "A rope with a `transport_speed` is on a mesh in place.\n\n"
         "| Force |");
  for (int column = 0; column < CIRCUMSTANCE_COUNT; column++) {
    printf(" %s |", HEADINGS[column]);
  }
  printf("\n|---|");
  for (int column = 0; column < CIRCUMSTANCE_COUNT; column++) {
    printf("---|");
  }
  for (const struct force_module *const *module = FORCE_MODULES; *module; module++) {
    printf("\n| %s |", (*module)->name);
    for (int column = 0; column < CIRCUMSTANCE_COUNT; column++) {
      const char *limit = (*module)->supports[column].limit;
      printf(" %s |", limit ? limit : "Yes");
    }
  }
  printf("\n\n[Nonlinear response](response.md) says which schedules may vary in a response.\n"
         "The machines add limits of their own:\n\n"
         "- Neither a ropeway nor a conveyor can be in a spinning frame.\n"
         "- `line` takes no loads on a ropeway's haul rope.\n"
         "- A conveyor has no `response`, and its belt cannot be a rod.\n");
  return 0;
}
