#include "machines/tramway/path_survey.h"

#include "kernel/measure/readings.h"
#include "machines/tramway/hung_ropes.h"

enum { LEG_SAMPLES = 24 };

static const struct range EMPTY = {INFINITY, -INFINITY};

static void widen(struct range *range, double value) {
  *range = (struct range){smaller(range->least, value), larger(range->greatest, value)};
}

// The haul rope's towers are its wheels in the order of the supports, and then by side.
static void begin_haul(const struct path_survey *survey) {
  const struct model *model = survey->model;
  struct line_envelope *haul = survey->haul;
  for (int place = 0; place < 2 * (survey->tramway->layout.design.support_count - 1); place++) {
    haul->spans[place % 2][place / 2] = (struct span_envelope){
        .tension = {EMPTY, EMPTY}, .angle = {EMPTY, EMPTY}, .clearance = no_clearance()};
  }
  for (int index = 0, site = 0; index < model->wheel_count; index++) {
    if (model->wheels[index].tower == index && !model->wheels[index].is_saddle) {
      haul->towers[site % 2][site / 2] = (struct tower_envelope){.wheel = &model->wheels[index],
                                                                 .load = EMPTY,
                                                                 .deflection = EMPTY,
                                                                 .force = {EMPTY, EMPTY, EMPTY}};
      site++;
    }
  }
  haul->stations[0] = haul->stations[1] = (struct station_envelope){EMPTY, EMPTY, EMPTY, EMPTY, 0};
  haul->travel = EMPTY;
  haul->is_whole = true;
}

bool begin_path_survey(const struct path_survey *survey, struct arena *arena) {
  const struct bicable_design *design = &survey->tramway->layout.design;
  struct load_path *path = survey->path;
  for (int side = SIDE_UP; side <= SIDE_DOWN; side++) {
    if (!ALLOCATE(arena, survey->haul->spans[side], design->support_count) ||
        !ALLOCATE(arena, survey->haul->towers[side], design->support_count) ||
        !ALLOCATE(arena, path->spans[side], design->support_count)) {
      return false;
    }
    path->span_count = 0;
    const struct bicable_support *lower = design->supports;
    for (const struct bicable_support *at = lower + 1;
         at < design->supports + design->support_count; at++) {
      if (at->kind != JOINT_SLACK_CARRIER) {
        path->spans[side][path->span_count++] =
            (struct track_span){.ends = {lower, at}, .saddle_load = EMPTY};
        lower = at;
      }
    }
    path->track_travels[side] = path->track_tensions[side] = path->haul_tension = EMPTY;
  }
  path->clearance = no_clearance();
  path->slackest.haul_tensions[0] = path->slackest.haul_tensions[1] = INFINITY;
  begin_haul(survey);
  return true;
}

// One side of one equilibrium.
struct view {
  const struct path_survey *survey;
  const struct bicable_design *design;
  const struct bicable_side *side;
  int index;
};

static struct track_span *track_span_at(const struct view *view, double x) {
  const struct load_path *path = view->survey->path;
  struct track_span *span = path->spans[view->index];
  while (span < path->spans[view->index] + path->span_count - 1 && x > span->ends[1]->at.x) {
    span++;
  }
  return span;
}

static int haul_span_at(const struct view *view, double x) {
  int span = 0;
  while (span < view->design->support_count - 2 && x > view->design->supports[span + 1].at.x) {
    span++;
  }
  return span;
}

// By the capstan law, friction can raise or lower the track rope's tension at `x` by this factor.
// All saddles count, or with a tensioner that is free to move those on the way to it.
static double friction_factor(const struct view *view, double x) {
  const struct take_up *take_up = &view->design->ropes[TRACK].take_up;
  double travel = view->side->track_travel;
  bool is_free = travel > take_up->stroke[0] + 1e-6 && travel < take_up->stroke[1] - 1e-6;
  double exponent = 0;
  for (const struct joint *at = view->side->joints; at < view->side->joints + view->side->count;
       at++) {
    const struct rope_at_joint *track = &at->ropes[TRACK];
    if (at->kind == JOINT_TOWER &&
        (!is_free || (track->at.x < x) == (take_up->end == END_BOTTOM))) {
      exponent += view->design->supports[at->owner].friction * fabs(track->turn);
    }
  }
  return exp(exponent);
}

// m: how much further the track rope sags at this place of it, if friction lowers its tension.
static double frictional_sag(const struct view *view, vec3 place) {
  const struct track_span *span = track_span_at(view, place.x);
  return (friction_factor(view, place.x) - 1) *
         larger(0, drop_from_chord(ALONG_LINE, span->ends[0]->at, span->ends[1]->at, place));
}

