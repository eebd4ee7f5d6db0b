#include "kernel/model/settings.h"

#include <math.h>
#include <string.h>

const char *const SOLVER_NAMES[] = {"auto",
                                    "structured",
                                    "siconos-nsn",
                                    "siconos-nsgs",
                                    "siconos-prox",
                                    "siconos-lemke",
                                    "siconos-lcp-newton",
                                    "siconos-pgs",
                                    NULL};

double number_for(const struct numbers_by_name *numbers, const char *name) {
  for (int index = 0; index < numbers->count; index++) {
    if (strcmp(numbers->items[index].name, name) == 0) {
      return numbers->items[index].value;
    }
  }
  return numbers->common;
}

bool reaches_multiple(const struct settings *settings, double interval, double from, double to) {
  double margin = 1e-6 * settings->step;
  return to - from >= interval ||
         floor((to + margin) / interval) > floor((from + margin) / interval);
}
