#include "output/results/cells.h"

#include <math.h>
#include <string.h>

// A spreadsheet takes even quoted text for a formula if it starts like one; an apostrophe stops it.
void write_text_cell(FILE *file, const char *text) {
  char first = text[strspn(text, " ")];
  (void)fputs(first && strchr("=+-@\t\r\n", first) ? "\"'" : "\"", file);
  for (; *text; text++) {
    if (*text == '"') {
      (void)fputc('"', file);
    }
    (void)fputc(*text, file);
  }
  (void)fputc('"', file);
}

void write_number_cell(FILE *file, double value) {
  if (isfinite(value)) {
    (void)fprintf(file, "%.9g", value);
  }
  (void)fputc(',', file);
}

void write_design_number(FILE *file, double value) {
  (void)fputc(',', file);
  if (isfinite(value)) {
    (void)fprintf(file, "%.7g", round(1e6 * value) / 1e6 + 0.0);
  }
}
