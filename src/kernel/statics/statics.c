#include "kernel/statics/statics.h"

#include "kernel/statics/groups.h"

bool statics_create(struct statics *statics, struct arena *arena) {
  const struct model *model = statics->model;
  ALLOCATE(arena, statics->motions, model->rope_count);
  ALLOCATE(arena, statics->ratios, model->passage_count);
  ALLOCATE(arena, statics->flow_signs, model->rope_count);
  ALLOCATE(arena, statics->holds, model->wheel_count);
  ALLOCATE(arena, statics->parked, model->point_count);
  ALLOCATE(arena, statics->pins, model->rope_count);
  ALLOCATE(arena, statics->readings, model->passage_count);
  ALLOCATE(arena, statics->groups, model->block_count);
  if (model->winch_count > 0) {
    ALLOCATE(arena, statics->winched, model->block_count);
    ALLOCATE(arena, statics->winched_rims, model->passage_count);
    ALLOCATE(arena, statics->unwinched, model->block_count);
  }
  if (!contact_set_create(&statics->saved_contacts, model, arena)) {
    return false;
  }
  statics_stop(statics);
  find_groups(model, statics->groups);
  return true;
}

void statics_stop(struct statics *statics) {
  statics->running = false;
  for (int rope = 0; rope < statics->model->rope_count; rope++) {
    statics->motions[rope] = (struct steady_motion){.drive = -1, .pulled_node = -1};
  }
}

void statics_destroy(struct statics *statics) {
  contact_set_destroy(&statics->saved_contacts);
}

void statics_reset(struct statics *statics) {
  const struct model *model = statics->model;
  struct state *state = statics->state;
  COPY(state->position, model->laid_position, model->block_count);
  CLEAR(state->velocity, model->block_count);
  CALL_FORCES(model, take_shape, model, state);
  COPY(state->tension, model->laid_tension, model->element_count);
  for (struct rod_walk at = first_rod_element(model); at.rope; next_rod_element(model, &at)) {
    state->rods[at.element].stress.shear = vec_zero(); // a seed's is mostly false
  }
  for (int index = 0; index < model->passage_count; index++) {
    statics->ratios[index] = model->passages[index].laid_ratio;
  }
  contact_set_reset(&statics->balance->contacts, model);
  read_passages(model, state, &statics->balance->contacts, statics->readings);
  statics->pin_count = 0;
}

bool point_holds_rope(const struct statics *statics, const struct rope *rope, int node) {
  int block = rope_block(statics->model, rope, node);
  if (block >= statics->model->point_count) {
    return false;
  }
  int held = statics->parked[block] ? ALL_AXES : statics->model->points[block].held_axes;
  vec3 tangent = node_tangent(statics->model, statics->state, rope, node);
  vec3 free_part =
      vec(held & 1 ? 0 : tangent.x, held & 2 ? 0 : tangent.y, held & 4 ? 0 : tangent.z);
  return held == ALL_AXES || (held != 0 && vec_length(free_part) < 0.1);
}

bool rope_is_anchored(const struct statics *statics, const struct rope *rope) {
  for (int index = 0; index < rope->mark_count; index++) {
    if (point_holds_rope(statics, rope, rope->marks[index].node)) {
      return true;
    }
  }
  return false;
}
