#include "kernel/contact/kinds/idler.h"

#include "kernel/contact/search.h"
#include "kernel/contact/strand_range.h"

// Within this share of a spacing from a pulley, an idler sinks away from the rope by up to the
// second share. It then comes and goes smoothly as the take-up or the mesh moves.
static const double SINKING_REACH = 0.25;
static const double SINKING_DEPTH = 0.08;

// m that a rope moves on a standing idler before it rolls. Nothing creeps, but the front between
// rolling and standing idlers is spread, and Newton's method need not move it one idler at a time.
static const double ELASTIC_MOVE = 5e-4;

static const double CUSHION = 0.25;       // elements
static const double SMOOTHING_TIME = 0.1; // s

// A row of idlers, as a search finds it.
struct row_search {
  const struct contact_context *context;
  const struct strand *strand;
  const struct rope *rope;
  struct strand_range range;
};

static const struct strand *strand_of(const struct model *model, int idler) {
  return &model->strands[model->idlers[idler].strand];
}

struct seat {
  int node;     // on which the rope rests, or at which that element starts
  double share; // along the element
  double x;     // m
};

static double node_x(const struct row_search *row, int node) {
  return context_position(row->context, rope_block(row->context->model, row->rope, node)).x;
}

// The element over a standing idler, found by walking from where it was last.
static struct seat find_seat(const struct row_search *row, const struct idler *idler, int last) {
  const struct strand_range *range = &row->range;
  int heading = row->strand->heading;
  int place = rope_wrap(row->rope, last - range->first);
  if (last < 0 || place < 0 || place >= range->count) {
    place = (int)(range->count *
                  clamp((idler->x - range->ends[0]) / (range->ends[1] - range->ends[0]), 0, 0.999));
  }
  while (place > 0 && heading * (node_x(row, range->first + place) - idler->x) > 0) {
    place--;
  }
  while (place + 1 < range->count &&
         heading * (node_x(row, range->first + place + 1) - idler->x) < 0) {
    place++;
  }
  double from = node_x(row, range->first + place);
  double run = node_x(row, range->first + place + 1) - from;
  return (struct seat){rope_wrap(row->rope, range->first + place),
                       heading * run > 0 ? clamp((idler->x - from) / run, 0, 1) : 0.5, idler->x};
}

static vec3 blend_blocks(const struct contact *contact, const vec3 *blocks) {
  if (!blocks) {
    return vec_zero();
  }
  return contact->block_count == 1 ? blocks[contact->blocks[0]]
                                   : vec_blend(blocks[contact->blocks[0]],
                                               blocks[contact->blocks[1]], contact->held_share);
}

static void attach(struct contact *contact, const struct row_search *row, const struct idler *idler,
                   struct seat seat) {
  const struct model *model = row->context->model;
  contact->place = seat.node;
  contact->element = row->rope->first_element + seat.node;
  contact->linked = idler->node < 0;
  contact->block_count = 1 + contact->linked;
  contact->blocks[0] = model->tail[contact->element];
  contact->blocks[1] = model->head[contact->element];
  contact->held_share = seat.share;
  double reach = row->strand->row.spacing *
                 (element_is_long(model, contact->element) ? model->bays[contact->element] : 1) / 2;
  contact->friction = (1 + row->strand->row.surcharge) *
                      row_resistance(&row->strand->row, seat.x - reach, seat.x + reach);
  double gravity = -model->gravity.z;
  contact->preload = idler->mass * gravity;
  double bare = row->rope->material.mass_per_length * row->strand->row.spacing * gravity;
  double capacity =
      contact->friction * (larger(contact->force.at[NORMAL], bare) + contact->preload);
  contact->give_along = capacity > 0 ? ELASTIC_MOVE / capacity : 0;
}

static double slope_of(const struct row_search *row, int node, vec3 normal) {
  const struct contact_context *context = row->context;
  const struct model *model = context->model;
  int element = rope_element(row->rope, node);
  return vec_dot(normal, vec_unit(vec_subtract(context_position(context, model->head[element]),
                                               context_position(context, model->tail[element]))));
}

// A standing idler kinks the rope within an element, and pushes along the kink's bisector. It gives
// as a string would there, and a little more so that a node does not strike it. A give that
// followed every ripple of tension would pump that ripple up.
static void bend_over(struct contact *contact, const struct row_search *row) {
  const struct contact_context *context = row->context;
  double tension = larger(context->tension[contact->element], 0.02 * row->rope->force_scale);
  bool is_fresh = context->statics || contact->held_tension == 0;
  contact->held_tension += (is_fresh ? 1 : smaller(1, context->weight / SMOOTHING_TIME)) *
                           (tension - contact->held_tension);
  double share = contact->held_share;
  contact->give = context->state->lengths.element[contact->element] *
                  (share * (1 - share) + CUSHION) / contact->held_tension;
  double slope = (slope_of(row, contact->place - 1, contact->held_normal) +
                  slope_of(row, contact->place + 1, contact->held_normal)) /
                 2;
  for (int index = 0; index < 2; index++) {
    vec3 *rows = contact->direction[index].row;
    rows[NORMAL] = vec_add_scaled(rows[NORMAL], -clamp(slope, -0.5, 0.5), rows[ALONG]);
  }
}

