// What the readable forms of a model's summary share.
#ifndef FUNIS_CLI_PRINTING_H
#define FUNIS_CLI_PRINTING_H

#include "cli/members.h"

struct text {
  char at[512];
};

// Four digits, with k, M or G before the unit.
struct text amount(double value, const char *unit);

// To a millionth, so that round-off prints as 0.
double rounded(double value);

// A sentence or a place, with "belt" and "pulley" for "rope" and "wheel" if the summary is a
// conveyor's.
struct text in_own_words(const cJSON *summary, const char *sentence);

typedef void row_printer(const cJSON *summary, const cJSON *item);

// The heading and the first rows of a list or an object, unless it is empty or NULL.
void print_rows(const cJSON *summary, const cJSON *collection, const char *heading,
                row_printer *print);

#endif
