#include "kernel/contact/audit.h"

// Friction F opposes the slip s with the whole of its limit exactly if F is the projection of
// F - k s on the disc of that radius, for any k > 0 (Alart and Curnier 1991).
static enum contact_law broken_friction_law(const struct contact *contact, double allowance) {
  double normal = contact->force.at[NORMAL];
  vec3 friction = friction_rows(contact, contact->force);
  bool carries = normal > 0 || vec_size(friction) > 0;
  double limit = carries ? contact->friction * (normal + contact->preload) : 0;
  if (!(vec_length(friction) <= limit + allowance)) {
    return LAW_CONE;
  }
  if (traits_of(contact)->has_cone &&
      !(fabs(square(contact->heading[0]) + square(contact->heading[1]) - 1) < 1e-6)) {
    return LAW_OPPOSES_SLIP; // the rows do not measure the slip, so the test below means nothing
  }
  vec3 trial =
      vec_add_scaled(friction, -contact->stiffness, friction_rows(contact, contact->value));
  double size = vec_length(trial);
  vec3 lawful = size <= limit ? trial : vec_scale(limit / size, trial);
  return vec_distance(friction, lawful) <= allowance ? LAWS_KEPT : LAW_OPPOSES_SLIP;
}

// Each test is written so that a NaN fails it.
enum contact_law broken_contact_law(const struct contact *contact, double allowance) {
  allowance += 2 * contact->stiffness * contact->noise;
  double normal = contact->force.at[NORMAL];
  double gap = contact->stiffness * contact->value.at[NORMAL];
  if (!(gap >= -allowance)) {
    return LAW_NO_PENETRATION;
  }
  if (!(normal >= -allowance)) {
    return LAW_NO_ADHESION;
  }
  if (normal > allowance && gap > allowance) {
    return LAW_COMPLEMENTARITY;
  }
  return vec_size(contact->force) == 0 ? LAWS_KEPT : broken_friction_law(contact, allowance);
}

const char *describe_breach(enum contact_law law) {
  static const char *const BREACHES[] = {[LAWS_KEPT] = "no convergence",
                                         [LAW_NO_PENETRATION] = "the solution enters an obstacle",
                                         [LAW_NO_ADHESION] = "an obstacle pulls on the rope",
                                         [LAW_COMPLEMENTARITY] =
                                             "an obstacle pushes across an open gap",
                                         [LAW_CONE] = "friction exceeds its coefficient",
                                         [LAW_OPPOSES_SLIP] = "friction does not oppose the slip"};
  return BREACHES[law];
}
