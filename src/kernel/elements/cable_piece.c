#include "kernel/elements/cable_piece.h"

// The flexibility of a piece of no length, over that of its element.
static const double FLOOR = 1e-3;

struct cable_piece cable_piece_at(struct element_law law, vec3 chord, double share, vec3 guess) {
  double tension = vec_length(guess);
  double slack_length = share * law.slack_length;
  struct cable_piece piece = {.chord = chord,
                              .share = share,
                              .direction = vec_unit(tension > 0 ? guess : chord),
                              .tension = tension,
                              .is_taut =
                                  tension > 0 || vec_length(chord) > (1 - 1e-9) * slack_length,
                              .stretch = (law.slack_length + tension / law.stiffness) / law.length,
                              .extension = vec_length(chord) - slack_length};
  if (!piece.is_taut) {
    return piece;
  }
  // An iteration may take the share below zero, where only the law itself carries on.
  double flexibility = (larger(0, share) + FLOOR) / law.stiffness;
  double across = tension > 0 ? 1 / (larger(0, slack_length) / tension + flexibility) : 0;
  double lawful = slack_length + (share + FLOOR) * tension / law.stiffness;
  piece.axial = 1 / flexibility;
  piece.stiffness = mat_axial(piece.direction, piece.axial, across);
  piece.force =
      vec_add(guess, mat_apply(piece.stiffness, vec_add_scaled(chord, -lawful, piece.direction)));
  piece.extension = share * vec_dot(piece.force, piece.direction) / law.stiffness;
  return piece;
}

double cable_piece_draw(struct element_law law, const struct cable_piece *piece, vec3 beside) {
  vec3 guess = vec_add_scaled(beside, piece->tension, piece->direction);
  vec3 direction = vec_size(guess) > 0 ? vec_unit(guess) : piece->direction;
  double tension = vec_length(guess);
  double lawful = vec_dot(vec_add(piece->force, beside), direction);
  return (law.slack_length * lawful + (lawful - tension / 2) * tension / law.stiffness) /
         law.length;
}

vec3 cable_piece_advance(const struct cable_piece *piece, vec3 change, double gain, double share) {
  vec3 straining = vec_add_scaled(change, -piece->stretch * gain, piece->direction);
  vec3 force = vec_blend(vec_scale(piece->tension, piece->direction),
                         vec_add(piece->force, mat_apply(piece->stiffness, straining)), share);
  return vec_dot(force, piece->direction) > 0 ? force : vec_zero();
}
