// The stations of a ropeway with detachable grips: their rails, laid along the line.
#ifndef FUNIS_ROPEWAY_STATIONS_H
#define FUNIS_ROPEWAY_STATIONS_H

#include "kernel/model/rail.h"
#include "machines/ropeway/description.h"
#include "machines/ropeway/line.h"

// In the order of the rope's path: the up side's mid-stations, the top station, the down side's
// mid-stations and the bottom station.
struct line_rails {
  int count; // 0 with fixed grips
  struct rail *items;
};

// Refuses keys of stations and grips that do not go together. `in_place` tells of the rope's mesh.
bool check_station_keys(const struct description *description, const struct ropeway_entry *ropeway,
                        bool in_place, struct diagnostics *diagnostics);

// Along the rope of that solution. A station that does not fit is an error.
bool lay_rails(const struct ropeway_entry *ropeway, const struct line_design *design,
               const struct line_solution *solution, struct line_rails *rails, struct arena *arena,
               struct diagnostics *diagnostics);

// m, from a rail's support to one of its mouths.
double rail_reach(const struct rail *rail, const struct line_design *design, int end);

// Refuses carriers that would touch, in a station or on the line, at that `spacing` in m.
bool check_carrier_room(const struct ropeway_entry *ropeway, const struct line_rails *rails,
                        double spacing, struct diagnostics *diagnostics);

#endif
