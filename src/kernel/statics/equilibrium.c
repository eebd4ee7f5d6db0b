#include "kernel/statics/equilibrium.h"

#include "kernel/statics/interior.h"
#include "kernel/statics/static_loads.h"
#include "kernel/statics/static_newton.h"

enum { LOAD_ROUNDS = 400, FIRST_TRY_ITERATIONS = 30, ROD_ITERATIONS = 100 };
// After so many rounds, the loads on a dragged rope may still change by this many allowances.
enum { PATIENT_ROUNDS = 30, DRAGGED_CHANGE = 100000000 };
enum { DRIFT_ROUNDS = 300, DRIFT_ITERATIONS = 15 };
static const double BORNE_SHARE = 2e-4; // of a belt's own weight, that ties may be left to bear

static const double FIRST_REACH = 1e-5; // of the springs that tie riders
static const double LONGEST_ROLL = 0.1; // of a rope's length, in one step

static void set_cable_laws(struct statics *statics) {
  const struct model *model = statics->model;
  for (int rope = 0; rope < model->rope_count; rope++) {
    cables_set_static_laws(&statics->balance->cables, model, statics->state, &model->ropes[rope],
                           statics->motions[rope].flow);
  }
  balance_begin_statics(statics->balance, statics->state);
}

static void commit(struct statics *statics) {
  const struct model *model = statics->model;
  struct state *state = statics->state;
  struct balance *balance = statics->balance;
  CALL_FORCES(model, end_solve, balance);
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    int end = rope->first_element + rope->element_count;
    for (int element = rope->first_element; element < end; element++) {
      double chord = balance->cables.chord[element];
      state->extension[element] =
          chord - cable_free_length(state, rope, element, state->thermal_change);
      state->tension[element] = cable_true_tension(&balance->cables, element);
    }
  }
  COPY(state->support_load, balance->residual, model->first_rope_block);
  balance_commit_modules(balance, state);
  balance_commit_positions(balance, state);
  for (int index = 0; index < balance->contacts.count; index++) {
    balance->contacts.items[index].exerted = balance->contacts.items[index].force;
  }
  read_passages(model, state, &balance->contacts, statics->readings);
}

static bool restore_guess(struct statics *statics) {
  struct balance *balance = statics->balance;
  CLEAR(balance->displacement, statics->model->block_count);
  set_cable_laws(statics);
  balance->runaway = -1;
  balance->exhausted |=
      !contact_set_copy(&balance->contacts, &statics->saved_contacts, statics->model);
  return !balance->exhausted;
}

static bool solve_cables(struct statics *statics) {
  struct balance *balance = statics->balance;
  bool solved = false;
  for (int tied = statics->model->hints.ties_nodes;
       !solved && !statics->descend_only && tied <= (statics->model->passage_count > 0); tied++) {
    solved = restore_guess(statics) && static_newton(balance, FIRST_TRY_ITERATIONS, tied);
  }
  for (int gently = statics->model->passage_count > 0;
       !solved && gently >= is_hopeless(statics->model); gently--) {
    solved = restore_guess(statics) && interior_solve(balance, statics->state->tension, gently);
  }
  return solved;
}

// The energy of rods is not convex, and Newton's method may settle where they would buckle. A
// descent leaves such a place unless it is symmetric, or a load there is not conservative.
static bool solve_downhill(struct statics *statics) {
  struct balance *balance = statics->balance;
  bool is_found = restore_guess(statics) && static_newton(balance, ROD_ITERATIONS, false);
  if (is_found && balance->negative_pivots == 0) {
    return true;
  }
  return (restore_guess(statics) &&
          static_descent(balance, (is_found ? 3 : 20) * ROD_ITERATIONS)) ||
         (is_found && restore_guess(statics) && static_newton(balance, ROD_ITERATIONS, false));
}

// Spin makes the energy of cables non-convex too, but only the cables' own methods can deal with
// slack.
static bool solve_any(struct statics *statics) {
  const struct model *model = statics->model;
  if ((model->rods || model->frame.given) && solve_downhill(statics)) {
    return true;
  }
  return !model->rods && solve_cables(statics);
}

static bool save_guess(struct statics *statics) {
  struct balance *balance = statics->balance;
  set_cable_laws(statics);
  balance_prepare(balance);
  balance->exhausted |=
      !contact_set_copy(&statics->saved_contacts, &balance->contacts, statics->model);
  return !balance->exhausted;
}

static bool solve_at_once(struct statics *statics) {
  struct balance *balance = statics->balance;
  if (!save_guess(statics)) {
    return false;
  }
  bool solved = solve_any(statics);
  int runaway = balance->runaway;
  if (solved) {
    commit(statics);
  } else {
    restore_guess(statics);
    balance->runaway = runaway;
  }
  return solved;
}

