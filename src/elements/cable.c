#include "elements/cable.h"

#include <float.h>

bool cables_create(struct cables *cables, int element_count, struct arena *arena) {
  ALLOCATE(arena, cables->stiffness, element_count);
  ALLOCATE(arena, cables->slack_length, element_count);
  ALLOCATE(arena, cables->origin_chord, element_count);
  ALLOCATE(arena, cables->tension, element_count);
  ALLOCATE(arena, cables->taut, element_count);
  ALLOCATE(arena, cables->direction, element_count);
  ALLOCATE(arena, cables->chord, element_count);
  return !arena->exhausted;
}

void cables_set_origin(struct cables *cables, const struct model *model, const vec3 *origin) {
  for (int element = 0; element < model->element_count; element++) {
    cables->origin_chord[element] =
        vec_subtract(origin[model->head[element]], origin[model->tail[element]]);
  }
}

static double lawful_tension(const struct cables *cables, int element) {
  return cables->stiffness[element] * (cables->chord[element] - cables->slack_length[element]);
}

struct cable_misfit cables_pull(struct cables *cables, const struct model *model,
                                const struct rope *rope, const vec3 *displacement, vec3 *force) {
  struct cable_misfit worst = {.element = rope->first_element};
  int end = rope->first_element + rope->element_count;
  for (int element = rope->first_element; element < end; element++) {
    int tail = model->tail[element];
    int head = model->head[element];
    vec3 span = vec_add(cables->origin_chord[element],
                        vec_subtract(displacement[head], displacement[tail]));
    double chord = vec_length(span);
    vec3 direction = chord > 0 ? vec_scale(1 / chord, span) : vec(0, 0, 1);
    cables->chord[element] = chord;
    cables->direction[element] = direction;

    double lawful = lawful_tension(cables, element);
    double noise =
        4 * DBL_EPSILON * cables->stiffness[element] * (chord + vec_size(displacement[head]));
    double tension = cables->tension[element];
    if (tension < 0) {
      cables->tension[element] = tension = 0;
      cables->taut[element] = false;
    } else if (lawful > noise) {
      cables->taut[element] = true;
    }
    double misfit = fabs(larger(0, lawful) - tension) - noise;
    if (!(misfit <= worst.misfit)) {
      worst.misfit = isnan(misfit) ? INFINITY : misfit;
      worst.element = element;
    }
    worst.largest_tension = larger(worst.largest_tension, tension);
    force[tail] = vec_add_scaled(force[tail], tension, direction);
    force[head] = vec_add_scaled(force[head], -tension, direction);
  }
  return worst;
}

void cables_linearise(const struct cables *cables, const struct rope *rope, double slack_tension,
                      struct system *system, vec3 *force) {
  int end = rope->first_element + rope->element_count;
  for (int element = rope->first_element; element < end; element++) {
    double length = larger(cables->chord[element], 0.1 * cables->slack_length[element]);
    double across = length > 0 ? larger(cables->tension[element], slack_tension) / length : 0;
    if (!cables->taut[element]) {
      cable_enter_stiffness(system, element, mat_isotropic(across));
      continue;
    }
    vec3 direction = cables->direction[element];
    cable_enter_stiffness(system, element,
                          mat_axial(direction, cables->stiffness[element], across));
    double lack = lawful_tension(cables, element) - cables->tension[element];
    int tail = system->layout.tail[element];
    int head = system->layout.head[element];
    force[tail] = vec_add_scaled(force[tail], lack, direction);
    force[head] = vec_add_scaled(force[head], -lack, direction);
  }
}

void cables_advance(struct cables *cables, const struct model *model, const vec3 *correction,
                    double share) {
  for (int element = 0; element < model->element_count; element++) {
    if (cables->taut[element]) {
      vec3 change =
          vec_subtract(correction[model->head[element]], correction[model->tail[element]]);
      double target = lawful_tension(cables, element) +
                      cables->stiffness[element] * vec_dot(cables->direction[element], change);
      cables->tension[element] += share * (target - cables->tension[element]);
    }
  }
}
