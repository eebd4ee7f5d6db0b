#include "kernel/contact/passage_search.h"

#include "kernel/contact/groove.h"

// How many nodes on from `from`, going `way` along the rope, may touch this passage's wheel: those
// up to the next wheel of the path, or half of them if that is the same wheel again.
static int room_along(const struct sweep *sweep, int from, int way) {
  const struct rope *rope = sweep->rope;
  int number = sweep->index - rope->first_passage + way;
  if (!rope->closed && (number < 0 || number == rope->passage_count)) {
    return way < 0 ? from : rope->element_count - from;
  }
  int next = rope->first_passage + (number + rope->passage_count) % rope->passage_count;
  const struct tracker *trackers = sweep->search->set->trackers;
  int own = sweep->tracker->node;
  int apart = next == sweep->index ? rope->element_count
                                   : rope_wrap(rope, way * (trackers[next].node - own));
  const struct wheel *other =
      &sweep->context->model->wheels[sweep->context->model->passages[next].wheel];
  if (other->tower >= 0 && other->tower == sweep->wheel->tower) {
    return 0;
  }
  return (other == sweep->wheel ? apart / 2 : apart) - rope_wrap(rope, way * (from - own));
}

// The gap changes by less than an element's length from node to node, so far nodes are skipped.
void visit_slack_loops(struct sweep *sweep, double reach, stretch_visitor *want) {
  const int ends[2] = {sweep->first, sweep->last};
  sweep->tracker->is_split = false;
  for (int side = 0; side < 2; side++) {
    int way = side ? 1 : -1;
    int room = room_along(sweep, ends[side], way);
    for (int count = 1; count <= room; count++) {
      int place = ends[side] + way * count;
      double gap = gap_of(sweep, place);
      if (!(gap < reach)) {
        double length = sweep->context->state->lengths.element[rope_element(sweep->rope, place)];
        count += (int)smaller((gap - reach) / (2 * length), room);
      } else if (fabs(vec_dot(node_place(sweep, place), sweep->wheel->axis)) <=
                 sweep->passage->groove_half_width) {
        sweep->first = sweep->last = place;
        sweep->tracker->is_split = true;
        want(sweep, reach);
      }
    }
  }
}

static bool has_parted(const struct sweep *sweep) {
  const struct model *model = sweep->context->model;
  bool found = false;
  for (int index = 0; index < model->accident_count; index++) {
    found |= model->accidents[index].kind == ACCIDENT_BREAK &&
             model->accidents[index].rope == sweep->passage->rope &&
             sweep->context->state->accidents[index].has_happened;
  }
  return found;
}

bool has_missed_wheel(const struct sweep *sweep, enum contact_kind kind, int place) {
  if (!has_parted(sweep)) {
    return false;
  }
  struct contact_context start = *sweep->context;
  start.displacement = NULL;
  const struct passage *passage = sweep->passage;
  vec3 node = node_from_centre(&start, passage, place);
  double gap = (passage->by_segments ? view_element(&start, passage, place, 1, vec_zero()).distance
                                     : vec_length(vec_across(node, sweep->wheel->axis))) -
               passage->contact_radius;
  double aside = fabs(vec_dot(node, sweep->wheel->axis)) - passage->groove_half_width;
  // A taut rope comes to the groove at its fleet angle, from this far along.
  double approach = is_loose_at(sweep, place) ? 0
                                              : sqrt(2 * passage->contact_radius * larger(0, gap)) +
                                                    sweep->element_length;
  if (aside > STEEPEST_FLEET * approach) {
    return true;
  }
  bool is_inside = gap < -0.05 * smaller(sweep->element_length, passage->contact_radius);
  return (is_inside || (aside > 0 && !passage->by_segments && gap < passage->lead_gap / 2)) &&
         !contact_set_find(sweep->search->set, key_of(sweep, kind, place));
}

bool is_loose_at(const struct sweep *sweep, int element) {
  return has_parted(sweep) && sweep->context->state->tension[rope_element(sweep->rope, element)] <
                                  0.02 * sweep->rope->force_scale;
}
