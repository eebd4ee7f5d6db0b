#include "kernel/forces/rider_records.h"

#include "kernel/forces/ridden_elements.h"
#include "kernel/forces/step.h"

// A load counts as negative once it points this much, in the cosine, along gravity.
static const double DOWNWARD = 0.1;

// J: what the pieces before and after a rider have in gravity's field beyond the straight element.
static double weight_energy(const struct balance *balance, int index) {
  const struct riding *riding = riding_of(balance);
  const struct ride *ride = &riding->rides[index];
  const struct ridden_piece *before = &riding->pieces[ride->pieces[0]];
  int element = ride->anchor.element;
  vec3 from_tail =
      vec_subtract(motion_position(&balance->motion, balance->model->riders[index].point),
                   motion_position(&balance->motion, balance->model->tail[element]));
  vec3 depth = vec_add_scaled(from_tail, -ride->anchor.share,
                              motion_chord(balance->model, &balance->motion, element));
  return -vec_dot(before->owner->weight, depth) *
         (piece_length(before) + piece_length(&riding->pieces[ride->pieces[1]])) / 2;
}

void add_riders_stored_energy(const struct model *model, const struct state *state,
                              struct stored_energy *energy) {
  for (int index = 0; index < model->rider_count; index++) {
    energy->gravity += state->riders[index].weight_energy;
  }
}

// J: what the scheme has booked for the damper on a rider's distance. A held distance may have
// jumped to its place, and that took no work.
static double idle_dissipation(const struct scheme_step *step, const struct balance *balance,
                               int index) {
  int block = balance->model->riders[index].block;
  vec3 velocity = scheme_end_velocity(step, balance, block);
  vec3 drag = scheme_damping(step, balance, block, vec_zero(), velocity);
  return riding_of(balance)->rides[index].is_held ? step->length * velocity.x * drag.x : 0;
}

// The scheme has booked the work of each element as if it were straight. That of its pieces takes
// its place.
void add_riders_energy(const struct scheme_step *step, struct state *state,
                       const struct balance *balance) {
  const struct model *model = balance->model;
  const struct riding *riding = riding_of(balance);
  double gained = 0;
  for (int index = 0; index < riding->element_count; index++) {
    int element = riding->elements[index].element;
    gained += balance->cables.tension[element] *
              vec_dot(balance->cables.direction[element],
                      element_chord(model, balance->displacement, element));
  }
  for (const struct ridden_piece *piece = riding->pieces;
       piece < riding->pieces + riding->piece_count; piece++) {
    for (int end = 0; end < 2; end++) {
      gained += vec_dot(piece_end_force(piece, end), balance->displacement[piece->blocks[end]]);
    }
  }
  for (int index = 0; index < model->rider_count; index++) {
    gained += riding->rides[index].drive * balance->displacement[model->riders[index].block].x +
              weight_energy(balance, index) - state->riders[index].weight_energy;
    double idle = idle_dissipation(step, balance, index);
    state->energy.dissipated -= idle;
    gained -= idle;
  }
  state->energy.numerical -= gained;
}

// N: of the rim of a large wheel, through the rope.
static vec3 rim_force(const struct balance *balance, int point) {
  const struct contact_set *set = &balance->contacts;
  vec3 force = vec_zero();
  for (int index = set->first_on_block[point]; index >= 0; index = set->items[index].next) {
    const struct contact *contact = &set->items[index];
    if (traits_of(contact)->holds_rider) {
      force = vec_add(force, mat_apply_transposed(contact->direction[0], contact->force));
    }
  }
  return force;
}

static bool is_stopped(const struct balance *balance, int index, enum rider_stop stop) {
  const struct rider *rider = &balance->model->riders[index];
  const struct contact *contact = contact_set_find(
      &balance->contacts, (struct contact_key){CONTACT_RIDER_STOP, index, (int)stop, rider->block});
  return contact && contact->force.at[NORMAL] > 10 * balance_allowance(balance, rider->block);
}

// A fast rider may also go past the end within one step, and the rope then folds back round it.
static bool is_at_end(const struct balance *balance, int index) {
  const struct riding *riding = riding_of(balance);
  const struct ride *ride = &riding->rides[index];
  const struct rope *rope = &balance->model->ropes[ride->anchor.rope];
  double distance =
      motion_position(&balance->motion, balance->model->riders[index].block).x / rope->length;
  bool folds = vec_dot(riding->pieces[ride->pieces[0]].cable.force,
                       riding->pieces[ride->pieces[1]].cable.force) < 0;
  return is_stopped(balance, index, RIDER_AT_START) || is_stopped(balance, index, RIDER_AT_END) ||
         (folds && !rope->closed && fabs(distance - 0.5) > 0.48);
}

// The rope has folded back round a rider that has gone past a point of its path, or a small wheel,
// and not over it.
static bool is_caught(const struct balance *balance, int index) {
  const struct riding *riding = riding_of(balance);
  const struct ride *ride = &riding->rides[index];
  bool is_by_saddle = false;
  for (int side = 0; side < 2; side++) {
    const struct ridden_piece *piece = &riding->pieces[ride->pieces[side]];
    is_by_saddle |= vec_size(ride->beside[side]) > 0 ||
                    (piece->riders[side] < 0 && piece->blocks[side] < balance->model->point_count &&
                     piece_length(piece) < 0.02 * balance->model->ropes[ride->anchor.rope].length);
  }
  return is_by_saddle &&
         vec_dot(riding_pull(riding, index, 0), riding_pull(riding, index, 1)) < 0 &&
         !is_at_end(balance, index);
}

