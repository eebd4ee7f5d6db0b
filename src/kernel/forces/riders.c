// Points that roll on ropes. The module takes over each element that holds riders, and splits it
// into straight pieces between its nodes and those riders. The force on a rider's distance is the
// difference of the tensions on its two sides, so without a brake the rope's force on it bisects
// the kink.
#include "kernel/forces/lead_in.h"
#include "kernel/forces/rider_moves.h"
#include "kernel/forces/rider_records.h"
#include "kernel/forces/rider_ties.h"

// In the matrix only, so that a rider on a slack or straight rope leaves it regular: a share of the
// rope's force scale for each element's length.
static const double LEAST_HOLD = 1e-9;

// m/s. On the slack length of a parted rope nothing places a rider's distance, which has no mass. A
// damper of the rope's mass per length times this speed does. It is of the order of the force that
// turns loose rope round the rider.
static const double LOOSE_SPEED = 10;

static bool has_riders(const struct model *model) {
  return model->rider_count > 0;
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
    *distance =
        move_within_rope(balance, rider_anchor(model, state, index), clamp(*distance, -most, most));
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

// N/m^2. A real piece sags, so at its ends the tension is greater than that of its chord by this
// times the square of its length. Without that, a light rider would find a hollow in each element.
// It fades out where the piece is too slack to be a parabola.
static double sag_factor(const struct ridden_piece *piece) {
  vec3 across = vec_across(piece->owner->weight, piece->cable.direction);
  double least = vec_length(piece->owner->weight) * piece->owner->law.length;
  return piece->cable.tension > least ? vec_dot(across, across) / (8 * piece->cable.tension) *
                                            (1 - square(least / piece->cable.tension))
                                      : 0;
}

// N, on the distance of the rider at one end of a piece.
static double drive_at_end(const struct riding *riding, const struct ridden_piece *piece, int end) {
  vec3 beside = riding->rides[piece->riders[end]].beside[!end];
  double draw = cable_piece_draw(piece->owner->law, &piece->cable, beside) +
                sag_factor(piece) * square(piece_length(piece));
  return (end ? 1 : -1) * draw - vec_dot(piece->owner->weight, piece->cable.chord) / 2;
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
  bool is_distance;
  double sign;    // -1 at its start and +1 at its end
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
    unknowns[count++] = (struct piece_unknown){piece->blocks[end], false, sign, mat_isotropic(sign),
                                               mat_isotropic(sign)};
    const struct ride *ride = piece->riders[end] < 0 ? NULL : &riding->rides[piece->riders[end]];
    if (ride && !ride->is_held) {
      vec3 gain = vec(-sign * cable->stretch, 0, 0);
      bool has_wheel = vec_size(ride->beside[!end]) > 0 && balance->task != TASK_SMALL_MOTIONS;
      vec3 along =
          has_wheel ? vec_unit(vec_add_scaled(ride->beside[!end], cable->tension, cable->direction))
                    : cable->direction;
      unknowns[count++] =
          (struct piece_unknown){balance->model->riders[piece->riders[end]].block, true, sign,
                                 mat_add_outer(mat_zero(), cable->direction, gain),
                                 mat_add_outer(mat_zero(), gain, along)};
    }
  }
  return count;
}

// Minus the derivative of what the piece's weight does to one unknown, by another.
static mat3 weight_entry(const struct ridden_piece *piece, const struct piece_unknown *row,
                         const struct piece_unknown *column) {
  if (row->is_distance == column->is_distance) {
    double sagging = -2 * row->sign * column->sign * sag_factor(piece) * piece_length(piece);
    return mat_diagonal(vec(row->is_distance ? sagging : 0, 0, 0));
  }
  vec3 half = vec_scale(column->sign / 2, piece->owner->weight);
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
      riding_add_entry(balance, owner->element, row->block, column->block,
                       mat_add_scaled(mat_multiply(drawn, column->straining), weights.stiffness,
                                      weight_entry(piece, row, column)));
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

static bool rope_has_parted(const struct model *model, const struct state *state, int rope) {
  bool has_parted = false;
  for (int index = 0; index < model->accident_count; index++) {
    has_parted |= model->accidents[index].rope == rope && state->accidents[index].element_count > 0;
  }
  return has_parted;
}

static void add_dampers(const struct model *model, const struct state *state, const vec3 *position,
                        struct sym_array damping) {
  add_lead_in_dampers(model, state, position, damping);
  for (int index = 0; state->parted && index < model->rider_count; index++) {
    int rope = rider_rope(model, state, index);
    if (rope_has_parted(model, state, rope)) {
      double density = state_density(state, &model->ropes[rope], state->riders[index].element);
      sym_add_at(damping, model->riders[index].block,
                 sym_axial(vec(1, 0, 0), LOOSE_SPEED * density, 0));
    }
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
    .add_dampers = add_dampers,
    .add_stored_energy = add_riders_stored_energy,
    .add_energy = add_riders_energy,
    .begin_step = begin_step,
    .begin_statics = begin_statics,
    .add_static_loads = add_static_loads,
    .take_shape = take_riders_shape,
    .complete_start = start_riders,
    .commit = commit_riders,
    .add_point_forces = add_riders_point_forces,
    .create = create,
    .raise_scales = raise_scales,
    .advance = advance,
    .take_cables = take_cables,
    .return_cables = return_cables,
    .greatest_share = greatest_share,
    .prevents_local_iterations = has_riders,
};
