// The one contact of a small wheel that deflects the rope little. It slides from element to
// element.
#include "kernel/contact/kinds/segment.h"
#include "kernel/contact/rider_normal.h"

// A roller's single contact serves while the rope turns less than this at its element, in rad. The
// two limits differ so that the kind of contact does not flicker.
static const double ROLLER_ENTRY_TURN = 0.6;
static const double ROLLER_EXIT_TURN = 0.8;

// Where a roller's normal crosses the rope.
struct crossing {
  int element;
  double share;
  vec3 normal; // interpolated between the normals at the two nodes
  double turn; // rad, at those two nodes together
};

// An element and its neighbours, seen along the wheel's axis.
struct bends {
  vec3 ends[2];    // m, from the wheel's centre
  vec3 normal;     // unit, of the element itself
  double turns[2]; // rad, at its ends
};

static struct bends find_bends(const struct sweep *sweep, int element, int side) {
  vec3 axis = sweep->wheel->axis;
  struct bends bends = {.ends = {vec_across(node_place(sweep, element), axis),
                                 vec_across(node_place(sweep, element + 1), axis)}};
  vec3 chord = vec_subtract(bends.ends[1], bends.ends[0]);
  bends.normal = vec_scale(side, vec_cross(vec_unit(chord), axis));
  for (int end = 0; end < 2; end++) {
    int beyond = end ? element + 2 : element - 1;
    if (exists(sweep, end ? element + 1 : element - 1)) {
      vec3 next = vec_subtract(vec_across(node_place(sweep, beyond), axis), bends.ends[end]);
      bends.turns[end] = end ? vec_angle_about(chord, next, axis)
                             : vec_angle_about(vec_scale(-1, next), chord, axis);
    }
  }
  return bends;
}

// Starts from the normal that the contact had, if it is known.
static struct crossing cross_rope(const struct sweep *sweep, int element, int side,
                                  const struct contact *known) {
  struct bends bends = find_bends(sweep, element, side);
  struct crossing crossing = {element, 0, known ? known->held_normal : bends.normal, 0};
  // Statics finds it again at every iteration, and so needs it to its own tolerance.
  bool statics = sweep->context->statics;
  for (int round = 0; round < (statics ? 40 : 8); round++) {
    vec3 tangent = vec_scale(side, vec_cross(sweep->wheel->axis, crossing.normal));
    double tail = vec_dot(bends.ends[0], tangent);
    double head = vec_dot(bends.ends[1], tangent);
    int way = (head < 0) - (tail > 0);
    if (way != 0 && exists(sweep, element + way)) {
      element += way;
      bends = find_bends(sweep, element, side);
      continue;
    }
    double share = head > tail ? tail / (tail - head) : 0.5;
    double within = clamp(share, 0, 1);
    vec3 normal = vec_turn(bends.normal, sweep->wheel->axis,
                           (within * bends.turns[1] - (1 - within) * bends.turns[0]) / 2);
    vec3 change = vec_subtract(normal, crossing.normal);
    bool settled = vec_dot(change, change) < square(statics ? 1e-14 : 1e-7);
    crossing =
        (struct crossing){element, share, normal, fabs(bends.turns[0]) + fabs(bends.turns[1])};
    if (settled) {
      break;
    }
  }
  return crossing;
}

// A taut string bends by length x share (1 - share) / tension for each newton. Were the element
// kept straight, every passing node would shake the rockers, at a speed that no finer mesh reduces.
static double give_between_nodes(const struct sweep *sweep, const struct contact *contact,
                                 const struct piece *piece) {
  double tension =
      larger(sweep->context->tension[contact->element], 0.1 * sweep->rope->force_scale);
  double length = sweep->context->state->lengths.element[contact->element];
  double before = contact->held_share - piece->shares[0];
  double after = piece->shares[1] - contact->held_share;
  return sweep->wheel->roller < 0 || !(before * after > 0)
             ? 0
             : length * before * after / ((before + after) * tension);
}

// A contact has room for one kink, and takes the one of the piece's ends that moves the rope more.
static void attach_kink(const struct sweep *sweep, struct contact *contact,
                        const struct piece *piece) {
  const struct model *model = sweep->context->model;
  int nodes[2] = {model->tail[contact->element], model->head[contact->element]};
  int slot = contact->block_count;
  contact->kink_weight = 0;
  for (int end = 0; end < 2 && slot < MOST_CONTACT_BLOCKS; end++) {
    double share = piece->shares[end];
    double weight = end ? contact->held_share / share : (1 - contact->held_share) / (1 - share);
    if (piece->blocks[end] != nodes[end] && weight > contact->kink_weight) {
      contact->kink_weight = weight;
      contact->kink_share = share;
      contact->blocks[slot] = piece->blocks[end];
      contact->block_count = slot + 1;
    }
  }
}

