#include "analysis/line.h"

#include "analysis/readings.h"
#include "base/root.h"

struct marching {
  const struct line_design *design;
  struct line_solution *solution;
  int side;
  double wanted; // N, at the top, for match_top
};

// +1 where the rope runs towards the top, so that resistance raises the tension that way.
static double heading(const struct marching *marching) {
  return sign_of(marching->design->speed) * (marching->side == SIDE_UP ? 1 : -1);
}

static vec3 lengthened(vec3 force, double amount) {
  return vec_add_scaled(force, amount, vec_unit(force));
}

// Viscous drag is lumped at the two ends of its span.
static bool hang_span(const struct marching *marching, int index, double tension) {
  const struct line_design *design = marching->design;
  struct line_span *span = &marching->solution->spans[marching->side][index];
  vec3 offset = vec(0, marching->side == SIDE_UP ? -design->gauge / 2 : design->gauge / 2, 0);
  struct catenary *catenary = &span->catenary;
  catenary->from = vec_add(design->supports[index].at, offset);
  catenary->to = vec_add(design->supports[index + 1].at, offset);
  catenary->weight = vec_scale(1 / design->free_stretch, design->weight[marching->side]);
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
  double resistance = heading(marching) * marching->design->supports[index].resistance;
  double tension = vec_length(arriving);
  bool carried = hang_span(marching, index, tension);
  for (int round = 0; round < 30 && resistance != 0; round++) {
    double turn = fabs(vec_angle_about(arriving, spans[index].lower_force, vec(0, 1, 0)));
    double share = resistance * tan(turn / 2);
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
    length += vec_distance(design->supports[index].at, design->supports[index + 1].at);
  }
  double per_length = vec_length(design->weight[SIDE_UP]) + vec_length(design->weight[SIDE_DOWN]) +
                      design->viscous_damping * fabs(design->speed);
  return 20 * design->tensioner_force + 4 * per_length * length;
}

static double match_top(double bottom_tension, void *context) {
  const struct marching *marching = context;
  march_side(marching, bottom_tension);
  return station_tension(marching->design, marching->solution, marching->side, END_TOP) -
         marching->wanted;
}

// Hangs both sides with `tension` at the bullwheel that is not driven, and returns by how much
// their horizontal pull on the tensioner exceeds its force.
static double excess_pull(double tension, void *context) {
  struct marching *marching = context;
  const struct line_design *design = marching->design;
  double pull = 0;
  marching->solution->failed_side = marching->solution->failed_span = -1;
  for (marching->side = SIDE_UP; marching->side <= SIDE_DOWN; marching->side++) {
    marching->wanted = tension;
    march_side(marching, design->drive_end == END_TOP
                             ? tension
                             : find_root(match_top, marching, 0, tension_bound(design)));
    pull += station_force(design, marching->solution, marching->side, design->tensioner_end).x;
  }
  return pull - design->tensioner_force;
}

bool line_solve(const struct line_design *design, struct line_solution *solution,
                struct arena *arena) {
  *solution = (struct line_solution){.failed_side = -1, .failed_span = -1};
  ALLOCATE(arena, solution->spans[SIDE_UP], design->support_count - 1);
  ALLOCATE(arena, solution->spans[SIDE_DOWN], design->support_count - 1);
  if (arena->exhausted) {
    return false;
  }
  struct marching marching = {design, solution, SIDE_UP, 0};
  double excess =
      excess_pull(find_root(excess_pull, &marching, 0, tension_bound(design)), &marching);
  if (solution->failed_span < 0 && !(fabs(excess) < 1e-6 * design->tensioner_force)) {
    solution->failed_side = SIDE_UP;
    solution->failed_span = design->tensioner_end == END_BOTTOM ? 0 : design->support_count - 2;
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
  drive.friction_used = friction_used(drive.tension_in, drive.tension_out,
                                      design->mass_per_length * square(design->speed), PI);
  return drive;
}
