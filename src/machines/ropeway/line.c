#include "machines/ropeway/line.h"

#include "base/root.h"
#include "kernel/measure/readings.h"

struct marching {
  const struct line_design *design;
  struct line_solution *solution;
  int side;
  double wanted; // N, at the top, for match_top
  double stop;   // m, for excess_travel
};

static double heading(const struct marching *marching) {
  return line_heading(marching->design, marching->side);
}

static vec3 lengthened(vec3 force, double amount) {
  return vec_add_scaled(force, amount, vec_unit(force));
}

// Viscous drag is lumped at the two ends of its span.
static bool hang_span(const struct marching *marching, int index, double tension) {
  const struct line_design *design = marching->design;
  struct line_span *span = &marching->solution->spans[marching->side][index];

  struct catenary *catenary = &span->catenary;
  catenary->from = design->supports[marching->side][index].at;
  catenary->to = design->supports[marching->side][index + 1].at;
  const vec3 *loads = design->loads[marching->side];
  catenary->weight =
      vec_scale(1 / design->free_stretch, loads ? loads[index] : design->weight[marching->side]);
  catenary->axial_stiffness = design->axial_stiffness * design->free_stretch;
  double drag_per_length = heading(marching) * design->viscous_damping * fabs(design->speed);
  double length = vec_distance(catenary->to, catenary->from);
  double half_drag = 0;
  bool carried = true;
  for (int round = 0; round < (drag_per_length == 0 ? 1 : 3); round++) {
    half_drag = drag_per_length * length / 2;
    carried = catenary_stretch(catenary, larger(0, tension + half_drag));
    length = catenary->length / design->free_stretch;
  }
  span->lower_force = lengthened(catenary->start_force, -half_drag);
  span->upper_force = lengthened(catenary_force(catenary, catenary->length), half_drag);
  return carried;
}

// The tension above a tower depends on the tower's load, and so on the span above: iterate.
// Along the bisector, (T2 - T1) cos(d/2) = resistance (T1 + T2) sin(d/2).
static bool pass_tower(const struct marching *marching, int index) {
  const struct line_span *spans = marching->solution->spans[marching->side];
  vec3 arriving = spans[index - 1].upper_force;
  const struct line_support *tower = &marching->design->supports[marching->side][index];
  double tension = vec_length(arriving);
  bool carried = hang_span(marching, index, tension);
  for (int round = 0; round < 30 && heading(marching) * tower->resistance != 0; round++) {
    double turn = fabs(line_turn(marching->design, marching->solution, marching->side, index));
    double share = heading(marching) * resisted_share(tower, tan(turn / 2));
    double next = vec_length(arriving) * (1 + share) / (1 - share);
    if (fabs(next - tension) <= 1e-13 * tension) {
      break;
    }
    tension = next;
    carried = hang_span(marching, index, tension);
  }
  return carried;
}

static void march_side(const struct marching *marching, double bottom_tension) {
  struct line_solution *solution = marching->solution;
  if (solution->failed_side == marching->side) {
    solution->failed_side = solution->failed_span = -1;
  }
  for (int index = 0; index + 1 < marching->design->support_count; index++) {
    bool carried =
        index == 0 ? hang_span(marching, 0, bottom_tension) : pass_tower(marching, index);
    if (!carried && solution->failed_span < 0) {
      solution->failed_side = marching->side;
      solution->failed_span = index;
    }
  }
}

static vec3 station_force(const struct line_design *design, const struct line_solution *solution,
                          int side, int end) {
  const struct line_span *spans = solution->spans[side];
  return end == END_BOTTOM ? spans[0].lower_force : spans[design->support_count - 2].upper_force;
}

static double station_tension(const struct line_design *design,
                              const struct line_solution *solution, int side, int end) {
  return vec_length(station_force(design, solution, side, end));
}

// A tension beyond any that the line can have, for brackets.
static double tension_bound(const struct line_design *design) {
  double length = 0;
  for (int index = 0; index + 1 < design->support_count; index++) {
    length +=
        vec_distance(design->supports[SIDE_UP][index].at, design->supports[SIDE_UP][index + 1].at);
  }
  double per_length = vec_length(design->weight[SIDE_UP]) + vec_length(design->weight[SIDE_DOWN]) +
                      design->viscous_damping * fabs(design->speed);
  return 20 * design->tensioner_force + 4 * per_length * length + design->axial_stiffness / 10;
}

