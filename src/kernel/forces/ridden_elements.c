#include "kernel/forces/ridden_elements.h"

#include "kernel/contact/rider_normal.h"

static const double SAME_SHARE = 1e-6; // riders so close keep the order in which they were laid

struct riding *riding_create(struct balance *balance, struct arena *arena) {
  int count = balance->model->rider_count;
  struct riding *riding = NULL;
  kinks_create(&balance->kinks, balance->model, arena);
  if (ALLOCATE(arena, riding, 1)) {
    ALLOCATE(arena, riding->rides, count);
    ALLOCATE(arena, riding->order, count);
    ALLOCATE(arena, riding->elements, count);
    ALLOCATE(arena, riding->pieces, 2L * count);
  }
  return riding;
}

void riding_begin(struct riding *riding, struct balance *balance) {
  const struct model *model = balance->model;
  const struct state *state = balance->state;
  for (int index = 0; index < model->rider_count; index++) {
    const struct rider_state *own = &state->riders[index];
    riding->rides[index] = (struct ride){.start = rider_anchor(model, state, index),
                                         .pulls = {own->pulls[0], own->pulls[1]},
                                         .seat.node = -1};
  }
  riding->element_count = riding->piece_count = 0;
  riding->has_cables = riding->is_tied = false;
  riding_locate(riding, balance);
}

static bool comes_before(const struct riding *riding, const struct balance *balance, int first,
                         int second) {
  struct anchor one = riding->rides[first].anchor;
  struct anchor other = riding->rides[second].anchor;
  if (one.element != other.element) {
    return one.element < other.element;
  }
  if (fabs(one.share - other.share) > SAME_SHARE) {
    return one.share < other.share;
  }
  const struct rider *riders = balance->model->riders;
  const vec3 *position = balance->state->position;
  bool is_lapped = fabs(position[riders[first].block].x - position[riders[second].block].x) >
                   balance->model->ropes[one.rope].length / 2;
  return (riders[first].rank < riders[second].rank) != is_lapped;
}

void riding_locate(struct riding *riding, struct balance *balance) {
  const struct model *model = balance->model;
  for (int index = 0; index < model->rider_count; index++) {
    const struct rider *rider = &model->riders[index];
    struct ride *ride = &riding->rides[index];
    ride->anchor = anchor_moved(model, balance->state->lengths.element, ride->start,
                                balance->displacement[rider->block].x);
    kinks_place(&balance->kinks, rider->point, ride->anchor);
    int place = index;
    for (; place > 0 && comes_before(riding, balance, index, riding->order[place - 1]); place--) {
      riding->order[place] = riding->order[place - 1];
    }
    riding->order[place] = index;
  }
}

static void switch_on(struct cables *cables, const struct ridden_element *own, double tension) {
  cables->stiffness[own->element] = own->law.stiffness;
  cables->tension[own->element] = tension;
  cables->taut[own->element] = tension > 0;
}

// N per unstretched m: the rope's own, and its loads where the rider was at the start of the solve.
static vec3 weight_at(const struct balance *balance, const struct rider *rider, int element) {
  const struct model *model = balance->model;
  const struct rope *rope = &model->ropes[rider->rope];
  double distance = rider_distance(rope, balance->state->position[rider->block].x);
  vec3 weight = vec_scale(state_density(balance->state, rope, element) - rope_buoyancy(model, rope),
                          model->gravity);
  for (const struct rope_load *at = model->rope_loads;
       at < model->rope_loads + model->rope_load_count; at++) {
    if (at->rope == rider->rope && distance >= at->from && distance <= at->to) {
      weight = vec_add(weight, schedule_before(in_force(balance->state, &at->force_per_length),
                                               balance->motion.time));
    }
  }
  return weight;
}

static struct ridden_element switch_off(struct balance *balance, const struct rider *rider,
                                        int element) {
  struct cables *cables = &balance->cables;
  struct ridden_element own = {.element = element,
                               .law = {cables->stiffness[element], cables->slack_length[element],
                                       balance->state->lengths.element[element]},
                               .weight = element_is_parted(balance->state, element)
                                             ? vec_zero()
                                             : weight_at(balance, rider, element)};
  cables->stiffness[element] = cables->tension[element] = cables->taut[element] = 0;
  return own;
}

static void add_piece(struct riding *riding, const struct model *model, int before, int after) {
  struct ridden_element *owner = &riding->elements[riding->element_count - 1];
  if (before >= 0) {
    riding->rides[before].pieces[1] = riding->piece_count;
  }
  if (after >= 0) {
    riding->rides[after].pieces[0] = riding->piece_count;
  }
  riding->pieces[riding->piece_count++] = (struct ridden_piece){
      .owner = owner,
      .blocks = {before < 0 ? model->tail[owner->element] : model->riders[before].point,
                 after < 0 ? model->head[owner->element] : model->riders[after].point},
      .riders = {before, after}};
  owner->piece_count++;
}

// An element that a rider has just left keeps the tension of the piece on that side.
static double tension_left_behind(const struct riding *riding, const struct ridden_element *own) {
  const struct ride *ride = &riding->rides[riding->pieces[own->first_piece].riders[1]];
  return vec_length(ride->pulls[ride->anchor.element < own->element]);
}

static void guess_pulls_from_cables(struct riding *riding, const struct balance *balance) {
  const struct model *model = balance->model;
  for (struct ride *ride = riding->rides; ride < riding->rides + model->rider_count; ride++) {
    int element = ride->anchor.element;
    ride->pulls[0] = ride->pulls[1] = vec_scale(
        balance->cables.tension[element], vec_unit(motion_chord(model, &balance->motion, element)));
    ride->seat = (struct seat){.node = -1};
  }
}

