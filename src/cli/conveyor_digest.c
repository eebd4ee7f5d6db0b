#include "cli/conveyor_digest.h"

#include "cli/printing.h"

#include <math.h>
#include <stdio.h>

static bool is_run(const cJSON *summary) {
  return has_words(summary, "analysis", "run");
}

// A result of `object`, whose path is `group` and its own name. `which` is "min" or "max".
static double worst(const cJSON *summary, const char *group, const cJSON *object, const char *key,
                    const char *which) {
  struct text column;
  (void)snprintf(column.at, sizeof column.at, "%s%s.%s", group, object->string, key);
  return is_run(summary) ? number(member(member(summary, "extremes"), column.at), which)
                         : number(object, key);
}

static struct text span(const cJSON *summary, const char *group, const cJSON *object,
                        const char *key, const char *unit) {
  struct text text = amount(worst(summary, group, object, key, "min"), unit);
  struct text greatest = amount(worst(summary, group, object, key, "max"), unit);
  size_t length = strlen(text.at);
  if (strcmp(text.at, greatest.at) != 0) {
    (void)snprintf(text.at + length, sizeof text.at - length, " to %.40s", greatest.at);
  }
  return text;
}

static void print_belt(const cJSON *summary) {
  const cJSON *belt = member(member(summary, "ropes"), "belt");
  const cJSON *conveyor = member(summary, "conveyor");
  printf("\nBelt%s\n  length %.7g m, tension %s to %s\n  sag up to %.2f %% of the spacing\n",
         is_run(summary) ? ", over the run" : "", number(belt, "length"),
         amount(worst(summary, "ropes.", belt, "tension_min", "min"), "N").at,
         amount(worst(summary, "ropes.", belt, "tension_max", "max"), "N").at,
         100 * worst(summary, "", conveyor, "sag", "max"));
  for (int index = 0; index < 2; index++) {
    const cJSON *factor = member(member(summary, "worst"),
                                 index ? "transient_safety_factor" : "running_safety_factor");
    if (factor) {
      printf("  safety factor %.2f in %s\n", number(factor, "value"),
             index ? "transients" : "steady running");
    }
  }
  if (member(conveyor, "fill")) {
    printf("  the trough is %.0f %% full\n", 100 * number(conveyor, "fill"));
  }
  if (member(conveyor, "discharge")) {
    printf("  %.0f kg of bulk are discharged in the stop\n", number(conveyor, "discharge"));
  }
}

static void print_pulley(const cJSON *summary, const cJSON *pulley) {
  printf("  %-12s resultant %s at %.2f rad, tension %s in and %s out\n", pulley->string,
         amount(worst(summary, "wheels.", pulley, "resultant", "max"), "N").at,
         rounded(number(pulley, "resultant_angle")),
         amount(worst(summary, "wheels.", pulley, "tension_in", "max"), "N").at,
         amount(worst(summary, "wheels.", pulley, "tension_out", "max"), "N").at);
  if (number(pulley, "holdback_torque") > 0 || number(pulley, "peak_holdback_torque") > 0) {
    printf("  %-12s holdback torque %s static", "",
           amount(number(pulley, "holdback_torque"), "N m").at);
    printf(member(pulley, "peak_holdback_torque") ? ", and %s at its peak\n" : "\n",
           amount(number(pulley, "peak_holdback_torque"), "N m").at);
  }
}

static void print_curve(const cJSON *summary, const char *group, const cJSON *curve) {
  bool is_transition = member(curve, "length");
  double needed = number(curve, is_transition ? "needed_length" : "needed_radius");
  printf("  %-12s %s %.5g m, ", curve->string, is_transition ? "length" : "radius",
         number(curve, is_transition ? "length" : "radius"));
  printf(needed < 1e6 ? "needs %.4g m" : "none will do", needed);
  printf("%s%s", *words(curve, "cause") ? " for " : "", words(curve, "cause"));
  if (member(curve, "drift_max")) {
    printf("; drift %.3f to %.3f m", worst(summary, group, curve, "drift_min", "min"),
           worst(summary, group, curve, "drift_max", "max"));
  }
  printf("\n");
}

static void print_carrying_curve(const cJSON *summary, const cJSON *curve) {
  print_curve(summary, "conveyor.carry.curves.", curve);
}

static void print_returning_curve(const cJSON *summary, const cJSON *curve) {
  print_curve(summary, "conveyor.return.curves.", curve);
}

static void print_machinery(const cJSON *summary) {
  const cJSON *drive = member(summary, "drive");
  const cJSON *take_up = member(summary, "tensioner");
  const cJSON *conveyor = member(summary, "conveyor");
  printf("\nDrives and take-up%s\n  speed up to %.4g m/s, motor power %s in all\n",
         is_run(summary) ? ", over the run" : "",
         rounded(worst(summary, "", drive, "speed", "max")),
         span(summary, "", conveyor, "motor_power", "W").at);
  printf("  main drive: pull %s, friction used up to %.3f\n",
         span(summary, "", drive, "pull", "N").at,
         worst(summary, "", drive, "friction_used", "max"));
  printf("  take-up: travel %.3f", rounded(worst(summary, "", take_up, "travel", "min")));
  printf(is_run(summary) ? " to %.3f m" : " m",
         rounded(worst(summary, "", take_up, "travel", "max")));
  printf(", force %s\n  the take-up needs %s, for %s\n",
         span(summary, "", take_up, "force", "N").at,
         amount(number(take_up, "least_force"), "N").at, words(take_up, "cause"));
  if (has_words(summary, "analysis", "line")) {
    printf("  main resistance %s, lift %s, local resistances %s\n  least tension for sag %s "
           "carrying and %s returning, and against slip %s\n",
           amount(number(conveyor, "main_resistance"), "N").at,
           amount(number(conveyor, "lift_force"), "N").at,
           amount(number(conveyor, "local_resistance"), "N").at,
           amount(number(member(conveyor, "carry"), "least_tension"), "N").at,
           amount(number(member(conveyor, "return"), "least_tension"), "N").at,
           member(drive, "least_tension") ? amount(number(drive, "least_tension"), "N").at
                                          : "none will do");
  }
}

void print_conveyor(const cJSON *summary) {
  const cJSON *carrying = member(member(summary, "conveyor"), "carry");
  const cJSON *returning = member(member(summary, "conveyor"), "return");
  print_belt(summary);
  print_rows(summary, member(summary, "wheels"),
             is_run(summary) ? "Pulleys, each figure at its peak" : "Pulleys", print_pulley);
  print_rows(summary, member(carrying, "curves"), "Curves of the carrying side",
             print_carrying_curve);
  print_rows(summary, member(returning, "curves"), "Curves of the return side",
             print_returning_curve);
  print_rows(summary, member(carrying, "transitions"), "Transitions of the carrying side",
             print_carrying_curve);
  print_rows(summary, member(returning, "transitions"), "Transitions of the return side",
             print_returning_curve);
  print_machinery(summary);
}