// Two riders that close fast may also slip past each other, with the rope folded between them.
static bool has_met(const struct balance *balance, int index) {
  const struct model *model = balance->model;
  const struct rider *rider = &model->riders[index];
  if (rider->ahead < 0) {
    return false;
  }
  const struct motion *motion = &balance->motion;
  double gap = rider_gap(model, index, motion->origin, motion->displacement);
  double closing = rider_gap(model, index, motion->origin, NULL) - gap;
  vec3 lead = vec_subtract(motion_position(motion, model->riders[rider->ahead].point),
                           motion_position(motion, rider->point));
  bool is_past = gap < 0.02 * model->ropes[rider->rope].length &&
                 vec_dot(lead, riding_pull(riding_of(balance), index, 0)) < 0;
  return is_stopped(balance, index, RIDER_BEHIND) || is_past || (motion->time > 0 && gap < closing);
}

static double first_time(const struct balance *balance, double known, bool happens) {
  bool is_run = balance->motion.time > 0;
  return is_run && known >= 0 ? known : happens ? balance->motion.time : -1;
}

static void commit_rider(struct state *state, const struct balance *balance, int index) {
  const struct model *model = balance->model;
  const struct riding *riding = riding_of(balance);
  struct rider_state *own = &state->riders[index];
  int point = model->riders[index].point;
  vec3 before = riding_pull(riding, index, 0);
  vec3 after = riding_pull(riding, index, 1);
  vec3 force = vec_add(vec_subtract(after, before), rim_force(balance, point));
  vec3 normal = vec_across(force, vec_unit(vec_add(vec_unit(before), vec_unit(after))));
  bool holds_down = vec_dot(vec_unit(normal), vec_unit(model->gravity)) > DOWNWARD;
  own->element = riding->rides[index].anchor.element;
  vec3 straight =
      vec_scale(balance->cables.tension[own->element], balance->cables.direction[own->element]);
  for (int side = 0; side < 2; side++) {
    const struct ridden_piece *piece = &riding->pieces[riding->rides[index].pieces[side]];
    own->pulls[side] = vec_scale(piece->cable.tension, piece->cable.direction);
    own->node_forces[side] = piece->riders[side] < 0 ? vec_add_scaled(piece_end_force(piece, side),
                                                                      side ? 1 : -1, straight)
                                                     : vec_zero();
  }
  own->force = force;
  own->braking = riding->rides[index].braking;
  own->load = holds_down ? -vec_length(normal) : vec_length(normal);
  own->weight_energy = weight_energy(balance, index);
  own->end_time = first_time(balance, own->end_time, is_at_end(balance, index));
  own->caught_time = first_time(balance, own->caught_time, is_caught(balance, index));
  own->meet_time = first_time(balance, own->meet_time, has_met(balance, index));
}

void commit_riders(struct state *state, const struct balance *balance) {
  for (int index = 0; index < balance->model->rider_count; index++) {
    commit_rider(state, balance, index);
  }
}

void add_riders_point_forces(const struct model *model, const struct state *state, vec3 *forces) {
  for (int index = 0; index < model->rider_count; index++) {
    const struct rider_state *own = &state->riders[index];
    const int blocks[3] = {model->tail[own->element], model->head[own->element],
                           model->riders[index].point};
    for (int part = 0; part < 3; part++) {
      if (blocks[part] < model->point_count) {
        forces[blocks[part]] =
            vec_add(forces[blocks[part]], part < 2 ? own->node_forces[part] : own->force);
      }
    }
  }
}

void take_riders_shape(const struct model *model, struct state *state) {
  for (int index = 0; index < model->rider_count; index++) {
    int element = rider_anchor(model, state, index).element;
    vec3 pull = vec_scale(state->tension[element],
                          vec_unit(element_chord(model, state->position, element)));
    state->riders[index] = (struct rider_state){.element = element,
                                                .pulls = {pull, pull},
                                                .end_time = -1,
                                                .caught_time = -1,
                                                .meet_time = -1};
  }
}

// A braked rider starts with the speed of its rope, and any other rolls at its own.
void start_riders(const struct model *model, struct state *state, bool is_for_a_run) {
  for (int index = 0; is_for_a_run && index < model->rider_count; index++) {
    const struct rider *rider = &model->riders[index];
    struct anchor anchor = rider_anchor(model, state, index);
    vec3 carried = anchor_blend(model, anchor, state->velocity);
    vec3 *velocity = &state->velocity[rider->point];
    if (static_brake_force(model, index) > 0 && vec_size(*velocity) == 0) {
      *velocity = carried;
    }
    state->velocity[rider->block].x =
        vec_dot(vec_subtract(*velocity, carried),
                vec_unit(element_chord(model, state->position, anchor.element)));
  }
}
