#include "input/text/time_table.h"

#include "base/vector.h"
#include "input/text/numbers.h"
#include "input/text/table_columns.h"
#include "input/text/table_survey.h"

#include <math.h>
#include <string.h>

static const char TIMES[] = "|time|t|elapsed time|zeit|temps|tempo|tiempo|";

// Capitals count here, since mN is not MN. Spaces and dots of multiplication are left out.
static const struct unit {
  const char *spellings, *base;
  double factor;
} UNITS[] = {{"|s|S|sec|seconds|", "s", 1},
             {"|ms|MS|msec|", "s", 1e-3},
             {"|min|", "s", 60},
             {"|h|", "s", 3600},
             {"|m|M|", "m", 1},
             {"|mm|MM|", "m", 1e-3},
             {"|cm|CM|", "m", 1e-2},
             {"|ft|FT|", "m", 0.3048},
             {"|m/s|M/S|m_s|mps|", "m/s", 1},
             {"|mm/s|", "m/s", 1e-3},
             {"|m/min|", "m/s", 1.0 / 60},
             {"|km/h|KM/H|kmh|kph|", "m/s", 1 / 3.6},
             {"|ft/s|", "m/s", 0.3048},
             {"|ft/min|fpm|", "m/s", 0.3048 / 60},
             {"|m/s2|m/s^2|m/s²|", "m/s2", 1},
             {"|N|", "N", 1},
             {"|daN|", "N", 10},
             {"|kN|KN|kn|", "N", 1e3},
             {"|MN|", "N", 1e6},
             {"|Nm|NM|", "N m", 1},
             {"|daNm|", "N m", 10},
             {"|kNm|KNM|knm|", "N m", 1e3},
             {"|N/m|", "N/m", 1},
             {"|kN/m|", "N/m", 1e3},
             {"|W|", "W", 1},
             {"|kW|KW|kw|", "W", 1e3},
             {"|kg|", "kg", 1},
             {"|kg/m|", "kg/m", 1},
             {"|kg/s|", "kg/s", 1},
             {"|t/h|", "kg/s", 1 / 3.6},
             {"|rad|", "rad", 1},
             {"|deg|°|", "rad", PI / 180},
             {"|rad/s|", "rad/s", 1},
             {"|rpm|RPM|", "rad/s", PI / 30},
             {"|-|1|", "", 1},
             {"|%|", "", 1e-2}};

static const struct unit *find_unit(const char *text, size_t length) {
  char bare[HEADING_SIZE];
  size_t used = 0;
  for (size_t at = 0; at < length && used + 1 < sizeof bare; at++) {
    bare[used] = text[at];
    used +=
        !strchr(" ()[]{}*.\xC2\xB7", text[at]) || (text[at] == '\xC2' && text[at + 1] != '\xB7');
  }
  bare[used] = '\0';
  for (const struct unit *unit = UNITS; unit < UNITS + sizeof UNITS / sizeof *UNITS; unit++) {
    if (is_listed(unit->spellings, bare)) {
      return unit;
    }
  }
  return NULL;
}

static void take_unit(struct column *column, const char *text) {
  const struct unit *unit = find_unit(text, strlen(text));
  column->unit = unit ? unit->base : "";
  column->factor = unit ? unit->factor : NAN;
}

// The bytes before a unit without brackets, as in "time_ms" and "speed in km/h". Results have names
// such as "tension_min", and channels such as "speed 1", which end in no unit.
static size_t length_before_unit(const char *cell) {
  for (const char *at = cell; (at = strpbrk(at, " _/,")); at++) {
    const struct unit *unit = find_unit(at + 1, strlen(at + 1));
    if (unit && at[1] != '1' && !(strchr(cell, '.') && strcmp(at, "_min") == 0)) {
      return (size_t)(at - cell);
    }
  }
  return strlen(cell);
}

