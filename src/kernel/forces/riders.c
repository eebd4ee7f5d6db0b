// Points that roll on ropes. The module takes over each element that holds riders, and splits it
// into straight pieces between its nodes and those riders. The force on a rider's distance is the
// difference of the tensions on its two sides, so without a brake the rope's force on it bisects
// the kink.
#include "kernel/forces/rider_moves.h"
#include "kernel/forces/step.h"

extern const struct force_module RIDER_FORCES;

// In the matrix only, so that a rider on a slack or straight rope leaves it regular: a share of the
// rope's force scale for each element's length.
static const double LEAST_HOLD = 1e-9;
// A load counts as negative once it points this much, in the cosine, along gravity.
static const double DOWNWARD = 0.1;

static bool has_riders(const struct model *model) {
  return model->rider_count > 0;
}

static struct riding *riding_of(const struct balance *balance) {
  return module_workspace(balance, &RIDER_FORCES);
}

static void *create(struct balance *balance, struct arena *arena) {
  return riding_create(balance, arena);
}

static void begin_statics(const struct state *state, struct balance *balance) {
  (void)state;
  riding_begin(riding_of(balance), balance);
}

// A distance has no mass, and on a slack rope it may jump. Carried on as a trend, such a jump would
// lead Newton's method to a false solution, so the prediction is bounded by the rider's own move.
static void begin_step(const struct scheme_step *step, const struct state *state,
                       struct balance *balance) {
  (void)step;
  const struct model *model = balance->model;
  for (int index = 0; index < model->rider_count; index++) {
    const struct rider *rider = &model->riders[index];
    int element = state->riders[index].element;
    vec3 own = balance->displacement[rider->point];
    double most = 1.5 * smaller(vec_distance(own, balance->displacement[model->tail[element]]),
                                vec_distance(own, balance->displacement[model->head[element]]));
    double *distance = &balance->displacement[rider->block].x;
    *distance = clamp(*distance, -most, most);
  }
  begin_statics(state, balance);
}

static double add_static_loads(struct state *state, struct balance *balance,
                               struct static_loading loading, vec3 *load) {
  (void)loading;
  (void)load;
  return review_brakes(balance->model, state) ? DBL_MAX : 0;
}

static void take_cables(struct balance *balance) {
  riding_take_cables(riding_of(balance), balance);
}

static void return_cables(struct balance *balance) {
  riding_return_cables(riding_of(balance), balance);
}

