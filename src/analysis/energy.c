#include "analysis/energy.h"

#include "analysis/flowing.h"
#include "elements/loads.h"

static double kinetic_energy(vec3 mass, vec3 velocity) {
  return vec_dot(vec_multiply(mass, velocity), velocity) / 2;
}

struct stored_energy stored_energy(const struct model *model, const struct state *state) {
  struct stored_energy energy = {0};
  for (int block = 0; block < model->block_count; block++) {
    double mass = state->mass[block]; // zero for a wheel
    vec3 velocity = state_velocity(state, block);
    energy.kinetic += mass * vec_dot(velocity, velocity) / 2;
    energy.kinetic += state->idlers ? square(vec_dot(state->idlers[block], velocity)) / 2 : 0;
    energy.gravity -=
        (mass - model->buoyant_mass[block]) * vec_dot(model->gravity, state->position[block]);
  }
  energy.elastic = fittings_energy(model, &(struct motion){state->position, NULL, state->velocity,
                                                           0, state->guidance})
                       .stored;
  for (int block = model->point_count; block < model->first_body_block; block++) {
    energy.kinetic += kinetic_energy(state_block_mass(state, model, block), state->velocity[block]);
  }
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    double sum = 0;
    int end = rope->first_element + rope->element_count;
    for (int element = rope->first_element; element < end; element++) {
      sum += square(larger(0, state->extension[element])) / model->rest_length[element];
    }
    energy.elastic += rope->material.axial_stiffness * sum / 2;
  }
  return energy;
}

// What the applied loads and the supports of one point or wheel do in the step.
static double work_on(const struct scheme_step *step, const struct state *state,
                      const struct balance *balance, int block) {
  const struct model *model = balance->model;
  vec3 move = balance->displacement[block];
  vec3 applied = vec_blend(applied_load(model, block, state->time, JUST_AFTER),
                           applied_load(model, block, step->end_time, JUST_BEFORE), 0.5);
  // Below theta = 1 the residual is a mean over the step already.
  vec3 support = vec_scale(step->theta, balance->residual[block]);
  if (step->theta == 1) {
    support = vec_blend(support, state->support_load[block], 0.5);
  }
  vec3 held = vec_subtract(vec(1, 1, 1), system_free_part(&balance->system, block, vec(1, 1, 1)));
  vec3 held_mass = vec_multiply(held, state_block_mass(state, model, block));
  return vec_dot(vec_subtract(applied, vec_multiply(held, support)), move) +
         kinetic_energy(held_mass, scheme_end_velocity(step, balance, block)) -
         kinetic_energy(held_mass, state->velocity[block]);
}

// Each of the functions below books what one kind of force truly dissipates. What the scheme's own
// version of that force takes in the step, beyond that and beyond what it stores, is numerical.

static void account_for_rope(const struct scheme_step *step, struct state *state,
                             const struct balance *balance, const struct rope *rope) {
  const struct model *model = balance->model;
  const struct cables *cables = &balance->cables;
  double dissipated = 0;
  double lost = 0;
  double shift = balance->transport.flows[rope - model->ropes].shift;
  int end = rope->first_element + rope->element_count;
  for (int element = rope->first_element; element < end; element++) {
    double stiffness = rope->material.axial_stiffness / model->rest_length[element];
    double before = state->extension[element];
    double after =
        cables->chord[element] - cable_free_length(model, rope, element, state->thermal_change);
    double elastic = stiffness * (larger(0, before) + larger(0, after)) / 2;
    double stretching = after - before;
    if (rope->flows) {
      int upstream = rope_element(rope, element - rope->first_element + (shift > 0 ? -1 : 1));
      stretching +=
          fabs(shift) * (larger(0, before) / model->rest_length[element] -
                         larger(0, state->extension[upstream]) / model->rest_length[upstream]);
    }
    dissipated += ((state->tension[element] + cable_true_tension(cables, element)) / 2 - elastic) *
                  stretching;
    vec3 pull = vec_scale(step->theta * cables->tension[element], cables->direction[element]);
    if (step->theta < 1) {
      pull = vec_add_scaled(pull, (1 - step->theta) * state->tension[element],
                            vec_unit(cables->origin_chord[element]));
    }
    lost += vec_dot(pull, vec_subtract(balance->displacement[model->head[element]],
                                       balance->displacement[model->tail[element]])) -
            elastic * (larger(0, after) - larger(0, before));
  }
  dissipated = rope->material.axial_damping > 0 ? dissipated : 0;
  state->energy.dissipated += dissipated;
  state->energy.numerical += lost - dissipated;
}

// Material that joins a flowing rope brings its energy along. At an end, it is pulled in as well.
static void account_for_flow(const struct scheme_step *step, struct state *state,
                             const struct balance *balance, const struct rope *rope) {
  const struct model *model = balance->model;
  double shift = balance->transport.flows[rope - model->ropes].shift;
  for (int node = 0; node < rope_node_count(rope); node++) {
    int block = rope_block(model, rope, node);
    double joining = density_step(state, rope, node);
    if (joining != 0) {
      vec3 velocity = vec_add(scheme_end_velocity(step, balance, block),
                              carried_velocity(state, balance, rope, node));
      state->energy.work +=
          shift * joining *
          (vec_dot(velocity, velocity) / 2 - vec_dot(model->gravity, state->position[block]));
    }
  }
  for (int end = 0; end < 2 && !rope->closed; end++) {
    int element = rope_element(rope, end * rope->element_count);
    double tension = cable_true_tension(&balance->cables, element);
    double stretch = balance->cables.chord[element] / model->rest_length[element];
    double half_weight = rope->material.mass_per_length *
                         vec_dot(model->gravity, balance->cables.origin_chord[element]) / 2;
    state->energy.work += shift * ((end ? 1 : -1) * tension *
                                       (stretch - tension / (2 * rope->material.axial_stiffness)) -
                                   half_weight);
  }
}

