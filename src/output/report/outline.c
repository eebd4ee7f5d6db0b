#include "output/report/outline.h"

#include "base/memory.h"
#include "base/vector.h"

#include <float.h>

// Errors that cannot be seen, as shares of the model's size and of its greatest tension.
static const double FINEST_POSITION = 5e-7;
static const double FINEST_TENSION = 1e-4;

static void set_finest_errors(struct outline *outline) {
  double size = 1e-6;
  double tension = 1e-6;
  for (long index = 0; index < outline->count; index++) {
    const float *vertex = outline->vertices[index];
    for (int axis = VERTEX_X; axis <= VERTEX_Z; axis++) {
      size = larger(size, fabsf(vertex[axis] - outline->vertices[0][axis]));
    }
    tension = larger(tension, fabsf(vertex[VERTEX_TENSION]));
  }
  outline->position_error = FINEST_POSITION * size;
  outline->tension_error = FINEST_TENSION * tension;
}

// The vertex that strays most from the straight line between two others, with the square of that
// in finest errors.
static long farthest(const struct outline *outline, long first, long last, float *error) {
  const float *from = outline->vertices[first];
  const float *to = outline->vertices[last];
  float length = to[VERTEX_PLACE] - from[VERTEX_PLACE];
  float per_length = length > 0 ? 1 / length : 0;
  float per_position = (float)(1 / square(outline->position_error));
  float per_tension = (float)(1 / square(outline->tension_error));
  long found = first;
  *error = 0;
  for (long index = first + 1; index < last; index++) {
    const float *vertex = outline->vertices[index];
    float share = (vertex[VERTEX_PLACE] - from[VERTEX_PLACE]) * per_length;
    float squares[VERTEX_PLACE];
    for (int part = 0; part < VERTEX_PLACE; part++) {
      float miss = vertex[part] - from[part] - share * (to[part] - from[part]);
      squares[part] = miss * miss;
    }
    float position = (squares[VERTEX_X] + squares[VERTEX_Y] + squares[VERTEX_Z]) * per_position;
    float tension = squares[VERTEX_TENSION] * per_tension;
    float own = position > tension ? position : tension;
    if (own > *error) {
      *error = own;
      found = index;
    }
  }
  return found;
}

// Douglas and Peucker's splitting. A vertex weighs the square of the least tolerance that drops it.
// Only the shorter part is a call, which bounds their depth.
static void weigh(struct outline *outline, long first, long last, float ceiling) {
  while (last - first > 1) {
    float error = 0;
    long middle = farthest(outline, first, last, &error);
    if (!(error > 1)) {
      return;
    }
    ceiling = error < ceiling ? error : ceiling;
    outline->weights[middle] = ceiling;
    if (middle - first < last - middle) {
      weigh(outline, first, middle, ceiling);
      first = middle;
    } else {
      weigh(outline, middle, last, ceiling);
      last = middle;
    }
  }
}

// Returns how many vertices the ropes need for their ends and extremes.
static long pin_ropes(struct outline *outline) {
  long pinned = 0;
  for (long first = 0, end = 0; first < outline->count; first = end) {
    long least = first;
    long greatest = first;
    for (end = first + 1; end < outline->count && outline->vertices[end][VERTEX_PLACE] > 0; end++) {
      if (outline->vertices[end][VERTEX_PLACE] - outline->vertices[end - 1][VERTEX_PLACE] <=
          FLT_MIN) {
        outline->weights[end - 1] = outline->weights[end] = INFINITY;
      }
      float tension = outline->vertices[end][VERTEX_TENSION];
      least = tension < outline->vertices[least][VERTEX_TENSION] ? end : least;
      greatest = tension > outline->vertices[greatest][VERTEX_TENSION] ? end : greatest;
    }
    outline->weights[first] = outline->weights[end - 1] = INFINITY;
    outline->weights[least] = outline->weights[greatest] = INFINITY;
    pinned += 4;
  }
  return pinned;
}

static long count_above(const struct outline *outline, float weight) {
  long count = 0;
  for (long index = 0; index < outline->count; index++) {
    count += outline->weights[index] > weight;
  }
  return count;
}

void outline_simplify(struct outline *outline, long budget) {
  static const float HEAVIEST = 1e30F;
  set_finest_errors(outline);
  CLEAR(outline->weights, outline->count);
  long most = budget + pin_ropes(outline);
  // Evenly spread pins bound the work on a belt that sags alike between thousands of idlers.
  long gap = 16 * outline->count / (budget + 1) + 64;
  for (long first = 0, index = 1; index < outline->count; index++) {
    if (isinf(outline->weights[index]) || index - first >= gap) {
      outline->weights[index] = INFINITY;
      weigh(outline, first, index, HEAVIEST);
      first = index;
    }
  }
  float threshold = 1;
  while (threshold < HEAVIEST && count_above(outline, threshold) > most) {
    threshold *= 1.5F;
  }
  long kept = 0;
  for (long index = 0; index < outline->count; index++) {
    for (int part = 0; part < VERTEX_SIZE; part++) {
      outline->vertices[kept][part] = outline->vertices[index][part];
    }
    kept += outline->weights[index] > threshold;
  }
  double lost = kept < outline->count ? sqrtf(threshold) : 0;
  outline->position_error *= lost;
  outline->tension_error *= lost;
  outline->count = kept;
}
