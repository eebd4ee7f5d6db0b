// Winches. In a time step this module takes over each lead (kernel/model/leads.h), as a cable whose
// unstretched length L grows with the arc that the drum turns:
//
//   T = EA (strain + damping time x strain rate),   strain = chord / L - 1 - thermal strain.
//
// The lead's own elements meanwhile become linear springs of no length. They keep the spare nodes
// in line and pass any load on those to the lead's ends, where the module cancels their pull.
// Statics and the modes leave the elements as cables, which without mass amounts to the same.
#include "kernel/forces/step.h"
#include "kernel/forces/winding.h"

extern const struct force_module WINCH_FORCES;

struct lead_shape {
  vec3 span;      // m, from the winch to the tip
  vec3 direction; // unit
  double chord;   // m
  double length;  // m, unstretched
  double lawful;  // N; negative where the lead is slack
};

// As in kernel/elements/cable.h, the tension is an unknown of its own.
struct lead_law {
  struct lead lead;
  double modulus;     // N: EA, with the damping of this step
  double slack_ratio; // of chord to length, at which the tension is nil
  double spring;      // N/m, of all its springs in series
  double tension;     // N
  bool is_taut;
  struct lead_shape shape; // at the last evaluation
  double drum_mass;        // kg of rope that turns with the drum
  double known_speed;      // m/s: the drum's, at which that mass would take no force
};

static bool has_winches(const struct model *model) {
  return model->winch_count > 0;
}

static void *create(struct balance *balance, struct arena *arena) {
  return arena_allocate(arena, balance->model->winch_count, sizeof(struct lead_law));
}

static struct lead_law *law_of(const struct balance *balance, const struct winch *winch) {
  struct lead_law *laws = module_workspace(balance, &WINCH_FORCES);
  return &laws[winch - balance->model->winches];
}

static int drum_block(const struct model *model, const struct winch *winch) {
  return model->wheels[winch->wheel].block;
}

static struct lead_shape shape_of(const struct balance *balance, const struct winch *winch,
                                  const struct motion *motion) {
  const struct lead_law *law = law_of(balance, winch);
  int tip = law->lead.tip;
  vec3 span = vec_add(
      vec_subtract(motion->origin[tip], motion->origin[winch->point]),
      vec_subtract(motion_displacement(motion, tip), motion_displacement(motion, winch->point)));
  double chord = vec_length(span);
  double length =
      law->lead.length + motion_displacement(motion, drum_block(balance->model, winch)).x;
  return (struct lead_shape){span, vec_unit(span), chord, length,
                             law->modulus * (chord / length - law->slack_ratio)};
}

// The half of the lead that is lumped at the winch runs at the drum's speed too.
static double turning_mass(const struct model *model, const struct state *state,
                           const struct winch *winch) {
  return drum_rope_mass(model, winch, state_of_winch(model, state, winch)->paid_out) +
         model->ropes[winch->rope].material.mass_per_length * lead_of(model, state, winch).length /
             2;
}

static double thermal_ratio(const struct state *state, const struct rope *rope) {
  return 1 + rope->material.thermal_expansion * state->thermal_change;
}

static void set_law(struct lead_law *law, const struct state *state, const struct model *model,
                    const struct winch *winch) {
  const struct rope *rope = &model->ropes[winch->rope];
  struct lead lead = lead_of(model, state, winch);
  *law = (struct lead_law){.lead = lead,
                           .modulus = rope->material.axial_stiffness,
                           .slack_ratio = thermal_ratio(state, rope),
                           .tension = state->tension[lead.first],
                           .is_taut =
                               state->tension[lead.first] > 0 ||
                               fabs(state->extension[lead.first]) * lead.count < 1e-9 * lead.length,
                           .drum_mass = turning_mass(model, state, winch)};
  if (element_is_parted(state, lead.first)) { // slack at any length
    law->slack_ratio = 1e9;
  }
}

static void begin_statics(const struct state *state, struct balance *balance) {
  FOR_EACH_WINCH (winch, balance->model) {
    set_law(law_of(balance, winch), state, balance->model, winch);
  }
}

