#include "cli/digest.h"

#include "cli/conveyor_digest.h"
#include "cli/mode_list.h"
#include "cli/model_summary.h"
#include "cli/printing.h"
#include "cli/response_digest.h"
#include "cli/verdict.h"

#include <math.h>
#include <stdio.h>

static double component(const cJSON *object, const char *name, int index) {
  return cJSON_GetNumberValue(cJSON_GetArrayItem(member(object, name), index));
}

static double magnitude(const cJSON *object, const char *name) {
  return hypot(hypot(component(object, name, 0), component(object, name, 1)),
               component(object, name, 2));
}

static double extreme(const cJSON *summary, const char *group, const char *name, const char *key,
                      const char *which) {
  struct text column;
  (void)snprintf(column.at, sizeof column.at, "%s%s.%s", group, name, key);
  return number(member(member(summary, "extremes"), column.at), which);
}

static bool is_line(const cJSON *summary) {
  return has_words(summary, "analysis", "line");
}

static void print_rope(const cJSON *summary, const cJSON *rope) {
  if (is_line(summary)) {
    printf("  %-12s length %.7g m, tension %s to %s\n", rope->string, number(rope, "length"),
           amount(number(rope, "tension_min"), "N").at,
           amount(number(rope, "tension_max"), "N").at);
    return;
  }
  printf("  %-12s length %.7g m, tension %s to %s, lowest z %.5g m\n", rope->string,
         number(rope, "length"),
         amount(extreme(summary, "ropes.", rope->string, "tension_min", "min"), "N").at,
         amount(extreme(summary, "ropes.", rope->string, "tension_max", "max"), "N").at,
         extreme(summary, "ropes.", rope->string, "lowest_z", "min"));
  if (member(rope, "moment_max")) {
    printf("  %-12s bending moment up to %s, torque up to %s\n", "",
           amount(extreme(summary, "ropes.", rope->string, "moment_max", "max"), "N m").at,
           amount(extreme(summary, "ropes.", rope->string, "torque_max", "max"), "N m").at);
  }
  if (member(rope, "effective_tension_min")) {
    printf(
        "  %-12s effective tension %s to %s\n", "",
        amount(extreme(summary, "ropes.", rope->string, "effective_tension_min", "min"), "N").at,
        amount(extreme(summary, "ropes.", rope->string, "effective_tension_max", "max"), "N").at);
  }
}

static void print_misfit(const cJSON *summary, const cJSON *misfit) {
  (void)summary;
  if (member(misfit, "rms")) {
    printf("  %s: rms %.4g over %.0f rows, and %.4g at worst, at %.4g s\n", misfit->string,
           number(misfit, "rms"), number(misfit, "rows"), number(misfit, "worst"),
           number(misfit, "time_of_worst"));
  } else {
    printf("  %s: no row lies within the run\n", misfit->string);
  }
}

static void print_point(const cJSON *summary, const cJSON *point) {
  (void)summary;
  printf("  %-12s at (%.6g, %.6g, %.6g) m, rope force %s\n", point->string,
         rounded(component(point, "position", 0)), rounded(component(point, "position", 1)),
         rounded(component(point, "position", 2)), amount(magnitude(point, "force"), "N").at);
  const cJSON *winch = member(point, "winch");
  if (winch) {
    printf("  %-12s its winch has paid out %.6g m, and runs at %.5g m/s with %s\n", "",
           rounded(number(winch, "paid_out")), rounded(number(winch, "speed")),
           amount(number(winch, "tension"), "N").at);
  }
  const cJSON *body = member(point, "body");
  if (body) {
    printf("  %-12s its body's centre at (%.6g, %.6g, %.6g) m, tilted by %.4g rad\n", "",
           rounded(component(body, "centre", 0)), rounded(component(body, "centre", 1)),
           rounded(component(body, "centre", 2)), rounded(number(body, "tilt")));
  }
}

static void print_wheel(const cJSON *summary, const cJSON *wheel) {
  (void)summary;
  if (!member(wheel, "tension_in")) { // the tensioner of a track rope
    printf("  %-12s travel %.4f m\n", wheel->string, rounded(number(wheel, "travel")));
    return;
  }
  printf("  %-12s load %s, tension %s in and %s out, rim %.5g m/s", wheel->string,
         amount(magnitude(wheel, "force"), "N").at, amount(number(wheel, "tension_in"), "N").at,
         amount(number(wheel, "tension_out"), "N").at, rounded(number(wheel, "rim_speed")));
  if (number(wheel, "slip_angle") > 0) {
    printf(", slip over %.2f rad", number(wheel, "slip_angle"));
  }
  printf("\n");
}

static struct text tower_load(const cJSON *summary, const cJSON *tower, const char *side) {
  struct text text;
  char key[32];
  (void)snprintf(key, sizeof key, "%s.force.z", side);
  if (has_words(summary, "analysis", "run")) {
    (void)snprintf(text.at, sizeof text.at, "%7.2f to %7.2f",
                   -extreme(summary, "towers.", tower->string, key, "max") / 1000,
                   -extreme(summary, "towers.", tower->string, key, "min") / 1000);
  } else {
    (void)snprintf(text.at, sizeof text.at, "%7.2f",
                   -component(member(tower, side), "force", 2) / 1000);
  }
  return text;
}

static void print_tower(const cJSON *summary, const cJSON *tower) {
  printf("  %-12s up %s    down %s\n", tower->string, tower_load(summary, tower, "up").at,
         tower_load(summary, tower, "down").at);
  if (member(tower, "track_up")) {
    printf("  %-12s up %s    down %s\n", "  its saddle", tower_load(summary, tower, "track_up").at,
           tower_load(summary, tower, "track_down").at);
  }
}