// Ties each rider that is free to roll to its place on its rope, by a spring that its rope's force
// scale stretches by `reach` times the rope's length. False if there is no such rider.
static bool tie_riders(struct statics *statics, double reach) {
  const struct model *model = statics->model;
  bool any = false;
  for (const struct rider *at = model->riders; at < model->riders + model->rider_count; at++) {
    const struct rope *rope = &model->ropes[at->rope];
    if (!point_is_held_along(&model->points[at->point])) {
      statics->balance->mass_damping.diagonal[at->block].x =
          rope->force_scale / (reach * rope->length);
      any = true;
    }
  }
  return any;
}

// Over the length of its rope: the furthest that a rider has rolled in this solve.
static double rolled_share(const struct balance *balance) {
  const struct model *model = balance->model;
  double share = 0;
  for (const struct rider *at = model->riders; at < model->riders + model->rider_count; at++) {
    share = larger(share, fabs(balance->displacement[at->block].x) / model->ropes[at->rope].length);
  }
  return share;
}

// One step of rolling, which is taken only if it is short and, when `must_be_stable`, ends in a
// minimum of the energy. Returns how far it went, as above, or infinity.
static double roll(struct statics *statics, double reach, bool must_be_stable) {
  struct balance *balance = statics->balance;
  tie_riders(statics, reach);
  bool solved = save_guess(statics) && static_newton(balance, FIRST_TRY_ITERATIONS, false) &&
                !(must_be_stable && balance->negative_pivots > 0);
  double rolled = solved ? rolled_share(balance) : INFINITY;
  if (rolled > LONGEST_ROLL) {
    restore_guess(statics);
    return INFINITY;
  }
  commit(statics);
  return rolled;
}

// The energy is not convex in a rider's distance, and Newton's method may take it uphill, or into
// another span. So the ropes first hang with the riders tied. Those then roll downhill in ever
// longer steps, against springs that begin afresh in each, until they need none.
static bool solve_posed(struct statics *statics) {
  if (!tie_riders(statics, FIRST_REACH)) {
    return solve_at_once(statics);
  }
  bool goes_on = solve_at_once(statics);
  bool solved = false;
  double reach = 0.1;
  double rolled = 0;
  for (int round = 0; goes_on && !solved && round < DRIFT_ROUNDS; round++) {
    bool is_loose = reach > 1 / FIRST_REACH;
    solved = rolled < LONGEST_ROLL / 10 && isfinite(roll(statics, INFINITY, !is_loose));
    rolled = solved ? 0 : roll(statics, reach, false);
    reach *= isinf(rolled) ? 0.25 : rolled < LONGEST_ROLL / 3 ? 2 : 1;
    goes_on = reach > FIRST_REACH && !statics->balance->exhausted;
  }
  tie_riders(statics, INFINITY);
  return solved;
}

// Newton's method alone, with each metre of rope tied to where it lies by `tie` N/m.
static bool solve_tied(struct statics *statics, double tie, int iterations) {
  const struct model *model = statics->model;
  struct balance *balance = statics->balance;
  for (int block = 0; block < model->block_count; block++) {
    double stiffness = tie * statics->state->lengths.node[block];
    balance->mass_damping.diagonal[block] = vec(stiffness, stiffness, stiffness);
  }
  balance->runaway = -1;
  bool solved = save_guess(statics) && static_newton(balance, iterations, false);
  statics->tied_move = 0;
  for (int block = 0; block < model->block_count; block++) {
    statics->tied_move = larger(statics->tied_move, vec_length(balance->displacement[block]));
  }
  if (solved) {
    commit(statics);
  } else {
    restore_guess(statics);
  }
  sym_array_clear(balance->mass_damping, model->block_count);
  return solved;
}

// N/m^2: the tie under which the mean load moves the ropes by their own length.
static double natural_tie(const struct statics *statics) {
  const struct model *model = statics->model;
  const struct balance *balance = statics->balance;
  vec3 *force = balance->scratch;
  COPY(force, balance->load, model->block_count);
  FOR_EACH_FORCE (module, model) {
    if (module->is_follower_load) {
      module->add_residual(balance, &balance->motion, force);
    }
  }
  double load = 0;
  double length = 0;
  for (int block = 0; block < model->block_count; block++) {
    load += vec_length(force[block]);
    length += statics->state->lengths.node[block];
  }
  return load / square(length);
}

// Where Newton's method fails, this uses pseudo-transient continuation: ever longer implicit steps
// against viscous damping. Unlike a descent this needs no potential, and the fluid's loads have
// none.
static bool drift_to_equilibrium(struct statics *statics) {
  if (solve_tied(statics, 0, FIRST_TRY_ITERATIONS)) {
    return true;
  }
  double natural = natural_tie(statics);
  double tie = 10 * natural;
  for (int round = 0; round < DRIFT_ROUNDS && tie > 0 && tie < 1e9 * natural; round++) {
    if (!solve_tied(statics, tie, DRIFT_ITERATIONS)) {
      tie *= 4;
    } else if (tie < natural && solve_tied(statics, 0, DRIFT_ITERATIONS)) {
      return true;
    } else {
      tie /= 2;
    }
  }
  return false;
}

