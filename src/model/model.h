// The compiled model: ropes, points, wheels and grounds, meshed and numbered.
//
// Every unknown belongs to a block of three. Blocks are the points, then the wheels, then the
// ropes' own nodes. A wheel's block is (arc turned by its rim, travel of its slide, unused), both
// in metres, so that all unknowns are lengths and all residuals are forces.
#ifndef FUNIS_MODEL_MODEL_H
#define FUNIS_MODEL_MODEL_H

#include "base/schedule.h"

enum { WHEEL_SPIN = 0, WHEEL_TRAVEL = 1 };

struct material {
  double axial_stiffness;    // N, EA
  double mass_per_length;    // kg per unstretched m
  double axial_damping;      // s
  double viscous_damping;    // N s/m^2
  double transverse_damping; // N s/m^2
  double thermal_expansion;  // 1/K
  double diameter;           // m, or NaN
  double breaking_force;     // N, or NaN
};

struct point {
  const char *name;
  vec3 at;                  // m
  double mass;              // kg
  int held_axes;            // bit k: axis k is fixed or moved until release_at
  struct schedule force;    // N
  struct schedule velocity; // m/s, of a moved point
  double release_at;        // s, or infinity
};

struct slide {
  bool given;
  vec3 direction;        // unit
  struct schedule force; // N
  double mass;           // kg
  double damping;        // N s/m
  double stroke[2];      // m, least and greatest travel; may be infinite
};

struct wheel {
  const char *name; // its dotted path among the results, such as "wheels.top" or "towers.p1.up"
  bool is_tower;    // reports only its load
  vec3 centre;      // m, at travel 0
  vec3 axis;        // unit
  double radius;    // m
  double friction, restitution;
  double inertia;               // kg m^2, or 0 for a wheel that cannot run free
  struct schedule rim_speed;    // m/s, imposed until trip_at if given
  struct schedule torque;       // N m
  struct schedule brake_torque; // N m
  double trip_at;               // s, or infinity
  struct slide slide;
};

// The surface z(x), the same at every y, straight between its corners and level beyond them.
struct ground {
  const char *name;
  int corner_count;
  vec3 *corners; // m, by rising x, with y = 0
  double friction, restitution;
};

// One pass of a rope around a wheel.
struct passage {
  int rope, wheel;
  int sense;                // +1: the rope passes right-handed about the axis; -1: left-handed
  bool by_segments;         // the wheel is small beside the elements and touches them, not nodes
  double contact_radius;    // m, of the circle that the nodes or segments touch
  double lead_gap;          // m, from the rim to where the groove lets go
  double groove_compliance; // m/N, halfway through that gap
  double laid_wrap;         // rad, or 0 if the rope is laid clear of the wheel
  int laid_node;            // the rope's node at the middle of the wrap
  int straight_node;        // the same on the straight path
};

// A node with a prescribed unstretched distance, fixed + share x length, from the rope's start.
struct mark {
  int node;
  double fixed; // m
  double share;
};

enum length_source { LENGTH_GIVEN, LENGTH_FROM_TENSION, LENGTH_FROM_SLIDE };

struct rope {
  const char *name;
  struct material material;
  bool closed;
  int first_element, element_count;
  int first_passage, passage_count;
  int mark_count;
  struct mark *marks; // by rising node, from node 0 to node element_count
  double length;      // m, unstretched
  double
      straight_length; // m, unstretched: the length, or what gives the tension on the straight path
  enum length_source length_source;
  double tension;     // N, wanted at the start, for LENGTH_FROM_TENSION
  int slide_wheel;    // the wheel that stays at travel 0, for LENGTH_FROM_SLIDE
  bool laid_loosely;  // its seed has spans too slack to be stable over a wheel
  double force_scale; // N, the size of the forces to expect
};

struct carrier {
  const char *name;
  int block;
  double mass;       // kg
  double payload[2]; // kg, from the first boarding wheel to the second, and on the way back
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
  int start;                                  // enum start_kind
  int scheme;                                 // enum scheme
  double theta;
  int solver;       // enum contact_solver
  double tolerance; // on forces, relative to the largest in each rope
};

