// What the stations of detachable carriers mean for the line calculation.
#ifndef FUNIS_ROPEWAY_LINE_STATIONS_H
#define FUNIS_ROPEWAY_LINE_STATIONS_H

#include "machines/ropeway/line_loads.h"
#include "machines/ropeway/stations.h"

// A force on the rope, at an unstretched distance round the loop.
struct station_force {
  double at;  // m
  vec3 force; // N
};

// Of a carrier on a rail: through the gears, and in a coupling zone through its grip too.
struct station_force docked_force(const struct line_loads *loads, const struct line_design *design,
                                  const struct circuit *circuit, const struct line_carrier *carrier,
                                  struct circuit_place place);

// Of the resistance and the inertia of the conveyors at one end of a rail.
struct station_force conveyor_force(const struct line_design *design, const struct circuit *circuit,
                                    int rail, int end);

// Adds the carriers and the conveyors to the design's `loads`.
void smear_detachable(const struct line_loads *loads, struct line_design *design);

// Gives the design `loads` for its empty line at rest, whose smeared carriers weigh so many N/m.
// False without memory.
bool unload_station_spans(const struct line_rails *rails, vec3 carriers_weight,
                          struct line_design *design, struct arena *arena);

#endif