static void print_span(const cJSON *summary, const cJSON *span) {
  (void)summary;
  printf("  %-8s to %-8s %8.2f m long, tension %7.2f to %7.2f kN, sag %6.2f m", words(span, "from"),
         words(span, "to"), number(span, "length"), number(span, "tension_lower") / 1000,
         number(span, "tension_upper") / 1000, number(span, "sag"));
  if (member(span, "sag_max")) {
    printf(", at most %.2f", number(span, "sag_max"));
  }
  printf("\n");
}

static void print_drive(const cJSON *summary, bool is_run) {
  const cJSON *drive = member(summary, "drive");
  if (!drive) {
    return;
  }
  printf("\nDrive%s\n  speed %.4g m/s, pull %s, power %s, friction used %.3f\n",
         is_run ? ", at the end" : "", rounded(number(drive, "speed")),
         amount(number(drive, "pull"), "N").at, amount(number(drive, "power"), "W").at,
         number(drive, "friction_used"));
  if (is_run) {
    printf("  over the run: pull %s to %s, friction used up to %.3f, tensioner %.3f to %.3f m\n",
           amount(extreme(summary, "drive", "", "pull", "min"), "N").at,
           amount(extreme(summary, "drive", "", "pull", "max"), "N").at,
           extreme(summary, "drive", "", "friction_used", "max"),
           extreme(summary, "tensioner", "", "travel", "min"),
           extreme(summary, "tensioner", "", "travel", "max"));
  } else if (member(summary, "tensioner")) {
    printf("  tensioner travel %.3f m\n", rounded(number(member(summary, "tensioner"), "travel")));
  }
}

static void print_run_figures(const cJSON *summary) {
  const cJSON *solver = member(summary, "solver");
  const cJSON *energy = member(summary, "energy");
  printf("\nEnergy\n  work %s, dissipated %s, kinetic %s\n  the balance misses %s",
         amount(number(energy, "work"), "J").at, amount(number(energy, "dissipated"), "J").at,
         amount(number(energy, "kinetic"), "J").at, amount(number(energy, "residual"), "J").at);
  if (cJSON_IsTrue(member(energy, "numerical_is_independent"))) {
    printf("; the time step itself has damped %s", amount(number(energy, "numerical"), "J").at);
  }
  printf("\n\nSolver\n  %.0f nodes, %.0f steps of ", number(solver, "nodes"),
         number(solver, "steps"));
  if (number(solver, "longest_step") > 0) {
    printf("%.2g to %.2g s (%.0f rejected, %.0f inaccurate, ", number(solver, "shortest_step"),
           number(solver, "longest_step"), number(solver, "rejected_steps"),
           number(solver, "inaccurate_steps"));
  } else {
    printf("%g s (", number(solver, "step"));
  }
  printf("%.0f retried, %.0f unconverged), penetration %.1g m\n", number(solver, "retried_steps"),
         number(solver, "unconverged_steps"), number(solver, "max_penetration"));
  if (number(solver, "stepping_seconds") > 0) {
    printf("  %.3g s of stepping, %.3g times real time\n", number(solver, "stepping_seconds"),
           number(summary, "time") / number(solver, "stepping_seconds"));
  }
}

static void print_parts(const cJSON *summary, bool is_run) {
  print_rows(summary, member(summary, "points"), is_run ? "Points, at the end" : "Points",
             print_point);
  print_rows(summary, member(summary, "wheels"), is_run ? "Wheels, at the end" : "Wheels",
             print_wheel);
  const cJSON *spans = is_run ? NULL : member(summary, "spans");
  print_rows(summary, member(spans, "up"), "Spans, up side", print_span);
  print_rows(summary, member(spans, "down"), "Spans, down side", print_span);
  print_rows(summary, member(summary, "towers"),
             is_run ? "Towers: downward load in kN, over the run" : "Towers: downward load in kN",
             print_tower);
  print_drive(summary, is_run);
}

static void print_results(const cJSON *summary) {
  bool is_run = has_words(summary, "analysis", "run");
  if (!has_words(summary, "status", "ok")) {
    printf("FAILED%s\n",
           member(summary, "ropes") ? ": these are the results up to the failure." : ".");
  } else if (is_run) {
    printf("Ran to %g s.\n", number(summary, "time"));
  } else {
    printf("%s\n", is_line(summary)           ? "Line calculation."
                   : member(summary, "modes") ? "Modes about the equilibrium."
                                              : "Equilibrium at rest.");
  }
  bool is_conveyor = member(summary, "conveyor");
  if (is_conveyor) {
    print_conveyor(summary);
  } else {
    print_rows(summary, member(summary, "ropes"), is_run ? "Ropes, over the run" : "Ropes",
               print_rope);
  }
  if (member(summary, "modes")) { // the rest is as after static
    print_mode_list(summary);
    print_verdict(summary);
    return;
  }
  if (!is_conveyor) {
    print_parts(summary, is_run);
  }
  if (is_run && member(summary, "energy")) {
    print_run_figures(summary);
  }
  print_rows(summary, member(summary, "measured"), "Differences from the measurements",
             print_misfit);
  print_verdict(summary);
}

void print_digest(const cJSON *summary, const char *folder) {
  if (*words(summary, "title")) {
    printf("%s\n", words(summary, "title"));
  }
  if (has_words(summary, "analysis", "check")) {
    print_model_summary(summary, folder);
    return;
  }
  (has_words(summary, "analysis", "response") ? print_response : print_results)(summary);
  int warnings = cJSON_GetArraySize(member(summary, "warnings"));
  if (warnings > 0) {
    printf("\nThere %s %d warning%s; read %s before using these results.",
           warnings == 1 ? "is" : "are", warnings, warnings == 1 ? "" : "s",
           warnings == 1 ? "it" : "them");
  }
  printf("\nResults are in %s\n", folder);
}
