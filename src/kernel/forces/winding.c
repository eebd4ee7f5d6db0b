#include "kernel/forces/winding.h"

// In elements. A node joins or leaves close to the winch, where the rope has the least kink to
// lose or gain, and so the least jolt.
static const double SHORT_LEAD = 0.15, LONG_LEAD = 1.3;
static const double LONGEST_LEAD = 3; // once the spare nodes are gone

static const double BLOCKING_WRAP = 0.5; // rad: a rope's end cannot pass a wheel that bends it more

double shortest_lead(const struct model *model, const struct winch *winch) {
  const struct rope *rope = &model->ropes[winch->rope];
  return smaller(rope_mean_element(rope) / 10, rope->length / 1000);
}

struct winding {
  const struct model *model;
  struct state *state;
  const struct winch *winch;
  const struct rope *rope;
  struct winch_state *own;
  double length;            // m, of the lead
  double strain, straining; // beyond the free length, and its change in the last step
  double tension;           // N
};

static void set_element(const struct winding *winding, int element, double length) {
  struct state *state = winding->state;
  state->lengths.element[element] = length;
  state->extension[element] = winding->strain * length;
  state->last_extending[element] = winding->straining * length;
  state->tension[element] = winding->tension;
}

static int tip_block(const struct winding *winding) {
  return winch_block(winding->model, winding->winch, winding->own->wound);
}

static double free_element_length(const struct winding *winding, int count) {
  return unwound_length(winding->model, winding->rope,
                        winch_element(winding->model, winding->winch, count));
}

// The node takes the place and the history of the material there, which slides along the lead.
static void let_node_off(struct winding *winding) {
  struct state *state = winding->state;
  int point = winding->winch->point;
  int drum = winding->model->wheels[winding->winch->wheel].block;
  int tip = tip_block(winding);
  double length = free_element_length(winding, --winding->own->wound);
  double share = 1 - length / winding->length;
  vec3 sliding = vec_scale((1 - share) / winding->length,
                           vec_subtract(state->position[tip], state->position[point]));
  int block = tip_block(winding);
  state->position[block] = vec_blend(state->position[point], state->position[tip], share);
  vec3 *const motions[] = {state->velocity, state->last_velocity, state->last_move};
  for (int index = 0; index < 3; index++) {
    vec3 *motion = motions[index];
    motion[block] =
        vec_add_scaled(vec_blend(motion[point], motion[tip], share), motion[drum].x, sliding);
  }
  set_element(winding, winch_element(winding->model, winding->winch, winding->own->wound), length);
  winding->length -= length;
}

static void take_node_on(struct winding *winding) {
  const struct state *state = winding->state;
  int element = winch_element(winding->model, winding->winch, winding->own->wound++);
  double length = winding->length + state->lengths.element[element];
  double chord =
      vec_distance(state->position[tip_block(winding)], state->position[winding->winch->point]);
  winding->strain =
      chord / length - 1 - winding->rope->material.thermal_expansion * state->thermal_change;
  winding->straining =
      (winding->straining * winding->length + state->last_extending[element]) / length;
  winding->tension += (state->tension[element] - winding->tension) * (1 - winding->length / length);
  winding->length = length;
}

// The wheel that the rope meets first from one of its ends, or NULL.
static const struct passage *outer_passage(const struct model *model, const struct rope *rope,
                                           int end) {
  return rope->passage_count == 0
             ? NULL
             : &model->passages[rope->first_passage + end * (rope->passage_count - 1)];
}

// m from a passage's wheel to a block, beyond where the groove takes hold.
static double room_at_wheel(const struct model *model, const struct passage *passage,
                            const vec3 *position, int block) {
  return vec_distance(wheel_centre(&model->wheels[passage->wheel], position), position[block]) -
         passage->contact_radius - passage->lead_gap;
}

static bool is_parted(const struct winding *winding) {
  return element_is_parted(winding->state, winch_element(winding->model, winding->winch, 0));
}

// The drum takes no parted end, no point, no carrier, no node that is on a wheel and none of the
// other lead.
static bool can_take_node(const struct winding *winding) {
  const struct model *model = winding->model;
  const struct winch *other = winch_at_end(model, winding->rope, !winding->winch->end);
  const struct passage *passage = outer_passage(model, winding->rope, winding->winch->end);
  int tip = tip_block(winding);
  int others = other ? state_of_winch(model, winding->state, other)->wound : 0;
  bool is_free = tip >= model->first_rope_block &&
                 winding->own->wound + others < winding->rope->element_count &&
                 (!passage || room_at_wheel(model, passage, winding->state->position, tip) > 0);
  int next = is_free ? winch_element(model, winding->winch, winding->own->wound) : 0;
  is_free = is_free && !is_parted(winding) && !element_is_parted(winding->state, next);
  for (int index = 0; is_free && index < model->carrier_count; index++) {
    is_free = model->carriers[index].travels
                  ? winding->state->carriers[index].anchor.element != next
                  : model->carriers[index].block != tip;
  }
  return is_free;
}

