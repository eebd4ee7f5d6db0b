#include "machines/conveyor/curve_needs.h"

#include "base/root.h"

struct sizing {
  const struct model *model;
  const struct belt_route *route;
  const struct belt_curve *curve;
  const struct trough *trough;
  struct curve_allowance allowed;
  double tensions[2]; // N, the least and the greatest
  double strain;      // that a transition may have
  struct curve_need need;
};

// The size is demand over capacity, and none will do without a capacity.
static void require(struct sizing *sizing, double demand, double capacity, const char *cause) {
  double size = capacity > 0 ? smaller(demand / capacity, NO_SIZE) : NO_SIZE;
  if (demand > 0 && size > sizing->need.size) {
    sizing->need = (struct curve_need){size, cause};
  }
}

// The fibres keep the strain that a curve in the other plane gives them.
static void size_for_fibres(struct sizing *sizing, const struct curve_piece *piece, double drift) {
  const struct belt_route *route = sizing->route;
  double stiffness = sizing->model->ropes->material.axial_stiffness;
  double width = sizing->trough->width;
  struct fibres fibres = trough_fibres(sizing->trough, piece_bank(route, piece), drift);
  for (int index = 0; index < FIBRE_COUNT; index++) {
    double vertical = -stiffness * fibres.up[index] * vertical_curvature(route, piece);
    double horizontal = -stiffness * fibres.inward[index] * horizontal_curvature(route, piece);
    bool is_horizontal = sizing->curve->kind == CURVE_HORIZONTAL;
    double own = (is_horizontal ? horizontal : vertical) * sizing->curve->radius;
    double other = is_horizontal ? vertical : horizontal;
    bool is_edge = index == OUTER_EDGE || index == INNER_EDGE;
    require(sizing, own, sizing->allowed.greatest * width - sizing->tensions[1] - other,
            is_edge ? "edge strength" : "centre strength");
    require(sizing, -own, sizing->tensions[0] + other - sizing->allowed.least * width,
            is_edge ? "edge buckling" : "centre buckling");
  }
}

// The empty belt is the first to lift and to drift inward.
static void size_for_weight(struct sizing *sizing, const struct curve_piece *piece) {
  double tension = sizing->tensions[1];
  if (sizing->curve->kind == CURVE_CONCAVE) {
    require(sizing, tension,
            loading_of_piece(sizing->model, sizing->route, piece, 0, 0).belt_weight, "lift-off");
  } else if (sizing->curve->kind == CURVE_HORIZONTAL) {
    struct trough_loading loading =
        loading_of_piece(sizing->model, sizing->route, piece, tension, 0);
    double drift = fmin(sizing->allowed.drift, trough_room(sizing->trough));
    require(sizing, tension, trough_restoring_force(sizing->trough, loading, drift), "drift");
  }
}

static double spare_strain(double length, void *context) {
  const struct sizing *sizing = context;
  struct transition transition = sizing->curve->transition;
  transition.length = length;
  return sizing->strain - transition_strain(sizing->trough, transition);
}

static struct curve_need need_of_transition(struct sizing *sizing) {
  static const double LENGTHS[2] = {0.01, 1000}; // m, between which it is sought
  double stiffness = sizing->model->ropes->material.axial_stiffness;
  double width = sizing->trough->width;
  double share = trough_wing(sizing->trough) / width;
  double buckling = (sizing->tensions[0] - sizing->allowed.least * width) / (share * stiffness);
  double breaking =
      (sizing->allowed.greatest * width - sizing->tensions[1]) / ((1 - share) * stiffness);
  sizing->strain = smaller(buckling, breaking);
  double length = spare_strain(LENGTHS[1], sizing) <= 0 ? NO_SIZE
                  : spare_strain(LENGTHS[0], sizing) >= 0
                      ? LENGTHS[0]
                      : find_root(spare_strain, sizing, LENGTHS[0], LENGTHS[1]);
  return (struct curve_need){length, buckling < breaking ? "centre buckling" : "edge strength"};
}

struct curve_need need_of_curve(const struct model *model, const struct belt_route *route,
                                int curve, struct curve_allowance allowed, curve_source *read,
                                const void *context) {
  struct curve_reading own = read(context, curve);
  struct sizing sizing = {
      .model = model,
      .route = route,
      .curve = &route->curves[curve],
      .trough = &route->troughs[route->curves[curve].side],
      .allowed = allowed,
      .tensions = {own.values[CURVE_TENSION_MIN], own.values[CURVE_TENSION_MAX]},
      .need = {0, ""}};
  if (sizing.curve->kind == CURVE_TRANSITION) {
    return need_of_transition(&sizing);
  }
  for (const struct curve_piece *piece = route->pieces; piece < route->pieces + route->piece_count;
       piece++) {
    if (piece->vertical != curve && piece->horizontal != curve) {
      continue;
    }
    size_for_weight(&sizing, piece);
    for (int end = 0; end < 2 && route->has_trough; end++) {
      size_for_fibres(&sizing, piece,
                      piece->horizontal < 0
                          ? 0
                          : read(context, piece->horizontal).values[CURVE_DRIFT_MIN + end]);
    }
  }
  return sizing.need;
}
