#include "output/storage/frame.h"

#include "kernel/elements/rigid_body.h"
#include "kernel/measure/readings.h"
#include "kernel/model/leads.h"

#include <string.h>

void mark_body(const struct model *model, const struct state *state, int point, vec3 *marks) {
  struct body_pose pose = body_pose_in(model, state, point);
  for (int mark = 0; mark < BODY_MARKS; mark++) {
    marks[mark] = vec_add(vec_add(pose.place, pose.arm),
                          quaternion_apply(pose.axes, vec(mark == 1, mark == 2, 0)));
  }
}

struct frame_sizes frame_sizes_of(const struct model *model) {
  struct frame_sizes sizes = {.elements = model->element_count,
                              .ropes = model->rope_count,
                              .wheels = model->wheel_count,
                              .carriers = model->carrier_count,
                              .points = model->point_count,
                              .bodies = model->body_count};
  for (int rope = 0; rope < model->rope_count; rope++) {
    sizes.nodes += rope_node_count(&model->ropes[rope]);
  }
  return sizes;
}

struct arrays frame_arrays(const struct frame_sizes *sizes) {
  return (struct arrays){
      .items = {
          [FRAME_TIME] = {"time", "s", ARRAY_DOUBLE, SCALAR, 1, NULL},
          [FRAME_POSITION] = {"position", "m", ARRAY_DOUBLE, sizes->nodes, 3, NULL},
          [FRAME_TENSION] = {"tension", "N", ARRAY_FLOAT, sizes->nodes, 1, NULL},
          [FRAME_SHIFT] = {"shift", NULL, ARRAY_INTEGER, sizes->ropes, 1, NULL},
          [FRAME_WHEEL_CENTRE] = {"wheel_centre", "m", ARRAY_DOUBLE, sizes->wheels, 3, NULL},
          [FRAME_WHEEL_ANGLE] = {"wheel_angle", "rad", ARRAY_DOUBLE, sizes->wheels, 1, NULL},
          [FRAME_CARRIER_GRIP] = {"carrier_grip", "m", ARRAY_DOUBLE, sizes->carriers, 3, NULL},
          [FRAME_CARRIER_POSITION] = {"carrier_position", "m", ARRAY_DOUBLE, sizes->carriers, 3,
                                      NULL},
          [FRAME_POINT_POSITION] = {"point_position", "m", ARRAY_DOUBLE, sizes->points, 3, NULL},
          [FRAME_VELOCITY] = {"velocity", "m/s", ARRAY_FLOAT, sizes->nodes, 3, NULL},
          [FRAME_ELEMENT_TENSION] = {"element_tension", "N", ARRAY_FLOAT, sizes->elements, 1, NULL},
          [FRAME_BODY_MARKS] = {sizes->bodies > 0 ? "body_marks" : NULL, "m", ARRAY_DOUBLE,
                                BODY_MARKS * sizes->bodies, 3, NULL}}};
}

struct arrays frame_mesh_arrays(const struct frame_sizes *sizes) {
  return (struct arrays){
      .items = {[MESH_DISTANCE] = {"s", "m", ARRAY_DOUBLE, sizes->nodes, 1, NULL},
                [MESH_ROPE] = {"rope", NULL, ARRAY_INTEGER, sizes->nodes, 1, NULL},
                [MESH_ELEMENTS] = {"elements", NULL, ARRAY_INTEGER, sizes->elements, 2, NULL},
                [MESH_ROPE_LENGTH] = {"rope_length", "m", ARRAY_DOUBLE, sizes->ropes, 1, NULL},
                [MESH_ROPE_CLOSED] = {"rope_closed", NULL, ARRAY_INTEGER, sizes->ropes, 1, NULL}}};
}

struct arrays frame_envelope_arrays(const struct frame_sizes *sizes) {
  return (struct arrays){
      .items = {
          [ENVELOPE_LEAST] = {"tension_min", "N", ARRAY_DOUBLE, sizes->elements, 1, NULL},
          [ENVELOPE_GREATEST] = {"tension_max", "N", ARRAY_DOUBLE, sizes->elements, 1, NULL}}};
}

const char *const MESH_NAME_LISTS[] = {"rope_names", "wheel_names", "carrier_names", "point_names",
                                       "body_names"};
enum { NAMED_ROPES, NAMED_WHEELS, NAMED_CARRIERS, NAMED_POINTS, NAMED_BODIES };

static const char *body_name(const struct model *model, long index) {
  int point = next_body(model, 0);
  while (index-- > 0) {
    point = next_body(model, point + 1);
  }
  return model->points[point].name;
}

static const char *name_of(const struct model *model, int kind, long index) {
  switch (kind) {
  case NAMED_ROPES:
    return model->ropes[index].name;
  case NAMED_WHEELS:
    return model->wheels[index].name;
  case NAMED_CARRIERS:
    return model->carriers[index].name;
  case NAMED_BODIES:
    return body_name(model, index);
  default:
    return model->points[index].name;
  }
}

