#include "kernel/forces/rods.h"

#include "kernel/forces/step.h"

#include <float.h>

extern const struct force_module ROD_FORCES;

struct rod_iterate {
  struct rod_geometry geometry;
  struct rod_measure stiffness, expected;
  struct rod_measure strain, stress; // at the present iterate
  struct rod_measure carried;        // the stress in the Jacobian
};

// N m/rad: about how stiffly it holds one of its sections.
static double rod_turning_stiffness(const struct rod_iterate *iterate) {
  return vec_size(iterate->stiffness.bending) +
         iterate->geometry.length * vec_size(iterate->stiffness.shear);
}

struct rod_set {
  struct rod_iterate *items;  // [element_count]
  struct force_scale *scales; // [rope_count]: of shear, and of moment over the rope's length
  double rate;                // 1/s, of damping
};

static bool has_rods(const struct model *model) {
  return model->rods != NULL;
}

static void *create(struct balance *balance, struct arena *arena) {
  const struct model *model = balance->model;
  struct rod_set *set = NULL;
  if (ALLOCATE(arena, set, 1)) {
    ALLOCATE(arena, set->items, model->element_count);
    ALLOCATE(arena, set->scales, model->rope_count);
  }
  return set;
}

static struct rod_set *set_of(const struct balance *balance) {
  return module_workspace(balance, &ROD_FORCES);
}

// Every node is coupled to turns, whose borders would otherwise fill the chains.
static int list_cuts(const struct model *model, int *cuts) {
  int count = 0;
  for (struct rod_walk at = first_rod_element(model); at.rope; next_rod_element(model, &at)) {
    if (cuts) {
      cuts[count] = model->head[at.element];
    }
    count++;
  }
  return count;
}

static void begin_solve(const struct state *state, struct balance *balance, double rate) {
  const struct model *model = balance->model;
  struct rod_set *set = set_of(balance);
  set->rate = rate;
  for (struct rod_walk at = first_rod_element(model); at.rope; next_rod_element(model, &at)) {
    const struct rod_state *own = &state->rods[at.element];
    struct rod_iterate *iterate = &set->items[at.element];
    iterate->stiffness = rod_stiffness(model, state, at.rope, at.element,
                                       balance->flows[at.rope - model->ropes].speed);
    iterate->expected = measure_add(own->strain, balance->history.memory, own->last_straining);
    iterate->carried = own->stress;
  }
}

static void begin_statics(const struct state *state, struct balance *balance) {
  begin_solve(state, balance, 0);
}

static void begin_step(const struct scheme_step *step, const struct state *state,
                       struct balance *balance) {
  begin_solve(state, balance, step->theta / step->weight);
}

static void apply_resistance(const struct model *model, int element, struct rod_motion resistance,
                             vec3 *force) {
  int blocks[4] = {model->tail[element], model->head[element], model->rods[element].turns[0],
                   model->rods[element].turns[1]};
  vec3 parts[4] = {vec_scale(-1, resistance.chord), resistance.chord, resistance.turns[0],
                   resistance.turns[1]};
  for (int index = 0; index < 4; index++) {
    force[blocks[index]] = vec_subtract(force[blocks[index]], parts[index]);
  }
}

static void add_residual(const struct balance *balance, const struct motion *motion, vec3 *force) {
  const struct model *model = balance->model;
  struct rod_set *set = set_of(balance);
  CLEAR(set->scales, model->rope_count);
  for (struct rod_walk at = first_rod_element(model); at.rope; next_rod_element(model, &at)) {
    struct rod_iterate *own = &set->items[at.element];
    double viscous = at.rope->material.bending_damping * set->rate;
    own->geometry =
        rod_geometry_of(model, balance->state, at.element, motion->origin, motion->displacement);
    own->strain = rod_strain(&model->rods[at.element], &own->geometry);
    own->stress = measure_multiply(
        1, own->stiffness,
        measure_add(own->strain, viscous, measure_add(own->strain, -1, own->expected)));
    apply_resistance(model, at.element, rod_resistance(&own->geometry, own->stress), force);

    struct force_scale *forces = &set->scales[at.rope - model->ropes];
    double length = own->geometry.length;
    forces->greatest = larger(forces->greatest,
                              vec_size(own->stress.shear) +
                                  vec_size(own->stress.bending) /
                                      state_rope_length(balance->state, balance->model, at.rope));
    forces->noise =
        larger(forces->noise,
               32 * DBL_EPSILON * (1 + viscous) *
                   (vec_size(own->stiffness.shear) + vec_size(own->stiffness.bending) / length) *
                   (1 + vec_size(motion->displacement[model->head[at.element]]) / (4 * length)));
  }
}

