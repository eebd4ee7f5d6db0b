#include "machines/ropeway/line_envelope.h"

#include "machines/ropeway/carried_line.h"
#include "machines/ropeway/stations.h"

#include <stdlib.h>

// The figures have kinks or jumps where a carrier passes a support, and are smooth between. So a
// carrier is put this far before and after each support, and the gaps are filled with even steps.
static const double BESIDE = 0.04; // m
enum { STEPS_PER_SPAN = 8, ROPE_SAMPLES = 100 };

static const struct range NO_RANGE = {INFINITY, -INFINITY};

// The shift that brings a carrier beside a support.
struct passing {
  double shift;    // m
  double distance; // m, of the support along its side, for which that was found
  int side, support;
};

struct trace {
  vec3 underside; // m, at the last shift
  const struct span_envelope *span;
};

struct sweep {
  struct line_envelope *envelope;
  const struct model *model;
  struct carried_line line;
  struct carried_span *kept[2]; // the last solution
  struct trace *traces;         // [carrier_count]
  bool samples_rope;
  int side, span; // that is being measured
};

static void widen(struct range *range, double value) {
  *range = (struct range){smaller(range->least, value), larger(range->greatest, value)};
}

static void note_tension(struct span_envelope *span, vec3 force, vec3 place) {
  if (vec_dot(force, force) > square(span->peak_tension)) {
    span->peak_tension = vec_length(force);
    span->peak_place = place;
  }
}

static vec3 settled(const struct sweep *sweep, vec3 place) {
  place.z -= line_settling(&sweep->line.design->supports[sweep->side][sweep->span], place);
  return place;
}

// The rope is lowest over any place when a carrier hangs there, so the carriers' paths give the
// clearance.
static void measure_clearance(const struct sweep *sweep, const struct carried_piece *piece,
                              struct span_envelope *span) {
  const struct ground *terrain = &sweep->model->terrain;
  vec3 from = settled(sweep, piece->from);
  for (int sample = 1; sweep->samples_rope && sample <= ROPE_SAMPLES; sample++) {
    vec3 to = settled(sweep,
                      carried_position(&sweep->line, piece, piece->length * sample / ROPE_SAMPLES));
    clearance_offer(&span->clearance, terrain, from);
    clearance_offer_segment(&span->clearance, terrain, from, to);
    from = to;
  }
  if (piece->carrier >= 0) {
    struct trace *trace = &sweep->traces[piece->carrier];
    vec3 underside = settled(sweep, piece->to);
    underside.z -= sweep->line.loads->carriers[piece->carrier].drop;
    from = trace->span == span ? trace->underside : underside;
    clearance_offer(&span->clearance, terrain, from);
    clearance_offer_segment(&span->clearance, terrain, from, underside);
    *trace = (struct trace){underside, span};
  }
}

// Along the mean of the rope's directions on the two sides of the grip.
static void measure_grip(struct line_envelope *envelope, const struct carried_piece *piece) {
  vec3 before = vec_add_scaled(piece->force, -piece->length, piece->load);
  vec3 tangent = vec_unit(vec_add_scaled(before, -0.5, piece->hung));
  if (fabs(vec_dot(piece->hung, tangent)) > envelope->grip_pull) {
    envelope->grip_pull = fabs(vec_dot(piece->hung, tangent));
    envelope->grip_place = piece->to;
  }
}

// The carriers' path through the stations.
static void measure_rails(const struct sweep *sweep) {
  const struct model *model = sweep->model;
  for (const struct rail *rail = model->rails; rail < model->rails + model->rail_count; rail++) {
    for (int sample = 0; sample <= ROPE_SAMPLES; sample++) {
      int end = 2 * sample > ROPE_SAMPLES;
      vec3 underside = rail_position(rail, rail->path_length * sample / ROPE_SAMPLES);
      underside.z -= sweep->line.loads->carriers->drop;
      clearance_offer(&sweep->envelope->spans[rail->sides[end]][rail_span(rail, end)].clearance,
                      &model->terrain, underside);
    }
  }
}

