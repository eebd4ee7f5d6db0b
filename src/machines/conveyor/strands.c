#include "machines/conveyor/strands.h"

#include "machines/conveyor/sides.h"
#include "machines/conveyor/trippers.h"

static const double DEFAULT_CURVE = 50; // spacings of radius: the belt turns 0.02 rad at an idler
// The pulleys carry about so many bays of each strand, and do not resist. The line calculation
// counts the whole length, as is usual, so the idlers make up for those bays. On a moving mesh the
// losses of its ripple do that.
static const double BAYS_ON_PULLEYS = 0.65;
static const double GREATEST_WRAP = 5.08; // rad; a tangent beyond it means that the belt runs clear

struct survey {
  const struct conveyor_entry *conveyor;
  struct pulley_list list;
  struct wheel_entry *pulleys;
  int count;
  struct strand *strands;
  struct wrap *wraps;
  struct arena *arena;
  struct diagnostics *diagnostics;
};

// A pulley or, with no radius, a corner. The radius is negative outside the loop.
struct circle {
  vec3 centre;
  double radius;
};

static struct circle circle_of(const struct wheel_entry *pulley) {
  return (struct circle){pulley->wheel.centre, pulley->wheel.axis.y * pulley->wheel.radius};
}

// The belt's normal, out of the loop, on the tangent from one to the other. NaN if there is none.
static vec3 tangent_normal(struct circle from, struct circle to) {
  vec3 between = vec_subtract(to.centre, from.centre);
  double sine = (from.radius - to.radius) / vec_length(between);
  return vec_add_scaled(vec_scale(sine, vec_unit(between)), sqrt(1 - square(sine)),
                        vec_cross(vec_unit(between), vec(0, 1, 0)));
}

static double slope_angle(vec3 from, vec3 to) {
  return atan((to.z - from.z) / (to.x - from.x));
}

// A surveyed profile has hundreds of them, whose warnings would crowd out all others.
struct tight_curves {
  int count;
  double radius, x; // m, of the tightest
};

static void warn_of_tight_curves(const struct survey *survey, const char *kind,
                                 struct tight_curves tight) {
  char others[64] = "";
  if (tight.count > 1) {
    format_text(others, sizeof others, ", the tightest of %d such corners", tight.count);
  }
  if (tight.count > 0) {
    warn(survey->diagnostics,
         "conveyor.%s_radius: only %.4g m fits at x = %g, and is used there%s; give less, or move "
         "the corners apart",
         kind, tight.radius, tight.x, others);
  }
}

// A curve may take half of the straight on either side of it.
static void round_corners(const struct survey *survey, struct strand *strand) {
  struct track *track = &strand->row.track;
  struct tight_curves tight[2] = {{0}}; // convex, concave
  for (int index = 1; index + 1 < track->corner_count; index++) {
    const vec3 *corner = &track->corners[index];
    double before = slope_angle(corner[-1], *corner);
    double after = slope_angle(*corner, corner[1]);
    double given =
        after > before ? survey->conveyor->concave_radius : survey->conveyor->convex_radius;
    double wanted = (isnan(given) ? DEFAULT_CURVE * strand->row.spacing : given) *
                    fabs(after - before) / 2 * cos((before + after) / 2);
    track->reach[index] =
        smaller(wanted, smaller(corner->x - corner[-1].x, corner[1].x - corner->x) / 2);
    if (!isnan(given) && track->reach[index] < 0.99 * wanted && strand->heading > 0) {
      struct tight_curves *own = &tight[after > before];
      double radius = given * track->reach[index] / wanted;
      if (own->count++ == 0 || radius < own->radius) {
        *own = (struct tight_curves){own->count, radius, corner->x};
      }
    }
  }
  warn_of_tight_curves(survey, "convex", tight[0]);
  warn_of_tight_curves(survey, "concave", tight[1]);
}

