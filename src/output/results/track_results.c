#include "output/results/track_results.h"

#include "kernel/forces/carriages.h"
#include "kernel/model/riding.h"
#include "machines/ropeway/ropeway_line.h"

void emit_carriage(struct emitter *emitter, int index) {
  const struct model *model = emitter->model;
  const struct state *state = emitter->state;
  const struct carriage *carriage = &model->carriers[index].carriage;
  const struct carriage_state *own = &state->carriers[index].carriage;
  vec3 place = state->position[model->carriers[index].block];
  double load = 0;
  for (int bogie = 0; bogie < carriage->bogie_count; bogie++) {
    load += state->riders[carriage->first_rider + bogie].load;
  }
  emit_vector(emitter, "carriage", place, false);
  emit(emitter, "speed", carriage_distance(model, carriage, state->velocity));
  emit_impulsive(emitter, "wheel_load", load / carriage->wheel_count);
  set_role(emitter, ROLE_WHEEL_LOAD, index, place);
  emit(emitter, "haul_tension", least_haul_tension(model, state, carriage));
  if (carriage->brake.force > 0) {
    emit(emitter, "track_brake.force",
         track_brake_capacity(&carriage->brake, own->brake_time, state->time));
    emit(emitter, "track_brake.stop_time", own->sliding_time);
    emit(emitter, "track_brake.rest_time",
         larger(0, smaller(own->holding_since, state->time) - own->brake_time));
    emit(emitter, "track_brake.slide", own->slide);
  }
}

const struct wheel *saddle_above(const struct model *model, const struct rope *rope, int span) {
  return span < rope->passage_count
             ? &model->wheels[model->passages[rope->first_passage + span].wheel]
             : NULL;
}

struct support_name name_above(const struct model *model, const struct rope *rope, int span) {
  const struct wheel *saddle = span < 0 ? NULL : saddle_above(model, rope, span);
  struct support_name name;
  format_text(name.text, sizeof name.text, "%s", END_NAMES[span >= 0]);
  return saddle ? support_name(saddle) : name;
}

const char *side_of_track(const struct model *model, const struct rope *rope) {
  return SIDE_NAMES[model->points[rope_block(model, rope, 0)].at.y > 0];
}

// m: a carriage may lie between two nodes.
static double sag_under_bogies(const struct emitter *emitter, const struct rope *rope, vec3 lower,
                               vec3 upper) {
  const struct model *model = emitter->model;
  double sag = 0;
  for (int index = 0; index < model->rider_count; index++) {
    vec3 place = emitter->state->position[model->riders[index].point];
    if (&model->ropes[rider_rope(model, emitter->state, index)] == rope && place.x > lower.x &&
        place.x < upper.x) {
      sag = larger(sag, drop_from_chord(vec(1, 0, 0), lower, upper, place));
    }
  }
  return sag;
}

void emit_track_spans(struct emitter *emitter, const struct rope *rope) {
  const struct model *model = emitter->model;
  const vec3 *position = emitter->state->position;
  vec3 lower = position[rope_block(model, rope, 0)];
  int element = rope->first_element;
  for (int span = 0; span <= rope->passage_count; span++) {
    const struct wheel *saddle = saddle_above(model, rope, span);
    vec3 upper = saddle ? saddle->corner : position[rope_block(model, rope, rope->element_count)];
    double sag = sag_under_bogies(emitter, rope, lower, upper);
    double tension = saddle ? 0 : node_tension(model, emitter->state, rope, rope->element_count);
    for (; element < rope->first_element + rope->element_count &&
           position[model->tail[element]].x < upper.x;
         element++) {
      sag =
          larger(sag, drop_from_chord(vec(1, 0, 0), lower, upper, position[model->tail[element]]));
      tension = larger(tension, emitter->state->tension[element]);
    }
    enter(emitter, "track.",
          emitter->naming ? arena_text(emitter->naming, "%s.%s", side_of_track(model, rope),
                                       name_above(model, rope, span).text)
                          : "");
    emit(emitter, "tension_max", tension / rope->track_count);
    emit(emitter, "sag", sag);
    lower = upper;
  }
}
