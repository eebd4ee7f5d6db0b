#include "analyses/vibration/spans.h"

#include "kernel/elements/rigid_body.h"
#include "kernel/elements/turning.h"
#include "kernel/measure/readings.h"
#include "kernel/model/riding.h"

// What holds a rope at a node: a point, or a wheel that it presses on.
struct support {
  const char *name; // or NULL
  vec3 axis;        // of a wheel
};

// Fills `supports` [node count]. A tower counts once, however many of its rollers are loaded.
static void find_supports(const struct pencil *pencil, const struct rope *rope,
                          const struct passage_reading *readings, struct support *supports,
                          struct arena *arena) {
  const struct model *model = pencil->model;
  int last_owner = -1;
  for (int index = rope->first_passage; index < rope->first_passage + rope->passage_count;
       index++) {
    const struct wheel *wheel = &model->wheels[model->passages[index].wheel];
    int owner = wheel->tower >= 0 ? wheel->tower : model->passages[index].wheel;
    if (readings[index].normal_load > 0 && owner != last_owner) {
      supports[rope_wrap(rope, pencil->contacts->trackers[index].node)] =
          (struct support){model->wheels[owner].name, wheel->axis};
      last_owner = owner;
    }
  }
  for (int node = 0; node < rope_node_count(rope); node++) {
    int block = rope_block(model, rope, node);
    if (block < model->point_count) {
      supports[node] =
          (struct support){.name = arena_text(arena, "points.%s", model->points[block].name)};
    }
  }
}

// The plane in which the span hangs. A straight one takes that of gravity, of its wheel, or of x
// and z, as far as it can.
static vec3 span_normal(const struct pencil *pencil, const struct free_span *span, vec3 axis) {
  const struct model *model = pencil->model;
  const struct rope *rope = &model->ropes[span->rope];
  vec3 places[3];
  for (int index = 0; index < 3; index++) {
    int node = span->first + (span->last - span->first) * (index + 1) / 4;
    places[index] = pencil->state->position[rope_block(model, rope, node)];
  }
  vec3 chord = vec_subtract(pencil->state->position[rope_block(model, rope, span->last)],
                            pencil->state->position[rope_block(model, rope, span->first)]);
  vec3 along = vec_unit(chord);
  vec3 first = vec_subtract(places[1], places[0]);
  vec3 second = vec_subtract(places[2], places[1]);
  vec3 choices[] = {vec_scale(1e3, vec_cross(vec_unit(first), vec_unit(second))),
                    vec_cross(along, vec_unit(model->gravity)), vec_across(axis, along),
                    vec_across(vec(0, 1, 0), along), vec(1, 0, 0)};
  int choice = vec_size(first) > 0 && vec_size(second) > 0 ? 0 : 1;
  choice += choice == 1 && vec_size(model->gravity) == 0;
  while (choice < 4 && !(vec_length(choices[choice]) > 1e-2)) {
    choice += choice == 0 && vec_size(model->gravity) == 0 ? 2 : 1;
  }
  return vec_unit(choices[choice]);
}

static void add_spans(const struct pencil *pencil, int rope_index, struct support *supports,
                      struct spans *spans) {
  const struct model *model = pencil->model;
  const struct rope *rope = &model->ropes[rope_index];
  int start = 0;
  while (start < rope->element_count && !supports[start].name) {
    start++;
  }
  if (start == rope->element_count) { // a loop that touches nothing
    supports[start = 0].name = "its start";
  }
  for (int first = start, node = start + 1; node <= start + rope->element_count; node++) {
    const struct support *from = &supports[rope_wrap(rope, first)];
    const struct support *to = &supports[rope_wrap(rope, node)];
    if (!to->name) {
      continue;
    }
    struct free_span *span = &spans->items[spans->count];
    *span = (struct free_span){rope_index, first, node, from->name, to->name, vec_zero()};
    span->normal = span_normal(pencil, span, vec_size(from->axis) > 0 ? from->axis : to->axis);
    for (int inner = first; inner <= node; inner++) {
      spans->span_of[rope_block(model, rope, inner)] = spans->count;
      spans->tangents[rope_block(model, rope, inner)] =
          node_tangent(model, pencil->state, rope, rope_wrap(rope, inner));
    }
    spans->count++;
    first = node;
  }
}

