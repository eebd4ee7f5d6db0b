#include "kernel/forces/balance.h"

#include "base/rotation.h"

#include <stdlib.h>

static bool create_system(struct balance *balance, struct arena *arena) {
  const struct model *model = balance->model;
  long cut_count = 0;
  FOR_EACH_FORCE (module, model) {
    cut_count += module->list_cuts ? module->list_cuts(model, NULL) : 0;
  }
  int *cuts = NULL;
  if (!ALLOCATE(arena, cuts, cut_count)) {
    return false;
  }
  int hanging = has_travelling_carriers(model)
                    ? first_turn_block(model) - model->rider_count - model->first_body_block
                    : 0;
  struct system_layout layout = {.block_count = model->block_count,
                                 .lockable_count = model->first_rope_block,
                                 .link_count = model->element_count,
                                 .tail = model->tail,
                                 .head = model->head,
                                 .cuts = cuts,
                                 .first_condensable = model->first_body_block,
                                 .condensable_count = hanging,
                                 .sorts_chains = has_graded_rope(model)};
  FOR_EACH_FORCE (module, model) {
    layout.cut_count += module->list_cuts ? module->list_cuts(model, cuts + layout.cut_count) : 0;
  }
  bool created = system_create(&balance->system, layout, arena);
  balance->mass_damping = balance->system.matrix.grounding;
  if (created && model->settings.threads > 1 && model->element_count >= SHARED_ELEMENTS) {
    balance->system.worker = worker_create();
  }
  return created;
}

static void create_workspaces(struct balance *balance, struct arena *arena) {
  const struct model *model = balance->model;
  ALLOCATE(arena, balance->workspaces, model->force_count);
  for (int index = 0; balance->workspaces && index < model->force_count; index++) {
    const struct force_module *module = model->forces[index];
    balance->workspaces[index] = module->create ? module->create(balance, arena) : NULL;
  }
}

bool balance_create(struct balance *balance, const struct model *model, const struct state *state,
                    struct arena *arena) {
  *balance = (struct balance){.model = model, .state = state, .mass = state->mass, .runaway = -1};
  int nodes = model->first_rope_block;
  ALLOCATE_ALIGNED(arena, balance->displacement, model->block_count, nodes);
  ALLOCATE_ALIGNED(arena, balance->drift, model->block_count, nodes);
  ALLOCATE_ALIGNED(arena, balance->load, model->block_count, nodes);
  ALLOCATE_ALIGNED(arena, balance->residual, model->block_count, nodes);
  ALLOCATE_ALIGNED(arena, balance->correction, model->block_count, nodes);
  ALLOCATE_ALIGNED(arena, balance->scratch, model->block_count, nodes);
  ALLOCATE_ALIGNED(arena, balance->block_stiffness, model->block_count, nodes);
  ALLOCATE(arena, balance->outcomes, model->batch_count);
  ALLOCATE(arena, balance->scales, model->rope_count + 1L);
  ALLOCATE(arena, balance->allowances, model->rope_count + 1L);
  ALLOCATE(arena, balance->drive_rows, drive_row_count(model));
  ALLOCATE(arena, balance->flows, model->rope_count);
  balance->motion =
      (struct motion){state->position, balance->displacement, balance->drift, 0, state, 0};
  balance->context = (struct contact_context){.state = state,
                                              .drive_rows = balance->drive_rows,
                                              .drive_row_count = drive_row_count(model),
                                              .model = model,
                                              .system = &balance->system,
                                              .origin = state->position,
                                              .displacement = balance->displacement,
                                              .drift = balance->drift,
                                              .flows = model->has_flow ? balance->flows : NULL,
                                              .carried = state->carried,
                                              .mass = state->mass,
                                              .kinks = &balance->kinks,
                                              .grooves = state->grooves,
                                              .block_stiffness = balance->block_stiffness,
                                              .end_share = 1};
  cables_create(&balance->cables, model, arena);
  create_workspaces(balance, arena);
  balance->context.tension = balance->cables.tension;
  return create_system(balance, arena) && contact_set_create(&balance->contacts, model, arena) &&
         delassus_create(&balance->delassus, model->block_count, arena);
}

void balance_destroy(struct balance *balance) {
  worker_destroy(balance->system.worker);
  system_destroy(&balance->system);
  contact_set_destroy(&balance->contacts);
  delassus_destroy(&balance->delassus);
  free(balance->windows);
}