static void fill_mesh(struct arrays *mesh, const struct model *model, const struct state *state) {
  double *distances = mesh->items[MESH_DISTANCE].values;
  int *ropes = mesh->items[MESH_ROPE].values;
  int *ends = mesh->items[MESH_ELEMENTS].values;
  int first = 0;
  for (int index = 0; index < model->rope_count; index++) {
    const struct rope *rope = &model->ropes[index];
    double length = unwound_rope_length(model, rope);
    double distance = 0;
    for (int node = 0; node < rope_node_count(rope); node++) {
      distances[first + node] = node == rope->element_count ? length : distance;
      ropes[first + node] = index;
      int element = rope_element(rope, node);
      distance += rope->spare_count > 0 ? unwound_length(model, rope, element)
                                        : state->lengths.element[element];
    }
    for (int node = 0; node < rope->element_count; node++) {
      *ends++ = first + node;
      *ends++ = first + rope_wrap(rope, node + 1);
    }
    ((double *)mesh->items[MESH_ROPE_LENGTH].values)[index] = length;
    ((int *)mesh->items[MESH_ROPE_CLOSED].values)[index] = rope->closed;
    first += rope_node_count(rope);
  }
}

bool frame_mesh_create(struct arrays *mesh, const struct model *model, const struct state *state,
                       struct arena *arena) {
  struct frame_sizes sizes = frame_sizes_of(model);
  const long counts[] = {sizes.ropes, sizes.wheels, sizes.carriers, sizes.points, sizes.bodies};
  int kinds = NAMED_BODIES + (sizes.bodies > 0);
  *mesh = frame_mesh_arrays(&sizes);
  struct array *names = &mesh->items[MESH_NAMES];
  for (int kind = 0; kind < kinds; kind++) {
    names[kind] = (struct array){MESH_NAME_LISTS[kind], NULL, ARRAY_TEXT, counts[kind], 1, NULL};
    for (long index = 0; index < counts[kind]; index++) {
      long length = (long)strlen(name_of(model, kind, index));
      names[kind].width = length > names[kind].width ? length : names[kind].width;
    }
  }
  if (!arrays_allocate(mesh, arena)) {
    return false;
  }
  for (int kind = 0; kind < kinds; kind++) {
    for (long index = 0; index < counts[kind]; index++) {
      const char *name = name_of(model, kind, index);
      COPY((char *)names[kind].values + index * names[kind].width, name, (long)strlen(name));
    }
  }
  fill_mesh(mesh, model, state);
  return true;
}

static void capture_ropes(struct arrays *frame, const struct model *model,
                          const struct state *state) {
  vec3 *position = frame->items[FRAME_POSITION].values;
  float *velocity = frame->items[FRAME_VELOCITY].values;
  float *tension = frame->items[FRAME_TENSION].values;
  float *element_tension = frame->items[FRAME_ELEMENT_TENSION].values;
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    for (int node = 0; node < rope_node_count(rope); node++) {
      int block = rope_block(model, rope, node);
      vec3 motion = state_velocity(state, block);
      *position++ = state->position[block];
      *tension++ = (float)node_tension(model, state, rope, node);
      for (int axis = 0; axis < 3; axis++) {
        *velocity++ = (float)motion.at[axis];
      }
    }
    for (int element = 0; element < rope->element_count; element++) {
      *element_tension++ = (float)state->tension[rope->first_element + element];
    }
  }
}

void frame_capture(struct arrays *frame, const struct model *model, const struct state *state,
                   const double *shifts) {
  struct array *items = frame->items;
  *(double *)items[FRAME_TIME].values = state->time;
  capture_ropes(frame, model, state);
  for (int rope = 0; rope < model->rope_count; rope++) {
    ((int *)items[FRAME_SHIFT].values)[rope] = (int)shifts[rope];
  }
  for (int index = 0; index < model->wheel_count; index++) {
    const struct wheel *wheel = &model->wheels[index];
    ((vec3 *)items[FRAME_WHEEL_CENTRE].values)[index] = wheel_centre(wheel, state->position);
    ((double *)items[FRAME_WHEEL_ANGLE].values)[index] =
        wheel->tower < 0 ? wheel_spin(wheel, state->position) / wheel->radius : 0;
  }
  for (int index = 0; index < model->carrier_count; index++) {
    const struct carrier *carrier = &model->carriers[index];
    ((vec3 *)items[FRAME_CARRIER_GRIP].values)[index] = state->position[carrier->block];
    ((vec3 *)items[FRAME_CARRIER_POSITION].values)[index] =
        carrier_centre(carrier, state->position);
  }
  COPY((vec3 *)items[FRAME_POINT_POSITION].values, state->position, model->point_count);
  vec3 *marks = items[FRAME_BODY_MARKS].values;
  FOR_EACH_BODY (point, model) {
    mark_body(model, state, point, marks);
    marks += BODY_MARKS;
  }
}
