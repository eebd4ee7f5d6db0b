#include "analysis/energy.h"

#include "elements/loads.h"

static double kinetic_energy(vec3 mass, vec3 velocity) {
  return vec_dot(vec_multiply(mass, velocity), velocity) / 2;
}

struct stored_energy stored_energy(const struct model *model, const struct state *state) {
  struct stored_energy energy = {0};
  for (int block = 0; block < model->block_count; block++) {
    double mass = state->mass[block]; // zero for a wheel
    energy.kinetic += mass * vec_dot(state->velocity[block], state->velocity[block]) / 2;
    energy.gravity -= mass * vec_dot(model->gravity, state->position[block]);
  }
  for (int block = model->point_count; block < first_rope_block(model); block++) {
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

static double axial_dissipation(const struct state *state, const struct balance *balance,
                                const struct rope *rope) {
  const struct model *model = balance->model;
  double sum = 0;
  int end = rope->first_element + rope->element_count;
  for (int element = rope->first_element; element < end; element++) {
    double before = state->extension[element];
    double after = balance->cables.chord[element] -
                   cable_free_length(model, rope, element, state->thermal_change);
    double elastic = rope->material.axial_stiffness / model->rest_length[element] *
                     (larger(0, before) + larger(0, after));
    sum +=
        (state->tension[element] + balance->cables.tension[element] - elastic) * (after - before);
  }
  return sum / 2;
}

static double friction_dissipation(const struct scheme_step *step, const struct balance *balance) {
  const struct contact_set *set = &balance->contacts;
  double sum = 0;
  for (const struct contact *contact = set->items; contact < set->items + set->count; contact++) {
    if (contact->status == CONTACT_SLIPPING) {
      vec3 slip = contact_is_on_wheel(contact) ? contact->value
                                               : contact_rates(contact, balance->displacement);
      sum -= step->theta * contact->force.at[ALONG] * slip.at[ALONG];
    }
  }
  return sum;
}

void account_for_step(const struct scheme_step *step, struct state *state,
                      const struct balance *balance) {
  const struct model *model = balance->model;
  for (int block = 0; block < first_rope_block(model); block++) {
    state->energy.work += work_on(step, state, balance, block);
  }
  double dissipated = friction_dissipation(step, balance);
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    dissipated += rope->material.axial_damping > 0 ? axial_dissipation(state, balance, rope) : 0;
  }
  for (int block = 0; block < model->block_count; block++) {
    vec3 velocity = scheme_end_velocity(step, balance, block);
    dissipated +=
        step->length * vec_dot(velocity, scheme_drag(step, state, balance, block, velocity));
  }
  state->energy.dissipated += dissipated;
}
