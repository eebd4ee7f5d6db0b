#include "machines/ropeway/towers.h"

#include "input/compile/wheels.h"

static const double CLEARANCE = 0.01; // m, from the rope to the idle face of a tower of kind "both"
static const double WIDEST_GUIDE = 60; // m: flatter batteries are routed over an arc of this radius

// A tower's place on the reference line.
struct footing {
  struct tower_side data;
  const char *name, *path;
  vec3 corner; // m, where the tangents meet
  struct tower_plane plane;
  vec3 outward; // unit, along their bisector, from the loaded face towards the rope
  double turn;  // rad, by which that face bends the rope; 0 if the rope lifts off it
  int face;     // +1 under the rope, -1 over it
};

static int face_count(const struct tower_side *data) {
  return data->kind == TOWER_BOTH ? 2 : 1;
}

int tower_wheel_count(const struct ropeway_entry *ropeway, int tower, int side) {
  struct tower_side data = tower_side_of(ropeway, tower, side);
  return data.rollers > 0 ? 1 + (int)data.rollers * face_count(&data) : face_count(&data);
}

struct tower_shape tower_shape_on(const struct ropeway_line *line, int tower, int side) {
  const struct line_span *below = &line->solution.spans[side][tower];
  return (struct tower_shape){true,
                              {vec_unit(below->upper_force).z, vec_unit(below[1].lower_force).z}};
}

static struct footing find_footing(const struct tower_site *site) {
  const struct tower_entry *entry =
      (const struct tower_entry *)site->ropeway->towers.items + site->tower;
  const struct line_span *below = &site->line->solution.spans[site->side][site->tower];
  struct tower_plane plane = find_tower_plane(site);
  double turn = plane.turn;
  struct footing footing = {
      .data = tower_side_of(site->ropeway, site->tower, site->side),
      .name = arena_text(site->arena, "%s.%s", entry->entry.name, SIDE_NAMES[site->side]),
      .path = entry->entry.path,
      .corner = below->catenary.to,
      .plane = plane};
  bool supports =
      footing.data.kind == TOWER_SUPPORT || (footing.data.kind != TOWER_COMPRESSION && turn >= 0);
  footing.face = supports ? 1 : -1;
  footing.turn = larger(0, footing.face * turn);
  footing.outward = vec_scale(footing.face, vec_cross(plane.along, plane.axis));
  if (footing.face * turn < 0) {
    warn(site->diagnostics,
         "%s.kind: the empty %s side %s this tower, which cannot hold it so; make it \"%s\" or "
         "\"both\"",
         footing.path, SIDE_NAMES[site->side], supports ? "pulls up on" : "presses down on",
         supports ? "compression" : "support");
  }
  return footing;
}

static bool check_room(const struct tower_site *site, const struct footing *footing) {
  const struct line_design *design = &site->line->design;
  if (footing->data.rollers > 1 &&
      footing->data.roller_spacing < 1.5 * footing->data.roller_radius) {
    return fail_input(site->diagnostics,
                      "%s.roller_spacing: rollers of radius %g m would overlap; give it in m, "
                      "between their centres",
                      footing->path, footing->data.roller_radius);
  }
  double own = line_tangent_length(design, &site->line->solution, site->side, site->tower + 1);
  for (int span = site->tower; span <= site->tower + 1; span++) {
    const struct line_support *lower = &design->supports[site->side][span];
    // Of two towers that meet, the longer is at fault.
    double other = line_tangent_length(design, &site->line->solution, site->side,
                                       span == site->tower ? span : span + 1);
    if (own >= other && own + other > vec_distance(lower->at, lower[1].at)) {
      return fail_input(site->diagnostics,
                        "%s.%s: the tower does not fit in the span from '%s' to '%s'; make it "
                        "smaller or the span longer",
                        footing->path, footing->data.rollers > 0 ? "rollers" : "radius",
                        lower->name, lower[1].name);
    }
  }
  return true;
}

// The plan's turn takes in that of each side.
static void widen_turn(const struct tower_site *site) {
  struct plan_corner *corner = &site->ropeway->plan->corners[site->tower + 1];
  double reach =
      line_tangent_length(&site->line->design, &site->line->solution, site->side, site->tower + 1) +
      site->ropeway->gauge / 2 * tan(fabs(corner->turn) / 2);
  corner->reach = corner->turn == 0 ? 0 : larger(corner->reach, reach);
}

