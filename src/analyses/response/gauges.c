#include "analyses/response/gauges.h"

#include "kernel/linear/lapack.h"

#include <limits.h>

// rad. The terms that the bars' energy leaves out are smaller than its last by about its square.
static const double STEEPEST = 0.3;

// Widens `reach`, the first and last node on a wheel, by one contact.
static void widen_reach(const struct pencil *pencil, const struct contact *contact, int reach[2]) {
  const struct rope *rope = &pencil->model->ropes[pencil->model->passages[contact->owner].rope];
  int centre = pencil->contacts->trackers[contact->owner].node;
  int half = rope->element_count / 2;
  int node = rope->closed ? centre + rope_wrap(rope, contact->place - centre + half) - half
                          : contact->place;
  reach[0] = node < reach[0] ? node : reach[0];
  reach[1] = node + contact->linked > reach[1] ? node + contact->linked : reach[1];
}

static bool find_bearings(struct gauges *gauges, const struct pencil *pencil, struct arena *arena) {
  const struct model *model = gauges->model;
  const struct contact_set *set = pencil->contacts;
  if (!ALLOCATE(arena, gauges->bearings, model->passage_count)) {
    return false;
  }
  for (int index = 0; index < model->passage_count; index++) {
    const struct rope *rope = &model->ropes[model->passages[index].rope];
    int reach[2] = {INT_MAX, INT_MIN};
    for (const struct contact *at = set->items; at < set->items + set->count; at++) {
      if (contact_is_on_wheel(at) && at->owner == index && at->force.at[NORMAL] > 0) {
        widen_reach(pencil, at, reach);
      }
    }
    if (reach[0] <= reach[1]) {
      gauges->bearings[gauges->bearing_count++] =
          (struct bearing){rope_element(rope, reach[0] - 1), rope_element(rope, reach[1])};
    }
  }
  return true;
}

bool gauges_create(struct gauges *gauges, const struct pencil *pencil, const struct basis *basis,
                   int sample_count, struct arena *arena) {
  long samples = sample_count;
  for (int mode = 0; mode < basis->count; mode++) {
    gauges->reaches[mode] =
        greatest_displacement(gauges->model, &basis->modes.items[basis->kept[mode]]);
  }
  gauges->reading_count = READING_PROBES + READINGS_PER_PROBE * gauges->probes.count + basis->count;
  ALLOCATE(arena, gauges->terms, samples * gauges->reduction->term_count);
  ALLOCATE(arena, gauges->motions, samples * gauges->model->block_count);
  ALLOCATE(arena, gauges->tensions, samples * gauges->bars->count);
  ALLOCATE(arena, gauges->series, samples * READINGS_PER_PROBE);
  return find_bearings(gauges, pencil, arena) && !arena->exhausted;
}

static void set_terms(struct gauges *gauges, long sample, const double *coordinates,
                      const double *inputs) {
  const struct oscillator *oscillator = &gauges->reduction->oscillator;
  double *terms = &gauges->terms[sample * gauges->reduction->term_count];
  COPY(terms, coordinates, oscillator->size);
  multiply_pairs(oscillator->size, coordinates, terms + oscillator->size);
  COPY(terms + oscillator->size + oscillator->pair_count, inputs, oscillator->input_count);
}

static void expand_terms(struct gauges *gauges, int samples) {
  const struct reduction *reduction = gauges->reduction;
  int terms = reduction->term_count;
  int width = 3 * gauges->model->block_count;
  int bars = gauges->bars->count;
  blas.cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, samples, width, terms, 1,
                   gauges->terms, terms, components(reduction->motions), width, 0,
                   components(gauges->motions), width);
  blas.cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, samples, bars, terms, 1,
                   gauges->terms, terms, reduction->tensions, bars, 0, gauges->tensions, bars);
}

