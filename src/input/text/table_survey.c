#include "input/text/table_survey.h"

#include "input/text/names.h"
#include "input/text/numbers.h"
#include "input/text/table_header.h"
#include "input/text/table_marks.h"

#include <string.h>

// The sum of all x lies beyond the last, so a row of totals would pass for one more corner.
static const char *word_of_totals(const struct csv_row *row) {
  static const char *const WORDS[] = {"total", "total:", "totals", "totale", "sum",  "summe",
                                      "somme", "summe:", "gesamt", "totaal", "suma", "somma"};
  for (int cell = 0; cell < row->count; cell++) {
    for (size_t word = 0; word < sizeof WORDS / sizeof *WORDS; word++) {
      if (names_are_alike(csv_cell(row, cell), WORDS[word])) {
        return csv_cell(row, cell);
      }
    }
  }
  return NULL;
}

// How many bare numbers the fullest line of a cell would hold if it were a row.
static int count_swallowed(const char *cell, char separator) {
  const char ends[] = {separator, '\n', '\0'};
  int most = 0;
  for (int count = 0; *cell;) {
    size_t length = strcspn(cell, ends);
    count += strspn(cell, "0123456789+-.,' eE") >= length && strcspn(cell, "0123456789") < length;
    most = count > most ? count : most;
    count = cell[length] == '\n' ? 0 : count;
    cell += length + (cell[length] != '\0');
  }
  return most;
}

// Two ditto or inch marks in a column of notes quote all the rows between them.
static bool swallows_rows(const struct table *table) {
  bool swallows = false;
  for (int cell = 0; cell < table->row.count && table->cursor.line > table->row.line + 1; cell++) {
    swallows |= count_swallowed(csv_cell(&table->row, cell), table->cursor.separator) > 1;
  }
  return swallows;
}

static bool check_shape(const struct table *table, int least_width) {
  const struct csv_row *row = &table->row;
  if (row->is_unclosed) {
    return fail_table(table,
                      "a quote opens here and never closes; close it, or restore the rest of "
                      "a file that is cut off");
  }
  if (swallows_rows(table)) {
    return fail_table(table,
                      "a quote opens here and takes in the values up to line %d; remove the "
                      "marks \", or keep that text on one line",
                      table->cursor.line - 1);
  }
  if (row->count > table->width) {
    return fail_table(table, "has %d cells, and the table %d columns; %s", row->count, table->width,
                      table->cursor.separator == ','
                          ? "write decimal points and no commas between thousands, and put text "
                            "with a comma in quotes"
                          : "remove the others, or name them in the header");
  }
  if (word_of_totals(row)) {
    return fail_table(table, "'%s' marks a row of totals; remove it", word_of_totals(row));
  }
  if (row->is_unended && row->width < least_width && table->row_count > 1) {
    return fail_table(table, "ends before its last cells, as if cut off; restore the rest, or add "
                             "a line end if it is whole");
  }
  return table->row_count <= table->most_rows ||
         fail_table(table, "more rows than the limit of %d; thin them out", table->most_rows);
}

// Below the header a word such as "foot" may mean anything, so these are only warned of.
static void check_plausible_stated_units(struct table *table) {
  struct csv_cursor cursor = table->cursor;
  const char *found = NULL;
  while (!found && first_bare_column(table) && csv_next_row(&cursor, &table->row)) {
    for (int index = 0; !found && index < table->row.count; index++) {
      const char *cell = csv_cell(&table->row, index);
      char unit[HEADING_SIZE];
      bool is_apt =
          row_is_comment(&table->row) || (!starts_like_number(cell) && read_unit_cell(cell, unit));
      found = is_apt && speaks_of_other_length(cell) ? cell : NULL;
    }
  }
  if (found) {
    warn_of_stray_unit(table, found);
  }
}

// Goes through the rows once before any is taken, as the last may tell how the first is meant.
static bool survey_rows(struct table *table) {
  struct csv_cursor first = table->cursor;
  int least_width = table->width;
  table->notation.has_commas = first.separator == ',';
  while (table_next_row(table)) {
    table->row_count++;
    if (!check_shape(table, least_width)) {
      return false;
    }
    least_width = table->row.width < least_width ? table->row.width : least_width;
    for (const struct column *column = table->columns;
         column < table->columns + table->column_count; column++) {
      if (column->unit) {
        notation_observe(&table->notation, table_text(table, column), table->row.line);
      }
    }
  }
  table->cursor = first;
  return true;
}

bool table_begin(struct table *table, const char *text) {
  table->cursor = (struct csv_cursor){.at = text, .line = 1};
  table->row_count = 0;
  table->notation = (struct notation){0};
  if (!ALLOCATE(table->arena, table->cursor.room, (long)strlen(text) + 2)) {
    return fail_memory(table->diagnostics);
  }
  if (!read_table_header(table) || !table_survey(table) || !check_split_numbers(table)) {
    return false;
  }
  settle_three_decimals(table);
  check_plausible_stated_units(table);
  return true;
}

bool table_survey(struct table *table) {
  if (table->width > MOST_TABLE_COLUMNS) {
    return fail_input(table->diagnostics,
                      "%s: %s has more columns than the limit of %d; remove those not needed",
                      table->key, table->file, MOST_TABLE_COLUMNS);
  }
  return survey_rows(table);
}
