// Error against cost, by step, mesh and tolerance, for the belt drive, a shaken span and the
// chairlift's stop. It prints the tables of docs/speed.md. Run it from the top of the
// tree.
#include "support/trial.h"
#include "support/yardstick.h"

#include <math.h>
#include <stdio.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

// Exudyn 1.11 on the belt at its fastest sound setting, measured apart, in dgbsv solves of 3000
// nodes for each simulated second.
static const double EXUDYN_COST = 380;
static const double MOORDYN_TENSIONS[] = {47.0e3, 62.3e3}; // N, the range of the largest

static void print_setting(struct setting setting, const struct trial *trial) {
  if (setting.tolerance > 0) {
    printf("| %g | tolerance 1e%.0f ", setting.mesh, log10(setting.tolerance));
  } else {
    printf("| %g | %g ", setting.mesh, setting.step);
  }
  printf("| %.0f ", trial->steps);
}

static void print_cost(double cost) {
  printf("| %.*f |\n", cost < 1 ? 2 : cost < 100, cost);
  (void)fflush(stdout);
}

static double percent_off(double value, double expected) {
  return 100 * fabs(value / expected - 1);
}

// Lowers `cheapest` to the least cost within the tolerances. That of the slip arc stays one element
// of the model as shipped, or a coarser mesh would loosen its own test.
static bool tabulate_belt(bool in_place, const struct setting *settings, int count,
                          double *cheapest) {
  const struct subject belt = {.model = "models/belt-drive.json",
                               .mesh_key = "ropes.belt.element_length",
                               .key = in_place ? "ropes.belt.transport_speed" : NULL,
                               .value = "5",
                               .means = {"wheels.driver.tension_in", "wheels.driver.tension_out",
                                         "wheels.driven.rim_speed", "wheels.driver.slip_angle",
                                         "wheels.driven.slip_angle"},
                               .settled = 3,
                               .interval = in_place ? 0.2 : 0.04};
  double arc = log((120e3 - 100) / (80e3 - 100)) / 0.3; // rho v^2 is 100 N
  printf("\nBelt drive, %s\n\n", in_place ? "mesh in place" : "moving mesh");
  printf("| Element (m) | Step (s) | Steps | Tensions (%%) | Speed loss (%%) | Slip arcs (rad) "
         "| Sound | Cost |\n|---|---|---|---|---|---|---|---|\n");
  for (int index = 0; index < count; index++) {
    struct trial trial;
    if (!run_trial(&belt, settings[index], &trial)) {
      return false;
    }
    double tension = worse(percent_off(trial.means[0], 120e3), percent_off(trial.means[1], 80e3));
    double loss = percent_off(1 - trial.means[2] / 5, 1e-3);
    double slip = worse(fabs(trial.means[3] - arc), fabs(trial.means[4] - arc));
    bool sound = tension <= 0.5 && loss <= 2 && slip <= 0.1;
    *cheapest = sound ? fmin(*cheapest, trial.cost) : *cheapest;
    print_setting(settings[index], &trial);
    printf("| %.2f | %.2f | %.3f | %s ", tension, loss, slip, sound ? "yes" : "no");
    print_cost(trial.cost);
  }
  return true;
}

static bool measure_belt(void) {
  const struct setting moving[] = {{0.5, 0.04, 0},     {0.5, 0.02, 0},    {0.25, 0.04, 0},
                                   {0.25, 0.02, 0},    {0.25, 0.01, 0},   {0.25, 0.005, 0},
                                   {0.25, 0.00125, 0}, {0.125, 0.005, 0}, {0.25, 0, 1e-2},
                                   {0.25, 0, 1e-3},    {0.25, 0, 1e-4}};
  const struct setting in_place[] = {
      {0.5, 0.2, 0},   {0.5, 0.05, 0},   {0.25, 0.2, 0},  {0.25, 0.1, 0},  {0.25, 0.05, 0},
      {0.25, 0.01, 0}, {0.125, 0.05, 0}, {0.25, 0, 1e-2}, {0.25, 0, 1e-3}, {0.25, 0, 1e-4}};
  double cheapest[2] = {INFINITY, INFINITY};
  if (!tabulate_belt(false, moving, COUNT(moving), &cheapest[0]) ||
      !tabulate_belt(true, in_place, COUNT(in_place), &cheapest[1])) {
    return false;
  }
  printf("\n  %-45s %.2f\n", "belt: cheapest sound setting, moving mesh", cheapest[0]);
  return report_target("belt: cheapest sound setting, either mesh", fmin(cheapest[0], cheapest[1]),
                       EXUDYN_COST / 50);
}

