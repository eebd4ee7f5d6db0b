#include "cli/envelope.h"

#include "cli/printing.h"
#include "cli/verdict.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MOST_ROWS = 10 };

static const cJSON *first_of(const cJSON *object, const char *name) {
  const cJSON *list = member(object, name);
  return list ? list->child : NULL;
}

static void print_amount(double value, const char *unit) {
  bool in_thousands = strcmp(unit, "N") == 0 && fabs(value) >= 1000;
  char text[64];
  (void)snprintf(text, sizeof text, "%.4g %s%s", in_thousands ? value / 1000 : value,
                 in_thousands ? "k" : "", unit);
  printf("%-12s ", text);
}

static void print_origin(const cJSON *summary, const cJSON *finding) {
  printf("%s: %s", words(finding, "case"), in_own_words(summary, words(finding, "where")).at);
  if (has_words(summary, "case_analysis", "run")) {
    printf(" at %.4g s", number(finding, "time"));
  }
  double finished = number(member(summary, "counts"), "ok");
  bool is_unstated = has_words(finding, "name", "control") || has_words(finding, "name", "at_rest");
  if (number(finding, "exceeded_in") > 1) {
    printf("; fails in %.0f cases", number(finding, "exceeded_in"));
  }
  if (number(finding, "cases") < finished && !is_unstated) {
    printf("; only %.0f of %.0f cases have it", number(finding, "cases"), finished);
  }
  printf("\n");
  if (member(finding, "note")) {
    printf("%9s%s\n", "", in_own_words(summary, words(finding, "note")).at);
  }
}

static void print_checks(const cJSON *summary) {
  for (const cJSON *check = first_of(summary, "checks"); check; check = check->next) {
    if (check == first_of(summary, "checks")) {
      printf("\n  %-30s %-12s %-12s %s\n", "Checks", "value", "limit", "governing case");
    }
    const char *verdict = cJSON_IsTrue(member(check, "ok")) ? "ok" : "open";
    printf("  %-6s %-23s ", number(check, "exceeded_in") > 0 ? "FAILED" : verdict,
           words(check, "name"));
    print_amount(number(check, "value"), words(check, "unit"));
    print_amount(number(check, "limit"), words(check, "unit"));
    print_origin(summary, check);
  }
}

// A check shows the worst figure as well, unless some other case has a worse one under no limit or
// a looser one.
static bool is_shown_by_check(const cJSON *summary, const cJSON *worst) {
  for (const cJSON *check = first_of(summary, "checks"); check; check = check->next) {
    if (has_words(check, "name", worst->string)) {
      return number(check, "value") == number(worst, "value") &&
             number(check, "cases") == number(worst, "cases");
    }
  }
  return false;
}

static void print_worst(const cJSON *summary) {
  int count = 0;
  for (const cJSON *worst = first_of(summary, "worst"); worst; worst = worst->next) {
    if (is_shown_by_check(summary, worst)) {
      continue;
    }
    if (count++ == 0) {
      printf("\n  %-30s %-12s %s\n", "Worst figures", "value", "governing case");
    }
    printf("  %-30s ", worst->string);
    print_amount(number(worst, "value"), words(worst, "unit"));
    print_origin(summary, worst);
  }
}

static void print_results(const cJSON *summary) {
  for (const cJSON *result = first_of(summary, "results"); result; result = result->next) {
    printf("%s  %s", result == first_of(summary, "results") ? "\n" : "", words(result, "name"));
    if (number(result, "cases") > 0) {
      printf(": from %.6g (%s) to %.6g (%s)\n", number(result, "min"), words(result, "case_of_min"),
             number(result, "max"), words(result, "case_of_max"));
    } else {
      printf(": no case has it\n");
    }
  }
}

static void print_incidents(const cJSON *summary) {
  for (const cJSON *next = first_of(summary, "incidents"); next; next = next->next) {
    printf("%s  INCIDENT %s, in %.0f of the cases. In %s, %s\n",
           next == first_of(summary, "incidents") ? "\n" : "", words(next, "name"),
           number(next, "cases"), words(next, "case"),
           in_own_words(summary, words(next, "text")).at);
  }
}

