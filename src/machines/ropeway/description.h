// The ropeway block as its file gives it.
#ifndef FUNIS_ROPEWAY_DESCRIPTION_H
#define FUNIS_ROPEWAY_DESCRIPTION_H

#include "input/schema/description.h"
#include "input/schema/keys.h"
#include "kernel/model/plan.h"

extern const struct key ROPEWAY_KEYS[];

// The conveyors of a station for detachable grips. Each number is NaN if absent.
struct gearing_entry {
  struct entry entry;
  double speed, acceleration, inertia, resistance, length, coupling_length, rope_speed;
};

// A tramway has these too.
extern const struct key ROPEWAY_DRIVE_KEYS[], ROPEWAY_TENSIONER_KEYS[], ROPEWAY_PAYLOAD_KEYS[],
    ROPEWAY_ICE_KEYS[];
extern const char *const ROPEWAY_ENDS[], *const ROPEWAY_MESHES[];

struct station_entry {
  struct entry entry;
  struct gearing_entry station;
  double x, y, z, friction, inertia;
  struct wheel wheel; // its brake_torque and backstop
  struct list brakes; // of brake_entry
};

struct drive_entry {
  struct entry entry;
  int end;
  struct wheel wheel; // its motor and brake_torque
  struct list brakes; // of brake_entry
};

struct tensioner_entry {
  struct entry entry;
  int end;
  struct slide_entry slide;
};

enum tower_kind { TOWER_AUTO, TOWER_SUPPORT, TOWER_COMPRESSION, TOWER_BOTH };

// How a line passes a tower.
struct tower_shape {
  bool given;
  double rises[2]; // the sines of the rope's slopes, below the tower and above it
};

// Each number is NaN if absent.
struct tower_side {
  double z, radius, resistance, cant;
  double rollers, roller_radius, roller_spacing, roller_mass, roller_stroke, roller_damping;
  int kind;                 // enum tower_kind
  struct tower_shape built; // if it was built for another line than this model's
};

struct tower_side_entry {
  struct entry entry;
  struct tower_side side;
};

struct tower_entry {
  struct entry entry;
  double x, y;
  struct tower_side side; // what the two sides share
  struct tower_side_entry sides[2];
  struct gearing_entry station;
};

struct payload_entry {
  struct entry entry;
  double up, down;
  double every, numbers[2];
};

struct fleet_entry {
  struct entry entry;
  double spacing, count, mass, offset;
  struct swing_keys swing;
  bool free_in_stations, detachable;
  double grip_capacity, length;
  struct payload_entry payload;
};

struct spans_entry {
  struct entry entry;
  int side;
  const char *from, *to; // names of supports
};

struct haul_load_entry {
  struct rope_load_entry plain;
  struct spans_entry spans;
};

enum haul_mesh { HAUL_MESH_AUTO, HAUL_MESH_IN_PLACE, HAUL_MESH_MOVING };

struct ropeway_entry {
  struct entry entry;
  const char *material;
  double gauge, resistance, groove_width, length, element_length, fine_length;
  int mesh; // enum haul_mesh
  struct station_entry bottom, top;
  struct drive_entry drive;
  struct tensioner_entry tensioner;
  struct list towers; // of tower_entry
  struct gearing_entry stations;
  struct fleet_entry carriers;
  struct break_entry parting;
  struct list terrain; // of vec3
  struct list loads;   // of haul_load_entry
  struct ice_entry ice;
  double chainage;
  struct line_plan *plan; // set by lay_out_plan
};

#endif
