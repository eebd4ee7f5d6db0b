// A run of the program as a whole process, and the history that it writes.
#ifndef FUNIS_BENCHMARKS_PROCESS_H
#define FUNIS_BENCHMARKS_PROCESS_H

#include <stdbool.h>

enum { MOST_OVERRIDES = 12, MOST_ROWS = 512 };

struct process {
  const char *build; // the folder that has the program
  const char *model;
  const char *overrides[MOST_OVERRIDES + 1]; // PATH=VALUE, ended by NULL
  const char *command;                       // or NULL for run
};

// Seconds of processor time, the system's included, for a run into a new folder. NaN, with a
// complaint, if the run fails.
double time_process(const struct process *process);

// Bytes in the folder of the last such run.
double written_bytes(const struct process *process);

struct history {
  int count;
  double values[MOST_ROWS];
};

// A column of the last such run. False, with a complaint, if there is none.
bool read_history(const struct process *process, const char *column, struct history *history);

#endif
