#include "machines/conveyor/trough.h"

#include "base/root.h"
#include "base/vector.h"

// The section of the bulk on a centred belt: a trapezium under a parabola.
struct heap {
  double half_width;   // m, level
  double depth, crown; // m, of the trapezium and of the parabola
};

// `wetted` is the width of each wing that the bulk covers.
static struct heap heap_up_to(const struct trough *trough, double wetted) {
  double half_width = trough->middle_roll / 2 + (wetted < 0 ? wetted : wetted * cos(trough->angle));
  return (struct heap){half_width, larger(0, wetted) * sin(trough->angle),
                       half_width * tan(trough->surcharge) / 2};
}

// m2, from the middle to the level distance `reach`.
static double heap_area(const struct trough *trough, struct heap heap, double reach) {
  double within = smaller(reach, heap.half_width);
  double beyond_fold = larger(0, within - trough->middle_roll / 2);
  return heap.depth * within - tan(trough->angle) * square(beyond_fold) / 2 +
         heap.crown * within * (1 - square(within / heap.half_width) / 3);
}

// The usable width is the usual 0.9 B - 0.05 m, and B - 0.25 m beyond 2 m.
double trough_capacity(const struct trough *trough) {
  double usable = larger(larger(0.9 * trough->width - 0.05, trough->width - 0.25), 1e-3);
  struct heap heap = heap_up_to(trough, (usable - trough->middle_roll) / 2);
  return 2 * trough->density * heap_area(trough, heap, heap.half_width);
}

// The area is quadratic in the wetted width w: (M + w cos) w sin + (M + 2 w cos)^2
// tan(surcharge)/6.
static struct heap heap_of(const struct trough *trough, double load) {
  double area = load / trough->density;
  double middle = trough->middle_roll;
  double crown = tan(trough->surcharge) / 6;
  double on_wings = area - square(middle) * crown;
  if (on_wings <= 0) {
    return heap_up_to(trough, (sqrt(area / crown) - middle) / 2);
  }
  double rise = sin(trough->angle) + 4 * cos(trough->angle) * crown;
  double root = sqrt(square(middle * rise) + 4 * cos(trough->angle) * rise * on_wings);
  return heap_up_to(trough, smaller(2 * on_wings / (middle * rise + root), trough_wing(trough)));
}

// Of the bulk, which rides with the belt: the share that lies beyond `place` m from its middle.
static double share_beyond(const struct trough *trough, struct heap heap, double place) {
  double on_wing = larger(0, fabs(place) - trough->middle_roll / 2);
  double reach = fabs(place) - on_wing * (1 - cos(trough->angle));
  return 0.5 - sign_of(place) * heap_area(trough, heap, reach) /
                   (2 * heap_area(trough, heap, heap.half_width));
}

// Each roll pushes back what lies on it by its own slope: the belt with the sine of that, and the
// bulk with the tangent. The side rolls' forces are resolved along the middle one.
double trough_restoring_force(const struct trough *trough, struct trough_loading loading,
                              double drift) {
  bool is_loaded = loading.load > 1e-9;
  struct heap heap = is_loaded ? heap_of(trough, loading.load) : (struct heap){0};
  double belt = sin(loading.bank);
  double bulk = tan(loading.bank);
  for (int way = -1; way <= 1; way += 2) {
    double slope = loading.bank + way * trough->angle;
    double belt_share = clamp((trough_wing(trough) + way * drift) / trough->width, 0, 1);
    belt += belt_share * (sin(slope) * cos(trough->angle) - sin(loading.bank));
    if (is_loaded) {
      bulk += share_beyond(trough, heap, trough->middle_roll / 2 - way * drift) *
              (tan(slope) * cos(trough->angle) - tan(loading.bank));
    }
  }
  return belt * loading.belt_weight + bulk * loading.bulk_weight;
}

struct drifting {
  const struct trough *trough;
  struct trough_loading loading;
  double force; // N/m
};

static double outward_excess(double drift, void *context) {
  const struct drifting *own = context;
  return trough_restoring_force(own->trough, own->loading, drift) - own->force;
}

double trough_drift(const struct trough *trough, struct trough_loading loading, double force) {
  struct drifting drifting = {trough, loading, force};
  double furthest = trough->width / 2;
  if (loading.belt_weight + loading.bulk_weight <= 0 || outward_excess(furthest, &drifting) <= 0) {
    return furthest;
  }
  return outward_excess(-furthest, &drifting) >= 0
             ? -furthest
             : find_root(outward_excess, &drifting, -furthest, furthest);
}

struct fibres trough_fibres(const struct trough *trough, double bank, double drift) {
  double outer = drift - trough->width / 2;
  double inner = drift + trough->width / 2;
  double fold = trough->middle_roll / 2;
  double places[FIBRE_COUNT] = {outer, clamp(-fold, outer, inner), clamp(fold, outer, inner),
                                inner};
  struct fibres fibres;
  double centroid[2] = {0, 0};
  for (int index = 0; index < FIBRE_COUNT; index++) {
    double on_wing = places[index] - clamp(places[index], -fold, fold);
    double across = places[index] - on_wing * (1 - cos(trough->angle));
    double above = fabs(on_wing) * sin(trough->angle);
    fibres.inward[index] = across * cos(bank) - above * sin(bank);
    fibres.up[index] = across * sin(bank) + above * cos(bank);
    double share = (places[index < INNER_EDGE ? index + 1 : index] -
                    places[index > OUTER_EDGE ? index - 1 : index]) /
                   (2 * trough->width);
    centroid[0] += share * fibres.inward[index];
    centroid[1] += share * fibres.up[index];
  }
  for (int index = 0; index < FIBRE_COUNT; index++) {
    fibres.inward[index] -= centroid[0];
    fibres.up[index] -= centroid[1];
  }
  return fibres;
}

// The edge runs straight from its place in the trough to its place on the pulley.
double transition_strain(const struct trough *trough, struct transition transition) {
  double wing = trough_wing(trough);
  double offset =
      hypot(wing * sin(trough->angle) - transition.lift, wing * (1 - cos(trough->angle)));
  return (hypot(transition.length, offset) - transition.length) /
         (transition.length + transition.spread);
}
