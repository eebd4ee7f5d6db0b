// The design tables of a machine: the least and greatest figures at each tower, span and pulley.
#ifndef FUNIS_RESULTS_DESIGN_TABLES_H
#define FUNIS_RESULTS_DESIGN_TABLES_H

#include "machines/conveyor/belt_line.h"
#include "machines/ropeway/ropeway_line.h"
#include "output/results/belt_design.h"
#include "output/results/extremes.h"
#include "output/results/folder.h"

enum {
  TOWER_TABLE,
  SPAN_TABLE,
  PULLEY_TABLE,
  SIZING_TABLE,
  CURVE_TABLE,
  TRANSITION_TABLE,
  STATION_TABLE,
  TRACK_TABLE,
  DESIGN_TABLE_COUNT
};

// A column of extremes has "_min" or "_max" in its name. Any other that comes after one belongs to
// it, as a cause or a direction does. No cell is quoted.
struct design_table {
  const char *file;
  int place_columns; // the first ones, which name a row
  const char *header;
};

extern const struct design_table DESIGN_TABLES[DESIGN_TABLE_COUNT];

// A file of that name which is not a result, such as a model's own table of towers, is left as it
// is, with a warning.
bool write_design_table(struct folder *folder, int table, file_writer *write, const void *context);
bool write_unless_foreign(struct folder *folder, const char *name, file_writer *write,
                          const void *context);

// Ends a row with these numbers. One that is not finite leaves its cell empty.
void print_design_cells(FILE *file, const double *cells, size_t count);

// The table of pulleys, of any analysis of a conveyor.
bool write_belt_pulleys(struct folder *folder, struct belt_design design);

// Of a ropeway's line calculation, and of its equilibrium or run.
bool write_line_tables(struct folder *folder, const struct model *model,
                       const struct ropeway_line *line);
bool write_state_tables(struct folder *folder, const struct channels *channels,
                        const struct extremes *extremes);

#endif
