// Copies wheels, with their slides, brakes and batteries, into the model, and gives them blocks.
#ifndef FUNIS_COMPILE_WHEELS_H
#define FUNIS_COMPILE_WHEELS_H

#include "base/memory.h"
#include "input/schema/description.h"

// A wheel that does not turn, as the reader makes one when no optional key is given.
struct wheel_entry plain_wheel_entry(const char *name, const char *path);

// The first of the wheel's keys that makes no sense without inertia, or NULL.
const char *key_needing_inertia(const struct wheel *wheel, int brake_count);

// The slide, with the force and the mass of its counterweight added.
struct slide counterweighted(const struct slide_entry *entry, vec3 gravity);

// Whether it is, once multiplied by `sign`.
bool is_ever_negative(const struct schedule *schedule, double sign);

bool check_slide(const struct slide_entry *slide, struct diagnostics *diagnostics);

// The model must have its points.
bool compile_wheels(const struct description *description, struct model *model, struct arena *arena,
                    struct diagnostics *diagnostics);

// Once the ropes are meshed: settles the masses, and warns of wheels that nothing touches.
void weigh_wheels(struct model *model, struct diagnostics *diagnostics);

#endif
