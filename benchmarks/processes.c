// Small models as whole processes, start-up and files included, each at a setting that is checked
// against a fine one. It prints a table of docs/speed.md. Run it from the top of the tree.
#include "support/circling.h"
#include "support/process.h"
#include "support/yardstick.h"

#include <libgen.h>
#include <stdlib.h>
#include <string.h>

enum { TURNS = 21, CHAIN_ROWS = 50 }; // timed runs; rows in a period of the chain

struct setting {
  int elements;
  double step; // s
};

struct subject {
  const char *model, *mesh_key;
  const char *overrides[6];
  const char *columns[2]; // the result, or two components of it
  struct setting fine;
};

// Prints the error, and returns whether it is within the limits.
typedef bool judge(const struct history *found, const struct history *fine, const double *limits);

struct row {
  const char *title;
  const struct subject *subject;
  struct setting setting;
  judge *is_accurate;
  double limits[2];
  double moordyn_cost, target; // dgbsv solves of 3000 nodes; 0 where there is none
};

static double greatest_size(const struct history *history, int first, double offset) {
  double size = 0;
  for (int row = first; row < history->count; row++) {
    size = worse(size, fabs(history->values[row] - offset));
  }
  return size;
}

static bool print_difference(const struct history *found, const struct history *fine, double scale,
                             double limit) {
  double difference = 0;
  for (int row = 0; row < fine->count; row++) {
    difference = worse(difference, 100 * fabs(found->values[row] - fine->values[row]) / scale);
  }
  printf("%.2f of %g %%", difference, limit);
  return difference <= limit;
}

static bool judge_history(const struct history *found, const struct history *fine,
                          const double *limits) {
  return print_difference(found, fine, greatest_size(fine, 0, 0), *limits);
}

static bool judge_travel(const struct history *found, const struct history *fine,
                         const double *limits) {
  return print_difference(found, fine, greatest_size(fine, 0, *fine->values), *limits);
}

// Over the last two periods, as shares of the peak.
static bool judge_peak_and_rms(const struct history *found, const struct history *fine,
                               const double *limits) {
  int first = fine->count - 2 * CHAIN_ROWS;
  double peak = greatest_size(fine, first, 0);
  double squares = 0;
  for (int row = first; row < fine->count; row++) {
    squares += pow((found->values[row] - fine->values[row]) / peak, 2);
  }
  double errors[] = {100 * fabs(greatest_size(found, first, 0) / peak - 1),
                     100 * sqrt(squares / (2 * CHAIN_ROWS))};
  printf("peak %.2f of %g %%; rms %.2f of %g %%", errors[0], limits[0], errors[1], limits[1]);
  return errors[0] <= limits[0] && errors[1] <= limits[1];
}

// Over the 9 s that follow a second in which to settle.
static bool judge_creep(const struct history *found, const struct history *fine,
                        const double *limits) {
  (void)fine;
  double creep = 1e3 * fabs(found->values[found->count - 1] - found->values[10]) / 9;
  printf("%.1g of %g mm/s", creep, *limits);
  return creep <= *limits;
}

// Runs it once, and reads its history if that is wanted. NaN if either fails.
static double run(const char *build, const struct subject *subject, struct setting setting,
                  struct history *history) {
  char mesh[64];
  char step[64];
  (void)snprintf(mesh, sizeof mesh, "%s=%d", subject->mesh_key, setting.elements);
  (void)snprintf(step, sizeof step, "simulation.step=%.17g", setting.step);
  struct process process = {build, subject->model, {mesh, step}, NULL};
  memcpy(&process.overrides[2], subject->overrides, sizeof subject->overrides);
  double seconds = time_process(&process);
  struct history second = {0};
  if (history && (isnan(seconds) || !read_history(&process, subject->columns[0], history) ||
                  (subject->columns[1] && !read_history(&process, subject->columns[1], &second)))) {
    return NAN;
  }
  for (int row = 0; row < second.count; row++) {
    history->values[row] = hypot(history->values[row], second.values[row]);
  }
  return seconds;
}

static int compare_numbers(const void *first, const void *second) {
  return (*(const double *)first > *(const double *)second) -
         (*(const double *)first < *(const double *)second);
}

static double median(double costs[TURNS]) {
  qsort(costs, TURNS, sizeof *costs, compare_numbers);
  return costs[TURNS / 2];
}

// As a new user runs it, with its frames and its report.
static bool measure_tutorial(const char *build) {
  const struct process process = {build, "models/tutorial.json", {NULL}, NULL};
  double costs[TURNS];
  for (int turn = 0; turn < TURNS; turn++) {
    costs[turn] = time_process(&process) / banded_solve_processor_time(3000);
  }
  printf("%s as a whole process\n", process.model);
  bool is_quick = report_target("dgbsv in all", median(costs), 400);
  return report_target("MB written", written_bytes(&process) / 1e6, 15) && is_quick;
}

