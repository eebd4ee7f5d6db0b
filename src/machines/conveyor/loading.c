#include "machines/conveyor/loading.h"

#include "kernel/elements/drags.h"
#include "kernel/elements/drives.h"
#include "machines/conveyor/sides.h"
#include "machines/conveyor/trippers.h"

static const double INTERLOCK_SHARE = 0.9; // of full speed
static const double HEAP = 2; // times the heaviest load that the model means the belt to carry
enum { LANDING_STEPS = 4 };

double full_speed(const struct wheel *drive) {
  const struct schedule *curve = &drive->torque_curve;
  if (!curve->given) {
    return schedule_peak(&drive->rim_speed);
  }
  double idling = curve_speed(drive, 0);
  return fabs(isnan(idling) ? curve->rows[curve->row_count - 1].time : idling);
}

static bool both_give(const struct section_entry *first, const struct section_entry *second) {
  return !isnan(first->section.load + second->section.load) ||
         !isnan(first->resistances[BELT_CARRY] + second->resistances[BELT_CARRY]) ||
         !isnan(first->resistances[BELT_RETURN] + second->resistances[BELT_RETURN]);
}

bool check_sections(const struct conveyor_entry *entry, struct diagnostics *diagnostics) {
  const struct section_entry *sections = entry->sections.items;
  const vec3 *profile = entry->profile.items;
  for (int index = 0; index < entry->sections.count; index++) {
    const struct section_entry *own = &sections[index];
    double from = own->section.from;
    double to = own->section.to;
    if (!both_give(own, own)) {
      return fail_input(diagnostics,
                        "%s.load_per_length: missing; give it, in kg/m, or a resistance",
                        own->entry.path);
    }
    if (!(share_within(from, to, profile->x, profile[entry->profile.count - 1].x) > 0)) {
      return fail_input(diagnostics,
                        "%s: covers none of the profile; give from and a greater to, as x in m",
                        own->entry.path);
    }
    for (const struct section_entry *other = sections; other < own; other++) {
      if (both_give(own, other) &&
          share_within(from, to, other->section.from, other->section.to) > 0) {
        return fail_input(diagnostics, "%s: overlaps '%s'; shorten one of them", own->entry.path,
                          other->entry.name);
      }
    }
  }
  return true;
}

// A load adds to the pull unless the belt falls there by more than the idlers resist.
static bool pattern_loads(const struct conveyor_entry *entry, const struct model *model, double x) {
  if (entry->load_pattern != LOAD_RISES && entry->load_pattern != LOAD_FALLS) {
    return entry->load_pattern != LOAD_EMPTY;
  }
  const vec3 *corner = entry->profile.items;
  const vec3 *last = corner + entry->profile.count - 1;
  while (corner + 1 < last && corner[1].x <= x) {
    corner++;
  }
  double resistance = row_resistance(&model->strands->row, corner->x, corner[1].x);
  bool rises = corner[1].z - corner->z >= -resistance * (corner[1].x - corner->x);
  return rises == (entry->load_pattern == LOAD_RISES);
}

// m: the x at which a step of the rise begins, by which a feed's load is laid out as it lands.
static double landing_edge(const struct model *model, const struct feed *feed, int step) {
  return larger(feed->place.at, model->strands[feed->place.strand].ends[0].x + feed->place.margin) +
         feed->reach * (2.0 * step / LANDING_STEPS - 1);
}

static double landed_share(const struct model *model, const struct feed *feed, double x) {
  int steps = 0;
  while (steps <= LANDING_STEPS && x >= landing_edge(model, feed, steps)) {
    steps++;
  }
  return clamp((steps - 0.5) / LANDING_STEPS, 0, 1);
}

// The share of the load at `from` that is on the belt at `x`. None is between a tripper and the
// place where its bulk lands.
static double carried_share(const struct conveyor_entry *entry, const struct model *model,
                            double from, double x) {
  const struct tripper_entry *trippers = entry->trippers.items;
  double share = 1;
  for (int index = 0; index < entry->trippers.count && trippers[index].x <= x; index++) {
    share *= landed_share(model, &model->feeds[entry->feeds.count + index], x) *
             (from < trippers[index].x ? trippers[index].reloaded : 1);
  }
  return share;
}

// kg/m, before the pattern. A named pattern takes each feed at its greatest rate. Nothing lies
// behind the first feed, where it would pass under that and make a heap.
static double load_at(const struct conveyor_entry *entry, const struct model *model, double x,
                      double speed) {
  const struct section_entry *sections = entry->sections.items;
  for (int index = 0; index < entry->sections.count; index++) {
    const struct load_section *section = &sections[index].section;
    if (!isnan(section->load) && x >= section->from && x < section->to) {
      return section->load * carried_share(entry, model, x, x);
    }
  }
  bool is_named = entry->load_pattern != LOAD_AS_GIVEN;
  double from_tail = carried_share(entry, model, -INFINITY, x);
  double fed = is_named ? from_tail * schedule_peak(&entry->feed) : 0;
  double reached = entry->feed.given || entry->feeds.count == 0 ? from_tail : 0;
  const struct feed_entry *feeds = entry->feeds.items;
  for (int index = 0; index < entry->feeds.count; index++) {
    const struct schedule *rate = &feeds[index].rate;
    double share = landed_share(model, &model->feeds[index], x) *
                   carried_share(entry, model, feeds[index].x, x);
    fed += share * (is_named ? schedule_peak(rate) : schedule_before(rate, 0).x) / speed;
    reached = larger(reached, share);
  }
  return isnan(entry->load) ? fed : reached * entry->load;
}

