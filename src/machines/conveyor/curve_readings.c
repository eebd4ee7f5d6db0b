#include "machines/conveyor/curve_readings.h"

const char *const CURVE_FIGURE_NAMES[CURVE_FIGURES] = {
    "tension_min",        "tension_max",        "edge_tension_min", "edge_tension_max",
    "centre_tension_min", "centre_tension_max", "drift_min",        "drift_max",
    "idler_load_min",     "idler_load_max",     "side_force"};

static const double SAME_LOAD = 1e-3; // of the loaded belt's mass

bool curve_has_figure(const struct belt_route *route, const struct belt_curve *curve,
                      enum curve_figure figure) {
  if (figure <= CURVE_CENTRE_MAX) {
    return figure <= CURVE_TENSION_MAX || route->has_trough;
  }
  return figure == CURVE_IDLER_LOAD_MIN || figure == CURVE_IDLER_LOAD_MAX
             ? route->has_trough && curve->kind != CURVE_TRANSITION
             : curve->kind == CURVE_HORIZONTAL;
}

void clear_curve_readings(struct curve_reading *readings, int count) {
  for (int index = 0; index < count; index++) {
    for (int figure = 0; figure < CURVE_FIGURES; figure++) {
      readings[index].values[figure] = curve_figure_is_least(figure) ? INFINITY : -INFINITY;
    }
  }
}

void raise_to_fibres(const struct belt_route *route, const struct curve_reading *readings,
                     double *tension, vec3 *place) {
  for (int index = 0; route->has_trough && index < route->curve_count; index++) {
    const double *values = readings[index].values;
    double own = route->troughs->width * larger(values[CURVE_EDGE_MAX], values[CURVE_CENTRE_MAX]);
    *place = own > *tension ? route->curves[index].middle : *place;
    *tension = larger(*tension, own);
  }
}

struct trough_loading loading_of_piece(const struct model *model, const struct belt_route *route,
                                       const struct curve_piece *piece, double tension,
                                       double load) {
  double gravity = -model->gravity.z * piece->cosine;
  return (struct trough_loading){piece_bank(route, piece),
                                 model->ropes->material.mass_per_length * gravity -
                                     tension * vertical_curvature(route, piece),
                                 load * gravity, load};
}

struct belt_condition {
  double tension, load; // N, kg/m
};

// Among neighbours with the same load, only the slackest and the tightest need to be worked out.
struct piece_reader {
  const struct model *model;
  const struct belt_route *route;
  const struct strand_points *strand;
  const struct curve_piece *piece;
  struct curve_reading reading;
  bool has_pending;
  struct belt_condition slackest, tightest;
};

static void widen(struct curve_reading *reading, enum curve_figure figure, double value) {
  double *kept = &reading->values[figure];
  *kept = curve_figure_is_least(figure) ? smaller(*kept, value) : larger(*kept, value);
}

static void widen_both(struct curve_reading *reading, enum curve_figure least, double value) {
  widen(reading, least, value);
  widen(reading, least + 1, value);
}

// The extra tension of the wings falls linearly from the edge to the fold, and the mean is kept.
static void judge_transition(struct piece_reader *reader, double tension) {
  const struct belt_curve *curve = &reader->route->curves[reader->piece->transition];
  const struct trough *trough = &reader->route->troughs[curve->side];
  double excess = reader->model->ropes->material.axial_stiffness / trough->width *
                  transition_strain(trough, curve->transition);
  double centre = (tension - trough_wing(trough) * excess) / trough->width;
  widen_both(&reader->reading, CURVE_CENTRE_MIN, centre);
  widen_both(&reader->reading, CURVE_EDGE_MIN, centre + excess);
}