static void raise_scales(const struct balance *balance, struct force_scale *scales) {
  const struct rod_set *set = set_of(balance);
  for (int rope = 0; rope < balance->model->rope_count; rope++) {
    scales[rope].greatest = larger(scales[rope].greatest, set->scales[rope].greatest);
    scales[rope].noise += set->scales[rope].noise;
  }
}

static void add_starting_forces(const struct state *state, const struct balance *balance,
                                vec3 *force) {
  const struct model *model = balance->model;
  for (struct rod_walk at = first_rod_element(model); at.rope; next_rod_element(model, &at)) {
    apply_resistance(model, at.element, rod_state_resistance(model, state, at.element), force);
  }
}

// The shear of the elements that end on a point, which only a mark can be.
static void add_point_forces(const struct model *model, const struct state *state, vec3 *forces) {
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    for (int index = 0; rope_is_rod(rope) && index + 1 < rope->mark_count; index++) {
      for (int end = 0; end < 2; end++) {
        int point = rope_point_at_mark(model, rope, index + end);
        if (point >= 0) {
          int element = rope->first_element + rope->marks[index + end].node - end;
          forces[point] = vec_add_scaled(forces[point], end ? -1 : 1,
                                         rod_state_resistance(model, state, element).chord);
        }
      }
    }
  }
}

// Viscous damping slows the sections' turning as it slows their mass.
static void add_dampers(const struct model *model, const struct state *state, const vec3 *position,
                        struct sym_array damping) {
  for (struct rod_walk at = first_rod_element(model); at.rope; next_rod_element(model, &at)) {
    const struct rod_element *rod = &model->rods[at.element];
    double rate = at.rope->material.viscous_damping / rod->material->mass_per_length;
    mat3 half = mat_diagonal(
        vec_scale(rate * state->lengths.element[at.element] / 2, rod->material->section.inertia));
    for (int end = 0; end < 2 && rate > 0; end++) {
      sym_add_at(damping, rod->turns[end],
                 sym_of(mat_turn(rod_frame(rod, end, position, NULL), half)));
    }
  }
}

// [row][column], each in the order of a rod_motion: chord, tail's turn, head's turn.
struct rod_jacobian {
  mat3 blocks[3][3];
};

static struct rod_jacobian element_jacobian(const struct rod_iterate *own, double geometric,
                                            double material) {
  struct rod_jacobian tangent;
  struct rod_measure stress = measure_add((struct rod_measure){0}, geometric, own->carried);
  for (int column = 0; column < 9; column++) {
    struct rod_motion motion = {0};
    (column < 3 ? &motion.chord : &motion.turns[column / 3 - 1])->at[column % 3] = 1;
    struct rod_measure gain =
        measure_multiply(material, own->stiffness, rod_straining(&own->geometry, &motion));
    struct rod_motion change = rod_resistance_change(&own->geometry, stress, gain, &motion);
    for (int row = 0; row < 9; row++) {
      tangent.blocks[row / 3][column / 3].row[row % 3].at[column % 3] =
          (row < 3 ? change.chord : change.turns[row / 3 - 1]).at[row % 3];
    }
  }
  return tangent;
}

