#include "machines/conveyor/free_spans.h"

#include "kernel/contact/strand_range.h"
#include "machines/conveyor/sides.h"

static const double DEEP_SAG = 0.03;
enum { PROBES = 256 }; // places along a span at which the room under it is measured

bool is_free_span(const struct model *model, int index) {
  const struct strand *strand = &model->strands[index];
  return !strand_has_idlers(strand) &&
         fabs(strand->ends[1].x - strand->ends[0].x) > strand->row.spacing;
}

double free_span_sag(const struct model *model, const struct state *state,
                     const struct contact_set *contacts, int index) {
  const struct strand *strand = &model->strands[index];
  vec3 ends[2];
  for (int end = 0; end < 2; end++) {
    const struct wheel *pulley = &model->wheels[strand->passages[end]];
    ends[end] = vec_add_scaled(strand->ends[end], wheel_travel(pulley, state->position),
                               pulley->slide.direction);
  }
  double length = vec_distance(ends[0], ends[1]);
  vec3 along = vec_unit(vec_subtract(ends[1], ends[0]));
  vec3 down = vec_unit(vec_across(model->gravity, along));
  struct strand_range range = strand_range_of(model, contacts, strand, state->position, NULL);
  double depth = 0;
  for (int node = range.first; node <= range.first + range.count; node++) {
    vec3 offset = vec_subtract(state->position[rope_block(model, model->ropes, node)], ends[0]);
    double distance = vec_dot(offset, along);
    depth = distance > 0 && distance < length ? larger(depth, vec_dot(offset, down)) : depth;
  }
  return depth / length;
}

const char *name_free_sag(const struct model *model, int index, char name[MESSAGE_SIZE]) {
  format_text(name, MESSAGE_SIZE, "conveyor.free_spans.%s.sag",
              wheel_own_name(&model->wheels[index]));
  return name;
}

// What lies under a span, and how deep the span's middle may hang before it touches that.
struct obstacle {
  double depth; // m, plumb
  int index;    // of a pulley, or of the strand that leaves it
  bool is_pulley;
};

static void offer_obstacle(struct obstacle *nearest, struct obstacle other) {
  *nearest = other.depth > 0 && other.depth < nearest->depth ? other : *nearest;
}

// The span is taken as a parabola, with all pulleys at travel 0.
static struct obstacle find_obstacle(const struct model *model, int index) {
  const struct strand *span = &model->strands[index];
  struct obstacle nearest = {INFINITY, -1, false};
  for (int probe = 1; probe < PROBES; probe++) {
    double share = (double)probe / PROBES;
    double shape = 4 * share * (1 - share);
    vec3 at = vec_blend(span->ends[0], span->ends[1], share);
    for (int other = 0; other < model->strand_count; other++) {
      const struct strand *strand = &model->strands[other];
      if (other != index && (at.x - strand->ends[0].x) * (strand->ends[1].x - at.x) > 0) {
        double gap = at.z - strand_at(strand, at.x).height;
        offer_obstacle(&nearest, (struct obstacle){gap / shape, other, false});
      }
      const struct wheel *pulley = &model->wheels[other];
      double top_squared = square(pulley->radius) - square(at.x - pulley->centre.x);
      if (top_squared > 0 && other != span->passages[0] && other != span->passages[1]) {
        double gap = at.z - pulley->centre.z - sqrt(top_squared);
        offer_obstacle(&nearest, (struct obstacle){gap / shape, other, true});
      }
    }
  }
  return nearest;
}

void warn_of_free_span(const struct model *model, int index, double sag,
                       struct diagnostics *diagnostics) {
  if (!is_free_span(model, index)) {
    return;
  }
  const struct strand *span = &model->strands[index];
  vec3 chord = vec_subtract(span->ends[1], span->ends[0]);
  double depth = sag * vec_dot(chord, chord) / fabs(chord.x);
  struct obstacle obstacle = find_obstacle(model, index);
  char into[MESSAGE_SIZE] = "";
  if (depth > obstacle.depth) {
    format_text(into, sizeof into, ", through %s '%s', which the calculation does not notice",
                obstacle.is_pulley ? "the pulley" : "the belt that leaves",
                wheel_own_name(&model->wheels[obstacle.index]));
  }
  if (*into || sag > DEEP_SAG) {
    warn(diagnostics,
         "the %.3g m of belt from '%s' to '%s' have no idlers and hang %.3g m deep%s; support or "
         "shorten that span, or raise the tension",
         vec_length(chord), wheel_own_name(&model->wheels[index]),
         wheel_own_name(&model->wheels[span->passages[1]]), depth, into);
  }
}
