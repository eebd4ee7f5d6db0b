#include "output/results/span_results.h"

#include "machines/ropeway/ropeway_line.h"

#include <string.h>

static vec3 direction_at(const struct span_reading *span, int end) {
  return vec_add_scaled(vec(0, 0, sin(span->angle[end])), cos(span->angle[end]), span->heading);
}

// rad, at the span's lower tower. It is found from the tower's force, since the angles on either
// side would take in the kinks of carriers that are passing it.
static double deflection_below(const struct emitter *emitter, const struct span_reading *span) {
  const struct wheel *tower = span->ends[0];
  vec3 force = vec_zero();
  for (int part = 0; part <= tower->attached_count; part++) {
    force = vec_add(force, emitter->channels->wheels[tower->tower + part].force);
  }
  vec3 along = vec_unit(vec_add(direction_at(span - 1, 1), direction_at(span, 0)));
  double tensions = span[-1].tension[1] + span->tension[0];
  double pressing = vec_dot(force, vec_cross(tower->axis, along));
  return tensions > 0 ? 2 * asin(clamp(pressing / tensions, -1, 1)) : 0;
}

static void emit_span(struct emitter *emitter, int side, int index) {
  const struct span_reading *span = &emitter->channels->spans.sides[side][index];
  if (index > 0) {
    enter(emitter, "", span->ends[0]->name);
    emit_impulsive(emitter, "deflection", deflection_below(emitter, span));
  }
  enter(emitter, "spans.",
        emitter->naming ? arena_text(emitter->naming, "%s.%d", SIDE_NAMES[side], index) : "");
  emit(emitter, "length", span->length);
  emit(emitter, "tension_lower", span->tension[0]);
  emit(emitter, "tension_upper", span->tension[1]);
  emit(emitter, "angle_lower", span->angle[0]);
  emit(emitter, "angle_upper", span->angle[1]);
  emit(emitter, "sag", span->sag);
  if (span->has_terrain) {
    emit(emitter, "clearance", span->clearance.height);
  }
}

void emit_spans(struct emitter *emitter) {
  const struct channels *channels = emitter->channels;
  read_spans(&channels->spans, emitter->model, emitter->state, channels->readings);
  for (int place = 0; place < 2 * channels->spans.count; place++) {
    emit_span(emitter, place / channels->spans.count, place % channels->spans.count);
  }
}

bool is_of_span(const struct channel *channel) {
  return strncmp(channel->owner, "spans.", strlen("spans.")) == 0;
}

// Adds the channels of the first span from `next` on, and returns the one after them.
static int summarise_span(struct json_tree *tree, cJSON *object, const struct channels *channels,
                          int next) {
  while (!is_of_span(&channels->items[next])) {
    next++;
  }
  const char *owner = channels->items[next].owner;
  for (; next < channels->count && strcmp(channels->items[next].owner, owner) == 0; next++) {
    tree_number(tree, object, channels->items[next].name + strlen(owner) + 1,
                channels->values[next]);
  }
  return next;
}

void summarise_spans(struct json_tree *tree, const struct channels *channels) {
  int next = 0;
  for (int side = SIDE_UP; side <= SIDE_DOWN && channels->spans.count > 0; side++) {
    cJSON *list = tree_put(tree, tree->root, side == SIDE_UP ? "spans.up" : "spans.down",
                           cJSON_CreateArray());
    for (int index = 0; index < channels->spans.count; index++) {
      const struct span_reading *span = &channels->spans.sides[side][index];
      cJSON *object = tree_put(tree, list, NULL, cJSON_CreateObject());
      tree_text(tree, object, "from", support_name(span->ends[0]).text);
      tree_text(tree, object, "to", support_name(span->ends[1]).text);
      next = summarise_span(tree, object, channels, next);
    }
  }
}
