#include "machines/ropeway/terrain.h"

#include "kernel/model/terrain_cover.h"
#include "machines/ropeway/ropeway_line.h"

static const double TALLEST_TOWER = 220;  // m; the tallest built has 215
static const double USUAL_TOWER = 40;     // m, the most for a chairlift's or a gondola's
static const double DEEPEST_VALLEY = 700; // m, below the lower station
static const double FOOT = 0.3048;        // m
static const double DEEPEST_PIT = 100;    // m, of one corner below both its neighbours
static const double STEEPEST_PIT = 1.5;   // the slope of its walls

static double chainage_at(const struct ropeway_entry *ropeway, int end) {
  return ropeway->plan->corners[end == END_BOTTOM ? 0 : ropeway->plan->leg_count].chainage;
}

// An end may be at the foot of a cliff.
static bool lies_far_below(const vec3 *corner, const vec3 *neighbour, bool is_end) {
  return neighbour->z - corner->z >
         larger(DEEPEST_PIT, (is_end ? 3 : 1) * STEEPEST_PIT * fabs(neighbour->x - corner->x));
}

static void check_plausible_pits(const vec3 *corners, int count, struct diagnostics *diagnostics) {
  for (int index = 0; index < count && count > 1; index++) {
    const vec3 *before = &corners[index > 0 ? index - 1 : 1];
    const vec3 *after = &corners[index + 1 < count ? index + 1 : index - 1];
    if (lies_far_below(&corners[index], before, before == after) &&
        lies_far_below(&corners[index], after, before == after)) {
      warn(diagnostics,
           "ropeway.terrain: at x = %g it drops %.4g m below its neighbours, to %g; check that it "
           "is not a slip of sign or digit",
           corners[index].x, smaller(before->z, after->z) - corners[index].z, corners[index].z);
      return;
    }
  }
}

// NaN beyond the terrain's ends.
static double ground_at(const struct ground *terrain, double x) {
  const vec3 *low = terrain->corners;
  const vec3 *high = low + terrain->corner_count - 1;
  if (x < low->x || x > high->x) {
    return NAN;
  }
  while (high - low > 1) {
    const vec3 *middle = low + (high - low) / 2;
    *(middle->x < x ? &low : &high) = middle;
  }
  return vec_blend(*low, *high, (x - low->x) / (high->x - low->x)).z;
}

// Of the rope over the ground, at the towers that have terrain under them.
struct tower_heights {
  int count;
  double least, greatest;       // m
  const char *lowest, *highest; // the paths of those towers
};

// With the terrain's numbers taken in units of `unit` m.
static struct tower_heights measure_towers(const struct ropeway_entry *ropeway,
                                           const struct ground *terrain, double unit) {
  const struct tower_entry *towers = ropeway->towers.items;
  struct tower_heights heights = {.least = INFINITY, .greatest = -INFINITY};
  for (int index = 0; index < ropeway->towers.count; index++) {
    double height = tower_side_of(ropeway, index, SIDE_UP).z -
                    unit * ground_at(terrain, ropeway->plan->corners[index + 1].chainage / unit);
    heights.count += !isnan(height);
    if (height < heights.least) {
      heights.least = height;
      heights.lowest = towers[index].entry.path;
    }
    if (height > heights.greatest) {
      heights.greatest = height;
      heights.highest = towers[index].entry.path;
    }
  }
  return heights;
}

static bool are_usual(struct tower_heights heights) {
  return heights.count > 1 && heights.least > 0 && heights.greatest < USUAL_TOWER;
}

// Real towers are of much the same height, and those over a misread terrain are not.
static bool fit_better(struct tower_heights converted, struct tower_heights given) {
  double spread = converted.greatest - converted.least;
  return are_usual(converted) &&
         (!are_usual(given) || given.greatest - given.least > larger(USUAL_TOWER / 2, 2 * spread));
}

// A slope in feet is as steep as in metres, so it may well pass under every tower. It shows by
// its length, or by fitting the towers only once it is converted.
static bool check_plausible_feet(const struct ropeway_entry *ropeway, const struct ground *terrain,
                                 struct diagnostics *diagnostics) {
  double first = terrain->corners[0].x;
  double last = terrain->corners[terrain->corner_count - 1].x;
  double margin = (chainage_at(ropeway, END_TOP) - chainage_at(ropeway, END_BOTTOM)) / 4;
  bool ends_fit = fabs(FOOT * first - chainage_at(ropeway, END_BOTTOM)) < margin &&
                  fabs(FOOT * last - chainage_at(ropeway, END_TOP)) < margin;
  bool towers_fit =
      FOOT * last > chainage_at(ropeway, END_TOP) - margin &&
      fit_better(measure_towers(ropeway, terrain, FOOT), measure_towers(ropeway, terrain, 1));
  if (ends_fit || towers_fit) {
    warn(
        diagnostics,
        "ropeway.terrain: it runs from x = %g to %g and the line from %g to %g, which it would fit "
        "if it were in feet; check that it is in m, or head its columns 'x (ft)' and 'z (ft)'",
        first, last, chainage_at(ropeway, END_BOTTOM), chainage_at(ropeway, END_TOP));
  }
  return ends_fit || towers_fit;
}

