// The conveyor block as its file gives it.
#ifndef FUNIS_CONVEYOR_DESCRIPTION_H
#define FUNIS_CONVEYOR_DESCRIPTION_H

#include "input/schema/description.h"
#include "input/schema/keys.h"
#include "machines/conveyor/belt.h"
#include "machines/conveyor/trough_description.h"

extern const struct key CONVEYOR_KEYS[];

struct pulley_entry {
  struct entry entry;
  double x, z, radius, friction, inertia;
  double mass, shaft_diameter, bearing_friction;
  int outside;              // of the loop
  double drop, bend_radius; // of a gravity take-up, and otherwise 0
  bool hangs_free;          // the strand that leaves it
};

struct idler_entry {
  struct entry entry;
  double spacing, mass;
  double resistance; // NaN if absent
};

struct idlers_entry {
  struct entry entry;
  struct idler_entry carry, back;
};

struct section_entry {
  struct entry entry;
  struct load_section section;
  double
      resistances[2]; // of the carrying and the return side; these and the load are NaN if absent
};

struct belt_entry {
  struct entry entry;
  const char *strength_class;
  double width, thickness, bending_factor;
};

struct skirts_entry {
  struct entry entry;
  double width, length, friction, belt_friction;
};

struct feed_entry {
  struct entry entry;
  double x, speed, length;
  struct schedule rate;
  bool interlocked;
  struct skirts_entry skirts;
};

struct tripper_entry {
  struct entry entry;
  double x, drop;
  double ramp, setback; // each NaN if absent
  double speed, reloaded;
  struct pulley_entry upper, lower;
  struct skirts_entry skirts;
};

struct cleaner_entry {
  struct entry entry;
  const char *at;
  double area, pressure, friction;
};

struct belt_drag_entry {
  struct entry entry;
  double x;
  int side; // enum belt_side
  struct schedule force;
};

struct plough_entry {
  struct entry entry;
  double x, force_per_width;
};

enum load_pattern { LOAD_AS_GIVEN, LOAD_EMPTY, LOAD_FULL, LOAD_RISES, LOAD_FALLS };

struct belt_drive_entry {
  struct entry entry;
  const char *at;
  struct wheel wheel; // its motor and brake_torque
  struct list brakes; // of brake_entry
  struct starter_entry starter;
  struct coupling_entry coupling;
};

struct capstan_entry {
  struct entry entry;
  struct capstan capstan;
};

struct take_up_entry {
  struct entry entry;
  const char *at;
  struct slide_entry slide;
  struct capstan_entry capstan;
};

struct conveyor_entry {
  struct entry entry;
  const char *material;
  struct list profile;                                                       // of vec3
  double concave_radius, convex_radius, length, element_length, fine_length; // each NaN if absent
  double bays_per_element;                                                   // likewise
  double resistance, stations;
  double load, bulk_density; // each NaN if absent
  int load_pattern;          // enum load_pattern
  struct belt_entry belt;
  struct list feeds;    // of feed_entry
  struct list cleaners; // of cleaner_entry
  struct list ploughs;  // of plough_entry
  struct list drags;    // of belt_drag_entry
  struct list sections; // of section_entry
  struct schedule feed;
  struct pulley_entry tail, head;
  struct list pulleys;  // of pulley_entry
  struct list trippers; // of tripper_entry
  struct idlers_entry idlers;
  struct trough_entry trough;
  struct list transitions; // of transition_entry
  struct list curves;      // of curve_entry
  struct belt_drive_entry drive;
  struct list drives; // of belt_drive_entry
  struct take_up_entry tensioner;
  struct break_entry parting;
  int moving; // the mesh
};

#endif
