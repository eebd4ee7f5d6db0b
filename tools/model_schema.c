// Prints the JSON Schema of a model, from the table of keys. It holds what can be said of each
// value alone; how values fit together is left to `funis check`.
#include "base/diagnostics.h"
#include "base/limits.h"
#include "input/load/model_keys.h"
#include "input/schema/reading.h"

#include <stdio.h>
#include <stdlib.h>

// A schema that had lost a rule for lack of memory would pass for a whole one.
static void *allocate_or_exit(size_t size) {
  void *memory = malloc(size);
  if (!memory) {
    perror("model_schema");
    exit(EXIT_FAILURE);
  }
  return memory;
}

static cJSON *with(cJSON *schema, const char *keyword, cJSON *value) {
  cJSON_AddItemToObject(schema, keyword, value);
  return schema;
}

static cJSON *with_number(cJSON *schema, const char *keyword, double value) {
  return with(schema, keyword, cJSON_CreateNumber(value));
}

static cJSON *with_text(cJSON *schema, const char *keyword, const char *value) {
  return with(schema, keyword, cJSON_CreateString(value));
}

static cJSON *of_type(const char *type) {
  return with_text(cJSON_CreateObject(), "type", type);
}

static cJSON *array_of_two(cJSON *first, cJSON *second) {
  cJSON *array = cJSON_CreateArray();
  cJSON_AddItemToArray(array, first);
  cJSON_AddItemToArray(array, second);
  return array;
}

static cJSON *either(cJSON *first, cJSON *second) {
  return with(cJSON_CreateObject(), "anyOf", array_of_two(first, second));
}

static cJSON *list_of(cJSON *item, int least) {
  return with_number(with(of_type("array"), "items", item), "minItems", least);
}

// `items` is one schema for all, or an array with one for each.
static cJSON *tuple_of(cJSON *items, int count) {
  return with_number(list_of(items, count), "maxItems", count);
}

static cJSON *numbers(int count) {
  return tuple_of(of_type("number"), count);
}

static cJSON *closed_object(cJSON *properties, cJSON *required) {
  cJSON *schema = with(with(of_type("object"), "properties", properties), "required", required);
  return with(schema, "additionalProperties", cJSON_CreateFalse());
}

static cJSON *number_in_range(const struct key *key) {
  cJSON *schema = of_type(key->type == KEY_WHOLE_NUMBER ? "integer" : "number");
  if (key->range == RANGE_BETWEEN) {
    return with_number(with_number(schema, "minimum", key->low), "maximum", key->high);
  }
  const char *bound = key->range == RANGE_POSITIVE ? "exclusiveMinimum" : "minimum";
  return key->range == RANGE_ANY ? schema : with_number(schema, bound, 0);
}

static cJSON *requiring(const char *name) {
  return with(cJSON_CreateObject(), "required", cJSON_CreateStringArray(&name, 1));
}

static cJSON *scheduled_value(const struct key *key) {
  return key->type == KEY_VECTOR_SCHEDULE ? numbers(3) : number_in_range(key);
}

static cJSON *schedule(const struct key *key) {
  cJSON *rows = list_of(tuple_of(array_of_two(of_type("number"), scheduled_value(key)), 2), 1);
  cJSON *sine = with(cJSON_CreateObject(), "mean", scheduled_value(key));
  with(sine, "amplitude", scheduled_value(&(const struct key){.type = key->type}));
  with(sine, "frequency", with_number(of_type("number"), "minimum", 0));
  cJSON *forms = array_of_two(scheduled_value(key), rows);
  cJSON_AddItemToArray(forms, closed_object(sine, array_of_two(cJSON_CreateString("amplitude"),
                                                               cJSON_CreateString("frequency"))));
  cJSON *eased = with(cJSON_CreateObject(), "s_curve", cJSON_Duplicate(rows, true));
  cJSON_AddItemToArray(
      forms, closed_object(eased, cJSON_CreateStringArray((const char *[]){"s_curve"}, 1)));
  cJSON *table = with(cJSON_CreateObject(), "table", of_type("string"));
  cJSON_AddItemToArray(forms, closed_object(with(table, "column", of_type("string")),
                                            cJSON_CreateStringArray((const char *[]){"table"}, 1)));
  return with(cJSON_CreateObject(), "anyOf", forms);
}

static cJSON *waypoint(void) {
  cJSON *row = list_of(array_of_two(of_type("number"), numbers(3)), 2);
  with(row, "additionalItems", either(numbers(3), of_type("null")));
  return with_number(row, "maxItems", 1 + MOST_DERIVATIVES);
}

static cJSON *turned_wheel(void) {
  const struct key turns = {.type = KEY_WHOLE_NUMBER, .range = RANGE_BETWEEN, .high = MOST_TURNS};
  cJSON *properties = with(cJSON_CreateObject(), "wheel", of_type("string"));
  return closed_object(with(properties, "turns", number_in_range(&turns)),
                       cJSON_CreateStringArray((const char *[]){"wheel"}, 1));
}