// Plane sections stay plane, so a fibre is the slacker the nearer it is to a curve's centre.
static void judge_curve(struct piece_reader *reader, struct belt_condition condition) {
  const struct belt_route *route = reader->route;
  const struct curve_piece *piece = reader->piece;
  const struct trough *trough =
      &route
           ->troughs[route->curves[piece->vertical < 0 ? piece->horizontal : piece->vertical].side];
  double spacing = reader->model->strands[piece->strand].row.spacing;
  double bearing = larger(0, bearing_tension_at(reader->strand, condition.tension, condition.load));
  struct trough_loading loading =
      loading_of_piece(reader->model, route, piece, bearing, condition.load);
  double sideways = horizontal_curvature(route, piece);
  double drift = piece->horizontal < 0 ? 0 : trough_drift(trough, loading, bearing * sideways);
  widen_both(&reader->reading, CURVE_DRIFT_MIN, drift);
  widen(&reader->reading, CURVE_SIDE_FORCE, bearing * sideways * spacing);
  widen_both(&reader->reading, CURVE_IDLER_LOAD_MIN,
             larger(0, loading.belt_weight + loading.bulk_weight) * spacing);
  struct fibres fibres = trough_fibres(trough, loading.bank, drift);
  for (int index = 0; index < FIBRE_COUNT; index++) {
    double strain =
        -fibres.inward[index] * sideways - fibres.up[index] * vertical_curvature(route, piece);
    widen_both(&reader->reading,
               index == OUTER_EDGE || index == INNER_EDGE ? CURVE_EDGE_MIN : CURVE_CENTRE_MIN,
               (condition.tension + reader->model->ropes->material.axial_stiffness * strain) /
                   trough->width);
  }
}

static void judge_pending(struct piece_reader *reader) {
  for (int end = 0; end < 2 && reader->has_pending; end++) {
    struct belt_condition condition = end ? reader->tightest : reader->slackest;
    widen_both(&reader->reading, CURVE_TENSION_MIN, condition.tension);
    if (reader->piece->transition >= 0) {
      judge_transition(reader, condition.tension);
    } else if (reader->route->has_trough) {
      judge_curve(reader, condition);
    }
  }
  reader->has_pending = false;
}

static void offer_condition(struct piece_reader *reader, struct belt_condition condition) {
  double mass = reader->model->ropes->material.mass_per_length + condition.load;
  if (fabs(condition.load - reader->slackest.load) > SAME_LOAD * mass) {
    judge_pending(reader);
  }
  if (!reader->has_pending || condition.tension < reader->slackest.tension) {
    reader->slackest = condition;
  }
  if (!reader->has_pending || condition.tension > reader->tightest.tension) {
    reader->tightest = condition;
  }
  reader->has_pending = true;
}

static void offer_point(struct piece_reader *reader, const struct belt_point *point,
                        double tension) {
  offer_condition(reader, (struct belt_condition){tension, point->lightest});
  if (point->heaviest > point->lightest) {
    offer_condition(reader, (struct belt_condition){tension, point->heaviest});
  }
}

// Offers the belt at `x`, between two points. Returns the number of the later one.
static int offer_place(struct piece_reader *reader, double x) {
  const struct belt_point *points = reader->strand->points;
  int low = 0;
  int high = reader->strand->count - 1;
  while (high - low > 1) {
    int middle = low + (high - low) / 2;
    *(points[middle].x <= x ? &low : &high) = middle;
  }
  double share = clamp((x - points[low].x) / larger(points[high].x - points[low].x, 1e-9), 0, 1);
  offer_point(reader, &points[share < 0.5 ? low : high],
              points[low].tension + share * (points[high].tension - points[low].tension));
  return high;
}

static void read_piece(struct piece_reader *reader) {
  const struct curve_piece *piece = reader->piece;
  const struct belt_point *points = reader->strand->points;
  int count = reader->strand->count;
  double shift = piece->transition < 0  ? 0
                 : piece->is_at_low_end ? points->x - piece->from
                                        : points[count - 1].x - piece->to;
  clear_curve_readings(&reader->reading, 1);
  for (int index = offer_place(reader, piece->from + shift);
       index < count && points[index].x < piece->to + shift; index++) {
    offer_point(reader, &points[index], points[index].tension);
  }
  offer_place(reader, piece->to + shift);
  judge_pending(reader);
}

void read_curves(struct curve_reading *readings, const struct model *model,
                 const struct belt_route *route, const struct strand_points *strand) {
  for (const struct curve_piece *piece = route->pieces; piece < route->pieces + route->piece_count;
       piece++) {
    if (piece->strand != strand->strand) {
      continue;
    }
    struct piece_reader reader = {.model = model, .route = route, .strand = strand, .piece = piece};
    read_piece(&reader);
    const int owners[] = {piece->vertical, piece->horizontal, piece->transition};
    for (int owner = 0; owner < 3; owner++) {
      for (int figure = 0; owners[owner] >= 0 && figure < CURVE_FIGURES; figure++) {
        widen(&readings[owners[owner]], figure, reader.reading.values[figure]);
      }
    }
  }
}
