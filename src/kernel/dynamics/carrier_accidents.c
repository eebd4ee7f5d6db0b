// A carrier falls off its rope or is caught, or a falling mass becomes one.
#include "kernel/dynamics/accident_rules.h"
#include "kernel/measure/readings.h"

// By default a catch takes the time of a wave over this share of the rope, since the steps would
// answer a sharper front with a false peak. On a long rope that would be too gentle a stop, and on
// a coarse mesh the front must still span some elements.
static const double STOPPING_SHARE = 0.08;
static const double LONGEST_STOP = 0.05; // s
static const double STOPPING_ELEMENTS = 12;

static const struct carrier *carrier_of(const struct occasion *occasion) {
  return &occasion->model->carriers[occasion->accident->carrier];
}

static struct carrier_state *state_of_carrier(const struct occasion *occasion) {
  return &occasion->state->carriers[occasion->accident->carrier];
}

// The value that was watched a step ago, or NaN. Keeps `value` for the next step.
static double exchange_watched(struct accident_state *own, double value) {
  double before = own->is_watched ? own->value : NAN;
  own->is_watched = true;
  own->value = value;
  return before;
}

static double time_to_tear_off(const struct occasion *occasion) {
  double force = vec_length(state_of_carrier(occasion)->grip_force);
  double rise = force - exchange_watched(occasion->own, force);
  double reserve = occasion->accident->strength - force;
  return reserve <= 0 ? 0
         : rise > 0   ? larger(DBL_MIN, occasion->state->step_taken * reserve / rise)
                      : INFINITY;
}

// Its grip is a block of its own, so the carrier keeps its mass and its motion.
static void let_fall(const struct occasion *occasion) {
  struct carrier_state *own = state_of_carrier(occasion);
  occasion->own->place = occasion->state->position[carrier_of(occasion)->block];
  occasion->own->value = vec_length(own->grip_force);
  own->has_fallen = true;
  own->tie_force = own->kink = vec_zero();
  occasion->state->guidance[occasion->accident->carrier] = 0;
}

// Unstretched m by which the grip has passed the middle of the tower; on a loop, the shorter way.
static double past_tower(const struct occasion *occasion) {
  const struct model *model = occasion->model;
  const struct state *state = occasion->state;
  const struct carrier *carrier = carrier_of(occasion);
  const struct rope *rope = &model->ropes[carrier->rope];
  const struct passage *passage = &model->passages[occasion->accident->passage];
  int node = occasion->trackers[occasion->accident->passage].node;
  struct anchor grip = carrier->travels
                           ? state_of_carrier(occasion)->anchor
                           : (struct anchor){carrier->rope, rope->first_element + carrier->node, 0};
  struct anchor tower = {carrier->rope, rope->first_element + node, 0};
  vec3 from_centre = vec_subtract(state->position[rope_block(model, rope, node)],
                                  wheel_centre(&model->wheels[passage->wheel], state->position));
  double past =
      anchor_distance(model, state->lengths.element, grip) -
      anchor_distance(model, state->lengths.element, tower) +
      (passage->by_segments
           ? vec_dot(from_centre, element_direction(model, state, rope_element(rope, node)))
           : 0);
  return rope->closed ? remainder(past, state_rope_length(state, model, rope)) : past;
}

static double speed_along_rope(const struct occasion *occasion) {
  return vec_dot(occasion->state->velocity[carrier_of(occasion)->block],
                 tangent_at_carrier(occasion->model, occasion->state, occasion->accident->carrier));
}

static double time_to_tower(const struct occasion *occasion) {
  if (occasion->state->time < occasion->accident->time || state_of_carrier(occasion)->has_fallen) {
    return INFINITY;
  }
  double past = past_tower(occasion);
  double before = exchange_watched(occasion->own, past);
  double length = occasion->model->ropes[occasion->accident->rope].length;
  if (past * before <= 0 && fabs(past - before) < length / 2) {
    return 0;
  }
  double time = -past / speed_along_rope(occasion);
  return time > 0 ? time : INFINITY;
}

static double default_stopping_time(const struct state *state, const struct rope *rope) {
  double longest = 0;
  for (int index = 0; index < rope->element_count; index++) {
    longest = larger(longest, state->lengths.element[rope->first_element + index]);
  }
  double speed = sqrt(rope->material.axial_stiffness / rope->material.mass_per_length);
  return larger(smaller(STOPPING_SHARE * rope->length / speed, LONGEST_STOP),
                smaller(STOPPING_ELEMENTS * longest, 2 * STOPPING_SHARE * rope->length) / speed);
}

// kernel/forces/catches.c holds it from now on.
static void catch_grip(const struct occasion *occasion) {
  const struct accident *accident = occasion->accident;
  struct accident_state *own = occasion->own;
  double speed = speed_along_rope(occasion);
  own->place = occasion->state->position[carrier_of(occasion)->block];
  own->direction = tangent_at_carrier(occasion->model, occasion->state, accident->carrier);
  own->velocity = vec_scale(speed, own->direction);
  own->value = fabs(speed);
  own->stopping_time =
      accident->distance > 0 && speed != 0
          ? 2 * accident->distance / fabs(speed)
          : default_stopping_time(occasion->state, &occasion->model->ropes[accident->rope]);
}

// The mass stays on the rope, as the payload of a carrier that had none. It strikes across the
// rope, where momentum is conserved, and along the rope it goes with it from the first.
static void strike_rope(const struct occasion *occasion) {
  const struct model *model = occasion->model;
  const struct accident *accident = occasion->accident;
  struct state *state = occasion->state;
  int block = carrier_of(occasion)->block;
  vec3 down = vec_size(model->gravity) > 0 ? vec_unit(model->gravity) : vec(0, 0, -1);
  vec3 tangent = tangent_at_carrier(model, state, accident->carrier);
  vec3 striking = vec_add_scaled(vec_across(vec_scale(accident->speed, down), tangent),
                                 speed_along_rope(occasion), tangent);
  occasion->own->place = state->position[block];
  occasion->own->value = accident->mass;
  state->energy.work += accident->mass * (vec_dot(striking, striking) / 2 -
                                          vec_dot(model->gravity, state->position[block]));
  int held = block < model->point_count ? point_held_axes(&model->points[block], state->time) : 0;
  vec3 joint = vec_blend(state->velocity[block], striking,
                         accident->mass / (accident->mass + state->mass[block]));
  for (int axis = 0; axis < 3; axis++) {
    state->velocity[block].at[axis] =
        held >> axis & 1 ? state->velocity[block].at[axis] : joint.at[axis];
  }
  state->payload[accident->carrier] = accident->mass;
  state_load_carrier(state, carrier_of(occasion), accident->mass);
  state_of_carrier(occasion)->velocity = state->velocity[block];
}

const struct accident_rules FALL_RULES = {time_to_tear_off, let_fall};
const struct accident_rules CATCH_RULES = {time_to_tower, catch_grip};
const struct accident_rules IMPACT_RULES = {NULL, strike_rope};
