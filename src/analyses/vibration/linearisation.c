#include "analyses/vibration/linearisation.h"

#include "analyses/vibration/assembly.h"
#include "kernel/measure/readings.h"

static bool report_slack(const struct state *state, const struct model *model,
                         const struct rope *rope, int element, struct diagnostics *diagnostics) {
  char place[256];
  model_describe_block(model,
                       model->tail[element] < model->point_count ? model->head[element]
                                                                 : model->tail[element],
                       place, sizeof place);
  double speed = state->flows[rope - model->ropes].speed;
  if (speed != 0) {
    return fail(
        diagnostics, FAILURE_SOLVE,
        "ropes.%s is past its critical speed, and as if slack: at %s, its tension is less "
        "than the %.6g N that turn its own flow; lower transport_speed or raise the tension",
        rope->name, place, state_density(state, rope, element) * square(speed));
  }
  return fail(diagnostics, FAILURE_SOLVE,
              "the equilibrium is slack at %s, and a slack rope has no modes; shorten ropes.%s, "
              "give it a tension, or leave it out",
              place, rope->name);
}

static bool check_taut(const struct model *model, const struct state *state,
                       struct diagnostics *diagnostics) {
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    for (int element = rope->first_element; element < rope->first_element + rope->element_count;
         element++) {
      if (!(effective_tension(model, state, rope, element) >
            tension_floor(rope) + 1e-9 * rope->force_scale)) {
        return report_slack(state, model, rope, element, diagnostics);
      }
    }
  }
  return true;
}

// Statics turns no wheel, and lets a winch slide; small motions do the opposite.
static void lock_wheels(struct balance *balance, bool by_friction) {
  const struct model *model = balance->model;
  unsigned char *locked = balance->system.locked;
  for (const struct wheel *at = model->wheels; at < model->wheels + model->wheel_count; at++) {
    locked[at->block] |= (unsigned char)((at->roller < 0) << WHEEL_SPIN |
                                         slide_holds_still(&at->slide) << at->travel_axis);
    bool pays_out = at->is_drum && at->inertia > 0 && !wheel_holds_still(at) && !at->backstop &&
                    (at->torque.given || at->torque_curve.given);
    locked[at->block] &= (unsigned char)~(pays_out << WHEEL_SPIN);
  }
  const struct contact_set *set = &balance->contacts;
  for (const struct contact *contact = set->items; contact < set->items + set->count; contact++) {
    if (contact_is_on_wheel(contact) && contact_sticks(model, contact, by_friction)) {
      const struct wheel *wheel = &model->wheels[model->passages[contact->owner].wheel];
      bool turns = wheel->inertia > 0 && !wheel_holds_still(wheel);
      locked[wheel->block] &= (unsigned char)~(turns << WHEEL_SPIN);
    }
  }
}

// A closed brake holds a rider to its rope.
static void lock_riders(struct balance *balance) {
  const struct model *model = balance->model;
  for (const struct rider *at = model->riders; at < model->riders + model->rider_count; at++) {
    balance->system.locked[at->block] |=
        schedule_before(&model->points[at->point].brake_force, 0).x > 0;
  }
}

// Idlers keep their rope from swaying sideways.
static void number_unknowns(struct pencil *pencil, const unsigned char *locked) {
  const struct model *model = pencil->model;
  for (int component = 0; component < 3 * model->block_count; component++) {
    int block = component / 3;
    bool held =
        block < model->first_rope_block
            ? locked[block] >> component % 3 & 1
            : component % 3 == 1 && model->ropes[rope_of_node(model, block)].strand_count > 0;
    pencil->unknown_of[component] = held ? -1 : pencil->size;
    pencil->component_of[pencil->size] = component;
    pencil->size += !held;
  }
}

static void assemble_masses(struct assembly *assembly) {
  const struct pencil *pencil = assembly->pencil;
  const struct state *state = pencil->state;
  for (int block = 0; block < pencil->model->block_count; block++) {
    vec3 idler = state->idlers ? state->idlers[block] : vec_zero();
    assemble_block(
        assembly, pencil->mass, block, block,
        mat_add_outer(mat_diagonal(state_block_mass(state, pencil->model, block)), idler, idler));
  }
}

