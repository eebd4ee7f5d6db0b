// Which part of a rope is in a strand at present.
#ifndef FUNIS_CONTACT_STRAND_RANGE_H
#define FUNIS_CONTACT_STRAND_RANGE_H

#include "kernel/contact/contact_set.h"

// The nodes from the middle of one wrap to the middle of the next, and the x at which the strand
// leaves and meets its wheels.
struct strand_range {
  int first, count; // the first node, and the number of elements
  double ends[2];   // m
};

// With the wheels at `origin` + `displacement` [block_count], of which the second may be NULL.
struct strand_range strand_range_of(const struct model *model, const struct contact_set *set,
                                    const struct strand *strand, const vec3 *origin,
                                    const vec3 *displacement);

// The element at a place on a strand, and how far along it that is.
struct strand_seat {
  int element;
  double share;
};

struct strand_seat find_strand_seat(const struct model *model, const struct contact_set *set,
                                    const struct strand_place *place, const vec3 *origin,
                                    const vec3 *displacement);

// m/s: of the material there, along the rope.
double speed_at_seat(const struct model *model, const struct state *state, struct strand_seat seat);

#endif