static void account_for_contact(const struct scheme_step *step, struct state *state,
                                const struct balance *balance, const struct contact *contact) {
  vec3 rates = vec_zero();
  for (int index = 0; index < contact->block_count; index++) {
    rates = vec_add(
        rates, mat_apply(contact->direction[index], balance->displacement[contact->blocks[index]]));
  }
  bool is_flat = !contact_is_on_wheel(contact) && contact->kind != CONTACT_IDLER;
  double slip = is_flat ? rates.at[ALONG] : contact->value.at[ALONG];
  if (is_flat && state->carried) {
    slip += step->length *
            vec_dot(contact->direction[0].row[ALONG], state->carried[contact->blocks[0]]);
  }
  double dissipated =
      contact->status == CONTACT_SLIPPING ? -step->theta * contact->force.at[ALONG] * slip : 0;
  state->energy.dissipated += dissipated;
  state->energy.numerical -= step->theta * vec_dot(contact->force, rates) + dissipated;
}

// Also notes the forces of the motors and brakes, for the results.
static void account_for_drives(const struct scheme_step *step, struct state *state,
                               const struct balance *balance) {
  const struct model *model = balance->model;
  for (int index = 0; index < model->wheel_count; index++) {
    state->wheels[index].motor_force = state->wheels[index].brake_force = 0;
  }
  for (int index = 0; index < balance->scene.spin_row_count; index++) {
    const struct spin_row *row = &balance->spin_rows[index];
    const struct wheel *wheel = &model->wheels[row->wheel];
    const struct contact *contact = contact_set_find(
        &balance->contacts, (struct contact_key){CONTACT_SPIN, index, 0, wheel->block});
    double force =
        row->bias +
        (contact ? step->theta * (contact->force.at[ALONG] + contact->force.at[ACROSS]) : 0);
    double work = force * wheel_spin(wheel, balance->displacement);
    if (row->is_motor) {
      state->wheels[row->wheel].motor_force += force;
      state->energy.work += work;
    } else {
      state->wheels[row->wheel].brake_force += force;
      state->energy.dissipated -= work;
    }
  }
}

static void account_for_blocks(const struct scheme_step *step, struct state *state,
                               const struct balance *balance) {
  double dissipated = 0;
  double lost = 0;
  for (int block = 0; block < balance->model->block_count; block++) {
    vec3 velocity = scheme_end_velocity(step, balance, block);
    vec3 mass =
        system_free_part(&balance->system, block, state_block_mass(state, balance->model, block));
    vec3 material = state->carried ? vec_add(velocity, state->carried[block]) : velocity;
    vec3 drag = scheme_drag(step, state, balance, block, material);
    vec3 inertia = vec_multiply(mass, scheme_acceleration(step, state, balance, block));
    dissipated += step->length * vec_dot(material, drag);
    lost += vec_dot(vec_add(inertia, drag), balance->displacement[block]) -
            kinetic_energy(mass, velocity) + kinetic_energy(mass, state->velocity[block]);
  }
  state->energy.dissipated += dissipated + step->length * balance->fluid_power;
  state->energy.work += step->length * balance->fluid_power;
  state->energy.numerical += lost - dissipated;
}

static void account_for_fittings(const struct scheme_step *step, struct state *state,
                                 const struct balance *balance) {
  struct motion start = {state->position, NULL, state->velocity, 0, state->guidance};
  struct fitting_energy before = fittings_energy(balance->model, &start);
  struct fitting_energy after = fittings_energy(balance->model, &balance->motion);
  double dissipated = step->length * after.dissipation;
  state->energy.dissipated += dissipated;
  state->energy.numerical +=
      step->theta == 1 ? before.stored - after.stored - after.work - dissipated : 0;
}

void account_for_step(const struct scheme_step *step, struct state *state,
                      const struct balance *balance) {
  const struct model *model = balance->model;
  for (int block = 0; block < model->first_body_block; block++) {
    state->energy.work += work_on(step, state, balance, block);
  }
  for (int rope = 0; rope < model->rope_count; rope++) {
    account_for_rope(step, state, balance, &model->ropes[rope]);
    if (model->ropes[rope].flows) {
      account_for_flow(step, state, balance, &model->ropes[rope]);
    }
  }
  const struct contact_set *set = &balance->contacts;
  for (const struct contact *contact = set->items; contact < set->items + set->count; contact++) {
    if (contact->kind != CONTACT_SPIN && vec_size(contact->force) > 0) {
      account_for_contact(step, state, balance, contact);
    }
  }
  account_for_drives(step, state, balance);
  account_for_blocks(step, state, balance);
  account_for_fittings(step, state, balance);
}