static bool make_room(const struct survey *survey, struct strand *strand, enum belt_side side) {
  const struct idler_entry *idlers =
      side == BELT_CARRY ? &survey->conveyor->idlers.carry : &survey->conveyor->idlers.back;
  strand->row.spacing = idlers->spacing;
  strand->row.mass = idlers->mass;
  strand->row.resistance =
      isnan(idlers->resistance) ? survey->conveyor->resistance : idlers->resistance;
  const struct section_entry *sections = survey->conveyor->sections.items;
  ALLOCATE(survey->arena, strand->row.sections, survey->conveyor->sections.count);
  for (int index = 0; strand->row.sections && index < survey->conveyor->sections.count; index++) {
    const struct section_entry *given = &sections[index];
    double resistance = given->resistances[side];
    if (!isnan(resistance)) {
      strand->row.sections[strand->row.section_count++] =
          (struct idler_section){given->section.from, given->section.to, resistance};
    }
  }
  ALLOCATE(survey->arena, strand->row.track.corners, survey->conveyor->profile.count + 1L);
  ALLOCATE(survey->arena, strand->row.track.reach, survey->conveyor->profile.count + 1L);
  return !survey->arena->exhausted || fail_memory(survey->diagnostics);
}

// The strand from the tail or a tripper's lower pulley to the next upper pulley or the head. It
// places both.
static bool lay_carrying_strand(const struct survey *survey, int index) {
  struct strand *strand = &survey->strands[index];
  struct track *track = &strand->row.track;
  if (!make_room(survey, strand, BELT_CARRY) ||
      !trace_carrying_strand(survey->conveyor, index / 2, strand, survey->diagnostics)) {
    return false;
  }
  int last = track->corner_count - 1;
  for (int end = 0; end < 2; end++) {
    vec3 along =
        vec_unit(vec_subtract(track->corners[end ? last : 1], track->corners[end ? last - 1 : 0]));
    struct wheel *pulley = &survey->pulleys[index + end].wheel;
    strand->ends[end] = track->corners[end ? last : 0];
    pulley->centre =
        vec_add_scaled(strand->ends[end], -pulley->radius, vec_cross(along, pulley->axis));
  }
  round_corners(survey, strand);
  return true;
}

// The return side's corners lie a diameter under the profile's: the tail's, then more and more the
// head's.
static void add_return_corners(const struct survey *survey, struct track *track, double low,
                               double high) {
  const vec3 *profile = survey->conveyor->profile.items;
  int last = survey->conveyor->profile.count - 1;
  double radii[2] = {survey->pulleys[PULLEY_TAIL].wheel.radius,
                     survey->pulleys[survey->list.head].wheel.radius};
  track->corner_count = 1;
  for (int index = 1; index < last; index++) {
    double share = (profile[index].x - profile->x) / (profile[last].x - profile->x);
    double before = slope_angle(profile[index - 1], profile[index]);
    double after = slope_angle(profile[index], profile[index + 1]);
    double depth = 2 * (radii[0] + share * (radii[1] - radii[0])) / cos((after - before) / 2);
    vec3 corner = vec_add_scaled(profile[index], depth,
                                 vec(sin((before + after) / 2), 0, -cos((before + after) / 2)));
    if (corner.x > larger(low, track->corner_count > 1 ? track->corners[track->corner_count - 1].x
                                                       : low) &&
        corner.x < high) {
      track->corners[track->corner_count++] = corner;
    }
  }
  track->corner_count++;
}

// A strand of the return side has idlers if it slopes by less than 45 degrees for two spacings or
// more. One that heads for the tail follows the profile, and one that loops back is straight.
static void trace_return_track(const struct survey *survey, struct strand *strand,
                               const struct circle circles[2]) {
  vec3 between = vec_subtract(circles[1].centre, circles[0].centre);
  if (fabs(between.x) < larger(2 * strand->row.spacing, fabs(between.z))) {
    return;
  }
  if (between.x > 0) {
    strand->heading = 1;
    strand->row.track.corner_count = 2;
  } else {
    add_return_corners(survey, &strand->row.track,
                       circles[1].centre.x + 4 * fabs(circles[1].radius),
                       circles[0].centre.x - 4 * fabs(circles[0].radius));
  }
}

