#include "input/load/model_tables.h"

#include "input/load/model_keys.h"
#include "input/load/time_tables.h"
#include "input/schema/values.h"
#include "input/text/names.h"
#include "input/text/table_columns.h"
#include "input/text/table_course.h"
#include "input/text/text_file.h"

#include <stdlib.h>
#include <string.h>

struct embedding {
  const char *model_file, *toward;
  struct arena arena;
  struct diagnostics *diagnostics;
};

static bool read_profile(struct table *table, const char *text, struct course *course,
                         cJSON *rows) {
  if (!ALLOCATE(table->arena, table->columns, 3)) {
    return fail_memory(table->diagnostics);
  }
  struct column *columns = table->columns;
  bool is_belt = strcmp(table->key, "conveyor.profile") == 0;
  *(course->x = &columns[0]) = column_of_x();
  *(course->z = &columns[1]) = column_of_z(is_belt ? HEIGHT_OF_BELT : HEIGHT_OF_GROUND);
  *(course->y = &columns[2]) = column_of_y();
  table->column_count = 3;
  table->may_lack_header = true;
  table->most_rows = MOST_TABLE_ROWS;
  bool valid = read_course(table, text, 2, course);
  if (valid && is_belt && course->falls) {
    warn(table->diagnostics,
         "%s: the rows of %s go by falling x, and the belt is taken to run toward rising x, from "
         "the last row to the first; if the first is the tail, measure x from there",
         table->key, table->file);
  }
  for (int index = 0; valid && index < table->row_count; index++) {
    vec3 at = course->places[course->falls ? table->row_count - 1 - index : index];
    valid = cJSON_AddItemToArray(rows, cJSON_CreateDoubleArray((double[]){at.x, at.z}, 2)) ||
            fail_memory(table->diagnostics);
  }
  return valid;
}

// The key that a column of named rows gives, as "rollers" within "down".
struct field {
  const struct key *parent; // or NULL
  const struct key *key;    // NULL for the name and for y
};

enum { NAME_COLUMN, Y_COLUMN, X_COLUMN, Z_COLUMN };

static const char *with_spaces(const char *name, struct arena *arena) {
  char words[HEADING_SIZE];
  format_text(words, sizeof words, "%s", name);
  for (char *at = words; (at = strchr(at, '_'));) {
    *at = ' ';
  }
  return arena_text(arena, "%s", words);
}

static void add_columns(struct table *table, struct field *fields, const struct key *parent,
                        const struct key *keys) {
  for (const struct key *key = keys; key->name; key++) {
    if (key->children) {
      add_columns(table, fields, key, key->children);
    }
    if (key->children || strcmp(key->name, "y") == 0) { // that has its column already
      continue;
    }
    const char *name = with_spaces(key->name, table->arena);
    struct column *column = &table->columns[table->column_count];
    fields[table->column_count++] = (struct field){parent, key};
    *column = (struct column){
        .name = name, .unit = key->choices ? NULL : key->unit, .required = key->required};
    if (parent) {
      column->name = arena_text(table->arena, "%s %s", parent->name, name);
      column->words[MATCH_ALIAS] = arena_text(table->arena, "|%s %s|", name, parent->name);
    } else if (strcmp(name, "x") == 0 || strcmp(name, "z") == 0) {
      *column = *name == 'x' ? column_of_x() : column_of_z(HEIGHT_OF_ROPE);
    } else {
      column->words[MATCH_SYNONYM] = synonyms_of_tower_key(key->name);
    }
  }
}

// A choice may have any capitals.
static cJSON *create_choice(const struct key *key, const char *cell) {
  const char *const *choice = key->choices;
  while (*choice && !names_are_alike(*choice, cell)) {
    choice++;
  }
  return cJSON_CreateString(*choice ? *choice : cell);
}

