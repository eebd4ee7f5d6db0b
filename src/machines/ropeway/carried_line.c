#include "machines/ropeway/carried_line.h"

#include "machines/ropeway/line_stations.h"

#include <stdlib.h>

static const double GREATEST_TURN = 0.15;     // rad, of a piece, for the quadrature
static const double SPAN_TOLERANCE = 1e-5;    // of the chord
static const double TENSION_TOLERANCE = 1e-4; // of the tension
enum { MOST_ROUNDS = 100, MOST_PIECES = 200 };

double carried_distance(const struct carried_line *line, int side, double round_the_loop) {
  return side == SIDE_UP
             ? round_the_loop
             : line->design->loop_length - PI * line->design->gauge / 2 - round_the_loop;
}

// The loaded line's circuit is a little longer or shorter than the one that the carriers are spread
// on.
static double circuit_scale(const struct carried_line *line) {
  return circuit_length(&line->circuit) / line->loads->circuit_length;
}

double carried_place(const struct carried_line *line, double round_the_loop) {
  return line->circuit.rail_count > 0
             ? circuit_distance(&line->circuit, round_the_loop) / circuit_scale(line)
             : round_the_loop;
}

static bool find_circuit(struct carried_line *line, struct arena *arena) {
  double *distances[2];
  line->circuit = line->loads->circuit;
  ALLOCATE(arena, line->circuit.mouths, 2L * line->circuit.rail_count);
  for (int side = SIDE_UP; side <= SIDE_DOWN; side++) {
    if (!ALLOCATE(arena, distances[side], line->span_count + 1) || arena->exhausted) {
      return false;
    }
    double distance = 0;
    for (int index = 0; index <= line->span_count; index++) {
      distances[side][index] = carried_distance(line, side, distance);
      distance += index < line->span_count ? line->spans[side][index].length : 0;
    }
  }
  find_mouths(&line->circuit, line->design, distances, line->laid_travel);
  return true;
}

bool carried_line_create(struct carried_line *line, const struct line_design *design,
                         const struct line_loads *loads, const struct line_solution *smeared,
                         struct arena *arena) {
  int count = smeared->span_count;
  *line = (struct carried_line){.design = design,
                                .loads = loads,
                                .span_count = count,
                                .grip_count = loads->carrier_count + 2 * loads->circuit.rail_count,
                                .tensioner_force = design->tensioner_force};
  int end = design->tensioner_end == END_BOTTOM ? 0 : count;
  int next = end == 0 ? 1 : count - 1;
  vec3 heading = station_heading(design, design->tensioner_end);
  double outward = vec_dot(
      heading, vec_subtract(design->supports[SIDE_UP][end].at, design->supports[SIDE_UP][next].at));
  line->laid_travel = larger(smeared->travel, -fabs(outward) / 2);
  for (int side = SIDE_UP; side <= SIDE_DOWN; side++) {
    ALLOCATE(arena, line->supports[side], count + 1);
    ALLOCATE(arena, line->spans[side], count);
    ALLOCATE(arena, line->grips[side], line->grip_count);
    if (arena->exhausted) {
      return false;
    }
    for (int index = 0; index <= count; index++) {
      line->supports[side][index] = design->supports[side][index].at;
    }
    line->supports[side][end] =
        vec_add_scaled(line->supports[side][end], sign_of(outward) * line->laid_travel, heading);
    for (int index = 0; index < count; index++) {
      const struct line_span *span = &smeared->spans[side][index];
      line->spans[side][index] = (struct carried_span){
          .length = span->catenary.length / design->free_stretch, .lower_force = span->lower_force};
      line->spans_length += line->spans[side][index].length;
    }
    line->bottom_tension[side] = vec_length(smeared->spans[side][0].lower_force);
  }
  line->spans_length += design->loop_length - line_loop_length(design, smeared);
  return find_circuit(line, arena);
}

static int by_distance(const void *first, const void *second) {
  return (int)sign_of(((const struct carried_grip *)first)->at -
                      ((const struct carried_grip *)second)->at);
}

