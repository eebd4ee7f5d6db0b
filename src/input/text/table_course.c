#include "input/text/table_course.h"

#include "input/text/table_rivals.h"
#include "input/text/table_survey.h"

// A line that strays sideways by this share of its length is 0.02 % longer than its x says.
static const double MOST_STRAY = 0.02;
static const double FAR_AWAY = 1e4; // m, from the origin of a map's grid

// A y that is not given is NaN.
static bool read_places(struct table *table, const char *text, int least_rows,
                        struct course *course) {
  if (!table_begin(table, text)) {
    return false;
  }
  if (!ALLOCATE(table->arena, course->places, table->row_count) ||
      !ALLOCATE(table->arena, course->lines, table->row_count)) {
    return fail_memory(table->diagnostics);
  }
  struct csv_cursor first = table->cursor;
  for (int row = 0; table_next_row(table); row++) {
    vec3 *place = &course->places[row];
    place->y = NAN;
    course->lines[row] = table->row.line;
    bool has_y = *table_text(table, course->y) || course->y->match == MATCH_MAP;
    if (!table_number(table, course->x, &place->x) || !table_number(table, course->z, &place->z) ||
        (has_y && !table_number(table, course->y, &place->y))) {
      return false;
    }
  }
  table->cursor = first;
  return table->row_count >= least_rows ||
         fail_input(table->diagnostics, "%s: %s has %s row of values; give %s or more", table->key,
                    table->file, table->row_count ? "only one" : "no",
                    least_rows > 1 ? "two" : "one");
}

struct extent {
  vec3 size; // m; y is NaN if no row has one
  bool has_each_y;
};

static struct extent measure_extent(const struct course *course, int count) {
  struct extent extent = {.has_each_y = true};
  for (int axis = 0; axis < 3; axis++) {
    double least = NAN;
    double greatest = NAN;
    for (const vec3 *place = course->places; place < course->places + count; place++) {
      least = fmin(least, place->at[axis]);
      greatest = fmax(greatest, place->at[axis]);
      extent.has_each_y &= !isnan(place->y);
    }
    extent.size.at[axis] = greatest - least;
  }
  return extent;
}

static bool strays(struct extent extent) {
  return extent.size.y > MOST_STRAY * extent.size.x;
}

static bool is_far_away(const struct course *course) {
  return fabs(course->places->x) > FAR_AWAY && fabs(course->places->y) > FAR_AWAY;
}

// A line that runs due east does not stray, and shows only by lying far from its stations.
static bool is_on_map(const struct course *course, struct extent extent) {
  bool is_elsewhere =
      is_far_away(course) && fabs(course->places->x - course->line_start) > FAR_AWAY;
  return course->x->match == MATCH_MAP ||
         (course->x->match == MATCH_NAME && extent.has_each_y && (strays(extent) || is_elsewhere));
}

static bool check_flat_drawing(const struct table *table, const struct course *course,
                               struct extent extent) {
  bool may_be_drawing = course->x->match != MATCH_MAP && !is_far_away(course);
  if (extent.size.y > 0 && extent.size.z == 0 && may_be_drawing) {
    return fail_input(table->diagnostics,
                      "%s: in %s the column y varies and z does not; if y is the height, remove z, "
                      "and otherwise remove y",
                      table->key, table->file);
  }
  return true;
}

static bool check_y(const struct table *table, const struct course *course, struct extent extent) {
  if (!check_flat_drawing(table, course, extent)) {
    return false;
  }
  return !strays(extent) || is_on_map(course, extent) ||
         fail_input(table->diagnostics,
                    "%s: the column y of %s varies by %.4g m, and the line runs along x; give the "
                    "level distance along the line as x, and remove y",
                    table->key, table->file, extent.size.y);
}

static vec3 level_step(const vec3 *to) {
  return vec(to->x - to[-1].x, to->y - to[-1].y, 0);
}

static bool check_same_units(const struct table *table, const struct course *course) {
  return course->x->factor == course->y->factor ||
         fail_input(table->diagnostics,
                    "%s: in %s the coordinates '%s' and '%s' differ in their units; give both one",
                    table->key, table->file, course->x->label, course->y->label);
}

static bool check_map(struct table *table, const struct course *course, struct extent extent) {
  const vec3 *places = course->places;
  if (!check_same_units(table, course)) {
    return false;
  }
  if (fabs(places->x) <= 360 && fabs(places->y) <= 360 && hypot(extent.size.x, extent.size.y) < 1) {
    return fail_input(table->diagnostics,
                      "%s: in %s the coordinates '%s' and '%s' seem to be degrees; export them in "
                      "m, or add a column 'distance' along the line",
                      table->key, table->file, course->x->label, course->y->label);
  }
  for (int row = 1; row < table->row_count; row++) {
    vec3 step = level_step(&places[row]);
    if (!(vec_dot(step, row > 1 ? level_step(&places[row - 1]) : step) > 0)) {
      table->row.line = course->lines[row];
      return fail_table(table, "on the map this point is not beyond the one before; put the rows "
                               "in order along the line, and give each point once");
    }
  }
  return true;
}

