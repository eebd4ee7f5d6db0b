// Drag and lift on a straight piece of rope (Eades and Majer 1980, eq. 3.51-3.61).
//
// With t along the piece, and the flow past it split into a t along and U across, each metre has
//
//   f = rho b / 2 (|U| (Cn U + CL t x U) + Ct |a| a t),
//
// where the breadth b is the diameter or a foil's chord. A bare rope has CL only from its vortices.
#ifndef FUNIS_ELEMENTS_FLUID_LAW_H
#define FUNIS_ELEMENTS_FLUID_LAW_H

#include "kernel/model/model.h"

struct wetted_piece {
  const struct material *material;
  double density; // kg/m^3, of the fluid
  double breadth; // m
  vec3 reach;     // m: along the piece, and as long as it
  vec3 flow;      // m/s, of the fluid past it
  vec3 width;     // unit, from nose to tail of a foil that twists
  double wake;    // rad, the phase of the vortices
};

struct piece_load {
  vec3 force;    // N
  vec3 moment;   // N m, on the rod that a foil twists with
  double attack; // rad, of such a foil
};

// The derivatives of a force or a moment. The turn is a small rotation of the foil, in rad.
struct piece_slopes {
  mat3 by_flow, by_reach, by_turn;
};

// `slopes` is NULL, or gets those of the force and then those of the moment.
struct piece_load wetted_load(const struct wetted_piece *piece, struct piece_slopes slopes[2]);

// The part of those that a foil's twist adds to force_slopes.
void twisting_slopes(const struct wetted_piece *piece, struct piece_slopes slopes[2]);

// The parts of the law are inline and have no branches, so that a loop over nodes is vectorised.

struct flow_coefficients {
  double drag, skin_drag, lift; // Cn, Ct, CL
};

// `attack` counts only for a foil that twists.
static inline struct flow_coefficients coefficients_of(const struct material *material,
                                                       double attack, double wake) {
  const struct foil *foil = &material->foil;
  double lift = foil->given ? foil->lift_slope * (foil->twists ? attack : foil->angle)
                : material->vortex_lift > 0 ? material->vortex_lift * sin(wake)
                                            : 0;
  return (struct flow_coefficients){material->normal_drag, material->skin_drag, lift};
}

// The flow in the axes of the piece.
struct incidence {
  double length;         // m
  double inverse_length; // 1/m, or 0 for a piece without length
  vec3 tangent;          // unit
  double along;          // m/s
  vec3 across;           // m/s
  double speed;          // m/s, across
  vec3 sideways;         // m/s: tangent x across, the way of positive lift
  double factor;         // kg/m: rho b / 2 times the length
};

static inline double inverse_or_zero(double size) {
  return size > 0 ? 1 / size : 0;
}

// `factor` is rho b / 2.
static inline struct incidence incidence_of(vec3 reach, vec3 flow, double factor) {
  double length = vec_length(reach);
  double inverse = inverse_or_zero(length);
  vec3 tangent = vec_scale(inverse, reach);
  vec3 across = vec_across(flow, tangent);
  return (struct incidence){length,
                            inverse,
                            tangent,
                            vec_dot(flow, tangent),
                            across,
                            vec_length(across),
                            vec_cross(tangent, across),
                            factor * length};
}

// Cn U + CL t x U
static inline vec3 flow_push(const struct incidence *at, struct flow_coefficients law) {
  return vec_add_scaled(vec_scale(law.drag, at->across), law.lift, at->sideways);
}

static inline vec3 flow_force(const struct incidence *at, struct flow_coefficients law) {
  return vec_scale(at->factor,
                   vec_add_scaled(vec_scale(at->speed, flow_push(at, law)),
                                  law.skin_drag * fabs(at->along) * at->along, at->tangent));
}

// At a constant coefficient of lift. A change dt of the tangent moves U . dt from the flow across
// to the flow along, and turns the flow across by -a dt.
static inline struct piece_slopes force_slopes(const struct incidence *at,
                                               struct flow_coefficients law, vec3 force) {
  double friction = law.skin_drag * fabs(at->along);
  vec3 tangent = at->tangent;
  vec3 pushed = flow_push(at, law);
  mat3 projection = mat_axial(tangent, 0, 1);
  mat3 by_across = mat_add_scaled(mat_scale(law.drag * at->speed, projection), law.lift * at->speed,
                                  mat_cross(tangent));
  by_across = mat_add_outer(by_across, pushed, vec_scale(inverse_or_zero(at->speed), at->across));
  mat3 by_tangent =
      mat_add_scaled(mat_scale(-at->along, by_across), friction * at->along, projection);
  by_tangent = mat_add_outer(
      by_tangent, tangent, vec_add_scaled(vec_scale(2 * friction, at->across), -at->speed, pushed));
  return (struct piece_slopes){
      mat_scale(at->factor, mat_add(by_across, mat_axial(tangent, 2 * friction, 0))),
      mat_scale(at->inverse_length,
                mat_add_outer(mat_scale(at->factor, by_tangent), force, tangent)),
      mat_zero()};
}

#endif
