#include "machines/conveyor/curves.h"

#include "input/schema/reader.h"
#include "machines/conveyor/trough_checks.h"

#include <string.h>

static const double SHALLOW_RETURN = 0.27; // rad: such a V is not expected to have transitions
static const double NO_BEND = 1e-9;        // rad

struct routing {
  const struct description *description;
  const struct conveyor_entry *entry;
  const struct model *model;
  struct belt_route *route;
  struct arena *arena;
  struct diagnostics *diagnostics;
};

static const struct track *track_of(const struct routing *routing, int strand) {
  return &routing->model->strands[strand].row.track;
}

static bool is_on_side(const struct routing *routing, int strand, enum belt_side side) {
  return strand_has_idlers(&routing->model->strands[strand]) &&
         side_of(routing->model, strand) == side;
}

// Returns its number.
static int add_curve(const struct routing *routing, struct belt_curve curve) {
  curve.path = arena_text(routing->arena, "conveyor.%s.%s.%s", BELT_SIDES[curve.side],
                          curve.kind == CURVE_TRANSITION ? "transitions" : "curves", curve.name);
  routing->route->curves[routing->route->curve_count] = curve;
  return routing->route->curve_count++;
}

static void add_piece(const struct routing *routing, struct curve_piece piece) {
  const struct track *track = track_of(routing, piece.strand);
  double middle = (piece.from + piece.to) / 2;
  piece.cosine = 1 / hypot(1, larger(fabs(track_at(track, piece.from).slope),
                                     fabs(track_at(track, piece.to).slope)));
  routing->route->pieces[routing->route->piece_count++] = piece;
  const int owners[] = {piece.vertical, piece.horizontal, piece.transition};
  for (int index = 0; index < 3; index++) {
    if (owners[index] >= 0) {
      routing->route->curves[owners[index]].middle = vec(middle, 0, track_at(track, middle).height);
    }
  }
}

// The number of the horizontal curve of a side that covers `x`, or -1. Lowers `until` to where that
// changes.
static int horizontal_curve_at(const struct belt_route *route, enum belt_side side, double x,
                               double *until) {
  int found = -1;
  for (int index = 0; index < route->curve_count; index++) {
    const struct belt_curve *curve = &route->curves[index];
    if (curve->kind == CURVE_HORIZONTAL && curve->side == side && x < curve->to) {
      *until = smaller(*until, x < curve->from ? curve->from : curve->to);
      found = x < curve->from ? found : index;
    }
  }
  return found;
}

// Cuts a straight or a vertical curve where horizontal curves begin and end.
static void add_stretch(const struct routing *routing, int strand, double from, double to,
                        int vertical) {
  while (from < to) {
    double until = to;
    int horizontal =
        horizontal_curve_at(routing->route, side_of(routing->model, strand), from, &until);
    if (vertical >= 0 || horizontal >= 0) {
      add_piece(routing,
                (struct curve_piece){strand, from, until, vertical, horizontal, -1, false, 1});
    }
    from = until;
  }
}

// A flat belt has nothing to judge on a crest. `number` counts the corners of the side.
static void add_vertical_curves(const struct routing *routing, int strand, int *number) {
  const struct track *track = track_of(routing, strand);
  enum belt_side side = side_of(routing->model, strand);
  double reached = track->corners->x;
  for (int index = 1; index + 1 < track->corner_count; index++) {
    const vec3 *corner = &track->corners[index];
    double before = atan2(corner->z - corner[-1].z, corner->x - corner[-1].x);
    double after = atan2(corner[1].z - corner->z, corner[1].x - corner->x);
    double reach = track->reach[index];
    ++*number;
    if (after - before > NO_BEND ||
        (before - after > NO_BEND && routing->route->troughs[side].angle > 0)) {
      struct belt_curve curve = {.name = arena_text(routing->arena, "corner%d", *number),
                                 .kind = after > before ? CURVE_CONCAVE : CURVE_CONVEX,
                                 .side = side,
                                 .from = corner->x - reach,
                                 .to = corner->x + reach,
                                 .radius = 2 * reach /
                                           (fabs(after - before) * cos((before + after) / 2))};
      add_stretch(routing, strand, reached, curve.from, -1);
      add_stretch(routing, strand, curve.from, curve.to, add_curve(routing, curve));
      reached = curve.to;
    }
  }
  add_stretch(routing, strand, reached, track->corners[track->corner_count - 1].x, -1);
}