static bool measure(const char *build, const struct row *row) {
  struct history fine = {0};
  struct history found = {0};
  if (isnan(run(build, row->subject, row->subject->fine, &fine) +
            run(build, row->subject, row->setting, &found)) ||
      found.count != fine.count) {
    printf("| %s | failed |\n", row->title);
    return false;
  }
  printf("| %s | %d | %.3g | ", row->title, row->setting.elements, row->setting.step);
  bool is_accurate = row->is_accurate(&found, &fine, row->limits);
  double costs[TURNS];
  for (int turn = 0; turn < TURNS; turn++) {
    costs[turn] = run(build, row->subject, row->setting, NULL) / banded_solve_processor_time(3000);
  }
  double cost = median(costs);
  double target = row->moordyn_cost > 0 ? row->moordyn_cost / 2 : row->target;
  printf("%s | %.1f | %g%s | ", is_accurate ? "" : ", MISSED", cost, target,
         cost <= target ? "" : ", MISSED");
  printf("%.0d |\n", (int)row->moordyn_cost); // nothing for 0
  (void)fflush(stdout);
  return is_accurate && cost <= target;
}

#define NO_FRAMES "simulation.frame_interval=0"
#define VELOCITY "points.top.velocity="

struct chain_texts {
  char velocity[sizeof VELOCITY + CIRCLING_SIZE], duration[64], interval[64];
};

static struct subject chain_at(double period, struct setting fine, struct chain_texts *texts) {
  memcpy(texts->velocity, VELOCITY, sizeof VELOCITY);
  write_circling(texts->velocity + strlen(VELOCITY), period, 0.2);
  (void)snprintf(texts->duration, sizeof texts->duration, "simulation.duration=%g",
                 CIRCLING_PERIODS * period);
  (void)snprintf(texts->interval, sizeof texts->interval, "simulation.output_interval=%g",
                 period / CHAIN_ROWS);
  return (struct subject){"tests/models/chain.json",
                          "ropes.chain.elements",
                          {NO_FRAMES, texts->velocity, texts->duration, texts->interval},
                          {"points.top.force.x", "points.top.force.z"},
                          fine};
}

static const struct subject ONE_STEP = {"models/shaken-span.json",
                                        "ropes.span.elements",
                                        {"simulation.duration=0.01"},
                                        {"ropes.span.tension_max"},
                                        {1000, 0.0005}};
static const struct subject SPAN = {"models/shaken-span.json",
                                    "ropes.span.elements",
                                    {NO_FRAMES, "simulation.output_interval=0.1"},
                                    {"ropes.span.tension_max"},
                                    {1000, 0.0005}};
static const struct subject SLIDING = {"benchmarks/drum.json",
                                       "ropes.rope.elements",
                                       {NO_FRAMES},
                                       {"points.long.position.z"},
                                       {400, 0.001}};
static const struct subject HELD = {"benchmarks/drum.json",
                                    "ropes.rope.elements",
                                    {NO_FRAMES, "points.long.at=[1,0,-2.3]",
                                     "ropes.rope.length=6.941593", "simulation.duration=10"},
                                    {"points.long.position.z"},
                                    {48, 0.01}};

// MoorDyn 2.7.1 was measured apart, as a whole process at its cheapest setting of the same
// accuracy.
int main(int count, char **words) {
  static struct chain_texts texts[2];
  const struct subject slow = chain_at(3.5, (struct setting){132, 0.005}, &texts[0]);
  const struct subject snapping = chain_at(1.25, (struct setting){264, 0.0005}, &texts[1]);
  const struct row rows[] = {
      {"One step of the shaken span", &ONE_STEP, {100, 0.01}, judge_history, {0.5}, 0, 8},
      {"Shaken span", &SPAN, {50, 0.01}, judge_history, {0.5}, 80, 0},
      {"Shaken span, finer", &SPAN, {100, 0.005}, judge_history, {0.2}, 310, 0},
      {"Chain at 3.5 s", &slow, {28, 0.07}, judge_peak_and_rms, {1, 1}, 61, 0},
      {"Chain at 1.25 s, with snaps",
       &snapping,
       {48, 0.025 / 6},
       judge_peak_and_rms,
       {1.5, 2.5},
       105,
       0},
      {"Rope sliding over a drum", &SLIDING, {24, 0.05}, judge_travel, {2}, 0, 20},
      {"Rope held on it", &HELD, {24, 0.1}, judge_creep, {0.06}, 0, 84}};
  char build[4096];
  (void)snprintf(build, sizeof build, "%s/..", count > 0 ? dirname(*words) : ".");
  print_processor();
  printf("one solve takes %.2f ms of it\n", 1e3 * banded_solve_processor_time(3000));
  printf("\n| Case | Elements | Step (s) | Error, of that allowed | Cost | Target | MoorDyn "
         "|\n|---|---|---|---|---|---|---|\n");
  bool met = true;
  for (size_t index = 0; index < sizeof rows / sizeof *rows; index++) {
    met &= measure(build, &rows[index]);
  }
  printf("\n");
  return measure_tutorial(build) && met ? 0 : 1;
}