static void place_detachable_grips(struct carried_line *line, double shift) {
  const struct line_loads *loads = line->loads;
  struct carried_grip *grips = line->grips[SIDE_UP];
  double scale = circuit_scale(line);
  for (int index = 0; index < loads->carrier_count; index++) {
    const struct line_carrier *carrier = &loads->carriers[index];
    struct circuit_place place = circuit_place_at(&line->circuit, scale * (carrier->at + shift));
    grips[index] = (struct carried_grip){.at = place.along_rope, .carrier = index};
    if (place.is_docked) {
      struct station_force own = docked_force(loads, line->design, &line->circuit, carrier, place);
      grips[index] = (struct carried_grip){own.at, -1, own.force};
    }
  }
  for (int index = 0; index < 2 * line->circuit.rail_count; index++) {
    struct station_force own = conveyor_force(line->design, &line->circuit, index / 2, index % 2);
    grips[loads->carrier_count + index] = (struct carried_grip){own.at, -1, own.force};
  }
  qsort(grips, (size_t)line->grip_count, sizeof *grips, by_distance);
  for (int index = 0; index < line->grip_count; index++) {
    struct carried_grip *mirrored = &line->grips[SIDE_DOWN][line->grip_count - 1 - index];
    *mirrored = grips[index];
    mirrored->at = carried_distance(line, SIDE_DOWN, grips[index].at);
  }
}

static void place_grips(struct carried_line *line, double shift) {
  const struct line_carrier *carriers = line->loads->carriers;
  int count = line->loads->carrier_count;
  double loop = line->design->loop_length;
  shift -= loop * floor(shift / loop);
  int unwrapped = 0;
  while (unwrapped < count && carriers[unwrapped].at + shift < loop) {
    unwrapped++;
  }
  for (int index = 0; index < count; index++) {
    int carrier = (unwrapped + index) % count;
    double at = carriers[carrier].at + shift - (carrier < unwrapped ? 0 : loop);
    line->grips[SIDE_UP][index] = (struct carried_grip){.at = at, .carrier = carrier};
    line->grips[SIDE_DOWN][count - 1 - index] =
        (struct carried_grip){.at = carried_distance(line, SIDE_DOWN, at), .carrier = carrier};
  }
}

struct integrals {
  vec3 reach;        // m
  double compliance; // m/N, across the rope
  double arc;        // m, stretched
};

// The elastic catenary, dx/ds = F (free_stretch / |F| + 1 / EA), by Gauss's rule of two points.
static inline void integrate(const struct line_design *design, const struct carried_piece *piece,
                             double length, struct integrals *sum) {
  static const double NODES[2] = {0.21132486540518713, 0.7886751345948129};
  for (int node = 0; node < 2; node++) {
    vec3 force = vec_add_scaled(piece->force, -NODES[node] * length, piece->load);
    double tension = vec_length(force);
    double compliance = length / 2 * (design->free_stretch / tension + 1 / design->axial_stiffness);
    sum->reach = vec_add_scaled(sum->reach, compliance, force);
    sum->compliance += compliance;
    sum->arc += compliance * tension;
  }
}

vec3 carried_position(const struct carried_line *line, const struct carried_piece *piece,
                      double along) {
  struct integrals sum = {.reach = piece->from};
  integrate(line->design, piece, along, &sum);
  return sum.reach;
}

// Adds the rope's loads that act just after `at`, and returns where the next begins or ends.
static double add_patches(const struct carried_line *line, int side, double at, vec3 *load) {
  double next = INFINITY;
  for (int index = 0; index < line->loads->patch_count; index++) {
    const struct line_patch *patch = &line->loads->patches[index];
    double low = carried_distance(line, side, side == SIDE_UP ? patch->from : patch->to);
    double high = carried_distance(line, side, side == SIDE_UP ? patch->to : patch->from);
    if (at < high) {
      next = smaller(next, at < low ? low : high);
      *load = at < low ? *load : vec_add(*load, patch->force);
    }
  }
  return next;
}