// A strand whose pulleys are in place: one of the return side, or that within a tripper.
static bool lay_between(const struct survey *survey, struct strand *strand, bool may_have_idlers) {
  struct track *track = &strand->row.track;
  const struct wheel_entry *next = &survey->pulleys[strand->passages[1]];
  struct circle circles[2] = {circle_of(&survey->pulleys[strand->passages[0]]), circle_of(next)};
  if (!make_room(survey, strand, BELT_RETURN)) {
    return false;
  }
  if (!(vec_distance(circles[0].centre, circles[1].centre) >
        fabs(circles[0].radius) + fabs(circles[1].radius))) {
    return fail_input(survey->diagnostics,
                      "%s: overlaps the pulley before it; move it, or check the radii, in m",
                      next->entry.path);
  }
  strand->heading = -1;
  if (may_have_idlers) {
    trace_return_track(survey, strand, circles);
  }
  int last = track->corner_count - 1;
  vec3 normals[2] = {
      tangent_normal(circles[0],
                     last > 1 ? (struct circle){track->corners[last - 1], 0} : circles[1]),
      tangent_normal(last > 1 ? (struct circle){track->corners[1], 0} : circles[0], circles[1])};
  for (int end = 0; end < 2; end++) {
    strand->ends[end] = vec_add_scaled(circles[end].centre, circles[end].radius, normals[end]);
    track->corners[end == (strand->heading < 0) || last < 0 ? 0 : last] = strand->ends[end];
  }
  round_corners(survey, strand);
  return true;
}

// The nearest pulley, one way round from a gravity take-up, that is no part of one.
static int placed_neighbour(const struct survey *survey, int index, int way) {
  do {
    index = (index + 3 * way + survey->count) % survey->count;
  } while (survey->list.items[index].drop > 0);
  return (index - way + survey->count) % survey->count;
}

// Its bend pulleys touch the return side as that would run without it, and the belt hangs plumb
// between them.
static bool hang_take_up(const struct survey *survey, int index) {
  const struct pulley_entry *given = &survey->list.items[index];
  struct strand plain = {
      .passages = {placed_neighbour(survey, index, -1), placed_neighbour(survey, index, 1)}};
  if (!lay_between(survey, &plain, true)) {
    return false;
  }
  double bend = given[1].radius;
  double reach = given->radius + 2 * bend;
  double most = plain.passages[0] == index - 2 ? plain.ends[0].x
                                               : survey->pulleys[index - 2].wheel.centre.x - bend;
  if (!(given->x > plain.ends[1].x + reach && given->x < most - reach)) {
    return fail_input(survey->diagnostics,
                      "%s.x: the take-up and its bend pulleys do not fit on the way from '%s' at x "
                      "= %.6g towards the tail to '%s' at %.6g; "
                      "move it, or list the pulleys in order from head to tail",
                      given->entry.path, given[-2].entry.name, most,
                      survey->pulleys[plain.passages[1]].entry.name, plain.ends[1].x);
  }
  for (int way = -1; way <= 1; way++) {
    double x = given->x - way * (given->radius + bend);
    struct track_place place = strand_at(&plain, x);
    survey->pulleys[index + way].wheel.centre =
        vec(x, 0, place.height - (way ? bend * hypot(1, place.slope) : given->drop));
  }
  return true;
}

static bool wrap_pulley(const struct survey *survey, int index) {
  const struct wheel_entry *pulley = &survey->pulleys[index];
  struct strand *strand = &survey->strands[index];
  struct wrap *wrap = &survey->wraps[index];
  wrap->arriving = vec_unit(vec_subtract(
      survey->strands[(index + survey->count - 1) % survey->count].ends[1], pulley->wheel.centre));
  wrap->angle = vec_angle_about(wrap->arriving, vec_subtract(strand->ends[0], pulley->wheel.centre),
                                pulley->wheel.axis);
  wrap->angle += wrap->angle < 0 ? 2 * PI : 0;
  return (wrap->angle > 1e-3 && wrap->angle < GREATEST_WRAP) ||
         fail_input(survey->diagnostics,
                    "%s: the belt runs clear of this pulley; check the places and sides of the "
                    "pulleys, and that they are in order from head to tail",
                    pulley->entry.path);
}

