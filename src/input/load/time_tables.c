#include "input/load/time_tables.h"

#include "base/members.h"
#include "input/text/names.h"
#include "input/text/suggestion.h"
#include "input/text/text_file.h"
#include "input/text/time_table.h"

#include <stdlib.h>

static bool append_cell(const struct table *table, const struct column *column, cJSON *list) {
  struct column named = *column;
  named.name = *column->name ? column->name : column == table->columns ? "time" : "the value";
  double value = 0;
  return table_number(table, &named, &value) &&
         (cJSON_AddItemToArray(list, cJSON_CreateNumber(value)) || fail_memory(table->diagnostics));
}

// `last` is the time of the row before, and becomes this one's.
static bool append_time(const struct table *table, cJSON *list, double *last) {
  if (!append_cell(table, table->columns, list)) {
    return false;
  }
  double before = *last;
  *last = list->child->prev->valuedouble;
  return *last >= before ||
         fail_table(table, "time %g comes after time %g; put the rows in order of time", *last,
                    before);
}

static bool read_measurements(struct table *table, cJSON *columns) {
  for (int index = 0; index < table->column_count; index++) {
    if (!check_column_unit(table, &table->columns[index], NULL)) {
      return false;
    }
    if (!cJSON_AddArrayToObject(columns, index ? table->columns[index].name : "time")) {
      return fail_memory(table->diagnostics);
    }
  }
  bool valid = true;
  for (double time = -INFINITY; valid && table_next_row(table);) {
    valid = append_time(table, columns->child, &time);
    const struct column *column = table->columns + 1;
    for (cJSON *list = columns->child->next; valid && list; list = list->next) {
      valid = append_cell(table, column++, list);
    }
  }
  return valid;
}

static const struct column *choose_column(const struct table *table, const char *name) {
  struct suggestion suggestion = {.wrong = name};
  for (const struct column *column = table->columns + 1;
       column < table->columns + table->column_count; column++) {
    if (*name ? names_are_alike(column->name, name) || strcmp(column->label, name) == 0
              : table->column_count == 2) {
      return column;
    }
    suggestion_offer(&suggestion, column->name);
  }
  (void)(*name ? fail_input(table->diagnostics, "%s.column: %s has no column '%.100s'; %s",
                            table->key, table->file, name, suggestion_text(&suggestion))
               : fail_input(table->diagnostics,
                            "%s: %s has %d columns of values; add \"column\" with the heading of "
                            "one, or remove the others",
                            table->key, table->file, table->column_count - 1));
  return NULL;
}

// The column whose name is `stem` and the axis, as "wind.x" is. Without a stem, any ending will do.
static const struct column *choose_axis(const struct table *table, const char *stem, int axis) {
  if (!table->header.at && table->column_count == 4) {
    return &table->columns[1 + axis];
  }
  const struct column *found = NULL;
  int count = 0;
  for (const struct column *column = table->columns + 1;
       column < table->columns + table->column_count; column++) {
    size_t length = strlen(column->name);
    bool has_stem =
        !*stem || (length <= strlen(stem) + 2 && strncmp(column->name, stem, strlen(stem)) == 0);
    if (has_stem && length > 0 && (column->name[length - 1] | ' ') == 'x' + axis) {
      found = column;
      count++;
    }
  }
  return count == 1 || fail_input(table->diagnostics,
                                  "%s: %s needs just one column whose heading ends in %c; give it "
                                  "the columns time, x, y and z",
                                  table->key, table->file, 'x' + axis)
             ? found
             : NULL;
}

static bool read_rows(struct table *table, const struct key *key, const char *name, cJSON *rows) {
  const struct column *columns[3];
  int count = key->type == KEY_VECTOR_SCHEDULE ? 3 : 1;
  for (int index = 0; index < count; index++) {
    columns[index] = count == 1 ? choose_column(table, name) : choose_axis(table, name, index);
    if (!columns[index] || !check_column_unit(table, columns[index], key->unit)) {
      return false;
    }
  }
  bool valid = true;
  for (double time = -INFINITY; valid && table_next_row(table);) {
    cJSON *row = cJSON_CreateArray();
    valid = (cJSON_AddItemToArray(rows, row) || fail_memory(table->diagnostics)) &&
            append_time(table, row, &time);
    cJSON *values = valid && count > 1 ? cJSON_CreateArray() : row;
    valid = valid &&
            (count == 1 || cJSON_AddItemToArray(row, values) || fail_memory(table->diagnostics));
    for (int index = 0; valid && index < count; index++) {
      valid = append_cell(table, columns[index], values);
    }
  }
  return valid;
}

static bool check_source(const cJSON *source, const char *path, struct diagnostics *diagnostics) {
  static const char *const KEYS[] = {"table", "column", NULL};
  for (const cJSON *item = source->child; item; item = item->next) {
    struct suggestion suggestion;
    if (choose_among(KEYS, item->string, &suggestion) < 0) {
      return fail_input(diagnostics, "%s.%.200s: unknown key of a table; %s", path, item->string,
                        suggestion_text(&suggestion));
    }
    if (!cJSON_IsString(item)) {
      return fail_input(diagnostics, "%s.%s: give text, as in {\"table\": \"speed.csv\"}", path,
                        item->string);
    }
  }
  return true;
}

bool embed_time_table(cJSON *object, const struct key *key, const char *path,
                      const char *model_file, struct diagnostics *diagnostics) {
  const cJSON *source = member_of(object, key->name);
  bool is_schedule = key->type != KEY_COLUMNS;
  if (!check_source(source, path, diagnostics)) {
    return false;
  }
  struct arena arena = {0};
  const char *file = find_file_beside(
      model_file, is_schedule ? text_of(source, "table") : source->valuestring, &arena);
  struct table table = {.key = path,
                        .file = arena_text(&arena, "%.400s", file),
                        .may_lack_header = is_schedule,
                        .arena = &arena,
                        .diagnostics = diagnostics};
  char *text = read_user_file(file, arena_text(&arena, "%s (%s)", path, table.file), diagnostics);
  cJSON *values = is_schedule ? cJSON_CreateArray() : cJSON_CreateObject();
  bool is_read =
      text && (values || fail_memory(diagnostics)) && time_table_begin(&table, text) &&
      (is_schedule ? read_rows(&table, key, text_of(source, "column"), values)
                   : read_measurements(&table, values)) &&
      ((!arena.exhausted && cJSON_ReplaceItemInObjectCaseSensitive(object, key->name, values)) ||
       fail_memory(diagnostics));
  if (!is_read) {
    cJSON_Delete(values);
  }
  free(text);
  arena_free(&arena);
  return is_read;
}
