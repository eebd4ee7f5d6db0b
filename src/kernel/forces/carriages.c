// A carriage's rockers give each bogie the same load, so they hold the grip at the mean of the
// bogies' positions. A second spring keeps the bogies their distance apart along the track rope.
#include "kernel/forces/carriages.h"

#include "kernel/forces/linear_tie.h"
#include "kernel/model/riding.h"

static const double STANDSTILL = 1e-6; // m/s, on the track rope

// A weaker tie could not lead the bogies along their rope.
static const double LEAST_COUPLING = 0.01;

static int list_grips(const struct model *model, int *cuts) {
  int count = 0;
  FOR_EACH_CARRIAGE (carriage, model) {
    if (cuts) {
      cuts[count] = model->carriers[carriage->carrier].block;
    }
    count++;
  }
  return count;
}

static bool has_carriages(const struct model *model) {
  return list_grips(model, NULL) > 0;
}

static vec3 grip_place(const struct model *model, const struct carriage *carriage,
                       const vec3 *blocks) {
  return blocks[model->carriers[carriage->carrier].block];
}

static double coupling_of(const struct model *model, const struct state *state,
                          const struct carriage *carriage) {
  double coupling =
      coupling_at(&carriage->handover, grip_place(model, carriage, state->position).x);
  return coupling < LEAST_COUPLING ? 0 : coupling;
}

// Against a haul rope as stiff as the handover, the stretch falls evenly as the coupling rises.
static struct linear_tie rockers_of(const struct model *model, const struct state *state,
                                    const struct carriage *carriage) {
  double coupling = state->carriers[carriage->carrier].carriage.coupling;
  double loose = coupling < 1 ? (1 - coupling) / carriage->handover.stiffness : 0;
  struct linear_tie tie = {.count = 1,
                           .blocks = {model->carriers[carriage->carrier].block},
                           .maps = {mat_isotropic(1)},
                           .stiffness = coupling / (loose + 1 / carriage->stiffness)};
  for (int bogie = 0; bogie < carriage->bogie_count; bogie++) {
    tie.blocks[tie.count] = model->riders[carriage->first_rider + bogie].point;
    tie.maps[tie.count++] = mat_isotropic(-1.0 / carriage->bogie_count);
  }
  return tie;
}

// On the bogies' distances. The first has a weight of its own.
static struct linear_tie distance_tie(const struct model *model, const struct carriage *carriage,
                                      double first, double second, double wanted) {
  struct linear_tie tie = {.count = carriage->bogie_count,
                           .offset = vec(wanted, 0, 0),
                           .stiffness = carriage->stiffness};
  for (int bogie = 0; bogie < carriage->bogie_count; bogie++) {
    tie.blocks[bogie] = model->riders[carriage->first_rider + bogie].block;
    tie.maps[bogie] = mat_diagonal(vec(bogie == 0 ? first : second, 0, 0));
  }
  return tie;
}

struct ties {
  int count;
  struct linear_tie items[2];
};

static struct ties ties_of(const struct model *model, const struct state *state,
                           const struct carriage *carriage) {
  double share = 1.0 / carriage->bogie_count;
  struct ties ties = {.count = carriage->bogie_count};
  ties.items[0] = state->carriers[carriage->carrier].carriage.coupling > 0
                      ? rockers_of(model, state, carriage)
                      : distance_tie(model, carriage, share, share,
                                     parking_near(&carriage->handover,
                                                  grip_place(model, carriage, state->position).x));
  if (carriage->bogie_count > 1) {
    ties.items[1] = distance_tie(model, carriage, -1, 1, carriage->spacing);
  }
  return ties;
}

static void add_residual(const struct balance *balance, const struct motion *motion, vec3 *force) {
  FOR_EACH_CARRIAGE (carriage, balance->model) {
    struct ties ties = ties_of(balance->model, motion->state, carriage);
    for (int index = 0; index < ties.count; index++) {
      linear_tie_add_residual(&ties.items[index], motion, force);
    }
  }
}

static void add_jacobian(struct balance *balance, struct jacobian_weights weights) {
  FOR_EACH_CARRIAGE (carriage, balance->model) {
    struct ties ties = ties_of(balance->model, balance->state, carriage);
    for (int index = 0; index < ties.count; index++) {
      linear_tie_add_jacobian(&ties.items[index], balance, weights);
    }
  }
}