struct model {
  const char *title;
  vec3 gravity;              // m/s^2
  double temperature_change; // K
  struct settings settings;

  int point_count, wheel_count, ground_count, rope_count, passage_count, carrier_count;
  struct point *points;
  struct wheel *wheels;
  struct ground *grounds;
  struct rope *ropes;
  struct passage *passages;
  struct carrier *carriers;

  int drive, tensioner;   // the wheels reported under these names, or -1
  int boarding_wheels[2]; // where payload boards and leaves, or -1
  bool spliced_unloaded;  // lengths are found without payload and change of temperature

  bool step_is_coarse; // for a wheel, and the user has been warned

  int block_count, element_count;
  int *tail, *head;        // [element_count], blocks
  double *rest_length;     // m [element_count]
  double *rope_length;     // m [block_count], the unstretched rope lumped at each block
  double *rope_mass;       // kg [block_count]
  vec3 *laid_position;     // m [block_count], hanging as catenaries: the seed of statics
  double *laid_tension;    // N [element_count]
  vec3 *straight_position; // m [block_count], the path as given
};

static inline int wheel_block(const struct model *model, int wheel) {
  return model->point_count + wheel;
}

static inline int first_rope_block(const struct model *model) {
  return model->point_count + model->wheel_count;
}

static inline int rope_node_count(const struct rope *rope) {
  return rope->element_count + !rope->closed;
}

// On a closed rope, numbers of nodes and elements go on round the loop in both directions.
static inline int rope_wrap(const struct rope *rope, int index) {
  if (rope->closed && (index < 0 || index >= rope->element_count)) {
    index %= rope->element_count;
    return index < 0 ? index + rope->element_count : index;
  }
  return index;
}

static inline bool rope_has_node(const struct rope *rope, int node) {
  return rope->closed || (node >= 0 && node <= rope->element_count);
}

static inline bool rope_has_element(const struct rope *rope, int index) {
  return rope->closed || (index >= 0 && index < rope->element_count);
}

// The model's number of the element that starts at `node`; beyond an end, the nearest.
static inline int rope_element(const struct rope *rope, int node) {
  node = rope_wrap(rope, node);
  node = node < rope->element_count ? node : rope->element_count - 1;
  return rope->first_element + (node > 0 ? node : 0);
}

// The block of `node`; beyond an end, the nearest.
static inline int rope_block(const struct model *model, const struct rope *rope, int node) {
  bool at_end = !rope->closed && node >= rope->element_count;
  return (at_end ? model->head : model->tail)[rope_element(rope, node)];
}

static inline double rope_mean_element(const struct rope *rope) {
  return rope->length / rope->element_count;
}

static inline vec3 wheel_centre(const struct wheel *wheel, vec3 block_position) {
  return vec_add_scaled(wheel->centre, block_position.at[WHEEL_TRAVEL], wheel->slide.direction);
}

// Whether the wheel's turning is prescribed, if only as standstill, in a step that ends at `time`.
static inline bool wheel_is_imposed(const struct wheel *wheel, double time) {
  return wheel->rim_speed.given ? time <= wheel->trip_at : wheel->inertia == 0;
}

static inline int point_held_axes(const struct point *point, double time) {
  return time <= point->release_at ? point->held_axes : 0;
}

// Spaces the nodes evenly between the marks. Fails, changing nothing, if marks would cross.
bool rope_set_length(struct model *model, int rope_index, double length);

// Recomputes rope_length and rope_mass from the elements.
void model_lump_ropes(struct model *model);

// The nodes of all ropes, a junction counted once.
int model_node_count(const struct model *model);

typedef void schedule_visitor(const struct schedule *schedule, void *context);
void model_visit_schedules(const struct model *model, schedule_visitor *visit, void *context);

// The first jump, release or trip later than `time`, or infinity.
double model_next_event(const struct model *model, double time);

// Names a block for a message: "point 'a'", or "rope 'haul', 312.5 m from its start".
void model_describe_block(const struct model *model, int block, char *text, int size);

#endif