static void take_heading(const struct table *table, struct column *column) {
  const char *cell = table_text(table, column);
  cell += strspn(cell, "# ");
  size_t length = strcspn(cell, "([{");
  length = cell[length] ? length : length_before_unit(cell);
  column->label = arena_text(table->arena, "%.100s", cell);
  if (cell[length]) {
    take_unit(column, cell + length + 1);
  }
  length -= length > 3 && strncmp(cell + length - 3, " in", 3) == 0 ? 3 : 0;
  while (length > 0 && strchr(" _/,", cell[length - 1])) {
    length--;
  }
  column->name = arena_text(table->arena, "%.*s", (int)length, cell);
}

static bool names_time(const char *cell) {
  char name[HEADING_SIZE];
  size_t length = strcspn(cell, "([{");
  format_text(name, sizeof name, "%.*s", (int)(cell[length] ? length : length_before_unit(cell)),
              cell);
  struct heading heading = read_heading(name);
  char *space = strrchr(heading.name, ' ');
  if (space && strcmp(space, " in") == 0) {
    *space = '\0';
  }
  return is_listed(TIMES, heading.name);
}

static int count_cells(const struct csv_row *row, bool is_wanted(const char *)) {
  int count = 0;
  for (int index = 0; index < row->count; index++) {
    count += is_wanted(csv_cell(row, index));
  }
  return count;
}

static bool is_bare_number(const char *cell) {
  double value = 0;
  const char *end = scan_number(cell, &value);
  return end && !*end;
}

// Leaves the cursor after the header or, without `has_header`, before a first row of bare numbers.
static bool seek_start(struct table *table, struct csv_cursor start, bool has_header) {
  for (const char *separator = "\t;|,"; *separator; separator++) {
    table->cursor = start;
    table->cursor.separator = *separator;
    for (int count = 0; count <= MOST_TITLE_ROWS; count++) {
      struct csv_cursor before = table->cursor;
      const struct csv_row *row = &table->row;
      if (!table_next_row(table)) {
        break;
      }
      int numbers = count_cells(row, starts_like_number);
      if (row->filled > 1 && has_header && numbers == 0 && count_cells(row, names_time) > 0) {
        table->header = before;
        return true;
      }
      if (row->filled > 1 && !has_header && count == 0 && numbers == row->filled) {
        table->cursor = before;
        return true;
      }
    }
  }
  return false;
}

static bool add_column(struct table *table, int index) {
  struct column *column = &table->columns[table->column_count++];
  *column = (struct column){.name = "", .label = "", .unit = "", .index = index, .factor = 1};
  if (!table->header.at) {
    return true;
  }
  take_heading(table, column);
  bool is_time = names_time(column->label);
  for (const struct column *other = table->columns; other < column; other++) {
    if (strcmp(other->name, column->name) == 0 || (is_time && names_time(other->label))) {
      return fail_table(table, "the columns '%s' and '%s' give the same; remove or rename one",
                        other->label, column->label);
    }
  }
  if (is_time) {
    struct column time = *column;
    memmove(table->columns + 1, table->columns, (size_t)(column - table->columns) * sizeof time);
    *table->columns = time;
  }
  return true;
}

// Some tables have their units in a row of their own.
static bool take_row_of_units(struct table *table) {
  struct csv_cursor before = table->cursor;
  if (!table_next_row(table) || count_cells(&table->row, is_bare_number) > 1 ||
      !find_unit(table_text(table, table->columns), strlen(table_text(table, table->columns))) ||
      starts_like_number(table_text(table, table->columns))) {
    table->cursor = before;
    return true;
  }
  for (struct column *column = table->columns; column < table->columns + table->column_count;
       column++) {
    struct column stated = *column;
    if (*table_text(table, column)) {
      take_unit(column, table_text(table, column));
      column->label =
          arena_text(table->arena, "%s (%.20s)", column->name, table_text(table, column));
    }
    if (*stated.unit && stated.factor != column->factor) {
      return fail_table(table, "%s has another unit here than above; state one", column->name);
    }
  }
  return true;
}

