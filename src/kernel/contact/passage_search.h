// Finds the nodes or elements of a rope that are near one wheel, for the kinds of contact there.
#ifndef FUNIS_CONTACT_PASSAGE_SEARCH_H
#define FUNIS_CONTACT_PASSAGE_SEARCH_H

#include "kernel/contact/search.h"
#include "kernel/contact/wheel_geometry.h"

struct sweep {
  struct search *search;
  const struct contact_context *context;
  int index;
  const struct passage *passage;
  const struct rope *rope;
  const struct wheel *wheel;
  struct tracker *tracker;
  vec3 centre, travel;   // m, of the wheel at the start of the step, and since
  double element_length; // m
  int first, last;       // the stretch of nodes or elements near the wheel
};

static inline bool exists(const struct sweep *sweep, int place) {
  return sweep->passage->by_segments ? rope_is_whole_at(sweep->context->state, sweep->rope, place)
                                     : rope_has_node(sweep->rope, place);
}

// As node_from_centre, with the wheel's part worked out once.
static inline vec3 node_place(const struct sweep *sweep, int node) {
  int block = rope_block(sweep->context->model, sweep->rope, node);
  return vec_add(vec_subtract(vec_at(sweep->context->origin, block), sweep->centre),
                 vec_subtract(context_displacement(sweep->context, block), sweep->travel));
}

static inline double gap_of(const struct sweep *sweep, int place) {
  if (!exists(sweep, place)) {
    return INFINITY;
  }
  const struct passage *passage = sweep->passage;
  double distance = passage->by_segments
                        ? view_element(sweep->context, passage, place, 1, vec_zero()).distance
                        : vec_length(vec_across(node_place(sweep, place), sweep->wheel->axis));
  return distance - passage->contact_radius;
}

// Whether the rope has left the wheel's plane and turned back, as round a bullwheel near a tower.
// What lies beyond is another strand, however near the rim it looks along the axis.
static inline bool turns_back(const struct sweep *sweep, int from, int way) {
  vec3 next = node_place(sweep, from + way);
  return fabs(vec_dot(next, sweep->wheel->axis)) > sweep->element_length &&
         way * sweep->passage->sense *
                 vec_dot(vec_cross(node_place(sweep, from), next), sweep->wheel->axis) <
             0;
}

// Walks downhill in gap from where the rope was last seen, then widens the stretch to `reach`.
static inline void find_near_stretch(struct sweep *sweep, double reach) {
  int place = sweep->tracker->node;
  place += exists(sweep, place) ? 0 : gap_of(sweep, place + 1) < gap_of(sweep, place - 1) ? 1 : -1;
  place = sweep->rope->closed || place >= 0 ? place : 0;
  double gap = gap_of(sweep, place);
  for (int way = -1; way <= 1 && gap > reach; way += 2) {
    while (gap_of(sweep, place + way) < gap) {
      place += way;
      gap = gap_of(sweep, place);
    }
  }
  sweep->first = sweep->last = place;
  for (int way = -1; way <= 1; way += 2) {
    int *end = way < 0 ? &sweep->first : &sweep->last;
    while (sweep->last - sweep->first + 1 < rope_node_count(sweep->rope)) {
      double next = gap_of(sweep, *end + way);
      if (!(next < reach) || turns_back(sweep, *end, way)) {
        break;
      }
      *end += way;
      place = next < gap ? *end : place;
      gap = smaller(gap, next);
    }
  }
  // In a long wrap all gaps are nil, and the middle is the place least likely to be lost.
  int middle = (sweep->first + sweep->last) / 2;
  // It tells a rope's strands apart, and is then kept even while the nodes float.
  double margin = sweep->rope->strand_count > 0 ? reach : 1e-3 * reach;
  bool wrapped = !sweep->passage->by_segments && gap_of(sweep, middle) < gap + margin;
  sweep->tracker->node = rope_wrap(sweep->rope, wrapped ? middle : place);
  sweep->tracker->gap = gap;
}

