// What changes as a model runs, apart from its contacts.
#ifndef FUNIS_MODEL_STATE_H
#define FUNIS_MODEL_STATE_H

#include "base/symmetric.h"
#include "kernel/model/anchor.h"

struct energy_account {
  double initial;    // J, kinetic + elastic + gravity at the start
  double work;       // J, done by drives, forces and boarding payload
  double dissipated; // J, by damping, friction and impacts
  double numerical;  // J, lost by the time step itself
};

struct wheel_state {
  double trip_time;                // s, when its motor is or was cut, or infinity
  double acceleration;             // m/s^2, of the rim over the last step
  int winch_way;                   // +1 while its winch hauls, -1 while it pays out
  double motor_force, brake_force; // N at the rim, over the last step

  double rotor_speed, last_rotor_speed; // m/s, behind a coupling or clutch: now and a step ago
  double heat;                          // J, that its coupling has made
  double mean_arc;                      // m, that an engine's mean speed has turned its rim
};

struct brake_state {
  double set_off;    // s, or infinity
  double ramp_speed; // m/s, when it began to close: where a regulated brake's ramp starts
  bool holding;      // the wheel has stood still since, so regulation is over
};

// How a rope lies in the groove of one wheel. All zero for a rope that has never left it.
struct groove_state {
  double lift;     // m: the groove holds as loosely as it would at this gap
  double seat;     // m along the axis from the groove's middle, to where it holds the rope
  bool beside;     // the rope is off the rim and outside the groove's width, so nothing touches it
  bool derailed;   // it has come down there, and the wheel is out of the run for good
  bool pulled_out; // at a fleet angle that no flange would hold, though this groove still does
  double time;     // s, of the first of those two or, until then, when it last went beside
  double offset;   // m, then or now: of the rope from the groove's middle
  double gap;      // m, likewise: of the rope from the rim, seen along the axis

  // Found afresh after each step.
  bool touching;
  double force;     // N, of the groove on the rope, along the axis
  double stiffness; // N/m, of its springs together, if the seat is off the middle
};

struct carrier_state {
  vec3 velocity;     // m/s, of the centre of mass
  vec3 acceleration; // m/s^2, over the last step
  vec3 grip_force;   // N, on the rope
  vec3 catch_force;  // N, on it, from what has caught it
  bool has_fallen;   // off its rope
  struct carriage_state carriage;

  // If it travels through a mesh in place.
  struct anchor anchor;
  vec3 kink;           // rad, by which the grip turns the rope, towards its force
  double felt_tension; // N: the one that its tie has taken in so far; 0 if there is none yet
  vec3 felt_kink;      // rad: the one that shortens its element, which follows that
  vec3 tie_force;      // N, on the rope, without that of the tie's damper
  double slip;         // m, that the grip has slid along the rope, either way
  double slip_time;    // s, when that became notable
};

// Of a detachable carrier.
struct docking {
  int rail; // that it is on, or comes to next along its rope
  bool is_docked;
  double progress; // m, on that rail
  vec3 slope;      // of its grip's position by that
};

// Where the tyres of half a rail are driven from the rope.
struct take_off {
  struct anchor anchor;
  double speed, last_speed; // m/s, of the rope past it, now and at the last step's start
  double resisting;         // N, against the rope
};

// Of a rope through its mesh, in unstretched metres.
struct flow {
  double speed; // m/s
  double shift; // m, in one step
  double total; // m, since the start
};

struct rod_state {
  struct rod_measure strain, last_straining, stress;
};

struct counters {
  long steps;             // of the model's length, each perhaps taken in parts
  long retried_steps;     // that had to be halved
  long unconverged_steps; // that failed even so: the run stops at the first
  long newton_iterations;
  long siconos_steps;     // in which Siconos was called
  double max_penetration; // m

  // With error control, which counts each accepted step in `steps`.
  long rejected_steps;                // for their error, and taken again shorter
  long inaccurate_steps;              // accepted beyond the tolerance, as they could not be shorter
  double shortest_step, longest_step; // s
};