// m: the least x beyond `x` at which the load may change, or infinity.
static double next_edge(const struct conveyor_entry *entry, const struct model *model, double x) {
  const struct section_entry *sections = entry->sections.items;
  const vec3 *profile = entry->profile.items;
  double next = INFINITY;
  for (int index = 0; index < 2 * entry->sections.count; index++) {
    double edge = index % 2 ? sections[index / 2].section.to : sections[index / 2].section.from;
    next = edge > x ? smaller(next, edge) : next;
  }
  for (int index = 0; index < model->feed_count * (LANDING_STEPS + 1); index++) {
    double edge = landing_edge(model, &model->feeds[index / (LANDING_STEPS + 1)],
                               index % (LANDING_STEPS + 1));
    next = edge > x ? smaller(next, edge) : next;
  }
  const struct tripper_entry *trippers = entry->trippers.items;
  for (int index = 0; index < entry->trippers.count; index++) {
    next = trippers[index].x > x ? smaller(next, trippers[index].x) : next;
  }
  for (int index = 1; entry->load_pattern >= LOAD_RISES && index + 1 < entry->profile.count;
       index++) {
    next = profile[index].x > x ? smaller(next, profile[index].x) : next;
  }
  return next;
}

// The sections are all that differs from the load at the head. The first goes on behind the tail,
// since a take-up may move that.
void lay_out_load(const struct conveyor_entry *entry, struct model *model, double speed) {
  struct bulk *bulk = &model->ropes->bulk;
  vec3 ends[2] = {carrying_end(model, 0), carrying_end(model, 1)};
  bool is_as_given = entry->load_pattern == LOAD_AS_GIVEN && model->feed_count == 0;
  bulk->load = is_as_given ? (isnan(entry->load) ? 0 : entry->load)
                           : pattern_loads(entry, model, ends[1].x) *
                                 load_at(entry, model, ends[1].x - 1e-6, speed);
  bulk->section_count = 0;
  for (double from = ends[0].x - MOST_CONVEYOR_KM * 1e3; from < INFINITY;) {
    double to = next_edge(entry, model, from);
    double load = pattern_loads(entry, model, from) * load_at(entry, model, from, speed);
    struct load_section *last = &bulk->sections[bulk->section_count];
    if (bulk->section_count > 0 && last[-1].to == from && last[-1].load == load) {
      last[-1].to = to;
    } else if (load != bulk->load) {
      bulk->sections[bulk->section_count++] = (struct load_section){from, to, load};
    }
    from = to;
  }
  for (int index = entry->feeds.count; index < model->feed_count; index++) {
    struct transfer *transfer = &model->feeds[index].transfer;
    double x = model->strands[transfer->source.strand - 1].ends[1].x;
    transfer->laid_load = bulk_mean_load(bulk, x - 1e-3, x);
  }
}

// From above, bulk lands on the uppermost strand.
static int strand_under(const struct model *model, double x) {
  int strand = PULLEY_TAIL;
  while (strand + 1 < head_pulley(model) && x > model->strands[strand].ends[1].x) {
    strand += 2;
  }
  return strand;
}

static bool make_feed(const struct conveyor_entry *entry, const struct feed_entry *given,
                      double speed, struct model *model, struct diagnostics *diagnostics) {
  int index = strand_under(model, given->x);
  const struct strand *strand = &model->strands[index];
  double length = isnan(given->length) ? entry->idlers.carry.spacing / 2 : given->length;
  double least = index == PULLEY_TAIL ? strand->ends[0].x : tripper_landing(entry, index / 2 - 1);
  if (given->x < least || given->x > strand->ends[1].x - length) {
    return fail_input(diagnostics,
                      "%s.x: the feed would miss the belt; give an x from %.6g to %.6g, in m",
                      given->entry.path, least, strand->ends[1].x - length);
  }
  if (!(speed > 0)) {
    return fail_input(diagnostics, "%s: the belt never runs; give conveyor.drive a speed",
                      given->entry.path);
  }
  // Cells are emptied as they come round the tail, so the bulk must land clear of those.
  double margin = length / 2 + model->ropes->bulk.cell_length;
  model->feeds[model->feed_count++] = (struct feed){
      .name = given->entry.path,
      .place = {index, vec(1, 0, 0), given->x, margin},
      .rate = pattern_loads(entry, model, given->x) ? given->rate : (struct schedule){0},
      .speed = given->speed,
      .reach = length / 2,
      .drive = given->interlocked ? model->drive : -1,
      .least_speed = INTERLOCK_SHARE * speed};
  return true;
}