static void add_element_jacobian(const struct model *model, int element,
                                 const struct rod_jacobian *tangent, struct system *system) {
  const int *turns = model->rods[element].turns;
  const mat3(*blocks)[3] = tangent->blocks;
  add_chord_jacobian(system, element, (mat3[]){mat_scale(-1, blocks[0][0]), blocks[0][0]});
  for (int end = 0; end < 2; end++) {
    struct link link = {blocks[0][1 + end], blocks[1 + end][0]};
    system_add_border(system, model->head[element], turns[end], link);
    system_add_border(system, model->tail[element], turns[end],
                      (struct link){mat_scale(-1, link.forward), mat_scale(-1, link.backward)});
    system_add_diagonal(system, turns[end], blocks[1 + end][1 + end]);
  }
  system_add_border(system, turns[0], turns[1], (struct link){blocks[1][2], blocks[2][1]});
}

FLATTENED static void add_jacobian(struct balance *balance, struct jacobian_weights weights) {
  const struct model *model = balance->model;
  const struct rod_set *set = set_of(balance);
  double damping = balance->task == TASK_STEP ? set->rate : weights.damping;
  for (struct rod_walk at = first_rod_element(model); at.rope; next_rod_element(model, &at)) {
    const struct rod_iterate *own = &set->items[at.element];
    struct rod_jacobian tangent = element_jacobian(
        own, weights.stiffness, weights.stiffness + damping * at.rope->material.bending_damping);
    add_element_jacobian(model, at.element, &tangent, &balance->system);
    // The twist of a pinned rod is neutral, and must not be left to the round-off of its shear.
    if (balance->task == TASK_STATICS) {
      system_add_diagonal(&balance->system, model->rods[at.element].turns[0],
                          mat_isotropic(1e-13 * rod_turning_stiffness(own)));
    }
  }
}

// Twist has so little inertia that round-off alone would give a free one a frequency.
static void add_pencil_terms(const struct state *state, const struct balance *balance,
                             const struct pencil_terms *terms) {
  (void)state;
  const struct model *model = balance->model;
  const struct rod_set *set = set_of(balance);
  for (struct rod_walk at = first_rod_element(model); at.rope; next_rod_element(model, &at)) {
    int turn = model->rods[at.element].turns[0];
    terms->add(terms->context, PENCIL_STIFFNESS_ERROR, turn, turn,
               mat_isotropic(1e-15 * rod_turning_stiffness(&set->items[at.element])));
  }
}

// Moves the carried stresses by the linearised law.
static void advance(struct balance *balance, const vec3 *correction, double share) {
  const struct model *model = balance->model;
  struct rod_set *set = set_of(balance);
  for (struct rod_walk at = first_rod_element(model); at.rope; next_rod_element(model, &at)) {
    struct rod_iterate *own = &set->items[at.element];
    const int *turns = model->rods[at.element].turns;
    struct rod_motion motion = {element_chord(model, correction, at.element),
                                {correction[turns[0]], correction[turns[1]]}};
    struct rod_measure target =
        measure_add(own->stress, 1,
                    measure_multiply(1 + at.rope->material.bending_damping * set->rate,
                                     own->stiffness, rod_straining(&own->geometry, &motion)));
    own->carried = measure_add(own->carried, share, measure_add(target, -1, own->carried));
  }
}

static void commit(struct state *state, const struct balance *balance) {
  const struct model *model = balance->model;
  const struct rod_set *set = set_of(balance);
  for (struct rod_walk at = first_rod_element(model); at.rope; next_rod_element(model, &at)) {
    const struct rod_iterate *iterate = &set->items[at.element];
    struct rod_state *own = &state->rods[at.element];
    *own = (struct rod_state){iterate->strain, measure_add(iterate->strain, -1, own->strain),
                              iterate->stress};
  }
}

static struct rod_measure elastic_stress(const struct model *model, const struct state *state,
                                         struct rod_walk at, struct rod_measure strain) {
  return measure_multiply(
      1,
      rod_stiffness(model, state, at.rope, at.element, state->flows[at.rope - model->ropes].speed),
      strain);
}

static void take_shape(const struct model *model, struct state *state) {
  for (struct rod_walk at = first_rod_element(model); at.rope; next_rod_element(model, &at)) {
    struct rod_geometry geometry = rod_geometry_of(model, state, at.element, state->position, NULL);
    struct rod_measure strain = rod_strain(&model->rods[at.element], &geometry);
    state->rods[at.element] =
        (struct rod_state){.strain = strain, .stress = elastic_stress(model, state, at, strain)};
  }
}

