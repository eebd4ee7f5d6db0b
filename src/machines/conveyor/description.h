// The conveyor block as its file gives it.
#ifndef FUNIS_CONVEYOR_DESCRIPTION_H
#define FUNIS_CONVEYOR_DESCRIPTION_H

#include "input/schema/description.h"
#include "input/schema/keys.h"

extern const struct key CONVEYOR_KEYS[];

struct pulley_entry {
  struct entry entry;
  double x, z, radius, friction, inertia;
  int outside; // of the loop
};

struct idler_entry {
  struct entry entry;
  double spacing, mass;
};

struct idlers_entry {
  struct entry entry;
  struct idler_entry carry, back;
};

struct section_entry {
  struct entry entry;
  struct load_section section;
};

struct belt_drive_entry {
  struct entry entry;
  const char *at;
  struct wheel wheel; // its motor and brake_torque
  struct list brakes; // of brake_entry
};

struct take_up_entry {
  struct entry entry;
  const char *at;
  struct slide_entry slide;
};

struct conveyor_entry {
  struct entry entry;
  const char *material;
  struct list profile;                                                       // of vec3
  double concave_radius, convex_radius, length, element_length, fine_length; // each NaN if absent
  double bays_per_element;                                                   // likewise
  double resistance, load, stations;
  struct list sections; // of section_entry
  struct schedule feed;
  struct pulley_entry tail, head;
  struct list pulleys; // of pulley_entry
  struct idlers_entry idlers;
  struct belt_drive_entry drive;
  struct list drives; // of belt_drive_entry
  struct take_up_entry tensioner;
  int moving; // the mesh
};

#endif
