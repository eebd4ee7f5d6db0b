// Between steps: lets spare nodes off the winches' leads, takes nodes onto them, and stops a winch
// that has run out of rope.
#ifndef FUNIS_FORCES_WINDING_H
#define FUNIS_FORCES_WINDING_H

#include "kernel/model/leads.h"

// m: a winch that can take in no further node stops at this length of its lead.
double shortest_lead(const struct model *model, const struct winch *winch);

// Call once a step has been committed.
void wind_ropes(const struct model *model, struct state *state);

// False, with an error, if a winch has paid out more than its spare nodes can mesh.
bool check_winches(const struct model *model, const struct state *state,
                   struct diagnostics *diagnostics);

#endif
