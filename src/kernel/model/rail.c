#include "kernel/model/rail.h"

static const double GUIDE_ENTRY = 1.5; // m of the slow part, over which the guides close in

// The arc that leaves `from` along `tangent`, and ends at `to`.
static struct rail_piece arc_to(vec3 from, vec3 tangent, vec3 to) {
  vec3 chord = vec_subtract(to, from);
  vec3 aside = vec_across(chord, tangent);
  double half_turn = atan2(vec_length(aside), vec_dot(chord, tangent));
  if (half_turn < 1e-7) {
    return (struct rail_piece){from, tangent, vec_zero(), 0, vec_length(chord)};
  }
  double curvature = 2 * sin(half_turn) / vec_length(chord);
  return (struct rail_piece){from, tangent, vec_unit(aside), curvature, 2 * half_turn / curvature};
}

static vec3 piece_tangent(const struct rail_piece *piece, double distance) {
  double turn = piece->curvature * distance;
  return turn == 0 ? piece->tangent
                   : vec_add_scaled(vec_scale(cos(turn), piece->tangent), sin(turn), piece->inward);
}

static vec3 piece_position(const struct rail_piece *piece, double distance) {
  double half_turn = piece->curvature * distance / 2;
  return vec_add_scaled(piece->from, distance * (half_turn == 0 ? 1 : sin(half_turn) / half_turn),
                        piece_tangent(piece, distance / 2));
}

// Makes `distance` that from the start of the piece.
static const struct rail_piece *piece_under(const struct rail *rail, double *distance) {
  const struct rail_piece *piece = rail->pieces;
  for (; piece < rail->pieces + RAIL_PIECES - 1 && *distance > piece->length; piece++) {
    *distance -= piece->length;
  }
  return piece;
}

static double ramp_progress(const struct rail *rail) {
  return (1 - rail->slow_ratio) / rail->ratio_slope;
}

static double slow_length(const struct rail *rail) {
  return rail->path_length - 2 * (rail->coupling + rail_ramp_length(rail));
}

// The two arcs are a biarc, whose four tangents are equally long. That is a half circle behind a
// bullwheel, and one arc in a symmetric corner.
void rail_lay(struct rail *rail, double straight) {
  const vec3 *directions = rail->directions;
  vec3 from = vec_add_scaled(rail->mouths[0], straight, directions[0]);
  vec3 to = vec_add_scaled(rail->mouths[1], -straight, directions[1]);
  vec3 chord = vec_subtract(to, from);
  double ahead = vec_dot(chord, vec_add(directions[0], directions[1]));
  double squared = vec_dot(chord, chord);
  double reach =
      squared /
      (ahead + sqrt(square(ahead) + 2 * (1 - vec_dot(directions[0], directions[1])) * squared));
  vec3 joint = vec_blend(vec_add_scaled(from, reach, directions[0]),
                         vec_add_scaled(to, -reach, directions[1]), 0.5);
  struct rail_piece *pieces = rail->pieces;
  pieces[0] = (struct rail_piece){rail->mouths[0], directions[0], .length = straight};
  pieces[1] = arc_to(from, directions[0], joint);
  pieces[2] = arc_to(joint, piece_tangent(&pieces[1], pieces[1].length), to);
  pieces[3] = (struct rail_piece){to, directions[1], .length = straight};
  rail->path_length = 2 * straight + pieces[1].length + pieces[2].length;
  rail->whole_progress =
      2 * (rail->coupling + ramp_progress(rail)) + slow_length(rail) / rail->slow_ratio;
}

vec3 rail_position(const struct rail *rail, double distance) {
  const struct rail_piece *piece = piece_under(rail, &distance);
  return piece_position(piece, distance);
}

// Rises from 0 to 1, and has no slope at those ends.
static double smooth_step(double share) {
  return square(share) * (3 - 2 * share);
}

