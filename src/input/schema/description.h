// The general parts of a model as its file gives them: names are not resolved, and nothing is
// routed or meshed. A machine's builder adds its own parts to these.
#ifndef FUNIS_SCHEMA_DESCRIPTION_H
#define FUNIS_SCHEMA_DESCRIPTION_H

#include "kernel/model/model.h"
#include "section/properties.h"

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

struct drag_entry {
  struct entry entry;
  double normal, tangential;
};

struct vortex_entry {
  struct entry entry;
  double lift, strouhal;
};

struct foil_entry {
  struct entry entry;
  struct foil foil;
  double normal_drag, tangential_drag;
};

struct gust_entry {
  struct entry entry;
  int spectrum; // enum gust_spectrum
  double intensity, lateral, vertical, length_scale, decay, highest_frequency, rise_time, seed;
};

struct fluid_entry {
  struct entry entry;
  struct fluid fluid;
  struct gust_entry gusts;
};

struct limits_entry {
  struct entry entry;
  struct limits limits;
};

// Each is NaN if absent, but for the last two.
struct section_keys {
  double bending, lateral, twisting, shear;
  vec3 inertia;
};

struct region_entry {
  struct entry entry;
  struct region region;
  struct list outline;
};

struct material_entry {
  struct entry entry;
  struct material material;
  struct drag_entry drag;
  double added_mass; // or NaN
  struct vortex_entry vortices;
  struct foil_entry foil;
  struct section_keys section;
  struct list regions;
  struct section_properties measured; // from those
};

enum { MOST_DERIVATIVES = (CURVE_TERMS + 1) / 2 };

struct tow_waypoint {
  double time;                        // s
  int count;                          // of the derivatives that its row mentions
  int free;                           // bit k: derivative k is null
  vec3 derivatives[MOST_DERIVATIVES]; // m/s^k, from the position on; zero unless stated
};

struct ring_entry {
  struct entry entry;
  struct ring ring;
  struct drag_entry drag;
};

struct body_entry {
  struct entry entry;
  struct rigid_body body;
  struct ring_entry ring;
};

struct slide_entry {
  struct entry entry;
  struct slide slide;
  double counterweight;
  bool locked;
};

struct brake_entry {
  struct entry entry;
  struct brake brake;
};

struct arm_entry {
  struct entry entry;
  vec3 pivot;
  double inertia, stiffness, damping;
  struct schedule torque, friction;
};

struct starter_entry {
  struct entry entry;
  double delay;
  struct schedule voltage, rotor_resistance;
};

struct coupling_entry {
  struct entry entry;
  double motor_inertia, speed; // the speed is NaN if absent
  struct schedule slip_curve, fill;
};

struct clutch_entry {
  struct entry entry;
  double inertia;
};

struct order_entry {
  struct entry entry;
  struct engine_order order;
  double amplitude; // NaN if absent
};

struct wheel_entry {
  struct entry entry;
  struct wheel wheel;
  struct slide_entry slide;
  struct arm_entry arm;
  struct starter_entry starter;
  struct coupling_entry coupling;
  struct clutch_entry clutch;
  struct list orders;  // of order_entry
  double groove_angle; // not above 0 if absent
  const char *on;
  const char *leader; // the name of a wheel, or NULL; only a builder sets it
  struct list brakes; // of brake_entry
  bool is_tower;      // or a part of one
  const char *wound;  // the name of a winch's rope, or NULL
  double stored;      // m of rope on a winch's drum, or NaN

  bool is_tripped_from_afar; // as by a carriage's brake; only a builder sets it
};

struct point_entry {
  struct entry entry;
  struct point point;
  struct list waypoints; // of tow_waypoint
  struct body_entry body;
  const char *rides;
  struct wheel_entry winch;
};

struct ground_entry {
  struct entry entry;
  struct ground ground;
  double height;
  struct list profile; // of vec3
};

struct rope_load_entry {
  struct entry entry;
  struct rope_load load;
};

struct rod_section_entry {
  struct entry entry;
  double from, to;
  const char *material, *end_material; // or NULL
  vec3 curvature;
};

struct contents_entry {
  struct entry entry;
  struct contents contents;
};

struct spinning_entry {
  struct entry entry;
  struct spinning_frame frame;
};

// A closed rope's mesh that stays in place by itself, and is graded.
struct in_place_entry {
  bool given;
  int wheel;               // on which one node is kept
  double finest, coarsest; // m, of the elements at the wheels and between them
  double fine_length;      // m, on each side of a wrap
};

struct ice_entry {
  struct entry entry;
  double thickness, density; // m, kg/m^3
};

// kg/m, on a rope of that diameter.
static inline double ice_mass(const struct ice_entry *ice, double diameter) {
  return ice->density * PI * ice->thickness * (diameter + ice->thickness);
}

// The names of a path, and the whole turns that each adds to its wrap.
struct turned_path {
  struct list names;
  const int *turns; // NULL in a path that a builder makes
};

struct break_entry {
  struct entry entry;
  double at, time; // NaN and infinity if absent
  bool overload;
};

struct rope_entry {
  struct entry entry;
  const char *material;
  union {
    struct list path; // of const char *
    struct turned_path turned_path;
  };
  bool closed;
  double length, tension, elements, element_length; // each NaN if absent
  struct schedule transport_speed;
  vec3 curvature, width_axis;
  struct list sections; // of rod_section_entry
  struct contents_entry contents;
  struct break_entry parting;
  struct list loads;              // of rope_load_entry
  struct list stations;           // of station_zone; only a builder sets them
  struct in_place_entry in_place; // likewise
  struct ice_entry ice;           // likewise
};

static inline bool rope_entry_flows(const struct rope_entry *entry) {
  return entry->transport_speed.given || entry->in_place.given;
}

struct swing_keys {
  double hanger_length, inertia, damping, drag_area, depth;
};

struct carrier_entry {
  struct entry entry;
  const char *rope;
  double at, mass;
  struct swing_keys swing;
  // Only a builder sets these.
  double share; // of the rope's length, added to `at`
  double payload[2];
  bool guided, detaches;
  double grip_capacity, length;
  struct carriage carriage;
  bool has_accident, may_fall, is_debris; // set for an accident
};

// Each number is NaN if absent.
struct accident_entry {
  struct entry entry;
  int kind; // enum accident_kind
  const char *carrier, *rope, *tower, *after;
  double time, grip_force, distance, at, mass, speed, from, to;
};

struct probe_entry {
  struct entry entry;
  const char *rope;
  double at; // m
};

enum reduction_kind { REDUCTION_CONDENSED, REDUCTION_GALERKIN };

struct response_entry {
  struct entry entry;
  double frequencies[2]; // Hz; infinite if absent
  struct list modes;     // of int, from 1
  int reduction;         // enum reduction_kind
  double harmonics;
  struct list probes; // of probe_entry
};

struct simulation_entry {
  struct entry entry;
  struct settings settings;
};

struct modes_entry {
  struct entry entry;
  struct mode_settings settings;
};

struct line_entry {
  struct entry entry;
  double acceleration; // m/s^2, along the running direction
};

struct description {
  struct entry entry;
  double format;
  const char *title;
  vec3 gravity;
  double temperature_change;
  struct list materials, points, wheels, grounds, ropes, carriers, accidents;
  struct response_entry response;
  struct fluid_entry fluid;
  struct spinning_entry frame;
  struct limits_entry limits;
  struct line_entry line;
  struct modes_entry modes;
  struct simulation_entry simulation;
};

#endif
