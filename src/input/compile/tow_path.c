// The curve that makes the integral of its squared n-th derivative least is a polynomial of degree
// 2n - 1 between waypoints. Where derivative k < n is left free, it and derivative 2n - 1 - k are
// continuous; at an end the latter is zero. These conditions are solved as they stand, since the
// normal equations of the integral lose the cube of the ratio of neighbouring spans.
#include "input/compile/tow_path.h"

#include "kernel/linear/lapack.h"

enum { SNAP = 4, SAMPLES = 16 };

// Waypoints that are solved for together.
struct leg {
  const struct tow_waypoint *waypoints; // [pieces + 1]
  int pieces;
  int order; // n
};

// The unknowns are the 2n coefficients of each piece, in its own time from 0 to 1, from its start.
struct conditions {
  struct leg leg;
  int size, band, count;
  double *matrix; // [size][2 band + 1], in LAPACK's band storage
  double *values; // [3][size]
};

static double span_of(const struct leg *leg, int piece) {
  return leg->waypoints[piece + 1].time - leg->waypoints[piece].time;
}

// At the ends of a path, what a row does not mention is zero.
static bool is_stated(const struct leg *leg, int index, int derivative) {
  const struct tow_waypoint *waypoint = &leg->waypoints[index];
  return derivative < waypoint->count ? !(waypoint->free >> derivative & 1)
                                      : index == 0 || index == leg->pieces;
}

static double factorial(int number) {
  return number > 1 ? number * factorial(number - 1) : 1;
}

// Adds factor x span^k / k! times derivative k, at one end of a piece, to the present condition.
static void add_derivative(struct conditions *set, int piece, int end, int derivative,
                           double factor) {
  int terms = 2 * set->leg.order;
  for (int power = derivative; power < (end ? terms : derivative + 1); power++) {
    long column = piece * terms + power;
    set->matrix[column * (2 * set->band + 1) + set->band + set->count - column] = factor;
    factor *= (power + 1.0) / (power + 1 - derivative);
  }
}

static void add_value(struct conditions *set, int piece, int end, int derivative, vec3 value) {
  add_derivative(set, piece, end, derivative, 1);
  for (long axis = 0; axis < 3; axis++) {
    set->values[axis * set->size + set->count] =
        value.at[axis] * pow(span_of(&set->leg, piece), derivative) / factorial(derivative);
  }
  set->count++;
}

static void add_continuity(struct conditions *set, int index, int derivative) {
  double before = span_of(&set->leg, index - 1);
  double after = span_of(&set->leg, index);
  add_derivative(set, index - 1, 1, derivative, pow(smaller(1, after / before), derivative));
  add_derivative(set, index, 0, derivative, -pow(smaller(1, before / after), derivative));
  set->count++;
}

static void add_waypoint(struct conditions *set, int index, int derivative) {
  const struct leg *leg = &set->leg;
  const struct tow_waypoint *waypoint = &leg->waypoints[index];
  int partner = 2 * leg->order - 1 - derivative;
  bool stated = is_stated(leg, index, derivative);
  if (!stated && index > 0 && index < leg->pieces) {
    add_continuity(set, index, derivative);
    add_continuity(set, index, partner);
    return;
  }
  for (int piece = index > 0 ? index - 1 : 0; piece <= index && piece < leg->pieces; piece++) {
    vec3 value = waypoint->derivatives[derivative];
    value = derivative == 0 ? vec_subtract(value, leg->waypoints[piece].derivatives[0]) : value;
    add_value(set, piece, index - piece, stated ? derivative : partner, value);
  }
}

// With scaling and refinement. Returns the coefficients [3][size], or NULL.
static double *solve_conditions(struct conditions *set, struct arena *scratch) {
  long size = set->size;
  double *factors = NULL;
  double *work = NULL; // the scales of rows and columns, and LAPACK's own
  double *solution = NULL;
  lapack_int *pivots = NULL;
  ALLOCATE(scratch, set->matrix, size * (2 * set->band + 1));
  ALLOCATE(scratch, set->values, 3 * size);
  ALLOCATE(scratch, factors, size * (3 * set->band + 1));
  ALLOCATE(scratch, work, 5 * size);
  ALLOCATE(scratch, solution, 3 * size);
  ALLOCATE(scratch, pivots, 2 * size);
  if (scratch->exhausted || !load_lapack()) {
    return NULL;
  }
  for (int index = 0; index <= set->leg.pieces; index++) {
    for (int derivative = 0; derivative < set->leg.order; derivative++) {
      add_waypoint(set, index, derivative);
    }
  }
  char scaled = 'N';
  double condition = 0;
  double errors[2][3];
  int outcome = lapack.LAPACKE_dgbsvx_work(LAPACK_COL_MAJOR, 'E', 'N', set->size, set->band,
                                           set->band, 3, set->matrix, 2 * set->band + 1, factors,
                                           3 * set->band + 1, pivots, &scaled, work, work + size,
                                           set->values, set->size, solution, set->size, &condition,
                                           errors[0], errors[1], work + 2 * size, pivots + size);
  return outcome == 0 || outcome > set->size ? solution : NULL;
}