// Follows the rope from the span's lower end, and returns the force at its upper end.
static vec3 walk_span(const struct carried_line *line, int side, int index, struct integrals *sum,
                      piece_visitor *visit, void *context) {
  const struct line_design *design = line->design;
  const struct carried_span *span = &line->spans[side][index];
  const struct span_loads *loads = &line->loads->spans[side][index];
  const struct carried_grip *grip = &line->grips[side][span->first_grip];
  const struct carried_grip *beyond = &line->grips[side][line->grip_count];
  double drag = design->viscous_damping * design->speed * (side == SIDE_UP ? 1 : -1);
  vec3 heading = design->supports[side][index].heading;
  struct carried_piece piece = {.force = span->lower_force};
  *sum = (struct integrals){.reach = line->supports[side][index]};
  double end = span->start + span->length;
  for (double at = span->start; at < end;) {
    piece.load =
        drag == 0 ? loads->on_rope : vec_add_scaled(loads->on_rope, -drag, vec_unit(piece.force));
    double next = smaller(end, add_patches(line, side, at, &piece.load));
    double longest = GREATEST_TURN * vec_size(seen_along(heading, piece.force)) /
                     (vec_size(seen_along(heading, piece.load)) + 1e-300);
    next = smaller(next, at + larger(longest, span->length / MOST_PIECES));
    bool has_grip = grip < beyond && grip->at < next;
    next = has_grip ? grip->at : next;
    piece.carrier = has_grip ? grip->carrier : -1;
    piece.hung = has_grip ? (grip++)->from_station : vec_zero();
    if (piece.carrier >= 0) {
      piece.hung = hanging_force(loads, &line->loads->carriers[piece.carrier], side);
    }
    piece.length = next - at;
    piece.from = sum->reach;
    integrate(design, &piece, piece.length, sum);
    piece.to = sum->reach;
    if (visit) {
      visit(&piece, context);
    }
    piece.force = vec_subtract(vec_add_scaled(piece.force, -piece.length, piece.load), piece.hung);
    at = next;
  }
  return piece.force;
}

void carried_line_visit(const struct carried_line *line, int side, int span, piece_visitor *visit,
                        void *context) {
  (void)walk_span(line, side, span, &(struct integrals){0}, visit, context);
}

// N, at the span's lower end, by the law of pass_tower in line.c.
static double lower_tension(const struct carried_line *line, int side, int index) {
  if (index == 0) {
    return line->bottom_tension[side];
  }
  const struct carried_span *span = &line->spans[side][index];
  vec3 axis = line->design->supports[side][index].wheel->axis;
  vec3 in = vec_across(span[-1].upper_force, axis);
  vec3 out = vec_across(span->lower_force, axis);
  double half_tangent = fabs(vec_dot(vec_cross(in, out), axis)) /
                        (sqrt(vec_dot(in, in) * vec_dot(out, out)) + vec_dot(in, out));
  double share = line_heading(line->design, side) *
                 resisted_share(&line->design->supports[side][index], half_tangent);
  return vec_length(span[-1].upper_force) * (1 + share) / (1 - share);
}

// The length takes up the miss along the chord, and the force across the chord takes up the rest.
// Returns how much rope the span gives up for each newton more of tension, or NaN if it cannot
// hang.
static double hang_span(struct carried_line *line, int side, int index) {
  struct carried_span *span = &line->spans[side][index];
  const vec3 *ends = &line->supports[side][index];
  double chord = vec_distance(ends[1], ends[0]);
  vec3 along = vec_scale(1 / chord, vec_subtract(ends[1], ends[0]));
  vec3 across = vec_across(span->lower_force, along);
  for (int round = 0; round < MOST_ROUNDS; round++) {
    double tension = lower_tension(line, side, index);
    double left = square(tension) - vec_dot(across, across);
    if (!(left > 0 && span->length > 0 && span->length < 3 * chord)) {
      break;
    }
    span->lower_force = vec_add_scaled(across, sqrt(left), along);
    struct integrals sum;
    span->upper_force = walk_span(line, side, index, &sum, NULL, NULL);
    vec3 miss = vec_subtract(ends[1], sum.reach);
    vec3 tangent = vec_scale(sum.arc / span->length, vec_unit(span->upper_force));
    double longer = vec_dot(miss, along) / vec_dot(tangent, along);
    span->length += longer;
    if (vec_size(seen_along(line->design->supports[side][index].heading, miss)) <
            SPAN_TOLERANCE * chord &&
        fabs(lower_tension(line, side, index) - tension) < SPAN_TOLERANCE * tension) {
      return span->length / line->design->axial_stiffness +
             2 * larger(0, sum.arc + longer - chord) / tension;
    }
    across = vec_add_scaled(across, 1 / sum.compliance, vec_add_scaled(miss, -longer, tangent));
  }
  return NAN;
}

