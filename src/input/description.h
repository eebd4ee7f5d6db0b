// A model as its file gives it: names unresolved, nothing routed or meshed.
#ifndef FUNIS_INPUT_DESCRIPTION_H
#define FUNIS_INPUT_DESCRIPTION_H

#include "model/model.h"

enum { MODEL_FORMAT = 1 };

// Opens every struct that stands for a JSON object.
struct entry {
  bool given;
  const char *name; // in its collection
  const char *path; // dotted, for messages
};

// Named entries, the names of a path, or the corners of a profile.
struct list {
  int count;
  void *items;
};

struct material_entry {
  struct entry entry;
  struct material material;
};

struct point_entry {
  struct entry entry;
  struct point point;
};

struct slide_entry {
  struct entry entry;
  struct slide slide;
};

struct wheel_entry {
  struct entry entry;
  struct wheel wheel;
  struct slide_entry slide;
};

struct ground_entry {
  struct entry entry;
  struct ground ground;
  double height;
  struct list profile; // of vec3
};

struct rope_entry {
  struct entry entry;
  const char *material;
  struct list path; // of const char *
  bool closed;
  double length, tension, elements, element_length; // each NaN if absent
};

struct carrier_entry {
  struct entry entry;
  struct carrier carrier;
  const char *rope;
  double at;
  double share; // of the rope's length, added to `at`: how a ropeway spreads its carriers
};

struct station_entry {
  struct entry entry;
  double x, z, friction, inertia;
};

struct drive_entry {
  struct entry entry;
  int end;
  struct schedule speed, brake_torque;
  double trip_at;
};

struct tensioner_entry {
  struct entry entry;
  int end;
  struct slide slide;
};

struct tower_entry {
  struct entry entry;
  double x, z, radius, resistance;
};

struct payload_entry {
  struct entry entry;
  double up, down;
};

struct fleet_entry {
  struct entry entry;
  double spacing, mass, offset;
  struct payload_entry payload;
};

struct ropeway_entry {
  struct entry entry;
  const char *material;
  double gauge, resistance, length, element_length;
  struct station_entry bottom, top;
  struct drive_entry drive;
  struct tensioner_entry tensioner;
  struct list towers; // of tower_entry
  struct fleet_entry carriers;
};

struct simulation_entry {
  struct entry entry;
  struct settings settings;
};

struct description {
  struct entry entry;
  double format;
  const char *title;
  vec3 gravity;
  double temperature_change;
  struct list materials, points, wheels, grounds, ropes, carriers;
  struct ropeway_entry ropeway;
  struct simulation_entry simulation;
};

#endif
