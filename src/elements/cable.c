#include "elements/cable.h"

#include <float.h>

void cables_create(struct cables *cables, int element_count, struct arena *arena) {
  ALLOCATE(arena, cables->stiffness, element_count);
  ALLOCATE(arena, cables->slack_length, element_count);
  ALLOCATE(arena, cables->origin_chord, element_count);
  ALLOCATE(arena, cables->tension, element_count);
  ALLOCATE(arena, cables->flux, element_count);
  ALLOCATE(arena, cables->taut, element_count);
  ALLOCATE(arena, cables->direction, element_count);
  ALLOCATE(arena, cables->chord, element_count);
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

// Decides whether the element is taut, and returns what its tension misses of the law.
static inline double classify(const struct cables *cables, int element, double lawful,
                              double noise) {
  if (cables->tension[element] < 0) {
    cables->tension[element] = 0;
    cables->taut[element] = false;
  } else if (lawful > noise) {
    cables->taut[element] = true;
  }
  return fabs(larger(0, lawful) - cables->tension[element]) - noise;
}

// These loops carry what a node gets from the element before it, and so write each node once.
FOR_EACH_PROCESSOR
struct cable_misfit cables_pull(struct cables *all, const struct model *model,
                                const struct rope *rope, const vec3 *displacement, vec3 *force) {
  const struct cables cables = *all;
  struct cable_misfit worst = {.element = rope->first_element};
  int end = rope->first_element + rope->element_count;
  int block = model->tail[rope->first_element];
  vec3 carried = vec_zero();
  for (int element = rope->first_element; element < end; element++) {
    int head = model->head[element];
    vec3 span = vec_add(cables.origin_chord[element],
                        vec_subtract(displacement[head], displacement[block]));
    double chord = vec_length(span);
    vec3 direction = chord > 0 ? vec_scale(1 / chord, span) : vec(0, 0, 1);
    double noise =
        4 * DBL_EPSILON * cables.stiffness[element] * (chord + vec_size(displacement[head]));
    cables.chord[element] = chord;
    double misfit = classify(&cables, element, lawful_tension(&cables, element), noise);
    if (!(misfit <= worst.misfit)) {
      worst.misfit = isnan(misfit) ? INFINITY : misfit;
      worst.element = element;
    }
    worst.largest_tension = larger(worst.largest_tension, cables.tension[element]);
    vec3 pull = vec_scale(cables.tension[element], direction);
    cables.direction[element] = direction;
    force[block] = vec_add(force[block], vec_subtract(pull, carried));
    carried = pull;
    block = head;
  }
  force[block] = vec_subtract(force[block], carried);
  return worst;
}

FOR_EACH_PROCESSOR
void cables_linearise(const struct cables *cables, const struct rope *rope, double slack_tension,
                      struct system *system, vec3 *force) {
  int end = rope->first_element + rope->element_count;
  int block = system->layout.tail[rope->first_element];
  vec3 carried_force = vec_zero();
  mat3 carried = mat_zero();
  for (int element = rope->first_element; element < end; element++) {
    double length = larger(cables->chord[element], 0.1 * cables->slack_length[element]);
    double across = length > 0 ? larger(cables->tension[element], slack_tension) / length : 0;
    bool taut = cables->taut[element];
    vec3 direction = cables->direction[element];
    vec3 lack =
        vec_scale(taut ? lawful_tension(cables, element) - cables->tension[element] : 0, direction);
    mat3 coupling = mat_axial(direction, taut ? -cables->stiffness[element] : -across, -across);
    system->diagonal[block] = mat_subtract(system->diagonal[block], mat_add(carried, coupling));
    system->links[element].forward = coupling;
    system->links[element].backward = coupling;
    force[block] = vec_add(force[block], vec_subtract(lack, carried_force));
    carried = coupling;
    carried_force = lack;
    block = system->layout.head[element];
  }
  system->diagonal[block] = mat_subtract(system->diagonal[block], carried);
  force[block] = vec_subtract(force[block], carried_force);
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
