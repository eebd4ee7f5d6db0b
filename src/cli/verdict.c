#include "cli/verdict.h"

#include "cli/printing.h"

#include <stdio.h>

static void print_limit_check(const cJSON *summary, const cJSON *check) {
  const char *pass = member(check, "in_part") ? "partly" : "ok";
  printf("  %-6s %-23s %9.4g, limit %-7.4g %s", cJSON_IsTrue(member(check, "ok")) ? pass : "FAILED",
         words(check, "name"), rounded(number(check, "value")), number(check, "limit"),
         in_own_words(summary, words(check, "where")).at);
  printf(has_words(summary, "analysis", "run") ? " at %.2f s\n" : "\n", number(check, "time"));
  if (*words(check, "note") && has_words(summary, "status", "ok")) {
    printf("         as %s\n", in_own_words(summary, words(check, "note")).at);
  }
}

static void print_worst(const cJSON *summary, const cJSON *finding) {
  printf("  %-23s %9.4g  %s", finding->string, rounded(number(finding, "value")),
         in_own_words(summary, words(finding, "where")).at);
  printf(has_words(summary, "analysis", "run") ? " at %.2f s\n" : "\n", number(finding, "time"));
}

static void print_incident(const cJSON *summary, const cJSON *incident) {
  printf("  %s\n", in_own_words(summary, words(incident, "text")).at);
}

// A rest that comes with the first standstill needs no line of its own.
static void print_rest(const cJSON *braking) {
  if (!cJSON_IsTrue(member(braking, "at_rest"))) {
    printf("  NOT AT REST when the run ends: since that standstill the rim has gone on by %.3g m "
           "and back by %.3g m\n",
           rounded(number(braking, "run_on")), rounded(number(braking, "roll_back")));
  } else if (number(braking, "rest_time") > 1.01 * number(braking, "stop_time")) {
    printf("  the whole machine is at rest after %.3f s and %.3f m\n", number(braking, "rest_time"),
           number(braking, "rest_distance"));
  }
}

static void print_braking(const cJSON *summary, const cJSON *braking) {
  printf("\nBraking\n  from %.4g m/s at %.4g s: ", number(braking, "trip_speed"),
         number(braking, "trip_time"));
  if (!cJSON_IsTrue(member(braking, "stopped"))) {
    printf("%s HAS NOT STOPPED when the run ends\n",
           in_own_words(summary, words(braking, "wheel")).at);
    return;
  }
  printf("%s %.3f s and %.3f m, deceleration %.3f m/s2 mean and %.3f peak\n",
         cJSON_IsTrue(member(braking, "at_rest")) ? "stops in" : "first stands after",
         number(braking, "stop_time"), number(braking, "stop_distance"),
         number(braking, "mean_deceleration"), number(braking, "peak_deceleration"));
  print_rest(braking);
  if (number(braking, "rope_slip") >= 0.01) {
    printf("  %s %.3g m on it\n",
           in_own_words(summary, "that is the WHEEL's stop: the rope slid").at,
           number(braking, "rope_slip"));
  }
}

void print_governing_check(const cJSON *summary) {
  const cJSON *check = NULL;
  cJSON_ArrayForEach(check, member(summary, "checks")) {
    if (has_words(summary, "governing_check", words(check, "name"))) {
      printf("  %s governs, with a utilisation of %.4g\n", words(check, "name"),
             number(check, "utilisation"));
    }
  }
}

void print_unchecked(const cJSON *summary) {
  const cJSON *entry = NULL;
  cJSON_ArrayForEach(entry, member(summary, "unchecked")) {
    if (entry == member(summary, "unchecked")->child) {
      printf("\nLimits that are NOT CHECKED, or only in part\n");
    }
    printf("  %-23s %s%s", words(entry, "name"),
           cJSON_IsTrue(member(entry, "in_part")) ? "in part: " : "",
           in_own_words(summary, words(entry, "why")).at);
    printf(member(entry, "case") ? " (in %.0f of the cases, such as %s)\n" : "\n",
           number(entry, "cases"), words(entry, "case"));
  }
}

void print_verdict(const cJSON *summary) {
  if (member(summary, "braking")) {
    print_braking(summary, member(summary, "braking"));
  }
  bool is_ropeway = member(summary, "drive") != NULL;
  bool is_complete = has_words(summary, "status", "ok");
  print_rows(summary, member(summary, "incidents"), "Incidents", print_incident);
  if (is_ropeway && is_complete && cJSON_GetArraySize(member(summary, "incidents")) == 0) {
    printf("\nIncidents\n  none%s\n",
           has_words(summary, "analysis", "run")
               ? ": no runaway, stall, derailment, slip, lift-off, slack, end stop or roll-back"
               : "");
  }
  const cJSON *check = NULL;
  cJSON_ArrayForEach(check, member(summary, "checks")) {
    if (check == member(summary, "checks")->child) {
      printf("\n%s\n", is_complete ? "Checks against the model's limits"
                                   : "Checks up to the failure only, none of which can pass");
    }
    print_limit_check(summary, check);
  }
  if (is_complete) {
    print_governing_check(summary);
    print_unchecked(summary);
  }
  if (is_ropeway && cJSON_GetArraySize(member(summary, "checks")) == 0) {
    print_rows(summary, member(summary, "worst"),
               "Worst values (the model states no limits for them)", print_worst);
  }
}