// N s/m at the rim: how a motor's force falls with speed, where it works.
static double curve_damping(const struct wheel *wheel) {
  double nudge = 1e-6 * (1 + fabs(wheel->start_speed));
  return (curve_torque(wheel, wheel->start_speed - nudge) -
          curve_torque(wheel, wheel->start_speed + nudge)) /
         (2 * nudge * wheel->radius);
}

static void assemble_motors(struct assembly *assembly) {
  const struct pencil *pencil = assembly->pencil;
  const struct model *model = pencil->model;
  for (const struct wheel *at = model->wheels; at < model->wheels + model->wheel_count; at++) {
    assemble_block(assembly, pencil->damping, at->block, at->block,
                   mat_diagonal(wheel_row(at, curve_damping(at), 0)));
  }
}

enum { MATRIX_COUNT = 6 };

static sparse_matrix **matrix_of(struct pencil *pencil, int index) {
  sparse_matrix **matrices[MATRIX_COUNT] = {[PENCIL_MASS] = &pencil->mass,
                                            [PENCIL_DAMPING] = &pencil->damping,
                                            [PENCIL_STIFFNESS] = &pencil->stiffness,
                                            [PENCIL_FOLLOWING] = &pencil->following,
                                            [PENCIL_STIFFNESS_ERROR] = &pencil->stiffness_error,
                                            [MATRIX_COUNT - 1] = &pencil->rows};
  return matrices[index];
}

static void add_term(void *context, enum pencil_matrix matrix, int row_block, int column_block,
                     mat3 term) {
  struct assembly *assembly = context;
  assemble_block(assembly, *matrix_of(assembly->pencil, (int)matrix), row_block, column_block,
                 term);
}

struct destination {
  struct assembly *assembly;
  enum pencil_matrix matrix;
};

static void take_entry(void *context, int row_block, int column_block, mat3 entry) {
  const struct destination *destination = context;
  add_term(destination->assembly, destination->matrix, row_block, column_block, entry);
}

// Adds what the balance's system holds to one of the matrices, and empties the system.
static void take_system(struct assembly *assembly, struct system *system,
                        enum pencil_matrix matrix) {
  assembly->exhausted |= system->exhausted;
  system_visit_entries(system, take_entry, &(struct destination){assembly, matrix});
  sym_array_clear(system->matrix.grounding, system->layout.block_count);
  sym_array_clear(system->matrix.springs, system->layout.link_count);
  system_clear_added(system);
}

// The damping is that of the ropes and of the modules' dampers.
static void assemble_cables(struct assembly *assembly, struct balance *balance) {
  const struct model *model = balance->model;
  const struct cables *cables = &balance->cables;
  struct system *system = &balance->system;
  balance_set_damping(balance);
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    for (int element = rope->first_element; element < rope->first_element + rope->element_count;
         element++) {
      double viscous = rope->material.axial_damping * cable_elastic_stiffness(cables, element);
      sym_put(system->matrix.springs, element, sym_axial(cables->direction[element], viscous, 0));
    }
  }
  take_system(assembly, system, PENCIL_DAMPING);
  for (int batch = 0; batch < model->batch_count; batch++) {
    struct batch_forces unused;
    cables_set_jacobian(cables, &model->batches[batch], 0, system->matrix.springs, &unused);
  }
  take_system(assembly, system, PENCIL_STIFFNESS);
}

