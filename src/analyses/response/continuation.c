#include "analyses/response/continuation.h"

#include "analyses/response/corrector.h"
#include "analyses/response/features.h"
#include "kernel/linear/lapack.h"

enum { MOST_IDLE_FOLDS = 4, MOST_SLOW_STEPS = 250 };
enum { SEED_COUNT = 24, SEED_PASSES = 25, STEP_PASSES = 6 };
enum { MOST_LANDMARKS = 3 * MOST_MODES + 2 * MOST_PAIRS + 3 };

// Lengths along the curve, as the corrector measures them.
static const double LONGEST_STEP = 0.15;
static const double EVENT_STEP = 2e-3; // across a fold or a change of stability
static const double SHORTEST_STEP = 1e-5;
static const double MOST_TURN = 0.2; // rad, of the tangent in one step

struct tracer {
  const struct sweep *sweep;
  struct curve *curve;
  struct arena *arena;
  struct corrector corrector;
  int length;                       // of a series
  double ends[2];                   // rad/s
  double landmarks[MOST_LANDMARKS]; // rad/s, on which steps land
  int landmark_count;
  double *tangent, *trial, *trial_tangent, *seed_tangent, *offset, *chord; // [length + 1]
};

// A narrow resonance could hide between two steps. So they land where a harmonic meets a mode, or
// the sum of two modes, which is where parametric resonance begins.
static void place_landmarks(struct tracer *tracer) {
  static const double BESIDE = 1 + 1e-5; // right on an undamped mode the equations are singular
  const struct oscillator *oscillator = tracer->sweep->harmonics->oscillator;
  double growths[2 * MOST_MODES];
  double rates[2 * MOST_MODES];
  double *next = tracer->landmarks;
  *next++ = tracer->ends[0];
  *next++ = tracer->ends[1];
  *next++ = 2 * PI * tracer->sweep->own_frequency;
  int count = oscillator_eigenvalues(oscillator, growths, rates) ? 2 * oscillator->size : 0;
  for (int first = 0; first < count; first++) {
    for (int harmonic = 1; harmonic <= 3 && rates[first] > 0; harmonic++) {
      *next++ = BESIDE * rates[first] / harmonic;
    }
    for (int second = 0; second < first + 1 && rates[first] > 0; second++) {
      for (int harmonic = 1; harmonic <= 2 && rates[second] > 0; harmonic++) {
        *next++ = BESIDE * (rates[first] + rates[second]) / harmonic;
      }
    }
  }
  tracer->landmark_count = (int)(next - tracer->landmarks);
}

// The first landmark beyond `from` and up to `to`, or NaN. The first three are met exactly, and the
// others passed over if they are close.
static double landmark_between(const struct tracer *tracer, double from, double to) {
  double found = NAN;
  for (int index = 0; index < tracer->landmark_count; index++) {
    double ahead = (tracer->landmarks[index] - from) * sign_of(to - from);
    if (ahead > (index < 3 ? 1e-12 : 1e-4) * from && ahead <= fabs(to - from)) {
      found = to = tracer->landmarks[index];
    }
  }
  return found;
}

// Of the trial orbit.
static double distance_from(struct tracer *tracer, const double *orbit) {
  COPY(tracer->chord, tracer->trial, tracer->length + 1);
  blas.cblas_daxpy(tracer->length + 1, -1, orbit, 1, tracer->chord, 1);
  return sqrt(curve_product(&tracer->corrector, orbit, tracer->chord, tracer->chord));
}

