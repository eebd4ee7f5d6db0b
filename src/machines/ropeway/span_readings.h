// A ropeway's spans, read off a state.
#ifndef FUNIS_ROPEWAY_SPAN_READINGS_H
#define FUNIS_ROPEWAY_SPAN_READINGS_H

#include "kernel/measure/clearance.h"
#include "kernel/measure/readings.h"

// Pairs are for the lower and the upper end, where the rope is clear of the support.
struct span_reading {
  const struct wheel *ends[2]; // a tower or a bullwheel
  vec3 corners[2];             // m
  vec3 heading;                // unit, level
  double length;               // m, unstretched
  double tension[2];           // N
  double angle[2];             // rad, of the rope above the horizontal, towards the top
  double sag;                  // m
  bool has_terrain;
  struct clearance clearance; // of rope and carriers
};

struct span_readings {
  int count;                     // on each side; 0 if the model has no ropeway
  struct span_reading *sides[2]; // from the bottom to the top
};

// False without memory.
bool span_readings_create(struct span_readings *spans, const struct model *model,
                          struct arena *arena);
void read_spans(const struct span_readings *spans, const struct model *model,
                const struct state *state, const struct passage_reading *passages);

// m along the line, of a support that is numbered from the bottom station and has that wheel.
double support_chainage(const struct model *model, int support, const struct wheel *wheel);

// The name of a tower without its side, or of a station.
struct support_name {
  char text[256];
};

struct support_name support_name(const struct wheel *wheel);

#endif
