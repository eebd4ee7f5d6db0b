#include "kernel/model/state.h"

#include "kernel/model/drums.h"

#include <stddef.h>

static int count_cells(const struct model *model) {
  double most = 0;
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    most = rope->bulk.travels ? larger(most, rope->length / rope->bulk.cell_length) : most;
  }
  return count_travelling_bulks(model) * (int)clamp(most, 1000, 1e8);
}

#define ARRAY(member, items)                                                                       \
  .offset = offsetof(struct state, member), .item_size = sizeof *((struct state *)0)->member,      \
  .count = (items)

static bool has_transfers(const struct model *model) {
  bool any = false;
  for (int index = 0; index < model->feed_count; index++) {
    any |= model->feeds[index].transfer.given;
  }
  return any;
}

static long only_if(bool exists, long count) {
  return exists ? count : ABSENT_ARRAY;
}

// The states of the model's parts, which a checkpoint stores by tables of their own.
static void visit_part_arrays(const struct model *model, state_array_visitor *visit,
                              void *context) {
  int blocks = model->block_count;
  int elements = model->element_count;
  const struct state_array arrays[] = {
      {ARRAY(carriers, model->carrier_count)},
      {ARRAY(dockings, only_if(model->rail_count > 0, model->carrier_count))},
      {ARRAY(take_offs, 2L * model->rail_count)},
      {ARRAY(riders, model->rider_count)},
      {ARRAY(winches, model->winch_count)},
      {ARRAY(gusts, only_if(model->fluid.gusts, blocks))},
      {ARRAY(accidents, model->accident_count)},
      {ARRAY(parted, only_if(model_has_accident(model, ACCIDENT_BREAK), elements))},
      {ARRAY(wheels, model->wheel_count)},
      {ARRAY(brakes, model->brake_count)},
      {ARRAY(grooves, model->passage_count)},
      {ARRAY(flows, model->rope_count)},
      {ARRAY(rods, only_if(model->rods, elements))}};
  for (size_t index = 0; index < sizeof arrays / sizeof *arrays; index++) {
    visit(&arrays[index], context);
  }
}

void visit_state_arrays(const struct model *model, const struct state *state,
                        state_array_visitor *visit, void *context) {
  int blocks = model->block_count;
  int elements = model->element_count;
  int nodes = model->first_rope_block;
  bool has_bulk = model->strand_count > 0;
  bool has_added_mass = model->fluid.has_inertia;
  bool has_outer_loads = model->turn_count > 0 || model->frame.given;
  const struct state_array arrays[] = {
      {ARRAY(lengths.element, elements)}, // stored with the mesh, and undone only if it has changed
      {ARRAY(lengths.node, blocks)},
      {ARRAY(lengths.mass, blocks)},
      {ARRAY(lengths.buoyant_mass, blocks)},
      {ARRAY(lengths.turn_inertia, model->turn_count)},
      {ARRAY(lengths.turn_length, model->turn_count)},
      {ARRAY(paid_out, model->rope_count)},
      {ARRAY(payload, model->carrier_count), 0, "payload", .is_undone = true},
      {ARRAY(guidance, model->carrier_count), 0, "guidance", .is_undone = true},
      {ARRAY(end_load, model->point_count), 0, "end_load"},
      {ARRAY(support_load, nodes), 0, "support_load"},
      {ARRAY(outer_load, model->point_count), 0, has_outer_loads ? "outer_load" : NULL},
      {ARRAY(position, blocks), nodes, "position"},
      {ARRAY(velocity, blocks), nodes, "velocity"},
      {ARRAY(last_move, blocks), nodes, "last_move"},
      {ARRAY(last_velocity, blocks), nodes, "last_velocity"},
      {ARRAY(carried, only_if(model->has_flow, blocks)), nodes, "carried"},
      {ARRAY(last_carried, only_if(model->has_flow, blocks)), nodes, "last_carried"},
      {ARRAY(idlers, only_if(has_bulk, blocks)), nodes, "idlers", .is_undone = true},
      {ARRAY(added_mass.diagonal, only_if(has_added_mass, blocks)), nodes,
       has_added_mass ? "added_mass_diagonal" : NULL, .has_spare = true},
      {ARRAY(added_mass.off, only_if(has_added_mass, blocks)), nodes,
       has_added_mass ? "added_mass_off" : NULL, .has_spare = true},
      {ARRAY(wakes, model->rope_count), 0, model->fluid.sheds ? "wakes" : NULL},
      {ARRAY(mass, blocks), nodes, "mass", .is_undone = true},
      {ARRAY(tension, elements), 0, "tension"},
      {ARRAY(extension, elements), 0, "extension"},
      {ARRAY(shortening, only_if(has_travelling_carriers(model), elements))},
      {ARRAY(last_extending, elements), 0, "last_extending"},
      {ARRAY(load, only_if(has_bulk || model_has_accident(model, ACCIDENT_SHEDDING), elements)), 0,
       "load", .is_undone = true},
      {ARRAY(load_variance, only_if(model->bays, elements)), 0,
       model->bays ? "load_variance" : NULL, .is_undone = true},
      {ARRAY(heaviest_load, only_if(model->bays, elements)), 0,
       model->bays ? "heaviest_load" : NULL, .is_undone = true},
      {ARRAY(cells, only_if(has_bulk, state->cell_count)), 0, "cells", .is_undone = true},
      {ARRAY(transfer_rates, only_if(has_transfers(model), model->feed_count)), 0,
       has_transfers(model) ? "transfer_rates" : NULL, .is_undone = true}};
  for (size_t index = 0; index < sizeof arrays / sizeof *arrays; index++) {
    visit(&arrays[index], context);
  }
  visit_part_arrays(model, visit, context);
}

