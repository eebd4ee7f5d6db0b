#include "machines/ropeway/layout.h"

#include "machines/ropeway/line.h"

// rad. A tower that is listed out of its order shows as a turn of nearly half a circle.
static const double SHARPEST_TURN = 160 * PI / 180;

static const double STRAIGHT = 1e-9; // rad: round-off in the coordinates of a straight line

struct support_entry {
  const char *name, *path;
  vec3 at; // m, at height 0
};

static struct support_entry support_entry(const struct ropeway_entry *ropeway, int support) {
  if (support == 0 || support > ropeway->towers.count) {
    const struct station_entry *station = support == 0 ? &ropeway->bottom : &ropeway->top;
    return (struct support_entry){support == 0 ? "bottom" : "top", station->entry.path,
                                  vec(station->x, station->y, 0)};
  }
  const struct tower_entry *tower = (const struct tower_entry *)ropeway->towers.items + support - 1;
  return (struct support_entry){tower->entry.name, tower->entry.path, vec(tower->x, tower->y, 0)};
}

// A line at one y runs the way that all its supports do, or else is meant to run towards +x.
static bool check_order_along_x(const struct ropeway_entry *ropeway,
                                struct diagnostics *diagnostics) {
  bool is_at_one_y = true;
  bool falls = true;
  for (int index = 1; index <= ropeway->towers.count + 1; index++) {
    vec3 at = support_entry(ropeway, index).at;
    is_at_one_y &= at.y == ropeway->bottom.y;
    falls &= at.x < support_entry(ropeway, index - 1).at.x;
  }
  for (int index = 1; is_at_one_y && !falls && index <= ropeway->towers.count + 1; index++) {
    struct support_entry before = support_entry(ropeway, index - 1);
    struct support_entry own = support_entry(ropeway, index);
    if (!(own.at.x > before.at.x)) {
      return fail_input(diagnostics,
                        "%s.x: %g is not beyond '%s' at %g; list the towers by rising x, between "
                        "the two stations",
                        own.path, own.at.x, before.name, before.at.x);
    }
  }
  return true;
}

static bool measure_legs(const struct ropeway_entry *ropeway, struct line_plan *plan,
                         struct diagnostics *diagnostics) {
  struct plan_corner *corners = plan->corners;
  corners->at = support_entry(ropeway, 0).at;
  corners->chainage = isnan(ropeway->chainage) ? ropeway->bottom.x : ropeway->chainage;
  for (int leg = 0; leg < plan->leg_count; leg++) {
    struct support_entry end = support_entry(ropeway, leg + 1);
    vec3 step = vec_subtract(end.at, corners[leg].at);
    double length = hypot(step.x, step.y);
    if (!(length > 0)) {
      return fail_input(diagnostics, "%s: it stands where '%s' does in plan; check their x and y",
                        end.path, support_entry(ropeway, leg).name);
    }
    corners[leg].heading = vec(step.x / length, step.y / length, 0);
    bool is_x = corners[leg].heading.x == 1 && corners[leg].chainage == corners[leg].at.x;
    corners[leg + 1] =
        (struct plan_corner){.at = end.at,
                             .heading = corners[leg].heading,
                             .chainage = is_x ? end.at.x : corners[leg].chainage + length};
  }
  return true;
}

static bool measure_turns(const struct ropeway_entry *ropeway, struct line_plan *plan,
                          struct diagnostics *diagnostics) {
  for (int index = 0; index <= plan->leg_count; index++) {
    struct plan_corner *corner = &plan->corners[index];
    vec3 arriving = corner[index > 0 ? -1 : 0].heading;
    double turn = vec_angle_about(arriving, corner->heading, vec(0, 0, 1));
    if (fabs(turn) > SHARPEST_TURN) {
      return fail_input(diagnostics,
                        "%s: the line doubles back here, by %.4g degrees between '%s' and '%s', "
                        "and at most %.0f can be built; list the towers in order from the bottom "
                        "station, and check their x and y",
                        support_entry(ropeway, index).path, fabs(turn) * 180 / PI,
                        support_entry(ropeway, index - 1).name,
                        support_entry(ropeway, index + 1).name, SHARPEST_TURN * 180 / PI);
    }
    corner->turn = fabs(turn) > STRAIGHT ? turn : 0;
    corner->mitre = vec_scale(1 / cos(turn / 2), left_of(vec_add(arriving, corner->heading)));
  }
  return true;
}