// The greatest of `sign` times a periodic series, on the parabola through the nearest samples.
static double crest(const double *series, long stride, int samples, double sign) {
  int top = 0;
  for (int sample = 1; sample < samples; sample++) {
    top = sign * series[sample * stride] > sign * series[top * stride] ? sample : top;
  }
  double before = sign * series[(top + samples - 1) % samples * stride];
  double after = sign * series[(top + 1) % samples * stride];
  double middle = sign * series[top * stride];
  double bend = 2 * middle - before - after;
  return middle + (bend > 0 ? square(after - before) / (8 * bend) : 0);
}

// Half the range of several samples, or the value of a single one.
static double measure(const double *series, long stride, int samples) {
  return samples == 1
             ? *series
             : (crest(series, stride, samples, 1) + crest(series, stride, samples, -1)) / 2;
}

// The change of direction between two bars, which is what presses a rope on the wheel between them.
static vec3 kink_at(const struct gauges *gauges, struct bearing bearing, const vec3 *motion) {
  vec3 ways[2];
  for (int side = 0; side < 2; side++) {
    const struct bar *bar = &gauges->bars->items[side ? bearing.after : bearing.before];
    ways[side] =
        motion ? vec_unit(vec_add_scaled(bar_change(bar, motion), bar->length, bar->direction))
               : bar->direction;
  }
  return vec_subtract(ways[1], ways[0]);
}

static void watch_limits(const struct gauges *gauges, int samples, double *readings) {
  const struct bars *bars = gauges->bars;
  double slope = 0;
  readings[READING_TAUTNESS] = readings[READING_CONTACT] = 1;
  for (long sample = 0; sample < samples; sample++) {
    const vec3 *motion = &gauges->motions[sample * gauges->model->block_count];
    for (int index = 0; index < bars->count; index++) {
      const struct bar *bar = &bars->items[index];
      vec3 across = vec_across(bar_change(bar, motion), bar->direction);
      slope = bar->rides ? slope : larger(slope, vec_dot(across, across) / square(bar->length));
      double change = gauges->tensions[sample * bars->count + index];
      readings[READING_TAUTNESS] =
          smaller(readings[READING_TAUTNESS], 1 + change / (bar->tension - bar->flux));
    }
    for (int index = 0; index < gauges->bearing_count; index++) {
      vec3 kink = kink_at(gauges, gauges->bearings[index], NULL);
      double kept = vec_dot(kink, kink_at(gauges, gauges->bearings[index], motion));
      readings[READING_CONTACT] =
          smaller(readings[READING_CONTACT], kept / larger(vec_dot(kink, kink), 1e-300));
    }
  }
  readings[READING_SLOPE] = sqrt(slope);
}

static void read_extremes(const struct gauges *gauges, int samples, double *readings) {
  const struct model *model = gauges->model;
  readings[READING_MOTION] = readings[READING_BLOCK] = readings[READING_TENSION_MAX] = 0;
  readings[READING_TENSION_MIN] = INFINITY;
  for (int block = 0; block < model->block_count; block++) {
    vec3 motion;
    for (int axis = 0; axis < 3; axis++) {
      motion.at[axis] =
          measure(&components(gauges->motions)[3 * block + axis], 3L * model->block_count, samples);
    }
    if (!block_is_wheel(model, block) && vec_length(motion) > readings[READING_MOTION]) {
      readings[READING_MOTION] = vec_length(motion);
      readings[READING_BLOCK] = block;
    }
  }
  for (int element = 0; element < model->element_count; element++) {
    const double *changes = &gauges->tensions[element];
    double tension = gauges->bars->items[element].tension;
    readings[READING_TENSION_MIN] = smaller(
        readings[READING_TENSION_MIN], tension - crest(changes, gauges->bars->count, samples, -1));
    readings[READING_TENSION_MAX] = larger(
        readings[READING_TENSION_MAX], tension + crest(changes, gauges->bars->count, samples, 1));
  }
}

