// The events of the brakes with which carriages clamp their track ropes.
#ifndef FUNIS_DYNAMICS_TRACK_BRAKES_H
#define FUNIS_DYNAMICS_TRACK_BRAKES_H

#include "kernel/dynamics/trigger.h"

// s: when the next of them begins or ends its closing; or infinity.
double next_track_brake_event(const struct model *model, const struct state *state);

void visit_slack_haul_ropes(const struct model *model, const struct motion *motion,
                            trigger_visitor *visit, void *context);

#endif