// A rope of ten kilometres is so soft along itself that its polygon cogs on a bullwheel, and
// Newton's method can jump to and fro over one tooth for ever.
static bool drift_past_cogging(struct statics *statics) {
  struct balance *balance = statics->balance;
  if (!statics->model->hints.may_cog || balance->runaway >= 0 || balance->exhausted) {
    return false;
  }
  bool found = drift_to_equilibrium(statics);
  balance->runaway = -1; // Newton can fly off where there is an equilibrium
  return found;
}

// Kilometres of moving mesh cog on thousands of idlers at once, and Newton's method never settles.
// Weak ties to where the rope lies steady it. They begin afresh in each solve, until they bear next
// to nothing of its weight.
static bool settle_on_idlers(struct statics *statics) {
  const struct model *model = statics->model;
  if (!model->hints.may_cog_on_idlers || statics->balance->runaway >= 0 ||
      statics->balance->exhausted) {
    return false;
  }
  const struct rope *rope = model->ropes;
  double weight = rope->material.mass_per_length * vec_length(model->gravity);
  double tie = rope->material.axial_stiffness / square(rope->length / 16);
  for (int round = 0, failures = 0; round < 2 * DRIFT_ITERATIONS && failures < 4; round++) {
    if (!solve_tied(statics, tie, 2 * DRIFT_ITERATIONS)) {
      tie *= 4;
      failures++;
    } else if (tie * statics->tied_move < BORNE_SHARE * weight) {
      statics->is_rough = true;
      return true;
    }
  }
  return false;
}

// With the fluid's loads on the ropes in the residual and the matrix.
static bool follow_fluid(struct statics *statics) {
  statics->balance->loads_follow = true;
  set_static_loads(statics, 1);
  bool settled = false;
  for (int round = 0; !settled && round < LOAD_ROUNDS && drift_to_equilibrium(statics); round++) {
    settled = set_static_loads(statics, 1) < 10;
  }
  statics->balance->loads_follow = false;
  return settled;
}

// The ground's friction on a running rope acts along the rope, wherever that lies, so nothing
// settles its place across the ground.
static bool is_dragged(const struct statics *statics) {
  return statics->running && statics->model->ground_count > 0;
}

// Each round solves under the loads of the last shape.
static bool settle_loads(struct statics *statics) {
  const struct fluid *fluid = &statics->model->fluid;
  if (fluid->twists) { // a foil's lift changes far too fast with its twist to be left behind
    solve_posed(statics);
    return follow_fluid(statics);
  }
  bool may_follow = fluid->given;
  double share = 1; // cut whenever drag throws a rope from side to side
  double last_change = INFINITY;
  for (int round = 0; round < LOAD_ROUNDS; round++) {
    bool solved = (!statics->is_rough && solve_posed(statics)) || drift_past_cogging(statics) ||
                  settle_on_idlers(statics);
    double change = solved ? set_static_loads(statics, share) : INFINITY;
    if (solved && statics->is_rough && round > 0) { // it creeps on, and its loads with it
      return true;
    }
    if (change < (round < PATIENT_ROUNDS || !is_dragged(statics) ? 10 : DRAGGED_CHANGE)) {
      return true;
    }
    if (may_follow && (fluid->is_implicit || (solved && change > last_change / 4))) {
      if (follow_fluid(statics)) {
        return true;
      }
      may_follow = false;
      set_static_loads(statics, 1);
    }
    if (!solved) {
      return false;
    }
    share = change > 0.9 * last_change ? larger(0.05, 0.7 * share) : share;
    last_change = change;
  }
  return false;
}

bool find_equilibrium(struct statics *statics) {
  struct balance *balance = statics->balance;
  balance->context.statics = true;
  balance->context.ratios = statics->ratios;
  balance->context.flow_signs = statics->flow_signs;
  balance->context.pins = statics->pins;
  balance->context.pin_count = statics->pin_count;
  statics->state->thermal_change = statics->unloaded ? 0 : statics->model->temperature_change;
  balance->task = TASK_STATICS;
  balance->loads_follow = false;
  balance->system.matrix.skews = NULL;
  balance_set_locks(balance, statics->state, 0, true);
  for (int point = 0; point < statics->model->point_count; point++) {
    balance->system.locked[point] |= statics->parked[point] ? ALL_AXES : 0;
  }
  CLEAR(balance->displacement, statics->model->block_count);
  set_static_loads(statics, 1);
  for (int rope = 0; rope < statics->model->rope_count; rope++) {
    statics->flow_signs[rope] = sign_of(statics->motions[rope].flow);
  }
  return settle_loads(statics);
}
