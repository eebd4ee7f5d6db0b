#include "machines/conveyor/belt_zones.h"

#include "input/compile/accidents.h"

static const double FINE_TURN = 0.2;   // rad, of an element on a pulley
static const double MOVING_TURN = 0.1; // the same where the elements ripple as they arrive
static const double LEAST_SHIFT = 2;   // m
static const double MOST_SPARE = 10;   // m

// rad. On a shorter wrap coarser elements would be too few, and the pulley would count as a roller.
static const double IDLE_WRAP = 1.2;

// The nodes stay at the drive, so a pulley sees the stretch of the belt from there to it, on the
// side that does not pass the take-up. Slack adds to that, and some spare is left for it.
static void find_shifts(double *shifts, const struct conveyor_entry *entry,
                        const struct model *model, const double *stretching) {
  int count = model->wheel_count;
  CLEAR(shifts, count);
  for (int way = -1; way <= 1; way += 2) {
    double sum = 0;
    for (int pulley = model->drive; pulley != model->tensioner;) {
      int next = (pulley + way + count) % count;
      sum += stretching[way > 0 ? pulley : next];
      shifts[next] += next == model->tensioner ? sum / 2 : sum;
      pulley = next;
    }
  }
  double whole = 0;
  for (int strand = 0; strand < count; strand++) {
    whole += stretching[strand];
  }
  for (int pulley = 0; pulley < count; pulley++) {
    double shift =
        model->drive == model->tensioner && pulley != model->drive ? whole / 2 : shifts[pulley];
    shifts[pulley] = isnan(entry->fine_length) ? shift + smaller(shift / 2, MOST_SPARE) +
                                                     (pulley == model->drive ? 1 : 2) * LEAST_SHIFT
                                               : entry->fine_length;
  }
}

// In place, an even number of them makes a spacing of the carrying side. On a moving mesh the
// golden section is added, so that nodes do not pass all idlers at once.
static double fine_element(const struct conveyor_entry *entry, const struct model *model,
                           double arc) {
  double spacing = model->strands->row.spacing / model->ropes->working_stretch;
  double length = smaller(arc, spacing / 4);
  length = entry->element_length < length ? entry->element_length : length;
  return spacing / (2 * ceil(spacing / (2 * length) - 1e-9) + (entry->moving ? 0.382 : 0));
}

// The whole bays of a strand that lie clear of both its pulleys' fine mesh, if there are two.
static bool find_bays(struct zone *zone, const struct zoning *zoning,
                      const struct conveyor_entry *entry, const struct model *model,
                      const struct belt_line *line) {
  int index = zone->strand;
  double spacing = model->strands[index].row.spacing / model->ropes->working_stretch;
  double from = line->samples[strand_first(line, index)].distance;
  double to = line->samples[strand_last(line, model, index)].distance;
  double middle = (from + to) / 2; // where an idler stands, on either kind of mesh
  double first = ceil((from + zoning->shifts[index] - middle) / spacing);
  double bays =
      floor((to - zoning->shifts[(index + 1) % model->wheel_count] - middle) / spacing) - first;
  zone->per_bay = isnan(entry->element_length)
                      ? 2
                      : 2 * (int)clamp(ceil(spacing / (2 * entry->element_length) - 1e-2), 1, 1e6);
  zone->from = middle + first * spacing;
  zone->to = zone->from + bays * spacing;
  zone->count = bays * zone->per_bay;
  return bays >= 2;
}

struct zone fine_zone(const struct conveyor_entry *entry, const struct model *model,
                      const struct belt_line *line, double from, double to, double idle_turn) {
  double arc = INFINITY; // m, of an element
  for (int pulley = 0; pulley < model->wheel_count; pulley++) {
    double beyond = pulley_distance(line, pulley) - from;
    beyond -= belt_line_length(line) * floor(beyond / belt_line_length(line));
    const struct wheel *wheel = &model->wheels[pulley];
    // A break needs no check of the mesh in place, and is served by elements as long as its.
    double turn = entry->moving && !break_can_happen(&entry->parting) ? MOVING_TURN : FINE_TURN;
    bool is_idle = !wheel_must_grip(wheel) && line->conveyor->wraps[pulley].angle > IDLE_WRAP;
    turn = is_idle ? larger(turn, idle_turn) : turn;
    arc = beyond <= to - from ? smaller(arc, turn * wheel->radius) : arc;
  }
  bool is_given = entry->moving && !isnan(entry->element_length);
  return (struct zone){
      from,
      to,
      ceil((to - from) / (is_given ? entry->element_length : fine_element(entry, model, arc))),
      -1,
      0,
      0};
}

void plan_zones(struct zoning *zoning, const struct conveyor_entry *entry,
                const struct model *model, const struct belt_line *line, const double *stretching) {
  struct zone *zones = zoning->zones;
  double length = belt_line_length(line);
  find_shifts(zoning->shifts, entry, model, stretching);
  zoning->count = 0;
  for (int strand = 0; strand < model->wheel_count && !entry->moving; strand++) {
    zones[zoning->count + 1].strand = strand;
    zoning->count += find_bays(&zones[zoning->count + 1], zoning, entry, model, line) ? 2 : 0;
  }
  for (int index = 0; index < zoning->count; index += 2) {
    double from = index > 0 ? zones[index - 1].to : zones[zoning->count - 1].to - length;
    zones[index] = fine_zone(entry, model, line, from, zones[index + 1].from, 0);
  }
  if (zoning->count == 0) {
    zones[zoning->count++] = fine_zone(entry, model, line, 0, length, 0);
  }
}
