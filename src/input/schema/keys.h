// A row of the tables of model keys, which drive reading, validation and the reference page.
#ifndef FUNIS_SCHEMA_KEYS_H
#define FUNIS_SCHEMA_KEYS_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

enum key_type {
  KEY_NUMBER,          // double
  KEY_WHOLE_NUMBER,    // double
  KEY_NUMBERS_BY_NAME, // struct numbers_by_name
  KEY_BOOLEAN,         // bool
  KEY_TEXT,            // const char *
  KEY_CHOICE,          // int, an index into `choices`
  KEY_VECTOR,          // vec3
  KEY_DIRECTION,       // vec3, brought to unit length
  KEY_INTERVAL,        // double[2]; absent: unbounded
  KEY_AXES,            // int, bit k for axis k
  KEY_SCHEDULE,        // struct schedule of numbers
  KEY_VECTOR_SCHEDULE, // struct schedule of vectors
  KEY_CURVE,           // struct schedule of numbers, by speed instead of time
  KEY_HEIGHTS,         // struct schedule of complex factors, by height instead of time
  KEY_NAMES,           // struct turned_path
  KEY_ORDINALS,        // struct list of int, each from 1 up
  KEY_PROFILE,         // struct list of vec3
  KEY_WAYPOINTS,       // struct list of struct tow_waypoint
  KEY_OUTLINE,         // struct list of vec3, with z = 0
  KEY_OVERRIDES,       // const cJSON *, an object of dotted paths and values
  KEY_COLUMNS,         // const cJSON *, an object of `time` and other lists as long
  KEY_OBJECT,          // a struct that opens with struct entry
  KEY_COLLECTION       // struct list of such structs
};

enum key_range { RANGE_ANY, RANGE_POSITIVE, RANGE_NOT_NEGATIVE, RANGE_BETWEEN };

struct key {
  const char *name; // NULL ends a table
  size_t offset;
  const char *unit;
  const char *meaning;
  enum key_type type;
  enum key_range range;
  double low, high; // for RANGE_BETWEEN
  bool required;
  bool may_be_table; // the path of a CSV file, which is replaced by its rows before they are read
  const char *replaced_by; // NULL, or a key beside it, with which it is neither needed nor allowed
  double fallback;         // for an absent number, NaN to leave it open; a vector's z
  const char *const *choices; // the first is the default
  const struct key *children;
  size_t item_size; // of a collection
};

// Whether a number that is left out has a default that could be written in its place.
static inline bool has_default_number(const struct key *key) {
  return key->type <= KEY_WHOLE_NUMBER && isfinite(key->fallback) &&
         (key->range != RANGE_POSITIVE || key->fallback > 0);
}

#endif
