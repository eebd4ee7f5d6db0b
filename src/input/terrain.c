#include "input/terrain.h"

#include "input/document.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { PATH_SIZE = 4096 };

struct table {
  const char *file;
  int line;
  int x_column; // 0, or 1 if the header puts z first
  cJSON *rows;
  struct diagnostics *diagnostics;
};

static char *trimmed(char *text) {
  text += strspn(text, " \t\"");
  size_t length = strlen(text);
  while (length > 0 && strchr(" \t\"", text[length - 1])) {
    text[--length] = '\0';
  }
  return text;
}

// By cJSON, which unlike strtod reads a decimal point in every locale. NaN for anything else.
static double number_in(const char *field) {
  char text[64];
  field += *field == '+';
  bool negative = *field == '-';
  format_text(text, sizeof text, "%s0%s", negative ? "-" : "", field + negative);
  cJSON *parsed = strlen(field) < 60 && strpbrk(field, "0123456789")
                      ? cJSON_ParseWithOpts(text, NULL, true)
                      : NULL;
  double value = cJSON_GetNumberValue(parsed);
  cJSON_Delete(parsed);
  return isfinite(value) ? value : NAN;
}

static bool names_axis(const char *field, char axis) {
  return tolower((unsigned char)field[0]) == axis && !isalpha((unsigned char)field[1]);
}

static bool read_line(struct table *table, char *line) {
  char *comma = strchr(line, ',');
  if (line[strspn(line, " \t,")] == '\0') {
    return true;
  }
  if (!comma || strchr(comma + 1, ',') || strchr(line, ';')) {
    return fail_input(table->diagnostics,
                      "ropeway.terrain: line %d of %s is not two columns; write x,z with one comma "
                      "and decimal points",
                      table->line, table->file);
  }
  *comma = '\0';
  const char *fields[2] = {trimmed(line), trimmed(comma + 1)};
  double corner[2] = {number_in(fields[table->x_column]), number_in(fields[1 - table->x_column])};
  if (!table->rows->child && isnan(corner[0]) && isnan(corner[1])) { // a header
    table->x_column = names_axis(fields[0], 'z') || names_axis(fields[1], 'x');
    return true;
  }
  if (isnan(corner[0]) || isnan(corner[1])) {
    return fail_input(
        table->diagnostics,
        "ropeway.terrain: line %d of %s has '%.40s' for a number; give x and z in m, without units",
        table->line, table->file, fields[isnan(corner[0]) ? table->x_column : 1 - table->x_column]);
  }
  return cJSON_AddItemToArray(table->rows, cJSON_CreateDoubleArray(corner, 2)) ||
         fail_memory(table->diagnostics);
}

static bool read_table(struct table *table, char *text) {
  text += strncmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
  while (*text) {
    char *end = text + strcspn(text, "\r\n");
    char *next = end + (*end != '\0') + (end[0] == '\r' && end[1] == '\n');
    *end = '\0';
    table->line++;
    if (!read_line(table, text)) {
      return false;
    }
    text = next;
  }
  return true;
}

bool embed_terrain(cJSON *document, struct diagnostics *diagnostics) {
  cJSON *ropeway = cJSON_GetObjectItemCaseSensitive(document, "ropeway");
  const char *name = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(ropeway, "terrain"));
  if (!name) {
    return true;
  }
  const char *model = diagnostics->source ? diagnostics->source : "";
  const char *slash = *name == '/' ? NULL : strrchr(model, '/');
  char file[PATH_SIZE];
  char subject[PATH_SIZE];
  format_text(file, sizeof file, "%.*s%s", slash ? (int)(slash - model) + 1 : 0, model, name);
  format_text(subject, sizeof subject, "ropeway.terrain, %.600s", file);
  char *text = read_text_file(file, subject, diagnostics);
  struct table table = {file, 0, 0, text ? cJSON_CreateArray() : NULL, diagnostics};
  bool read = text && (table.rows || fail_memory(diagnostics)) && read_table(&table, text) &&
              (cJSON_ReplaceItemInObjectCaseSensitive(ropeway, "terrain", table.rows) ||
               fail_memory(diagnostics));
  if (!read) {
    cJSON_Delete(table.rows);
  }
  free(text);
  return read;
}
