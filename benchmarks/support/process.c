#include "process.h"

#include <dirent.h>
#include <fcntl.h>
#include <ftw.h>
#include <math.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>

extern char **environ;

#define RESULTS "/benchmarks/results"
enum { PATH_SIZE = 4096 };

static double children_seconds(void) {
  struct rusage usage = {0};
  (void)getrusage(RUSAGE_CHILDREN, &usage);
  return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
         1e-6 * (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

static bool run_quietly(const char *const *words) {
  union {
    const char *const *constant;
    char *const *plain; // as posix_spawn wants them, though it changes none
  } arguments = {words};
  posix_spawn_file_actions_t actions;
  if (posix_spawn_file_actions_init(&actions) != 0) {
    return false;
  }
  pid_t child = 0;
  int status = -1;
  bool ended = posix_spawn_file_actions_addopen(&actions, 1, "/dev/null", O_WRONLY, 0) == 0 &&
               posix_spawn_file_actions_adddup2(&actions, 1, 2) == 0 &&
               posix_spawn(&child, *words, &actions, NULL, arguments.plain, environ) == 0 &&
               waitpid(child, &status, 0) == child;
  (void)posix_spawn_file_actions_destroy(&actions);
  return ended && status == 0;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
  (void)status, (void)kind, (void)walk;
  return remove(path);
}

double time_process(const struct process *process) {
  char program[PATH_SIZE];
  char folder[PATH_SIZE];
  (void)snprintf(program, sizeof program, "%s/funis", process->build);
  (void)snprintf(folder, sizeof folder, "%s" RESULTS, process->build);
  const char *words[5 + 2 * MOST_OVERRIDES + 1] = {
      program, process->command ? process->command : "run", process->model, "-o", folder};
  for (int index = 0; process->overrides[index]; index++) {
    words[5 + 2 * index] = "--set";
    words[6 + 2 * index] = process->overrides[index];
  }
  (void)nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS); // there is none at first
  double before = children_seconds();
  if (run_quietly(words)) {
    return children_seconds() - before;
  }
  (void)fprintf(stderr, "%s failed on %s; see %s/summary.json\n", program, process->model, folder);
  return NAN;
}

double written_bytes(const struct process *process) {
  char path[PATH_SIZE];
  (void)snprintf(path, sizeof path, "%s" RESULTS, process->build);
  DIR *folder = opendir(path);
  if (!folder) {
    return NAN;
  }
  double bytes = 0;
  for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
    struct stat status;
    if (fstatat(dirfd(folder), entry->d_name, &status, 0) == 0 && S_ISREG(status.st_mode)) {
      bytes += (double)status.st_size;
    }
  }
  (void)closedir(folder);
  return bytes;
}

// The cell after `commas` commas, or NULL.
static const char *cell_of(const char *line, int commas) {
  for (; line && commas > 0; commas--) {
    line = strchr(line, ',');
    line = line ? line + 1 : NULL;
  }
  return line;
}

static int find_column(const char *header, const char *name) {
  for (int column = 0; header; column++, header = cell_of(header, 1)) {
    if (strcspn(header, ",\n") == strlen(name) && strncmp(header, name, strlen(name)) == 0) {
      return column;
    }
  }
  return -1;
}

bool read_history(const struct process *process, const char *column, struct history *history) {
  char line[2 * PATH_SIZE];
  (void)snprintf(line, sizeof line, "%s" RESULTS "/history.csv", process->build);
  FILE *file = fopen(line, "r");
  int place = file && fgets(line, sizeof line, file) ? find_column(line, column) : -1;
  history->count = 0;
  while (place >= 0 && history->count < MOST_ROWS && fgets(line, sizeof line, file)) {
    const char *cell = cell_of(line, place);
    history->values[history->count++] = cell ? strtod(cell, NULL) : NAN;
  }
  if (file) {
    (void)fclose(file);
  }
  if (history->count == 0) {
    (void)fprintf(stderr, "the history of %s lacks %s\n", process->model, column);
  }
  return history->count > 0;
}
