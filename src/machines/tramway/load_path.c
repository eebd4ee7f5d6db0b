#include "machines/tramway/load_path.h"

#include "base/limits.h"
#include "kernel/statics/holding.h"

#include <stdlib.h>

enum { EVEN_PLACES = 100, MOST_PEAKS = 200 };

static const double BESIDE_SUPPORT = 0.25; // m

struct places {
  int count;
  double *distances; // m, of carrier 0 on the loop of the chords
  double range[2];   // m
};

// Lets carrier 0 stand where it puts the opposite carrier, and then itself, at `x`. Carriers that
// circulate take each other's places, so one of them is enough.
static void offer_places(struct places *places, const struct tramway_layout *layout, double x) {
  const struct cabins_entry *cabins = &layout->entry->carriers;
  double loop = chord_loop_length(&layout->design);
  double up = chord_distance_to(&layout->design, x);
  double down = loop - PI * layout->design.gauge / 2 - up;
  double both[2] = {up, down - loop * ceil(cabins->count / 2) / cabins->count};
  for (int side = SIDE_UP; side <= (cabins->count > 1 || cabins->circulating); side++) {
    double distance = both[side];
    if (cabins->circulating && (distance < places->range[0] || distance > places->range[1])) {
      distance = places->range[0] + fmod(distance - places->range[0] + loop, loop / cabins->count);
    }
    if (distance >= places->range[0] && distance <= places->range[1]) {
      places->distances[places->count++] = distance;
    }
  }
}

static int compare_distances(const void *first, const void *second) {
  return (int)sign_of(*(const double *)first - *(const double *)second);
}

static bool is_peak(const struct ground *terrain, int index) {
  const vec3 *at = &terrain->corners[index];
  return index == 0 || index == terrain->corner_count - 1 ||
         drop_from_chord(ALONG_LINE, at[-1], at[1], *at) < 0;
}

// The places lie evenly, on both sides of each support, and over the peaks of the terrain. Of a
// dense survey, only the highest corner in each stretch counts. A fleet whose carriers differ is
// followed round the whole loop.
static bool list_places(struct places *places, const struct tramway_layout *layout,
                        const struct ground *terrain, struct arena *arena) {
  const struct bicable_design *design = &layout->design;
  const struct cabins_entry *cabins = &layout->entry->carriers;
  bool goes_round = cabins->count < 3;
  for (int index = 0; index < cabins->count; index++) {
    goes_round |= !carrier_is_loaded(&cabins->payload, index);
  }
  goes_round &= cabins->circulating;
  *places = (struct places){
      .range = {chord_distance_to(design, layout->entry->bottom.x + layout->station_length),
                chord_distance_to(design, layout->entry->top.x - layout->station_length)}};
  places->range[1] = goes_round ? places->range[0] + chord_loop_length(design) : places->range[1];
  int even = EVEN_PLACES * (1 + goes_round);
  if (!ALLOCATE(arena, places->distances,
                even + 1L + 4L * design->support_count + 2L * MOST_PEAKS)) {
    return false;
  }
  for (; places->count <= even; places->count++) {
    places->distances[places->count] =
        places->range[0] + (places->range[1] - places->range[0]) * places->count / even;
  }
  for (int index = 1; index < design->support_count - 1; index++) {
    offer_places(places, layout, design->supports[index].at.x - BESIDE_SUPPORT);
    offer_places(places, layout, design->supports[index].at.x + BESIDE_SUPPORT);
  }
  int stride = terrain->corner_count / MOST_PEAKS + 1;
  double slope = (layout->entry->top.z - layout->entry->bottom.z) /
                 (layout->entry->top.x - layout->entry->bottom.x);
  for (int first = 0; first < terrain->corner_count; first += stride) {
    const vec3 *best = NULL;
    for (int index = first; index < first + stride && index < terrain->corner_count; index++) {
      const vec3 *at = &terrain->corners[index];
      bool is_higher = !best || at->z - best->z > slope * (at->x - best->x);
      best = is_higher && is_peak(terrain, index) ? at : best;
    }
    if (best) { // just within the terrain's ends
      offer_places(places, layout,
                   clamp(best->x, terrain->corners->x + 1e-6,
                         terrain->corners[terrain->corner_count - 1].x - 1e-6));
    }
  }
  qsort(places->distances, (size_t)places->count, sizeof *places->distances, compare_distances);
  return true;
}

