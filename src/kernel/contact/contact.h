// One contact: three rows that tie up to four blocks, and the context in which it is measured.
#ifndef FUNIS_CONTACT_CONTACT_H
#define FUNIS_CONTACT_CONTACT_H

#include "kernel/contact/kinks.h"
#include "kernel/elements/drives.h"
#include "kernel/linear/system.h"
#include "kernel/model/model.h"

#include <float.h>

// Each has a file in contact/kinds/. Checkpoints hold these numbers, so a new kind goes last.
enum contact_kind {
  CONTACT_RIM = 0,          // a node on a large wheel
  CONTACT_ROLLER = 1,       // the one contact of a small wheel that deflects the rope little
  CONTACT_SEGMENT = 2,      // an element on a small wheel that deflects the rope much
  CONTACT_GROUND = 3,       // a node on one facet of a ground
  CONTACT_IDLER = 4,        // a node or an element of a rope on an idler
  CONTACT_STOP = 5,         // a slide at an end of its stroke
  CONTACT_DRIVE = 6,        // a brake or motor: friction under a given normal force
  CONTACT_PIN = 7,          // statics only: holds one node along its rope
  CONTACT_GUIDE = 8,        // the dry friction of a slide or an arm
  CONTACT_GRIP = 9,         // a travelling grip on the arc of a tower
  CONTACT_RIDER_BRAKE = 10, // the brake and the resistance of a rider
  CONTACT_RIDER_STOP = 11,  // a rider at an end of its rope, or at the rider ahead
  CONTACT_RIDER_RIM = 12,   // a rider where its rope lies on a wheel
  CONTACT_DRAG = 13,        // a local resistance on a strand
  CONTACT_KIND_COUNT
};

enum { MOST_CONTACT_BLOCKS = 4 };

enum contact_status { CONTACT_OPEN, CONTACT_STUCK, CONTACT_SLIPPING };

// Rows. ACROSS is the groove on a wheel, the second direction of friction on the ground, and the
// only row of a pin.
enum { NORMAL, ALONG, ACROSS };

struct contact {
  enum contact_kind kind;
  int owner; // the passage, ground, idler, wheel, spin row, pin or rider
  int place; // the node or element on the rope, the ground's facet, or the stop's end
  int block_count;
  int blocks[MOST_CONTACT_BLOCKS]; // rope nodes, those of the wheel, and last any kink
  bool linked;                     // the first two are the ends of `element`
  bool turns_wheel;   // the first component of the block after the nodes is the wheel's turning
  bool wanted;        // found by the latest detection
  int next;           // the next contact on blocks[0], or -1
  int next_in_window; // of a local iteration, or -1

  enum contact_status status;
  int changes;       // of status, in this step
  bool delegated;    // to Siconos, in this step
  bool unsettled;    // on a rim: it is due to change its status, or its groove
  bool sunk;         // an idler that is making way for a pulley
  vec3 force;        // N, by row
  double friction;   // Coulomb's coefficient
  double preload;    // N: friction acts on this as well as on the NORMAL force
  double ratio;      // ALONG force over NORMAL force while slipping
  double smoothing;  // m of slip over which friction is rounded off, to find its active set; else 0
  double heading[2]; // on the ground: cosine and sine from the facet's slope to the ALONG row
  vec3 exerted;      // N by row: the mean over the last step, impacts included
  struct {
    enum contact_status status;
    vec3 force;
    double ratio, heading[2];
  } start;          // of the step
  double clearance; // m, the interior-point method's own estimate of the gap

  // Segments and idlers: held from detection through the solve.
  vec3 held_normal;
  double held_share;
  double held_tilt;  // rad about the axis, from a roller's normal to its force; 0 unless by a rider
  double kink_share; // of the element, at a kink that a roller feels
  double kink_weight;  // how far the rope at the roller moves with that kink; 0 without one
  double give;         // m/N: how far the rope bends over a battery's roller, between its nodes
  double give_along;   // m/N, of the change of the friction force in a step
  double held_tension; // N: over a standing idler, without its ripple; a drag's capacity
  double held_gap;     // m, of an idler at no displacement
  int element;         // the model's number of the element, and so of its link in the system
  int side;            // the sense in which the rope is passing the wheel

  // The geometry at the present iterate.
  vec3 value;        // m: gap, slip, and second slip or offset from the groove
  double foot_share; // of a roller: where along its element it touches
  int bent[2];       // the elements whose bend the normal bisects, or -1 if it is radial
  double compliance; // m/N of a groove or pin; infinite if the row is idle
  double noise;      // m, the round-off in `value`
  double stiffness;  // N/m, of the blocks: converts lengths to forces