// The share of a horizontal curve in which the belt of a side lies on idlers.
static double share_on_idlers(const struct routing *routing, const struct curve_entry *curve,
                              enum belt_side side) {
  double share = 0;
  for (int strand = 0; strand < routing->model->strand_count; strand++) {
    const struct track *track = track_of(routing, strand);
    if (is_on_side(routing, strand, side)) {
      share += share_within(curve->from, curve->to, track->corners->x,
                            track->corners[track->corner_count - 1].x);
    }
  }
  return share;
}

static bool add_horizontal_curve(const struct routing *routing, const struct curve_entry *given,
                                 enum belt_side side) {
  const char *name = given->entry.name;
  if (strncmp(name, "corner", 6) == 0 && name[6] && !name[6 + strspn(name + 6, "0123456789")]) {
    return fail_input(routing->diagnostics, "%s: the vertical curves have such names; rename it",
                      given->entry.path);
  }
  if (!(share_on_idlers(routing, given, side) > 0)) {
    return fail_input(routing->diagnostics,
                      "%s: the %s side has no idlers there to lead it round; move the curve",
                      given->entry.path, BELT_SIDES[side]);
  }
  add_curve(routing, (struct belt_curve){
                         .name = name,
                         .kind = CURVE_HORIZONTAL,
                         .side = side,
                         .from = given->from,
                         .to = given->to,
                         .radius = given->radius,
                         .bank = given->banks[isnan(given->banks[side]) ? BELT_CARRY : side]});
  return true;
}

static bool add_curves(const struct routing *routing, enum belt_side side) {
  const struct curve_entry *curves = routing->entry->curves.items;
  for (int index = 0; index < routing->entry->curves.count; index++) {
    if (!add_horizontal_curve(routing, &curves[index], side)) {
      return false;
    }
  }
  int count = routing->model->strand_count;
  int number = 0;
  for (int index = 0; index < count; index++) {
    int strand = side == BELT_CARRY ? index : count - 1 - index; // from the tail
    if (is_on_side(routing, strand, side)) {
      routing->route->spacings[side] = routing->model->strands[strand].row.spacing;
      add_vertical_curves(routing, strand, &number);
    }
  }
  return true;
}

static void warn_of_overlap(const struct routing *routing, const struct curve_piece *own,
                            const char *path) {
  for (const struct curve_piece *other = routing->route->pieces; other < own; other++) {
    if (other->strand == own->strand && other->transition < 0 &&
        share_within(own->from, own->to, other->from, other->to) > 0) {
      warn(routing->diagnostics,
           "%s reaches into a curve; their strains add up, but each is judged alone", path);
      return;
    }
  }
}

// At each end of a troughed strand that has a transition. `end` is 0 where the strand leaves its
// pulley.
static void add_transition_piece(const struct routing *routing, int number, int strand, int end,
                                 const char *path) {
  struct belt_curve *curve = &routing->route->curves[number];
  const struct strand *own = &routing->model->strands[strand];
  bool is_low = (own->heading > 0) == (end == 0);
  double from = own->ends[end].x - (is_low ? 0 : curve->transition.length);
  double to = from + curve->transition.length;
  add_piece(routing, (struct curve_piece){strand, from, to, -1, -1, number, is_low, 1});
  warn_of_overlap(routing, &routing->route->pieces[routing->route->piece_count - 1], path);
  curve->from = smaller(curve->from, from);
  curve->to = larger(curve->to, to);
}

static bool add_transition(const struct routing *routing, const struct transition_entry *given) {
  const char *path = given->entry.path;
  int pulley = require_entry(routing->description->wheels, sizeof(struct wheel_entry),
                             given->at ? given->at : given->entry.name, path, "at", "pulley",
                             routing->diagnostics);
  if (pulley < 0) {
    return false;
  }
  const struct trough *trough = &routing->route->troughs[given->side];
  double depth = trough_wing(trough) * sin(trough->angle);
  if (given->transition.lift > depth) {
    return fail_input(routing->diagnostics,
                      "%s.lift: is above the belt's edges; give at most the trough's depth, %.4g m",
                      path, depth);
  }
  int number = add_curve(routing, (struct belt_curve){.name = given->entry.name,
                                                      .kind = CURVE_TRANSITION,
                                                      .side = given->side,
                                                      .from = INFINITY,
                                                      .to = -INFINITY,
                                                      .radius = NAN,
                                                      .transition = given->transition});
  for (int place = 0; place < 2 * routing->model->strand_count; place++) {
    if (trough->angle > 0 && is_on_side(routing, place / 2, given->side) &&
        routing->model->strands[place / 2].passages[place % 2] == pulley) {
      add_transition_piece(routing, number, place / 2, place % 2, path);
    }
  }
  return isfinite(routing->route->curves[number].from) ||
         fail_input(routing->diagnostics,
                    "%s: no trough of the %s side meets this pulley; check its at and side", path,
                    BELT_SIDES[given->side]);
}