// m between two neighbours in the rope's path: from the rope's start or the wheel before `number`,
// to the wheel `number` or the rope's end. Infinite if one may pass the other.
static double room_before(const struct model *model, const struct rope *rope, int number,
                          const vec3 *position) {
  const struct passage *next = &model->passages[rope->first_passage + number];
  if (number == 0 || number == rope->passage_count) {
    const struct passage *passage = outer_passage(model, rope, number > 0);
    int block = rope_block(model, rope, number > 0 ? rope->element_count : 0);
    return passage->laid_wrap > BLOCKING_WRAP ? room_at_wheel(model, passage, position, block)
                                              : INFINITY;
  }
  const struct wheel *first = &model->wheels[next[-1].wheel];
  const struct wheel *second = &model->wheels[next->wheel];
  return vec_distance(wheel_centre(first, position), wheel_centre(second, position)) -
         first->radius - second->radius;
}

// Whether the winch has hauled its load or a block into a wheel.
static bool is_overwound(const struct winding *winding) {
  const struct model *model = winding->model;
  const struct rope *rope = winding->rope;
  for (int number = 0; rope->passage_count > 0 && number <= rope->passage_count; number++) {
    if (room_before(model, rope, number, winding->state->position) < 0 &&
        room_before(model, rope, number, model->laid_position) > 0) {
      return true;
    }
  }
  return false;
}

static enum winch_stop find_stop(const struct winding *winding, double speed) {
  if (speed > 0) {
    double slack = 1e-9 * winding->rope->length;
    return winding->own->paid_out > winding->winch->stored + slack ? WINCH_EMPTY : WINCH_RUNS;
  }
  if (speed < 0 && winding->length < shortest_lead(winding->model, winding->winch)) {
    return WINCH_FULL;
  }
  return speed < 0 && is_overwound(winding) ? WINCH_OVERWOUND : WINCH_RUNS;
}

// Spaces the spare nodes evenly, and shares the lead out among its elements.
static void lay_lead(const struct winding *winding) {
  struct state *state = winding->state;
  int count = winding->own->wound;
  int first = winch_element(winding->model, winding->winch, winding->winch->end ? count - 1 : 0);
  for (int element = first; element < first + count; element++) {
    set_element(winding, element, winding->length / count);
  }
  int from = winding->model->tail[first];
  int to = winding->model->head[first + count - 1];
  vec3 *const arrays[] = {state->position, state->velocity, state->last_velocity, state->last_move};
  for (int index = 0; index < 4; index++) {
    vec3 start = arrays[index][from];
    vec3 pitch = vec_scale(1.0 / count, vec_subtract(arrays[index][to], start));
    vec3 *spare = &arrays[index][winding->model->head[first]];
    for (int node = 1; node < count; node++) {
      spare[node - 1] = vec_add_scaled(start, node, pitch);
    }
  }
}

// The lead is left long enough for what the next step may haul in.
static void wind_rope(const struct model *model, struct state *state, const struct winch *winch) {
  int drum = model->wheels[winch->wheel].block;
  struct winch_state *own = state_of_winch(model, state, winch);
  struct lead lead = lead_of(model, state, winch);
  double each = state->lengths.element[lead.first];
  double paid_out = state->position[drum].at[WHEEL_SPIN];
  struct winding winding = {model,
                            state,
                            winch,
                            &model->ropes[winch->rope],
                            own,
                            lead.length + (paid_out - own->paid_out),
                            state->extension[lead.first] / each,
                            state->last_extending[lead.first] / each,
                            state->tension[lead.first]};
  own->paid_out = paid_out;
  double speed = state->velocity[drum].at[WHEEL_SPIN];
  double haul = larger(0, -speed) * smaller(model->settings.step, 2 * state->step_taken);
  while (winding.length - haul < SHORT_LEAD * rope_mean_element(winding.rope) &&
         can_take_node(&winding)) {
    take_node_on(&winding);
  }
  while (own->wound > 1 && speed > 0 && !is_parted(&winding) &&
         winding.length > free_element_length(&winding, own->wound - 1) +
                              (LONG_LEAD - 1) * rope_mean_element(winding.rope)) {
    let_node_off(&winding);
  }
  lay_lead(&winding);
  if (own->stop == WINCH_RUNS && (own->stop = find_stop(&winding, speed)) != WINCH_RUNS) {
    own->stop_time = state->time;
    state->last_step = 0; // BDF2 restarts
  }
}

void wind_ropes(const struct model *model, struct state *state) {
  FOR_EACH_WINCH (winch, model) {
    wind_rope(model, state, winch);
  }
  state_follow_lengths(state, model);
  state_gather_masses(state, model);
}

bool check_winches(const struct model *model, const struct state *state,
                   struct diagnostics *diagnostics) {
  FOR_EACH_WINCH (winch, model) {
    struct lead lead = lead_of(model, state, winch);
    const struct winch_state *own = state_of_winch(model, state, winch);
    if (lead.count == 1 && !element_is_parted(state, lead.first) && own->paid_out > 0 &&
        own->stop == WINCH_RUNS &&
        lead.length > LONGEST_LEAD * rope_mean_element(&model->ropes[winch->rope])) {
      return fail(diagnostics, FAILURE_SOLVE,
                  "%s has paid out %.4g m at time %.6g s, which is more than was foreseen and "
                  "meshed; give the rope on its drum as %s.stored, and run it from the start",
                  model->wheels[winch->wheel].name, own->paid_out, state->time,
                  model->wheels[winch->wheel].name);
    }
  }
  return true;
}
