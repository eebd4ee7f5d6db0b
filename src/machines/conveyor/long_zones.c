#include "machines/conveyor/long_zones.h"

#include "machines/conveyor/loading.h"

// By default a long element is at most this share of the belt, and this many m. A side on which
// that is fewer bays than the third number would gain too little, and keeps them single.
static const double LOOP_SHARE = 1.0 / 250;
static const double LONGEST = 50;
static const double FEWEST_BAYS = 3;

static const double DEEP_SAG = 0.03;       // of the spacing, in a steady state
static const double TENSION_CHANGE = 0.02; // along an element, over the tension
static const double GREATEST_TURN = 0.02;  // rad, of an element in a curve
static const double SURGE = 1.5;           // the tension foreseen, over the greatest steady one
static const double HOLLOW_ELEMENTS = 8;   // so that a lift that was not foreseen is still found
static const double UNSEEN_LIFT = 1e-3;    // m
static const double GROWTH = 0.5;          // of the elements' length, for each m along the belt
static const double IDLE_TURN = 0.3;       // rad, of an element on a pulley that need not grip
static const double END_BAYS = 2;          // that stay single beside the fine mesh

struct joining {
  const struct model *model;
  const struct belt_line *line;
  const struct zoning *zoning;
  int strand, first, last;   // and its samples
  double lightest, heaviest; // kg/m, that the belt there can be with its load
  double fed_load;           // kg/m, that all feeds can add
  double longest;            // m, of any element there
  double *limits;            // m [line->count], of an element at each sample
};

static void find_densities(struct joining *joining) {
  const struct rope *belt = joining->model->ropes;
  const struct bulk *bulk = &belt->bulk;
  double least = bulk->travels ? 0 : bulk->load;
  double greatest = larger(bulk->load, schedule_peak(&bulk->feed));
  for (int index = 0; index < bulk->section_count; index++) {
    least = smaller(least, bulk->sections[index].load);
    greatest = larger(greatest, bulk->sections[index].load);
  }
  greatest += joining->fed_load;
  bool is_loaded = bulk_lies_on(bulk, joining->model->strands, joining->strand);
  joining->lightest = belt->material.mass_per_length + (is_loaded ? least : 0);
  joining->heaviest = belt->material.mass_per_length + (is_loaded ? greatest : 0);
}

// An element has the tension of its middle, so it must be short where that changes by much of
// itself.
static void limit_by_tension(const struct joining *joining, const double *least_tensions) {
  const struct model *model = joining->model;
  const struct idler_row *row = &model->strands[joining->strand].row;
  const struct wheel *drive = &model->wheels[model->drive];
  double speed = larger(fabs(drive->start_speed), schedule_peak(&drive->rim_speed));
  double weight = -model->gravity.z * joining->heaviest;
  for (int place = joining->first; place <= joining->last; place++) {
    double tension = least_tensions[place] - joining->heaviest * square(speed);
    double x = joining->line->samples[place].at.x;
    double gradient =
        weight * (fabs(track_at(&row->track, x).slope) + row_resistance(row, x, x + row->spacing));
    joining->limits[place] =
        weight * row->spacing > 8 * DEEP_SAG * tension
            ? 0
            : smaller(joining->longest, TENSION_CHANGE * tension / larger(gradient, 1e-9));
  }
}

// The samples of a strand are evenly spaced in x.
static void limit_near(const struct joining *joining, double x, double reach, double limit) {
  const struct belt_sample *samples = joining->line->samples;
  int count = joining->last - joining->first;
  double pitch = (samples[joining->last].at.x - samples[joining->first].at.x) / count;
  double middle = (x - samples[joining->first].at.x) / pitch;
  int last = joining->first + (int)clamp(ceil(middle + reach / fabs(pitch)), 0, count);
  for (int place = joining->first + (int)clamp(floor(middle - reach / fabs(pitch)), 0, count);
       place <= last; place++) {
    joining->limits[place] = smaller(joining->limits[place], limit);
  }
}

// A belt lifts out of a hollow whose radius is less than T / w, and then hangs free over the length
// that this radius needs for the turn. The nodes shift with its stretch, so each limit reaches on.
static void limit_by_curves(const struct joining *joining) {
  const struct model *model = joining->model;
  const struct track *track = &model->strands[joining->strand].row.track;
  const double *shifts = joining->zoning->shifts;
  double shift =
      larger(shifts[joining->strand], shifts[(joining->strand + 1) % model->wheel_count]);
  double hanging = SURGE * model->ropes->force_scale / (-model->gravity.z * joining->lightest);
  for (int index = 1; index + 1 < track->corner_count; index++) {
    double x = track->corners[index].x;
    double reach = track->reach[index];
    double turn = track_at(track, x + reach).slope - track_at(track, x - reach).slope;
    if (fabs(turn) * joining->longest / 8 < UNSEEN_LIFT) {
      continue;
    }
    double limit =
        2 * reach * smaller(GREATEST_TURN / fabs(turn), turn > 0 ? 1 / HOLLOW_ELEMENTS : 1);
    double lifted = hanging * turn / 2;
    limit_near(joining, x, larger(reach, lifted) + shift, lifted > reach ? 0 : limit);
  }
}

