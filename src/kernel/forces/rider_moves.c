#include "kernel/forces/rider_moves.h"

static const double SEAT_GAP = 1e-9;      // of an element: keeps a seated rider on its own side
static const double LONGEST_SLIDE = 0.05; // of the rope's length, in one iteration of statics

// N: of its brake, of its stops and of the friction under it.
static double contact_drive(const struct balance *balance, int block) {
  const struct contact_set *set = &balance->contacts;
  double drive = 0;
  for (const struct contact *contact = set->items; contact < set->items + set->count; contact++) {
    for (int index = 0; index < contact->block_count; index++) {
      if (contact->blocks[index] == block) {
        drive += mat_apply_transposed(contact->direction[index], contact->force).x;
      }
    }
  }
  return drive;
}

// N: the tension as a vector in the element beyond the node on one side, where it meets that node.
static vec3 pull_beyond(const struct riding *riding, const struct balance *balance,
                        const struct ridden_element *own, int element, int side) {
  for (int index = 0; index < riding->element_count; index++) {
    const struct ridden_element *other = &riding->elements[index];
    if (other->element == element) {
      const struct ridden_piece *piece =
          &riding->pieces[other->first_piece + (side > 0 ? 0 : other->piece_count - 1)];
      return vec_add_scaled(piece->cable.force, side * piece_length(piece) / 2, own->weight);
    }
  }
  return vec_add_scaled(
      vec_scale(balance->cables.tension[element], balance->cables.direction[element]),
      side * balance->state->lengths.element[element] / 2, own->weight);
}

// N: by how much the force onward would be greater just beyond the node. The rope's tension before
// the two and after them stays, and only the load of the rider and that of the node change places.
static double gain_beyond_node(const struct riding *riding, const struct balance *balance,
                               int index) {
  const struct ride *ride = &riding->rides[index];
  const struct rope *rope = &balance->model->ropes[ride->anchor.rope];
  const struct ridden_element *own = riding->pieces[ride->pieces[0]].owner;
  int side = ride->seat.side;
  int next = rope_element(rope, ride->anchor.element - rope->first_element + side);
  vec3 behind = riding_pull(riding, index, side < 0);
  vec3 between = riding_pull(riding, index, side > 0);
  vec3 beyond = pull_beyond(riding, balance, own, next, side);
  return vec_length(vec_add(behind, vec_subtract(beyond, between))) - vec_length(beyond) -
         vec_length(behind) + vec_length(between);
}

// N: on a rider's distance, beside the drive of its rope.
static double other_drives(const struct balance *balance, int index) {
  int block = balance->model->riders[index].block;
  return contact_drive(balance, block) + balance->load[block].x -
         balance->mass_damping.diagonal[block].x * balance->displacement[block].x;
}

static void hold_at_node(struct riding *riding, const struct balance *balance, int index) {
  struct ride *ride = &riding->rides[index];
  ride->is_held = true;
  if (ride->seat.age == 0) { // the forces are not yet those of this place
    return;
  }
  double drive = ride->drive + other_drives(balance, index);
  double onward = ride->seat.side * drive;
  // The gain leaves out contacts. A rider that keeps coming back has shown that it cannot go on.
  ride->is_held = onward >= 0 &&
                  (ride->seat.times > 2 || onward + gain_beyond_node(riding, balance, index) <= 0);
  ride->drive -= ride->is_held ? drive : 0;
}

void hold_rider(struct riding *riding, const struct balance *balance, int index) {
  struct ride *ride = &riding->rides[index];
  double capacity = balance->task == TASK_STATICS ? static_brake_force(balance->model, index) : 0;
  int way = balance->state->riders[index].slide_way;
  // One that has run off a parted end keeps its distance, in the gap.
  bool has_run_off = element_is_parted(balance->state, ride->anchor.element);
  ride->is_held = (capacity > 0 && way == 0) || has_run_off;
  ride->braking = ride->is_held ? -ride->drive : -way * capacity;
  ride->drive += ride->braking - (has_run_off ? other_drives(balance, index) : 0);
  if (!ride->is_held && ride->seat.side != 0) {
    hold_at_node(riding, balance, index);
  }
}

bool review_brakes(const struct model *model, struct state *state) {
  bool has_changed = false;
  for (int index = 0; index < model->rider_count; index++) {
    struct rider_state *own = &state->riders[index];
    int block = model->riders[index].block;
    int way = own->slide_way;
    if (way == 0 && fabs(own->braking) > static_brake_force(model, index)) {
      own->slide_way = own->braking < 0 ? 1 : -1;
    } else if (way * (state->position[block].x - model->laid_position[block].x) < 0) {
      state->position[block] = model->laid_position[block];
      own->slide_way = 0;
      own->braking = 0;
    }
    has_changed |= own->slide_way != way;
  }
  return has_changed;
}

// Goes from a rider through the nodes on one side of it.
struct node_walk {
  const struct rope *rope;
  int node, way;
  double distance; // m, unstretched
};

static struct node_walk first_node(const struct balance *balance, struct anchor anchor, int way) {
  const struct rope *rope = &balance->model->ropes[anchor.rope];
  double share = way > 0 ? 1 - anchor.share : anchor.share;
  return (struct node_walk){rope, anchor.element - rope->first_element + (way > 0), way,
                            share * balance->state->lengths.element[anchor.element]};
}