// Returns the same for a whole side.
static double hang_side(struct carried_line *line, int side) {
  double give = 0;
  double start = 0;
  int grip = 0;
  for (int index = 0; index < line->span_count && !isnan(give); index++) {
    struct carried_span *span = &line->spans[side][index];
    while (grip < line->grip_count && line->grips[side][grip].at < start) {
      grip++;
    }
    span->start = start;
    span->first_grip = grip;
    give += hang_span(line, side, index);
    start += span->length;
  }
  return give;
}

static vec3 station_force(const struct carried_line *line, int side, int end) {
  const struct carried_span *spans = line->spans[side];
  return end == END_BOTTOM ? spans[0].lower_force : spans[line->span_count - 1].upper_force;
}

// Newton's step in the two tensions at the bottom, which balances the return wheel and the
// tensioner. It takes a change of tension to pass along a side undiminished.
static void find_step(struct carried_line *line, const double give[2], double step[2]) {
  const struct line_design *design = line->design;
  int idle = !design->drive_end;
  double uneven = vec_length(station_force(line, SIDE_UP, idle)) -
                  vec_length(station_force(line, SIDE_DOWN, idle)) -
                  (idle == END_BOTTOM ? 1 : -1) * design->return_force;
  double pull = 0;
  double pull_slope = 0;
  double advantage = 0;
  double spare = line->spans_length;
  for (int side = SIDE_UP; side <= SIDE_DOWN; side++) {
    step[side] = side == SIDE_UP ? -uneven / 2 : uneven / 2;
    vec3 force = seen_along(station_heading(design, design->tensioner_end),
                            station_force(line, side, design->tensioner_end));
    double tension = vec_length(force);
    const struct carried_span *last = &line->spans[side][line->span_count - 1];
    pull += force.x * (1 + step[side] / tension);
    pull_slope += force.x / tension;
    advantage += force.x / tension / (design->free_stretch + tension / design->axial_stiffness);
    spare += give[side] * step[side] - last->start - last->length;
  }
  double travel = line->laid_travel + spare / advantage;
  double travel_slope = (give[SIDE_UP] + give[SIDE_DOWN]) / advantage;
  double rise = (line->tensioner_force - design->tensioner_spring * travel - pull) /
                (pull_slope + design->tensioner_spring * travel_slope);
  double free_travel = travel + travel_slope * rise;
  line->travel = clamp(free_travel, design->stroke[0], design->stroke[1]);
  rise += (line->travel - free_travel) / travel_slope;
  step[SIDE_UP] += rise;
  step[SIDE_DOWN] += rise;
}

bool carried_line_solve(struct carried_line *line, double shift) {
  (line->circuit.rail_count > 0 ? place_detachable_grips : place_grips)(line, shift);
  for (int round = 0; round < MOST_ROUNDS; round++) {
    double give[2] = {hang_side(line, SIDE_UP), hang_side(line, SIDE_DOWN)};
    if (isnan(give[SIDE_UP] + give[SIDE_DOWN])) {
      return false;
    }
    double step[2];
    find_step(line, give, step);
    bool is_settled = true;
    for (int side = SIDE_UP; side <= SIDE_DOWN; side++) {
      double *tension = &line->bottom_tension[side];
      is_settled &= fabs(step[side]) < TENSION_TOLERANCE * *tension;
      *tension += clamp(step[side], -0.2 * *tension, 0.2 * *tension);
    }
    if (is_settled) {
      return true;
    }
  }
  return false;
}
