// Decides how each rope touches each of its wheels, given the mesh.
#ifndef FUNIS_COMPILE_PASSAGES_H
#define FUNIS_COMPILE_PASSAGES_H

#include "input/compile/route.h"

// Whether a wheel is too small, for its wrap, to be felt by nodes alone.
bool touches_segments(double radius, double wrap, double element_length);

// Completes a passage whose rope, wheel, element_length and laid_wrap are set.
void fit_passage(const struct model *model, struct passage *passage);

// A groove would kick a straight path that leaves its plane right at the rim. This keeps the route,
// laid straight, in the planes over the lead-ins. Returns the factor by which it has grown.
double lead_into_grooves(const struct model *model, const struct rope *rope, struct route *route);

// Fills the rope's passages, and warns where the mesh is too coarse. The rope must be placed.
void make_passages(struct model *model, int rope_index, const struct route *route,
                   struct diagnostics *diagnostics);

// Keeps the node of a mesh in place that is laid on that wheel where it is.
void anchor_mesh(struct model *model, struct rope *rope, int wheel_index);

// Sets straight_node in the rope's passages, from the route laid straight.
void find_straight_nodes(struct model *model, int rope_index, const struct route *route);

// Pushes the nodes of `position` [block_count] out of the grounds, and out to the circles on which
// they touch their wheels; and hangs the carriers under them.
void clear_obstacles(const struct model *model, vec3 *position, bool straight);

#endif
