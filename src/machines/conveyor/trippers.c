#include "machines/conveyor/trippers.h"

static const double RAMP_DROPS = 5; // the default length of a ramp, which then rises at 11 degrees
static const double LEVEL_BAYS = 2; // that the belt runs on the profile after each landing

static const struct tripper_entry *tripper_of(const struct conveyor_entry *conveyor, int index) {
  return (const struct tripper_entry *)conveyor->trippers.items + index;
}

static vec3 on_profile(const struct conveyor_entry *conveyor, double x) {
  const vec3 *corner = conveyor->profile.items;
  const vec3 *last = corner + conveyor->profile.count - 1;
  while (corner + 1 < last && corner[1].x <= x) {
    corner++;
  }
  return vec(x, 0, vec_blend(corner[0], corner[1], (x - corner->x) / (corner[1].x - corner->x)).z);
}

double tripper_landing(const struct conveyor_entry *conveyor, int index) {
  const struct tripper_entry *tripper = tripper_of(conveyor, index);
  return tripper->x + tripper->upper.radius + conveyor->idlers.carry.spacing / 2;
}

// m: the least x at which a ramp may begin, or the head stand.
static double clear_from(const struct conveyor_entry *conveyor, int index) {
  const vec3 *profile = conveyor->profile.items;
  return (index > 0 ? tripper_landing(conveyor, index - 1) : profile->x) +
         LEVEL_BAYS * conveyor->idlers.carry.spacing;
}

// The curve at a ramp's foot may take half of it, so a radius R needs sqrt(R drop).
static double ramp_of(const struct conveyor_entry *conveyor, int index) {
  const struct tripper_entry *tripper = tripper_of(conveyor, index);
  double curved =
      isnan(conveyor->concave_radius) ? 0 : sqrt(conveyor->concave_radius * tripper->drop);
  return isnan(tripper->ramp) ? larger(RAMP_DROPS * tripper->drop, curved) : tripper->ramp;
}

static double setback_of(const struct tripper_entry *tripper) {
  return isnan(tripper->setback)
             ? larger(tripper->drop, 2 * (tripper->upper.radius + tripper->lower.radius))
             : tripper->setback;
}

static bool check_tripper(const struct conveyor_entry *conveyor, int index,
                          struct diagnostics *diagnostics) {
  const struct tripper_entry *tripper = tripper_of(conveyor, index);
  const char *path = tripper->entry.path;
  double head = ((const vec3 *)conveyor->profile.items)[conveyor->profile.count - 1].x;
  double ramp = ramp_of(conveyor, index);
  if (tripper->x - ramp < clear_from(conveyor, index)) {
    return fail_input(diagnostics,
                      "%s.x: its ramp of %.4g m would begin before x = %.6g, too near %s; give a "
                      "greater x or a shorter ramp%s",
                      path, ramp, clear_from(conveyor, index),
                      index > 0 ? "the tripper before it" : "the tail",
                      index > 0 ? ", or list the trippers in order from tail to head" : "");
  }
  if (clear_from(conveyor, index + 1) > head) {
    return fail_input(diagnostics,
                      "%s.x: its bulk would land too near the head, or beyond it; give at most "
                      "%.6g, in m",
                      path, tripper->x + head - clear_from(conveyor, index + 1));
  }
  return tripper->drop * (1 - setback_of(tripper) / ramp) > 2 * tripper->lower.radius ||
         fail_input(diagnostics,
                    "%s.drop: the lower pulley does not fit under the ramp; give a greater drop, a "
                    "longer ramp or less setback",
                    path);
}

bool check_trippers(const struct conveyor_entry *conveyor, struct diagnostics *diagnostics) {
  bool valid = true;
  for (int index = 0; valid && index < conveyor->trippers.count; index++) {
    valid = check_tripper(conveyor, index, diagnostics);
  }
  return valid;
}

// Adds the profile's corners from the track's last one to `end`, and then that, raised by a share
// of `rise` that grows evenly. Corners within `margins` m of the two ends are left out.
static void follow_profile(const struct conveyor_entry *conveyor, struct track *track, vec3 end,
                           double rise, const double margins[2]) {
  const vec3 *profile = conveyor->profile.items;
  double from = track->corners[track->corner_count - 1].x;
  for (const vec3 *at = profile; at < profile + conveyor->profile.count; at++) {
    if (at->x > from + margins[0] && at->x < end.x - margins[1]) {
      track->corners[track->corner_count++] =
          vec(at->x, 0, at->z + rise * (at->x - from) / (end.x - from));
    }
  }
  track->corners[track->corner_count++] = vec(end.x, 0, end.z + rise);
}

bool trace_carrying_strand(const struct conveyor_entry *conveyor, int index, struct strand *strand,
                           struct diagnostics *diagnostics) {
  const vec3 *profile = conveyor->profile.items;
  struct track *track = &strand->row.track;
  double bay = conveyor->idlers.carry.spacing;
  double first_margin = index > 0 ? bay : 0;
  strand->heading = 1;
  strand->bare_length = index > 0 ? setback_of(tripper_of(conveyor, index - 1)) : 0;
  track->corners[track->corner_count++] =
      index > 0 ? on_profile(conveyor, tripper_of(conveyor, index - 1)->x - strand->bare_length)
                : *profile;
  if (index == conveyor->trippers.count) {
    follow_profile(conveyor, track, profile[conveyor->profile.count - 1], 0,
                   (double[]){first_margin, 0});
    return true;
  }
  const struct tripper_entry *tripper = tripper_of(conveyor, index);
  follow_profile(conveyor, track, on_profile(conveyor, tripper->x - ramp_of(conveyor, index)), 0,
                 (double[]){first_margin, bay});
  follow_profile(conveyor, track, on_profile(conveyor, tripper->x), tripper->drop,
                 (double[]){bay, bay});
  for (const vec3 *at = track->corners; at + 1 < track->corners + track->corner_count; at++) {
    if (at[1].z - at->z > 0.99 * (at[1].x - at->x)) {
      return fail_input(diagnostics,
                        "%s.ramp: rises at 45 degrees or more; give a longer one, in m",
                        tripper->entry.path);
    }
  }
  return true;
}

struct feed make_transfer(const struct conveyor_entry *conveyor, int index,
                          const struct strand *strands) {
  const struct tripper_entry *tripper = tripper_of(conveyor, index);
  int within = 2 * index + 1; // the strand between its pulleys
  vec3 along = vec_unit(vec_subtract(strands[within].ends[1], strands[within].ends[0]));
  double reach = conveyor->idlers.carry.spacing / 4;
  return (struct feed){
      .name = tripper->entry.path,
      .place = {within + 1, vec(1, 0, 0), tripper_landing(conveyor, index), 2 * reach},
      .speed = tripper->speed,
      .reach = reach,
      .drive = -1,
      .transfer = {
          .given = true, .source = {within, along, -INFINITY, 0}, .share = tripper->reloaded}};
}