// Rows hold a stated velocity to the bit, so that two paths with one past agree in it.
static void set_velocities(const struct leg *leg, const double *solution, int first,
                           struct schedule *velocity) {
  long terms = 2L * leg->order;
  for (int piece = 0; piece < leg->pieces; piece++) {
    vec3 *curve = velocity->curves[first + piece].terms;
    vec3 last = vec_zero();
    for (int power = 1; power < terms; power++) {
      for (long axis = 0; axis < 3; axis++) {
        curve[power - 1].at[axis] =
            power * solution[(axis * leg->pieces + piece) * terms + power] / span_of(leg, piece);
      }
      last = vec_add(last, curve[power - 1]);
    }
    for (int index = piece; index <= piece + 1; index++) {
      const struct tow_waypoint *waypoint = &leg->waypoints[index];
      vec3 found = index == piece ? curve[0] : last;
      velocity->rows[first + index] = (struct schedule_row){
          waypoint->time, is_stated(leg, index, 1) ? waypoint->derivatives[1] : found};
    }
  }
}

struct planner {
  const char *path; // of the point
  const struct tow_waypoint *waypoints;
  struct schedule *velocity;
  struct diagnostics *diagnostics;
};

// As many values without a gap as the order fix the polynomials that cost nothing.
static bool is_determined(const struct leg *leg) {
  int count = 0;
  for (int index = 0; index <= leg->pieces; index++) {
    for (int derivative = 0; derivative < leg->order && is_stated(leg, index, derivative);
         derivative++) {
      count++;
    }
  }
  return count >= leg->order;
}

// Round-off shows as a miss of the next waypoint.
static bool meets_waypoints(const struct leg *leg, const struct schedule *velocity) {
  double size = 0;
  double miss = 0;
  for (const struct tow_waypoint *at = leg->waypoints; at < leg->waypoints + leg->pieces; at++) {
    vec3 move = vec_subtract(at[1].derivatives[0], at->derivatives[0]);
    miss += vec_distance(schedule_integral(velocity, at->time, at[1].time), move);
    for (int derivative = 0; derivative < leg->order; derivative++) {
      size += derivative == 0 ? vec_length(move)
                              : (vec_length(at->derivatives[derivative]) +
                                 vec_length(at[1].derivatives[derivative])) *
                                    pow(at[1].time - at->time, derivative) / factorial(derivative);
    }
  }
  return miss <= 1e-7 * size;
}

static bool plan_leg(const struct planner *planner, struct leg leg) {
  double from = leg.waypoints->time;
  double to = leg.waypoints[leg.pieces].time;
  if (!is_determined(&leg)) {
    return fail_input(planner->diagnostics,
                      "%s.waypoints: too little is stated from %g to %g s to fix one path; add a "
                      "waypoint, or give a value in place of a null",
                      planner->path, from, to);
  }
  struct arena scratch = {0};
  struct conditions set = {.leg = leg, .size = 2 * leg.order * leg.pieces, .band = 3 * leg.order};
  const double *solution = solve_conditions(&set, &scratch);
  if (solution) {
    set_velocities(&leg, solution, (int)(leg.waypoints - planner->waypoints), planner->velocity);
  }
  bool solved = solution && meets_waypoints(&leg, planner->velocity);
  bool exhausted = scratch.exhausted;
  arena_free(&scratch);
  if (exhausted) {
    return fail_memory(planner->diagnostics);
  }
  return solved || fail_input(planner->diagnostics,
                              "%s.waypoints: from %g to %g s the times are too uneven for a path "
                              "to be found; space them more evenly",
                              planner->path, from, to);
}