static void measure_piece(const struct carried_piece *piece, void *context) {
  const struct sweep *sweep = context;
  struct span_envelope *span = &sweep->envelope->spans[sweep->side][sweep->span];
  const vec3 *ends = &sweep->line.supports[sweep->side][sweep->span];
  note_tension(span, piece->force, piece->from);
  note_tension(span, vec_add_scaled(piece->force, -piece->length, piece->load), piece->to);
  vec3 heading = sweep->line.design->supports[sweep->side][sweep->span].heading;
  double along = line_deepest(heading, ends[0], ends[1], piece->force, piece->load);
  vec3 deepest =
      along > 0 && along < piece->length ? carried_position(&sweep->line, piece, along) : piece->to;
  span->sag =
      larger(span->sag, drop_from_chord(heading, ends[0], ends[1], settled(sweep, deepest)));
  if (piece->carrier >= 0) {
    measure_grip(sweep->envelope, piece);
  }
  if (sweep->model->terrain.corner_count > 0) {
    measure_clearance(sweep, piece, span);
  }
}

// The load is summed round the bend, as the rollers bear it, so it is a little more than the force.
static void measure_tower(struct tower_envelope *tower, vec3 in, vec3 out) {
  vec3 normal = tower->wheel->axis;
  double turn = vec_angle_about(vec_across(in, normal), vec_across(out, normal), normal);
  vec3 force = vec_subtract(out, in);
  double load = turn * (vec_length(in) + vec_length(out)) / 2;
  load = tower->wheel->face == 0 ? fabs(load) : tower->wheel->face * load;
  widen(&tower->load, load);
  tower->lean = larger(tower->lean, groove_lean(tower->wheel, force, load));
  widen(&tower->deflection, turn);
  if (tower->deflection.least < 0 && tower->deflection.greatest > 0 && tower->wheel->face == 0) {
    tower->load.least = 0;
    tower->lean = PI / 2;
  }
  for (int axis = 0; axis < 3; axis++) {
    widen(&tower->force[axis], seen_along(wheel_heading(tower->wheel), force).at[axis]);
  }
  tower->fleet_angle =
      larger(tower->fleet_angle, larger(fabs(vec_dot(in, normal)) / vec_length(in),
                                        fabs(vec_dot(out, normal)) / vec_length(out)));
}

static void measure_station(struct sweep *sweep, int end) {
  const struct carried_line *line = &sweep->line;
  struct station_envelope *station = &sweep->envelope->stations[end];
  int last = line->span_count - 1;
  vec3 in = end == END_TOP ? line->spans[SIDE_UP][last].upper_force
                           : line->spans[SIDE_DOWN][0].lower_force;
  vec3 out = end == END_TOP ? line->spans[SIDE_DOWN][last].upper_force
                            : line->spans[SIDE_UP][0].lower_force;
  widen(&station->tension_in, vec_length(in));
  widen(&station->tension_out, vec_length(out));
  widen(&station->pull, end == line->design->drive_end ? vec_length(in) - vec_length(out)
                                                       : -line->design->return_force);
  widen(&station->force,
        (end == END_TOP ? -1 : 1) * vec_dot(station_heading(line->design, end), vec_add(in, out)));
  station->friction_used = larger_or_nan(
      station->friction_used, line_friction_used(line->design, vec_length(in), vec_length(out)));
}

static void measure_line(struct sweep *sweep) {
  struct line_envelope *envelope = sweep->envelope;
  for (sweep->side = SIDE_UP; sweep->side <= SIDE_DOWN; sweep->side++) {
    for (sweep->span = 0; sweep->span < sweep->line.span_count; sweep->span++) {
      const struct carried_span *span = &sweep->line.spans[sweep->side][sweep->span];
      struct span_envelope *own = &envelope->spans[sweep->side][sweep->span];
      vec3 heading = sweep->line.design->supports[sweep->side][sweep->span].heading;
      if (sweep->span > 0) {
        measure_tower(&envelope->towers[sweep->side][sweep->span - 1], span[-1].upper_force,
                      span->lower_force);
      }
      widen(&own->tension[0], vec_length(span->lower_force));
      widen(&own->tension[1], vec_length(span->upper_force));
      widen(&own->angle[0], atan(span->lower_force.z / vec_dot(heading, span->lower_force)));
      widen(&own->angle[1], atan(span->upper_force.z / vec_dot(heading, span->upper_force)));
      carried_line_visit(&sweep->line, sweep->side, sweep->span, measure_piece, sweep);
    }
  }
  measure_station(sweep, END_BOTTOM);
  measure_station(sweep, END_TOP);
  widen(&envelope->travel, sweep->line.travel);
  sweep->samples_rope = false;
}