// Sets the trial orbit a step ahead of `orbit`, or less. Returns that length, or 0 on failure.
static double try_step(struct tracer *tracer, const double *orbit, double step) {
  int length = tracer->length;
  const double *tangent = tracer->tangent;
  double landmark = landmark_between(tracer, orbit[length], orbit[length] + step * tangent[length]);
  bool lands = !isnan(landmark);
  step = lands ? (landmark - orbit[length]) / tangent[length] : step;
  COPY(tracer->trial, orbit, length + 1);
  blas.cblas_daxpy(length + 1, step, tangent, 1, tracer->trial, 1);
  tracer->trial[length] = lands ? landmark : tracer->trial[length];
  COPY(tracer->offset, tracer->trial, length + 1);
  if (!correct_orbit(&tracer->corrector, lands ? NULL : tangent, STEP_PASSES, tracer->trial,
                     tracer->trial_tangent)) {
    return 0;
  }
  if (!lands && !isnan(landmark_between(tracer, orbit[length], tracer->trial[length]))) {
    return 0; // the correction has carried it past one
  }
  if (lands && tangent[length] < 0) {
    blas.cblas_dscal(length + 1, -1, tracer->trial_tangent, 1);
  }
  const struct corrector *corrector = &tracer->corrector;
  const double *next = tracer->trial_tangent;
  double strayed = distance_from(tracer, tracer->offset);
  double cosine = curve_product(corrector, orbit, tangent, next) /
                  sqrt(curve_product(corrector, orbit, next, next));
  return cosine > cos(MOST_TURN) && strayed < MOST_TURN * step + SHORTEST_STEP ? step : 0;
}

// Whether the trial orbit lies on the stretch between two points, to within the curve's bend.
static bool lies_between(struct tracer *tracer, const double *first, const double *second) {
  const double *orbit = tracer->trial;
  int length = tracer->length;
  if (fabs(orbit[length] - first[length]) > 0.03 * orbit[length]) {
    return false;
  }
  for (int index = 0; index <= length; index++) {
    tracer->chord[index] = second[index] - first[index];
    tracer->offset[index] = orbit[index] - first[index];
  }
  double chord = curve_product(&tracer->corrector, orbit, tracer->chord, tracer->chord);
  double along = curve_product(&tracer->corrector, orbit, tracer->chord, tracer->offset);
  double offset = curve_product(&tracer->corrector, orbit, tracer->offset, tracer->offset);
  double share = clamp(along / larger(chord, 1e-300), 0, 1);
  return offset - 2 * share * along + square(share) * chord <=
         square(MOST_TURN / 4) * chord + square(SHORTEST_STEP);
}

// Among the first `count` points.
static bool is_traced(struct tracer *tracer, int count) {
  const struct curve_point *points = tracer->curve->points;
  for (int index = 0; index < count; index++) {
    bool goes_on = index + 1 < count && points[index + 1].branch == points[index].branch;
    if (lies_between(tracer, points[index].orbit, points[index + goes_on].orbit)) {
      return true;
    }
  }
  return false;
}

// Appends the trial orbit to the last branch.
static enum branch_end keep_trial(struct tracer *tracer, const struct stability *stability) {
  const struct sweep *sweep = tracer->sweep;
  struct curve *curve = tracer->curve;
  struct curve_point *point = &curve->points[curve->count];
  *point = (struct curve_point){.frequency = tracer->trial[tracer->length] / (2 * PI),
                                .branch = curve->branch_count - 1,
                                .rising = tracer->trial_tangent[tracer->length] > 0,
                                .stability = *stability};
  if (curve->count == MOST_POINTS || !ALLOCATE(tracer->arena, point->orbit, tracer->length + 1L) ||
      !ALLOCATE(tracer->arena, point->readings, sweep->reading_count)) {
    return END_STALLED;
  }
  curve->count++;
  COPY(point->orbit, tracer->trial, tracer->length + 1);
  COPY(tracer->tangent, tracer->trial_tangent, tracer->length + 1);
  return sweep->judge(sweep->context, point->orbit, point->readings) ? END_NONE : END_TOO_LARGE;
}

static bool leaves_range(const struct tracer *tracer, const struct curve_point *point) {
  double rate = point->orbit[tracer->length];
  return tracer->tangent[tracer->length] > 0 ? rate >= (1 - 1e-12) * tracer->ends[1]
                                             : rate <= (1 + 1e-12) * tracer->ends[0];
}

