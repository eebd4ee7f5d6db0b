// A point that rolls on a rope. Its unstretched distance from the rope's start is an unknown
// without mass, in the first component of a block of its own.
#ifndef FUNIS_MODEL_RIDER_H
#define FUNIS_MODEL_RIDER_H

#include "kernel/model/carriage.h"

struct rider {
  int point, rope;
  int block; // of its distance
  int ahead; // the next rider towards the rope's end, which it cannot pass; or -1
  int rank;  // how many riders of its rope are behind it

  const struct carriage *carriage; // whose bogie it is, or NULL
  int other_rope;                  // to which a bogie crosses in a station
};

// What may stop it. These are the places of its contacts, which checkpoints hold.
enum rider_stop { RIDER_AT_START, RIDER_AT_END, RIDER_BEHIND, RIDER_STOP_COUNT };

struct rider_state {
  int element;          // that holds it
  vec3 pulls[2];        // N, along the rope: in the straight pieces before it and after it
  vec3 force;           // N, of the rope on it
  vec3 node_forces[2];  // N, of those pieces on its element's nodes, beyond the straight element's
  double load;          // N, of the rope on it and across the rope; negative if that holds it down
  double weight_energy; // J, of those pieces in gravity's field, beyond the straight element's
  double end_time;      // s, when it first reached an end of its rope; or -1
  double caught_time;   // s, when a saddle first caught it; or -1
  double meet_time;     // s, when it first ran into the rider ahead; or -1
  bool has_crossed;     // it is on its other rope

  // In statics only.
  int slide_way;  // +1 or -1 if its brake cannot hold it where it was laid; else 0
  double braking; // N, of that brake
};

#endif
