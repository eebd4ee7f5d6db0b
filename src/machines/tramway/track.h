// Builds a tramway's track ropes, with their ends, saddles, slack carriers and tensioners.
#ifndef FUNIS_TRAMWAY_TRACK_H
#define FUNIS_TRAMWAY_TRACK_H

#include "machines/tramway/layout.h"

extern const char *const TRACK_NAMES[2];

// Appends one rope for each side, which stands for all the track ropes there.
bool expand_tracks(struct description *description, const struct tramway_layout *layout,
                   struct arena *arena, struct diagnostics *diagnostics);

// The name of the point that is a slack carrier on one side.
const char *slack_carrier_name(const struct bicable_support *support, int side,
                               struct arena *arena);

// Appends a free point. Returns NULL, with an error, if its name is taken.
struct point_entry *append_point(struct description *description, const char *name,
                                 const char *path, vec3 at, struct arena *arena,
                                 struct diagnostics *diagnostics);

#endif
