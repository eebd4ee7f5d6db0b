#include "cli/printing.h"

#include <math.h>
#include <stdio.h>

enum { MOST_ROWS = 20 };

struct text amount(double value, const char *unit) {
  static const char *const PREFIXES[] = {"", "k", "M", "G"};
  int prefix = 0;
  for (; prefix < 3 && fabs(value) >= 999.95; prefix++) {
    value /= 1000;
  }
  struct text text;
  (void)snprintf(text.at, sizeof text.at, "%.4g %s%s", fabs(value) < 1e-6 ? 0 : value,
                 PREFIXES[prefix], unit);
  return text;
}

double rounded(double value) {
  return round(value * 1e6) / 1e6 + 0.0;
}

struct text in_own_words(const cJSON *summary, const char *sentence) {
  static const char *const WORDS[][2] = {{"ropes.belt", "the belt"}, {"wheels.", "pulley "},
                                         {" rope ", " belt "},       {" rope's", " belt's"},
                                         {" wheel ", " pulley "},    {" wheel's", " pulley's"},
                                         {" WHEEL's", " PULLEY's"}};
  // The summary of a study has only the worst figures to tell by.
  bool is_conveyor = member(summary, "conveyor") || member(member(summary, "worst"), "pulley_load");
  size_t count = is_conveyor ? sizeof WORDS / sizeof *WORDS : 0;
  struct text text = {""};
  for (size_t used = 0; *sentence && used + 1 < sizeof text.at; used += strlen(text.at + used)) {
    size_t word = 0;
    while (word < count && strncmp(sentence, WORDS[word][0], strlen(WORDS[word][0])) != 0) {
      word++;
    }
    (void)snprintf(text.at + used, sizeof text.at - used, word < count ? "%s" : "%.1s",
                   word < count ? WORDS[word][1] : sentence);
    sentence += word < count ? strlen(WORDS[word][0]) : 1;
  }
  return text;
}

void print_rows(const cJSON *summary, const cJSON *collection, const char *heading,
                row_printer *print) {
  int count = 0;
  for (const cJSON *item = collection ? collection->child : NULL; item; item = item->next) {
    if (count++ == 0) {
      printf("\n%s\n", heading);
    }
    if (count <= MOST_ROWS) {
      print(summary, item);
    }
  }
  if (count > MOST_ROWS) {
    printf("  and %d more\n", count - MOST_ROWS);
  }
}