// Without damping two branches can pass so close that the corner between them cannot be rounded.
// This jumps it, as if they crossed.
static bool leap(struct tracer *tracer, const double *orbit) {
  int width = tracer->length + 1;
  for (int attempt = 0; attempt < 3; attempt++) {
    double length = ldexp(EVENT_STEP, attempt);
    COPY(tracer->trial, orbit, width);
    blas.cblas_daxpy(width, length, tracer->tangent, 1, tracer->trial, 1);
    if (correct_orbit(&tracer->corrector, tracer->tangent, SEED_PASSES, tracer->trial,
                      tracer->trial_tangent) &&
        distance_from(tracer, orbit) < 2 * length) {
      return true;
    }
  }
  return false;
}

// Sets the trial orbit to the next point, and `step` to the length to try after it. Steps close in
// on a fold or a change of stability. False if there is no next point.
static bool find_next(struct tracer *tracer, const struct curve_point *last, double *step,
                      struct stability *stability) {
  struct harmonics *harmonics = tracer->sweep->harmonics;
  double growth = 1.4;
  while (*step >= SHORTEST_STEP) {
    double length = try_step(tracer, last->orbit, *step);
    bool found = length > 0 && find_stability(harmonics, tracer->trial, stability);
    bool is_event = found && (stability->stable != last->stability.stable ||
                              (tracer->trial_tangent[tracer->length] > 0) != last->rising);
    if (found && (!is_event || length <= EVENT_STEP)) {
      *step = is_event ? LONGEST_STEP / 4 : smaller(LONGEST_STEP, growth * *step);
      return true;
    }
    *step = (found ? length : *step) / 2;
    growth = found ? 1 : growth;
  }
  *step = EVENT_STEP;
  return leap(tracer, last->orbit) && find_stability(harmonics, tracer->trial, stability);
}

// What tells that a branch leads nowhere.
struct headway {
  int idle_folds;  // since the last stable orbit
  int new_count;   // of the points, up to the last that was not on the curve already
  double retraced; // the length since that one
  int slow_steps;  // that have not yet made up one longest step
  double crawled;  // their length
};

// Keeps the trial orbit as the point after `last`.
static enum branch_end take_step(struct tracer *tracer, const struct curve_point *last,
                                 const struct stability *stability, struct headway *headway) {
  struct curve *curve = tracer->curve;
  double length = distance_from(tracer, last->orbit);
  headway->new_count = headway->retraced == 0 ? curve->count : headway->new_count;
  headway->retraced = is_traced(tracer, curve->count) ? headway->retraced + length : 0;
  enum branch_end end = keep_trial(tracer, stability);
  if (end != END_NONE) {
    return end;
  }
  if (headway->retraced > 2 * LONGEST_STEP) {
    curve->count = headway->new_count + 1;
    return END_JOINED;
  }
  bool is_slow = headway->crawled + length < LONGEST_STEP;
  headway->crawled = is_slow ? headway->crawled + length : 0;
  headway->slow_steps = is_slow ? headway->slow_steps + 1 : 0;
  headway->idle_folds =
      stability->stable ? 0 : headway->idle_folds + (last[1].rising != last->rising);
  return headway->slow_steps > MOST_SLOW_STEPS   ? END_STALLED
         : headway->idle_folds > MOST_IDLE_FOLDS ? END_GIVEN_UP
                                                 : END_NONE;
}

// Goes on from the last point along the tangent.
static enum branch_end follow_branch(struct tracer *tracer) {
  const struct curve *curve = tracer->curve;
  struct headway headway = {0};
  double step = LONGEST_STEP / 4;
  enum branch_end end = END_NONE;
  while (end == END_NONE) {
    const struct curve_point *last = &curve->points[curve->count - 1];
    struct stability stability = {0};
    end = leaves_range(tracer, last) ? END_OF_RANGE
          : find_next(tracer, last, &step, &stability)
              ? take_step(tracer, last, &stability, &headway)
              : END_STALLED;
  }
  bool is_unstable = !curve->points[curve->count - 1].stability.stable;
  return end == END_STALLED && is_unstable && curve->count < MOST_POINTS ? END_GIVEN_UP : end;
}

