#include "machines/ropeway/span_readings.h"

#include "machines/ropeway/line.h"

#include <string.h>

struct support_name support_name(const struct wheel *wheel) {
  struct support_name name;
  const char *own = wheel_own_name(wheel);
  format_text(name.text, sizeof name.text, "%.*s", (int)strcspn(own, "."), own);
  return name;
}

double support_chainage(const struct model *model, int support, const struct wheel *wheel) {
  if (model->plan) {
    return model->plan->corners[support].chainage;
  }
  return wheel->tower < 0 ? wheel->centre.x : wheel->corner.x;
}

// The towers are the wheels after the bullwheels, from the bottom and then by side.
bool span_readings_create(struct span_readings *spans, const struct model *model,
                          struct arena *arena) {
  const struct rope *haul = &model->ropes[model->rope_count - 1];
  *spans = (struct span_readings){0};
  if (haul->station_count == 0) {
    return true;
  }
  int sites = 0;
  for (int index = 0; index < model->wheel_count; index++) {
    sites += model->wheels[index].tower == index && !model->wheels[index].is_saddle;
  }
  spans->count = sites / 2 + 1;
  for (int side = SIDE_UP; side <= SIDE_DOWN; side++) {
    if (!ALLOCATE(arena, spans->sides[side], spans->count)) {
      return false;
    }
    spans->sides[side][0].ends[0] = &model->wheels[haul->stations[END_BOTTOM].wheel];
    spans->sides[side][spans->count - 1].ends[1] = &model->wheels[haul->stations[END_TOP].wheel];
  }
  for (int index = 0, site = 0; index < model->wheel_count; index++) {
    if (model->wheels[index].tower == index && !model->wheels[index].is_saddle) {
      struct span_reading *below = &spans->sides[site % 2][site / 2];
      below[0].ends[1] = below[1].ends[0] = &model->wheels[index];
      site++;
    }
  }
  const struct ground *terrain = &model->terrain;
  for (int place = 0; place < 2 * spans->count; place++) {
    struct span_reading *span = &spans->sides[place % 2][place / 2];
    span->heading = model->plan ? model->plan->corners[place / 2].heading : vec(1, 0, 0);
    span->has_terrain =
        terrain->corner_count > 0 &&
        terrain->corners[0].x < support_chainage(model, place / 2 + 1, span->ends[1]) &&
        terrain->corners[terrain->corner_count - 1].x >
            support_chainage(model, place / 2, span->ends[0]);
  }
  return true;
}

// One side of the rope, with its nodes counted from the bottom.
struct rope_side {
  const struct model *model;
  const struct state *state;
  const struct rope *rope;
  int first, step, count; // the rope's node at the bottom, +1 or -1, and the number of elements
};

static inline vec3 node_place(const struct rope_side *side, int node) {
  return side->state
      ->position[rope_block(side->model, side->rope, side->first + node * side->step)];
}

// That from `node` to the next.
static inline int element_above(const struct rope_side *side, int node) {
  return rope_element(side->rope, side->first + node * side->step - (side->step < 0));
}

static void read_end(const struct rope_side *side, int node, struct span_reading *span, int end) {
  vec3 chord = vec_subtract(node_place(side, node + 1), node_place(side, node));
  span->tension[end] = side->state->tension[element_above(side, node)];
  span->angle[end] = atan2(chord.z, vec_dot(span->heading, chord));
}

static void begin_span(struct span_reading *span, const struct state *state) {
  for (int end = 0; end < 2; end++) {
    const struct wheel *wheel = span->ends[end];
    span->corners[end] = wheel->tower < 0 ? wheel_centre(wheel, state->position) : wheel->corner;
  }
  span->length = span->sag = 0;
  span->clearance.height = INFINITY;
  span->clearance.facet += span->clearance.facet == 0;
}

// m along the line. A bullwheel's groove bends the rope into its plane.
static double reach_of(const struct wheel *wheel, double span) {
  return smaller(wheel->tower < 0 ? wheel->radius : wheel->reach, span / 3);
}

// Through the upright plane that halves the tower's turn.
static bool has_passed_end(const struct span_reading *span, vec3 place) {
  return span->ends[1]->tower >= 0 &&
         vec_dot(wheel_heading(span->ends[1]), vec_subtract(place, span->corners[1])) >= 0;
}

