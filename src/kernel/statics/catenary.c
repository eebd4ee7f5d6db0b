#include "kernel/statics/catenary.h"

#include "base/root.h"

// A span in its own vertical plane.
struct plane_span {
  double run, rise; // over the unstretched length
  double sagging;   // w L / (2 EA)
};

// With the end slopes sinh(m - u) and sinh(m + u), the two closure equations give H and H sinh m
// explicitly in u. What is left is cosh^2 m - sinh^2 m = 1, which rises with u and so has one root.
static double closure(double log_spread, void *context) {
  const struct plane_span *span = context;
  double spread = exp(log_spread);
  return log(square(span->run * sinh(spread) / (span->sagging + spread)) +
             square(span->rise / (1 + span->sagging / tanh(spread))));
}

// `log_spread` is a guess or NAN, and is left at the root.
static void hang_near(struct catenary *span, double *log_spread) {
  vec3 chord = vec_subtract(span->to, span->from);
  double weight = vec_length(span->weight);
  double length = span->length;
  if (weight * length == 0) {
    double strain = length > 0 ? larger(0, vec_length(chord) / length - 1) : 0;
    span->start_force = vec_scale(span->axial_stiffness * strain, vec_unit(chord));
    return;
  }
  vec3 up = vec_scale(-1 / weight, span->weight);
  vec3 level = vec_across(chord, up);
  struct plane_span plane = {larger(vec_length(level) / length, 1e-14), vec_dot(chord, up) / length,
                             weight * length / (2 * span->axial_stiffness)};
  *log_spread = find_root_near(closure, &plane, *log_spread, -70, log(50));
  double spread = exp(*log_spread);
  double half_weight = weight * length / 2;
  double horizontal = half_weight * plane.run / (plane.sagging + spread);
  double vertical = half_weight * (plane.rise / (tanh(spread) + plane.sagging) - 1);
  span->start_force = vec_add_scaled(vec_scale(horizontal, vec_unit(level)), vertical, up);
}

void catenary_hang(struct catenary *span) {
  hang_near(span, &(double){NAN});
}

struct stretching {
  struct catenary *span;
  double chord, tension, log_spread;
};

static double excess_tension(double log_length, void *context) {
  struct stretching *stretching = context;
  stretching->span->length = stretching->chord * exp(log_length);
  hang_near(stretching->span, &stretching->log_spread);
  return vec_length(stretching->span->start_force) - stretching->tension;
}

// A plumb span is straight, and its strain is that of the tension at its middle. The searches below
// would take a hundred times as long over it, as their root lies at a kink.
static bool stretch_plumb(struct catenary *span, double tension) {
  vec3 chord = vec_subtract(span->to, span->from);
  double distance = vec_length(chord);
  double gain = -vec_dot(span->weight, chord) / distance; // N/m of tension
  double sagging = 2 * gain * distance / span->axial_stiffness;
  double least = gain < 0 ? -2 * gain * distance / (1 + sqrt(1 - sagging)) : 0; // its own weight
  double start = larger(least, tension);
  double stretch = 1 + start / span->axial_stiffness;
  span->length = 2 * distance / (stretch + sqrt(square(stretch) + sagging));
  span->start_force = vec_scale(start / distance, chord);
  return tension >= least;
}

bool catenary_stretch(struct catenary *span, double tension) {
  struct stretching stretching = {span, vec_distance(span->to, span->from), tension, NAN};
  double weight = vec_length(span->weight) * stretching.chord;
  if (weight == 0) {
    span->length = stretching.chord / (1 + tension / span->axial_stiffness);
    span->start_force = vec_scale(tension, vec_unit(vec_subtract(span->to, span->from)));
    return true;
  }
  vec3 chord = vec_subtract(span->to, span->from);
  double weight_across = vec_length(vec_cross(span->weight, chord));
  if (weight_across < 1e-14 * weight) {
    return stretch_plumb(span, tension);
  }
  // As a span is paid out its tension falls, then rises again with the weight of the bight.
  double shortest = -log1p(2 * (tension + weight) / span->axial_stiffness);
  double longest = 0.01;
  stretching.log_spread = log(sqrt(6 * longest));
  if (excess_tension(longest, &stretching) > 0) {
    longest = find_minimum(excess_tension, &stretching, shortest, 1);
    if (excess_tension(longest, &stretching) > 0) {
      return false;
    }
  }
  // A parabola gives the guesses. Without them the nested searches of a line take seconds.
  double turn = weight_across / tension;
  double guess = square(turn) / 24 - log1p(tension / span->axial_stiffness);
  stretching.log_spread = log(weight / (2 * tension));
  excess_tension(find_root_near(excess_tension, &stretching, guess, shortest, longest),
                 &stretching);
  return true;
}

vec3 catenary_force(const struct catenary *span, double along) {
  return vec_add_scaled(span->start_force, -along, span->weight);
}

vec3 catenary_position(const struct catenary *span, double along) {
  double weight = vec_length(span->weight);
  if (weight * along == 0) {
    return vec_blend(span->from, span->to, span->length > 0 ? along / span->length : 0);
  }
  vec3 up = vec_scale(-1 / weight, span->weight);
  vec3 level = vec_across(span->start_force, up);
  double horizontal = vec_length(level);
  double first = vec_dot(span->start_force, up);
  double last = first + weight * along;
  double compliance = along / span->axial_stiffness;
  double rise = (first + last) *
                (along / (hypot(horizontal, first) + hypot(horizontal, last)) + compliance / 2);
  double reach = // m per N of horizontal force
      horizontal > 1e-100 ? (asinh(last / horizontal) - asinh(first / horizontal)) / weight : 0;
  return vec_add_scaled(vec_add_scaled(span->from, reach + compliance, level), rise, up);
}

double catenary_sag(const struct catenary *span) {
  double weight = vec_length(span->weight);
  vec3 up = vec_unit(vec_scale(-1, span->weight));
  vec3 chord = vec_subtract(span->to, span->from);
  double run = vec_length(vec_across(chord, up));
  if (weight == 0 || run == 0) {
    return 0;
  }
  // The drop is greatest where the rope is parallel to the chord.
  double slope = vec_dot(chord, up) / run;
  double horizontal = vec_length(vec_across(span->start_force, up));
  double along = (horizontal * slope - vec_dot(span->start_force, up)) / weight;
  vec3 lowest = vec_subtract(catenary_position(span, along), span->from);
  return slope * vec_length(vec_across(lowest, up)) - vec_dot(lowest, up);
}
