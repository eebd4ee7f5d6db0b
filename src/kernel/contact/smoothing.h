// Smoothed friction, which finds the active set where the exact law's iteration cycles.
//
// A stuck contact is a rigid barrier, so a front of slip moves by one node in each iteration. With
// the law r sqrt(s^2 + e^2) + s = 0 between the slip s and the share r of the friction that is
// used, every contact of a wrap feels the load at once. Newton's method keeps r as an unknown of
// its own, within [-1, 1] (Chan, Golub and Mulet 1999), while e shrinks. The exact law then
// finishes.
#ifndef FUNIS_CONTACT_SMOOTHING_H
#define FUNIS_CONTACT_SMOOTHING_H

#include "kernel/contact/contact_set.h"

enum { SMOOTHING_STAGES = 13 };

// Sets e for a stage, from 0 on, at the closed contacts with friction.
void smooth_friction(struct contact_set *set, int stage);

// Returns to the exact law, with the statuses that the smoothed solution shows.
void end_smoothing(struct contact_set *set);

// Sets the ALONG row of the linearised law, for a contact that is smoothed.
void set_smoothed_law(struct contact *contact, double greatest_rigidity);

#endif