// What the tables and the checks of a ropeway's line need besides its envelope.
static bool describe_haul(const struct tramway *tramway, const struct model *model,
                          struct ropeway_line *haul, struct arena *arena) {
  const struct bicable_design *design = &tramway->layout.design;
  const struct wheel *drive = &model->wheels[model->drive];
  *haul = (struct ropeway_line){.design = {.support_count = design->support_count,
                                           .gauge = design->gauge,
                                           .speed = drive->start_speed != 0
                                                        ? drive->start_speed
                                                        : schedule_peak(&drive->rim_speed),
                                           .drive_end = design->drive_end},
                                .solution.span_count = design->support_count - 1,
                                .loads.carrier_count = (int)tramway->layout.entry->carriers.count};
  if (!ALLOCATE(arena, haul->design.supports[SIDE_UP], design->support_count)) {
    return false;
  }
  haul->design.supports[SIDE_DOWN] = haul->design.supports[SIDE_UP];
  for (int index = 0; index < design->support_count; index++) {
    haul->design.supports[SIDE_UP][index].name = design->supports[index].name;
  }
  return true;
}

static bool load_at(const struct tramway *tramway, const struct bicable_design *design,
                    double distance, struct bicable_state *state, struct arena *arena,
                    struct diagnostics *diagnostics) {
  double count = tramway->layout.entry->carriers.count;
  double distances[MOST_CARRIAGES] = {0};
  for (int index = 0; index < count; index++) {
    distances[index] = distance + index * chord_loop_length(design) / count;
  }
  return load_tramway(&tramway->layout, design, distances, state, arena, diagnostics);
}

static void warn_of_limits(const struct model *model, const struct ropeway_line *haul,
                           struct diagnostics *diagnostics) {
  const struct wheel *drive = &model->wheels[model->drive];
  struct range pull = haul->envelope.stations[haul->design.drive_end].pull;
  if (haul->design.acceleration == 0) { // the resistance that drives the pull up is left in
    warn_of_weak_brakes(model, drive, -pull.least > pull.greatest ? pull.least : pull.greatest, 0,
                        diagnostics);
  }
  if (drive->torque_curve.given) {
    warn(diagnostics, "the line calculation of a tramway takes the speed at which the "
                      "torque_curve idles, and does not check that motor; use run");
  }
  if (model->fluid.given && schedule_peak(&model->fluid.velocity) > 0) {
    warn(diagnostics, "the line calculation of a tramway leaves out the wind; use static or run");
  }
}

bool find_load_path(const struct description *description, const struct tramway *tramway,
                    const struct model *model, struct load_path *path, struct ropeway_line *haul,
                    struct arena *arena, struct diagnostics *diagnostics) {
  struct path_survey survey = {tramway, model, path, &haul->envelope};
  struct bicable_design design = tramway->layout.design;
  struct places places;
  *path = (struct load_path){0};
  if (!describe_haul(tramway, model, haul, arena) || !begin_path_survey(&survey, arena) ||
      !list_places(&places, &tramway->layout, &model->terrain, arena) ||
      !ALLOCATE(arena, path->rows, 2L * places.count)) {
    return fail_memory(diagnostics);
  }
  design.way = sign_of(haul->design.speed);
  design.acceleration = haul->design.acceleration =
      (design.way < 0 ? -1 : 1) * description->line.acceleration;
  bool hangs =
      load_tramway(&tramway->layout, &design, tramway->distances, &path->start, arena, diagnostics);
  for (int index = 0; hangs && index < places.count; index++) {
    struct arena work = {0};
    struct bicable_state state;
    hangs = load_at(tramway, &design, places.distances[index], &state, &work, diagnostics);
    if (hangs) {
      survey_equilibrium(&survey, &state);
    }
    arena_free(&work);
  }
  if (hangs) {
    warn_of_limits(model, haul, diagnostics);
  }
  return hangs;
}
