// The results and warnings of fluid couplings, one-way clutches and accessories.
#ifndef FUNIS_RESULTS_MACHINERY_RESULTS_H
#define FUNIS_RESULTS_MACHINERY_RESULTS_H

#include "base/diagnostics.h"
#include "output/results/emitter.h"

// Of a wheel's coupling or clutch, if it has one.
void emit_rotor(struct emitter *emitter, int wheel);

// Of a clutch that the rope turns the way in which it cannot drive, and of a coupling that slips
// heavily although its start is over.
void warn_of_rotors(const struct model *model, const struct state *state,
                    struct diagnostics *diagnostics);

#endif