static bool has_transition(const struct belt_route *route, int strand, bool is_at_low_end) {
  bool found = false;
  for (const struct curve_piece *at = route->pieces; at < route->pieces + route->piece_count;
       at++) {
    found |= at->transition >= 0 && at->strand == strand && at->is_at_low_end == is_at_low_end;
  }
  return found;
}

static void find_bare_pulley(const struct routing *routing) {
  struct belt_route *route = routing->route;
  const struct wheel_entry *pulleys = routing->description->wheels.items;
  for (int place = 0; place < 2 * routing->model->strand_count && !route->bare_pulley; place++) {
    const struct strand *strand = &routing->model->strands[place / 2];
    enum belt_side side = side_of(routing->model, place / 2);
    if (strand_has_idlers(strand) &&
        route->troughs[side].angle > (side == BELT_CARRY ? 0 : SHALLOW_RETURN) &&
        !has_transition(route, place / 2, (strand->heading > 0) == (place % 2 == 0))) {
      route->bare_pulley = pulleys[strand->passages[place % 2]].entry.name;
      warn(routing->diagnostics,
           "the trough of the %s side meets the pulley '%s' with no transition, so the belt's "
           "edges are not judged there; add one to conveyor.transitions",
           BELT_SIDES[side], route->bare_pulley);
    }
  }
}

static double empty_resistance(const struct model *model, double gravity) {
  double force = 0;
  for (const struct strand *at = model->strands; at < model->strands + model->strand_count; at++) {
    const struct idler_row *row = &at->row;
    for (int index = 1; index < row->track.corner_count; index++) {
      const vec3 *corner = &row->track.corners[index];
      force += row_resistance(row, corner[-1].x, corner->x) * gravity *
               (model->ropes->material.mass_per_length * (corner->x - corner[-1].x) +
                row->mass / row->spacing * vec_distance(corner[-1], *corner));
    }
  }
  return force;
}

static bool allocate_route(struct routing *routing) {
  const struct conveyor_entry *entry = routing->entry;
  long corners = 0;
  for (int strand = 0; strand < routing->model->strand_count; strand++) {
    corners += track_of(routing, strand)->corner_count + 2L * entry->curves.count;
  }
  long transitions = entry->transitions.count;
  return (ALLOCATE(routing->arena, routing->route, 1) &&
          ALLOCATE(routing->arena, routing->route->curves, corners + transitions) &&
          ALLOCATE(routing->arena, routing->route->pieces, 2 * (corners + transitions))) ||
         fail_memory(routing->diagnostics);
}

bool lay_route(const struct description *description, const struct conveyor_entry *entry,
               const struct model *model, struct conveyor *conveyor, struct arena *arena,
               struct diagnostics *diagnostics) {
  struct routing routing = {description, entry, model, NULL, arena, diagnostics};
  if (!check_trough(entry, &description->limits.limits, &model->ropes->bulk, diagnostics) ||
      !allocate_route(&routing)) {
    return false;
  }
  struct belt_route *route = routing.route;
  conveyor->route = route;
  route->has_trough = entry->trough.entry.given;
  route->empty_resistance = empty_resistance(model, -description->gravity.z);
  for (int side = BELT_CARRY; side <= BELT_RETURN && route->has_trough; side++) {
    const struct rolls_entry *rolls =
        side == BELT_CARRY ? &entry->trough.carry : &entry->trough.back;
    route->troughs[side] = (struct trough){entry->belt.width,       rolls->angle,
                                           rolls->middle_roll,      rolls->side_roll,
                                           entry->trough.surcharge, entry->bulk_density};
  }
  bool valid = add_curves(&routing, BELT_CARRY) && add_curves(&routing, BELT_RETURN);
  const struct transition_entry *transitions = entry->transitions.items;
  for (int index = 0; valid && index < entry->transitions.count; index++) {
    valid = add_transition(&routing, &transitions[index]);
  }
  if (valid) {
    find_bare_pulley(&routing);
  }
  return valid && (!arena->exhausted || fail_memory(diagnostics));
}