// As of its last measurement. A little beyond an end is as good, since the rope bends little there.
static bool stays_on_element(const struct contact *roller) {
  return fabs(roller->foot_share - 0.5) < 0.6;
}

// Whether the passage is served by a roller's contact.
static bool want_roller(struct sweep *sweep) {
  if (sweep->context->state->parted && is_loose_at(sweep, sweep->tracker->node)) {
    return false;
  }
  struct contact_key key = key_of(sweep, CONTACT_ROLLER, sweep->tracker->node);
  struct contact *known = contact_set_find(sweep->search->set, key);
  int side = known ? known->side : side_of(sweep, sweep->tracker->node);
  bool is_held = known && sweep->search->adding_only;
  if (is_held && stays_on_element(known)) {
    return true;
  }
  struct crossing crossing = cross_rope(sweep, sweep->tracker->node, side, known);
  if (is_held) {
    // It has nowhere to go if it has come to a parted end.
    sweep->search->moved_roller |=
        !sweep->context->state->parted || crossing.element != known->place;
  } else if (crossing.turn > (known ? ROLLER_EXIT_TURN : ROLLER_ENTRY_TURN) ||
             fabs(crossing.share - 0.5) > 0.5 + 1e-6 ||
             is_beside(sweep, crossing.element, crossing.share) ||
             flies_past(sweep, CONTACT_ROLLER, sweep->tracker->node)) {
    return false;
  }
  struct contact *contact = search_want(sweep->search, key);
  if (contact) {
    attach(sweep, contact, crossing.element);
    contact->side = side;
    contact->held_share = clamp(crossing.share, 0, 1);
    contact->held_normal = crossing.normal;
    struct piece piece = piece_at(sweep->context->kinks, sweep->context->model, contact->element,
                                  contact->held_share);
    contact->give = give_between_nodes(sweep, contact, &piece);
    attach_kink(sweep, contact, &piece);
    contact->held_tilt =
        sweep->context->model->rider_count > 0 ? tilt_beside_rider(sweep, contact, &piece) : 0;
    if (!sweep->search->adding_only) {
      contact->give_along = give_before_rolling(contact, sweep->context);
    }
  }
  return true;
}

static void want_slack_segment(struct sweep *sweep, double reach) {
  (void)reach;
  want_segments(sweep);
}

// A taut rope that lay on the roller is still near it, and near nowhere else.
static bool follow_closed_roller(struct sweep *sweep) {
  struct tracker *tracker = sweep->tracker;
  const struct contact *known =
      tracker->roller < 0 ? NULL : &sweep->search->set->items[tracker->roller];
  if (!known || known->status == CONTACT_OPEN || sweep->context->statics ||
      !exists(sweep, known->place)) {
    return false;
  }
  sweep->first = sweep->last = tracker->node = known->place;
  if (may_have_slack_loop(sweep) || !want_roller(sweep)) {
    return false;
  }
  tracker->node = known->place;
  tracker->gap = 0;
  return true;
}

// A small wheel that one roller's contact cannot serve gets a contact for each element near it.
FOR_EACH_PROCESSOR
static void search_small_wheels(struct search *search) {
  const struct contact_context *context = search->context;
  for (int index = 0; index < context->model->passage_count; index++) {
    int known = search->set->trackers[index].roller;
    if (search->adding_only && known >= 0 && search->set->items[known].status != CONTACT_OPEN &&
        stays_on_element(&search->set->items[known]) && !search->set->trackers[index].is_split) {
      continue;
    }
    struct sweep sweep;
    if (!context->model->passages[index].by_segments || !begin_sweep(&sweep, search, index) ||
        follow_closed_roller(&sweep)) {
      continue;
    }
    // A rope that went through the wheel in this step is as far beyond it as it has moved.
    int block = rope_block(context->model, sweep.rope, sweep.tracker->node);
    double reach = 2 * sweep.passage->lead_gap + vec_length(context_displacement(context, block));
    find_near_stretch(&sweep, context->statics ? sweep.element_length : reach);
    bool keep_segments = search->adding_only && has_segment_contact(&sweep);
    if ((context->statics || sweep.tracker->gap < reach) &&
        (keep_segments || !want_roller(&sweep))) {
      want_segments(&sweep);
    }
    if (may_have_slack_loop(&sweep)) {
      visit_slack_loops(&sweep, reach, want_slack_segment);
    }
  }
}

