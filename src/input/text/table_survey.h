// The first look at a CSV table. It finds the separator, the header and the notation of numbers,
// and refuses what could be read in two ways.
#ifndef FUNIS_TEXT_TABLE_SURVEY_H
#define FUNIS_TEXT_TABLE_SURVEY_H

#include "input/text/table.h"

// Reads the header of decoded text, and checks the shape of every row.
bool table_begin(struct table *table, const char *text);

// Checks and counts the rows, and notes their notation, for a reader that finds its own header.
bool table_survey(struct table *table);

#endif
