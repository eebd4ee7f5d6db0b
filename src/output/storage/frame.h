// What frames.h5 holds: the mesh, the envelope of tension, and the frames.
#ifndef FUNIS_STORAGE_FRAME_H
#define FUNIS_STORAGE_FRAME_H

#include "kernel/model/state.h"
#include "output/storage/arrays.h"

#define FRAMES_FILE "frames.h5"
#define ENVELOPE_FILE "envelope.h5" // the same for a run without frames, with only its last state
#define FRAME_NAME "%010ld"         // by its row, as frame_writer.h counts them

enum { FRAMES_FORMAT = 1, MOST_FRAMES = 4096 };

// Nodes are the rows of shape.csv, so a junction comes once for each rope.
struct frame_sizes {
  long nodes, elements, ropes, wheels, carriers, points, bodies;
};

enum frame_array {
  FRAME_TIME,
  FRAME_POSITION,
  FRAME_TENSION,
  FRAME_SHIFT,
  FRAME_WHEEL_CENTRE,
  FRAME_WHEEL_ANGLE,
  FRAME_CARRIER_GRIP,
  FRAME_CARRIER_POSITION,
  FRAME_POINT_POSITION,
  FRAME_VELOCITY, // the report needs none from here on, unless there are bodies
  FRAME_ELEMENT_TENSION,
  FRAME_BODY_MARKS, // only with bodies
  FRAME_ARRAY_COUNT
};

enum mesh_array {
  MESH_DISTANCE,
  MESH_ROPE,
  MESH_ELEMENTS,
  MESH_ROPE_LENGTH,
  MESH_ROPE_CLOSED,
  MESH_NAMES // of ropes, wheels, carriers, points and any bodies
};

extern const char *const MESH_NAME_LISTS[];

enum envelope_array { ENVELOPE_LEAST, ENVELOPE_GREATEST };

// A body's centre, and the places 1 m from there along its own x and y.
enum { BODY_MARKS = 3 };
void mark_body(const struct model *model, const struct state *state, int point, vec3 *marks);

struct frame_sizes frame_sizes_of(const struct model *model);

// These describe the arrays, which are yet to be allocated. The mesh is without its names.
struct arrays frame_arrays(const struct frame_sizes *sizes);
struct arrays frame_mesh_arrays(const struct frame_sizes *sizes);
struct arrays frame_envelope_arrays(const struct frame_sizes *sizes);

bool frame_mesh_create(struct arrays *mesh, const struct model *model, const struct state *state,
                       struct arena *arena);

// `shifts` [rope_count] are those of the envelope.
void frame_capture(struct arrays *frame, const struct model *model, const struct state *state,
                   const double *shifts);

#endif