// Values above the header would be lost, and so would a unit that only a title states.
static bool check_titles(struct table *table, struct csv_cursor cursor) {
  bool is_any_bare = false;
  for (int index = 0; index < table->column_count; index++) {
    is_any_bare |= !*table->columns[index].unit;
  }
  cursor.separator = table->cursor.separator;
  while (cursor.at < table->header.at && csv_next_row(&cursor, &table->row) &&
         cursor.at <= table->header.at) {
    if (table->row.filled > 1 &&
        count_cells(&table->row, starts_like_number) == table->row.filled) {
      return fail_table(table, "has values above the header; move that up");
    }
    for (int index = 0; is_any_bare && index < table->row.count; index++) {
      for (const char *word = csv_cell(&table->row, index); *word; word += strspn(word, " ,;:")) {
        size_t length = strcspn(word, " ,;:");
        const struct unit *unit = length > 1 ? find_unit(word, length) : NULL;
        if (unit && unit->factor != 1) {
          return fail_table(table,
                            "'%.*s' is a unit, and a column states none; put each unit in "
                            "the header, as in 'time (s)'",
                            (int)length, word);
        }
        word += length;
      }
    }
  }
  return true;
}

// A column of remarks is not read. One with any number in it may hold what a decimal comma has
// split off, and so is kept.
static void drop_text_columns(struct table *table) {
  struct csv_cursor start = table->cursor;
  bool has_number[MOST_TABLE_COLUMNS] = {true};
  while (table_next_row(table)) {
    for (int index = 0; index < table->column_count; index++) {
      has_number[index] |= starts_like_number(table_text(table, &table->columns[index]));
    }
  }
  table->cursor = start;
  int kept = 0;
  for (int index = 0; index < table->column_count; index++) {
    const struct column *column = &table->columns[index];
    if (has_number[index] || !heads_remarks(read_heading(column->name).name) ||
        (kept == 1 && index == table->column_count - 1)) {
      table->columns[kept++] = *column;
    }
  }
  table->column_count = kept;
}

bool check_column_unit(const struct table *table, const struct column *column, const char *wanted) {
  bool fits =
      !wanted || (!*column->unit && column->factor == 1) || strcmp(column->unit, wanted) == 0;
  return (fits && !isnan(column->factor)) ||
         fail_input(table->diagnostics, "%s: %s: the column '%s' has %s; give it in %s", table->key,
                    table->file, column->label,
                    isnan(column->factor) ? "an unknown unit" : "a unit of another kind",
                    wanted && *wanted ? wanted : "SI units, and leave the unit out");
}

bool time_table_begin(struct table *table, const char *text) {
  struct csv_cursor start = {.at = text, .line = 1};
  if (!ALLOCATE(table->arena, start.room, (long)strlen(text) + 2) ||
      !ALLOCATE(table->arena, table->columns, MOST_TABLE_COLUMNS)) {
    return fail_memory(table->diagnostics);
  }
  if (!seek_start(table, start, true) &&
      !(table->may_lack_header && seek_start(table, start, false))) {
    return fail_input(table->diagnostics,
                      "%s: %s has no header with the column time and another; add one, and put "
                      "commas, semicolons or tabs between the cells",
                      table->key, table->file);
  }
  table->width = table->row.count;
  table->most_rows = MOST_TABLE_ROWS;
  for (int index = 0; index < table->width && index < MOST_TABLE_COLUMNS; index++) {
    if (*csv_cell(&table->row, index) && !add_column(table, index)) {
      return false;
    }
  }
  if (table->header.at && !take_row_of_units(table)) {
    return false;
  }
  drop_text_columns(table);
  return (!table->header.at || check_titles(table, start)) &&
         check_column_unit(table, table->columns, "s") && table_survey(table) &&
         (table->row_count > 0 ||
          fail_input(table->diagnostics, "%s: %s has no rows; add them", table->key, table->file));
}