// `depth` is how far the terrain lies below `what`. Returns true.
static bool warn_of_datum(double depth, const char *what, struct diagnostics *diagnostics) {
  warn(diagnostics,
       "ropeway.terrain: it lies %.4g m %s %s; check that it is in m, on the towers' datum, and "
       "that its x starts and runs as theirs does",
       fabs(depth), depth > 0 ? "below" : "above", what);
  return true;
}

static bool check_plausible_at_towers(const struct ropeway_entry *ropeway,
                                      const struct ground *terrain,
                                      struct diagnostics *diagnostics) {
  struct tower_heights heights = measure_towers(ropeway, terrain, 1);
  if (heights.greatest > TALLEST_TOWER) {
    return warn_of_datum(heights.greatest, heights.highest, diagnostics);
  }
  if (heights.least < 0) {
    return warn_of_datum(heights.least, heights.lowest, diagnostics);
  }
  return heights.count > 2 && heights.least > USUAL_TOWER &&
         warn_of_datum(heights.least, "even the lowest tower", diagnostics);
}

// A station stands on the ground, which may fall away from it at 45 degrees.
static bool check_plausible_at_station(const struct ropeway_entry *ropeway, int end,
                                       const struct ground *terrain,
                                       struct diagnostics *diagnostics) {
  const struct station_entry *station = end == END_BOTTOM ? &ropeway->bottom : &ropeway->top;
  double chainage = chainage_at(ropeway, end);
  double x = clamp(chainage, terrain->corners[0].x, terrain->corners[terrain->corner_count - 1].x);
  double depth = station->z - ground_at(terrain, x);
  return fabs(depth) > USUAL_TOWER + fabs(x - chainage) &&
         warn_of_datum(depth, station->entry.path, diagnostics);
}

// Elevation models fill their holes with a value such as -9999.
static void check_plausible_holes(const struct ropeway_entry *ropeway, const struct ground *terrain,
                                  struct diagnostics *diagnostics) {
  double floor = smaller(ropeway->bottom.z, ropeway->top.z) - DEEPEST_VALLEY;
  for (const vec3 *at = terrain->corners; at < terrain->corners + terrain->corner_count; at++) {
    if (at->z < floor && at->x > chainage_at(ropeway, END_BOTTOM) &&
        at->x < chainage_at(ropeway, END_TOP)) {
      warn(diagnostics,
           "ropeway.terrain: at x = %g it lies at %g, over %g m below both stations; check that it "
           "is a height, and not a mark for missing data",
           at->x, at->z, DEEPEST_VALLEY);
      return;
    }
  }
}

static void check_plausible_cover(const struct ropeway_entry *ropeway, const struct ground *terrain,
                                  struct diagnostics *diagnostics) {
  struct terrain_cover cover =
      cover_between(terrain, chainage_at(ropeway, END_BOTTOM), chainage_at(ropeway, END_TOP));
  if (!cover.is_enough) {
    char extent[MESSAGE_SIZE / 4];
    describe_cover(&cover, extent, sizeof extent);
    warn(diagnostics,
         "ropeway.terrain: it %s, where no clearance is measured; check that it is whole, and that "
         "its x is the distance along the line in m",
         extent);
  }
}

bool check_terrain(const struct ropeway_entry *ropeway, struct diagnostics *diagnostics) {
  const vec3 *corners = ropeway->terrain.items;
  if (!corners) {
    return true;
  }
  if (!(corners[0].x < chainage_at(ropeway, END_TOP) &&
        corners[ropeway->terrain.count - 1].x > chainage_at(ropeway, END_BOTTOM))) {
    return fail_input(diagnostics,
                      "ropeway.terrain: none of it lies under the line, from x = %g to %g; give it "
                      "in the same coordinates, or set ropeway.chainage",
                      chainage_at(ropeway, END_BOTTOM), chainage_at(ropeway, END_TOP));
  }
  check_plausible_pits(corners, ropeway->terrain.count, diagnostics);
  const struct ground terrain = {.corner_count = ropeway->terrain.count,
                                 .corners = ropeway->terrain.items};
  check_plausible_cover(ropeway, &terrain, diagnostics);
  // One slip gives several of these signs, so only the first is told.
  if (!check_plausible_feet(ropeway, &terrain, diagnostics) &&
      !check_plausible_at_towers(ropeway, &terrain, diagnostics) &&
      !check_plausible_at_station(ropeway, END_BOTTOM, &terrain, diagnostics) &&
      !check_plausible_at_station(ropeway, END_TOP, &terrain, diagnostics)) {
    check_plausible_holes(ropeway, &terrain, diagnostics);
  }
  return true;
}
