// Gaps, slips and their gradients for every kind of contact.
#ifndef FUNIS_CONTACT_GEOMETRY_H
#define FUNIS_CONTACT_GEOMETRY_H

#include "contact/contact.h"

// Facet k joins corners k - 1 and k; facets 0 and corner_count are the level ones beyond the ends.
int ground_facet_at(const struct ground *ground, double x);
vec3 ground_normal(const struct ground *ground, int facet);
double ground_gap(const struct ground *ground, int facet, vec3 position);

// How far a slide is from the lower (0) or upper (1) end of its stroke.
double stop_gap(const struct wheel *wheel, int end, const struct scene *scene);

// Brings the contact's geometry up to the scene's displacement.
void contact_measure(struct contact *contact, const struct scene *scene);

// Whether any unlocked component can change the row. Rows that nothing can move are left idle.
bool contact_row_can_move(const struct contact *contact, const struct scene *scene, int row);

#endif