// m: how far a kink takes the rope at the roller from the straight element.
static vec3 kink_offset(const struct contact *contact, const struct contact_context *context) {
  if (!(contact->kink_weight > 0)) {
    return vec_zero();
  }
  int kink = contact->blocks[contact->block_count - 1];
  int tail = contact->blocks[0];
  vec3 from_tail = vec_add(
      vec_subtract(context->origin[kink], context->origin[tail]),
      vec_subtract(context_displacement(context, kink), context_displacement(context, tail)));
  return vec_scale(contact->kink_weight, vec_add_scaled(from_tail, -contact->kink_share,
                                                        context_chord(context, contact->element)));
}

// The kink takes its weight of the normal force and of the groove's, and the nodes that much less.
// Friction acts on the rope itself.
static void share_with_kink(struct contact *contact, mat3 *rows) {
  int last = contact->block_count - 1;
  rows[last] = mat_scale(contact->kink_weight, mat_add(rows[0], rows[1]));
  rows[last].row[ALONG] = vec_zero();
  mat_accumulate(&rows[0], contact->kink_share - 1, &rows[last]);
  mat_accumulate(&rows[1], -contact->kink_share, &rows[last]);
}

// The gap is measured square to the element, so it gains from a kink that is `ahead` m along it, in
// the sense of the wheel's axis, as the element turns.
static void tilt_with_element(struct contact *contact, const struct element_view *view,
                              double ahead) {
  for (int end = 0; end < 2; end++) {
    vec3 *row = &contact->gradient[end].row[NORMAL];
    *row =
        vec_add_scaled(*row, (end ? -ahead : ahead) * contact->side / view->length, view->normal);
  }
}

// A roller is the point of its rim under the normal interpolated between the nodes, and pushes
// along that normal; the element's own normal would make the rope cog.
FOR_EACH_PROCESSOR
static void measure_roller(struct contact *contact, const struct contact_context *context) {
  const struct passage *passage = &context->model->passages[contact->owner];
  const struct wheel *wheel = &context->model->wheels[passage->wheel];
  struct element_view view = view_element(context, passage, contact->place, contact->side,
                                          vec_scale(wheel->radius, contact->held_normal));
  contact->value = vec(view.height + contact->give * contact->force.at[NORMAL], 0, 0);
  contact->foot_share = view.share;
  CLEAR(contact->turn, 2);
  measure_shift(contact, wheel->axis, &view);
  bool has_kink = contact->kink_weight > 0;
  vec3 offset = kink_offset(contact, context);
  contact->value.at[NORMAL] += vec_dot(offset, view.normal);
  contact->block_count -= has_kink;
  complete_element_contact(contact, context,
                           (struct touch){view.share, view.length, view.normal,
                                          roller_push(contact, wheel->axis),
                                          vec_dot(offset, wheel->axis)});
  contact->value.at[ALONG] += elastic_slip(contact);
  if (has_kink) {
    contact->turn[contact->block_count] = contact->shift[contact->block_count] = vec_zero();
    contact->block_count++;
    share_with_kink(contact, contact->gradient);
    share_with_kink(contact, contact->direction);
    tilt_with_element(contact, &view, vec_dot(offset, vec_cross(wheel->axis, view.normal)));
  }
}

// A roller's own gap is that of one point of its rim on one element. This finds the true distance
// between the rope and the rim.
FLATTENED static double roller_gap(const struct contact *contact,
                                   const struct contact_context *context) {
  const struct passage *passage = &context->model->passages[contact->owner];
  if (contact->kink_weight > 0) {
    return contact->value.at[NORMAL];
  }
  struct element_view own = view_element(context, passage, contact->place, 1, vec_zero());
  double distance = own.distance;
  int neighbour = contact->place + (own.share < 0.5 ? -1 : 1);
  if (rope_is_whole_at(context->state, &context->model->ropes[passage->rope], neighbour)) {
    distance = smaller(distance, view_element(context, passage, neighbour, 1, vec_zero()).distance);
  }
  return distance - passage->contact_radius + contact->give * contact->force.at[NORMAL];
}

const struct contact_traits ROLLER_CONTACT = {.name = "roller",
                                              .is_unilateral = true,
                                              .is_on_wheel = true,
                                              .moves_along_rope = true,
                                              .search = search_small_wheels,
                                              .measure = measure_roller,
                                              .place_count = count_rope_places,
                                              .restitution = wheel_restitution,
                                              .static_ratio = wheel_static_ratio,
                                              .true_gap = roller_gap};