static cJSON *choice(const struct key *key) {
  int count = 0;
  while (key->choices[count]) {
    count++;
  }
  return with(cJSON_CreateObject(), "enum", cJSON_CreateStringArray(key->choices, count));
}

static cJSON *vector(double z) {
  return cJSON_CreateDoubleArray((const double[]){0, 0, z}, 3);
}

static cJSON *object(const struct key *keys);

static cJSON *collection(const struct key *key) {
  // The reader takes nearly all that lies above ASCII for letters.
  const char *name = "^(?!-)([A-Za-z0-9_-]|[^\\x00-\\x7F]){1,100}$";
  cJSON *schema =
      with(of_type("object"), "propertyNames", with_text(of_type("string"), "pattern", name));
  return with(schema, "additionalProperties", object(key->children));
}

// With no default case, the compiler asks for the schema of any new type of key.
static cJSON *value(const struct key *key) {
  switch (key->type) {
  case KEY_NUMBER:
  case KEY_WHOLE_NUMBER:
    return number_in_range(key);
  case KEY_NUMBERS_BY_NAME:
    return either(number_in_range(key), with(with_number(of_type("object"), "minProperties", 1),
                                             "additionalProperties", number_in_range(key)));
  case KEY_BOOLEAN:
    return of_type("boolean");
  case KEY_TEXT:
    return of_type("string");
  case KEY_CHOICE:
    return choice(key);
  case KEY_VECTOR:
    return numbers(3);
  case KEY_DIRECTION:
    return with(numbers(3), "not", with(cJSON_CreateObject(), "const", vector(0)));
  case KEY_INTERVAL:
    return numbers(2);
  case KEY_AXES:
    return either(of_type("boolean"), with_text(of_type("string"), "pattern", "^[xyz]*$"));
  case KEY_SCHEDULE:
  case KEY_VECTOR_SCHEDULE:
    return schedule(key);
  case KEY_HEIGHTS:
    return list_of(either(numbers(2), numbers(3)), 2);
  case KEY_OUTLINE:
    return list_of(numbers(2), 3);
  case KEY_NAMES:
    return list_of(either(of_type("string"), turned_wheel()), 0);
  case KEY_ORDINALS:
    return list_of(of_type("integer"), 1);
  case KEY_CURVE:
  case KEY_PROFILE:
    return list_of(numbers(2), 2);
  case KEY_WAYPOINTS:
    return list_of(waypoint(), 2);
  case KEY_OVERRIDES:
    return of_type("object");
  case KEY_COLUMNS:
    return with(with(requiring("time"), "type", cJSON_CreateString("object")),
                "additionalProperties", list_of(of_type("number"), 1));
  case KEY_OBJECT:
    return object(key->children);
  case KEY_COLLECTION:
    return collection(key);
  }
  abort();
}

static cJSON *with_default(cJSON *schema, const struct key *key) {
  if (key->required) {
    return schema;
  }
  if (key->type == KEY_CHOICE) {
    return with_text(schema, "default", key->choices[0]);
  }
  if (key->type == KEY_VECTOR) {
    return with(schema, "default", vector(key->fallback));
  }
  if (key->type == KEY_BOOLEAN || key->type == KEY_AXES) {
    return with(schema, "default", cJSON_CreateFalse());
  }
  return has_default_number(key) ? with_number(schema, "default", key->fallback) : schema;
}

static cJSON *object(const struct key *keys) {
  cJSON *choices = NULL;
  cJSON *properties = cJSON_CreateObject();
  cJSON *required = cJSON_CreateArray();
  for (const struct key *key = keys; key->name; key++) {
    char takes[384];
    char description[768];
    describe_value(key, takes, sizeof takes);
    format_text(description, sizeof description, "%s. Takes %s.", key->meaning, takes);
    cJSON *schema = key->may_be_table ? either(value(key), of_type("string")) : value(key);
    with(properties, key->name, with_text(with_default(schema, key), "description", description));
    if (key->required && key->replaced_by) {
      choices = choices ? choices : cJSON_CreateArray();
      cJSON_AddItemToArray(choices, either(requiring(key->name), requiring(key->replaced_by)));
    } else if (key->required) {
      cJSON_AddItemToArray(required, cJSON_CreateString(key->name));
    }
  }
  cJSON *schema = closed_object(properties, required);
  return choices ? with(schema, "allOf", choices) : schema;
}

int main(void) {
  cJSON_InitHooks(&(cJSON_Hooks){allocate_or_exit, free});
  // Draft 7 is the one that most editors read.
  cJSON *schema =
      with_text(object(MODEL_KEYS), "$schema", "http://json-schema.org/draft-07/schema#");
  with_text(schema, "title", "A funis model");
  cJSON *format = cJSON_GetObjectItem(cJSON_GetObjectItem(schema, "properties"), "format");
  with_number(format, "maximum", MODEL_FORMAT);
  char *text = cJSON_Print(schema);
  bool written = puts(text) >= 0 && fflush(stdout) == 0;
  free(text);
  cJSON_Delete(schema);
  return written ? EXIT_SUCCESS : EXIT_FAILURE;
}