  // The linearised law: new force = offset - rigidity (value + gradient . correction), by row, and
  // then ALONG gains coupling x the new NORMAL force.
  vec3 offset, rigidity;
  double coupling;

  // The geometry by blocks.
  mat3 gradient[MOST_CONTACT_BLOCKS];  // row k is the gradient of value k
  mat3 direction[MOST_CONTACT_BLOCKS]; // row k is the force on the block per newton of force k
  vec3 turn[MOST_CONTACT_BLOCKS];      // rad/m: how the rows turn, from NORMAL towards ALONG
  vec3 shift[MOST_CONTACT_BLOCKS];     // 1/m: how the contact moves along its element
  vec3 bend[2]; // rad/m: how a bisecting normal turns with the node before and the node after
  vec3 path_curvature; // 1/m, of the way that the wheel travels
};

// Most of what an iteration reads of a contact on one node.
enum { CONTACT_BUSY_BYTES = offsetof(struct contact, gradient[1]) };

struct pin {
  int block, wheel;
  vec3 anchor;    // m, from the wheel's centre
  vec3 direction; // unit
};

struct contact_context {
  const struct model *model;
  const struct state *state;   // for the lengths of the ropes
  const struct system *system; // for its locks
  const vec3 *origin;          // m [block_count], the start of the step
  const vec3 *displacement;    // m [block_count], or NULL for none
  const vec3 *drift;           // m [block_count], the displacement at zero end velocity
  const double *tension;       // N [element_count], as last known
  const vec3 *directions; // [element_count], unit chords at this displacement, or NULL if unknown
  const double *mass;     // kg [block_count]
  const double *block_stiffness; // N/m [block_count]
  double time;                   // s, at the end of the step
  double weight;            // s: the displacement beyond the drift, for each m/s at the step's end
  const struct flow *flows; // [rope_count], in this step; NULL if no rope flows
  const vec3 *carried;      // m/s [block_count], as in the state
  const struct kinks *kinks;
  const struct groove_state *grooves; // [passage_count]; all zero until a run starts
  const struct drive_row *drive_rows;
  int drive_row_count;
  double strayed;   // m, at least as far as any block has moved since the contacts were detected
  int iteration;    // of Newton's method in this step
  double end_share; // theta: how much of a force's direction is that of the step's end

  // In statics friction is prescribed as a ratio, and slip is not looked at.
  bool statics;
  bool splicing;            // while lengths are being chosen to put the slides at travel 0
  double crest_rounding;    // in elements: smooths the grounds, for a first approach
  const double *ratios;     // [passage_count], positive right-handed about the wheel's axis
  const double *flow_signs; // [rope_count]: +1 or -1 if it runs forward or back, else 0
  const struct pin *pins;
  int pin_count;
};

static inline vec3 context_displacement(const struct contact_context *context, int block) {
  return context->displacement ? vec_at(context->displacement, block) : vec_zero();
}

static inline vec3 context_position(const struct contact_context *context, int block) {
  return vec_add(context->origin[block], context_displacement(context, block));
}

// Large coordinates cancel first, so that the result is smooth in the displacements.
static inline vec3 context_chord(const struct contact_context *context, int element) {
  vec3 start = element_chord(context->model, context->origin, element);
  return context->displacement
             ? vec_add(start, element_chord(context->model, context->displacement, element))
             : start;
}

// m of a rope that flow through its mesh in this step.
static inline double context_shift(const struct contact_context *context, int rope) {
  return context->flows && !context->statics ? context->flows[rope].shift : 0;
}

static inline double context_stretch(const struct contact_context *context, const struct rope *rope,
                                     int element) {
  return 1 + context->tension[element] / rope->material.axial_stiffness;
}

// The end velocity of a block, times the step's weight: friction on a flat obstacle opposes this.
static inline vec3 context_end_motion(const struct contact_context *context, int block) {
  if (context->statics || !context->displacement) {
    return vec_zero();
  }
  vec3 motion = vec_subtract(context->displacement[block], context->drift[block]);
  return context->carried ? vec_add_scaled(motion, context->weight, context->carried[block])
                          : motion;
}

struct search;

