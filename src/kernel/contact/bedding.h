// How an element lies on the rim of a large wheel. Its nodes touch the rim, and the straight line
// between them stands for an arc that the rim supports all along.
#ifndef FUNIS_CONTACT_BEDDING_H
#define FUNIS_CONTACT_BEDDING_H

#include "kernel/contact/contact_set.h"

// A freedom is the share of a free element's give that is left: 1 off the wheel, and 0 on it.
struct bedding {
  double radial_freedom, groove_freedom;
  vec3 axis;  // unit, of the wheel; zero if there is none
  vec3 bulge; // m, from the straight element to the rope
};

// The passage on whose rim a node of the element lies, or nearly so; or -1.
int rim_under_element(const struct contact_set *set, const struct model *model, int element);

// At the anchor, with the nodes where the context has them.
struct bedding bedding_at(const struct contact_set *set, const struct contact_context *context,
                          struct anchor anchor);

#endif