// A carrier right on a support may have no place of rest on either side, so a failure is tried
// again a little further on.
static bool solve_near(struct sweep *sweep, double shift) {
  struct carried_line *line = &sweep->line;
  for (int attempt = 0; attempt < 6; attempt++) {
    struct carried_line before = *line;
    bool hangs = carried_line_solve(line, shift + attempt * attempt * BESIDE);
    for (int side = SIDE_UP; side <= SIDE_DOWN; side++) {
      COPY(hangs ? sweep->kept[side] : line->spans[side],
           hangs ? line->spans[side] : sweep->kept[side], line->span_count);
    }
    if (hangs) {
      return true;
    }
    *line = before;
  }
  sweep->envelope->is_whole = false;
  return false;
}

static double support_distance(const struct carried_line *line, int side, int support) {
  const struct carried_span *span = &line->spans[side][support - (support > 0)];
  return support > 0 ? span->start + span->length : 0;
}

// The rope in the spans changes as the carriers move, and with it the shift that is needed.
static void measure_passing(struct sweep *sweep, const struct passing *passing) {
  double aim = NAN;
  for (int round = 0; round < 4; round++) {
    double moved =
        support_distance(&sweep->line, passing->side, passing->support) - passing->distance;
    if (fabs(moved - aim) < BESIDE / 2) {
      return;
    }
    aim = moved;
    if (!solve_near(sweep, passing->shift + (passing->side == SIDE_UP ? aim : -aim))) {
      return;
    }
    measure_line(sweep);
  }
}

// After how many carriers the load repeats round the loop.
static int carriers_in_period(const struct line_loads *loads, double loop) {
  int count = loads->carrier_count;
  for (int period = 1; period < count; period++) {
    bool repeats = count % period == 0;
    for (int index = period; repeats && index < count; index++) {
      const struct line_carrier *own = &loads->carriers[index];
      const struct line_carrier *earlier = own - period;
      repeats = own->mass[0] == earlier->mass[0] && own->mass[1] == earlier->mass[1] &&
                own->drag_area == earlier->drag_area && own->drop == earlier->drop &&
                fabs(own->at - earlier->at - loop * period / count) < 1e-6;
    }
    if (repeats) {
      return period;
    }
  }
  return count;
}

static int by_shift(const void *first, const void *second) {
  return (int)sign_of(((const struct passing *)first)->shift -
                      ((const struct passing *)second)->shift);
}

static void list_passings(const struct carried_line *line, double period, int count,
                          struct passing *passings) {
  int supports = line->span_count + 1;
  for (int index = 0; index < count; index++) {
    int side = index / 2 % 2;
    int support = index / 4 % supports;
    double distance = support_distance(line, side, support);
    double shift = carried_place(line, carried_distance(line, side, distance)) +
                   (index % 2 ? BESIDE : -BESIDE) - line->loads->carriers[index / 4 / supports].at;
    passings[index] =
        (struct passing){shift - period * floor(shift / period), distance, side, support};
  }
  qsort(passings, (size_t)count, sizeof *passings, by_shift);
}

static void measure_between(struct sweep *sweep, double from, double to) {
  double shortest = sweep->model->rail_count > 0 ? 0 : INFINITY; // coupling zones are short
  for (int index = 0; index < sweep->line.span_count; index++) {
    shortest = smaller(shortest, sweep->line.spans[SIDE_UP][index].length);
  }
  int steps = (int)ceil((to - from) / larger(1, shortest / STEPS_PER_SPAN));
  for (int step = 1; step < steps && sweep->envelope->is_whole; step++) {
    if (solve_near(sweep, from + (to - from) * step / steps)) {
      measure_line(sweep);
    }
  }
}

