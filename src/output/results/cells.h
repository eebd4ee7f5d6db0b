// The cells of CSV files that hold text as well as numbers.
#ifndef FUNIS_RESULTS_CELLS_H
#define FUNIS_RESULTS_CELLS_H

#include <stdio.h>

// Quoted, and such that a spreadsheet keeps it as text. No comma follows.
void write_text_cell(FILE *file, const char *text);

// Empty if the value is not finite. A comma follows.
void write_number_cell(FILE *file, double value);

// For a design table: a comma, and the value to a millionth of its unit, which drops round-off.
void write_design_number(FILE *file, double value);

#endif
