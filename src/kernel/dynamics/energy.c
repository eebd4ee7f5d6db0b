#include "kernel/dynamics/energy.h"

#include "kernel/measure/stored_energy.h"

// What the applied loads and the supports of one point or wheel do in the step, with `end_share` of
// their values taken at its end.
static double work_on(const struct scheme_step *step, const struct state *state,
                      const struct balance *balance, int block, double end_share) {
  const struct model *model = balance->model;
  vec3 move = balance->displacement[block];
  vec3 applied =
      vec_blend(applied_load(model, state, block, state->time, JUST_AFTER),
                applied_load(model, state, block, step->end_time, JUST_BEFORE), end_share);
  // Below theta = 1 the residual is a mean over the step already.
  vec3 support = vec_scale(step->theta, balance->residual[block]);
  if (step->theta == 1) {
    support = vec_blend(state->support_load[block], support, end_share);
  }
  vec3 held = vec_subtract(vec(1, 1, 1), system_free_part(&balance->system, block, vec(1, 1, 1)));
  vec3 held_mass = vec_multiply(held, state_block_mass(state, model, block));
  return vec_dot(vec_subtract(applied, vec_multiply(held, support)), move) +
         kinetic_energy(held_mass, scheme_end_velocity(step, balance, block)) -
         kinetic_energy(held_mass, state->velocity[block]);
}

// The true work is that of the trapezoidal rule. What the scheme's own forces do less is numerical.
static void account_for_loads(const struct scheme_step *step, struct state *state,
                              const struct balance *balance) {
  const struct model *model = balance->model;
  const double end_shares[2] = {0.5, step->theta};
  double work[2] = {0, 0};
  for (int rule = 0; rule < 2; rule++) {
    for (int block = 0; block < model->first_body_block; block++) {
      work[rule] += work_on(step, state, balance, block, end_shares[rule]);
    }
  }
  state->energy.work += work[0];
  state->energy.numerical += work[0] - work[1];
}

// Each of the functions below books what one kind of force truly dissipates. What the scheme's own
// version of that force takes in the step, beyond that and beyond what it stores, is numerical.

// m by which the material of each element stretches as it flows in from upstream.
static void find_passing_stretch(const struct state *state, const struct balance *balance,
                                 const struct rope *rope, const struct element_batch *batch,
                                 double *stretch) {
  const struct model *model = balance->model;
  double shift = balance->flows[rope - model->ropes].shift;
  for (int index = 0; index < batch->count; index++) {
    int element = batch->first + index;
    int upstream = rope_element(rope, element - rope->first_element + (shift > 0 ? -1 : 1));
    stretch[index] =
        fabs(shift) * (larger(0, state->extension[element]) / state->lengths.element[element] -
                       larger(0, state->extension[upstream]) / state->lengths.element[upstream]);
  }
}

// J taken by the share of the tensions that the theta-method has from the step's start.
static double starting_work(const struct scheme_step *step, const struct state *state,
                            const struct balance *balance, const struct element_batch *batch) {
  double work = 0;
  for (int index = 0; step->theta < 1 && index < batch->count; index++) {
    work += state->tension[batch->first + index] *
            vec_dot(vec_unit(batch_difference(batch, state->position, index)),
                    batch_difference(batch, balance->displacement, index));
  }
  return (1 - step->theta) * work;
}

FOR_EACH_PROCESSOR
static void account_for_batch(const struct scheme_step *step, struct state *state,
                              const struct balance *balance, const struct rope *rope,
                              const struct element_batch *batch) {
  const struct cables *cables = &balance->cables;
  BATCH_ARRAY double passing[BATCH];
  BATCH_ARRAY double dissipated[BATCH];
  BATCH_ARRAY double lost[BATCH];
  BATCH_ARRAY vec3 moves[BATCH];
  batch_differences(batch, balance->displacement, NULL, moves);
  const double *extra = rope->flows ? passing : const_components(NOTHING);
  if (rope->flows) {
    find_passing_stretch(state, balance, rope, batch, passing);
  }
  for (long index = 0; index < batch->count; index++) {
    long element = batch->first + index;
    double stiffness = rope->material.axial_stiffness / state->lengths.element[element];
    double before = state->extension[element];
    double after =
        cables->chord[element] - cable_free_length(state, rope, element, state->thermal_change);
    double elastic = stiffness * (larger(0, before) + larger(0, after)) / 2;
    double viscous = (state->tension[element] + cable_true_tension(cables, element)) / 2 - elastic;
    // Where an element snaps taut within a step the trapezoidal rule can turn negative, which would
    // hide a gain of energy from the residual.
    dissipated[index] = larger(0, viscous * (after - before + extra[index]));
    lost[index] = step->theta * cables->tension[element] *
                      vec_dot(vec_at(cables->direction, element), vec_at(moves, index)) -
                  elastic * (larger(0, after) - larger(0, before));
  }
  bool is_damped = rope->material.axial_damping > 0 || state->parted;
  double damped = is_damped ? batch_sum(dissipated, batch->count) : 0;
  state->energy.dissipated += damped;
  state->energy.numerical +=
      batch_sum(lost, batch->count) + starting_work(step, state, balance, batch) - damped;
}