// Parking does no work: it only moves bogies that have neither mass nor load.
static struct spring_energy spring_energy(const struct model *model, const struct motion *motion) {
  struct spring_energy energy = {0};
  FOR_EACH_CARRIAGE (carriage, model) {
    struct ties ties = ties_of(model, motion->state, carriage);
    bool is_idle = motion->state->carriers[carriage->carrier].carriage.coupling == 0;
    for (int index = is_idle; index < ties.count; index++) {
      linear_tie_add_energy(&ties.items[index], motion, &energy);
    }
  }
  return energy;
}

static void raise_scales(const struct balance *balance, struct force_scale *scales) {
  FOR_EACH_CARRIAGE (carriage, balance->model) {
    struct linear_tie tie = rockers_of(balance->model, balance->state, carriage);
    tie.stiffness = carriage->stiffness;
    linear_tie_raise_scales(&tie, balance, scales);
  }
}

double carriage_distance(const struct model *model, const struct carriage *carriage,
                         const vec3 *blocks) {
  double sum = 0;
  for (int bogie = 0; bogie < carriage->bogie_count; bogie++) {
    sum += blocks[model->riders[carriage->first_rider + bogie].block].x;
  }
  return sum / carriage->bogie_count;
}

vec3 carriage_direction(const struct state *state, const struct carriage *carriage) {
  const struct rider_state *first = &state->riders[carriage->first_rider];
  return vec_unit(
      vec_add(vec_unit(first->pulls[0]), vec_unit(first[carriage->bogie_count - 1].pulls[1])));
}

// The element that a travelling grip is in has the mean of the two tensions, and is passed over.
double least_haul_tension(const struct model *model, const struct state *state,
                          const struct carriage *carriage) {
  const struct carrier *carrier = &model->carriers[carriage->carrier];
  const struct rope *rope = &model->ropes[carrier->rope];
  int node = carrier->travels
                 ? state->carriers[carriage->carrier].anchor.element - rope->first_element
                 : carrier->node;
  return smaller(state->tension[rope_element(rope, node - 1)],
                 state->tension[rope_element(rope, node + carrier->travels)]);
}

static void follow_braking(struct carriage_state *own, const struct balance *balance,
                           const struct carriage *carriage) {
  double end = balance->motion.time;
  double moved = carriage_distance(balance->model, carriage, balance->displacement);
  double speed =
      balance->motion.rate * (moved - carriage_distance(balance->model, carriage, balance->drift));
  bool holds =
      fabs(speed) < STANDSTILL && track_brake_capacity(&carriage->brake, own->brake_time, end) > 0;
  own->slide += fabs(moved);
  own->sliding_time = own->has_stopped ? own->sliding_time : end - own->brake_time;
  own->has_stopped |= holds;
  own->holding_since = holds ? smaller(own->holding_since, end) : INFINITY;
}

static void note_first(double *first, bool happens, double time) {
  *first = happens && *first < 0 ? time : *first;
}

// A tensioner that has come inward can bring its bullwheel before the track rope's end.
static void note_mishaps(struct state *state, const struct balance *balance,
                         const struct carriage *carriage) {
  const struct model *model = balance->model;
  const struct rope *haul = &model->ropes[model->carriers[carriage->carrier].rope];
  struct rider_state *own = &state->riders[carriage->first_rider];
  double x = grip_place(model, carriage, state->position).x;
  for (int end = 0; end < haul->station_count; end++) {
    double stop = wheel_centre(&model->wheels[haul->stations[end].wheel], state->position).x;
    note_first(&own->end_time, end ? x > stop : x < stop, balance->motion.time);
  }
  int rope = rider_rope(model, state, carriage->first_rider);
  double distance = carriage_distance(model, carriage, state->position);
  FOR_EACH_CARRIAGE (other, model) {
    double lead = carriage_distance(model, other, state->position) - distance;
    note_first(&own->meet_time,
               other != carriage && rider_rope(model, state, other->first_rider) == rope &&
                   lead >= 0 && lead < carriage->length,
               balance->motion.time);
  }
}

