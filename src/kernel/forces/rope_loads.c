#include "kernel/forces/rope_loads.h"

#include "kernel/forces/step.h"
#include "kernel/model/leads.h"

static bool has_rope_loads(const struct model *model) {
  return model->rope_load_count > 0;
}

typedef void share_visitor(int block, double length, void *context);

// Each node comes twice, with the loaded metres that it takes from either side.
static void visit_stretch(const struct model *model, const struct state *state,
                          const struct rope *rope, const double bounds[2], share_visitor *visit,
                          void *context) {
  double start = 0;
  for (int index = 0; index < rope->element_count && start < bounds[1]; index++) {
    int element = rope->first_element + index;
    double length = state->lengths.element[element];
    double first = larger(bounds[0] - start, 0);
    double last = smaller(bounds[1] - start, length);
    if (last > first) {
      double lever = (first + last) / (2 * length);
      visit(model->tail[element], (last - first) * (1 - lever), context);
      visit(model->head[element], (last - first) * lever, context);
    }
    start += length;
  }
}

// m along the mesh at `time`. One that travels may reach beyond the loop's end.
static void find_bounds(const struct model *model, const struct state *state,
                        const struct rope_load *load, double time, double bounds[2]) {
  bounds[0] = load->from;
  bounds[1] = load->to;
  const struct winch *winch = winch_at_end(model, &model->ropes[load->rope], 0);
  for (int end = load->from == 0; winch && end < 2; end++) { // it moves with the rope
    bounds[end] += state_of_winch(model, state, winch)->paid_out;
  }
  if (load->travels) {
    const struct flow *flow = &state->flows[load->rope];
    double loop = state_rope_length(state, model, &model->ropes[load->rope]);
    double start = load->from + flow->total + (time - state->time) * flow->speed;
    bounds[0] = start - loop * floor(start / loop);
    bounds[1] = bounds[0] + smaller(load->to, loop) - load->from;
  }
}

static void visit_shares(const struct model *model, const struct state *state,
                         const struct rope_load *load, double time, share_visitor *visit,
                         void *context) {
  const struct rope *rope = &model->ropes[load->rope];
  double bounds[2];
  find_bounds(model, state, load, time, bounds);
  visit_stretch(model, state, rope, bounds, visit, context);
  if (load->travels) {
    double beyond = bounds[1] - state_rope_length(state, model, rope);
    visit_stretch(model, state, rope, (double[]){0, beyond}, visit, context);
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
  visit_shares(model, state, load, state->time, add_share,
               &(struct spreading){per_length, count, forces});
}

static void add_loads(const struct model *model, const struct state *state, double time,
                      enum time_side side, int count, vec3 *forces) {
  for (int index = 0; index < model->rope_load_count; index++) {
    const struct rope_load *load = &model->rope_loads[index];
    const struct schedule *force = in_force(state, &load->force_per_length);
    vec3 per_length =
        side == JUST_BEFORE ? schedule_before(force, time) : schedule_after(force, time);
    visit_shares(model, state, load, time, add_share,
                 &(struct spreading){per_length, count, forces});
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
    visit_shares(model, state, load, state->time, add_area, &sweeping);
    if (load->travels) { // the material moves past the nodes too
      struct sweeping passing = {state->carried, vec_zero()};
      visit_shares(model, state, load, state->time, add_area, &passing);
      sweeping.area = vec_add_scaled(sweeping.area, step->length, passing.area);
    }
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
