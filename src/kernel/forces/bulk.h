// The mass of the bulk that lies on ropes.
#ifndef FUNIS_FORCES_BULK_H
#define FUNIS_FORCES_BULK_H

#include "kernel/contact/contact_set.h"
#include "kernel/model/state.h"

// For statics: sets the state's load as the model lays it out, but not the masses.
void spread_bulk(const struct model *model, struct state *state,
                 const struct contact_set *contacts);

// Once the starting state is found: from now on, bulk that is fed travels with its rope.
void begin_carrying_bulk(const struct model *model, struct state *state,
                         const struct contact_set *contacts);

// Before a step of `length` s: moves the load on, with its mass and energy.
void carry_bulk(const struct model *model, struct state *state, const struct contact_set *contacts,
                double length);

// m, unstretched: where a place in an element is on the rope's own material.
double material_at(const struct model *model, const struct state *state, int rope, int element,
                   double share);

// Adds `mass` kg to a rope's travelling bulk. It lands evenly within `reach` m of a place that
// passes over the material from `from` to `to`.
void land_bulk(const struct model *model, struct state *state, int rope, double from, double to,
               double reach, double mass);

// kg/m: of a rope's travelling bulk that is about to reach a place, which is at `material`.
double arriving_bulk(const struct model *model, const struct state *state, int rope,
                     double material);

// Takes off what has reached a place that passes back over the material from `from` to `to`.
// Returns its mass in kg.
double take_bulk(const struct model *model, struct state *state, int rope, double from, double to);

#endif
