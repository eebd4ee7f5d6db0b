#include "kernel/elements/fluid_law.h"

#include "base/processor.h"

// The derivatives of a number.
struct gradient {
  vec3 by_flow, by_reach, by_turn;
};

static struct incidence incidence_at(const struct wetted_piece *piece) {
  return incidence_of(piece->reach, piece->flow, piece->density * piece->breadth / 2);
}

// Below this speed its square underflows, and the flow has no direction.
static bool twists(const struct wetted_piece *piece, const struct incidence *at) {
  return piece->material->foil.twists && vec_size(piece->width) > 0 && at->speed > 1e-100;
}

static double attack_of(const struct wetted_piece *piece, const struct incidence *at) {
  return twists(piece, at)
             ? vec_angle_about(vec_across(piece->width, at->tangent), at->across, at->tangent)
             : 0;
}

// A vector v that is seen along the tangent t turns about it by (t x v) . dv / |t x v|^2, in which
// a change of t counts as dv = -(v . t) dt.
static struct gradient attack_gradient(const struct wetted_piece *piece,
                                       const struct incidence *at) {
  vec3 of_flow = vec_scale(1 / square(at->speed), at->sideways);
  vec3 of_width = vec_cross(at->tangent, piece->width);
  of_width = vec_scale(1 / larger(1e-12, vec_dot(of_width, of_width)), of_width);
  vec3 by_tangent =
      vec_add_scaled(vec_scale(-at->along, of_flow), vec_dot(piece->width, at->tangent), of_width);
  return (struct gradient){of_flow, vec_scale(1 / at->length, by_tangent),
                           vec_cross(of_width, piece->width)};
}

static void add_through(struct piece_slopes *slopes, vec3 effect, struct gradient cause) {
  slopes->by_flow = mat_add_outer(slopes->by_flow, effect, cause.by_flow);
  slopes->by_reach = mat_add_outer(slopes->by_reach, effect, cause.by_reach);
  slopes->by_turn = mat_add_outer(slopes->by_turn, effect, cause.by_turn);
}

// The moment is factor x speed^2 x foil_moment along the tangent.
static void add_twisting_slopes(const struct wetted_piece *piece, const struct incidence *at,
                                double attack, struct piece_slopes slopes[2]) {
  const struct foil *foil = &piece->material->foil;
  double drag = piece->material->normal_drag;
  double pressure = at->factor * square(at->speed);
  double lever = foil_moment(foil, drag, attack);
  double lever_slope = foil->arm * ((foil->lift_slope + drag) * cos(attack) -
                                    foil->lift_slope * attack * sin(attack));
  struct gradient of_attack = attack_gradient(piece, at);
  add_through(&slopes[0], vec_scale(at->factor * at->speed * foil->lift_slope, at->sideways),
              of_attack);
  slopes[1].by_reach = mat_isotropic(pressure * lever / at->length);
  add_through(&slopes[1], vec_scale(pressure * lever_slope, at->tangent), of_attack);
  add_through(
      &slopes[1], vec_scale(2 * at->factor * lever, at->tangent),
      (struct gradient){at->across, vec_scale(-at->along / at->length, at->across), vec_zero()});
}

FLATTENED void twisting_slopes(const struct wetted_piece *piece, struct piece_slopes slopes[2]) {
  struct incidence at = incidence_at(piece);
  slopes[0] = slopes[1] = (struct piece_slopes){0};
  if (at.length > 0 && twists(piece, &at)) {
    add_twisting_slopes(piece, &at, attack_of(piece, &at), slopes);
  }
}

FLATTENED struct piece_load wetted_load(const struct wetted_piece *piece,
                                        struct piece_slopes slopes[2]) {
  const struct material *material = piece->material;
  struct incidence at = incidence_at(piece);
  struct piece_load load = {.attack = attack_of(piece, &at)};
  if (twists(piece, &at)) {
    load.moment = vec_scale(at.factor * square(at.speed) *
                                foil_moment(&material->foil, material->normal_drag, load.attack),
                            at.tangent);
  }
  struct flow_coefficients law = coefficients_of(material, load.attack, piece->wake);
  load.force = flow_force(&at, law);
  if (slopes) {
    twisting_slopes(piece, slopes);
    struct piece_slopes own = force_slopes(&at, law, load.force);
    slopes[0].by_flow = mat_add(slopes[0].by_flow, own.by_flow);
    slopes[0].by_reach = mat_add(slopes[0].by_reach, own.by_reach);
  }
  return load;
}
