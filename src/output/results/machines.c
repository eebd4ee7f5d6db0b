#include "output/results/machines.h"

#include "kernel/model/leads.h"
#include "kernel/statics/groups.h"

static void renumber(int *numbers, int count, int from, int to) {
  for (int index = 0; index < count; index++) {
    numbers[index] = numbers[index] == from ? to : numbers[index];
  }
}

bool machines_create(struct machines *machines, const struct model *model,
                     const struct state *state, struct arena *arena) {
  machines->state = state;
  int *groups = NULL;
  ALLOCATE(arena, groups, model->wheel_count > 0 ? model->block_count : 0);
  ALLOCATE(arena, machines->of_rope, model->rope_count);
  ALLOCATE(arena, machines->of_wheel, model->wheel_count);
  if (arena->exhausted || model->wheel_count == 0) {
    return !arena->exhausted;
  }
  find_groups(model, groups);
  for (int rope = 0; rope < model->rope_count; rope++) {
    machines->of_rope[rope] = groups[rope_block(model, &model->ropes[rope], 0)];
  }
  for (int wheel = 0; wheel < model->wheel_count; wheel++) {
    machines->of_wheel[wheel] = -1 - wheel; // alone, until a rope is found on it
  }
  for (const struct passage *passage = model->passages;
       passage < model->passages + model->passage_count; passage++) {
    int from = machines->of_wheel[passage->wheel];
    int to = machines->of_rope[passage->rope];
    if (from >= 0 && from != to) {
      renumber(machines->of_rope, model->rope_count, from, to);
      renumber(machines->of_wheel, model->wheel_count, from, to);
    }
    machines->of_wheel[passage->wheel] = to;
  }
  FOR_EACH_WINCH (winch, model) {
    machines->of_wheel[winch->wheel] = machines->of_rope[winch->rope];
  }
  return true;
}

int next_working_wheel(const struct machines *machines, const struct model *model, int wheel,
                       int after) {
  for (int other = after + 1; other < model->wheel_count; other++) {
    if (model->wheels[other].tower < 0 && machines->of_wheel[other] == machines->of_wheel[wheel] &&
        wheel_must_grip_in(machines->state, &model->wheels[other])) {
      return other;
    }
  }
  return -1;
}

double machine_wave_time(const struct machines *machines, const struct model *model, int wheel) {
  double time = 0;
  for (int index = 0; index < model->rope_count; index++) {
    const struct rope *rope = &model->ropes[index];
    if (machines->of_rope[index] == machines->of_wheel[wheel]) {
      time += rope->length * sqrt((rope->material.mass_per_length + rope->bulk.load) /
                                  rope->material.axial_stiffness);
    }
  }
  return time;
}
