// A CSV table of values by time, as a data logger or a spreadsheet writes it.
#ifndef FUNIS_TEXT_TIME_TABLE_H
#define FUNIS_TEXT_TIME_TABLE_H

#include "input/text/table.h"

// Finds the separator and the header of decoded text, and gives the table a column for each of the
// file's, that of the time first. A column's `name` is its heading without the unit, or "" if there
// is no header. Its `unit` is the SI unit to which its `factor` leads, or "" if it states none.
bool time_table_begin(struct table *table, const char *text);

// Refuses a column that states a unit which is unknown or, unless `wanted` is NULL, of another
// kind.
bool check_column_unit(const struct table *table, const struct column *column, const char *wanted);

#endif