// Its motor and brakes are then out of the step.
static void lock_drum(const struct scheme_step *step, struct balance *balance,
                      const struct winch *winch) {
  int block = drum_block(balance->model, winch);
  balance->system.locked[block] = ALL_AXES;
  balance->displacement[block] = balance->drift[block] = vec_zero();
  for (int index = 0; index < balance->context.drive_row_count; index++) {
    struct drive_row *row = &balance->drive_rows[index];
    if (row->wheel == winch->wheel) {
      balance->load[block].at[WHEEL_SPIN] -= row->bias / step->theta;
      *row = (struct drive_row){.wheel = row->wheel};
    }
  }
}

// N/m, in the fluid.
static vec3 rope_weight(const struct model *model, const struct winch *winch) {
  const struct rope *rope = &model->ropes[winch->rope];
  return vec_scale(rope->material.mass_per_length - rope_buoyancy(model, rope), model->gravity);
}

// The momentum of the rope that leaves or meets the drum, and the weight that the ends of the lead
// are expected to gain in the step. Their masses follow only when it has been taken.
static void add_flow_loads(const struct scheme_step *step, const struct state *state,
                           struct balance *balance, const struct winch *winch) {
  const struct model *model = balance->model;
  double density = model->ropes[winch->rope].material.mass_per_length;
  double paid_out = state_of_winch(model, state, winch)->paid_out;
  double arc = balance->displacement[drum_block(model, winch)].x;
  double speed = scheme_end_velocity(step, balance, drum_block(model, winch)).x;
  double wound_on =
      drum_rope_mass(model, winch, paid_out + arc) - drum_rope_mass(model, winch, paid_out);
  double gain = arc / 2 + (point_carries_drum(model, winch) ? wound_on / density : 0);
  vec3 *at_point = &balance->load[winch->point];
  vec3 *at_tip = &balance->load[law_of(balance, winch)->lead.tip];
  *at_tip = vec_add_scaled(*at_tip, arc / 2, rope_weight(model, winch));
  *at_point = vec_add_scaled(*at_point, gain, rope_weight(model, winch));
  *at_point = vec_add_scaled(*at_point, -density * square(speed),
                             shape_of(balance, winch, &balance->motion).direction);
}

static void begin_step(const struct scheme_step *step, const struct state *state,
                       struct balance *balance) {
  const struct model *model = balance->model;
  FOR_EACH_WINCH (winch, model) {
    const struct rope *rope = &model->ropes[winch->rope];
    struct lead_law *law = law_of(balance, winch);
    set_law(law, state, model, winch);
    int first = law->lead.first;
    double viscous = rope->material.axial_damping / step->weight;
    double expected = (state->extension[first] + step->memory * state->last_extending[first]) /
                      state->lengths.element[first];
    law->modulus *= 1 + viscous;
    law->slack_ratio += expected * viscous / (1 + viscous);
    law->spring = rope->force_scale / rope_mean_element(rope);
    law->known_speed = scheme_known_velocity(step, state, drum_block(model, winch)).x;
    for (int element = first; element < first + law->lead.count; element++) {
      balance->cables.stiffness[element] = law->lead.count * law->spring;
      balance->cables.slack_length[element] = 0;
    }
    if (step->frozen || state_of_winch(model, state, winch)->stop != WINCH_RUNS) {
      lock_drum(step, balance, winch);
    }
    add_flow_loads(step, state, balance, winch);
  }
}

static double force_noise(const struct balance *balance, const struct winch *winch) {
  const struct lead_law *law = law_of(balance, winch);
  double moved = vec_size(balance->displacement[law->lead.tip]);
  return 8 * DBL_EPSILON * law->modulus * (1 + moved / law->lead.length);
}

static void take_cables(struct balance *balance) {
  const struct model *model = balance->model;
  const struct cables *cables = &balance->cables;
  FOR_EACH_WINCH (winch, model) {
    if (balance->task != TASK_STEP) {
      return;
    }
    struct lead_law *law = law_of(balance, winch);
    for (int element = law->lead.first; element < law->lead.first + law->lead.count; element++) {
      cables->tension[element] =
          cables->stiffness[element] * vec_length(motion_chord(model, &balance->motion, element));
      cables->taut[element] = 1;
    }
    law->shape = shape_of(balance, winch, &balance->motion);
    law->is_taut =
        law->tension >= 0 && (law->is_taut || law->shape.lawful > force_noise(balance, winch));
    law->tension = larger(0, law->tension);
    double *stiffness = &balance->block_stiffness[drum_block(model, winch)];
    *stiffness = larger(*stiffness, law->modulus / rope_mean_element(&model->ropes[winch->rope]));
  }
}

