// What acts on a ropeway in its line calculation: weight, wind, inertia and loads along the rope.
#ifndef FUNIS_ROPEWAY_LINE_LOADS_H
#define FUNIS_ROPEWAY_LINE_LOADS_H

#include "kernel/model/model.h"
#include "kernel/model/rail.h"
#include "machines/ropeway/description.h"
#include "machines/ropeway/line.h"

// Wind and inertia are found for a rope that runs along the span's chord.
struct span_loads {
  vec3 on_rope;  // N per unstretched m
  vec3 per_mass; // N/kg, on a carrier
  vec3 per_area; // N/m^2, on its drag area
};

struct line_carrier {
  double at;        // m, unstretched, round the loop from the bottom station, or round the circuit
  double mass[2];   // kg, with its payload, by side
  double drag_area; // m^2
  double drop;      // m, from its grip to its underside
};

struct line_patch {
  double from, to; // m, unstretched, round the loop
  vec3 force;      // N per unstretched m
};

struct line_loads {
  struct span_loads *spans[2]; // by side
  int carrier_count, patch_count;
  struct line_carrier *carriers; // by rising `at`
  struct line_patch *patches;
  double *supports[2]; // m, unstretched, round the loop to each support, by side
  vec3 gravity;
  struct circuit circuit; // without rails if the grips are fixed
  double circuit_length;  // m; that of the loop if they are
};

// N, of a carrier on the rope.
static inline vec3 hanging_force(const struct span_loads *span, const struct line_carrier *carrier,
                                 int side) {
  return vec_add_scaled(vec_scale(carrier->mass[side], span->per_mass), carrier->drag_area,
                        span->per_area);
}

// Lists the carriers and the rope's loads, on the spans of the reference line. Refuses or warns of
// what the calculation cannot take.
bool line_loads_create(struct line_loads *loads, const struct description *description,
                       const struct model *model, struct line_design *design,
                       const struct line_solution *reference, struct arena *arena,
                       struct diagnostics *diagnostics);

// Finds the loads at the design's speed and acceleration, and smears them into its spans. The
// ropeway's own carriers, of which there are `fleet`, stand for `spacing` m of rope each.
void line_loads_smear(const struct line_loads *loads, const struct model *model, double fleet,
                      double spacing, struct line_design *design);

#endif
