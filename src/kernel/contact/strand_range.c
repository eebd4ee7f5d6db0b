#include "kernel/contact/strand_range.h"

struct strand_range strand_range_of(const struct model *model, const struct contact_set *set,
                                    const struct strand *strand, const vec3 *origin,
                                    const vec3 *displacement) {
  const struct rope *rope = &model->ropes[strand->rope];
  struct strand_range range = {.ends = {strand->ends[0].x, strand->ends[1].x}};
  int nodes[2] = {0, rope->element_count};
  for (int end = 0; end < 2; end++) {
    int passage = strand->passages[end];
    if (passage >= 0) {
      const struct wheel *wheel = &model->wheels[model->passages[passage].wheel];
      struct placement placement = place_wheel(wheel, origin, displacement);
      range.ends[end] += placement.centre.x - wheel->centre.x + placement.move.x;
      nodes[end] = set->trackers[passage].node;
    }
  }
  range.first = nodes[0];
  range.count = rope_wrap(rope, nodes[1] - nodes[0]);
  return range;
}

// m: the place's `at`, kept clear of the wheels where they are now.
static double clear_of_wheels(const struct model *model, const struct strand_place *place,
                              const vec3 *origin, const vec3 *displacement) {
  const struct strand *strand = &model->strands[place->strand];
  double ends[2];
  double margins[2] = {place->margin, place->margin};
  for (int end = 0; end < 2; end++) {
    vec3 at = strand->ends[end];
    if (strand->passages[end] >= 0) {
      const struct wheel *wheel = &model->wheels[model->passages[strand->passages[end]].wheel];
      struct placement placement = place_wheel(wheel, origin, displacement);
      at = vec_add(at, vec_add(vec_subtract(placement.centre, wheel->centre), placement.move));
      margins[end] = larger(place->margin, wheel->radius);
    }
    ends[end] = vec_dot(at, place->along);
  }
  double most = (ends[1] - ends[0]) / 2;
  return clamp(place->at, ends[0] + smaller(margins[0], most), ends[1] - smaller(margins[1], most));
}

// By bisection. Half a wrap is less than half a turn, so the nodes on it lie beyond the ends.
struct strand_seat find_strand_seat(const struct model *model, const struct contact_set *set,
                                    const struct strand_place *place, const vec3 *origin,
                                    const vec3 *displacement) {
  const struct strand *strand = &model->strands[place->strand];
  const struct rope *rope = &model->ropes[strand->rope];
  struct strand_range range = strand_range_of(model, set, strand, origin, displacement);
  double at = clear_of_wheels(model, place, origin, displacement);
  int nodes[2] = {range.first, range.first + range.count};
  double beyond[2] = {-1, 1}; // m
  while (nodes[1] - nodes[0] > 1) {
    int middle = (nodes[0] + nodes[1]) / 2;
    int block = rope_block(model, rope, middle);
    vec3 position = vec_add(origin[block], displacement ? displacement[block] : vec_zero());
    double offset = vec_dot(position, place->along) - at;
    nodes[offset > 0] = middle;
    beyond[offset > 0] = offset;
  }
  return (struct strand_seat){rope_element(rope, nodes[0]), beyond[0] / (beyond[0] - beyond[1])};
}

double speed_at_seat(const struct model *model, const struct state *state,
                     struct strand_seat seat) {
  vec3 velocity = vec_blend(state_velocity(state, model->tail[seat.element]),
                            state_velocity(state, model->head[seat.element]), seat.share);
  return vec_dot(velocity, vec_unit(element_chord(model, state->position, seat.element)));
}