static void assemble_module(struct assembly *assembly, struct balance *balance,
                            const struct force_module *module) {
  const struct jacobian_weights weights[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  const enum pencil_matrix matrices[] = {
      module->is_follower_load ? PENCIL_FOLLOWING : PENCIL_STIFFNESS, PENCIL_DAMPING, PENCIL_MASS};
  for (int index = 0; index < 3 && module->add_jacobian; index++) {
    module->add_jacobian(balance, weights[index]);
    take_system(assembly, &balance->system, matrices[index]);
  }
  if (module->add_pencil_terms) {
    module->add_pencil_terms(assembly->pencil->state, balance,
                             &(struct pencil_terms){add_term, assembly});
  }
}

// Puts the balance at rest in the state, with an empty system.
static void begin_small_motions(struct balance *balance, const struct state *state) {
  const struct model *model = balance->model;
  balance->task = TASK_SMALL_MOTIONS;
  balance->system.matrix.skews = NULL;
  system_clear_added(&balance->system);
  CLEAR(balance->displacement, model->block_count);
  CLEAR(balance->drift, model->block_count);
  CLEAR(balance->residual, model->block_count);
  cables_take_equilibrium(&balance->cables, model, state);
  balance_begin_statics(balance, state);
  CALL_FORCES(model, take_cables, balance);
  CALL_FORCES(model, add_residual, balance, &balance->motion, balance->residual);
}

// Moments that keep their axes, and a pipe's outflow, make the stiffness unsymmetric. That part is
// moved among the following loads once the matrices are whole.
static bool assemble(struct pencil *pencil, struct balance *balance, bool by_friction) {
  struct assembly assembly = {pencil, false};
  for (int index = 0; index < MATRIX_COUNT; index++) {
    *matrix_of(pencil, index) = cs_di_spalloc(pencil->size, pencil->size, pencil->size, 1, 1);
    if (!*matrix_of(pencil, index)) {
      return false;
    }
  }
  begin_small_motions(balance, pencil->state);
  assemble_masses(&assembly);
  assemble_motors(&assembly);
  assemble_cables(&assembly, balance);
  bool is_unsymmetric = false;
  FOR_EACH_FORCE (module, pencil->model) {
    assemble_module(&assembly, balance, module);
    is_unsymmetric |= module->is_unsymmetric;
  }
  CALL_FORCES(pencil->model, return_cables, balance);
  assemble_contacts(&assembly, by_friction);
  for (int index = 0; index < MATRIX_COUNT; index++) {
    sparse_matrix **matrix = matrix_of(pencil, index);
    *matrix = sparse_matrix_compress(*matrix);
    assembly.exhausted |= cs_di_dropzeros(*matrix) < 0;
  }
  return !assembly.exhausted &&
         (!is_unsymmetric || sparse_matrix_move_skew(&pencil->stiffness, &pencil->following));
}

static void warn_of_machinery(const struct model *model, struct diagnostics *diagnostics) {
  for (const struct wheel *at = model->wheels; at < model->wheels + model->wheel_count; at++) {
    if (wheel_has_coupling(at)) {
      warn(diagnostics,
           "the modes take the coupling of %s as a damper, and leave out the inertia of its motor; "
           "where the coupling is stiff, the lowest modes are then too high",
           at->name);
    }
    if (at->load_curve.given) {
      warn(diagnostics,
           "small motions leave out the load_curve of %s, and what it does to the tensions; to "
           "have that, give its load as a torque",
           at->name);
    }
  }
}

bool pencil_create(struct pencil *pencil, const struct state *state, struct balance *balance,
                   struct arena *arena, struct diagnostics *diagnostics) {
  warn_of_machinery(balance->model, diagnostics);
  const struct model *model = balance->model;
  *pencil = (struct pencil){
      .model = model, .state = state, .cables = &balance->cables, .contacts = &balance->contacts};
  if (!check_taut(model, state, diagnostics)) {
    return false;
  }
  ALLOCATE(arena, pencil->unknown_of, 3L * model->block_count);
  ALLOCATE(arena, pencil->component_of, 3L * model->block_count);
  if (arena->exhausted) {
    return fail_memory(diagnostics);
  }
  bool by_friction = !balance->context.statics; // only relaxation has found the equilibrium
  lock_wheels(balance, by_friction);
  lock_riders(balance);
  number_unknowns(pencil, balance->system.locked);
  if (pencil->size == 0) {
    return fail_input(diagnostics,
                      "ropes: nothing in the model can move; give a rope more elements");
  }
  return assemble(pencil, balance, by_friction) || fail_memory(diagnostics);
}

void pencil_destroy(struct pencil *pencil) {
  for (int index = 0; index < MATRIX_COUNT; index++) {
    *matrix_of(pencil, index) = cs_di_spfree(*matrix_of(pencil, index));
  }
}
