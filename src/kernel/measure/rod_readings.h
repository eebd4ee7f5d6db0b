// The forces and moments in rods and pipes, read off a state.
#ifndef FUNIS_MEASURE_ROD_READINGS_H
#define FUNIS_MEASURE_ROD_READINGS_H

#include "kernel/model/state.h"

// By the section's axes, of what lies further along the path on what lies before.
struct section_reading {
  quaternion frame;
  vec3 shear;  // N
  vec3 moment; // N m: the torque, and the moments about the width and the height
};

struct section_reading read_section(const struct model *model, const struct state *state,
                                    const struct rope *rope, int node);

// N m, of the rods on a point that turns with them.
vec3 read_point_moment(const struct model *model, const struct state *state, int point);

struct pipe_reading {
  double pressure;          // Pa
  double effective_tension; // N: what is left of the wall's to hold the pipe straight
};

// At a node that is `distance` unstretched metres from the path's start.
struct pipe_reading read_pipe(const struct model *model, const struct state *state,
                              const struct rope *rope, int node, double distance);

struct rod_extremes {
  double moment, torque;       // N m, the greatest sizes
  double effective_tension[2]; // N, the least and the greatest, of a pipe
  double bend;                 // rad, the greatest across one element
  int bent_block;              // where
};

struct rod_extremes survey_rod(const struct model *model, const struct state *state,
                               const struct rope *rope);

#endif
