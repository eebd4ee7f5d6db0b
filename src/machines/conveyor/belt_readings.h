// A conveyor's belt from idler to idler: its sag and lift, and its state at stations along it.
#ifndef FUNIS_CONVEYOR_BELT_READINGS_H
#define FUNIS_CONVEYOR_BELT_READINGS_H

#include "kernel/contact/contact_set.h"
#include "kernel/model/state.h"
#include "machines/conveyor/belt.h"

// The bay nearest to one of some evenly spaced x.
struct station {
  double x;       // m, of its middle
  double tension; // N
  double speed;   // m/s, forward
  double sag;     // over its length
  double miss;    // m, from the x wanted
};

struct belt_reading {
  double sag, lift;           // the greatest; the lift in m
  vec3 sag_place, lift_place; // m
  double load;                // kg
  struct station
      *stations; // [2 station_count]: the carrying side by rising x, then the return side
};

void read_belt(const struct model *model, const struct conveyor *conveyor,
               const struct state *state, const struct contact_set *contacts,
               struct belt_reading *reading);

// m: the x wanted of a station.
double station_x(const struct model *model, const struct conveyor *conveyor, int station);

struct belt_power {
  double rims, motors; // W, of all drives; negative where they regenerate
};

// Adds a pulley's, if it has a motor. `pull` is in N on the belt, and `given` in W at the motor's
// shaft, before its efficiency.
void add_drive_power(struct belt_power *power, const struct wheel *pulley, double speed,
                     double pull, double given);

#endif
