#include "kernel/forces/rope_loads.h"

#include "kernel/forces/step.h"

static bool has_rope_loads(const struct model *model) {
  return model->rope_load_count > 0;
}

typedef void share_visitor(int block, double length, void *context);

// Each node comes twice, with the loaded metres that it takes from either side.
static void visit_shares(const struct model *model, const struct state *state,
                         const struct rope_load *load, share_visitor *visit, void *context) {
  const struct rope *rope = &model->ropes[load->rope];
  double start = 0;
  for (int index = 0; index < rope->element_count && start < load->to; index++) {
    int element = rope->first_element + index;
    double length = state->lengths.element[element];
    double first = larger(load->from - start, 0);
    double last = smaller(load->to - start, length);
    if (last > first) {
      double lever = (first + last) / (2 * length);
      visit(model->tail[element], (last - first) * (1 - lever), context);
      visit(model->head[element], (last - first) * lever, context);
    }
    start += length;
  }
}

struct spreading {
  vec3 per_length; // N/m
  int count;
  vec3 *forces;
};

static void add_share(int block, double length, void *context) {
  struct spreading *spreading = context;
  if (block < spreading->count) {
    spreading->forces[block] =
        vec_add_scaled(spreading->forces[block], length, spreading->per_length);
  }
}

void rope_load_spread(const struct model *model, const struct state *state,
                      const struct rope_load *load, vec3 per_length, int count, vec3 *forces) {
  visit_shares(model, state, load, add_share, &(struct spreading){per_length, count, forces});
}

static void add_loads(const struct model *model, const struct state *state, double time,
                      enum time_side side, int count, vec3 *forces) {
  for (int index = 0; index < model->rope_load_count; index++) {
    const struct rope_load *load = &model->rope_loads[index];
    rope_load_spread(model, state, load,
                     side == JUST_BEFORE
                         ? schedule_before(in_force(state, &load->force_per_length), time)
                         : schedule_after(in_force(state, &load->force_per_length), time),
                     count, forces);
  }
}

struct sweeping {
  const vec3 *displacement;
  vec3 area; // m^2: the displacement, integrated along the loaded rope
};

static void add_area(int block, double length, void *context) {
  struct sweeping *sweeping = context;
  sweeping->area = vec_add_scaled(sweeping->area, length, sweeping->displacement[block]);
}

// The true work is that of the trapezoidal rule. What the scheme's own loads do less is numerical.
static void add_energy(const struct scheme_step *step, struct state *state,
                       const struct balance *balance) {
  const struct model *model = balance->model;
  for (int index = 0; index < model->rope_load_count; index++) {
    const struct rope_load *load = &model->rope_loads[index];
    struct sweeping sweeping = {balance->displacement, vec_zero()};
    visit_shares(model, state, load, add_area, &sweeping);
    double start = vec_dot(sweeping.area,
                           schedule_after(in_force(state, &load->force_per_length), state->time));
    double end = vec_dot(sweeping.area,
                         schedule_before(in_force(state, &load->force_per_length), step->end_time));
    state->energy.work += (start + end) / 2;
    state->energy.numerical += (0.5 - step->theta) * (end - start);
  }
}

const struct force_module ROPE_LOAD_FORCES = {
    .name = "Loads along ropes",
    .applies = has_rope_loads,
    .add_loads = add_loads,
    .add_energy = add_energy,
};
