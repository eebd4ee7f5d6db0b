#include "kernel/measure/rod_readings.h"

#include "kernel/elements/pipe.h"
#include "kernel/forces/rods.h"
#include "kernel/measure/fluid_readings.h"
#include "kernel/measure/readings.h"

// Of the element that has `node` at that end, less the fluid's moment on its half there.
static struct rod_motion end_resistance(const struct model *model, const struct state *state,
                                        const struct rope *rope, int node, int end) {
  int element = rope_element(rope, node - end);
  struct rod_motion own = rod_state_resistance(model, state, element);
  own.turns[end] =
      vec_subtract(own.turns[end], fluid_moment_on_half(model, state, rope, node, element));
  return own;
}

// An element's end moments are those at the nodes. Its shear is that of its middle, so a node
// between two has their mean.
struct section_reading read_section(const struct model *model, const struct state *state,
                                    const struct rope *rope, int node) {
  int element = rope_element(rope, node);
  int end = !rope_has_element(rope, node);
  struct rod_motion own = end_resistance(model, state, rope, node, end);
  quaternion frame = rod_frame(&model->rods[element], end, state->position, NULL);
  return (struct section_reading){frame,
                                  vec_blend(state->rods[rope_element(rope, node - 1)].stress.shear,
                                            state->rods[element].stress.shear, 0.5),
                                  quaternion_undo(frame, vec_scale(end ? 1 : -1, own.turns[end]))};
}

// Points lie only at marks.
vec3 read_point_moment(const struct model *model, const struct state *state, int point) {
  vec3 moment = vec_zero();
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    for (int index = 0; rope_is_rod(rope) && index + 1 < rope->mark_count; index++) {
      for (int end = 0; end < 2; end++) {
        int node = rope->marks[index + end].node;
        if (rope_block(model, rope, node) == point) {
          moment = vec_subtract(moment, end_resistance(model, state, rope, node, end).turns[end]);
        }
      }
    }
  }
  return moment;
}

struct pipe_reading read_pipe(const struct model *model, const struct state *state,
                              const struct rope *rope, int node, double distance) {
  struct motion motion = motion_of_state(state);
  struct pipe_flow flow = pipe_flow_at(model, rope, &motion, state->time);
  vec3 place = state->position[rope_block(model, rope, node)];
  return (struct pipe_reading){pipe_pressure(&flow, place, distance),
                               node_tension(model, state, rope, node) -
                                   pipe_relief(&flow, place, distance)};
}

struct rod_extremes survey_rod(const struct model *model, const struct state *state,
                               const struct rope *rope) {
  struct rod_extremes extremes = {.effective_tension = {INFINITY, -INFINITY}};
  double distance = 0;
  for (int node = 0; node < rope_node_count(rope); node++) {
    int element = rope_element(rope, node);
    vec3 moment = read_section(model, state, rope, node).moment;
    extremes.moment = larger_or_nan(extremes.moment, hypot(moment.y, moment.z));
    extremes.torque = larger_or_nan(extremes.torque, fabs(moment.x));
    const struct rod_measure *strain = &state->rods[element].strain;
    double bend = vec_length(strain->bending) + vec_length(strain->shear);
    extremes.bent_block = bend >= extremes.bend ? model->head[element] : extremes.bent_block;
    extremes.bend = larger(extremes.bend, bend);
    if (rope->contents.given) {
      double tension = read_pipe(model, state, rope, node, distance).effective_tension;
      extremes.effective_tension[0] = smaller_or_nan(extremes.effective_tension[0], tension);
      extremes.effective_tension[1] = larger_or_nan(extremes.effective_tension[1], tension);
    }
    distance += state->lengths.element[element];
  }
  return extremes;
}
