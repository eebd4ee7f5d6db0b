// A straight piece of a cable element, between two of its nodes and riders. With the share s of the
// element and the force vector t, its chord is
//
//   s (slack_length t / |t| + t / stiffness) + floor t.
//
// The force is an unknown of its own, so the law stays regular as the piece shrinks to nothing and
// its chord no longer has a direction.
#ifndef FUNIS_ELEMENTS_CABLE_PIECE_H
#define FUNIS_ELEMENTS_CABLE_PIECE_H

#include "base/vector.h"

// Of the whole element.
struct element_law {
  double stiffness;    // N/m
  double slack_length; // m
  double length;       // m, unstretched
};

struct cable_piece {
  vec3 chord;       // m
  double share;     // of the element
  vec3 direction;   // unit
  double tension;   // N, of the unknown force
  bool is_taut;     // else it has neither force nor stiffness
  vec3 force;       // N, that the linearised law gives for the chord
  mat3 stiffness;   // N/m, the derivative of that force by the chord
  double axial;     // N/m, that stiffness along the piece
  double stretch;   // of the chord, for each unstretched metre that the piece gains
  double extension; // m, of the chord beyond its slack length, without the floor's part
};

// `guess` is the unknown force, which is zero for a piece that was slack.
struct cable_piece cable_piece_at(struct element_law law, vec3 chord, double share, vec3 guess);

// N: what the piece's energy falls by, for each unstretched metre that it gains, when the rope
// carries `beside` as well as the piece's own force. It is the tension times the mean stretch.
double cable_piece_draw(struct element_law law, const struct cable_piece *piece, vec3 beside);

// The unknown force after `share` of a correction that changes the chord by `change` and adds
// `gain` unstretched metres.
vec3 cable_piece_advance(const struct cable_piece *piece, vec3 change, double gain, double share);

#endif