bool make_loading(const struct description *description, const struct conveyor_entry *entry,
                  struct model *model, struct arena *arena, struct diagnostics *diagnostics) {
  const struct wheel *drive =
      &((const struct wheel_entry *)description->wheels.items)[model->drive].wheel;
  const struct feed_entry *feeds = entry->feeds.items;
  struct bulk *bulk = &model->ropes->bulk;
  ALLOCATE(arena, model->feeds, entry->feeds.count + entry->trippers.count);
  ALLOCATE(arena, bulk->sections,
           2L * entry->sections.count + (LANDING_STEPS + 1L) * entry->feeds.count +
               (LANDING_STEPS + 2L) * entry->trippers.count + entry->profile.count);
  if (arena->exhausted) {
    return fail_memory(diagnostics);
  }
  for (int index = 0; index < entry->feeds.count; index++) {
    if (!make_feed(entry, &feeds[index], full_speed(drive), model, diagnostics)) {
      return false;
    }
  }
  for (int index = 0; index < entry->trippers.count; index++) {
    model->feeds[model->feed_count++] = make_transfer(entry, index, model->strands);
  }
  bulk->travels = entry->feed.given || entry->feeds.count > 0;
  bulk->feed =
      pattern_loads(entry, model, model->strands->ends[0].x) ? entry->feed : (struct schedule){0};
  double running = schedule_before(&drive->rim_speed, 0).x;
  lay_out_load(entry, model, running > 0 ? running : full_speed(drive));
  if (entry->load_pattern > LOAD_EMPTY && bulk->load == 0 && bulk->section_count == 0) {
    warn(diagnostics, "conveyor.load_pattern leaves the whole belt empty, as %s",
         isnan(entry->load) && !bulk->travels ? "there is no load_per_length and no feed"
                                              : "no loaded part of the profile is of that kind");
  }
  return true;
}

double greatest_fed_load(const struct model *model) {
  double load = 0;
  for (int index = 0; index < model->feed_count; index++) {
    load += schedule_peak(&model->feeds[index].rate) / full_speed(&model->wheels[model->drive]);
  }
  return load;
}

void warn_of_idle_feeds(const struct model *model, double speed, struct diagnostics *diagnostics) {
  for (int index = 0; index < model->feed_count; index++) {
    const struct feed *feed = &model->feeds[index];
    if (speed == 0 || !(schedule_before(&feed->rate, 0).x > 0)) {
      continue;
    }
    if (speed < 0) {
      warn(diagnostics,
           "%s: the belt runs backward at time 0, but the load is laid out towards the head; "
           "describe the conveyor so that it carries along +x",
           feed->name);
    } else if (steady_feed_rate(feed, speed) == 0) {
      warn(
          diagnostics,
          "%s is interlocked, and off at %.4g m/s, since it starts at %.4g m/s; its load is on the "
          "belt at time 0, but its forces are left out. To feed at this speed, remove interlocked",
          feed->name, speed, feed->least_speed);
    }
  }
}

void warn_of_unlaid_load(const struct model *model, double speed, struct diagnostics *diagnostics) {
  for (int index = 0; speed > 0 && index < model->feed_count; index++) {
    const struct feed *feed = &model->feeds[index];
    double fed = 0;
    for (const struct feed *at = model->feeds; at < model->feeds + model->feed_count; at++) {
      bool adds = at->place.strand == feed->place.strand && at->place.at <= feed->place.at;
      fed += adds ? steady_feed_rate(at, speed) / speed : 0;
    }
    double x = landing_edge(model, feed, LANDING_STEPS);
    double laid = bulk_mean_load(&model->ropes->bulk, x, x + 1e-3);
    if (!feed->transfer.given && steady_feed_rate(feed, speed) > 0 && fed > 1.02 * laid) {
      warn(diagnostics,
           "the line calculation is of time 0, with %.4g kg/m beyond %s, which brings that to %.4g "
           "kg/m; for that load, remove load_per_length",
           laid, feed->name, fed);
    }
  }
}

void warn_of_heap(const struct model *model, double heaviest, double time,
                  struct diagnostics *diagnostics) {
  const struct bulk *bulk = &model->ropes->bulk;
  double meant = larger(bulk->load, greatest_fed_load(model) + schedule_peak(&bulk->feed));
  for (int index = 0; index < bulk->section_count; index++) {
    meant = larger(meant, bulk->sections[index].load);
  }
  if (model->feed_count > 0 && heaviest > HEAP * meant) {
    warn(diagnostics,
         "conveyor.feeds: the load heaps up to %.4g kg/m at time %.4g s, where %.4g kg/m is usual, "
         "and none of it spills; if a feed stops with its belt, make it interlocked",
         heaviest, time, meant);
  }
}