bool find_spans(const struct pencil *pencil, struct spans *spans, struct arena *arena) {
  const struct model *model = pencil->model;
  long most = model->passage_count;
  for (int rope = 0; rope < model->rope_count; rope++) {
    most += model->ropes[rope].mark_count + 1;
  }
  struct arena scratch = {0};
  struct passage_reading *readings = NULL;
  struct support *supports = NULL;
  *spans = (struct spans){0};
  ALLOCATE(&scratch, readings, model->passage_count);
  ALLOCATE(&scratch, supports, model->element_count + 1L);
  ALLOCATE(arena, spans->items, most);
  ALLOCATE(arena, spans->span_of, model->block_count);
  ALLOCATE(arena, spans->tangents, model->block_count);
  bool has_memory = !scratch.exhausted && !arena->exhausted;
  if (has_memory) {
    read_passages(model, pencil->state, pencil->contacts, readings);
    for (int block = 0; block < model->block_count; block++) {
      spans->span_of[block] = -1;
    }
    for (int rope = 0; rope < model->rope_count; rope++) {
      CLEAR(supports, rope_node_count(&model->ropes[rope]));
      find_supports(pencil, &model->ropes[rope], readings, supports, arena);
      add_spans(pencil, rope, supports, spans);
    }
    for (struct rod_walk at = first_rod_element(model); at.rope; next_rod_element(model, &at)) {
      spans->span_of[model->rods[at.element].turns[0]] = spans->span_of[model->tail[at.element]];
      spans->span_of[model->rods[at.element].turns[1]] = spans->span_of[model->head[at.element]];
    }
    for (const struct carrier *at = model->carriers; at < model->carriers + model->carrier_count;
         at++) {
      int node = at->travels
                     ? model->tail[pencil->state->carriers[at - model->carriers].anchor.element]
                     : at->block;
      spans->span_of[at->body] = spans->span_of[at->block] = spans->span_of[node];
      spans->tangents[at->body] = spans->tangents[at->block] = spans->tangents[node];
    }
    for (int index = 0; index < model->rider_count; index++) {
      int node = model->tail[rider_anchor(model, pencil->state, index).element];
      spans->span_of[model->riders[index].point] = spans->span_of[node];
      spans->tangents[model->riders[index].point] = spans->tangents[node];
    }
    FOR_EACH_BODY (point, model) {
      spans->span_of[model->points[point].turn_block] = spans->span_of[point];
    }
  }
  arena_free(&scratch);
  return has_memory && !arena->exhausted;
}

// A rigid body's mass has been counted as moving with its point. Adds what it has beyond that.
static double add_body_energies(const struct pencil *pencil, const struct spans *spans,
                                const vec3 *motion, struct mode_place *place, double *by_span) {
  double whole = 0;
  FOR_EACH_BODY (point, pencil->model) {
    int span = spans->span_of[point];
    vec3 centre = body_centre_motion(pencil->model, pencil->state, point, motion);
    vec3 difference =
        vec_scale(pencil->model->points[point].body.mass, vec_subtract(centre, motion[point]));
    vec3 sum = vec_add(centre, motion[point]);
    whole += vec_dot(difference, sum);
    by_span[span < 0 ? 0 : span] += vec_dot(difference, sum);
    if (span >= 0) {
      vec3 normal = spans->items[span].normal;
      place->out_of_plane += vec_dot(difference, normal) * vec_dot(sum, normal);
      place->along_rope +=
          vec_dot(difference, spans->tangents[point]) * vec_dot(sum, spans->tangents[point]);
    }
  }
  return whole;
}

// Adds one real motion's kinetic energies, unscaled, and returns their sum.
static double add_energies(const struct pencil *pencil, const struct spans *spans,
                           const vec3 *motion, struct mode_place *place, double *by_span) {
  const struct model *model = pencil->model;
  const struct state *state = pencil->state;
  double whole = 0;
  for (int block = 0; block < model->block_count; block++) {
    vec3 move = motion[block];
    double rolling = state->idlers ? square(vec_dot(state->idlers[block], move)) : 0;
    double energy = vec_dot(move, state_momentum(state, model, block, move)) + rolling;
    int span = spans->span_of[block];
    if (block_is_turn(model, block)) {
      energy = vec_dot(
          move, angular_momentum(model, state, block, turn_of(state->position, NULL, block), move));
      place->turning += energy;
      by_span[span < 0 ? 0 : span] += energy;
      // Out of its plane, a span turns about axes within that.
      place->out_of_plane +=
          span < 0 ? 0 : energy * (1 - square(vec_dot(vec_unit(move), spans->items[span].normal)));
      whole += energy;
      continue;
    }
    whole += energy;
    if (span < 0) {
      place->wheels += energy;
      continue;
    }
    by_span[span] += energy;
    vec3 out = vec_scale(vec_dot(move, spans->items[span].normal), spans->items[span].normal);
    place->out_of_plane += vec_dot(out, state_momentum(state, model, block, out));
    place->along_rope +=
        state->mass[block] * square(vec_dot(move, spans->tangents[block])) + rolling;
  }
  for (const struct carrier *at = model->carriers; at < model->carriers + model->carrier_count;
       at++) {
    vec3 swing = vec_subtract(motion[at->body], motion[at->block]);
    place->swinging += state->mass[at->body] * vec_dot(swing, swing);
  }
  return whole + add_body_energies(pencil, spans, motion, place, by_span);
}

struct mode_place place_motion(const struct pencil *pencil, const struct spans *spans,
                               const vec3 *const parts[2], double *work) {
  struct mode_place place = {0};
  CLEAR(work, spans->count);
  double whole = add_energies(pencil, spans, parts[0], &place, work) +
                 add_energies(pencil, spans, parts[1], &place, work);
  for (int span = 1; span < spans->count; span++) {
    place.span = work[span] > 1.000001 * work[place.span] ? span : place.span;
  }
  return (struct mode_place){place.span,
                             work[place.span] / whole,
                             place.out_of_plane / whole,
                             place.along_rope / whole,
                             smaller(1, place.swinging / whole),
                             place.wheels / whole,
                             place.turning / whole};
}

const char *plane_name(const struct mode_place *place) {
  return place->out_of_plane < 0.1 ? "in" : is_out_of_plane(place) ? "out" : "mixed";
}
