// What the state keeps of its riders: their forces, energies and mishaps. These are hooks of the
// force module of riders.
#ifndef FUNIS_FORCES_RIDER_RECORDS_H
#define FUNIS_FORCES_RIDER_RECORDS_H

#include "kernel/forces/step.h"

void add_riders_stored_energy(const struct model *model, const struct state *state,
                              struct stored_energy *energy);
void add_riders_energy(const struct scheme_step *step, struct state *state,
                       const struct balance *balance);
void commit_riders(struct state *state, const struct balance *balance);
void add_riders_point_forces(const struct model *model, const struct state *state, vec3 *forces);
void take_riders_shape(const struct model *model, struct state *state);
void start_riders(const struct model *model, struct state *state, bool is_for_a_run);

#endif