// The inner side of a turn is shorter than the centre line.
static bool check_inner_sides(const struct ropeway_entry *ropeway,
                              struct diagnostics *diagnostics) {
  for (int place = 0; place < 2 * ropeway->plan->leg_count; place++) {
    int leg = place / 2;
    const struct plan_corner *start = &ropeway->plan->corners[leg];
    vec3 span = vec_subtract(side_in_plan(ropeway, leg + 1, place % 2),
                             side_in_plan(ropeway, leg, place % 2));
    if (!(vec_dot(span, start->heading) > 0)) {
      return fail_input(
          diagnostics,
          "%s: with a gauge of %g m the turn leaves its inner side no span from '%s' "
          "to '%s'; move them apart, or turn less",
          support_entry(ropeway, leg + (fabs(start[1].turn) > fabs(start->turn))).path,
          ropeway->gauge, support_entry(ropeway, leg).name, support_entry(ropeway, leg + 1).name);
    }
  }
  return true;
}

// m, in plan.
static double distance_from_leg(const struct plan_corner *start, vec3 place) {
  vec3 offset = vec_subtract(place, start->at);
  double along = clamp(vec_dot(offset, start->heading), 0, start[1].chainage - start->chainage);
  return vec_length(vec_add_scaled(offset, -along, start->heading));
}

static bool straddles(const struct line_plan *plan, int leg, int other) {
  return plan_offset(plan, other, plan->corners[leg].at) *
             plan_offset(plan, other, plan->corners[leg + 1].at) <
         0;
}

static bool legs_meet(const struct line_plan *plan, int first, int second, double gauge) {
  const struct plan_corner *one = &plan->corners[first];
  const struct plan_corner *other = &plan->corners[second];
  double apart =
      smaller(smaller(distance_from_leg(one, other->at), distance_from_leg(one, other[1].at)),
              smaller(distance_from_leg(other, one->at), distance_from_leg(other, one[1].at)));
  return apart < gauge || (straddles(plan, first, second) && straddles(plan, second, first));
}

// Only a line that has turned by a right angle can come back to itself.
static bool check_crossings(const struct ropeway_entry *ropeway, struct diagnostics *diagnostics) {
  const struct line_plan *plan = ropeway->plan;
  for (int first = 0; first < plan->leg_count; first++) {
    bool has_turned = false;
    for (int second = first + 1; second < plan->leg_count; second++) {
      has_turned |= vec_dot(plan->corners[first].heading, plan->corners[second].heading) < 0;
      if (has_turned && second > first + 1 && legs_meet(plan, first, second, ropeway->gauge)) {
        return fail_input(
            diagnostics,
            "ropeway.towers: in plan the span from '%s' to '%s' crosses that from "
            "'%s' to '%s', or comes within the gauge of it; check their order, and "
            "their x and y",
            support_entry(ropeway, second).name, support_entry(ropeway, second + 1).name,
            support_entry(ropeway, first).name, support_entry(ropeway, first + 1).name);
      }
    }
  }
  return true;
}

bool lay_out_plan(struct ropeway_entry *ropeway, struct arena *arena,
                  struct diagnostics *diagnostics) {
  if (!ALLOCATE(arena, ropeway->plan, 1) ||
      !ALLOCATE(arena, ropeway->plan->corners, ropeway->towers.count + 2)) {
    return fail_memory(diagnostics);
  }
  ropeway->plan->leg_count = ropeway->towers.count + 1;
  return check_order_along_x(ropeway, diagnostics) &&
         measure_legs(ropeway, ropeway->plan, diagnostics) &&
         measure_turns(ropeway, ropeway->plan, diagnostics) &&
         check_inner_sides(ropeway, diagnostics) && check_crossings(ropeway, diagnostics);
}

bool runs_along_x(const struct line_plan *plan) {
  bool along = plan->corners->chainage == plan->corners->at.x;
  for (int leg = 0; leg < plan->leg_count; leg++) {
    along &= plan->corners[leg].heading.x > 0 && plan->corners[leg].heading.y == 0;
  }
  return along;
}

vec3 side_in_plan(const struct ropeway_entry *ropeway, int support, int side) {
  const struct plan_corner *corner = &ropeway->plan->corners[support];
  return vec_add_scaled(corner->at, (side == SIDE_UP ? -1 : 1) * ropeway->gauge / 2, corner->mitre);
}
