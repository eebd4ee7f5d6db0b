#include "study/design_envelope.h"

#include "base/files.h"
#include "output/results/cells.h"
#include "output/results/design_tables.h"
#include "study/outcome.h"
#include "study/record.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_COLUMNS = 24, CELL_SIZE = 128, LARGEST_TABLE = 1 << 24 };

struct cell {
  char text[CELL_SIZE];
  double value;
  const char *governing; // the name of a case, or NULL while there is no value
};

struct row {
  struct cell cells[MOST_COLUMNS];
};

struct envelope {
  const struct design_table *table;
  int column_count;
  struct row header;
  int ways[MOST_COLUMNS];    // -1 for a least value, +1 for a greatest, or 0
  int leaders[MOST_COLUMNS]; // the column of extremes that it belongs to, or 0
  struct row *rows;
  long count, capacity;
};

// Returns the start of the next line, or NULL if this one is cut short.
static const char *split_line(const char *line, struct row *row, int *count) {
  for (*count = 0; *count < MOST_COLUMNS; line++) {
    size_t length = strcspn(line, ",\n");
    char *text = row->cells[(*count)++].text;
    size_t kept = length < CELL_SIZE ? length : CELL_SIZE - 1;
    memcpy(text, line, kept);
    text[kept] = '\0';
    line += length;
    if (*line != ',') {
      break;
    }
  }
  return *line == '\n' ? line + 1 : NULL;
}

// cJSON reads a decimal point whatever the program's locale.
static double number_in(const char *text) {
  cJSON *number = cJSON_Parse(text);
  double value = cJSON_GetNumberValue(number);
  cJSON_Delete(number);
  return value;
}

// The first of several cases with the same value governs.
static void merge_cell(struct cell *kept, const char *text, int way, const char *name) {
  if (way == 0) {
    bool varies = kept->governing && strcmp(kept->text, text) != 0;
    format_text(kept->text, CELL_SIZE, "%s", varies ? "varies" : text);
    kept->governing = name;
    return;
  }
  double value = number_in(text);
  if (!isnan(value) && (!kept->governing || way * value > way * kept->value)) {
    format_text(kept->text, CELL_SIZE, "%s", text);
    kept->value = value;
    kept->governing = name;
  }
}

// Cases nearly always have the same rows, so the search starts at `guess`. NULL without memory.
static struct row *find_row(struct envelope *envelope, const struct row *row, long guess) {
  for (long tried = 0; tried < envelope->count; tried++) {
    struct row *kept = &envelope->rows[(guess + tried) % envelope->count];
    bool is_same = true;
    for (int column = 0; column < envelope->table->place_columns; column++) {
      is_same &= strcmp(kept->cells[column].text, row->cells[column].text) == 0;
    }
    if (is_same) {
      return kept;
    }
  }
  if (!RESERVE(envelope->rows, envelope->capacity, envelope->count + 1)) {
    return NULL;
  }
  CLEAR(&envelope->rows[envelope->count], 1);
  return &envelope->rows[envelope->count++];
}

static bool merge_table(struct envelope *envelope, const char *text, const char *name) {
  size_t length = strlen(envelope->table->header);
  if (strncmp(text, envelope->table->header, length) != 0 || text[length] != '\n') {
    return false;
  }
  text += length + 1;
  for (long index = 0; *text; index++) {
    struct row row;
    int count = 0;
    text = split_line(text, &row, &count);
    struct row *kept =
        text && count == envelope->column_count ? find_row(envelope, &row, index) : NULL;
    if (!kept) {
      return false;
    }
    for (int column = 0; column < count; column++) {
      int leader = envelope->leaders[column];
      if (leader == 0) {
        merge_cell(&kept->cells[column], row.cells[column].text, envelope->ways[column], name);
      } else if (kept->cells[leader].governing == name) {
        format_text(kept->cells[column].text, CELL_SIZE, "%s", row.cells[column].text);
      }
    }
  }
  return true;
}

static bool merge_case(struct envelope *envelope, const char *study_folder,
                       const struct study_case *item) {
  struct arena arena = {0};
  long size = 0;
  int file = open_plain_file(
      AT_FDCWD,
      arena_text(&arena, "%s/%s", case_folder(study_folder, item, &arena), envelope->table->file),
      &size);
  char *text = file >= 0 && size < LARGEST_TABLE ? arena_allocate(&arena, size + 1, 1) : NULL;
  bool merged = text && read_at(file, 0, text, size) && merge_table(envelope, text, item->name);
  if (file >= 0) {
    close(file);
  }
  arena_free(&arena);
  return merged;
}

// A number that differs between the cases is left out.
static void print_row(FILE *file, const struct envelope *envelope, const struct row *row) {
  for (int column = 0; column < envelope->column_count; column++) {
    const struct cell *cell = &row->cells[column];
    bool is_blank = column > envelope->table->place_columns && strcmp(cell->text, "varies") == 0;
    (void)fprintf(file, "%s%s", column > 0 ? "," : "", is_blank ? "" : cell->text);
    if (envelope->ways[column] == 0) {
      continue;
    }
    (void)fputc(',', file);
    if (row == &envelope->header) {
      (void)fprintf(file, "%s_case", cell->text);
    } else if (cell->governing) {
      write_text_cell(file, cell->governing);
    }
  }
  (void)fputc('\n', file);
}

static void print_envelope(FILE *file, const void *context) {
  const struct envelope *envelope = context;
  print_row(file, envelope, &envelope->header);
  for (long index = 0; index < envelope->count; index++) {
    print_row(file, envelope, &envelope->rows[index]);
  }
}

static bool write_envelope(struct folder *folder, const struct plan *plan,
                           const struct study_case *cases, int table) {
  struct envelope envelope = {.table = &DESIGN_TABLES[table]};
  (void)split_line(envelope.table->header, &envelope.header, &envelope.column_count);
  for (int column = 0; column < envelope.column_count; column++) {
    const char *name = envelope.header.cells[column].text;
    envelope.ways[column] = (strstr(name, "_max") != NULL) - (strstr(name, "_min") != NULL);
    if (envelope.ways[column] == 0 && column > 0) {
      envelope.leaders[column] =
          envelope.ways[column - 1] ? column - 1 : envelope.leaders[column - 1];
    }
  }
  int merged = 0;
  const struct study_case *lacking = NULL;
  for (const struct study_case *item = cases; item < cases + plan->case_count; item++) {
    if (case_is_ok(item) && merge_case(&envelope, folder->path, item)) {
      merged++;
    } else if (case_is_ok(item) && !lacking) {
      lacking = item;
    }
  }
  if (merged > 0 && lacking) {
    warn(folder->diagnostics,
         "there is no envelope of %s, since that of case %s cannot be read; delete the case's "
         "folder, and start the study again",
         envelope.table->file, lacking->name);
  }
  bool written =
      merged == 0 || lacking || write_design_table(folder, table, print_envelope, &envelope);
  free(envelope.rows);
  return written;
}

bool write_design_envelopes(struct folder *folder, const struct plan *plan,
                            const struct study_case *cases) {
  bool written = true;
  for (int table = 0; written && table < DESIGN_TABLE_COUNT; table++) {
    written = write_envelope(folder, plan, cases, table);
  }
  return written;
}