static void reverse_points(struct curve_point *points, int count) {
  for (int index = 0; index < count; index++) {
    points[index].rising = !points[index].rising;
  }
  for (int index = 0; index < count / 2; index++) {
    struct curve_point other = points[count - 1 - index];
    points[count - 1 - index] = points[index];
    points[index] = other;
  }
}

// Looks for an orbit at `rate`, starting from rest, and if it is a new one follows it both ways.
static void grow_from_seed(struct tracer *tracer, double rate) {
  const struct sweep *sweep = tracer->sweep;
  struct curve *curve = tracer->curve;
  int width = tracer->length + 1;
  int first = curve->count;
  struct stability stability;
  CLEAR(tracer->trial, width);
  tracer->trial[tracer->length] = rate;
  if (!correct_orbit(&tracer->corrector, NULL, SEED_PASSES, tracer->trial, tracer->seed_tangent) ||
      is_traced(tracer, first) || !find_stability(sweep->harmonics, tracer->trial, &stability)) {
    return;
  }
  COPY(tracer->trial_tangent, tracer->seed_tangent, width);
  blas.cblas_dscal(width, -1, tracer->trial_tangent, 1);
  curve->branch_count++;
  if (keep_trial(tracer, &stability) != END_NONE) {
    curve->count = first;
    curve->branch_count--;
    return;
  }
  enum branch_end end = follow_branch(tracer);
  reverse_points(&curve->points[first], curve->count - first);
  curve->points[first].end = end;
  COPY(tracer->tangent, tracer->seed_tangent, width);
  end = follow_branch(tracer);
  curve->points[curve->count - 1].end = end;
}

// One branch may leave the range or be given up, so others are sought all over it, and then more
// closely wherever there is no stable orbit yet.
static void sow_seeds(struct tracer *tracer) {
  enum { GAP_SEEDS = 5, MOST_GAPS = 40 };
  const double *range = tracer->sweep->frequencies;
  for (int seed = 0; seed <= SEED_COUNT; seed++) {
    grow_from_seed(tracer, tracer->ends[0] * pow(range[1] / range[0], (double)seed / SEED_COUNT));
  }
  double gap[2] = {0, range[0]};
  for (int count = 0; count < MOST_GAPS && next_gap(tracer->curve, true, range[1], gap); count++) {
    for (int seed = 0; seed < GAP_SEEDS; seed++) {
      grow_from_seed(tracer, 2 * PI * (gap[0] + (gap[1] - gap[0]) * (seed + 0.5) / GAP_SEEDS));
    }
  }
}

bool trace_curve(const struct sweep *sweep, struct curve *curve, struct arena *arena) {
  struct tracer tracer = {.sweep = sweep,
                          .curve = curve,
                          .arena = arena,
                          .length = sweep->harmonics->length,
                          .ends = {2 * PI * sweep->frequencies[0], 2 * PI * sweep->frequencies[1]}};
  *curve = (struct curve){0};
  double **vectors[] = {&tracer.tangent,      &tracer.trial,  &tracer.trial_tangent,
                        &tracer.seed_tangent, &tracer.offset, &tracer.chord};
  for (size_t index = 0; index < sizeof vectors / sizeof *vectors; index++) {
    ALLOCATE(arena, *vectors[index], tracer.length + 1L);
  }
  ALLOCATE(arena, curve->points, MOST_POINTS + 1L);
  if (!corrector_create(&tracer.corrector, sweep->harmonics, sweep->least_size, arena)) {
    return false;
  }
  place_landmarks(&tracer);
  sow_seeds(&tracer);
  return !arena->exhausted;
}