static void print_failures(const cJSON *summary) {
  int count = 0;
  for (const cJSON *item = first_of(summary, "cases"); item; item = item->next) {
    if (has_words(item, "status", "failed") && count++ < MOST_ROWS) {
      printf("%s  FAILED case %s: %s\n", count == 1 ? "\n" : "", words(item, "name"),
             words(item, "error"));
    }
  }
  if (count > MOST_ROWS) {
    printf("  and %d more\n", count - MOST_ROWS);
  }
}

static void print_passing(const cJSON *summary) {
  const cJSON *passing = member(summary, "passing");
  if (passing) {
    printf(passing->child ? "\nEvery load case passes at:\n"
                          : "\nNo swept value passes every load case.\n");
  }
  for (const cJSON *choice = first_of(summary, "passing"); choice; choice = choice->next) {
    for (const cJSON *value = choice->child; value; value = value->next) {
      char *text = cJSON_PrintUnformatted(value);
      printf("%s%s = %.80s", value == choice->child ? "  " : ", ", value->string,
             text ? text : "?");
      cJSON_free(text);
    }
    printf("\n");
  }
}

static void print_end(const cJSON *end, const char *side) {
  if (end) {
    printf("  %s that, at %.6g, case %s %s%s\n", side, number(end, "fails_at"), words(end, "case"),
           member(end, "error") ? "cannot be solved: " : "fails ",
           words(end, member(end, "error") ? "error" : "check"));
  } else {
    printf("  %s that, no value was tried\n", side);
  }
}

static void print_search(const cJSON *search) {
  if (cJSON_IsTrue(member(search, "found"))) {
    printf("\nSearch: every case passes with %s from %.6g to %.6g.\n", words(search, "key"),
           number(search, "least"), number(search, "greatest"));
    print_end(member(search, "lower"), "Below");
    print_end(member(search, "upper"), "Above");
  } else if (search) {
    printf("\nSearch over %s: NOTHING FOUND.\n  %s\n", words(search, "key"),
           words(search, "conflict"));
  }
}

static void print_gap(const cJSON *counts) {
  printf("\nINCOMPLETE: of %.0f cases, %.0f failed and %.0f are missing. The envelope leaves them "
         "out, and the worst case may be among them.\n",
         number(counts, "cases"), number(counts, "failed"), number(counts, "missing"));
}

static void print_whole(const cJSON *summary, const char *folder) {
  const cJSON *counts = member(summary, "counts");
  bool is_complete = cJSON_IsTrue(member(summary, "complete"));
  printf("%.0f of %.0f cases solved, by %s.\n", number(counts, "ok"), number(counts, "cases"),
         words(summary, "case_analysis"));
  print_checks(summary);
  print_governing_check(summary);
  print_worst(summary);
  print_results(summary);
  print_incidents(summary);
  print_unchecked(summary);
  print_failures(summary);
  print_passing(summary);
  print_search(member(summary, "search"));
  if (!is_complete) {
    print_gap(counts);
  }
  printf("\nResults are in %s\n", folder);
}

// The envelope of a share would only mislead.
static void print_shard(const cJSON *summary, const char *folder) {
  const cJSON *counts = member(summary, "counts");
  printf("Shard %.0f/%.0f: %.0f solved and %.0f failed, of the study's %.0f cases.\n",
         number(member(summary, "shard"), "index"), number(member(summary, "shard"), "count"),
         number(counts, "ok"), number(counts, "failed"), number(counts, "cases"));
  for (const cJSON *check = first_of(summary, "checks"); check; check = check->next) {
    if (number(check, "exceeded_in") > 0) {
      printf("  FAILED %s, as in %s\n", words(check, "name"), words(check, "case"));
    }
  }
  print_failures(summary);
  printf("Call again without --shard to gather the envelope in %s\n", folder);
}

void print_envelope(const cJSON *summary, const char *folder) {
  if (*words(summary, "title")) {
    printf("%s\n", words(summary, "title"));
  }
  (member(summary, "shard") ? print_shard : print_whole)(summary, folder);
}