// Reads the span whose lowest node is `node`, and returns the first node beyond it.
static int read_span(const struct rope_side *side, int node, struct span_reading *span) {
  const struct ground *terrain = &side->model->terrain;
  vec3 lower = seen_along(span->heading, span->corners[0]);
  vec3 upper = seen_along(span->heading, span->corners[1]);
  double slope = (upper.z - lower.z) / (upper.x - lower.x);
  double clear[2] = {lower.x + reach_of(span->ends[0], upper.x - lower.x),
                     upper.x - reach_of(span->ends[1], upper.x - lower.x)};
  int ends[2] = {node, node};
  vec3 from = node_place(side, node);
  if (span->has_terrain) {
    clearance_offer(&span->clearance, terrain, from);
  }
  for (; node < side->count && !has_passed_end(span, from); node++) {
    vec3 to = node_place(side, node + 1);
    span->length += side->state->lengths.element[element_above(side, node)];
    double along = vec_dot(span->heading, to);
    if (vec_dot(span->heading, from) < clear[0]) {
      ends[0] = node + 1;
    } else if (along < clear[1]) {
      ends[1] = node;
      span->sag = larger(span->sag, lower.z + slope * (along - lower.x) - to.z);
    }
    if (span->has_terrain) {
      bool is_gap = element_is_parted(side->state, element_above(side, node));
      clearance_offer_segment(&span->clearance, terrain, is_gap ? to : from, to);
    }
    from = to;
  }
  read_end(side, ends[0], span, 0);
  read_end(side, ends[1], span, 1);
  if (span->has_terrain && isinf(span->clearance.height)) { // the terrain ends between two nodes
    clearance_offer_nearest(&span->clearance, terrain, from);
  }
  return node;
}

// A grip may lie between two nodes.
static void read_carriers(const struct rope_side *side, struct span_reading *spans, int count) {
  const struct model *model = side->model;
  for (int index = 0; index < model->carrier_count; index++) {
    const struct carrier *carrier = &model->carriers[index];
    int node = carrier->travels
                   ? side->state->carriers[index].anchor.element - side->rope->first_element
                   : carrier->node;
    if (&model->ropes[carrier->rope] != side->rope || side->state->carriers[index].has_fallen ||
        rope_wrap(side->rope, (node - side->first) * side->step) > side->count) {
      continue;
    }
    vec3 grip = side->state->position[carrier->block];
    struct span_reading *span = spans + (model->plan ? plan_leg_at(model->plan, grip) : 0);
    while (!model->plan && span < spans + count - 1 && grip.x > span->corners[1].x) {
      span++;
    }
    double run = vec_dot(span->heading, vec_subtract(span->corners[1], span->corners[0]));
    double along = vec_dot(span->heading, vec_subtract(grip, span->corners[0]));
    if (along > reach_of(span->ends[0], run) && along < run - reach_of(span->ends[1], run)) {
      span->sag = larger(span->sag,
                         drop_from_chord(span->heading, span->corners[0], span->corners[1], grip));
    }
    if (span->has_terrain) {
      clearance_offer(&span->clearance, &model->terrain, carrier_underside(carrier, side->state));
    }
  }
}

void read_spans(const struct span_readings *spans, const struct model *model,
                const struct state *state, const struct passage_reading *passages) {
  const struct rope *haul = &model->ropes[model->rope_count - 1];
  const struct passage_reading *wraps[2] = {passages, passages};
  for (int index = haul->first_passage; index < haul->first_passage + haul->passage_count;
       index++) {
    for (int end = END_BOTTOM; end <= END_TOP; end++) {
      wraps[end] =
          model->passages[index].wheel == haul->stations[end].wheel ? &passages[index] : wraps[end];
    }
  }
  for (int which = SIDE_UP; which <= SIDE_DOWN; which++) {
    bool is_up = which == SIDE_UP;
    int first = rope_wrap(haul, is_up ? wraps[END_BOTTOM]->last : wraps[END_BOTTOM]->first);
    int last = is_up ? wraps[END_TOP]->first : wraps[END_TOP]->last;
    int step = is_up ? 1 : -1;
    struct rope_side side = {model, state, haul,
                             first, step,  rope_wrap(haul, (last - first) * step)};
    for (int index = 0, node = 0; index < spans->count; index++) {
      begin_span(&spans->sides[which][index], state);
      node = read_span(&side, node, &spans->sides[which][index]);
    }
    read_carriers(&side, spans->sides[which], spans->count);
  }
}