// In a station a rail would hold the carriage down.
static void forgive_lift(struct state *state, const struct carriage *carriage) {
  for (int bogie = 0; bogie < carriage->bogie_count; bogie++) {
    double *load = &state->riders[carriage->first_rider + bogie].load;
    *load = state->guidance[carriage->carrier] > 0 ? larger(0, *load) : *load;
  }
}

static void commit(struct state *state, const struct balance *balance) {
  FOR_EACH_CARRIAGE (carriage, balance->model) {
    struct carriage_state *own = &state->carriers[carriage->carrier].carriage;
    struct linear_tie tie = rockers_of(balance->model, state, carriage);
    own->support = vec_scale(-tie.stiffness, linear_tie_stretch(&tie, &balance->motion));
    forgive_lift(state, carriage);
    if (balance->task == TASK_STEP && own->coupling > 0) {
      note_mishaps(state, balance, carriage);
    }
    if (balance->task == TASK_STEP && balance->motion.time > own->brake_time) {
      follow_braking(own, balance, carriage);
    }
  }
}

static void take_shape(const struct model *model, struct state *state) {
  FOR_EACH_CARRIAGE (carriage, model) {
    state->carriers[carriage->carrier].carriage =
        (struct carriage_state){.coupling = coupling_of(model, state, carriage),
                                .brake_time = carriage->brake.at,
                                .holding_since = INFINITY};
  }
}

static void start_bogies(const struct model *model, struct state *state, bool is_for_a_run) {
  FOR_EACH_CARRIAGE (carriage, model) {
    bool moves = is_for_a_run && state->carriers[carriage->carrier].carriage.coupling > 0;
    vec3 velocity = grip_place(model, carriage, state->velocity);
    for (int bogie = 0; moves && bogie < carriage->bogie_count; bogie++) {
      const struct rider *rider = &model->riders[carriage->first_rider + bogie];
      state->velocity[rider->point] = velocity;
      state->velocity[rider->block].x = vec_dot(velocity, carriage_direction(state, carriage));
    }
  }
}

// The two track ropes are as long as each other, so a bogie keeps its distance.
static void cross_station(const struct model *model, struct state *state, int index) {
  struct rider_state *own = &state->riders[index];
  own->has_crossed = !own->has_crossed;
  struct anchor anchor = rider_anchor(model, state, index);
  own->element = anchor.element;
  own->pulls[0] = own->pulls[1] =
      vec_scale(state->tension[anchor.element],
                vec_unit(element_chord(model, state->position, own->element)));
  state->position[model->riders[index].point] = anchor_blend(model, anchor, state->position);
}

static double stored_in_rockers(const struct model *model, const struct state *state,
                                const struct carriage *carriage) {
  struct motion motion = motion_of_state(state);
  struct linear_tie tie = rockers_of(model, state, carriage);
  struct spring_energy energy = {0};
  linear_tie_add_energy(&tie, &motion, &energy);
  return energy.stored;
}

// The station does the work of tightening the tie.
void hand_over_carriages(const struct model *model, struct state *state) {
  FOR_EACH_CARRIAGE (carriage, model) {
    struct carriage_state *own = &state->carriers[carriage->carrier].carriage;
    int point = model->riders[carriage->first_rider].point;
    bool has_turned = grip_place(model, carriage, state->position).y * state->position[point].y < 0;
    for (int bogie = 0; own->coupling == 0 && has_turned && bogie < carriage->bogie_count;
         bogie++) {
      cross_station(model, state, carriage->first_rider + bogie);
    }
    double coupling = coupling_of(model, state, carriage);
    if (coupling != own->coupling) {
      state->energy.work -= stored_in_rockers(model, state, carriage);
      own->coupling = coupling;
      state->energy.work += stored_in_rockers(model, state, carriage);
    }
  }
}

const struct force_module CARRIAGE_FORCES = {
    .name = "Carriages on track ropes",
    .applies = has_carriages,
    .supports = {[WITH_RESPONSE] = {"No"}, [WITH_THETA] = {"No"}, [WITH_FRAME] = {"No"}},
    .add_residual = add_residual,
    .add_jacobian = add_jacobian,
    .spring_energy = spring_energy,
    .take_shape = take_shape,
    .complete_start = start_bogies,
    .commit = commit,
    .list_cuts = list_grips,
    .raise_scales = raise_scales,
};