static int count_pieces(const struct strand *strand) {
  return strand_has_idlers(strand) ? strand->row.track.corner_count - 1 : 1;
}

static const vec3 *piece_of(const struct strand *strand, int piece) {
  return strand_has_idlers(strand) ? &strand->row.track.corners[piece] : strand->ends;
}

static bool parts_ends(const vec3 *piece, const vec3 *other) {
  vec3 along = vec_subtract(piece[1], piece[0]);
  return vec_cross(along, vec_subtract(other[0], piece[0])).y *
             vec_cross(along, vec_subtract(other[1], piece[0])).y <
         0;
}

// Whether the piece crosses the strand, or cuts into the pulley that it leaves.
static bool meets(const struct survey *survey, const vec3 *piece, int index) {
  const struct wheel *pulley = &survey->pulleys[index].wheel;
  vec3 along = vec_subtract(piece[1], piece[0]);
  double share =
      clamp(vec_dot(vec_subtract(pulley->centre, piece[0]), along) / vec_dot(along, along), 0, 1);
  bool met =
      vec_distance(vec_blend(piece[0], piece[1], share), pulley->centre) < 0.999 * pulley->radius;
  for (int place = 0; place < count_pieces(&survey->strands[index]) && !met; place++) {
    const vec3 *other = piece_of(&survey->strands[index], place);
    met = parts_ends(piece, other) && parts_ends(other, piece);
  }
  return met;
}

static bool refuse_crossing(const struct survey *survey, int first, int second) {
  const struct tripper_entry *trippers = survey->conveyor->trippers.items;
  int later = first > second ? first : second;
  bool is_tripper = later < survey->list.head;
  return fail_input(survey->diagnostics,
                    "%s: the belt that leaves '%s' runs into '%s' or the belt that leaves that; %s",
                    is_tripper ? trippers[(later - 1) / 2].entry.path : "conveyor.pulleys",
                    survey->pulleys[first].entry.name, survey->pulleys[second].entry.name,
                    is_tripper ? "give a greater drop, or less setback"
                               : "check their places and sides");
}

static bool check_crossings(const struct survey *survey) {
  for (int pair = 0; pair < survey->count * survey->count; pair++) {
    int first = pair / survey->count;
    int second = pair % survey->count;
    for (int place = 0; first != second && place < count_pieces(&survey->strands[first]); place++) {
      if (meets(survey, piece_of(&survey->strands[first], place), second)) {
        return refuse_crossing(survey, first, second);
      }
    }
  }
  return true;
}

bool lay_strands(const struct conveyor_entry *conveyor, struct pulley_list list,
                 struct wheel_entry *pulleys, struct strand *strands, struct wrap *wraps,
                 struct arena *arena, struct diagnostics *diagnostics) {
  int count = list.count;
  struct survey survey = {conveyor, list, pulleys, count, strands, wraps, arena, diagnostics};
  for (int index = 0; index < count; index++) {
    strands[index] = (struct strand){.passages = {index, (index + 1) % count}};
  }
  bool valid = check_pulleys(conveyor, diagnostics) && check_trippers(conveyor, diagnostics);
  for (int index = 0; valid && index < list.head; index += 2) {
    valid = lay_carrying_strand(&survey, index);
  }
  for (int index = list.head; valid && index < count; index++) {
    valid = list.items[index].drop == 0 || hang_take_up(&survey, index);
  }
  for (int index = 1; valid && index < count; index += index < list.head ? 2 : 1) {
    valid =
        lay_between(&survey, &strands[index], index >= list.head && !list.items[index].hangs_free);
  }
  for (struct strand *at = strands; valid && !conveyor->moving && at < strands + count; at++) {
    at->row.surcharge = BAYS_ON_PULLEYS * at->row.spacing /
                        larger(fabs(at->ends[1].x - at->ends[0].x), 2 * at->row.spacing);
  }
  for (int index = count - 1; valid && index >= 0; index--) {
    valid = wrap_pulley(&survey, index);
  }
  return valid && (count == 2 || check_crossings(&survey));
}