void balance_set_locks(struct balance *balance, const struct state *state, double time,
                       bool at_rest) {
  const struct model *model = balance->model;
  unsigned char *locked = balance->system.locked;
  for (int block = 0; block < model->first_body_block; block++) {
    locked[block] =
        (unsigned char)(block < model->point_count ? point_held_axes(&model->points[block], time)
                                                   : ALL_AXES);
  }
  for (const struct point *at = model->points; at < model->points + model->point_count; at++) {
    if (at->turn_block >= 0) {
      locked[at->turn_block] = point_clamps(at) && time <= at->release_at ? ALL_AXES : 0;
    }
  }
  for (int index = 0; index < model->rider_count; index++) {
    locked[model->riders[index].block] = ALL_AXES & ~1;
  }
  for (int index = 0; index < model->wheel_count; index++) {
    const struct wheel *wheel = &model->wheels[index];
    bool turns = !balance->context.statics && !(at_rest && wheel_is_driven(wheel)) &&
                 !wheel_is_imposed(wheel, state->wheels[index].trip_time, time);
    bool winched = wheel->slide.winch_speed > 0 && !balance->context.statics;
    bool slides = wheel->slide.given && !winched &&
                  (time <= wheel->slide.lock_at || balance->context.splicing);
    locked[wheel->block] &= (unsigned char)~(turns << WHEEL_SPIN | slides << wheel->travel_axis);
  }
}

FOR_EACH_PROCESSOR
void balance_prepare(struct balance *balance) {
  const struct model *model = balance->model;
  double *stiffness = balance->block_stiffness;
  INDEPENDENT_ROUNDS
  for (long block = 0; block < model->block_count; block++) {
    vec3 diagonal = vec_at(balance->mass_damping.diagonal, block);
    stiffness[block] = (diagonal.x + diagonal.y + diagonal.z) * (1.0 / 3);
  }
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    for (const struct element_batch *batch = rope->batches;
         batch < rope->batches + rope->batch_count; batch++) {
      for (int end = 0; end < 2; end++) {
        double *nodes = &stiffness[end ? batch->head : batch->tail];
        INDEPENDENT_ROUNDS
        for (long index = 0; index < batch->count; index++) {
          nodes[index] += balance->cables.stiffness[batch->first + index];
        }
      }
    }
  }
  for (int index = 0; index < model->passage_count; index++) {
    const struct passage *passage = &model->passages[index];
    int element = rope_element(&model->ropes[passage->rope], passage->laid_node);
    balance->block_stiffness[model->wheels[passage->wheel].block] +=
        balance->cables.stiffness[element];
  }
  for (int block = 0; block < model->first_rope_block; block++) {
    int element = balance->kinks.of_block ? balance->kinks.of_block[block].element : -1;
    stiffness[block] =
        larger(1e-6, stiffness[block] + (element < 0 ? 0 : balance->cables.stiffness[element]));
  }
}

void balance_add_batch_ends(const struct balance *balance, vec3 *forces) {
  const struct model *model = balance->model;
  for (int index = 0; index < model->batch_count; index++) {
    const struct element_batch *batch = &model->batches[index];
    for (int end = 0; end < 2; end++) {
      vec3 *force = &forces[end ? batch->head + batch->count - 1 : batch->tail];
      *force = vec_add(*force, balance->outcomes[index].ends[end]);
    }
  }
}

void balance_begin_statics(struct balance *balance, const struct state *state) {
  balance->motion.rate = balance->motion.time = 0;
  balance->history = (struct step_history){0};
  COPY(balance->flows, state->flows, balance->model->rope_count);
  CALL_FORCES(balance->model, begin_statics, state, balance);
}

void balance_find_loads(const struct balance *balance, const struct state *state, double time,
                        enum time_side side, vec3 *load) {
  const struct model *model = balance->model;
  dead_loads(model, state, time, side, load);
  CALL_FORCES(model, add_loads, model, state, time, side, model->block_count, load);
}

void balance_set_damping(struct balance *balance) {
  const struct model *model = balance->model;
  set_rope_damping(model, balance->state, balance->motion.origin, balance->displacement,
                   balance->mass_damping);
  CALL_FORCES(model, add_dampers, model, balance->state, balance->motion.origin,
              balance->mass_damping);
}

void balance_advance_modules(struct balance *balance, double share) {
  const struct model *model = balance->model;
  CALL_FORCES(model, advance, balance, balance->correction, share);
  for (int block = first_turn_block(model); block < model->first_rope_block; block++) {
    if (!system_is_immobile(&balance->system, block)) {
      balance->displacement[block] = rotation_compose(vec_scale(share, balance->correction[block]),
                                                      balance->displacement[block]);
    }
    balance->correction[block] = vec_zero();
  }
}

void balance_commit_modules(const struct balance *balance, struct state *state) {
  CLEAR(state->outer_load, balance->model->point_count);
  CALL_FORCES(balance->model, commit, state, balance);
}

FOR_EACH_PROCESSOR
void balance_commit_positions(struct balance *balance, struct state *state) {
  const struct model *model = balance->model;
  for (int block = first_turn_block(model); block < model->first_rope_block; block++) {
    state->position[block] = rotation_compose(balance->displacement[block], state->position[block]);
    balance->displacement[block] = vec_zero();
  }
  INDEPENDENT_ROUNDS
  for (long index = 0; index < 3L * model->block_count; index++) {
    components(state->position)[index] += components(balance->displacement)[index];
    components(balance->displacement)[index] = 0;
  }
}
