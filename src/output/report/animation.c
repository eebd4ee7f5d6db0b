#include "output/report/animation.h"

#include "base/members.h"
#include "output/report/outline.h"
#include "output/report/scene.h"
#include "output/report/table_reader.h"
#include "output/storage/frame_reader.h"

#include <float.h>
#include <string.h>

enum { MOST_SHOWN = 301, FEWEST_VERTICES = 400, STILL_VERTICES = 15000, ENVELOPE_BINS = 4000 };
static const double PACKED_SIZE = 16.0 / 3; // bytes of a number

// Floats keep their digits for what lies near the origin, so that is put at the first node.
static vec3 put_origin(struct source *source, vec3 first) {
  vec3 origin = vec(round(first.x), round(first.y), round(first.z));
  tree_vector(&source->data, source->data.root, "origin", origin);
  return origin;
}

static bool create_outline(struct outline *outline, long capacity, struct source *source) {
  return (ALLOCATE(&source->arena, outline->vertices, capacity) &&
          ALLOCATE(&source->arena, outline->weights, capacity)) ||
         fail_memory(source->diagnostics);
}

static void add_vertex(struct outline *outline, vec3 position, double tension, double place) {
  float *vertex = outline->vertices[outline->count++];
  for (int axis = 0; axis < 3; axis++) {
    vertex[VERTEX_X + axis] = (float)position.at[axis];
  }
  vertex[VERTEX_TENSION] = (float)tension;
  vertex[VERTEX_PLACE] = (float)place;
}

static void close_loop(struct outline *outline, long first, double length) {
  float *last = outline->vertices[outline->count++];
  COPY(last, outline->vertices[first], VERTEX_SIZE);
  last[VERTEX_PLACE] =
      (float)larger(FLT_MIN, larger(length, outline->vertices[outline->count - 2][VERTEX_PLACE]));
}

// If the rope of the scene has parted before `time` in the element that ends at the last vertex.
static void mark_gap(struct outline *outline, const cJSON *rope, long element, double time) {
  for (const cJSON *gap = items_of(rope, "gaps"); gap; gap = gap->next) {
    double within = (double)element - number_of(gap, "element");
    if (within >= 0 && within < number_of(gap, "count") && number_of(gap, "time") < time) {
      float(*last)[VERTEX_SIZE] = &outline->vertices[outline->count - 1];
      last[0][VERTEX_PLACE] = (float)larger(FLT_MIN, last[-1][VERTEX_PLACE]);
    }
  }
}

static cJSON *put_outline(struct source *source, cJSON *frames, struct outline *outline,
                          long budget) {
  outline_simplify(outline, budget);
  cJSON *object = tree_put(&source->data, frames, NULL, cJSON_CreateObject());
  source_pack(source, object, "vertices", (const float *)outline->vertices,
              VERTEX_SIZE * outline->count);
  tree_number(&source->data, object, "position_error", outline->position_error);
  tree_number(&source->data, object, "tension_error", outline->tension_error);
  return object;
}

static void end_still_rope(struct outline *outline, long first, const cJSON *rope) {
  if (outline->count > first && cJSON_IsTrue(member_of(rope, "closed"))) {
    close_loop(outline, first, number_of(rope, "length"));
    mark_gap(outline, rope, outline->count - first - 2, INFINITY);
  }
}

static bool read_still(struct source *source, struct table_reader *table, const cJSON *ropes) {
  struct outline outline = {0};
  if (!create_outline(&outline, table->row_count + MOST_DRAWN, source)) {
    return false;
  }
  cJSON *names = tree_put(&source->data, source->data.root, "rope_names", cJSON_CreateArray());
  const cJSON *rope = NULL;
  const char *name = "";
  vec3 origin = vec_zero();
  long first = 0;
  for (long row = 0, rope_count = 0; row < table->row_count; row++) {
    double numbers[5]; // s, x, y, z, tension
    if (!table_read_row(table, true, numbers, 5)) {
      return false;
    }
    vec3 position = vec(numbers[1], numbers[2], numbers[3]);
    origin = row == 0 ? put_origin(source, position) : origin;
    if (row == 0 || strcmp(name, table->line) != 0) {
      if (rope_count++ == MOST_DRAWN) {
        break;
      }
      end_still_rope(&outline, first, rope);
      rope = row == 0 ? cJSON_GetArrayItem(ropes, 0) : rope ? rope->next : NULL;
      name = arena_text(&source->arena, "%s", table->line);
      tree_text(&source->data, names, NULL, name);
      first = outline.count;
    }
    add_vertex(&outline, vec_subtract(position, origin), numbers[4],
               outline.count == first ? 0 : larger(FLT_MIN, numbers[0]));
    if (outline.count > first + 1) {
      mark_gap(&outline, rope, outline.count - first - 2, INFINITY);
    }
  }
  end_still_rope(&outline, first, rope);
  if (outline.count > 0) {
    put_outline(source, tree_put(&source->data, source->data.root, "frames", cJSON_CreateArray()),
                &outline, STILL_VERTICES);
  }
  return true;
}

