#include "kernel/measure/point_forces.h"

#include "kernel/forces/module.h"
#include "kernel/measure/readings.h"

void read_point_forces(const struct model *model, const struct state *state, vec3 *forces) {
  for (int point = 0; point < model->point_count; point++) {
    forces[point] = vec_add(state->end_load[point], state->outer_load[point]);
  }
  CALL_FORCES(model, add_point_forces, model, state, forces);
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    for (int index = 0; index + 1 < rope->mark_count; index++) { // points lie only at marks
      int first = rope->first_element + rope->marks[index].node;
      int last = rope->first_element + rope->marks[index + 1].node - 1;
      if (model->tail[first] < model->point_count) {
        vec3 *force = &forces[model->tail[first]];
        *force =
            vec_add_scaled(*force, state->tension[first], element_direction(model, state, first));
      }
      if (model->head[last] < model->point_count) {
        vec3 *force = &forces[model->head[last]];
        *force =
            vec_add_scaled(*force, -state->tension[last], element_direction(model, state, last));
      }
    }
  }
}