// The wheel is a disc: rope that is beside its groove passes by, as does any other part of it that
// is well to the side.
static inline bool is_beside(const struct sweep *sweep, int node, double share) {
  if (sweep->context->grooves[sweep->index].beside) {
    return true;
  }
  vec3 place = node_place(sweep, node);
  if (share > 0) {
    place = vec_blend(place, node_place(sweep, node + 1), share);
  }
  return !sweep->context->statics &&
         fabs(vec_dot(place, sweep->wheel->axis)) > sweep->wheel->radius + sweep->element_length;
}

static inline struct contact_key key_of(const struct sweep *sweep, enum contact_kind kind,
                                        int place) {
  return (struct contact_key){kind, sweep->index, rope_wrap(sweep->rope, place),
                              rope_block(sweep->context->model, sweep->rope, place)};
}

// The loose lengths of a parted rope fly past the wheels on all sides. One that is first seen
// inside a rim, or that is beside its groove, has missed the wheel. A contact would fling
// it out.
bool has_missed_wheel(const struct sweep *sweep, enum contact_kind kind, int place);

static inline bool flies_past(const struct sweep *sweep, enum contact_kind kind, int place) {
  return sweep->context->state->parted && has_missed_wheel(sweep, kind, place);
}

// Whether the rope has parted and is slack here, so that it need not lie along its path.
bool is_loose_at(const struct sweep *sweep, int element);

static inline void attach(const struct sweep *sweep, struct contact *contact, int place) {
  const struct model *model = sweep->context->model;
  contact->place = rope_wrap(sweep->rope, place);
  // On a flowing rope, a node's slip depends on the stretch of the element upstream.
  double shift = context_shift(sweep->context, sweep->passage->rope);
  int other = !sweep->passage->by_segments && shift > 0 ? place - 1 : place + 1;
  contact->linked =
      sweep->passage->by_segments || (shift != 0 && rope_has_node(sweep->rope, other));
  contact->blocks[0] = rope_block(model, sweep->rope, place);
  contact->blocks[1] = rope_block(model, sweep->rope, other);
  attach_wheel(contact, sweep->wheel);
  contact->turns_wheel = sweep->wheel->tower < 0;
  contact->element = rope_element(sweep->rope, other < place ? other : place);
  contact->friction = sweep->wheel->friction;
}

// A taut rope is near a wheel along one stretch only. Both legs of a slack loop can be, and they
// would pass through the wheel unseen. Calls `want` for each further node or element within
// `reach`, as a stretch of its own.
typedef void stretch_visitor(struct sweep *sweep, double reach);
void visit_slack_loops(struct sweep *sweep, double reach, stretch_visitor *want);

// Slack enough to hang in a loop of some tens of radii, or far below its usual tension.
static inline bool may_have_slack_loop(const struct sweep *sweep) {
  const struct rope *rope = sweep->rope;
  const double *tension = sweep->context->tension;
  double least = smaller(tension[rope_element(rope, sweep->first - 1)],
                         tension[rope_element(rope, sweep->last + 1)]);
  double weight = rope->material.mass_per_length * vec_size(sweep->context->model->gravity);
  return sweep->tracker->is_split ||
         least < larger(0.05 * rope->force_scale, 20 * weight * sweep->wheel->radius);
}

// False if the rope has derailed from the wheel.
static inline bool begin_sweep(struct sweep *sweep, struct search *search, int passage_index) {
  const struct contact_context *context = search->context;
  const struct passage *passage = &context->model->passages[passage_index];
  const struct rope *rope = &context->model->ropes[passage->rope];
  const struct wheel *wheel = &context->model->wheels[passage->wheel];
  struct placement placement = place_wheel(wheel, context->origin, context->displacement);
  *sweep = (struct sweep){.search = search,
                          .context = context,
                          .index = passage_index,
                          .passage = passage,
                          .rope = rope,
                          .wheel = wheel,
                          .tracker = &search->set->trackers[passage_index],
                          .centre = placement.centre,
                          .travel = placement.move,
                          .element_length = passage->element_length};
  if (context->grooves[passage_index].derailed) {
    sweep->tracker->gap = DBL_MAX;
  }
  return !context->grooves[passage_index].derailed;
}

#endif
