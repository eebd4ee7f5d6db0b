// The least and greatest figures of a line, as its single carriers go round it.
#ifndef FUNIS_ROPEWAY_LINE_ENVELOPE_H
#define FUNIS_ROPEWAY_LINE_ENVELOPE_H

#include "kernel/measure/clearance.h"
#include "machines/ropeway/line_loads.h"

struct range {
  double least, greatest;
};

// Pairs are for the lower and the upper end.
struct span_envelope {
  struct range tension[2];    // N
  struct range angle[2];      // rad, of the rope above the horizontal, towards the top
  double peak_tension;        // N, anywhere in it
  vec3 peak_place;            // m
  double sag;                 // m, the greatest
  struct clearance clearance; // the least, of rope and carriers
};

struct tower_envelope {
  const struct wheel *wheel;
  struct range load;       // N, on the face that it has; negative if the rope would lift off
  struct range deflection; // rad, positive where the rope bends down
  struct range force[3];   // N, along the line, to its left, and up
  double fleet_angle;      // rad, the greatest of the rope out of the tower's plane
  double lean;             // rad, the greatest of the load out of the groove
};

struct station_envelope {
  struct range tension_in, tension_out; // N
  struct range pull;                    // N, the first less the second
  struct range force;                   // N, of the rope on the wheel, along the line
  double friction_used;                 // the greatest; NaN if a side is slack
};

struct line_envelope {
  struct span_envelope *spans[2];   // [span_count] by side
  struct tower_envelope *towers[2]; // [span_count - 1] by side
  struct station_envelope stations[2];
  struct range travel; // m
  double grip_pull;    // N, the greatest along the rope
  vec3 grip_place;     // m
  bool is_whole;       // the line hangs for every place of the carriers
};

// If it is not whole, it has the figures of the smeared line as well. False without memory.
bool find_line_envelope(struct line_envelope *envelope, const struct model *model,
                        const struct line_design *design, const struct line_loads *loads,
                        const struct line_solution *smeared, struct arena *arena);

#endif
