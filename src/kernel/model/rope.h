// A rope: its material, its mesh, its passes round wheels and the loads along it.
#ifndef FUNIS_MODEL_ROPE_H
#define FUNIS_MODEL_ROPE_H

#include "base/diagnostics.h"
#include "base/invariant.h"
#include "kernel/model/bulk.h"
#include "kernel/model/element_batch.h"
#include "kernel/model/fluid.h"
#include "kernel/model/rods.h"

struct material {
  double axial_stiffness;        // N, EA
  double mass_per_length;        // kg per unstretched m
  double axial_damping;          // s
  double viscous_damping;        // N s/m^2
  double transverse_damping;     // N s/m^2
  double thermal_expansion;      // 1/K
  double diameter;               // m, or NaN
  double normal_drag, skin_drag; // coefficients, on the diameter or a foil's chord
  bool has_added_mass;           // if only of 0: the fluid's acceleration acts on it
  double added_mass;             // over the mass that it displaces
  double vortex_lift, strouhal;  // the amplitude of that coefficient, and the number
  struct foil foil;
  double breaking_force; // N, or NaN
  struct section_stiffness section;
  double bending_damping; // s
};

// One pass of a rope around a wheel.
struct passage {
  int rope, wheel;
  int sense;                // +1: the rope passes right-handed about the axis; -1: left-handed
  bool by_segments;         // the wheel is small beside the elements and touches them, not nodes
  double element_length;    // m, of the elements that come to the wheel
  double contact_radius;    // m, of the circle that the nodes or segments touch
  double leverage;          // N at the rim for each newton of friction
  double lead_gap;          // m, from the rim to where the groove lets go
  double groove_compliance; // m/N, halfway through that gap
  double groove_half_width; // m: a rope that comes down further to the side derails
  double laid_wrap;         // rad, or 0 if the rope is laid clear of the wheel
  double laid_ratio;        // of friction to normal force, where the seed knows it
  int laid_node;            // the rope's node at the middle of the wrap
  int straight_node;        // the same on the straight path
  bool has_fine_zone;       // the mesh is fine only near this wheel, and must not shift beyond that
};

// A node with a prescribed unstretched distance, fixed + share x length, from the rope's start.
struct mark {
  int node;
  double fixed; // m
  double share;
};

enum length_source { LENGTH_GIVEN, LENGTH_FROM_TENSION, LENGTH_FROM_SLIDE };

// A mesh in place with no scheduled speed lets the rope flow so that one node stays on one wheel.
struct mesh_anchor {
  bool given;
  int passage, node;
  vec3 home; // unit, from the wheel's centre to where the node is kept
};

// The rope turns round a station's wheel, right-handed about its axis. Payload boards or leaves on
// the way round, and rails hold the carriers upright.
struct station_zone {
  int wheel;
  vec3 forward;          // unit, level, into the line that comes to it
  int leg;               // of the plan, which ends there; the first station has the first
  int arriving, leaving; // which of its payloads a carrier has before and after
};

struct ice {
  double thickness;       // m
  double mass_per_length; // kg per unstretched m
};

struct model;

// A builder that knows its machine's steady states lays the rope afresh before each start, at rest
// or running. It sets the laid positions and tensions, and the laid nodes and ratios of the
// passages.
struct seeder {
  bool (*lay)(struct model *model, const void *context, bool running,
              struct diagnostics *diagnostics); // or NULL
  const void *context;
};

struct rope {
  const char *name;
  const char *path; // of the object in the model that describes it, for messages
  struct material material;
  bool closed;
  int track_count; // how many track ropes it stands for, side by side; 0 for any other rope
  bool flows;      // through its mesh, by the schedule or as its anchor needs
  struct schedule transport_speed; // unstretched m/s
  struct mesh_anchor mesh_anchor;
  struct contents contents; // of a pipe; its material's mass includes them
  struct ice ice;           // likewise, and so does its diameter
  int first_element, element_count;
  int first_node; // the block; its own nodes run up to the first of the next rope
  int batch_count;
  struct element_batch *batches;
  int first_passage, passage_count;
  int first_strand, strand_count; // only those that its builder describes
  struct bulk bulk;
  double working_stretch; // length over unstretched length, at which bulk and idlers are given per
                          // metre
  int station_count;
  const struct station_zone *stations;
  struct seeder seeder;
  int spare_count; // of its elements, which are for the rope on its winches' drums
  int mark_count;
  struct mark *marks; // by rising node, from node 0 to node element_count
  double length;      // m, unstretched, at the start
  double
      straight_length; // m, unstretched: the length, or what gives the tension on the straight path
  enum length_source length_source;
  double tension;     // N, wanted at the start, for LENGTH_FROM_TENSION
  bool seeks_tension; // statics chooses the length for that; else it is the path's
  int slide_wheel;    // the wheel that stays at travel 0, for LENGTH_FROM_SLIDE
  bool laid_loosely;  // its seed has spans too slack to be stable over a wheel
  double force_scale; // N, the size of the forces to expect
};

// A force spread along part of a rope's mesh.
struct rope_load {
  const char *name; // its dotted path in the model
  int rope;
  struct schedule force_per_length; // N per unstretched m
  double from, to;                  // unstretched m from the rope's start; `to` may be infinite
  bool travels;                     // with the material, round a loop that flows through its mesh
};

static inline bool rope_is_rod(const struct rope *rope) {
  return rope->material.section.bending.y > 0;
}

// Whether its mesh stays in place by itself, and has no idlers to follow.
static inline bool rope_is_graded(const struct rope *rope) {
  return rope->mesh_anchor.given && rope->strand_count == 0;
}

// On a moving mesh the idlers stand still, and the nodes pass over them.
static inline bool rope_passes_idlers(const struct rope *rope) {
  return rope->strand_count > 0 && !rope->flows;
}

// N: the least tension that the rope can have.
static inline double tension_floor(const struct rope *rope) {
  return rope_is_rod(rope) ? -INFINITY : 0;
}

// N: Euler's load, for that length between pins.
static inline double rod_buckling_force(const struct rope *rope, double length) {
  vec3 bending = rope->material.section.bending;
  return smaller(bending.y, bending.z) * square(PI / length);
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
  INVARIANT(rope->element_count > 0);
  node = rope_wrap(rope, node);
  node = node < rope->element_count ? node : rope->element_count - 1;
  return rope->first_element + (node > 0 ? node : 0);
}

// The mark that is at `node`, or else the last before it.
static inline int rope_mark_at(const struct rope *rope, int node) {
  int mark = 0;
  for (int count = rope->mark_count; count > 1; count -= count / 2) {
    mark += rope->marks[mark + count / 2].node <= node ? count / 2 : 0;
  }
  return mark;
}

static inline double rope_mean_element(const struct rope *rope) {
  return rope->length / (rope->element_count - rope->spare_count);
}

#endif