// The tension steps at a drag, and a feed may heap its bulk. The nodes shift with the belt's
// stretch.
static void limit_by_drags(const struct joining *joining) {
  const struct model *model = joining->model;
  const double *shifts = joining->zoning->shifts;
  double reach =
      larger(shifts[joining->strand], shifts[(joining->strand + 1) % model->wheel_count]) +
      END_BAYS * model->strands[joining->strand].row.spacing;
  for (int index = 0; index < model->drag_count + model->feed_count; index++) {
    const struct strand_place *place = index < model->drag_count
                                           ? &model->drags[index].place
                                           : &model->feeds[index - model->drag_count].place;
    if (place->strand == joining->strand && isfinite(place->at)) {
      limit_near(joining, place->at * place->along.x, reach + place->margin, 0);
    }
  }
}

static void grade_limits(const struct joining *joining) {
  const struct belt_sample *samples = joining->line->samples;
  double *limits = joining->limits;
  for (int way = -1; way <= 1; way += 2) {
    for (int place = way > 0 ? joining->first : joining->last;
         place != (way > 0 ? joining->last : joining->first); place += way) {
      double apart = fabs(samples[place + way].distance - samples[place].distance);
      limits[place + way] = smaller(limits[place + way], limits[place] + GROWTH * apart);
    }
  }
}

// The limit at a bay of the zone, in bays.
static double limit_at(const struct joining *joining, const struct zone *whole, double bay) {
  double bays = whole->count / whole->per_bay;
  double spacing = (whole->to - whole->from) / bays;
  int sample = belt_sample_at(joining->line, whole->from + (bay + 0.5) * spacing);
  return smaller(joining->limits[sample] / spacing,
                 1 + GROWTH * (smaller(bay, bays - 1 - bay) - END_BAYS));
}

static void divide_zone(const struct joining *joining, const struct zone *whole,
                        struct zoning *joined) {
  int bays = (int)(whole->count / whole->per_bay);
  double spacing = (whole->to - whole->from) / bays;
  struct zone *zone = NULL;
  for (int bay = 0; bay < bays;) {
    int count = 1;
    for (double limit = limit_at(joining, whole, bay); bay + count < bays; count++) {
      limit = smaller(limit, limit_at(joining, whole, bay + count));
      if (count + 1 > smaller(limit, MOST_BAYS)) {
        break;
      }
    }
    int spanned = count > 1 ? count : 0;
    if (!zone || zone->bays != spanned) {
      zone = &joined->zones[joined->count++];
      *zone = (struct zone){.from = whole->from + bay * spacing,
                            .strand = whole->strand,
                            .per_bay = spanned ? 0 : whole->per_bay,
                            .bays = spanned};
    }
    bay += count;
    zone->to = bay == bays ? whole->to : whole->from + bay * spacing;
    zone->count += spanned ? 1 : whole->per_bay;
  }
}

static double longest_element(const struct conveyor_entry *entry, const struct model *model,
                              int strand) {
  double spacing = model->strands[strand].row.spacing / model->ropes->working_stretch;
  if (!isnan(entry->bays_per_element)) {
    return (entry->bays_per_element + 1e-6) * spacing;
  }
  double longest = smaller(LONGEST, LOOP_SHARE * model->ropes->length);
  return longest < FEWEST_BAYS * spacing ? 0 : longest;
}

// Once the bays are joined, most of the nodes are at the pulleys.
static void coarsen_idle_pulleys(const struct zoning *zoning, const struct conveyor_entry *entry,
                                 const struct model *model, const struct belt_line *line) {
  bool is_joined = zoning_has_long_elements(zoning);
  for (struct zone *zone = zoning->zones; is_joined && zone < zoning->zones + zoning->count;
       zone++) {
    if (zone->strand < 0) {
      *zone = fine_zone(entry, model, line, zone->from, zone->to, IDLE_TURN);
    }
  }
}

bool join_bays(struct zoning *zoning, const struct conveyor_entry *entry, const struct model *model,
               const struct belt_line *line, const double *least_tensions, struct arena *arena) {
  struct joining joining = {
      .model = model, .line = line, .zoning = zoning, .fed_load = greatest_fed_load(model)};
  struct zoning joined = {.shifts = zoning->shifts};
  const struct zone *end = zoning->zones + zoning->count;
  double room = 0;
  for (const struct zone *zone = zoning->zones; zone < end; zone++) {
    room += zone->strand < 0 ? 1 : zone->count / zone->per_bay;
  }
  if (!ALLOCATE(arena, joining.limits, line->count) || !ALLOCATE(arena, joined.zones, (long)room)) {
    return false;
  }
  for (const struct zone *zone = zoning->zones; zone < end; zone++) {
    if (zone->strand < 0 || !strand_has_idlers(&model->strands[zone->strand])) {
      joined.zones[joined.count++] = *zone;
      continue;
    }
    joining.strand = zone->strand;
    joining.first = strand_first(line, zone->strand);
    joining.last = strand_last(line, model, zone->strand);
    joining.longest = longest_element(entry, model, zone->strand);
    find_densities(&joining);
    limit_by_tension(&joining, least_tensions);
    limit_by_curves(&joining);
    limit_by_drags(&joining);
    grade_limits(&joining);
    divide_zone(&joining, zone, &joined);
  }
  coarsen_idle_pulleys(&joined, entry, model, line);
  *zoning = joined;
  return true;
}
