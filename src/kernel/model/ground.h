// A ground that ropes can lie on, or the terrain under a line.
#ifndef FUNIS_MODEL_GROUND_H
#define FUNIS_MODEL_GROUND_H

#include "kernel/model/plan.h"

// The surface z(x), the same at every y, straight between its corners and level beyond them.
struct ground {
  const char *name;
  int corner_count;
  vec3 *corners; // m, by rising x, with y = 0
  double friction, restitution;
  const struct line_plan
      *plan; // of a terrain: the line along which its x runs, or NULL for the x axis
};

// Facet k joins corners k - 1 and k; facets 0 and corner_count are the level ones beyond the ends.
static inline int ground_facet_at(const struct ground *ground, double x) {
  int low = 0;
  int high = ground->corner_count > 1 ? ground->corner_count : 0; // a level plane is one facet
  while (low < high) {
    int middle = low + (high - low) / 2;
    if (ground->corners[middle].x <= x) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

static inline vec3 ground_normal(const struct ground *ground, int facet) {
  if (facet == 0 || facet == ground->corner_count) {
    return vec(0, 0, 1);
  }
  vec3 slope = vec_unit(vec_subtract(ground->corners[facet], ground->corners[facet - 1]));
  return vec(-slope.z, 0, slope.x);
}

static inline double ground_gap(const struct ground *ground, int facet, vec3 position) {
  vec3 corner = ground->corners[facet > 0 ? facet - 1 : 0];
  return vec_dot(vec_subtract(position, corner), ground_normal(ground, facet));
}

#endif
