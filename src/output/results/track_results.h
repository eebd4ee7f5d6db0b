// What an equilibrium or a run tells of track ropes and carriages.
#ifndef FUNIS_RESULTS_TRACK_RESULTS_H
#define FUNIS_RESULTS_TRACK_RESULTS_H

#include "machines/ropeway/span_readings.h"
#include "output/results/emitter.h"

// The emitter must have entered the carrier.
void emit_carriage(struct emitter *emitter, int index);

void emit_track_spans(struct emitter *emitter, const struct rope *rope);

// The saddle at the upper end of a track rope's span, or NULL for the top station; and its name,
// which for span -1 is that of the bottom station.
const struct wheel *saddle_above(const struct model *model, const struct rope *rope, int span);
struct support_name name_above(const struct model *model, const struct rope *rope, int span);

// "up" or "down".
const char *side_of_track(const struct model *model, const struct rope *rope);

#endif
