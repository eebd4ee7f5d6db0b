// Reads the values that have rows: schedules, profiles and other lists.
#ifndef FUNIS_SCHEMA_VALUE_ROWS_H
#define FUNIS_SCHEMA_VALUE_ROWS_H

#include "input/schema/description.h"
#include "input/schema/reading.h"

// One for each such type of key.
bool read_schedule(const struct reading *reading, const cJSON *item, struct schedule *schedule);
bool read_curve(const struct reading *reading, const cJSON *item, struct schedule *curve);
bool read_heights(const struct reading *reading, const cJSON *item, struct schedule *profile);
bool read_names(const struct reading *reading, const cJSON *item, struct turned_path *path);
bool read_ordinals(const struct reading *reading, const cJSON *item, struct list *list);
bool read_numbers_by_name(const struct reading *reading, const cJSON *item,
                          struct numbers_by_name *numbers);
bool read_profile(const struct reading *reading, const cJSON *item, struct list *list);
bool read_waypoints(const struct reading *reading, const cJSON *item, struct list *list);
bool read_outline(const struct reading *reading, const cJSON *item, struct list *list);

// An object of lists of numbers, of which `time` rises and the others are as long.
bool check_columns(const struct reading *reading, const cJSON *item);

#endif
