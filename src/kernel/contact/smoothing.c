#include "kernel/contact/smoothing.h"

static double friction_limit(const struct contact *contact) {
  return contact->friction * larger(0, contact->force.at[NORMAL]);
}

static bool can_be_smoothed(const struct contact *contact) {
  return contact->friction > 0 && !traits_of(contact)->is_elastic;
}

// The unit of e is the slip by which a contact's whole friction would move its own node. Creep over
// n nodes is about n^2 of those, so e starts at the size of a whole wrap's and ends far below one
// node's.
void smooth_friction(struct contact_set *set, int stage) {
  double scale = 1e3 / pow(3, stage);
  for (struct contact *contact = set->items; contact < set->items + set->count; contact++) {
    if (can_be_smoothed(contact)) {
      contact->smoothing = scale * friction_limit(contact) / contact->stiffness;
      contact->changes = 0;
    }
  }
}

void end_smoothing(struct contact_set *set) {
  for (struct contact *contact = set->items; contact < set->items + set->count; contact++) {
    if (contact->smoothing > 0 && contact->status != CONTACT_OPEN) {
      double trial = contact->force.at[ALONG] - contact->stiffness * contact->value.at[ALONG];
      double across = contact->stiffness * friction_rows(contact, contact->value).at[ACROSS];
      contact->status =
          hypot(trial, across) > friction_limit(contact) ? CONTACT_SLIPPING : CONTACT_STUCK;
      contact->ratio =
          traits_of(contact)->has_cone ? contact->friction : copysign(contact->friction, trial);
      contact->changes = 0;
    }
    contact->smoothing = 0;
  }
}

// With p = sqrt(s^2 + e^2), the new r is -s / p - (1 + r s / p) ds / p.
void set_smoothed_law(struct contact *contact, double greatest_rigidity) {
  double slip = contact->value.at[ALONG];
  double across = friction_rows(contact, contact->value).at[ACROSS];
  double size = vec_length(vec(slip, across, contact->smoothing));
  double used = contact->ratio / contact->friction;
  double limit = friction_limit(contact);
  double rigidity = smaller(greatest_rigidity, limit * (1 + used * slip / size) / size);
  contact->rigidity.at[ALONG] = rigidity;
  contact->offset.at[ALONG] = rigidity * slip - limit * (slip / size + used);
  if (traits_of(contact)->has_cone) { // its rows are turned so that r has no part across
    contact->rigidity.at[ACROSS] = smaller(greatest_rigidity, limit / size);
    contact->offset.at[ACROSS] = (contact->rigidity.at[ACROSS] - limit / size) * across;
  }
}
