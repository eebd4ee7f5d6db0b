// What a search for equilibrium keeps from one trial to the next.
#ifndef FUNIS_STATICS_STATICS_H
#define FUNIS_STATICS_STATICS_H

#include "kernel/forces/balance.h"
#include "kernel/measure/readings.h"

// How one rope moves in steady running.
struct steady_motion {
  double flow;      // unstretched m/s along its path
  vec3 translation; // m/s
  int drive;        // the passage that sets the flow, or -1
  int pulled_node;  // or the moved end that does, or -1
  // A rope with neither follows the points at its ends, which other ropes move.
  int rank;       // 0, or from 1 up in the order in which such ropes are set going
  bool is_led[2]; // at its start and at its end
};

enum hold_status {
  HOLD_AS_GIVEN,
  HOLD_ENGAGED,  // by its backstop or named brakes, as nothing else holds the rope
  HOLD_GIVES_WAY // it gives all that it can, and other wheels hold the rest
};

// How one wheel takes part in holding a rope at rest.
struct hold {
  enum hold_status status;
  double torque; // N m, while it gives way
};

struct statics {
  struct model *model;
  struct state *state;
  struct balance *balance;
  struct diagnostics *diagnostics;

  bool unloaded;     // no payload, wind, ice or change of temperature
  bool is_parked;    // no run follows: the machine is to stay at rest, with its brakes closed
  bool running;      // with the motions below
  bool is_rough;     // no exact balance was found on standing idlers, so a close one will do
  double tied_move;  // m, the greatest in the last solve against ties
  bool descend_only; // skip Newton's first try, which can settle on an unstable equilibrium
  int *groups;       // [block_count], the same for blocks that rope joins
  struct steady_motion *motions; // [rope_count]
  double *ratios;                // [passage_count], friction over normal force
  double *flow_signs;            // [rope_count], of those motions
  struct hold *holds;            // [wheel_count]
  bool *parked;     // [point_count]: held where it lies, for the friction of a ground to take over
  struct pin *pins; // [rope_count]
  int pin_count;
  struct passage_reading *readings; // [passage_count], of the last equilibrium
  struct contact_set saved_contacts;

  // What winches add to the steady motions. NULL without a winch.
  vec3 *winched;        // m/s [block_count]
  double *winched_rims; // m/s [passage_count], of each rope round its wheel
  vec3 *unwinched;      // m [block_count], scratch
};

// Where the catenaries have found no balance, a large mesh is spared the slowest searches.
static inline bool is_hopeless(const struct model *model) {
  return model->collision.is_found && model->element_count > 1000;
}

// The polygon of elements on a wheel can cog with this ratio of friction to normal force.
static inline double cogging_ratio(const struct model *model, const struct passage *passage) {
  return smaller(0.01, square(passage->element_length / model->wheels[passage->wheel].radius) / 4);
}

bool statics_create(struct statics *statics, struct arena *arena);
void statics_destroy(struct statics *statics);

// Forgets any steady running.
void statics_stop(struct statics *statics);

// Puts the ropes back as they were laid, with no contact.
void statics_reset(struct statics *statics);

// Whether the rope's node is a point that is held along the rope, and not merely guided.
bool point_holds_rope(const struct statics *statics, const struct rope *rope, int node);

bool rope_is_anchored(const struct statics *statics, const struct rope *rope);

#endif