void riding_take_cables(struct riding *riding, struct balance *balance) {
  const struct model *model = balance->model;
  riding_locate(riding, balance);
  if (riding->is_tied) {
    guess_pulls_from_cables(riding, balance);
  }
  for (int index = 0; riding->has_cables && index < riding->element_count; index++) {
    const struct ridden_element *own = &riding->elements[index];
    switch_on(&balance->cables, own, tension_left_behind(riding, own));
  }
  riding->element_count = riding->piece_count = 0;
  for (int place = 0, before = -1; place < model->rider_count; place++) {
    int rider = riding->order[place];
    struct anchor anchor = riding->rides[rider].anchor;
    if (before < 0) {
      riding->elements[riding->element_count] =
          switch_off(balance, &model->riders[rider], anchor.element);
      riding->elements[riding->element_count++].first_piece = riding->piece_count;
    }
    add_piece(riding, model, before, rider);
    bool is_last = place + 1 == model->rider_count ||
                   riding->rides[riding->order[place + 1]].anchor.element != anchor.element;
    before = is_last ? -1 : rider;
    if (is_last) {
      add_piece(riding, model, rider, -1);
    }
  }
  riding->has_cables = true;
  riding->is_tied = false;
  riding_measure(riding, balance, &balance->motion);
}

void riding_return_cables(struct riding *riding, struct balance *balance) {
  for (int index = 0; riding->has_cables && index < riding->element_count; index++) {
    const struct ridden_element *own = &riding->elements[index];
    double extension = 0;
    for (int piece = own->first_piece; piece < own->first_piece + own->piece_count; piece++) {
      extension += riding->pieces[piece].cable.extension;
    }
    switch_on(&balance->cables, own, own->law.stiffness * larger(0, extension));
    balance->cables.chord[own->element] = own->law.slack_length + extension;
  }
  riding->has_cables = false;
}

// A small wheel under a piece pushes on the rider at its end. That force truly goes through the
// rope, which kinks on the wheel, so it counts with the piece's own.
static void find_wheels_beside(struct riding *riding, const struct balance *balance) {
  const struct model *model = balance->model;
  for (int index = 0; index < model->rider_count; index++) {
    const struct rider *rider = &model->riders[index];
    struct ride *ride = &riding->rides[index];
    const struct rope *rope = &model->ropes[ride->anchor.rope];
    CLEAR(ride->beside, 2);
    for (int passage = rope->first_passage; passage < rope->first_passage + rope->passage_count;
         passage++) {
      int number = balance->contacts.trackers[passage].roller;
      const struct contact *contact = number < 0 ? NULL : &balance->contacts.items[number];
      if (contact && contact->kink_weight > 0 &&
          contact->blocks[contact->block_count - 1] == rider->point) {
        vec3 axis = model->wheels[model->passages[passage].wheel].axis;
        vec3 force =
            vec_add_scaled(vec_scale(contact->force.at[NORMAL], roller_push(contact, axis)),
                           contact->force.at[ACROSS], axis);
        int side = contact->held_share >= contact->kink_share;
        ride->beside[side] = vec_add_scaled(
            ride->beside[side], side ? contact->kink_weight : -contact->kink_weight, force);
      }
    }
  }
}

static double share_at_end(const struct riding *riding, const struct balance *balance,
                           const struct motion *motion, const struct ridden_piece *piece, int end) {
  int rider = piece->riders[end];
  if (rider < 0) {
    return end;
  }
  double moved = motion_displacement(motion, balance->model->riders[rider].block).x;
  return anchor_moved(balance->model, balance->state->lengths.element, riding->rides[rider].start,
                      moved)
      .share;
}

void riding_measure(struct riding *riding, const struct balance *balance,
                    const struct motion *motion) {
  for (struct ridden_piece *piece = riding->pieces; piece < riding->pieces + riding->piece_count;
       piece++) {
    const int *blocks = piece->blocks;
    // Large coordinates cancel first.
    vec3 chord = vec_add(vec_subtract(motion->origin[blocks[1]], motion->origin[blocks[0]]),
                         vec_subtract(motion_displacement(motion, blocks[1]),
                                      motion_displacement(motion, blocks[0])));
    double share = share_at_end(riding, balance, motion, piece, 1) -
                   share_at_end(riding, balance, motion, piece, 0);
    vec3 guess = piece->riders[1] >= 0 ? riding->rides[piece->riders[1]].pulls[0]
                                       : riding->rides[piece->riders[0]].pulls[1];
    piece->cable =
        element_is_parted(balance->state, piece->owner->element)
            ? (struct cable_piece){.chord = chord, .share = share, .direction = vec_unit(chord)}
            : cable_piece_at(piece->owner->law, chord, share, guess);
  }
  find_wheels_beside(riding, balance);
}

vec3 riding_pull(const struct riding *riding, int rider, int side) {
  const struct ride *ride = &riding->rides[rider];
  const struct ridden_piece *piece = &riding->pieces[ride->pieces[side]];
  return vec_add_scaled(ride->beside[side], side ? 1 : -1, piece_end_force(piece, !side));
}

void riding_add_entry(struct balance *balance, int element, int row, int column, mat3 entry) {
  struct system *system = &balance->system;
  const struct model *model = balance->model;
  if (row == column) {
    system_add_diagonal(system, row, entry);
  } else if (column < model->first_rope_block) {
    system_add_border(system, row, column, (struct link){entry, mat_zero()});
  } else if (row < model->first_rope_block) {
    system_add_border(system, column, row, (struct link){mat_zero(), entry});
  } else {
    struct link *link = system_link(system, element);
    mat_accumulate(row == model->tail[element] ? &link->forward : &link->backward, 1, &entry);
  }
}