static struct wheel_entry tower_wheel(const struct footing *footing, int first, vec3 centre,
                                      double radius) {
  struct wheel_entry made = plain_wheel_entry(footing->name, footing->path);
  made.is_tower = true;
  made.wheel.tower = first;
  made.wheel.centre = centre;
  made.wheel.axis = footing->plane.axis;
  made.wheel.across = footing->plane.across;
  made.wheel.cant = footing->plane.cant;
  made.wheel.turns_line = footing->plane.turns_line;
  made.wheel.radius = radius;
  made.wheel.friction = footing->data.resistance;
  return made;
}

static vec3 arc_centre(const struct footing *footing, double radius) {
  return vec_add_scaled(footing->corner, -radius / cos(footing->turn / 2), footing->outward);
}

static void build_arcs(const struct footing *footing, struct wheel_entry *wheels, int first) {
  double radius = footing->data.radius;
  wheels[0] = tower_wheel(footing, first, arc_centre(footing, radius), radius);
  if (face_count(&footing->data) == 2) {
    vec3 centre = vec_add_scaled(wheels[0].wheel.centre, 2 * radius + CLEARANCE, footing->outward);
    wheels[1] = tower_wheel(footing, first, centre, radius);
    wheels[1].wheel.opposed = true;
  }
}

static struct wheel_entry make_roller(const struct footing *footing, int first, int place,
                                      bool opposed) {
  const struct tower_side *data = &footing->data;
  // The rope is a polygon round the inscribed arc, with an equal turn at each roller.
  double turn = larger(footing->turn, 1e-5);
  double each = turn / data->rollers;
  double radius = data->roller_spacing / each;
  vec3 normal = vec_turn(footing->outward, vec_scale(footing->face, footing->plane.axis),
                         (place + 0.5) * each - turn / 2);
  vec3 centre = vec_add_scaled(footing->corner, -radius / cos(turn / 2), footing->outward);
  double reach = opposed ? radius / cos(each / 2) + data->roller_radius + CLEARANCE
                         : (radius - data->roller_radius) / cos(each / 2);
  struct wheel_entry made =
      tower_wheel(footing, first, vec_add_scaled(centre, reach, normal), data->roller_radius);
  made.wheel.roller = place;
  made.wheel.opposed = opposed;
  made.slide.entry.given = data->rollers > 1;
  made.slide.slide = (struct slide){.direction = vec_scale(opposed ? -1 : 1, normal),
                                    .mass = data->roller_mass,
                                    .damping = data->roller_damping,
                                    .stroke = {-data->roller_stroke, data->roller_stroke},
                                    .lock_at = INFINITY};
  return made;
}

static void build_battery(const struct footing *footing, struct wheel_entry *wheels, int first) {
  int count = (int)footing->data.rollers;
  double radius = smaller(WIDEST_GUIDE, count * footing->data.roller_spacing / footing->turn);
  wheels[0] = tower_wheel(footing, first, arc_centre(footing, radius), radius);
  wheels[0].wheel.roller_count = count;
  for (int index = 0; index < count * face_count(&footing->data); index++) {
    wheels[1 + index] = make_roller(footing, first, index % count, index >= count);
  }
}

const char *build_tower(const struct tower_site *site, struct wheel_entry *wheels, int first) {
  struct footing footing = find_footing(site);
  if (!check_room(site, &footing) || !check_tower_plane(site, &footing.plane)) {
    return NULL;
  }
  widen_turn(site);
  if (footing.data.rollers > 0) {
    build_battery(&footing, wheels, first);
  } else {
    build_arcs(&footing, wheels, first);
  }
  wheels[0].wheel.attached_count = tower_wheel_count(site->ropeway, site->tower, site->side) - 1;
  for (int index = 0; index <= wheels[0].wheel.attached_count; index++) {
    wheels[index].wheel.groove_width = site->ropeway->groove_width;
  }
  wheels[0].wheel.face = footing.data.kind == TOWER_BOTH ? 0 : footing.face;
  wheels[0].wheel.corner = footing.corner;
  // The rope wraps an arc further under load, for which 0.1 rad is allowed on either side.
  wheels[0].wheel.reach = footing.data.rollers > 0
                              ? footing.data.rollers * footing.data.roller_spacing / 2
                              : footing.data.radius * (footing.turn / 2 + 0.1);
  if (footing.plane.turns_line) {
    wheels[0].wheel.reach += line_tangent_length(&site->line->design, &site->line->solution,
                                                 site->side, site->tower + 1) *
                             (1 - footing.turn / 2 / tan(larger(1e-9, footing.turn / 2)));
  }
  // The axis points to the left of the up side, which so passes right-handed over the top.
  bool right_handed = (footing.face > 0) == (site->side == SIDE_UP);
  return right_handed ? footing.name : arena_text(site->arena, "-%s", footing.name);
}
