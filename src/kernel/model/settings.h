// What a model says of how it is to be solved and checked.
#ifndef FUNIS_MODEL_SETTINGS_H
#define FUNIS_MODEL_SETTINGS_H

#include <stdbool.h>

struct named_number {
  const char *name;
  double value;
};

// One number for all parts of a kind, or one for each part that is named.
struct numbers_by_name {
  double common; // NaN if they are named, or if none is given
  int count;
  struct named_number *items;
};

// NaN if that part has none.
double number_for(const struct numbers_by_name *numbers, const char *name);

// What the results are checked against. NaN, or for the stroke infinity, where none is stated.
struct limits {
  double safety_factor, track_safety_factor;
  struct numbers_by_name friction_used;                 // of wheels
  double tower_load, roller_load, greatest_roller_load; // N
  double saddle_load, wheel_load;                       // N
  double side_force, grip_pull;                         // N
  double deceleration, least_deceleration;              // m/s^2
  double speed;                                         // m/s
  double roll_back, run_on, rope_slip;                  // m
  double sag;                                           // over the spacing of idlers
  double swing;                                         // rad
  double lift, clearance;                               // m
  double stroke[2];                                     // m

  // Of a belt on idlers, and its pulleys.
  double running_safety_factor, transient_safety_factor;
  double tension_per_width; // N/m
  double drift;             // m
  double fill;              // of what the trough holds
  double pulley_load;       // N
  double holdback_torque;   // N m
  double discharge;         // kg
};

enum start_kind { START_REST, START_RUNNING, START_AS_LAID };
enum scheme { SCHEME_BDF2, SCHEME_THETA };

// In the order of SOLVER_NAMES.
enum contact_solver {
  SOLVER_AUTO,
  SOLVER_STRUCTURED,
  SOLVER_NSN,
  SOLVER_NSGS,
  SOLVER_PROX,
  SOLVER_LEMKE,
  SOLVER_LCP_NEWTON,
  SOLVER_PGS
};
extern const char *const SOLVER_NAMES[];

struct settings {
  double duration;                            // s, or NaN for a model that cannot be run
  double step, output_interval, force_window; // s
  double frame_interval; // s; 0 for no frames, or NaN to take them with rows of the history
  int start;             // enum start_kind
  int scheme;            // enum scheme
  double theta;

  int solver;       // enum contact_solver
  double threads;   // the most to use
  double tolerance; // on forces, relative to the largest in each rope

  // With error control, `step` is taken in as many shorter steps as the tolerance needs.
  double step_tolerance;            // or NaN for fixed steps
  double first_step, shortest_step; // s
};

static inline bool steps_are_controlled(const struct settings *settings) {
  return settings->step_tolerance > 0;
}

// Rows and frames are written at the first step that reaches each multiple of their interval.
bool reaches_multiple(const struct settings *settings, double interval, double from, double to);

// Where friction holds in small vibrations, besides the places that the equilibrium needs it.
enum mode_friction { FRICTION_IGNORED, FRICTION_ROLLING, FRICTION_STUCK };

struct mode_settings {
  double count;
  int friction;         // enum mode_friction
  double speeds;        // of the Campbell diagram
  double highest_speed; // m/s, or NaN
  double harmonics;     // of the rate at which carriers pass
};

#endif
