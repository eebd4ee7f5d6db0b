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

// m/s, of the rope, for which the line's stations are geared; 0 if nothing says.
double geared_speed(const struct ropeway_entry *ropeway);

// The span that one end of a rail lies along.
static inline int rail_span(const struct rail *rail, int end) {
  return rail->support - ((rail->sides[end] == SIDE_UP) != (end == RAIL_EXIT));
}

// Fills the circuit's mouths. `distances` [support_count], by side, are those of the supports
// round the loop, with the tensioner's station moved outward by `travel` m.
void find_mouths(struct circuit *circuit, const struct line_design *design,
                 double *const distances[2], double travel);

// Warns where the rope sags so far under a carrier at a mouth that the rail takes it with a jolt.
void warn_of_hard_landings(const struct ropeway_entry *ropeway, const struct line_design *design,
                           const struct line_solution *solution, const struct line_rails *rails,
                           double gravity, struct diagnostics *diagnostics);

// Refuses carriers that would touch, in a station or on the line, at that `spacing` in m.
bool check_carrier_room(const struct ropeway_entry *ropeway, const struct line_rails *rails,
                        double spacing, struct diagnostics *diagnostics);

#endif
