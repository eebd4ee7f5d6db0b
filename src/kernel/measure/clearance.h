// Heights over the terrain, measured vertically and only where the terrain is given.
#ifndef FUNIS_MEASURE_CLEARANCE_H
#define FUNIS_MEASURE_CLEARANCE_H

#include "kernel/model/state.h"
#include "kernel/model/terrain_cover.h"

struct clearance {
  double height; // m, or infinity if nothing is over the terrain
  vec3 place;    // m
  int facet;     // where to start looking for the next place
  int leg;       // of the terrain's plan, likewise
};

static inline struct clearance no_clearance(void) {
  return (struct clearance){INFINITY, vec_zero(), 1, 0};
}

// Keeps `place` if it is the lowest so far. Quick when places follow each other.
void clearance_offer(struct clearance *clearance, const struct ground *terrain, vec3 place);

// The same, with a place beyond an end of the terrain measured against that end.
void clearance_offer_nearest(struct clearance *clearance, const struct ground *terrain, vec3 place);

// The same for a straight piece whose start `from` was the last place offered. A peak of the
// terrain between its ends counts too.
void clearance_offer_segment(struct clearance *clearance, const struct ground *terrain, vec3 from,
                             vec3 to);

vec3 carrier_underside(const struct carrier *carrier, const struct state *state);

struct clearance rope_clearance(const struct model *model, const struct state *state);
struct clearance carrier_clearance(const struct model *model, const struct state *state);

// Where between the stations the clearance is measured. Unless that `is_enough`, a clearance that
// keeps its limit is not a pass.
struct terrain_cover clearance_cover(const struct model *model);

#endif