struct rail_point rail_at(const struct rail *rail, double progress) {
  struct rail_point point = {.end = progress > rail->whole_progress / 2};
  double way = point.end == RAIL_ENTRY ? 1 : -1;
  double inside = point.end == RAIL_ENTRY ? progress : rail->whole_progress - progress;
  double braked = clamp(inside - rail->coupling, 0, ramp_progress(rail));
  double ratio = 1 - rail->ratio_slope * braked;
  double crept = rail->slow_ratio * larger(0, inside - rail->coupling - braked);
  double distance = smaller(inside, rail->coupling) + braked * (1 + ratio) / 2 + crept;
  distance = point.end == RAIL_ENTRY ? distance : rail->path_length - distance;
  const struct rail_piece *piece = piece_under(rail, &distance);
  point.position = piece_position(piece, distance);
  point.slope = vec_scale(ratio, piece_tangent(piece, distance));
  double taken = clamp(inside / rail->coupling, 0, 1);
  point.hold = 1 - smooth_step(taken);
  point.hold_slope = -way * 6 * taken * (1 - taken) / rail->coupling;
  point.boarded = 0.5 - way * (0.5 - crept / slow_length(rail));
  point.guidance = pow(smooth_step(smaller(1, crept / GUIDE_ENTRY)), 3);
  return point;
}

vec3 rail_bend(const struct rail *rail, double progress) {
  return vec_scale(
      2, vec_subtract(rail_at(rail, progress + 0.25).slope, rail_at(rail, progress - 0.25).slope));
}

// The rope within a station is as long as its rail, unless the tensioner has travelled.
double rails_detour(const struct rail *rails, int count) {
  double detour = 0;
  for (int index = 0; index < count; index++) {
    detour += (rails[index].whole_progress - rails[index].path_length) / rails[index].stretch;
  }
  return detour;
}

static double wrapped(double distance, double period) {
  return distance - period * floor(distance / period);
}

// m along the rope, where the carriers leave the rail before this one.
static double leg_start(const struct circuit *circuit, int rail) {
  return circuit->mouths[2 * (rail > 0 ? rail : circuit->rail_count) - 1];
}

// m of rope from there to this rail.
static double leg_length(const struct circuit *circuit, int rail) {
  return wrapped(circuit->mouths[2L * rail] - leg_start(circuit, rail), circuit->rope_length);
}

static double passing_length(const struct rail *rail) {
  return rail->whole_progress / rail->stretch;
}

double circuit_length(const struct circuit *circuit) {
  double length = 0;
  for (int rail = 0; rail < circuit->rail_count; rail++) {
    length += leg_length(circuit, rail) + passing_length(&circuit->rails[rail]);
  }
  return length;
}

double circuit_start(const struct circuit *circuit, double offset, double share) {
  const struct rail *last = &circuit->rails[circuit->rail_count - 1];
  return offset - last->pieces[RAIL_PIECES - 1].length + share * circuit_length(circuit);
}

struct circuit_place circuit_place_at(const struct circuit *circuit, double distance) {
  distance = wrapped(distance, circuit_length(circuit));
  for (int rail = 0;; rail++) {
    if (distance < leg_length(circuit, rail)) {
      return (struct circuit_place){
          rail, .along_rope = wrapped(leg_start(circuit, rail) + distance, circuit->rope_length)};
    }
    distance -= leg_length(circuit, rail);
    if (distance < passing_length(&circuit->rails[rail]) || rail == circuit->rail_count - 1) {
      return (struct circuit_place){rail, true,
                                    .progress = distance * circuit->rails[rail].stretch};
    }
    distance -= passing_length(&circuit->rails[rail]);
  }
}

double circuit_distance(const struct circuit *circuit, double along_rope) {
  double left = wrapped(along_rope - leg_start(circuit, 0), circuit->rope_length);
  double distance = 0;
  for (int rail = 0; rail < circuit->rail_count; rail++) {
    double leg = leg_length(circuit, rail);
    if (left <= leg) {
      return distance + left;
    }
    const double *mouths = &circuit->mouths[2L * rail];
    left -= leg + wrapped(mouths[RAIL_EXIT] - mouths[RAIL_ENTRY], circuit->rope_length);
    distance += leg + (left < 0 ? 0.5 : 1) * passing_length(&circuit->rails[rail]);
    if (left < 0) {
      break;
    }
  }
  return distance;
}
