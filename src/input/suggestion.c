#include "input/suggestion.h"

#include "base/diagnostics.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST = 63 };

static int least_of(int a, int b) {
  return a < b ? a : b;
}

// Levenshtein's distance, blind to case.
static int edit_distance(const char *first, const char *second) {
  int length = least_of((int)strlen(second), LONGEST);
  int row[LONGEST + 1];
  for (int column = 0; column <= LONGEST; column++) {
    row[column] = column;
  }
  for (int line = 0; line < LONGEST && first[line]; line++) {
    int diagonal = row[0]++;
    for (int column = 1; column <= length; column++) {
      bool differs =
          tolower((unsigned char)first[line]) != tolower((unsigned char)second[column - 1]);
      int cost = least_of(diagonal + differs, 1 + least_of(row[column], row[column - 1]));
      diagonal = row[column];
      row[column] = cost;
    }
  }
  return row[length];
}

void suggestion_offer(struct suggestion *suggestion, const char *candidate) {
  int distance = edit_distance(suggestion->wrong, candidate);
  if (!suggestion->best || distance < suggestion->distance) {
    suggestion->best = candidate;
    suggestion->distance = distance;
  }
  int used = (int)strlen(suggestion->all);
  format_text(suggestion->all + used, (int)sizeof suggestion->all - used, "%s%s",
              suggestion->offered++ ? ", " : "", candidate);
}

const char *suggestion_text(struct suggestion *suggestion) {
  if (!suggestion->best) {
    return "the model defines none, so add it";
  }
  if (suggestion->distance <= ((int)strlen(suggestion->wrong) + 2) / 3) {
    format_text(suggestion->text, sizeof suggestion->text, "did you mean '%s'?", suggestion->best);
  } else {
    format_text(suggestion->text, sizeof suggestion->text, "use one of: %s", suggestion->all);
  }
  return suggestion->text;
}