static void read_probe(struct gauges *gauges, const struct probe *probe, int samples,
                       double *readings) {
  const struct bar *bar = &gauges->bars->items[probe->element];
  for (long sample = 0; sample < samples; sample++) {
    const vec3 *motion = &gauges->motions[sample * gauges->model->block_count];
    double *series = &gauges->series[sample * READINGS_PER_PROBE];
    vec3 moved = vec_blend(motion[bar->tail], motion[bar->head], probe->share);
    COPY(series, moved.at, 3);
    series[3] = gauges->tensions[sample * gauges->bars->count + probe->element];
  }
  for (int index = 0; index < READINGS_PER_PROBE; index++) {
    readings[index] = measure(&gauges->series[index], READINGS_PER_PROBE, samples);
  }
}

static void read_samples(struct gauges *gauges, int samples, double *readings) {
  expand_terms(gauges, samples);
  read_extremes(gauges, samples, readings);
  watch_limits(gauges, samples, readings);
  readings += READING_PROBES;
  for (int index = 0; index < gauges->probes.count; index++, readings += READINGS_PER_PROBE) {
    read_probe(gauges, &gauges->probes.items[index], samples, readings);
  }
  for (int mode = 0; mode < gauges->reduction->oscillator.size; mode++) {
    readings[mode] = gauges->reaches[mode] *
                     measure(&gauges->terms[mode], gauges->reduction->term_count, samples);
  }
}

// The changes from sample to sample stand for the velocities.
static double following_energy(const struct gauges *gauges, int samples) {
  const struct oscillator *oscillator = &gauges->reduction->oscillator;
  int count = oscillator->size + oscillator->pair_count;
  long terms = gauges->reduction->term_count;
  double kept = 0;
  double following = 0;
  for (int sample = 0; sample < samples && oscillator->inertia; sample++) {
    double changes[MOST_MODES + MOST_PAIRS];
    double momenta[MOST_MODES + MOST_PAIRS];
    COPY(changes, &gauges->terms[(sample + 1) % samples * terms], count);
    blas.cblas_daxpy(count, -1, &gauges->terms[sample * terms], 1, changes, 1);
    blas.cblas_dgemv(CblasRowMajor, CblasNoTrans, count, count, 1, oscillator->inertia, count,
                     changes, 1, 0, momenta, 1);
    kept += blas.cblas_ddot(oscillator->size, changes, 1, changes, 1);
    following += blas.cblas_ddot(count, changes, 1, momenta, 1);
  }
  return kept > 0 ? following / kept : 0;
}

void read_orbit(struct gauges *gauges, const struct harmonics *harmonics, const double *orbit,
                double *readings) {
  for (int sample = 0; sample < harmonics->sample_count; sample++) {
    double phase = 2 * PI * sample / harmonics->sample_count;
    double coordinates[MOST_MODES];
    double velocities[MOST_MODES];
    double inputs[MOST_INPUTS];
    orbit_state(harmonics, orbit, phase, coordinates, velocities);
    oscillator_cycle_inputs(harmonics->oscillator, phase, orbit[harmonics->length], inputs);
    set_terms(gauges, sample, coordinates, inputs);
  }
  read_samples(gauges, harmonics->sample_count, readings);
  readings[READING_TAIL] = orbit_tail(harmonics, orbit);
  readings[READING_INERTIA] = following_energy(gauges, harmonics->sample_count);
}

void read_instant(struct gauges *gauges, const double *coordinates, const double *inputs,
                  double *readings) {
  set_terms(gauges, 0, coordinates, inputs);
  read_samples(gauges, 1, readings);
  readings[READING_TAIL] = readings[READING_INERTIA] = 0;
}

const char *broken_limit(const double *readings) {
  if (!(readings[READING_TAUTNESS] > 0)) {
    return "a rope would go slack";
  }
  if (!(readings[READING_CONTACT] > 0)) {
    return "a rope would lift off a wheel";
  }
  return readings[READING_SLOPE] < STEEPEST ? NULL
                                            : "a rope or a hanger would turn by more than 0.3 rad";
}

bool is_out_of_reach(const double *readings) {
  return !(readings[READING_TAUTNESS] > -0.5 && readings[READING_SLOPE] < 1.5 * STEEPEST);
}
