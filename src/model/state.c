#include "model/state.h"

bool state_create(struct state *state, const struct model *model, struct arena *arena) {
  *state = (struct state){0};
  ALLOCATE(arena, state->position, model->block_count);
  ALLOCATE(arena, state->velocity, model->block_count);
  ALLOCATE(arena, state->mass, model->block_count);
  ALLOCATE(arena, state->tension, model->element_count);
  ALLOCATE(arena, state->extension, model->element_count);
  ALLOCATE(arena, state->payload, model->carrier_count);
  ALLOCATE(arena, state->end_load, model->point_count);
  ALLOCATE(arena, state->support_load, first_rope_block(model));
  ALLOCATE(arena, state->last_move, model->block_count);
  ALLOCATE(arena, state->last_velocity, model->block_count);
  ALLOCATE(arena, state->last_extending, model->element_count);
  return !arena->exhausted;
}

void state_gather_masses(struct state *state, const struct model *model) {
  COPY(state->mass, model->rope_mass, model->block_count);
  for (int index = 0; index < model->point_count; index++) {
    state->mass[index] += model->points[index].mass;
  }
  for (int index = 0; index < model->carrier_count; index++) {
    const struct carrier *carrier = &model->carriers[index];
    state->mass[carrier->block] += carrier->mass + state->payload[index];
  }
}

vec3 state_block_mass(const struct state *state, const struct model *model, int block) {
  if (block < model->point_count || block >= first_rope_block(model)) {
    return vec(state->mass[block], state->mass[block], state->mass[block]);
  }
  const struct wheel *wheel = &model->wheels[block - model->point_count];
  return vec(wheel->inertia / square(wheel->radius), wheel->slide.mass, 0);
}
