// What carriages do between the steps.
#ifndef FUNIS_FORCES_CARRIAGES_H
#define FUNIS_FORCES_CARRIAGES_H

#include "kernel/model/state.h"

#define FOR_EACH_CARRIAGE(own, model)                                                              \
  for (const struct carrier *bearer = (model)->carriers;                                           \
       bearer < (model)->carriers + (model)->carrier_count; bearer++)                              \
    for (const struct carriage *(own) = &bearer->carriage; (own) && (own)->bogie_count > 0;        \
         (own) = NULL)

// Ties circulating carriers to their bogies as firmly as their places ask, and takes idle bogies
// across their station to the other track rope.
void hand_over_carriages(const struct model *model, struct state *state);

// N: the lesser of the haul rope's tensions before and behind the carriage.
double least_haul_tension(const struct model *model, const struct state *state,
                          const struct carriage *carriage);

// The mean of its bogies' distances, in any array [block_count] of positions or motions.
double carriage_distance(const struct model *model, const struct carriage *carriage,
                         const vec3 *blocks);

// Unit, towards the track rope's end.
vec3 carriage_direction(const struct state *state, const struct carriage *carriage);

#endif