static bool move_carriers_round(struct sweep *sweep, struct arena *arena) {
  const struct line_loads *loads = sweep->line.loads;
  CLEAR(sweep->traces, loads->carrier_count);
  sweep->samples_rope = true;
  if (!solve_near(sweep, 0)) {
    return true;
  }
  measure_line(sweep);
  if (loads->carrier_count == 0) {
    return true;
  }
  double loop = loads->circuit_length;
  int repeat = carriers_in_period(loads, loop);
  double period = loop * repeat / loads->carrier_count;
  int count = 4 * (sweep->line.span_count + 1) * repeat;
  struct passing *passings = NULL;
  if (!ALLOCATE(arena, passings, count)) {
    return false;
  }
  list_passings(&sweep->line, period, count, passings);
  for (int index = 0; index < count && sweep->envelope->is_whole; index++) {
    measure_between(sweep, index > 0 ? passings[index - 1].shift : 0, passings[index].shift);
    measure_passing(sweep, &passings[index]);
  }
  measure_between(sweep, passings[count - 1].shift, period);
  if (solve_near(sweep, period)) {
    measure_line(sweep);
  }
  return true;
}

static bool envelope_create(struct line_envelope *envelope, const struct line_design *design,
                            struct arena *arena) {
  int span_count = design->support_count - 1;
  struct station_envelope station = {NO_RANGE, NO_RANGE, NO_RANGE, NO_RANGE, 0};
  *envelope =
      (struct line_envelope){.stations = {station, station}, .travel = NO_RANGE, .is_whole = true};
  for (int side = SIDE_UP; side <= SIDE_DOWN; side++) {
    if (!ALLOCATE(arena, envelope->spans[side], span_count) ||
        !ALLOCATE(arena, envelope->towers[side], span_count)) {
      return false;
    }
    for (int index = 0; index < span_count; index++) {
      envelope->spans[side][index] = (struct span_envelope){.tension = {NO_RANGE, NO_RANGE},
                                                            .angle = {NO_RANGE, NO_RANGE},
                                                            .clearance = no_clearance()};
      envelope->towers[side][index] =
          (struct tower_envelope){.wheel = design->supports[side][index + 1].wheel,
                                  .load = NO_RANGE,
                                  .deflection = NO_RANGE,
                                  .force = {NO_RANGE, NO_RANGE, NO_RANGE}};
    }
  }
  return true;
}

// So that every figure has a value, where single carriers have given none.
static void measure_smeared(struct sweep *sweep, const struct line_solution *smeared) {
  struct carried_line *line = &sweep->line;
  for (int place = 0; place < 2 * line->span_count; place++) {
    const struct line_span *span = &smeared->spans[place % 2][place / 2];
    line->spans[place % 2][place / 2] =
        (struct carried_span){.lower_force = span->lower_force, .upper_force = span->upper_force};
    struct span_envelope *own = &sweep->envelope->spans[place % 2][place / 2];
    own->sag = larger(own->sag, line_sag(span, &line->design->supports[place % 2][place / 2]));
    note_tension(own, span->lower_force, span->catenary.from);
    note_tension(own, span->upper_force, span->catenary.to);
  }
  line->travel = smeared->travel;
  measure_line(sweep);
}

// Dry friction, or a winch's dead band, lets the tensioner's force lie anywhere in a range.
bool find_line_envelope(struct line_envelope *envelope, const struct model *model,
                        const struct line_design *design, const struct line_loads *loads,
                        const struct line_solution *smeared, struct arena *arena) {
  struct sweep sweep = {.envelope = envelope, .model = model};
  ALLOCATE(arena, sweep.traces, loads->carrier_count);
  ALLOCATE(arena, sweep.kept[SIDE_UP], smeared->span_count);
  ALLOCATE(arena, sweep.kept[SIDE_DOWN], smeared->span_count);
  if (!envelope_create(envelope, design, arena) ||
      !carried_line_create(&sweep.line, design, loads, smeared, arena)) {
    return false;
  }
  COPY(sweep.kept[SIDE_UP], sweep.line.spans[SIDE_UP], smeared->span_count);
  COPY(sweep.kept[SIDE_DOWN], sweep.line.spans[SIDE_DOWN], smeared->span_count);
  const struct slide *slide = &model->wheels[model->tensioner].slide;
  double play = schedule_before(&slide->friction, 0).x +
                (slide->winch_speed > 0 ? slide->winch_band * design->tensioner_force : 0);
  for (int way = play > 0 ? -1 : 1; way <= 1; way += 2) {
    sweep.line.tensioner_force = design->tensioner_force + way * play;
    if (!move_carriers_round(&sweep, arena)) {
      return false;
    }
  }
  if (model->terrain.corner_count > 0) {
    measure_rails(&sweep);
  }
  if (!envelope->is_whole) {
    measure_smeared(&sweep, smeared);
  }
  return true;
}
