// Long elements, whose law is in kernel/elements/sag.h.
//
// They are cables whose linear law is renewed in each Newton iteration, as the tangent at the
// present pull. The state has the extension and the tension of the rope along its arc, as for any
// element, so damping and the elastic energy need not know of the sag.
#include "kernel/elements/sag.h"
#include "kernel/forces/step.h"

extern const struct force_module LONG_ELEMENT_FORCES;

// The tangent overshoots where the pull falls, so one iteration may cut that only to this share.
static const double DEEPEST_FALL = 0.3;

struct long_element {
  const struct rope *rope; // NULL after the last
  int element;
  struct sag_law law; // of this solve
  double pull;        // N, at which the tangent is taken
};

static bool has_long_elements(const struct model *model) {
  return model->bays != NULL;
}

static void *create(struct balance *balance, struct arena *arena) {
  const struct model *model = balance->model;
  int count = 0;
  for (int element = 0; element < model->element_count; element++) {
    count += element_is_long(model, element);
  }
  struct long_element *list = NULL;
  if (!ALLOCATE(arena, list, count + 1L)) {
    return NULL;
  }
  struct long_element *next = list;
  FOR_EACH_LONG_ELEMENT (rope, element, model) {
    *next++ = (struct long_element){.rope = rope, .element = element};
  }
  return list;
}

static struct long_element *first_of(const struct balance *balance) {
  return module_workspace(balance, &LONG_ELEMENT_FORCES);
}

static void take_tangent(const struct cables *cables, struct long_element *at, double pull) {
  struct sag_tangent tangent = sag_tangent_at(&at->law, pull);
  cables->stiffness[at->element] = 1 / tangent.compliance;
  cables->slack_length[at->element] = tangent.slack_length;
  cables->tension[at->element] = at->pull = pull;
  cables->taut[at->element] = 1;
}

// The cables have the law and the tension of the rope itself, less what turns its flow.
static void begin_solve(const struct state *state, struct balance *balance) {
  const struct cables *cables = &balance->cables;
  for (struct long_element *at = first_of(balance); at->rope; at++) {
    at->law =
        (struct sag_law){1 / cables->stiffness[at->element], cables->slack_length[at->element],
                         sag_shear(balance->model, state, at->rope, at->element)};
    double squared = square(cables->tension[at->element]) - square(at->law.shear);
    take_tangent(cables, at, sqrt(larger(squared, square(at->law.shear / 10))));
  }
}

static void begin_step(const struct scheme_step *step, const struct state *state,
                       struct balance *balance) {
  (void)step;
  begin_solve(state, balance);
}

static void advance(struct balance *balance, const vec3 *correction, double share) {
  (void)correction;
  (void)share;
  const struct cables *cables = &balance->cables;
  for (struct long_element *at = first_of(balance); at->rope; at++) {
    take_tangent(cables, at, larger(cables->tension[at->element], DEEPEST_FALL * at->pull));
  }
}

// Puts the arc in place of the chord, and the shear's share of the tension with the flux. The pull
// and its tangent stay as they are.
static void end_solve(struct balance *balance) {
  const struct cables *cables = &balance->cables;
  for (const struct long_element *at = first_of(balance); at->rope; at++) {
    double tension = sag_tension(&at->law, at->pull);
    double arc = at->law.slack_length + at->law.compliance * tension;
    cables->slack_length[at->element] += arc - cables->chord[at->element];
    cables->chord[at->element] = arc;
    cables->flux[at->element] += (tension - at->pull) / arc;
  }
}

static void take_shape(const struct model *model, struct state *state) {
  FOR_EACH_LONG_ELEMENT (rope, element, model) {
    struct sag_law law = {state->lengths.element[element] / rope->material.axial_stiffness,
                          cable_free_length(state, rope, element, state->thermal_change),
                          sag_shear(model, state, rope, element)};
    double chord = vec_length(element_chord(model, state->position, element));
    state->tension[element] = sag_tension(&law, sag_pull(&law, chord));
    state->extension[element] = law.compliance * state->tension[element];
  }
}

static void add_stored_energy(const struct model *model, const struct state *state,
                              struct stored_energy *energy) {
  FOR_EACH_LONG_ELEMENT (rope, element, model) {
    energy->gravity += sag_energy(model, state, rope, element);
  }
}

// The cables' damping goes with their stiffness, but only the rope's share of a stretch is damped.
static void add_pencil_terms(const struct state *state, const struct balance *balance,
                             const struct pencil_terms *terms) {
  (void)state;
  const struct model *model = balance->model;
  const struct cables *cables = &balance->cables;
  for (const struct long_element *at = first_of(balance); at->rope; at++) {
    double undamped = 1 - cables->stiffness[at->element] * at->law.compliance;
    double excess = undamped * at->rope->material.axial_damping * cables->stiffness[at->element];
    int blocks[2] = {model->tail[at->element], model->head[at->element]};
    for (int index = 0; index < 4; index++) {
      terms->add(
          terms->context, PENCIL_DAMPING, blocks[index / 2], blocks[index % 2],
          mat_axial(cables->direction[at->element], index / 2 == index % 2 ? -excess : excess, 0));
    }
  }
}

// Only a builder makes long elements, and it refuses the rest of these.
const struct force_module LONG_ELEMENT_FORCES = {
    .name = "Long elements over idlers",
    .applies = has_long_elements,
    .supports = {[WITH_RESPONSE] = {"No"},
                 [WITH_THETA] = {"No"},
                 [WITH_CARRIERS] = {"No"},
                 [WITH_FLUID] = {"No"},
                 [WITH_FRAME] = {"No"}},
    .omits_numerical_loss = true,
    .add_stored_energy = add_stored_energy,
    .begin_step = begin_step,
    .begin_statics = begin_solve,
    .take_shape = take_shape,
    .end_solve = end_solve,
    .add_pencil_terms = add_pencil_terms,
    .create = create,
    .advance = advance,
    .prevents_local_iterations = has_long_elements,
};