static void account_for_contact(const struct scheme_step *step, struct state *state,
                                const struct balance *balance, const struct contact *contact) {
  vec3 rates = vec_zero();
  for (int index = 0; index < contact->block_count; index++) {
    rates = vec_add(
        rates, mat_apply(contact->direction[index], balance->displacement[contact->blocks[index]]));
  }
  bool is_flat = !contact_is_on_wheel(contact) && !traits_of(contact)->is_elastic;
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
  for (int index = 0; index < balance->context.drive_row_count; index++) {
    const struct drive_row *row = &balance->drive_rows[index];
    const struct wheel *wheel = &model->wheels[row->wheel];
    const struct contact *contact = contact_set_find(
        &balance->contacts, (struct contact_key){CONTACT_DRIVE, index, 0, wheel->block});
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

struct block_account {
  double dissipated, lost; // J
};

static struct block_account account_for_block(const struct scheme_step *step,
                                              const struct state *state,
                                              const struct balance *balance, long block, vec3 mass,
                                              vec3 carried, vec3 idler, vec3 fluid_load) {
  vec3 velocity = scheme_end_velocity(step, balance, block);
  vec3 material = vec_add(velocity, carried);
  vec3 drag = vec_subtract(scheme_damping(step, balance, block, mass, material), fluid_load);
  drag = vec_add_scaled(drag, -vec_dot(idler, material) / step->weight, idler); // that is inertia
  vec3 inertia = vec_multiply(mass, scheme_acceleration(step, state, balance, block));
  return (struct block_account){
      step->length * vec_dot(material, drag),
      vec_dot(vec_add(inertia, drag), vec_at(balance->displacement, block)) -
          kinetic_energy(mass, velocity) + kinetic_energy(mass, vec_at(state->velocity, block))};
}

static void book(struct state *state, struct block_account account) {
  state->energy.dissipated += account.dissipated;
  state->energy.numerical += account.lost - account.dissipated;
}

FOR_EACH_PROCESSOR
static void account_for_nodes(const struct scheme_step *step, struct state *state,
                              const struct balance *balance, int first) {
  int count = batch_size(first, balance->model->block_count);
  BATCH_ARRAY double dissipated[BATCH];
  BATCH_ARRAY double lost[BATCH];
  if (state->carried || state->idlers || balance->fluid_load) {
    const vec3 *carried = batch_of(state->carried, first);
    const vec3 *idlers = batch_of(state->idlers, first);
    const vec3 *fluid_load = batch_of(balance->fluid_load, first);
    for (long index = 0; index < count; index++) {
      double mass = state->mass[first + index];
      struct block_account account = account_for_block(
          step, state, balance, first + index, vec(mass, mass, mass), vec_at(carried, index),
          vec_at(idlers, index), vec_at(fluid_load, index));
      dissipated[index] = account.dissipated;
      lost[index] = account.lost;
    }
  } else {
    for (long index = 0; index < count; index++) {
      double mass = state->mass[first + index];
      struct block_account account =
          account_for_block(step, state, balance, first + index, vec(mass, mass, mass), vec_zero(),
                            vec_zero(), vec_zero());
      dissipated[index] = account.dissipated;
      lost[index] = account.lost;
    }
  }
  book(state, (struct block_account){batch_sum(dissipated, count), batch_sum(lost, count)});
}

static void account_for_blocks(const struct scheme_step *step, struct state *state,
                               const struct balance *balance) {
  const struct model *model = balance->model;
  for (int block = 0; block < model->first_rope_block; block++) {
    book(state,
         account_for_block(step, state, balance, block, scheme_moving_mass(state, balance, block),
                           *batch_of(state->carried, block), vec_zero(),
                           *batch_of(balance->fluid_load, block)));
  }
  for (int first = model->first_rope_block; first < model->block_count; first += BATCH) {
    account_for_nodes(step, state, balance, first);
  }
}

static void account_for_springs(const struct scheme_step *step, struct state *state,
                                const struct balance *balance, const struct force_module *module) {
  struct motion start = motion_of_state(state);
  struct spring_energy before = module->spring_energy(balance->model, &start);
  struct spring_energy after = module->spring_energy(balance->model, &balance->motion);
  double dissipated = step->length * after.dissipation;
  state->energy.dissipated += dissipated;
  state->energy.numerical +=
      step->theta == 1 ? before.stored - after.stored - after.work - dissipated : 0;
}

// The work of an external force is taken by the trapezoidal rule.
static void account_for_external(struct state *state, const struct balance *balance,
                                 const struct force_module *module) {
  vec3 *force = balance->scratch;
  struct motion start = motion_of_state(state);
  CLEAR(force, balance->model->block_count);
  module->add_residual(balance, &start, force);
  module->add_residual(balance, &balance->motion, force);
  for (int block = 0; block < balance->model->block_count; block++) {
    state->energy.work += vec_dot(force[block], balance->displacement[block]) / 2;
  }
}

void account_for_step(const struct scheme_step *step, struct state *state,
                      const struct balance *balance) {
  const struct model *model = balance->model;
  account_for_loads(step, state, balance);
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    for (const struct element_batch *batch = rope->batches;
         batch < rope->batches + rope->batch_count && !rope_is_rod(rope); batch++) {
      account_for_batch(step, state, balance, rope, batch);
    }
  }
  const struct contact_set *set = &balance->contacts;
  for (const struct contact *contact = set->items; contact < set->items + set->count; contact++) {
    if (contact->kind != CONTACT_DRIVE && vec_size(contact->force) > 0) {
      account_for_contact(step, state, balance, contact);
    }
  }
  account_for_drives(step, state, balance);
  account_for_blocks(step, state, balance);
  FOR_EACH_FORCE (module, model) {
    if (module->spring_energy) {
      account_for_springs(step, state, balance, module);
    }
    if (module->is_external) {
      account_for_external(state, balance, module);
    }
  }
  CALL_FORCES(model, add_energy, step, state, balance);
}