struct state {
  double time;           // s
  double thermal_change; // K, in effect
  struct lengths lengths;
  double *paid_out;      // m [rope_count], by which a rope's elements are longer than as laid
  long lengths_revision; // rises whenever the lengths change
  vec3 *position;        // m [block_count]
  vec3 *velocity;        // m/s [block_count]
  double *mass;          // kg [block_count]: rope, point mass, carrier and payload
  double *tension;       // N [element_count]
  double *extension;     // m [element_count], beyond the free length
  double *shortening;    // m [element_count], taken up by the kinks of travelling grips; or NULL
  double *payload;       // kg [carrier_count]
  double *guidance;      // [carrier_count], 0 to 1: how firmly a station's rails hold it
  struct carrier_state *carriers;
  struct docking *dockings;   // [carrier_count], or NULL without rails
  struct take_off *take_offs; // [2 rail_count], at the entry and the exit of each
  struct rider_state *riders;
  struct winch_state *winches;
  struct wheel_state *wheels;
  struct brake_state *brakes;
  struct groove_state *grooves; // [passage_count]
  vec3 *end_load;     // N [point_count]: weight, less inertia and drag, of the rope lumped there
  vec3 *support_load; // N [first_rope_block], on the components that are held

  vec3 *outer_load; // N [point_count]: of a spinning frame on that rope, and of a pipe's contents
  struct rod_state *rods; // [element_count], or NULL without a rod

  struct accident_state *accidents;
  bool *parted; // [element_count], or NULL if no rope can part

  struct flow *flows;           // [rope_count]
  vec3 *carried, *last_carried; // m/s [block_count]: the material's velocity less the node's; NULL
                                // if no rope flows

  // Only where the fluid is implicit.
  struct sym_array added_mass; // kg [block_count]; NULL unless it has inertia
  double *wakes;               // rad [rope_count], the phase of each rope's vortices
  vec3 *gusts; // m/s [block_count], added to fluid.velocity in this step; NULL if the wind has none
  vec3 stream, last_stream; // m/s, fluid.velocity now and at the last step's start

  // NULL unless the model has strands; the first is there too if ice is to shed.
  double *load;   // kg per unstretched m [element_count], of bulk; or minus the ice that has shed
  double *cells;  // kg/m [cell_count]: fed bulk, in equal lengths of rope round each loop
  int cell_count; // shared equally among the ropes whose bulk travels
  vec3 *idlers;   // [block_count]: along the rope, and as long as the root of its idler's mass
  double *transfer_rates; // kg/s [feed_count], in the step under way; NULL if no feed is a transfer

  // [schedule_count + 1], by number: those that are `given` replace the model's. NULL until one
  // does.
  struct schedule *controls;

  // [element_count], of `load` among the bays of a long element; NULL if the model has none.
  double *load_variance, *heaviest_load;

  double step_taken; // s, the length of the last step, or 0

  // The step before, which BDF2 needs.
  double last_step;       // s, or 0 when there is no history to use
  vec3 *last_move;        // m [block_count]
  vec3 *last_velocity;    // m/s [block_count], at that step's start
  double *last_extending; // m [element_count]

  struct energy_account energy;
  struct counters counters;
};

// A row of the one table of the state's arrays, which drives their allocation, undoing and storage.
struct state_array {
  size_t offset;      // of its pointer, in struct state
  size_t item_size;   // bytes
  long count;         // or ABSENT_ARRAY, if the model has none and the pointer is NULL
  long first_aligned; // the item at which SIMD loops begin

  // Its name in a checkpoint, if its items are plain doubles or vectors. Arrays of structures are
  // stored member by member, and some arrays are found afresh; those have NULL.
  const char *stored_as;
  bool is_undone; // it changes before a step is solved, so a rejected step must put it back
  bool has_spare; // one more item is allocated, so that the last can be loaded as four numbers
};

enum { ABSENT_ARRAY = -1 };

typedef void state_array_visitor(const struct state_array *array, void *context);

void visit_state_arrays(const struct model *model, const struct state *state,
                        state_array_visitor *visit, void *context);

void *state_array_items(const struct state *state, const struct state_array *array);

// Allocates the arrays, or only those that are undone. The arena says whether memory ran out.
void state_allocate(struct state *state, const struct model *model, bool undone_only,
                    struct arena *arena);

bool state_create(struct state *state, const struct model *model, struct arena *arena);

// Takes the lengths of the elements as the model has them laid, and lumps the ropes' masses.
void state_take_lengths(struct state *state, const struct model *model);

// Call after changing `lengths.element`. Renews all that follows from it, but for `mass`.
void state_follow_lengths(struct state *state, const struct model *model);