static double match_top(double bottom_tension, void *context) {
  const struct marching *marching = context;
  march_side(marching, bottom_tension);
  return station_tension(marching->design, marching->solution, marching->side, END_TOP) -
         marching->wanted;
}

double line_turn(const struct line_design *design, const struct line_solution *solution, int side,
                 int support) {
  const struct line_span *spans = solution->spans[side];
  if (support == 0 || support == solution->span_count) {
    return 0;
  }
  vec3 arriving = spans[support - 1].upper_force;
  vec3 leaving = spans[support].lower_force;
  const struct wheel *tower = design->supports[side][support].wheel;
  if (tower) {
    return vec_angle_about(arriving, leaving, tower->axis);
  }
  vec3 normal = vec_cross(arriving, leaving);
  double down = vec_dot(normal, vec_add(left_of(arriving), left_of(leaving)));
  return angle_of(copysign(vec_length(normal), down), vec_dot(arriving, leaving));
}

double line_tangent_length(const struct line_design *design, const struct line_solution *solution,
                           int side, int support) {
  const struct line_support *tower = &design->supports[side][support];
  double half = larger(1e-9, fabs(line_turn(design, solution, side, support)) / 2);
  return (tower->radius + tower->battery_length / (2 * half)) * tan(half);
}

// m, unstretched: by how much a tower's arc or battery is shorter than its two tangents.
// Its grooves also hold the rope in the tower's plane, which shortens each span that the wind bows.
// A parabola with the end slope a saves a^2 / 2 for each metre of that.
static double corner_cut(const struct line_design *design, const struct line_solution *solution,
                         int side, int support) {
  if (support == 0 || support == solution->span_count) {
    return 0;
  }
  const struct line_span *above = &solution->spans[side][support];
  double half = larger(1e-9, fabs(line_turn(design, solution, side, support)) / 2);
  const struct wheel *tower = design->supports[side][support].wheel;
  double bowing = tower ? square(vec_dot(vec_unit(above[-1].upper_force), tower->axis)) +
                              square(vec_dot(vec_unit(above->lower_force), tower->axis))
                        : 0;
  return design->supports[side][support].settling_cut +
         line_tangent_length(design, solution, side, support) *
             (2 * (1 - half / tan(half)) + bowing / 2);
}

void line_distances(const struct line_design *design, const struct line_solution *solution,
                    double *const distances[2]) {
  int count = solution->span_count;
  double distance = 0;
  for (int side = SIDE_UP; side <= SIDE_DOWN; side++) {
    distances[side][side == SIDE_UP ? 0 : count] = distance;
    for (int passed = 0; passed < count; passed++) {
      int span = side == SIDE_UP ? passed : count - 1 - passed;
      double cut =
          corner_cut(design, solution, side, span) + corner_cut(design, solution, side, span + 1);
      distance += (solution->spans[side][span].catenary.length - cut / 2) / design->free_stretch;
      distances[side][span + (side == SIDE_UP)] = distance;
    }
    distance += PI * design->gauge / 2;
  }
}

double line_sag(const struct line_span *span, const struct line_support *ends) {
  const struct catenary *own = &span->catenary;
  double along = line_deepest(ends->heading, own->from, own->to, own->start_force, own->weight);
  if (!(along > 0 && along < own->length)) {
    return 0;
  }
  vec3 deepest = catenary_position(own, along);
  return larger(0, drop_from_chord(ends->heading, own->from, own->to, deepest) +
                       line_settling(ends, deepest));
}

double line_friction_used(const struct line_design *design, double tension_in, double tension_out) {
  return friction_used(tension_in, tension_out, design->mass_per_length * square(design->speed),
                       PI);
}

double line_loop_length(const struct line_design *design, const struct line_solution *solution) {
  double length = 0;
  for (int side = SIDE_UP; side <= SIDE_DOWN; side++) {
    for (int span = 0; span < solution->span_count; span++) {
      length +=
          (solution->spans[side][span].catenary.length - corner_cut(design, solution, side, span)) /
          design->free_stretch;
    }
    for (int end = END_BOTTOM; end <= END_TOP; end++) {
      length += PI * design->gauge / 4 /
                (design->free_stretch +
                 station_tension(design, solution, side, end) / design->axial_stiffness);
    }
  }
  return length;
}