bool add_still(struct source *source, const cJSON *ropes) {
  struct table_reader table;
  bool added = table_open(&table, source, "shape.csv", "rope,s,x,y,z,tension") &&
               read_still(source, &table, ropes);
  table_close(&table);
  return added;
}

struct film {
  struct source *source;
  struct frame_reader reader;
  struct arrays mesh, frame, envelope;
  struct frame_sizes drawn;
  long *first_nodes; // [ropes + 1]
  struct outline outline;
  float *numbers; // scratch, for the bodies of a frame or the bins of an envelope
  vec3 origin;    // m
};

static long at_most(long count, long most) {
  return count < most ? count : most;
}

static bool is_closed(const struct film *film, long rope) {
  return ((const int *)film->mesh.items[MESH_ROPE_CLOSED].values)[rope];
}

static long element_count(const struct film *film, long rope) {
  return film->first_nodes[rope + 1] - film->first_nodes[rope] - !is_closed(film, rope);
}

// In m along the rope, of a node up to the one that ends it.
static double place_of(const struct film *film, long rope, long node) {
  return node == element_count(film, rope)
             ? ((const double *)film->mesh.items[MESH_ROPE_LENGTH].values)[rope]
             : ((const double *)film->mesh.items[MESH_DISTANCE]
                    .values)[film->first_nodes[rope] + node];
}

static bool find_ropes(struct film *film) {
  const struct frame_sizes *sizes = &film->reader.sizes;
  const int *ropes = film->mesh.items[MESH_ROPE].values;
  long node = 0;
  long elements = 0;
  for (long rope = 0; rope < sizes->ropes; rope++) {
    while (node < sizes->nodes && ropes[node] == rope) {
      node++;
    }
    film->first_nodes[rope + 1] = node;
    if (element_count(film, rope) < 1) {
      return false;
    }
    elements += element_count(film, rope);
  }
  return node > 0 && node == sizes->nodes && elements == sizes->elements;
}

static long body_size(const struct frame_sizes *drawn) {
  return 4 * drawn->wheels + 6 * drawn->carriers + 3 * drawn->points +
         3L * BODY_MARKS * drawn->bodies;
}

static bool prepare(struct film *film) {
  struct arena *arena = &film->source->arena;
  const struct frame_sizes *sizes = &film->reader.sizes;
  film->drawn = (struct frame_sizes){.ropes = at_most(sizes->ropes, MOST_DRAWN),
                                     .wheels = at_most(sizes->wheels, MOST_DRAWN),
                                     .carriers = at_most(sizes->carriers, MOST_DRAWN),
                                     .points = at_most(sizes->points, MOST_DRAWN),
                                     .bodies = at_most(sizes->bodies, MOST_DRAWN)};
  film->mesh = frame_mesh_arrays(sizes);
  film->frame = frame_arrays(sizes);
  film->envelope = frame_envelope_arrays(sizes);
  if (!arrays_allocate(&film->mesh, arena) || !arrays_allocate(&film->frame, arena) ||
      !arrays_allocate(&film->envelope, arena) ||
      !ALLOCATE(arena, film->first_nodes, sizes->ropes + 1) ||
      !ALLOCATE(arena, film->numbers, body_size(&film->drawn) + 3L * (ENVELOPE_BINS + 1))) {
    return fail_memory(film->source->diagnostics);
  }
  return create_outline(&film->outline, sizes->nodes + sizes->ropes, film->source) &&
         frame_reader_group(&film->reader, "mesh", &film->mesh) &&
         frame_reader_group(&film->reader, "envelope", &film->envelope) &&
         (find_ropes(film) || frame_reader_refuse(&film->reader, "mesh"));
}

// Each bin is where it ends, and the least and greatest tension of its elements.
static void put_envelopes(struct film *film) {
  struct source *source = film->source;
  cJSON *list = tree_put(&source->data, source->data.root, "envelopes", cJSON_CreateArray());
  const double *least = film->envelope.items[ENVELOPE_LEAST].values;
  const double *greatest = film->envelope.items[ENVELOPE_GREATEST].values;
  long stride = film->reader.sizes.elements / ENVELOPE_BINS + 1;
  for (long rope = 0; rope < film->drawn.ropes; rope++) {
    long count = element_count(film, rope);
    float *bin = film->numbers;
    for (long first = 0; first < count; first += stride) {
      long end = at_most(first + stride, count);
      double low = INFINITY;
      double high = -INFINITY;
      for (long element = first; element < end; element++) {
        low = smaller(low, least[element]);
        high = larger(high, greatest[element]);
      }
      *bin++ = (float)place_of(film, rope, end);
      *bin++ = (float)low;
      *bin++ = (float)high;
    }
    source_pack(source, list, NULL, film->numbers, bin - film->numbers);
    least += count;
    greatest += count;
  }
}