// Adds minus the derivative of the force on `row` by `column`, for blocks of one element.
static void add_entry(struct balance *balance, int element, int row, int column, mat3 entry) {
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

// The interior-point method keeps all cables to itself, and needs a convex problem. For it each
// rider is tied to its place on the straight element: only across that, if it is held anyway.
struct tie {
  int blocks[3];
  double shares[3];
  mat3 stiffness; // N/m
};

static struct tie tie_of(const struct balance *balance, int index) {
  const struct model *model = balance->model;
  struct anchor anchor = riding_of(balance)->rides[index].anchor;
  int point = model->riders[index].point;
  double stiffness = balance->cables.stiffness[anchor.element];
  vec3 direction = vec_unit(element_chord(model, balance->motion.origin, anchor.element));
  return (struct tie){
      {model->tail[anchor.element], model->head[anchor.element], point},
      {anchor.share - 1, -anchor.share, 1},
      mat_axial(direction, point_is_held_along(&model->points[point]) ? 0 : stiffness, stiffness)};
}

static void add_tie_forces(const struct balance *balance, const struct motion *motion,
                           vec3 *force) {
  for (int index = 0; index < balance->model->rider_count; index++) {
    struct tie tie = tie_of(balance, index);
    vec3 stretch = vec_zero();
    for (int part = 0; part < 3; part++) {
      stretch =
          vec_add_scaled(stretch, tie.shares[part], motion_position(motion, tie.blocks[part]));
    }
    for (int part = 0; part < 3; part++) {
      vec3 *own = &force[tie.blocks[part]];
      *own = vec_add_scaled(*own, -tie.shares[part], mat_apply(tie.stiffness, stretch));
    }
  }
}

static void add_tie_jacobian(struct balance *balance) {
  for (int index = 0; index < balance->model->rider_count; index++) {
    struct tie tie = tie_of(balance, index);
    int element = riding_of(balance)->rides[index].anchor.element;
    for (int row = 0; row < 3; row++) {
      for (int column = 0; column < 3; column++) {
        add_entry(balance, element, tie.blocks[row], tie.blocks[column],
                  mat_scale(tie.shares[row] * tie.shares[column], tie.stiffness));
      }
    }
    system_add_diagonal(&balance->system, balance->model->riders[index].block,
                        mat_isotropic(1e6 * balance->cables.stiffness[element]));
  }
}

// N, on the distance of the rider at one end of a piece.
static double drive_at_end(const struct riding *riding, const struct ridden_piece *piece, int end) {
  vec3 beside = riding->rides[piece->riders[end]].beside[!end];
  return (end ? 1 : -1) * cable_piece_draw(piece->owner->law, &piece->cable, beside) -
         vec_dot(piece->owner->weight, piece->cable.chord) / 2;
}

static void add_residual(const struct balance *balance, const struct motion *motion, vec3 *force) {
  const struct model *model = balance->model;
  struct riding *riding = riding_of(balance);
  if (!riding->has_cables) {
    riding->is_tied = true;
    add_tie_forces(balance, motion, force);
    return;
  }
  riding_measure(riding, balance, motion);
  for (const struct ridden_piece *piece = riding->pieces;
       piece < riding->pieces + riding->piece_count; piece++) {
    for (int end = 0; end < 2; end++) {
      force[piece->blocks[end]] = vec_add(force[piece->blocks[end]], piece_end_force(piece, end));
    }
  }
  for (int index = 0; index < model->rider_count; index++) {
    struct ride *ride = &riding->rides[index];
    ride->drive = drive_at_end(riding, &riding->pieces[ride->pieces[0]], 1) +
                  drive_at_end(riding, &riding->pieces[ride->pieces[1]], 0);
    hold_rider(riding, balance, index);
    force[model->riders[index].block].x += ride->drive;
  }
}

// One of the unknowns of a piece.
struct piece_unknown {
  int block;
  double sign; // -1 at its start and +1 at its end
  bool is_distance;
  mat3 straining; // of the chord beyond its law, by this unknown
  mat3 drawing;   // minus the force on this unknown, by the piece's force
};

static int list_unknowns(const struct balance *balance, const struct ridden_piece *piece,
                         struct piece_unknown *unknowns) {
  const struct riding *riding = riding_of(balance);
  const struct cable_piece *cable = &piece->cable;
  int count = 0;
  for (int end = 0; end < 2; end++) {
    double sign = end ? 1 : -1;
    unknowns[count++] = (struct piece_unknown){piece->blocks[end], sign, false, mat_isotropic(sign),
                                               mat_isotropic(sign)};
    const struct ride *ride = piece->riders[end] < 0 ? NULL : &riding->rides[piece->riders[end]];
    if (ride && !ride->is_held) {
      vec3 gain = vec(-sign * cable->stretch, 0, 0);
      bool has_wheel = vec_size(ride->beside[!end]) > 0 && balance->task != TASK_SMALL_MOTIONS;
      vec3 along =
          has_wheel ? vec_unit(vec_add_scaled(ride->beside[!end], cable->tension, cable->direction))
                    : cable->direction;
      unknowns[count++] =
          (struct piece_unknown){balance->model->riders[piece->riders[end]].block, sign, true,
                                 mat_add_outer(mat_zero(), cable->direction, gain),
                                 mat_add_outer(mat_zero(), gain, along)};
    }
  }
  return count;
}

// Minus the derivative of the piece's weight on one unknown by another.
static mat3 weight_entry(vec3 weight, const struct piece_unknown *row,
                         const struct piece_unknown *column) {
  if (row->is_distance == column->is_distance) {
    return mat_zero();
  }
  vec3 half = vec_scale(column->sign / 2, weight);
  return row->is_distance ? mat_add_outer(mat_zero(), vec(1, 0, 0), half)
                          : mat_add_outer(mat_zero(), half, vec(-1, 0, 0));
}

// In a time step the damping is part of the law already.
static void add_piece_jacobian(struct balance *balance, const struct ridden_piece *piece,
                               struct jacobian_weights weights) {
  const struct ridden_element *owner = piece->owner;
  int rider = piece->riders[piece->riders[0] < 0];
  const struct rope *rope = &balance->model->ropes[balance->model->riders[rider].rope];
  double damping = balance->task == TASK_SMALL_MOTIONS
                       ? weights.damping * rope->material.axial_damping * piece->cable.axial
                       : 0;
  mat3 stiffness = mat_add_scaled(mat_axial(piece->cable.direction, damping, 0), weights.stiffness,
                                  piece->cable.stiffness);
  struct piece_unknown unknowns[4];
  int count = list_unknowns(balance, piece, unknowns);
  for (const struct piece_unknown *row = unknowns; row < unknowns + count; row++) {
    mat3 drawn = mat_multiply(row->drawing, stiffness);
    for (const struct piece_unknown *column = unknowns; column < unknowns + count; column++) {
      add_entry(balance, owner->element, row->block, column->block,
                mat_add_scaled(mat_multiply(drawn, column->straining), weights.stiffness,
                               weight_entry(owner->weight, row, column)));
    }
  }
}

// N/m, on the distance. On a slack rope only the weight of the pieces drives it.
static double steadying_stiffness(const struct balance *balance, int index) {
  const struct riding *riding = riding_of(balance);
  const struct ride *ride = &riding->rides[index];
  const struct ridden_piece *before = &riding->pieces[ride->pieces[0]];
  bool is_slack = !before->cable.is_taut && !riding->pieces[ride->pieces[1]].cable.is_taut;
  return ride->is_held ? 1e6 * before->owner->law.stiffness
                       : is_slack * vec_length(before->owner->weight);
}

static void add_jacobian(struct balance *balance, struct jacobian_weights weights) {
  const struct model *model = balance->model;
  const struct riding *riding = riding_of(balance);
  if (!riding->has_cables) {
    add_tie_jacobian(balance);
    return;
  }
  for (int index = 0; index < riding->piece_count; index++) {
    add_piece_jacobian(balance, &riding->pieces[index], weights);
  }
  for (int index = 0; index < model->rider_count && balance->task != TASK_SMALL_MOTIONS; index++) {
    const struct rider *rider = &model->riders[index];
    const struct rope *rope = &model->ropes[rider->rope];
    double least = LEAST_HOLD * rope->force_scale / rope_mean_element(rope);
    system_add_diagonal(&balance->system, rider->point, mat_isotropic(least));
    system_add_diagonal(&balance->system, rider->block,
                        mat_isotropic(least + steadying_stiffness(balance, index)));
  }
}

// A short piece is stiff, and turns the round-off of its chord into force.
static void raise_scales(const struct balance *balance, struct force_scale *scales) {
  const struct model *model = balance->model;
  const struct riding *riding = riding_of(balance);
  for (int index = 0; index < model->rider_count; index++) {
    const struct rider *rider = &model->riders[index];
    double moved = vec_size(balance->displacement[rider->point]) +
                   vec_size(balance->displacement[rider->block]);
    for (int side = 0; side < 2; side++) {
      const struct ridden_piece *piece = &riding->pieces[riding->rides[index].pieces[side]];
      struct force_scale *scale = &scales[rider->rope];
      scale->greatest = larger(scale->greatest, piece->cable.tension);
      scale->noise += 8 * DBL_EPSILON * piece->cable.axial * (piece->owner->law.length + moved);
    }
  }
}

static double greatest_share(const struct balance *balance) {
  return share_for_riders(riding_of(balance), balance);
}

static void advance(struct balance *balance, const vec3 *correction, double share) {
  const struct model *model = balance->model;
  struct riding *riding = riding_of(balance);
  if (!riding->has_cables) {
    return;
  }
  for (const struct ridden_piece *piece = riding->pieces;
       piece < riding->pieces + riding->piece_count; piece++) {
    double gain = 0;
    for (int end = 0; end < 2; end++) {
      int rider = piece->riders[end];
      bool moves = rider >= 0 && !riding->rides[rider].is_held;
      gain += moves ? (end ? 1 : -1) * correction[model->riders[rider].block].x : 0;
    }
    vec3 pull = cable_piece_advance(
        &piece->cable, vec_subtract(correction[piece->blocks[1]], correction[piece->blocks[0]]),
        gain, share);
    for (int end = 0; end < 2; end++) {
      if (piece->riders[end] >= 0) {
        riding->rides[piece->riders[end]].pulls[!end] = pull;
      }
    }
  }
  // The distances are moved here, so that the search for contacts finds the kinks in their places.
  for (int index = 0; index < model->rider_count; index++) {
    int block = model->riders[index].block;
    balance->displacement[block].x +=
        move_rider(riding, balance, index, share * correction[block].x);
  }
  for (int index = 0; index < model->rider_count; index++) {
    balance->correction[model->riders[index].block] = vec_zero();
  }
  riding_locate(riding, balance);
}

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

static void add_stored_energy(const struct model *model, const struct state *state,
                              struct stored_energy *energy) {
  for (int index = 0; index < model->rider_count; index++) {
    energy->gravity += state->riders[index].weight_energy;
  }
}

// The scheme has booked the work of each element as if it were straight. That of its pieces takes
// its place.
static void add_energy(const struct scheme_step *step, struct state *state,
                       const struct balance *balance) {
  (void)step;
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
  own->meet_time = first_time(balance, own->meet_time, is_stopped(balance, index, RIDER_BEHIND));
}

static void commit(struct state *state, const struct balance *balance) {
  for (int index = 0; index < balance->model->rider_count; index++) {
    commit_rider(state, balance, index);
  }
}

static void add_point_forces(const struct model *model, const struct state *state, vec3 *forces) {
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

static void take_shape(const struct model *model, struct state *state) {
  for (int index = 0; index < model->rider_count; index++) {
    int element = rider_anchor(model, state, index).element;
    vec3 pull = vec_scale(state->tension[element],
                          vec_unit(element_chord(model, state->position, element)));
    state->riders[index] = (struct rider_state){
        .element = element, .pulls = {pull, pull}, .end_time = -1, .meet_time = -1};
  }
}

// A braked rider starts with the speed of its rope, and any other rolls at its own.
static void complete_start(const struct model *model, struct state *state, bool is_for_a_run) {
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

const struct force_module RIDER_FORCES = {
    .name = "Points that ride on ropes",
    .applies = has_riders,
    .supports = {[WITH_RESPONSE] = {"No", "response: the reduced model cannot follow a point that "
                                          "rides on a rope; use run, or a carrier in its place"},
                 [WITH_THETA] = {"No", "simulation.theta: a point that rides on a rope needs 1, as "
                                       "its distance has no mass; use that, or the scheme bdf2"},
                 [WITH_FLOW] = {"Not on the same rope"}},
    .add_residual = add_residual,
    .add_jacobian = add_jacobian,
    .add_stored_energy = add_stored_energy,
    .add_energy = add_energy,
    .begin_step = begin_step,
    .begin_statics = begin_statics,
    .add_static_loads = add_static_loads,
    .take_shape = take_shape,
    .complete_start = complete_start,
    .commit = commit,
    .add_point_forces = add_point_forces,
    .create = create,
    .raise_scales = raise_scales,
    .advance = advance,
    .take_cables = take_cables,
    .return_cables = return_cables,
    .greatest_share = greatest_share,
    .prevents_local_iterations = has_riders,
};