static void offer_place(const struct view *view, struct clearance *clearance, vec3 from, vec3 to) {
  const struct ground *terrain = &view->survey->model->terrain;
  if (terrain->corner_count > 0) {
    clearance_offer(clearance, terrain, from);
    clearance_offer_segment(clearance, terrain, from, to);
  }
}

static void survey_track_leg(const struct view *view, const struct catenary *leg) {
  double middle = (leg->from.x + leg->to.x) / 2;
  struct track_span *span = track_span_at(view, middle);
  double factor = friction_factor(view, middle);
  vec3 from = leg->from;
  for (int sample = 0; sample <= LEG_SAMPLES; sample++) {
    double along = leg->length * sample / LEG_SAMPLES;
    vec3 to = catenary_position(leg, along);
    double sag = drop_from_chord(ALONG_LINE, span->ends[0]->at, span->ends[1]->at, to);
    double pull = vec_length(catenary_force(leg, along));
    double tension = factor * pull / view->survey->tramway->layout.entry->track.ropes;
    widen(&view->survey->path->track_tensions[view->index], pull * factor);
    widen(&view->survey->path->track_tensions[view->index], pull / factor);
    span->tension_place = tension > span->tension ? to : span->tension_place;
    span->tension = larger(span->tension, tension);
    span->sag = larger(span->sag, factor * sag);
    to = place_on_saddles(view->design, to);
    to.z -= (factor - 1) * larger(0, sag);
    offer_place(view, &view->survey->path->clearance, sample > 0 ? from : to, to);
    from = to;
  }
}

static vec3 haul_corner(const struct view *view, int support) {
  return view->survey->tramway->layout.reference.sides[view->index].joints[support].ropes[HAUL].at;
}

// The haul rope is lowered with whatever holds its ends.
static void survey_haul_leg(const struct view *view, const struct joint *joint) {
  const struct catenary *leg = &joint->ropes[HAUL].leg;
  const struct joint *ends[2] = {joint, &view->side->joints[joint->ropes[HAUL].next]};
  double drops[2] = {frictional_sag(view, ends[0]->ropes[TRACK].at),
                     frictional_sag(view, ends[1]->ropes[TRACK].at)};
  vec3 from = leg->from;
  for (int sample = 0; sample <= LEG_SAMPLES; sample++) {
    double share = (double)sample / LEG_SAMPLES;
    vec3 to = catenary_position(leg, share * leg->length);
    to.z -= drops[0] + share * (drops[1] - drops[0]);
    from = sample > 0 ? from : to;
    int index = haul_span_at(view, (from.x + to.x) / 2 + (sample > 0 ? 0 : 1e-6));
    struct span_envelope *span = &view->survey->haul->spans[view->index][index];
    double tension = vec_length(catenary_force(leg, share * leg->length));
    widen(&view->survey->path->haul_tension, tension);
    span->peak_place = tension > span->peak_tension ? to : span->peak_place;
    span->peak_tension = larger(span->peak_tension, tension);
    span->sag = larger(span->sag, drop_from_chord(ALONG_LINE, haul_corner(view, index),
                                                  haul_corner(view, index + 1), to));
    offer_place(view, &span->clearance, from, to);
    from = to;
  }
}

static void survey_span_ends(const struct view *view, int index) {
  struct span_envelope *span = &view->survey->haul->spans[view->index][index];
  for (int end = 0; end < 2; end++) {
    const struct bicable_support *support = &view->design->supports[index + end];
    double x =
        support->kind == JOINT_STATION ? station_end(view->side, HAUL, end)->at.x : support->at.x;
    double distance = hung_distance_at(view->design, view->side, HAUL, x + (end ? -1e-3 : 1e-3));
    vec3 force = hung_place_at(view->design, view->side, HAUL, distance).force;
    widen(&span->tension[end], vec_length(force));
    widen(&span->angle[end], atan2(force.z, force.x));
  }
}

static double load_on(const struct rope_at_joint *end) {
  return end->touches ? sign_of(end->turn) * vec_length(end->force) : 0;
}

static void survey_support(const struct view *view, const struct joint *joint) {
  const struct rope_at_joint *haul = &joint->ropes[HAUL];
  struct tower_envelope *tower = &view->survey->haul->towers[view->index][joint->owner - 1];
  widen(&tower->load, load_on(haul));
  widen(&tower->deflection, haul->touches ? haul->turn : 0);
  for (int axis = 0; axis < 3; axis++) {
    widen(&tower->force[axis], haul->force.at[axis]);
  }
  if (joint->kind == JOINT_TOWER) {
    double x = joint->ropes[TRACK].at.x;
    double factor = larger(friction_factor(view, x - 0.1), friction_factor(view, x + 0.1));
    struct range *range = &track_span_at(view, x - 0.1)->saddle_load;
    widen(range, load_on(&joint->ropes[TRACK]) * factor);
    widen(range, load_on(&joint->ropes[TRACK]) / factor);
  }
}

