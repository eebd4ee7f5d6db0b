// A rope parts, where it is cut or where its tension reaches the breaking force.
#include "kernel/dynamics/accident_rules.h"
#include "kernel/measure/readings.h"
#include "kernel/model/leads.h"

// N. An open rope's tension is greater at its end than in the middle of its last element.
static double peak_tension(const struct model *model, const struct state *state,
                           const struct rope *rope, int element) {
  int node = element - rope->first_element;
  double tension = state->tension[element];
  if (!rope->closed && node == 0) {
    tension = larger(tension, node_tension(model, state, rope, 0));
  }
  if (!rope->closed && node + 1 == rope->element_count) {
    tension = larger(tension, node_tension(model, state, rope, node + 1));
  }
  return tension;
}

struct element_range {
  int first, end;
};

static struct element_range elements_at_risk(const struct model *model, const struct state *state,
                                             const struct accident *accident) {
  const struct rope *rope = &model->ropes[accident->rope];
  if (isnan(accident->at)) {
    return (struct element_range){rope->first_element, rope->first_element + rope->element_count};
  }
  int element = anchor_moved(model, state->lengths.element, anchor_at_start(model, accident->rope),
                             accident->at)
                    .element;
  return (struct element_range){element, element + 1};
}

static double time_to_overload(const struct occasion *occasion) {
  const struct model *model = occasion->model;
  const struct state *state = occasion->state;
  const struct accident *accident = occasion->accident;
  const struct rope *rope = &model->ropes[accident->rope];
  struct element_range range = elements_at_risk(model, state, accident);
  double least = INFINITY;
  for (int element = range.first; element < range.end; element++) {
    double reserve = accident->strength - peak_tension(model, state, rope, element);
    double rise = rope->material.axial_stiffness * state->last_extending[element] /
                  state->lengths.element[element];
    if (reserve < 0) {
      return 0;
    }
    if (rise > 0 && state->tension[element] > 0 && state->step_taken > 0) {
      least = smaller(least, state->step_taken * reserve / rise);
    }
  }
  return larger(least, DBL_MIN);
}

// A winch's lead acts as one element, and parts as one.
static void include_lead(const struct model *model, const struct state *state,
                         struct accident_state *own) {
  FOR_EACH_WINCH (winch, model) {
    struct lead lead = lead_of(model, state, winch);
    if (own->element >= lead.first && own->element < lead.first + lead.count) {
      own->element = lead.first;
      own->element_count = lead.count;
    }
  }
}

static void part_rope(const struct occasion *occasion) {
  const struct model *model = occasion->model;
  struct state *state = occasion->state;
  const struct accident *accident = occasion->accident;
  struct accident_state *own = occasion->own;
  const struct rope *rope = &model->ropes[accident->rope];
  struct element_range range = elements_at_risk(model, state, accident);
  own->value = -1;
  for (int element = range.first; element < range.end; element++) {
    double tension = peak_tension(model, state, rope, element);
    own->element = tension > own->value ? element : own->element;
    own->value = larger(own->value, tension);
  }
  own->place =
      anchor_blend(model, (struct anchor){accident->rope, own->element, 0.5}, state->position);
  own->element_count = 1;
  include_lead(model, state, own);
  for (int element = own->element; element < own->element + own->element_count; element++) {
    state->extension[element] = -state->lengths.element[element];
    state->tension[element] = state->last_extending[element] = 0;
    state->parted[element] = true;
  }
}

const struct accident_rules BREAK_RULES = {time_to_overload, part_rope};
