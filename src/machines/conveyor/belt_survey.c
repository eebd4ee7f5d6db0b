#include "machines/conveyor/belt_survey.h"

static const double HEAP_SPACINGS = 4;

bool belt_survey_create(struct belt_survey *survey, const struct conveyor *conveyor, int count,
                        struct arena *arena) {
  *survey = (struct belt_survey){.capacity = count};
  return ALLOCATE(arena, survey->points, count) &&
         ALLOCATE(arena, survey->curves, conveyor->route->curve_count + 1L);
}

static void begin_survey(struct belt_survey *survey, const struct belt_route *route) {
  survey->least_tensions[BELT_CARRY] = survey->least_tensions[BELT_RETURN] = INFINITY;
  survey->heaviest_load = survey->discharge_rate = 0;
  survey->holdback_force = -route->empty_resistance / 2;
  clear_curve_readings(survey->curves, route->curve_count);
}

// kg/m: the greatest mean over `length` m. It passes over the ripples that landing leaves in a
// load.
static double heaviest_mean(const struct strand_points *strand, double length) {
  const struct belt_point *first = strand->points;
  double heaviest = 0;
  double mass = 0;
  double run = 0;
  for (const struct belt_point *at = first; at < strand->points + strand->count; at++) {
    mass += at->load * at->run;
    run += at->run;
    for (; first < at && run - first->run >= length; first++) {
      mass -= first->load * first->run;
      run -= first->run;
    }
    bool is_whole = run >= length || at + 1 == strand->points + strand->count;
    heaviest = is_whole && mass > heaviest * run ? mass / larger(run, 1e-9) : heaviest;
  }
  return heaviest;
}

static void add_strand(struct belt_survey *survey, const struct model *model,
                       const struct conveyor *conveyor, const struct strand_points *strand,
                       bool has_landed) {
  const struct idler_row *row = &model->strands[strand->strand].row;
  enum belt_side side = side_of(model, strand->strand);
  double least = survey->least_tensions[side];
  double heaviest = survey->heaviest_load;
  double lifted = 0; // kg, for each m of travel
  for (const struct belt_point *at = strand->points; at < strand->points + strand->count; at++) {
    least = smaller(least, bearing_tension_at(strand, at->tension, at->load));
    if (at->load > 0) {
      heaviest = larger(heaviest, at->heaviest);
      lifted += at->load * (at->rise - at->run * row_resistance(row, at->x, at->x + 1e-3) / 2);
    }
  }
  survey->least_tensions[side] = least;
  if (has_landed && heaviest > survey->heaviest_load) {
    heaviest = larger(survey->heaviest_load, heaviest_mean(strand, HEAP_SPACINGS * row->spacing));
  }
  survey->heaviest_load = heaviest;
  survey->holdback_force -= model->gravity.z * lifted;
  read_curves(survey->curves, model, conveyor->route, strand);
}

// The bays of a long element are taken to have one of two loads, as at the end of a heap.
static struct belt_point point_of_element(const struct model *model, const struct state *state,
                                          int element) {
  vec3 from = state->position[model->tail[element]];
  vec3 to = state->position[model->head[element]];
  struct belt_point point = {.x = (from.x + to.x) / 2,
                             .run = fabs(to.x - from.x),
                             .rise = to.z - from.z,
                             .tension = state->tension[element]};
  double load = state->load[element];
  if (load > 0) {
    double per_metre = 1 / model->ropes->working_stretch;
    double above = element_is_long(model, element) ? state->heaviest_load[element] - load : 0;
    double below = above > 1e-6 * load ? state->load_variance[element] / above : 0;
    point.load = per_metre * load;
    point.heaviest = per_metre * (load + above);
    point.lightest = per_metre * larger(0, load - below);
  }
  return point;
}

static double speed_at(const struct model *model, const struct state *state, int node) {
  return vec_dot(state_velocity(state, rope_block(model, model->ropes, node)),
                 node_tangent(model, state, model->ropes, node));
}

// kg/m. The last elements lie partly on the pulley, where the load has left them.
static double load_at_end(const struct strand_points *strand, double radius) {
  const struct belt_point *last = &strand->points[strand->count - 1];
  const struct belt_point *point = last;
  while (point > strand->points && last->x - point->x < radius) {
    point--;
  }
  return point->load;
}

// Of the bulk that leaves a strand, what does not land on the belt again.
static double discharged_share(const struct model *model, int strand) {
  for (const struct feed *at = model->feeds; at && at < model->feeds + model->feed_count; at++) {
    if (at->transfer.given && at->transfer.source.strand == strand + 1) {
      return 1 - at->transfer.share;
    }
  }
  return 1;
}

void survey_belt_state(struct belt_survey *survey, const struct model *model,
                       const struct conveyor *conveyor, const struct state *state,
                       const struct passage_reading *passages) {
  const struct rope *belt = model->ropes;
  begin_survey(survey, conveyor->route);
  for (int index = 0; index < model->strand_count; index++) {
    const struct strand *own = &model->strands[index];
    if (!strand_has_idlers(own)) {
      continue;
    }
    int first = passages[own->passages[0]].last;
    int count =
        (int)clamp(rope_wrap(belt, passages[own->passages[1]].first - first), 1, survey->capacity);
    struct strand_points strand = {index, count, survey->points, belt->material.mass_per_length,
                                   speed_at(model, state, first + count / 2)};
    for (int place = 0; place < count; place++) {
      survey->points[own->heading > 0 ? place : count - 1 - place] =
          point_of_element(model, state, rope_element(belt, first + place));
    }
    add_strand(survey, model, conveyor, &strand, belt->bulk.travels && state->time > 0);
    if (side_of(model, index) == BELT_CARRY) {
      survey->discharge_rate += discharged_share(model, index) *
                                load_at_end(&strand, model->wheels[own->passages[1]].radius) *
                                speed_at(model, state, first + count - 1);
    }
  }
}

// The classical tensions leave out the belt's own momentum flux, but not the load's. A strand's
// last sample has no stretch of its own.
bool survey_belt_line(struct belt_line *line, const struct model *model, struct arena *arena) {
  struct belt_survey *survey = NULL;
  if (!ALLOCATE(arena, survey, 1) ||
      !belt_survey_create(survey, line->conveyor, line->count, arena)) {
    return false;
  }
  line->survey = survey;
  begin_survey(survey, line->conveyor->route);
  for (int index = 0; index < model->strand_count; index++) {
    const struct belt_sample *samples = &line->samples[strand_first(line, index)];
    int count = strand_last(line, model, index) - strand_first(line, index) + 1;
    if (!strand_has_idlers(&model->strands[index])) {
      continue;
    }
    for (int place = 0; place < count; place++) {
      const struct belt_sample *at = &samples[place];
      bool is_last = place == count - 1;
      vec3 chord = is_last ? vec_zero() : vec_subtract(at[1].at, at->at);
      double load = at[-is_last].load;
      survey->points[model->strands[index].heading > 0 ? place : count - 1 - place] =
          (struct belt_point){at->at.x, fabs(chord.x), chord.z, at->tension, load, load, load};
    }
    add_strand(survey, model, line->conveyor,
               &(struct strand_points){index, count, survey->points, 0, line->speed}, false);
  }
  return true;
}