// A loop is traced from its place 0, as its envelope is.
static bool trace_ropes(struct film *film) {
  const vec3 *positions = film->frame.items[FRAME_POSITION].values;
  const float *tensions = film->frame.items[FRAME_TENSION].values;
  const int *shifts = film->frame.items[FRAME_SHIFT].values;
  film->outline.count = 0;
  double time = *(const double *)film->frame.items[FRAME_TIME].values;
  const cJSON *scene = tree_find(film->source->data.root, "scene.ropes");
  for (long rope = 0; rope < film->drawn.ropes; rope++) {
    long first = film->first_nodes[rope];
    long count = film->first_nodes[rope + 1] - first;
    long node = shifts[rope];
    const cJSON *own = cJSON_GetArrayItem(scene, (int)rope);
    bool has_gaps = items_of(own, "gaps");
    if (node < 0 || node >= count) {
      return frame_reader_refuse(&film->reader, "frames");
    }
    for (long place = 0; place <= element_count(film, rope); place++) {
      add_vertex(&film->outline, vec_subtract(positions[first + node], film->origin),
                 tensions[first + node],
                 place == 0 ? 0 : larger(FLT_MIN, place_of(film, rope, place)));
      if (has_gaps && place > 0) {
        mark_gap(&film->outline, own, (node + count - 1) % count, time);
      }
      node = node + 1 < count ? node + 1 : 0;
    }
  }
  return true;
}

static float *put_places(const struct film *film, enum frame_array array, long count, float *next) {
  const vec3 *places = film->frame.items[array].values;
  for (long index = 0; index < 3 * count; index++) {
    *next++ = (float)(places[index / 3].at[index % 3] - film->origin.at[index % 3]);
  }
  return next;
}

static bool put_frame(struct film *film, cJSON *frames, int index, long budget) {
  if (!frame_reader_frame(&film->reader, index, &film->frame,
                          film->drawn.bodies > 0 ? FRAME_ARRAY_COUNT : FRAME_VELOCITY)) {
    return false;
  }
  const struct array *items = film->frame.items;
  if (index == 0) {
    film->origin = put_origin(film->source, *(const vec3 *)items[FRAME_POSITION].values);
  }
  if (!trace_ropes(film)) {
    return false;
  }
  cJSON *object = put_outline(film->source, frames, &film->outline, budget);
  tree_number(&film->source->data, object, "time", *(const double *)items[FRAME_TIME].values);
  float *next = put_places(film, FRAME_WHEEL_CENTRE, film->drawn.wheels, film->numbers);
  next = put_places(film, FRAME_CARRIER_GRIP, film->drawn.carriers, next);
  next = put_places(film, FRAME_CARRIER_POSITION, film->drawn.carriers, next);
  next = put_places(film, FRAME_POINT_POSITION, film->drawn.points, next);
  next = put_places(film, FRAME_BODY_MARKS, BODY_MARKS * film->drawn.bodies, next);
  for (long wheel = 0; wheel < film->drawn.wheels; wheel++) {
    *next++ = (float)fmod(((const double *)items[FRAME_WHEEL_ANGLE].values)[wheel], 2 * PI);
  }
  source_pack(film->source, object, "bodies", film->numbers, next - film->numbers);
  return true;
}

// Frames are taken evenly, as many as leave each enough vertices. The last is drawn finely.
static bool put_frames(struct film *film, long size) {
  struct source *source = film->source;
  int last = film->reader.count - 1;
  double room = (double)size / PACKED_SIZE - VERTEX_SIZE * STILL_VERTICES;
  double fixed = (double)(body_size(&film->drawn) + 4L * VERTEX_SIZE * film->drawn.ropes);
  double needed = (double)at_most(film->reader.sizes.nodes, FEWEST_VERTICES);
  double shown = clamp(room / (fixed + VERTEX_SIZE * needed), 2, MOST_SHOWN);
  int stride = (int)larger(1, ceil(last / floor(shown - 1)));
  int count = (last + stride - 1) / stride + 1;
  long budget = (long)clamp((room / count - fixed) / VERTEX_SIZE, needed, STILL_VERTICES);
  cJSON *frames = tree_put(&source->data, source->data.root, "frames", cJSON_CreateArray());
  tree_number(&source->data, source->data.root, "saved_frames", film->reader.count);
  for (int index = 0; index < last; index += stride) {
    if (!put_frame(film, frames, index, budget)) {
      return false;
    }
  }
  put_envelopes(film);
  return put_frame(film, frames, last, STILL_VERTICES);
}

bool add_animation(struct source *source, const char *name, long size) {
  struct film film = {.source = source};
  bool added = frame_reader_open(&film.reader, source_path(source, name), source->diagnostics) &&
               (film.reader.count == 0 || (prepare(&film) && put_frames(&film, size)));
  frame_reader_close(&film.reader);
  return added;
}
