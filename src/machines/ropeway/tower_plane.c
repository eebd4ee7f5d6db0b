#include "machines/ropeway/tower_plane.h"

// All in rad.
static const double LEAST_TURN = 1e-3;    // 10 cm in 100 m
static const double STATION_TURN = 0.17;  // more is plainly a mid-station's
static const double USUAL_CANT = 0.1;     // the side force is a tenth of the load
static const double GREATEST_SHARE = 0.2; // of a turn, for one roller

static const struct plan_corner *corner_of(const struct tower_site *site) {
  return &site->ropeway->plan->corners[site->tower + 1];
}

// +1 under the rope, -1 over it. `down` is positive if the rope bends down.
static int loaded_face(const struct tower_side *data, double down) {
  return data->kind == TOWER_SUPPORT || (data->kind != TOWER_COMPRESSION && down >= 0) ? 1 : -1;
}

static const struct tower_entry *entry_of(const struct tower_site *site) {
  return (const struct tower_entry *)site->ropeway->towers.items + site->tower;
}

// The unit tangent below the tower or above it, for which it is built.
static vec3 built_tangent(const struct tower_site *site, bool above) {
  const struct line_span *below = &site->line->solution.spans[site->side][site->tower];
  const struct tower_shape *built = &entry_of(site)->sides[site->side].side.built;
  if (!built->given) {
    return vec_unit(above ? below[1].lower_force : below->upper_force);
  }
  double rise = built->rises[above];
  return vec_add_scaled(vec(0, 0, rise), sqrt(1 - square(rise)),
                        corner_of(site)[above - 1].heading);
}

struct tower_plane find_tower_plane(const struct tower_site *site) {
  const struct plan_corner *corner = corner_of(site);
  struct tower_side data = tower_side_of(site->ropeway, site->tower, site->side);
  vec3 arriving = built_tangent(site, false);
  vec3 leaving = built_tangent(site, true);
  struct tower_plane plane = {.along = vec_unit(vec_add(arriving, leaving)),
                              .across = left_of(corner->heading),
                              .turn = vec_angle_about(arriving, leaving, left_of(corner->heading)),
                              .turns_line = fabs(corner->turn) > LEAST_TURN};
  plane.axis = plane.across;
  if (corner->turn == 0) {
    return plane;
  }
  plane.across = vec_unit(corner->mitre);
  vec3 upright = left_of(plane.along);
  vec3 upward = vec_cross(plane.along, upright);
  vec3 normal = vec_cross(arriving, leaving);
  int face = loaded_face(&data, vec_dot(normal, upright));
  double pressing = face * vec_dot(normal, upright);
  double sideways = face * vec_dot(normal, upward);
  // No cant helps a tower that the rope lifts off.
  double natural = pressing < -fabs(sideways) ? 0 : atan2(fabs(sideways), pressing);
  plane.cant = isnan(data.cant) ? natural : data.cant;
  plane.axis = vec_add_scaled(vec_scale(cos(plane.cant), upright),
                              copysign(sin(plane.cant), sideways), upward);
  plane.turn = vec_angle_about(vec_across(arriving, plane.axis), vec_across(leaving, plane.axis),
                               plane.axis);
  return plane;
}

static void warn_of_unusual_turn(const struct tower_site *site, const struct tower_plane *plane,
                                 const struct tower_side *data, const char *path) {
  double turn = fabs(corner_of(site)->turn);
  if (isnan(data->cant) && plane->cant > USUAL_CANT && turn < STATION_TURN) {
    warn(site->diagnostics,
         "%s: the line turns here by %.3g degrees, so the %s side is built with a cant of %.3g "
         "rad; if that is meant give it as cant, and otherwise check x and y",
         path, turn * 180 / PI, SIDE_NAMES[site->side], plane->cant);
  }
  if (plane->turns_line && data->rollers > 1 && turn > GREATEST_SHARE * data->rollers) {
    warn(site->diagnostics,
         "%s.rollers: each turns the %s side by %.3g degrees, which is far more than a battery's "
         "do; give more of them, or an arc",
         path, SIDE_NAMES[site->side], turn / data->rollers * 180 / PI);
  }
}

bool check_tower_plane(const struct tower_site *site, const struct tower_plane *plane) {
  const char *path = entry_of(site)->entry.path;
  struct tower_side data = tower_side_of(site->ropeway, site->tower, site->side);
  if (corner_of(site)->turn == 0 && data.cant > 0) {
    warn(site->diagnostics, "%s.cant: the line does not turn here, so the %s side stays upright",
         path, SIDE_NAMES[site->side]);
  }
  warn_of_unusual_turn(site, plane, &data, path);
  vec3 force = line_tower_force(&site->line->solution, site->side, site->tower + 1);
  double load = loaded_face(&data, plane->turn) * sign_of(plane->turn) *
                vec_length(vec_across(force, plane->axis));
  struct wheel tower = {.axis = plane->axis, .roller_count = (int)data.rollers};
  // A tower that was built for another case is left to the verdict.
  if (!plane->turns_line || entry_of(site)->sides[site->side].side.built.given ||
      groove_lean(&tower, force, load) <= STEEPEST_LEAN) {
    return true;
  }
  return fail_input(site->diagnostics,
                    "%s.%s: the line turns here by %.3g degrees, which would throw the empty %s "
                    "side off: it pulls %.4g N out of the groove and presses into it with %.4g N; "
                    "remove this key to have the tower built as the rope needs",
                    path, isnan(data.cant) || load < 0 ? "kind" : "cant",
                    fabs(corner_of(site)->turn) * 180 / PI, SIDE_NAMES[site->side],
                    fabs(vec_dot(force, plane->axis)), larger(0, load));
}
