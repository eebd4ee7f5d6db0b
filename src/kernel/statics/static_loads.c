#include "kernel/statics/static_loads.h"

#include "kernel/elements/transport.h"
#include "kernel/forces/bulk.h"
#include "kernel/statics/running.h"

// Under the normal forces of the last equilibrium.
static void add_ground_friction(const struct statics *statics, vec3 *load) {
  const struct contact_set *set = &statics->balance->contacts;
  for (const struct contact *contact = set->items; contact < set->items + set->count; contact++) {
    if (traits_of(contact)->has_cone) {
      int block = contact->blocks[0];
      vec3 heading = vec_unit(
          vec_across(state_velocity(statics->state, block), contact->gradient[0].row[NORMAL]));
      load[block] =
          vec_add_scaled(load[block], -contact->friction * contact->force.at[NORMAL], heading);
    }
  }
}

// N: the added mass's share of rho c^2 q'', at a node between two elements.
static vec3 added_turning(const struct statics *statics, const struct rope *rope,
                          const struct stencil *at, double flow) {
  const struct model *model = statics->model;
  const vec3 *position = statics->state->position;
  vec3 bend = vec_add_scaled(vec_scale(1 / statics->state->lengths.element[at->after],
                                       element_chord(model, position, at->after)),
                             -1 / statics->state->lengths.element[at->before],
                             element_chord(model, position, at->before));
  return vec_scale(-rope->material.added_mass * rope_buoyancy(model, rope) * square(flow),
                   vec_across(bend, vec_unit(stencil_derivative(at, position))));
}

// Drag, and the momentum that the cables' law leaves out where material joins or leaves the flow.
static void add_running_loads(struct statics *statics, vec3 *load) {
  const struct model *model = statics->model;
  struct state *state = statics->state;
  struct sym_array damping = statics->balance->mass_damping;
  set_running_velocities(statics);
  add_ground_friction(statics, load);
  balance_set_damping(statics->balance);
  for (int block = 0; block < model->block_count; block++) {
    vec3 drag = sym_apply(sym_at(damping, block), state_velocity(state, block));
    load[block] = vec_subtract(load[block], drag);
    if (block < model->point_count) {
      state->end_load[block] = vec_subtract(state->end_load[block], drag);
    }
  }
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    double flow = statics->motions[rope - model->ropes].flow;
    for (int node = 0; node < rope_node_count(rope); node++) {
      struct stencil stencil = stencil_at(model, state, rope, node);
      load[stencil.block] =
          vec_add_scaled(load[stencil.block], density_step(state, rope, node) * square(flow),
                         stencil_derivative(&stencil, state->position));
      if (rope->material.has_added_mass) {
        load[stencil.block] =
            vec_add(load[stencil.block], added_turning(statics, rope, &stencil, flow));
      }
    }
  }
}

// A rope is spliced without its ice.
static void remove_ice(const struct model *model, const struct state *state, vec3 *load) {
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    for (int index = 0; rope->ice.thickness > 0 && index < rope->element_count; index++) {
      int element = rope->first_element + index;
      vec3 half = vec_scale(rope->ice.mass_per_length * state->lengths.element[element] / 2,
                            model->gravity);
      load[model->tail[element]] = vec_subtract(load[model->tail[element]], half);
      load[model->head[element]] = vec_subtract(load[model->head[element]], half);
    }
  }
}

void weigh_state(struct statics *statics) {
  const struct model *model = statics->model;
  struct state *state = statics->state;
  for (int index = 0; index < model->carrier_count; index++) {
    const struct carrier *carrier = &model->carriers[index];
    struct boarding boarding =
        carrier_boarding(model, state, carrier, state->position[carrier->block]);
    state->payload[index] = statics->unloaded ? 0 : boarding.payload;
    state->guidance[index] = boarding.guidance;
  }
  spread_bulk(model, state, &statics->balance->contacts);
  state_gather_masses(state, model);
  for (int point = 0; point < model->point_count; point++) {
    state->end_load[point] = vec_scale(
        state_end_mass(state, model, point) - state->lengths.buoyant_mass[point], model->gravity);
  }
  if (!statics->unloaded) {
    CALL_FORCES(model, add_loads, model, state, 0, JUST_BEFORE, model->point_count,
                state->end_load);
  }
}

double set_static_loads(struct statics *statics, double share) {
  const struct model *model = statics->model;
  struct balance *balance = statics->balance;
  weigh_state(statics);
  vec3 *load = balance->scratch;
  dead_loads(model, statics->state, 0, JUST_BEFORE, load);
  if (!statics->unloaded) {
    CALL_FORCES(model, add_loads, model, statics->state, 0, JUST_BEFORE, model->block_count, load);
  } else {
    remove_ice(model, statics->state, load);
  }
  if (statics->running || model->has_flow) {
    add_running_loads(statics, load);
  }
  sym_array_clear(balance->mass_damping, model->block_count);
  struct static_loading loading = {statics->unloaded, share};
  double change = 0;
  FOR_EACH_FORCE (module, model) {
    if (module->add_static_loads) {
      change =
          larger_or_nan(change, module->add_static_loads(statics->state, balance, loading, load));
    }
  }
  for (int block = 0; block < model->block_count; block++) {
    change = larger_or_nan(change, vec_distance(load[block], balance->load[block]) /
                                       larger(balance_allowance(balance, block), 1e-300));
    balance->load[block] =
        share < 1 ? vec_blend(balance->load[block], load[block], share) : load[block];
  }
  return change;
}