// The value is checked here, where its line is known.
static bool read_field(const struct table *table, const struct column *column,
                       const struct field *field, cJSON *entry) {
  double number = 0;
  if (column->unit && !table_number(table, column, &number)) {
    return false;
  }
  if (field->parent) {
    cJSON *parent = cJSON_GetObjectItemCaseSensitive(entry, field->parent->name);
    entry = parent ? parent : cJSON_AddObjectToObject(entry, field->parent->name);
  }
  cJSON *value = column->unit ? cJSON_CreateNumber(number)
                              : create_choice(field->key, table_text(table, column));
  if (!cJSON_AddItemToObject(entry, field->key->name, value)) {
    cJSON_Delete(value);
    return fail_memory(table->diagnostics);
  }
  char place[MESSAGE_SIZE];
  format_text(place, sizeof place, "%s: line %d of %s: %s", table->key, table->row.line,
              table->file, column->name);
  union {
    double number;
    int choice;
  } unused;
  return read_value(&(struct reading){table->arena, table->diagnostics, field->key, place}, value,
                    &unused);
}

// Without a column of names the rows are numbered from 1, by rising x.
static bool read_entry(const struct table *table, const struct field *fields,
                       const struct course *course, int row, cJSON *entries) {
  const struct column *names = &table->columns[NAME_COLUMN];
  const char *name =
      names->index >= 0
          ? table_text(table, names)
          : arena_text(table->arena, "%d", course->falls ? table->row_count - row : row + 1);
  char place[MESSAGE_SIZE];
  format_text(place, sizeof place, "%s: line %d of %s: '%.120s'", table->key, table->row.line,
              table->file, name);
  if (!check_name(name, place, table->diagnostics)) {
    return false;
  }
  if (cJSON_GetObjectItemCaseSensitive(entries, name)) {
    return fail_table(table, "the name '%s' is given twice; rename one", name);
  }
  cJSON *entry = cJSON_AddObjectToObject(entries, name);
  bool valid =
      cJSON_AddNumberToObject(entry, "x", course->places[row].x) || fail_memory(table->diagnostics);
  if (valid && course->is_in_plan && !isnan(course->places[row].y)) {
    valid = cJSON_AddNumberToObject(entry, "y", course->places[row].y) ||
            fail_memory(table->diagnostics);
  }
  if (valid && course->falls) {
    cJSON_InsertItemInArray(entries, 0, cJSON_DetachItemViaPointer(entries, entry));
  }
  for (int index = Z_COLUMN; valid && index < table->column_count; index++) {
    const struct column *column = &table->columns[index];
    valid = !fields[index].key || (!column->required && !*table_text(table, column)) ||
            read_field(table, column, &fields[index], entry);
  }
  return valid;
}

// The first of `keys` are x and z.
static bool read_entries(struct table *table, const char *text, const struct key *keys,
                         struct course *course, cJSON *entries) {
  struct field fields[MOST_TABLE_COLUMNS] = {{0}};
  if (!ALLOCATE(table->arena, table->columns, MOST_TABLE_COLUMNS)) {
    return fail_memory(table->diagnostics);
  }
  struct column *columns = table->columns;
  columns[NAME_COLUMN] = column_of_tower_names();
  columns[Y_COLUMN] = column_of_y();
  table->column_count = X_COLUMN;
  table->most_rows = MOST_NAMED_ROWS;
  add_columns(table, fields, NULL, keys);
  course->x = &columns[X_COLUMN];
  course->y = &columns[Y_COLUMN];
  course->z = &columns[Z_COLUMN];
  bool valid = read_course(table, text, 1, course);
  for (int row = 0; valid && table_next_row(table); row++) {
    valid = read_entry(table, fields, course, row, entries);
  }
  return valid;
}

static void note_stations(const cJSON *line, struct course *course) {
  for (int end = 0; end < 2; end++) {
    const cJSON *station = cJSON_GetObjectItemCaseSensitive(line, end ? "top" : "bottom");
    double x = cJSON_GetNumberValue(cJSON_GetObjectItemCaseSensitive(station, "x"));
    double y = cJSON_GetNumberValue(cJSON_GetObjectItemCaseSensitive(station, "y"));
    course->stations[end] = vec(x, isnan(y) ? 0 : y, 0);
    course->has_plan |= !isnan(y);
  }
  course->line_start = course->stations[0].x;
}