// Sound: both extremes round to MoorDyn's, and not by luck, since the whole history is right too.
static bool measure_span(void) {
  const struct subject span = {
      .model = "models/shaken-span.json",
      .mesh_key = "ropes.span.elements",
      .finals = {"extremes.ropes.span.tension_max.min", "extremes.ropes.span.tension_max.max"},
      .signal = "ropes.span.tension_max",
      .interval = 0.1};
  const struct setting settings[] = {
      {1000, 0.0005, 0}, {1000, 0.01, 0}, {100, 0.002, 0}, {100, 0.005, 0}, {100, 0.01, 0},
      {100, 0.02, 0},    {100, 0.05, 0},  {50, 0.01, 0},   {25, 0.01, 0},   {10, 0.01, 0},
      {100, 0, 1e-3},    {100, 0, 1e-4},  {100, 0, 1e-5}};
  struct trial reference = {0};
  double cheapest = INFINITY;
  printf("\nShaken span\n\n| Elements | Step (s) | Steps | Least (kN) | Greatest (kN) "
         "| History (%%) | Sound | Cost |\n|---|---|---|---|---|---|---|---|\n");
  for (int index = 0; index < COUNT(settings); index++) {
    struct trial trial;
    if (!run_trial(&span, settings[index], &trial)) {
      return false;
    }
    reference = index == 0 ? trial : reference;
    double history = 100 * signal_error(&trial, &reference);
    bool sound = fabs(trial.finals[0] - MOORDYN_TENSIONS[0]) <= 50 &&
                 fabs(trial.finals[1] - MOORDYN_TENSIONS[1]) <= 50 && history <= 0.5;
    cheapest = sound ? fmin(cheapest, trial.cost) : cheapest;
    print_setting(settings[index], &trial);
    printf("| %.3f | %.3f | %.2f | %s ", trial.finals[0] / 1e3, trial.finals[1] / 1e3, history,
           sound ? "yes" : "no");
    print_cost(trial.cost);
  }
  printf("\n  span: cheapest sound setting %.2f\n", cheapest);
  return isfinite(cheapest);
}

// A `reference` that has taken no steps becomes the first row.
static bool print_stops(const struct subject *stop, const struct setting *settings, int count,
                        struct trial *reference) {
  printf("| Element (m) | Step (s) | Steps | Stop time (%%) | Peak tension (%%) | Peak swing (%%) "
         "| History (%%) | Cost |\n|---|---|---|---|---|---|---|---|\n");
  for (int index = 0; index < count; index++) {
    struct trial trial;
    if (!run_trial(stop, settings[index], &trial)) {
      return false;
    }
    *reference = reference->steps == 0 ? trial : *reference;
    print_setting(settings[index], &trial);
    for (int column = 0; column < 3; column++) {
      printf("| %.2f ", percent_off(trial.finals[column], reference->finals[column]));
    }
    printf("| %.2f ", 100 * signal_error(&trial, reference));
    print_cost(trial.cost);
  }
  return true;
}

static bool measure_stop(void) {
  struct subject stop = {
      .model = "models/chairlift-stop-up.json",
      .mesh_key = "ropeway.element_length",
      .finals = {"braking.stop_time", "extremes.ropes.haul.tension_max.max", "worst.swing.value"},
      .signal = "drive.tension_in",
      .interval = 0.2};
  const struct setting moving[] = {{0.25, 0.0025, 0}, {0.5, 0.01, 0}, {0.5, 0.04, 0},
                                   {1, 0.02, 0},      {0.5, 0, 1e-3}, {0.5, 0, 1e-4}};
  const struct setting in_place[] = {{0.25, 0, 1e-5}, {0.5, 0, 1e-4},  {0.5, 0, 1e-3},
                                     {0.5, 0.01, 0},  {0.5, 0.025, 0}, {0.5, 0.05, 0}};
  struct trial reference = {0};
  printf("\nChairlift's stop, on a moving mesh\n\n");
  if (!print_stops(&stop, moving, COUNT(moving), &reference)) {
    return false;
  }
  printf("\n  first row: stop time %.3f s, peak tension %.1f kN, peak swing %.4f rad\n",
         reference.finals[0], reference.finals[1] / 1e3, reference.finals[2]);
  printf("\nChairlift's stop, on a mesh in place\n\n");
  stop.key = "ropeway.mesh";
  stop.value = "in_place";
  return print_stops(&stop, in_place, COUNT(in_place), &reference);
}

int main(void) {
  print_processor();
  bool met = measure_belt();
  met &= measure_span();
  met &= measure_stop();
  return met ? 0 : 1;
}