void *state_array_items(const struct state *state, const struct state_array *array) {
  void *items = NULL;
  copy_items(&items, (const char *)state + array->offset, 1, sizeof items);
  return items;
}

void state_follow_lengths(struct state *state, const struct model *model) {
  lump_ropes(model, &state->lengths);
  lump_leads(model, state->winches, &state->lengths);
  for (int index = 0; index < model->rope_count; index++) {
    const struct rope *rope = &model->ropes[index];
    state->paid_out[index] = 0;
    for (int element = rope->first_element; element < rope->first_element + rope->element_count;
         element++) {
      state->paid_out[index] +=
          state->lengths.element[element] - model->laid_lengths.element[element];
    }
  }
  state->lengths_revision++;
}

void state_take_lengths(struct state *state, const struct model *model) {
  COPY(state->lengths.element, model->laid_lengths.element, model->element_count);
  for (int index = 0; index < model->winch_count; index++) {
    state->winches[index] = (struct winch_state){.wound = model->winches[index].spare_count + 1};
  }
  state_follow_lengths(state, model);
}

struct allocation {
  struct state *state;
  bool undone_only;
  struct arena *arena;
};

static void allocate(const struct state_array *array, void *context) {
  const struct allocation *allocation = context;
  if (array->count != ABSENT_ARRAY && (array->is_undone || !allocation->undone_only)) {
    void *items = arena_allocate_aligned(allocation->arena, array->count + array->has_spare,
                                         array->item_size, array->first_aligned);
    copy_items((char *)allocation->state + array->offset, &items, 1, sizeof items);
  }
}

void state_allocate(struct state *state, const struct model *model, bool undone_only,
                    struct arena *arena) {
  visit_state_arrays(model, state, allocate, &(struct allocation){state, undone_only, arena});
}

bool state_create(struct state *state, const struct model *model, struct arena *arena) {
  *state = (struct state){.cell_count = model->strand_count > 0 ? count_cells(model) : 0};
  state_allocate(state, model, false, arena);
  if (!arena->exhausted) {
    state_take_lengths(state, model);
  }
  return !arena->exhausted;
}

bool state_control(struct state *state, const struct model *model, const struct schedule *schedule,
                   vec3 value, struct arena *arena) {
  if (!state->controls && !ALLOCATE(arena, state->controls, model->schedule_count + 1L)) {
    return false;
  }
  INDEX_WITHIN(schedule->number, 1, model->schedule_count + 1);
  state->controls[schedule->number] = schedule_constant(value);
  return true;
}

void state_gather_masses(struct state *state, const struct model *model) {
  COPY(state->mass, state->lengths.mass, model->block_count);
  for (int index = 0; index < model->point_count; index++) {
    state->mass[index] += model->points[index].mass;
  }
  for (int element = 0; state->load && element < model->element_count; element++) {
    double mass = state->load[element] * state->lengths.element[element];
    state->mass[model->tail[element]] += element_share(model, element, 0) * mass;
    state->mass[model->head[element]] += element_share(model, element, 1) * mass;
  }
  for (int index = 0; index < model->carrier_count; index++) {
    const struct carrier *carrier = &model->carriers[index];
    state_load_carrier(state, carrier, carrier->mass + state->payload[index]);
  }
}

void state_load_carrier(struct state *state, const struct carrier *carrier, double mass) {
  state->mass[carrier->block] += (1 - carrier->swinging_share) * mass;
  state->mass[carrier->body] += carrier->swinging_share * mass;
}