// Nothing passes a waypoint that states everything, so what follows it cannot change the past.
static bool plan_path(const struct planner *planner, const struct tow_waypoint *first,
                      const struct tow_waypoint *last) {
  int order = SNAP;
  for (const struct tow_waypoint *at = first; at <= last; at++) {
    order = at->count > order ? at->count : order;
  }
  for (const struct tow_waypoint *at = first + 1; at <= last; at++) {
    if (at == last || (at->count == order && at->free == 0)) {
      if (!plan_leg(planner, (struct leg){first, (int)(at - first), order})) {
        return false;
      }
      first = at;
    }
  }
  return true;
}

// Two rows at one time end one path and start the next.
static bool plan_paths(const struct planner *planner, int count) {
  const struct tow_waypoint *first = planner->waypoints;
  const struct tow_waypoint *end = first + count;
  for (const struct tow_waypoint *at = first; at < end; at++) {
    if (at + 1 < end && at[1].time > at->time) {
      continue;
    }
    if (at + 1 < end && at[1].time < at->time) {
      return fail_input(planner->diagnostics,
                        "%s.waypoints: time %g comes after time %g; put the rows in order of time",
                        planner->path, at[1].time, at->time);
    }
    if (at == first || (at + 1 < end && vec_distance(*at->derivatives, *at[1].derivatives) > 0)) {
      return fail_input(planner->diagnostics,
                        "%s.waypoints: rows share the time %g, which only two at one position may "
                        "do, between two paths; change a time",
                        planner->path, at->time);
    }
    if (!plan_path(planner, first, at)) {
      return false;
    }
    first = at + 1;
  }
  return true;
}

// A short, fast piece flings its long neighbours far out, which the waypoints do not show.
static void warn_of_detour(const struct planner *planner, int count) {
  const struct tow_waypoint *first = planner->waypoints;
  double longest = 0;
  double farthest = 0;
  double when = 0;
  for (const struct tow_waypoint *at = first; at + 1 < first + count; at++) {
    double span = at[1].time - at->time;
    longest = larger(longest, vec_distance(*at->derivatives, *at[1].derivatives));
    longest = larger(longest, span * vec_length(at->derivatives[1]) / 4);
    for (int sample = 1; sample < SAMPLES; sample++) {
      double time = at->time + span * sample / SAMPLES;
      vec3 place = vec_add(*at->derivatives, schedule_integral(planner->velocity, at->time, time));
      double distance =
          smaller(vec_distance(place, *at->derivatives), vec_distance(place, *at[1].derivatives));
      when = distance > farthest ? time : when;
      farthest = larger(farthest, distance);
    }
  }
  if (farthest > 3 * longest) {
    warn(planner->diagnostics,
         "%s.waypoints: near %.4g s the path swings %.4g m out from them; space the times as the "
         "distances are, or add waypoints or velocities",
         planner->path, when, farthest);
  }
}

static bool check_start(const struct planner *planner, vec3 at) {
  const struct tow_waypoint *first = planner->waypoints;
  vec3 start = vec_add_scaled(
      first->derivatives[0], -sign_of(first->time),
      schedule_integral(planner->velocity, smaller(0, first->time), larger(0, first->time)));
  return vec_distance(start, at) <= 1e-8 * (1 + vec_length(at)) ||
         fail_input(planner->diagnostics,
                    "%s.at: the waypoints have the point at [%.10g, %.10g, %.10g] at time 0; give "
                    "that here, or begin them with a row of time 0 and this position",
                    planner->path, start.x, start.y, start.z);
}

bool compile_tow_path(const struct point_entry *entry, struct point *point, struct arena *arena,
                      struct diagnostics *diagnostics) {
  int count = entry->waypoints.count;
  if (count == 0) {
    return true;
  }
  struct planner planner = {entry->entry.path, entry->waypoints.items, &point->velocity,
                            diagnostics};
  if (point->velocity.given || point->held_axes != 0) {
    return fail_input(diagnostics, "%s.waypoints: they move the point by themselves; remove %s",
                      planner.path, point->velocity.given ? "velocity" : "fixed");
  }
  point->velocity = (struct schedule){.given = true, .row_count = count};
  if (!ALLOCATE(arena, point->velocity.rows, count) ||
      !ALLOCATE(arena, point->velocity.curves, count - 1)) {
    return fail_memory(diagnostics);
  }
  for (int index = 0; index < count; index++) {
    point->velocity.rows[index].time = planner.waypoints[index].time;
  }
  if (!plan_paths(&planner, count)) {
    return false;
  }
  warn_of_detour(&planner, count);
  return check_start(&planner, point->at);
}