// This includes the energy of their stretch.
static void add_stored_energy(const struct model *model, const struct state *state,
                              struct stored_energy *energy) {
  for (struct rod_walk at = first_rod_element(model); at.rope; next_rod_element(model, &at)) {
    struct rod_measure strain = state->rods[at.element].strain;
    energy->elastic += measure_work(elastic_stress(model, state, at, strain), strain,
                                    state->lengths.element[at.element]) /
                       2;
    energy->elastic += model->rods[at.element].material->axial_stiffness *
                       square(state->extension[at.element]) /
                       (2 * state->lengths.element[at.element]);
  }
}

// J, from the state to the present iterate.
static double bending_dissipation(const struct state *state, const struct balance *balance) {
  const struct model *model = balance->model;
  const struct rod_set *set = set_of(balance);
  double energy = 0;
  for (struct rod_walk at = first_rod_element(model); at.rope; next_rod_element(model, &at)) {
    const struct rod_iterate *end = &set->items[at.element];
    const struct rod_state *start = &state->rods[at.element];
    if (at.rope->material.bending_damping > 0) {
      struct rod_measure viscous = measure_add(
          measure_add(start->stress, 1, end->stress), -1,
          measure_multiply(1, end->stiffness, measure_add(start->strain, 1, end->strain)));
      energy +=
          measure_work(viscous, measure_add(end->strain, -1, start->strain), end->geometry.length) /
          2;
    }
  }
  return energy;
}

// J, by the rods' axial damping.
static double stretch_dissipation(const struct state *state, const struct balance *balance) {
  const struct model *model = balance->model;
  double energy = 0;
  for (struct rod_walk at = first_rod_element(model); at.rope; next_rod_element(model, &at)) {
    double before = state->extension[at.element];
    double after = balance->cables.chord[at.element] -
                   cable_free_length(state, at.rope, at.element, state->thermal_change);
    double viscous = state->tension[at.element] + cable_true_tension(&balance->cables, at.element) -
                     model->rods[at.element].material->axial_stiffness * (before + after) /
                         state->lengths.element[at.element];
    energy += at.rope->material.axial_damping > 0 ? viscous * (after - before) / 2 : 0;
  }
  return energy;
}

static void add_energy(const struct scheme_step *step, struct state *state,
                       const struct balance *balance) {
  (void)step;
  state->energy.dissipated +=
      bending_dissipation(state, balance) + stretch_dissipation(state, balance);
}

static bool check_uniform(const struct model *model, struct diagnostics *diagnostics) {
  for (struct rod_walk at = first_rod_element(model); at.rope; next_rod_element(model, &at)) {
    const struct rod_element *rod = &model->rods[at.element];
    bool has_sections = rod->material != &at.rope->material;
    if (at.rope->flows && (has_sections || vec_size(rod->curvature) > 0)) {
      return fail_input(diagnostics,
                        "ropes.%s.%s: a rod that travels must be straight and the same all along; "
                        "remove this, or transport_speed",
                        at.rope->name, has_sections ? "sections" : "curvature");
    }
  }
  return true;
}

const struct force_module ROD_FORCES = {
    .name = "Rods",
    .applies = has_rods,
    .supports = {[WITH_RESPONSE] = {"No", ONLY_CABLES_RESPOND},
                 [WITH_FLOW] = {"Only if straight and the same all along", .check = check_uniform}},
    .is_unsymmetric = true,
    .omits_numerical_loss = true,
    .add_residual = add_residual,
    .add_jacobian = add_jacobian,
    .add_dampers = add_dampers,
    .add_stored_energy = add_stored_energy,
    .add_energy = add_energy,
    .begin_step = begin_step,
    .add_starting_forces = add_starting_forces,
    .begin_statics = begin_statics,
    .take_shape = take_shape,
    .commit = commit,
    .add_point_forces = add_point_forces,
    .add_pencil_terms = add_pencil_terms,
    .create = create,
    .list_cuts = list_cuts,
    .raise_scales = raise_scales,
    .advance = advance,
    .prevents_local_iterations = has_rods,
};