// Replaces x by the level length of the rows' own path.
static void unroll_map(const struct table *table, struct course *course) {
  vec3 *places = course->places;
  vec3 last = *places;
  double chord =
      hypot(places[table->row_count - 1].x - last.x, places[table->row_count - 1].y - last.y);
  double length = 0;
  for (vec3 *place = places; place < places + table->row_count; place++) {
    length += hypot(place->x - last.x, place->y - last.y);
    last = *place;
    place->x = round(1e6 * length) / 1e6; // large coordinates have no more digits to give
  }
  warn(table->diagnostics,
       "%s: '%s' and '%s' in %s are taken for coordinates on a map, and the rows are read along "
       "their own length, from x = 0 in the first to %.6g in the last; if the line's x starts "
       "elsewhere, add a column 'distance'",
       table->key, course->x->label, course->y->label, table->file, length);
  if (chord < 0.99 * length) {
    warn(table->diagnostics,
         "%s: the ends of %s are only %.6g m apart on the map; check that the line bends so, and "
         "that no point lies beside it",
         table->key, table->file, chord);
  }
}

static bool check_order(struct table *table, struct course *course) {
  const vec3 *places = course->places;
  course->falls = places[table->row_count - 1].x < places->x &&
                  (table->row_count < 3 || places[1].x < places->x);
  for (int row = 1; row < table->row_count; row++) {
    double advance = places[row].x - places[row - 1].x;
    if (!((course->falls ? -advance : advance) > 0)) {
      table->row.line = course->lines[row];
      return fail_table(table,
                        "x = %.10g comes after %.10g; put the rows in order of rising x, or all of "
                        "them in the opposite order",
                        places[row].x, places[row - 1].x);
    }
  }
  return true;
}

// Where the stations state no y, a table may also give a straight line on a map or beside the x
// axis. One on a map starts from x = 0, and so needs the bottom station before that.
static bool lies_in_plan(const struct table *table, const struct course *course,
                         struct extent extent) {
  bool is_map = course->x->match == MATCH_MAP;
  if (!course->may_turn || isnan(extent.size.y) || (!is_map && course->x->match != MATCH_NAME)) {
    return false;
  }
  if (course->has_plan || is_map || is_far_away(course)) {
    return course->has_plan;
  }
  if (strays(extent)) {
    return course->line_start >= 0 && hypot(extent.size.x, extent.size.y) >= 1; // not degrees
  }
  double length = fabs(course->stations[1].x - course->stations[0].x);
  bool is_near_axis = true;
  for (int row = 0; row < table->row_count; row++) {
    is_near_axis &= !(fabs(course->places[row].y) > 2 * MOST_STRAY * length);
  }
  return table->row_count == 1 || (extent.size.y > 0 && is_near_axis);
}

static void warn_of_unused_y(const struct table *table, const struct course *course) {
  bool has_y = false;
  for (int row = 0; row < table->row_count; row++) {
    has_y |= fabs(course->places[row].y) > 0;
  }
  if (has_y && course->may_turn && (course->has_plan || course->y->match == MATCH_NAME)) {
    warn(table->diagnostics,
         "%s: the column '%s' of %s is left out, and the towers stand at y = 0; to place them in "
         "plan, head the columns x and y, and give the stations their y",
         table->key, course->y->label, table->file);
  }
}

static double level_distance(vec3 row, vec3 station) {
  return hypot(row.x - station.x, (isnan(row.y) ? 0 : row.y) - station.y);
}

// The ropeway checks the order of the rest.
static bool starts_at_top(const struct table *table, const struct course *course) {
  vec3 first = course->places[0];
  vec3 last = course->places[table->row_count - 1];
  return level_distance(first, course->stations[1]) + level_distance(last, course->stations[0]) <
         level_distance(first, course->stations[0]) + level_distance(last, course->stations[1]);
}

bool read_course(struct table *table, const char *text, int least_rows, struct course *course) {
  int earlier_warnings = table->diagnostics->warning_count;
  if (!read_places(table, text, least_rows, course)) {
    return false;
  }
  struct extent extent = measure_extent(course, table->row_count);
  bool is_map = is_on_map(course, extent);
  struct better_distance better = {.index = -1};
  course->is_in_plan = lies_in_plan(table, course, extent);
  if (!(course->is_in_plan && course->has_plan) &&
      (!(course->is_in_plan ? check_flat_drawing : check_y)(table, course, extent) ||
       !weigh_distances(table, course, is_map || is_far_away(course), &better))) {
    return false;
  }
  course->is_in_plan &= better.index < 0;
  if (course->is_in_plan) {
    course->falls = starts_at_top(table, course);
    return check_same_units(table, course) && weigh_heights(table, course);
  }
  if (better.index >= 0) { // what was said of the columns no longer holds
    table->diagnostics->warning_count = earlier_warnings;
    course->x->chosen = better.index + 1;
    if (!read_places(table, text, least_rows, course)) {
      return false;
    }
    check_plausible_distance(table, course, &better);
  } else if (is_map) {
    if (!check_map(table, course, extent)) {
      return false;
    }
    unroll_map(table, course);
  }
  if (!is_map || course->has_plan) {
    warn_of_unused_y(table, course);
  }
  return weigh_heights(table, course) && check_order(table, course);
}
