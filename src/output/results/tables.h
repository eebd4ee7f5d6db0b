// history.csv and shape.csv.
#ifndef FUNIS_RESULTS_TABLES_H
#define FUNIS_RESULTS_TABLES_H

#include "machines/conveyor/belt_line.h"
#include "machines/ropeway/line.h"
#include "output/results/channel.h"
#include "output/results/folder.h"

// Makes room for one row of the history. Writing the header does so too.
bool reserve_history_row(struct folder *folder, const struct channels *channels,
                         struct arena *arena, struct diagnostics *diagnostics);

bool write_history_header(struct folder *folder, const struct channels *channels,
                          struct arena *arena, struct diagnostics *diagnostics);

bool write_history_row(struct folder *folder, const struct channels *channels, double time);

bool write_shape(struct folder *folder, const struct model *model, const struct state *state);

// Samples of the catenaries: up one side and down the other, without the bullwheels.
bool write_line_shape(struct folder *folder, const struct line_design *design,
                      const struct line_solution *line);
bool write_belt_shape(struct folder *folder, const struct belt_line *line);

// The first line of shape.csv, and one of its rows.
extern const char SHAPE_HEADER[];
void print_node(FILE *file, const char *rope, double distance, vec3 position, double tension);

#endif
