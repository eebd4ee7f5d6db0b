// Local resistances on a strand, such as those of a cleaner, of skirts and of a jam.
#ifndef FUNIS_MODEL_DRAG_H
#define FUNIS_MODEL_DRAG_H

#include "base/schedule.h"
#include "kernel/model/strand.h"

// How the capacity is found. `factor` is the drag's own, and the rest is of the moment.
enum drag_law {
  DRAG_SCHEDULED, // its `force`
  DRAG_CONSTANT,  // factor
  DRAG_LANDING,   // factor x rate^2 |v - v0| / (|v| + |v0|): skirts where a feed is accelerated
  DRAG_SKIRTS,    // factor x load^2
  DRAG_PULLEY     // bending + factor x mean tension, and bearing x the resultant on the shaft
};

// Dry friction on the rope at one place.
struct drag {
  const char *name; // its path in the model
  struct strand_place place;
  enum drag_law law;
  struct schedule force; // N
  double factor;
  int feed;             // of DRAG_LANDING
  double greatest_load; // kg/m, that fits between the skirts
  double bending;       // N
  double bearing;       // the bearings' friction, times the shaft's radius over the rim's
  vec3 leaving;         // unit, of the rope after the pulley; it arrives along `place.along`
  vec3 weight;          // N, of the pulley
};

#endif