static bool walk_goes_on(const struct node_walk *walk) {
  return rope_has_node(walk->rope, walk->node + walk->way) && walk->distance < walk->rope->length;
}

static void next_node(const struct balance *balance, struct node_walk *walk) {
  int element = rope_element(walk->rope, walk->node - (walk->way < 0));
  walk->distance += balance->state->lengths.element[element];
  walk->node += walk->way;
}

// Whether the rope is supported at a node, or on an element beside it.
static bool is_supported(const struct balance *balance, const struct node_walk *walk) {
  const struct contact_set *set = &balance->contacts;
  const struct rope *rope = walk->rope;
  int block = rope_block(balance->model, rope, walk->node);
  bool found = block < balance->model->first_rope_block;
  for (int index = set->first_on_block[block]; index >= 0; index = set->items[index].next) {
    found |= set->items[index].status != CONTACT_OPEN;
  }
  for (int index = rope->first_passage; index < rope->first_passage + rope->passage_count;
       index++) {
    int roller = set->trackers[index].roller;
    found |= roller >= 0 &&
             (set->items[roller].blocks[0] == block || set->items[roller].blocks[1] == block);
  }
  return found;
}

// The linearised law leaves the nodes that a rider crosses on the line of the piece that they have
// left. This puts them on that of the other piece, and returns the last of them.
static int turn_crossed_nodes(const struct ride *ride, struct balance *balance,
                              struct node_walk walk, double distance) {
  vec3 turn = vec_subtract(vec_unit(ride->pulls[1]), vec_unit(ride->pulls[0]));
  bool is_free = vec_size(ride->pulls[0]) > 0 && vec_size(ride->pulls[1]) > 0;
  int block = -1;
  for (; walk.distance < distance && walk_goes_on(&walk); next_node(balance, &walk)) {
    block = rope_block(balance->model, walk.rope, walk.node);
    is_free = is_free && !is_supported(balance, &walk);
    if (is_free) {
      balance->displacement[block] =
          vec_add_scaled(balance->displacement[block], distance - walk.distance, turn);
    }
  }
  return block;
}

double move_within_rope(const struct balance *balance, struct anchor anchor, double move) {
  const struct state *state = balance->state;
  if (!state->parted || state->parted[anchor.element]) {
    return state->parted ? 0 : move;
  }
  struct node_walk walk = first_node(balance, anchor, move > 0 ? 1 : -1);
  for (; walk.distance < fabs(move) && walk_goes_on(&walk); next_node(balance, &walk)) {
    int element = rope_element(walk.rope, walk.node - (walk.way < 0));
    if (state->parted[element]) {
      double gap = state->lengths.element[element];
      return walk.way * clamp(fabs(move), walk.distance + SEAT_GAP * gap, walk.distance + gap / 2);
    }
  }
  return move;
}

double move_rider(struct riding *riding, struct balance *balance, int index, double move) {
  struct ride *ride = &riding->rides[index];
  struct seat *seat = &ride->seat;
  if (ride->is_held) {
    seat->age++;
    return 0;
  }
  if (seat->side != 0) {
    *seat = (struct seat){.node = seat->node, .times = seat->times};
  }
  move = move_within_rope(balance, ride->anchor, move);
  int way = move > 0 ? 1 : -1;
  struct node_walk walk = first_node(balance, ride->anchor, way);
  if (!(fabs(move) > walk.distance) || !walk_goes_on(&walk)) {
    return move;
  }
  bool reverses =
      rope_block(balance->model, walk.rope, walk.node) == seat->node && way != seat->way;
  seat->reversals = reverses ? seat->reversals + 1 : 0;
  if (seat->reversals > 1) {
    seat->side = way;
    seat->age = 0;
    seat->times++;
    return way * (walk.distance - SEAT_GAP * balance->state->lengths.element[ride->anchor.element]);
  }
  int node = turn_crossed_nodes(ride, balance, walk, fabs(move));
  seat->times = node == seat->node ? seat->times : 0;
  seat->node = node;
  seat->way = way;
  return move;
}

// m: up to the next support and a little further, since the rope's slope changes there.
static double room_to_slide(const struct balance *balance, struct anchor anchor, double move) {
  struct node_walk walk = first_node(balance, anchor, move > 0 ? 1 : -1);
  double element = balance->state->lengths.element[anchor.element];
  double longest = larger(element, LONGEST_SLIDE * walk.rope->length);
  while (walk.distance < smaller(longest, fabs(move)) && !is_supported(balance, &walk)) {
    next_node(balance, &walk);
  }
  return smaller(longest, walk.distance + 0.3 * element);
}

double share_for_riders(const struct riding *riding, const struct balance *balance) {
  const struct model *model = balance->model;
  double share = 1;
  for (int index = 0; index < model->rider_count; index++) {
    const struct rider *rider = &model->riders[index];
    struct anchor anchor = riding->rides[index].anchor;
    double move = balance->correction[rider->block].x;
    share = smaller(share, room_to_slide(balance, anchor, move) / fabs(move));
    if (rider->ahead >= 0) {
      double closing = move - balance->correction[model->riders[rider->ahead].block].x;
      double room =
          larger(0, rider_gap(model, index, balance->motion.origin, balance->displacement)) +
          0.01 * balance->state->lengths.element[anchor.element];
      share = closing > room ? smaller(share, room / closing) : share;
    }
  }
  return share;
}