// Hangs both sides with `tension` at the bullwheel that is not driven.
static void hang_line(struct marching *marching, double tension) {
  const struct line_design *design = marching->design;
  struct line_solution *solution = marching->solution;
  double advantage = 0; // m of unstretched rope taken up for each m of travel
  solution->pull = 0;
  solution->failed_side = solution->failed_span = -1;
  for (marching->side = SIDE_UP; marching->side <= SIDE_DOWN; marching->side++) {
    bool leaves = (marching->side == SIDE_UP) == (design->drive_end == END_TOP);
    marching->wanted = tension + (leaves ? 0.5 : -0.5) * design->return_force;
    march_side(marching, design->drive_end == END_TOP ? marching->wanted
                                                      : find_root_near(match_top, marching, tension,
                                                                       0, tension_bound(design)));
    vec3 force = station_force(design, solution, marching->side, design->tensioner_end);
    force = seen_along(station_heading(design, design->tensioner_end), force);
    solution->pull += force.x;
    advantage +=
        vec_unit(force).x / (design->free_stretch + vec_length(force) / design->axial_stiffness);
  }
  solution->travel = isnan(design->loop_length)
                         ? 0
                         : (design->loop_length - line_loop_length(design, solution)) / advantage;
}

static double excess_pull(double tension, void *context) {
  struct marching *marching = context;
  hang_line(marching, tension);
  return marching->solution->pull - marching->design->tensioner_force +
         marching->design->tensioner_spring * marching->solution->travel;
}

static double excess_travel(double tension, void *context) {
  struct marching *marching = context;
  hang_line(marching, tension);
  return marching->solution->travel - marching->stop;
}

// The tension that puts the tensioner at its stop. The bracket grows from the free `tension`,
// because the loop's length means nothing once spans fail or towers overlap.
static double tension_at_stop(struct marching *marching, double tension, double bound) {
  double way = sign_of(excess_travel(tension, marching));
  double next = tension;
  for (int round = 0; round < 60 && next < bound; round++) {
    tension = next;
    next *= way < 0 ? 1.25 : 0.8;
    if (way * excess_travel(next, marching) <= 0 ||
        (way > 0 && marching->solution->failed_span >= 0)) {
      break;
    }
  }
  return find_root(excess_travel, marching, smaller(tension, next), larger(tension, next));
}

bool line_solve(const struct line_design *design, struct line_solution *solution,
                struct arena *arena) {
  *solution = (struct line_solution){
      .span_count = design->support_count - 1, .failed_side = -1, .failed_span = -1};
  ALLOCATE(arena, solution->spans[SIDE_UP], solution->span_count);
  ALLOCATE(arena, solution->spans[SIDE_DOWN], solution->span_count);
  if (arena->exhausted) {
    return false;
  }
  struct marching marching = {design, solution, SIDE_UP, 0, 0};
  double bound = tension_bound(design);
  double tension = find_root_near(excess_pull, &marching, design->tensioner_force / 2, 0, bound);
  if (solution->failed_span >= 0) { // the guess may have led to a root at which no line hangs
    tension = find_root(excess_pull, &marching, 0, bound);
  }
  double miss = excess_pull(tension, &marching) / design->tensioner_force;
  marching.stop = clamp(solution->travel, design->stroke[0], design->stroke[1]);
  if (marching.stop != solution->travel) {
    miss = excess_travel(tension_at_stop(&marching, tension, bound), &marching);
    solution->travel = marching.stop;
  }
  if (solution->failed_span < 0 && !(fabs(miss) < 1e-6)) {
    solution->failed_side = SIDE_UP;
    solution->failed_span = design->tensioner_end == END_BOTTOM ? 0 : solution->span_count - 1;
  }
  return solution->failed_span < 0;
}

vec3 line_tower_force(const struct line_solution *solution, int side, int support) {
  const struct line_span *spans = solution->spans[side];
  return vec_subtract(spans[support].lower_force, spans[support - 1].upper_force);
}

struct line_drive line_drive(const struct line_design *design,
                             const struct line_solution *solution) {
  int end = design->drive_end;
  struct line_drive drive = {
      station_tension(design, solution, end == END_TOP ? SIDE_UP : SIDE_DOWN, end),
      station_tension(design, solution, end == END_TOP ? SIDE_DOWN : SIDE_UP, end), 0};
  drive.friction_used = line_friction_used(design, drive.tension_in, drive.tension_out);
  return drive;
}
