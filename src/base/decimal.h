// Numbers as text for large tables: the very characters of printf's %g, several times as quickly.
#ifndef FUNIS_BASE_DECIMAL_H
#define FUNIS_BASE_DECIMAL_H

#include <stdio.h>

enum { MOST_DIGITS = 17, DECIMAL_SIZE = 32 };

// As "%.*g" with 1 to MOST_DIGITS `digits`, with a point in any locale. Returns the length.
int format_decimal(char text[DECIMAL_SIZE], double value, int digits);

// A comma, and then that.
void print_cell(FILE *file, double value, int digits);

#endif
