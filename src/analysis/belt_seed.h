// Lays a conveyor's belt as the classical calculation has it, and watches its mesh.
#ifndef FUNIS_ANALYSIS_BELT_SEED_H
#define FUNIS_ANALYSIS_BELT_SEED_H

#include "analysis/belt_line.h"
#include "contact/contact_set.h"

// Sets an error, of the kind `failure`, if the line is slack or no speed fits.
bool check_belt_line(const struct belt_line *line, const struct model *model, enum failure failure,
                     struct diagnostics *diagnostics);

// The classical calculation at the speed of time 0, with warnings where it does not hold.
bool calculate_belt_line(const struct model *model, struct belt_line *line, struct arena *arena,
                         struct diagnostics *diagnostics);

// Sets the laid and straight positions, the laid tensions and the passages' nodes.
bool seed_belt(struct model *model, bool running, struct diagnostics *diagnostics);

// Fails if the belt has carried coarse elements onto a pulley.
bool check_fine_mesh(const struct model *model, const struct contact_set *contacts, double time,
                     struct diagnostics *diagnostics);

#endif