// The elements keep their lengths until the step is committed, and take the lead's strain.
static void return_cables(struct balance *balance) {
  const struct cables *cables = &balance->cables;
  FOR_EACH_WINCH (winch, balance->model) {
    if (balance->task != TASK_STEP) {
      return;
    }
    const struct lead_law *law = law_of(balance, winch);
    struct lead_shape shape = shape_of(balance, winch, &balance->motion);
    double each = balance->state->lengths.element[law->lead.first];
    for (int element = law->lead.first; element < law->lead.first + law->lead.count; element++) {
      cables->stiffness[element] = law->modulus / each;
      cables->slack_length[element] = law->slack_ratio * each;
      cables->chord[element] = each * shape.chord / shape.length;
      cables->tension[element] = law->is_taut ? larger(0, shape.lawful) : 0;
      cables->taut[element] = law->is_taut;
    }
  }
}

// The drum takes the weight of half the lead besides its tension. A step that would wind in the
// whole lead has no solution, and is taken again shorter.
static void add_residual(const struct balance *balance, const struct motion *motion, vec3 *force) {
  const struct model *model = balance->model;
  FOR_EACH_WINCH (winch, model) {
    const struct lead_law *law = law_of(balance, winch);
    struct lead_shape shape = shape_of(balance, winch, motion);
    int drum = drum_block(model, winch);
    force[drum].x += vec_dot(rope_weight(model, winch), shape.span) / 2;
    if (balance->task != TASK_STEP) {
      force[drum].x += cable_true_tension(&balance->cables, law->lead.first);
      continue;
    }
    double tension = law->is_taut ? shape.lawful : 0;
    tension = shape.length > shortest_lead(model, winch) / 2 ? tension : NAN;
    vec3 pull = vec_add_scaled(vec_scale(tension, shape.direction), -law->spring, shape.span);
    force[winch->point] = vec_add(force[winch->point], pull);
    force[law->lead.tip] = vec_subtract(force[law->lead.tip], pull);
    force[drum].x += tension - law->drum_mass * motion->rate *
                                   (motion_velocity(motion, drum).x - law->known_speed);
  }
}

// `column` is minus the derivative by the drum's arc of the force on the tip, and `row` minus that
// of the force on the drum by the tip's position. The winch's point has the opposite of both.
static void couple_drum(struct balance *balance, const struct winch *winch, vec3 column, vec3 row) {
  const vec3 spin = {{1, 0, 0}};
  for (int sign = -1; sign <= 1; sign += 2) {
    system_add_border(&balance->system, sign > 0 ? law_of(balance, winch)->lead.tip : winch->point,
                      drum_block(balance->model, winch),
                      (struct link){mat_add_outer(mat_zero(), vec_scale(sign, column), spin),
                                    mat_add_outer(mat_zero(), spin, vec_scale(sign, row))});
  }
}

static void add_lead_stiffness(struct balance *balance, const struct winch *winch,
                               const struct lead_shape *shape, double axial) {
  const struct lead_law *law = law_of(balance, winch);
  double across = law->tension / larger(shape->chord, 0.1 * shape->length);
  mat3 stiffness = mat_axial(shape->direction, axial - law->spring, across - law->spring);
  mat3 coupling = mat_scale(-1, stiffness);
  system_add_diagonal(&balance->system, winch->point, stiffness);
  system_add_diagonal(&balance->system, law->lead.tip, stiffness);
  system_add_border(&balance->system, law->lead.tip, winch->point,
                    (struct link){coupling, coupling});
}

// The modes get the symmetric part, which differs by the share of the strain.
static void add_jacobian(struct balance *balance, struct jacobian_weights weights) {
  const struct model *model = balance->model;
  FOR_EACH_WINCH (winch, model) {
    const struct lead_law *law = law_of(balance, winch);
    struct lead_shape shape = shape_of(balance, winch, &balance->motion);
    double axial = law->is_taut ? law->modulus / shape.length : 0;
    double stretch = shape.chord / shape.length;
    vec3 weight = vec_scale(weights.stiffness / 2, rope_weight(model, winch));
    if (balance->task == TASK_STEP) {
      add_lead_stiffness(balance, winch, &shape, axial);
    } else {
      axial *=
          weights.stiffness + weights.damping * model->ropes[winch->rope].material.axial_damping;
      stretch = 1;
      weight = vec_zero();
    }
    int drum = drum_block(model, winch);
    if (balance->task == TASK_SMALL_MOTIONS || !system_is_immobile(&balance->system, drum)) {
      couple_drum(balance, winch, vec_scale(-axial * stretch, shape.direction),
                  vec_add_scaled(vec_scale(-1, weight), -axial, shape.direction));
      system_add_diagonal(&balance->system, drum,
                          mat_diagonal(vec(axial * stretch + weights.mass * law->drum_mass, 0, 0)));
    }
  }
}

