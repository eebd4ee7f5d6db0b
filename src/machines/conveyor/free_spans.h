// A free span is a strand without idlers that reaches further in x than a bay of the return side.
// It may therefore sag more than any bay. Its sag is its depth over its chord.
#ifndef FUNIS_CONVEYOR_FREE_SPANS_H
#define FUNIS_CONVEYOR_FREE_SPANS_H

#include "kernel/contact/contact_set.h"
#include "kernel/model/state.h"

bool is_free_span(const struct model *model, int index);

double free_span_sag(const struct model *model, const struct state *state,
                     const struct contact_set *contacts, int index);

// Writes the name of that result into `name`, and returns it.
const char *name_free_sag(const struct model *model, int index, char name[MESSAGE_SIZE]);

// If with this sag it hangs deep, or into another strand or a pulley.
void warn_of_free_span(const struct model *model, int index, double sag,
                       struct diagnostics *diagnostics);

#endif
