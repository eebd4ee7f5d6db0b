// The results of a ropeway's spans in a state.
#ifndef FUNIS_RESULTS_SPAN_RESULTS_H
#define FUNIS_RESULTS_SPAN_RESULTS_H

#include "base/json_tree.h"
#include "output/results/emitter.h"

// Also the deflection at each tower. The passages must have been read.
void emit_spans(struct emitter *emitter);

bool is_of_span(const struct channel *channel);

// Those channels, as the lists `spans.up` and `spans.down`.
void summarise_spans(struct json_tree *tree, const struct channels *channels);

#endif