static bool embed_table(struct embedding *embedding, cJSON *object, const struct key *key,
                        const char *path) {
  struct arena *arena = &embedding->arena;
  const char *name = cJSON_GetObjectItemCaseSensitive(object, key->name)->valuestring;
  const char *file = find_file_beside(embedding->model_file, name, arena);
  struct table table = {.key = path,
                        .file = arena_text(arena, "%.400s", file),
                        .arena = arena,
                        .diagnostics = embedding->diagnostics};
  char *text =
      read_user_file(file, arena_text(arena, "%s (%s)", path, table.file), table.diagnostics);
  struct course course = {.may_turn = key->children && strcmp(path, "ropeway.towers") == 0};
  note_stations(object, &course);
  cJSON *rows = key->children ? cJSON_CreateObject() : cJSON_CreateArray();
  bool is_read = text && (rows || fail_memory(table.diagnostics)) &&
                 (key->children ? read_entries(&table, text, key->children, &course, rows)
                                : read_profile(&table, text, &course, rows)) &&
                 (cJSON_ReplaceItemInObjectCaseSensitive(object, key->name, rows) ||
                  fail_memory(table.diagnostics));
  if (!is_read) {
    cJSON_Delete(rows);
  }
  free(text);
  return is_read;
}

static bool lies_toward(const struct embedding *embedding, const char *path) {
  size_t length = strlen(path);
  return !embedding->toward ||
         (strncmp(embedding->toward, path, length) == 0 && embedding->toward[length] == '.');
}

// An override of a schedule's file or column needs the table unread.
static bool leads_to_source(const struct embedding *embedding, const char *path) {
  return embedding->toward && is_listed("|.table|.column|", embedding->toward + strlen(path));
}

// Text that starts as JSON does is an override with a slip in it, which the reader will name.
static bool names_file(const cJSON *item) {
  return cJSON_IsString(item) && !strchr("[{", *item->valuestring);
}

static bool embed_below(struct embedding *embedding, cJSON *object, const struct key *keys,
                        const char *parent) {
  bool valid = true;
  for (const struct key *key = keys; valid && key->name && cJSON_IsObject(object); key++) {
    bool is_schedule = key->type == KEY_SCHEDULE || key->type == KEY_VECTOR_SCHEDULE;
    cJSON *item = key->children || key->may_be_table || is_schedule
                      ? cJSON_GetObjectItemCaseSensitive(object, key->name)
                      : NULL;
    char path[MESSAGE_SIZE / 2];
    if (!item) {
      continue;
    }
    format_text(path, sizeof path, "%s%s%s", parent, *parent ? "." : "", key->name);
    if (is_schedule || key->type == KEY_COLUMNS) {
      bool is_table = is_schedule ? cJSON_HasObjectItem(item, "table") : names_file(item);
      valid = !is_table || !lies_toward(embedding, path) || leads_to_source(embedding, path) ||
              embed_time_table(object, key, path, embedding->model_file, embedding->diagnostics);
    } else if (key->may_be_table) {
      valid = !names_file(item) || !lies_toward(embedding, path) ||
              embed_table(embedding, object, key, path);
    } else if (key->type == KEY_OBJECT) {
      valid = embed_below(embedding, item, key->children, path);
    } else if (cJSON_IsObject(item)) {
      for (cJSON *entry = item->child; valid && entry; entry = entry->next) {
        char own[MESSAGE_SIZE / 2];
        format_text(own, sizeof own, "%s.%s", path, entry->string);
        valid = embed_below(embedding, entry, key->children, own);
      }
    }
  }
  return valid;
}

bool embed_tables(cJSON *document, const char *model_file, const char *toward,
                  struct diagnostics *diagnostics) {
  struct embedding embedding = {model_file, toward, {0}, diagnostics};
  bool valid = embed_below(&embedding, document, MODEL_KEYS, "");
  valid = embedding.arena.exhausted ? fail_memory(diagnostics) : valid;
  arena_free(&embedding.arena);
  return valid;
}