vec3 idler_seat(const struct contact *contact, const vec3 *position) {
  double kinked = contact->held_share * (1 - contact->held_share);
  return vec_add_scaled(blend_blocks(contact, position),
                        contact->give * contact->force.at[NORMAL] * kinked / (kinked + CUSHION),
                        contact->held_normal);
}

// The track is taken as straight about the place found, so the rows are linear in one solve.
static void lay_rows(struct contact *contact, const struct row_search *row, double x,
                     double inside) {
  const struct contact_context *context = row->context;
  const struct strand *strand = row->strand;
  struct track_place track = track_at(&strand->row.track, x);
  vec3 normal = vec_unit(vec(-track.slope, 0, 1));
  vec3 start = blend_blocks(contact, context->origin);
  double sunk = SINKING_DEPTH * strand->row.spacing *
                square(larger(0, 1 - inside / (SINKING_REACH * strand->row.spacing)));
  contact->sunk = sunk > 0;
  contact->held_gap = vec_dot(normal, vec_subtract(start, vec(x, 0, track.height))) + sunk;
  mat3 rows = mat_rows(normal, vec_scale(strand->heading, vec(normal.z, 0, -normal.x)), vec_zero());
  for (int index = 0; index < contact->block_count; index++) {
    contact->gradient[index] = contact->direction[index] =
        mat_scale(index ? contact->held_share : 1 - contact->held_share, rows);
  }
  contact->held_normal = normal;
  if (contact->linked) {
    bend_over(contact, row);
  }
  contact->compliance = INFINITY;
  contact->noise = 4 * DBL_EPSILON *
                   (fabs(x * track.slope) + fabs(track.height) +
                    vec_size(blend_blocks(contact, context->displacement)));
}

static void search_idler(struct search *search, const struct row_search *row, int index) {
  const struct idler *idler = &row->context->model->idlers[index];
  const struct strand *strand = row->strand;
  const struct strand_range *range = &row->range;
  struct tracker *tracker = &search->set->idler_trackers[index];
  struct seat seat = {idler->node, 0, idler->node < 0 ? idler->x : node_x(row, idler->node)};
  double inside = smaller(strand->heading * (seat.x - range->ends[0]),
                          strand->heading * (range->ends[1] - seat.x));
  int place = idler->node < 0 ? 0 : rope_wrap(row->rope, idler->node - range->first);
  if (!(inside > 0) || place < 0 || place > range->count) {
    return;
  }
  seat = idler->node < 0 ? find_seat(row, idler, tracker->node) : seat;
  tracker->node = seat.node;
  if (element_is_parted(row->context->state, row->rope->first_element + seat.node)) {
    return;
  }
  struct contact *contact = search_want(search, (struct contact_key){CONTACT_IDLER, index, 0, 0});
  if (contact) {
    attach(contact, row, idler, seat);
    lay_rows(contact, row, seat.x, inside);
  }
}

// All that are under the rope are always among the contacts, so none can be missed.
static void search_idlers(struct search *search) {
  const struct contact_context *context = search->context;
  const struct model *model = context->model;
  struct row_search row = {.context = context};
  for (int index = 0; index < model->idler_count && !search->adding_only; index++) {
    if (index == 0 || model->idlers[index].strand != model->idlers[index - 1].strand) {
      row.strand = strand_of(model, index);
      row.rope = &model->ropes[row.strand->rope];
      row.range =
          strand_range_of(model, search->set, row.strand, context->origin, context->displacement);
    }
    search_idler(search, &row, index);
  }
}

static void measure_idler(struct contact *contact, const struct contact_context *context) {
  int rope = strand_of(context->model, contact->owner)->rope;
  vec3 rates = context->displacement ? contact_rates(contact, context->displacement) : vec_zero();
  double slip = rates.at[ALONG] +
                context_shift(context, rope) *
                    context_stretch(context, &context->model->ropes[rope], contact->element) +
                contact->give_along * (contact->force.at[ALONG] - contact->start.force.at[ALONG]);
  contact->value =
      vec(contact->held_gap + rates.at[NORMAL] + contact->give * contact->force.at[NORMAL],
          context->statics ? 0 : slip, 0);
}

static int count_seats(const struct model *model, const struct contact *contact) {
  return contact->owner < model->idler_count
             ? model->ropes[strand_of(model, contact->owner)->rope].element_count
             : 0;
}

static double rolling_ratio(const struct contact *contact, const struct contact_context *context) {
  return -context->flow_signs[strand_of(context->model, contact->owner)->rope] * contact->friction;
}

const struct contact_traits IDLER_CONTACT = {.name = "idler",
                                             .is_unilateral = true,
                                             .is_elastic = true,
                                             .moves_along_rope = true,
                                             .search = search_idlers,
                                             .measure = measure_idler,
                                             .place_count = count_seats,
                                             .static_ratio = rolling_ratio};