// m, unstretched. The rope's own `length` is that at the start.
static inline double state_rope_length(const struct state *state, const struct model *model,
                                       const struct rope *rope) {
  return rope->length + state->paid_out[rope - model->ropes];
}

static inline bool element_is_parted(const struct state *state, int element) {
  return state->parted && state->parted[element];
}

// m/s: `stream`, a value of fluid.velocity, with the gust that a block meets in this step.
static inline vec3 with_gust(const struct state *state, int block, vec3 stream) {
  return state->gusts ? vec_add(stream, state->gusts[block]) : stream;
}

// As rope_has_element, but not for the gap where the rope has parted.
static inline bool rope_is_whole_at(const struct state *state, const struct rope *rope, int index) {
  return rope_has_element(rope, index) &&
         !(state->parted && state->parted[rope_element(rope, index)]);
}

// Replaces one of the model's schedules by a constant. False without memory.
bool state_control(struct state *state, const struct model *model, const struct schedule *schedule,
                   vec3 value, struct arena *arena);

// `state` may be NULL, for the model as it was given.
static inline bool is_controlled(const struct state *state, const struct schedule *schedule) {
  return state && state->controls && state->controls[schedule->number].given;
}

// The model's schedule, or what has replaced it. All that follows the start reads schedules by
// this.
static inline const struct schedule *in_force(const struct state *state,
                                              const struct schedule *schedule) {
  return is_controlled(state, schedule) ? &state->controls[schedule->number] : schedule;
}

// As wheel_has_brake and wheel_must_grip, with the torques that a program has set.
static inline bool wheel_has_brake_in(const struct state *state, const struct wheel *wheel) {
  return wheel_has_brake(wheel) || is_controlled(state, &wheel->brake_torque);
}

static inline bool wheel_must_grip_in(const struct state *state, const struct wheel *wheel) {
  return wheel_must_grip(wheel) || is_controlled(state, &wheel->brake_torque) ||
         is_controlled(state, &wheel->torque);
}

// Of the material at a block, which on a mesh in place is not that of the node.
static inline vec3 state_velocity(const struct state *state, int block) {
  return state->carried ? vec_add(state->velocity[block], state->carried[block])
                        : state->velocity[block];
}

// kg per unstretched m, with the load.
static inline double state_density(const struct state *state, const struct rope *rope,
                                   int element) {
  return rope->material.mass_per_length + (state->load ? state->load[element] : 0);
}

// m by which the rope is thinner at a node than its material, since ice has shed there.
static inline double shed_breadth(const struct state *state, const struct rope *rope, int node) {
  return !state->load || rope->ice.thickness == 0
             ? 0
             : rope->ice.thickness * ((state->load[rope_element(rope, node - 1)] < 0) +
                                      (state->load[rope_element(rope, node)] < 0));
}

// Sums the masses afresh, with the payloads as they stand.
void state_gather_masses(struct state *state, const struct model *model);

// kg at a point that belong to its ropes: their half elements, and carriers gripped right there.
static inline double state_end_mass(const struct state *state, const struct model *model,
                                    int point) {
  return state->mass[point] - model->points[point].mass;
}

// The mass that each component of a block carries, in kg; 0 for a wheel's unused components.
static inline vec3 state_block_mass(const struct state *state, const struct model *model,
                                    int block) {
  double mass = state->mass[block];
  return block_is_wheel(model, block) ? model->wheel_mass[block] : vec(mass, mass, mass);
}

// kg m/s, with that of the added mass.
static inline vec3 state_momentum(const struct state *state, const struct model *model, int block,
                                  vec3 velocity) {
  vec3 own = vec_multiply(state_block_mass(state, model, block), velocity);
  return model->fluid.has_inertia
             ? vec_add(own, sym_apply(sym_at(state->added_mass, block), velocity))
             : own;
}

static inline bool carrier_is_docked(const struct state *state, int index) {
  return state->dockings && state->dockings[index].is_docked;
}

// Adds `mass` kg to a carrier, shared between its grip and its swinging mass.
void state_load_carrier(struct state *state, const struct carrier *carrier, double mass);

// Of the centre of mass, from positions or velocities [block_count].
static inline vec3 carrier_centre(const struct carrier *carrier, const vec3 *blocks) {
  return vec_blend(blocks[carrier->block], blocks[carrier->body], carrier->swinging_share);
}

#endif