// All that the solvers, the impact law and the checkpoints know of a kind of contact.
struct contact_traits {
  const char *name;
  bool is_unilateral;    // its NORMAL row is a gap, under Signorini's condition
  bool has_given_normal; // it never opens, and `measure` sets its NORMAL force
  bool has_cone;         // friction acts in the ACROSS row too, and `heading` turns the rows
  bool is_on_wheel;      // its owner is a passage, ACROSS is the groove, and its rows turn
  bool is_on_rim;        // and it holds a node there, whose slip is measured along the arc
  bool holds_rider;      // or else a rider, whose distance is its last block
  bool is_elastic; // it gives before it slips, so Siconos and the impact law leave its friction
                   // alone
  bool
      moves_along_rope; // from element to element, so it is found by its owner and not by its block

  // Marks the contacts that are closed or may close. NULL if another kind's search finds them.
  void (*search)(struct search *search);
  // Sets `value`, `gradient`, `direction`, `compliance` and `noise` for the context's displacement.
  void (*measure)(struct contact *contact, const struct contact_context *context);
  // How many places there are for a contact of that owner; 0 if the model has no such owner.
  int (*place_count)(const struct model *model, const struct contact *contact);

  // Each of these may be NULL, for 0.
  double (*restitution)(const struct contact *contact, const struct model *model);
  double (*static_ratio)(const struct contact *contact,
                         const struct contact_context *context); // of friction
  // m, where the NORMAL row is not the whole truth. If NULL it is.
  double (*true_gap)(const struct contact *contact, const struct contact_context *context);
};

extern const struct contact_traits *const CONTACT_KINDS[CONTACT_KIND_COUNT];

static inline const struct contact_traits *traits_of(const struct contact *contact) {
  return CONTACT_KINDS[contact->kind];
}

// The part of a contact's force or value on which friction acts. Only a cone has a second row.
static inline vec3 friction_rows(const struct contact *contact, vec3 rows) {
  return vec(0, rows.at[ALONG], traits_of(contact)->has_cone ? rows.at[ACROSS] : 0);
}

static inline bool contact_is_on_wheel(const struct contact *contact) {
  return traits_of(contact)->is_on_wheel;
}

static inline bool contact_is_on_rim(const struct contact *contact) {
  return traits_of(contact)->is_on_rim;
}

// Also the index of the wheel among the blocks.
static inline int contact_node_count(const struct contact *contact) {
  return 1 + contact->linked;
}

static inline bool contact_block_is_on_rope(const struct contact *contact, int index) {
  return index < contact_node_count(contact) ||
         (contact->kink_weight > 0 && index == contact->block_count - 1);
}

// The ratio of friction to normal force that statics prescribes.
static inline double static_ratio(const struct contact *contact,
                                  const struct contact_context *context) {
  return traits_of(contact)->static_ratio ? traits_of(contact)->static_ratio(contact, context) : 0;
}

static inline double contact_restitution(const struct contact *contact, const struct model *model) {
  return traits_of(contact)->restitution ? traits_of(contact)->restitution(contact, model) : 0;
}

static inline bool contact_is_unilateral(const struct contact *contact) {
  return traits_of(contact)->is_unilateral;
}

// For a contact on one block whose rows do not turn, once its gradient is set.
static inline void complete_flat_contact(struct contact *contact,
                                         const struct contact_context *context) {
  contact->direction[0] = contact->gradient[0];
  contact->compliance = INFINITY;
  contact->noise = 4 * DBL_EPSILON * vec_size(context_displacement(context, contact->blocks[0]));
}

// N/m, on the travel of a wheel whose path bends under the contact's force.
static inline double contact_path_stiffness(const struct contact *contact) {
  double stiffness = 0;
  for (int node = 0; node < contact_node_count(contact); node++) {
    stiffness += vec_dot(mat_apply_transposed(contact->direction[node], contact->force),
                         contact->path_curvature);
  }
  return stiffness;
}

// The rates of the three rows when the blocks move by `motion` [block_count].
static inline vec3 contact_rates(const struct contact *contact, const vec3 *motion) {
  vec3 rates = vec_zero();
  for (int index = 0; index < contact->block_count; index++) {
    rates =
        vec_add(rates, mat_apply(contact->gradient[index], vec_at(motion, contact->blocks[index])));
  }
  return rates;
}

// Adds the effect of the three row forces `force` to `load` [block_count].
static inline void contact_apply(const struct contact *contact, vec3 force, vec3 *load) {
  for (int index = 0; index < contact->block_count; index++) {
    int block = contact->blocks[index];
    vec_put(load, block,
            vec_add(vec_at(load, block), mat_apply_transposed(contact->direction[index], force)));
  }
}

#endif