double tension_at_station(const struct bicable_state *state, int end, bool leaving) {
  int side = (end == END_TOP) != leaving ? SIDE_UP : SIDE_DOWN;
  return vec_length(station_end(&state->sides[side], HAUL, end)->force);
}

static struct path_row read_carriage(const struct view *view, const struct bicable_state *state,
                                     const struct joint *joint) {
  const struct tramway *tramway = view->survey->tramway;
  const struct cabins_entry *cabins = &tramway->layout.entry->carriers;
  double ropes = tramway->layout.entry->track.ropes;
  const struct rope_at_joint *haul = &joint->ropes[HAUL];
  int drive = view->design->drive_end;
  struct path_row row = {.carrier = joint->owner,
                         .side = view->index,
                         .place = place_on_saddles(view->design, joint->ropes[TRACK].at),
                         .wheel_load =
                             -load_on(&joint->ropes[TRACK]) / (cabins->carriage.wheels * ropes),
                         .track_tension = vec_length(joint->ropes[TRACK].leg.start_force) / ropes,
                         .haul_tensions = {vec_distance(haul->leg.start_force, haul->force),
                                           vec_length(haul->leg.start_force)},
                         .drive_pull = tension_at_station(state, drive, false) -
                                       tension_at_station(state, drive, true),
                         .travels = {view->side->track_travel, state->travel}};
  vec3 underside = row.place;
  underside.z -= cabins->swing.hanger_length + cabins->swing.depth;
  struct clearance own = no_clearance();
  offer_place(view, &own, underside, underside);
  row.clearance = own.height;
  underside.z -= frictional_sag(view, joint->ropes[TRACK].at);
  offer_place(view,
              &view->survey->haul->spans[view->index][haul_span_at(view, underside.x)].clearance,
              underside, underside);
  return row;
}

static void survey_carriage(const struct view *view, const struct bicable_state *state,
                            const struct joint *joint) {
  struct load_path *path = view->survey->path;
  struct path_row row = read_carriage(view, state, joint);
  const double *least = path->slackest.haul_tensions;
  if (row.wheel_load > path->heaviest.wheel_load) {
    path->heaviest = row;
  }
  if (smaller(row.haul_tensions[0], row.haul_tensions[1]) < smaller(least[0], least[1])) {
    path->slackest = row;
  }
  if (row.carrier == 0 ||
      row.carrier == (int)view->survey->tramway->layout.entry->carriers.count / 2) {
    path->rows[path->row_count++] = row;
  }
}

static void survey_stations(const struct path_survey *survey, const struct bicable_state *state) {
  for (int end = END_BOTTOM; end <= END_TOP; end++) {
    struct station_envelope *station = &survey->haul->stations[end];
    double in = tension_at_station(state, end, false);
    double out = tension_at_station(state, end, true);
    widen(&station->tension_in, in);
    widen(&station->tension_out, out);
    widen(&station->pull, in - out);
    widen(&station->force, station_end(&state->sides[SIDE_UP], HAUL, end)->force.x +
                               station_end(&state->sides[SIDE_DOWN], HAUL, end)->force.x);
    station->friction_used = larger_or_nan(station->friction_used, friction_used(in, out, 0, PI));
  }
  widen(&survey->haul->travel, state->travel);
}

void survey_equilibrium(const struct path_survey *survey, const struct bicable_state *state) {
  for (int index = SIDE_UP; index <= SIDE_DOWN; index++) {
    const struct bicable_side *side = &state->sides[index];
    struct view view = {survey, &survey->tramway->layout.design, side, index};
    for (const struct joint *joint = side->joints; joint < side->joints + side->count - 1;
         joint++) {
      survey_track_leg(&view, &joint->ropes[TRACK].leg);
      if (joint->ropes[HAUL].touches) {
        survey_haul_leg(&view, joint);
      }
      if (joint->kind == JOINT_CARRIAGE) {
        survey_carriage(&view, state, joint);
      } else if (joint->kind != JOINT_STATION) {
        survey_support(&view, joint);
      }
    }
    for (int span = 0; span < view.design->support_count - 1; span++) {
      survey_span_ends(&view, span);
    }
    widen(&survey->path->track_travels[index], side->track_travel);
  }
  survey_stations(survey, state);
}
