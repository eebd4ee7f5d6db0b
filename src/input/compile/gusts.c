// Each harmonic has the variance of its band of the spectrum, and a random frequency in that band.
// From station to station its phase takes a normal step of variance 2 C f d / U, so every station
// has the whole spectrum, and the expected coherence is exp(-C f d / U) at any distance d.
#include "input/compile/gusts.h"

#include <stdint.h>

static const double LOWEST_REDUCED = 0.003; // f L / U, at the top of the first band
static const double MARGIN = 0.05;          // of the line's extent, beyond each of its ends

// In (0, 1), by SplitMix64 (Steele, Lea and Flood 2014).
static double draw(uint64_t *seed) {
  uint64_t mixed = *seed += 0x9E3779B97F4A7C15U;
  mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9U;
  mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EBU;
  return ((double)((mixed ^ mixed >> 31) >> 12) + 0.5) * 0x1p-52;
}

static double draw_normal(uint64_t *seed) {
  double radius = sqrt(-2 * log(draw(seed)));
  return radius * cos(2 * PI * draw(seed));
}

// The share of the variance for each unit of the reduced frequency f L / U.
static double spectral_density(int spectrum, bool is_along, double reduced) {
  double squared = square(reduced);
  if (spectrum == GUSTS_KAIMAL) {
    return 4 / pow(1 + 6 * reduced, 5.0 / 3);
  }
  return is_along ? 4 / pow(1 + 70.8 * squared, 5.0 / 6)
                  : 4 * (1 + 755.2 * squared) / pow(1 + 283.2 * squared, 11.0 / 6);
}

static void draw_component(const struct gust_entry *entry, struct gusts *gusts, int way,
                           uint64_t seed) {
  struct gust_component *component = &gusts->components[way];
  double deviation = entry->intensity * (double[]){1, entry->lateral, entry->vertical}[way];
  double passing = entry->length_scale / (double[]){1, 3, 12}[way] / gusts->speed; // s
  double highest = entry->highest_frequency;
  double lowest = smaller(LOWEST_REDUCED / passing, highest / 100);
  double bottom = 0; // Hz, of the band
  for (long harmonic = 0; harmonic < GUST_HARMONICS; harmonic++) {
    double top = lowest * pow(highest / lowest, (double)harmonic / (GUST_HARMONICS - 1));
    double variance = square(deviation) * (top - bottom) * passing *
                      spectral_density(entry->spectrum, way == 0, passing * (bottom + top) / 2);
    // Each harmonic has numbers of its own, so that the count of stations does not change it.
    uint64_t own = (uint64_t)(draw(&seed) * 0x1p63);
    double frequency = bottom + (top - bottom) * draw(&own);
    double wander = sqrt(2 * entry->decay * frequency * gusts->spacing / gusts->speed);
    double phase = 2 * PI * draw(&own);
    float *amplitudes = &component->amplitudes[2 * harmonic * gusts->station_count];
    for (int station = 0; station < gusts->station_count; station++) {
      amplitudes[station] = (float)(sqrt(2 * variance) * cos(phase));
      amplitudes[gusts->station_count + station] = (float)(sqrt(2 * variance) * sin(phase));
      phase += wander * draw_normal(&own);
    }
    component->frequencies[harmonic] = 2 * PI * frequency;
    bottom = top;
  }
}

// The stations lie along the axis on which the points and wheels are spread furthest. They are as
// far apart as the fastest gusts are coherent, unless that would take too many.
static void place_stations(const struct gust_entry *entry, const struct model *model,
                           struct gusts *gusts) {
  double extent = -1;
  for (int axis = 0; axis < 3; axis++) {
    double low = INFINITY;
    double high = -INFINITY;
    for (int index = 0; index < model->point_count + model->wheel_count; index++) {
      vec3 place = index < model->point_count ? model->points[index].at
                                              : model->wheels[index - model->point_count].centre;
      low = smaller(low, place.at[axis]);
      high = larger(high, place.at[axis]);
    }
    if (high - low > extent) {
      extent = high - low;
      gusts->axis = axis;
      gusts->first = low - MARGIN * extent;
    }
  }
  extent = larger(1, (1 + 2 * MARGIN) * extent);
  double wanted = extent * entry->decay * entry->highest_frequency / gusts->speed;
  gusts->station_count = 1 + 2 * (int)clamp(ceil(wanted / 2), 1, (MOST_GUST_STATIONS - 1) / 2.0);
  gusts->spacing = extent / (gusts->station_count - 1);
}

bool compile_gusts(const struct gust_entry *entry, struct model *model, struct arena *arena,
                   struct diagnostics *diagnostics) {
  if (!entry->entry.given) {
    return true;
  }
  double speed = schedule_peak(&model->fluid.velocity);
  if (!(speed > 0)) {
    return fail_input(diagnostics,
                      "fluid.gusts: need a wind to ride on; add fluid.velocity, in m/s");
  }
  for (int index = 0; index < model->rope_count; index++) {
    if (model->ropes[index].material.has_added_mass) {
      return fail_input(
          diagnostics, "fluid.gusts: act by drag alone, and ropes.%s has an added_mass; remove one",
          model->ropes[index].name);
    }
  }
  struct gusts *gusts = NULL;
  if (!ALLOCATE(arena, gusts, 1)) {
    return fail_memory(diagnostics);
  }
  *gusts = (struct gusts){
      .speed = speed, .highest_frequency = entry->highest_frequency, .rise_time = entry->rise_time};
  place_stations(entry, model, gusts);
  for (int way = 0; way < 3; way++) {
    if (!ALLOCATE(arena, gusts->components[way].amplitudes,
                  2L * GUST_HARMONICS * gusts->station_count)) {
      return fail_memory(diagnostics);
    }
    draw_component(entry, gusts, way, 3 * (uint64_t)entry->seed + (uint64_t)way);
  }
  model->fluid.gusts = gusts;
  if (model->settings.step * entry->highest_frequency > 0.1 &&
      !steps_are_controlled(&model->settings)) {
    warn(diagnostics,
         "simulation.step is too long for the fastest gusts; use at most %.2g s, or lower "
         "fluid.gusts.highest_frequency",
         0.1 / entry->highest_frequency);
  }
  return true;
}