static void advance(struct balance *balance, const vec3 *correction, double share) {
  FOR_EACH_WINCH (winch, balance->model) {
    struct lead_law *law = law_of(balance, winch);
    if (balance->task == TASK_STEP && law->is_taut) {
      vec3 change = vec_subtract(correction[law->lead.tip], correction[winch->point]);
      double arc = correction[drum_block(balance->model, winch)].x;
      const struct lead_shape *shape = &law->shape;
      double stretching = vec_dot(shape->direction, change) - arc * shape->chord / shape->length;
      law->tension +=
          share * (shape->lawful + law->modulus * stretching / shape->length - law->tension);
    }
  }
}

static void raise_scales(const struct balance *balance, struct force_scale *scales) {
  FOR_EACH_WINCH (winch, balance->model) {
    if (balance->task == TASK_STEP) {
      struct force_scale *scale = &scales[winch->rope];
      scale->greatest = larger(scale->greatest, law_of(balance, winch)->tension);
      scale->noise += force_noise(balance, winch);
    }
  }
}

static void add_stored_energy(const struct model *model, const struct state *state,
                              struct stored_energy *energy) {
  FOR_EACH_WINCH (winch, model) {
    energy->kinetic +=
        turning_mass(model, state, winch) * square(state->velocity[drum_block(model, winch)].x) / 2;
  }
}

// Rope that was not counted on the drum brings its energy along as it leaves. The rim's arc is
// unstretched rope, so the drum's work also lacks the share of the strain.
static void add_energy(const struct scheme_step *step, struct state *state,
                       const struct balance *balance) {
  const struct model *model = balance->model;
  FOR_EACH_WINCH (winch, model) {
    const struct rope *rope = &model->ropes[winch->rope];
    const struct winch_state *own = state_of_winch(model, state, winch);
    int drum = drum_block(model, winch);
    double arc = balance->displacement[drum].x;
    double leaving = rope->material.mass_per_length * arc;
    double uncounted = leaving + drum_rope_mass(model, winch, own->paid_out + arc) -
                       drum_rope_mass(model, winch, own->paid_out);
    double joining = point_carries_drum(model, winch) ? uncounted : leaving;
    vec3 velocity = scheme_end_velocity(step, balance, winch->point);
    double height =
        -vec_dot(rope_weight(model, winch), motion_position(&balance->motion, winch->point));
    double tension = balance->cables.tension[law_of(balance, winch)->lead.first];
    double strain = thermal_ratio(state, rope) - 1 + tension / (2 * rope->material.axial_stiffness);
    state->energy.work +=
        uncounted * square(scheme_end_velocity(step, balance, drum).x) / 2 +
        joining * (vec_dot(velocity, velocity) / 2 + height / rope->material.mass_per_length) -
        tension * strain * arc;
    if (own->stop != WINCH_RUNS) {
      state->energy.dissipated +=
          law_of(balance, winch)->drum_mass * square(state->velocity[drum].x) / 2;
    }
  }
}

const struct force_module WINCH_FORCES = {
    .name = "Winches",
    .applies = has_winches,
    .supports = {[WITH_RESPONSE] = {"No", "response: the reduced model cannot follow a winch; use "
                                          "run, or a plain point in its place"},
                 [WITH_THETA] = {"No", "simulation.theta: a winch needs 1, as its spare nodes have "
                                       "no mass; use that, or the scheme bdf2"},
                 [WITH_FLOW] = {"Not on the same rope"}},
    .omits_numerical_loss = true,
    .add_residual = add_residual,
    .add_jacobian = add_jacobian,
    .add_stored_energy = add_stored_energy,
    .add_energy = add_energy,
    .begin_step = begin_step,
    .begin_statics = begin_statics,
    .follow_step = wind_ropes,
    .create = create,
    .raise_scales = raise_scales,
    .advance = advance,
    .take_cables = take_cables,
    .return_cables = return_cables,
    .prevents_local_iterations = has_winches,
};
