// The way in which a small wheel pushes when a rider is near it.
#ifndef FUNIS_CONTACT_RIDER_NORMAL_H
#define FUNIS_CONTACT_RIDER_NORMAL_H

#include "kernel/contact/passage_search.h"

// A roller's force must bisect the rope's bend on the wheel, or it would act as friction. The turns
// at the nodes tell that bend only while no rider's kink is mixed up with it. Returns the
// `held_tilt` of a contact that has been attached to `piece`.
double tilt_beside_rider(const struct sweep *sweep, const struct contact *contact,
                         const struct piece *piece);

// Unit, of a roller's normal force.
static inline vec3 roller_push(const struct contact *contact, vec3 axis) {
  return contact->held_tilt == 0 ? contact->held_normal
                                 : vec_turn(contact->held_normal, axis, contact->held_tilt);
}

#endif
