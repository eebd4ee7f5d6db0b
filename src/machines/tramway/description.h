// The tramway block as its file gives it.
#ifndef FUNIS_TRAMWAY_DESCRIPTION_H
#define FUNIS_TRAMWAY_DESCRIPTION_H

#include "machines/ropeway/description.h"

extern const struct key TRAMWAY_KEYS[];

// How the empty track rope passes a saddle, or leaves a station.
struct track_bend {
  bool given;
  double turn; // rad, downward
  vec3 along;  // unit, midway between its directions below and above
};

struct track_entry {
  struct entry entry;
  const char *material;
  double ropes, friction;
  double tension, length, element_length; // each NaN if absent
  struct tensioner_entry tensioner;
};

struct saddle_entry {
  struct entry entry;
  double x, z, radius, rollers;
  double friction;         // or NaN
  struct track_bend built; // if it was built for another line than this model's
};

struct slack_carrier_entry {
  struct entry entry;
  double x, mass;
};

struct carriage_entry {
  struct entry entry;
  double wheels, wheelbase, resistance;
};

struct track_brake_entry {
  struct entry entry;
  struct track_brake brake;
};

struct cabins_entry {
  struct entry entry;
  double count, mass;
  double position; // or NaN
  bool circulating;
  struct swing_keys swing;
  struct payload_entry payload;
  struct carriage_entry carriage;
  struct track_brake_entry track_brake;
};

struct tramway_entry {
  struct entry entry;
  const char *material;
  double gauge, resistance, roller_drop, groove_width;
  double station_length, length, element_length, fine_length; // each NaN if absent
  int mesh;                                                   // enum haul_mesh
  struct station_entry bottom, top;
  struct drive_entry drive;
  struct tensioner_entry tensioner;
  struct track_entry track;
  struct list towers;         // of saddle_entry
  struct list slack_carriers; // of slack_carrier_entry
  struct cabins_entry carriers;
  struct ice_entry ice;
  struct break_entry parting;
  struct list terrain; // of vec3
};

#endif
