#include "analyses/vibration/inversion.h"

#include "kernel/measure/readings.h"

enum { MOST_RAISES = 12 };

// N/m: how stiff a whole rope is across itself.
static double rope_stiffness(const struct pencil *pencil, const struct rope *rope) {
  double tension = 0;
  for (int index = 0; index < rope->element_count; index++) {
    tension += effective_tension(pencil->model, pencil->state, rope, rope->first_element + index);
  }
  return (larger(0, tension / rope->element_count) + rod_buckling_force(rope, rope->length) / 10) /
         rope->length;
}

// rad/s, at most that of the slowest turning of a rigid body, which can be far below the ropes'.
static double slowest_body(const struct pencil *pencil) {
  const struct model *model = pencil->model;
  double rate = INFINITY;
  FOR_EACH_BODY (point, model) {
    const struct rigid_body *body = &model->points[point].body;
    double stiffness = 0; // N m/rad
    for (int axis = 0; axis < 3; axis++) {
      int unknown = pencil->unknown_of[3 * model->points[point].turn_block + axis];
      stiffness += fabs(sparse_matrix_diagonal(pencil->stiffness, unknown)) / 3;
    }
    for (const struct rope *rope = model->ropes;
         body->is_clamped && rope < model->ropes + model->rope_count; rope++) {
      vec3 bending = rope->material.section.bending;
      stiffness =
          rope_is_rod(rope)
              ? smaller(stiffness, smaller(bending.x, smaller(bending.y, bending.z)) / rope->length)
              : stiffness;
    }
    rate =
        stiffness > 0 ? smaller(rate, sqrt(stiffness / (2 * body->mass)) / body_reach(body)) : rate;
  }
  return rate;
}

// The shift is the frequency of all the mass on the softest rope. Near its critical speed a rope is
// slower still, since its flow resists like a gyroscope.
static void choose_rates(struct inversion *inversion, int count) {
  const struct pencil *pencil = inversion->pencil;
  const struct model *model = pencil->model;
  double mass = 1e-9 * model->ropes->material.mass_per_length * model->ropes->length;
  double noise = 0; // N/m: the round-off of the stiffness
  for (int index = 0; index < pencil->size; index++) {
    int block = pencil->component_of[index] / 3;
    double own = sparse_matrix_diagonal(pencil->mass, index);
    if (block_is_turn(model, block)) { // a section may have no inertia to weigh it by
      double length = pencil->state->lengths.turn_length[block - first_turn_block(model)];
      own += model->ropes->material.mass_per_length * length * square(length);
    } else {
      mass += own / 3;
      noise = hypot(noise, 2e-16 * sparse_matrix_diagonal(pencil->stiffness, index));
    }
    // Nor need a travelling grip or a rider have any mass.
    inversion->weights[index] = sqrt(
        own > 0 ? own : model->ropes->material.mass_per_length * rope_mean_element(model->ropes));
  }
  double rate = slowest_body(pencil);
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    double stiffness = rope_stiffness(pencil, rope);
    double flow =
        rope->material.mass_per_length * fabs(pencil->state->flows[rope - model->ropes].speed);
    rate = smaller(rate,
                   stiffness / hypot(sqrt(stiffness * mass), inversion->is_symmetric ? 0 : flow));
  }
  inversion->shift = hypot(rate, 2 * sqrt(noise / mass));
  inversion->step_control = PI * sqrt(count) * inversion->shift;
  inversion->neutral_rate = hypot(0.01 * rate, sqrt(noise / mass));
}

bool inversion_create(struct inversion *inversion, const struct pencil *pencil, bool standing,
                      int count, struct arena *arena, struct diagnostics *diagnostics) {
  int size = pencil->size;
  bool is_symmetric = standing || pencil->damping->p[size] + pencil->following->p[size] == 0;
  *inversion = (struct inversion){
      .pencil = pencil, .is_symmetric = is_symmetric, .size = is_symmetric ? size : 2 * size};
  ALLOCATE(arena, inversion->weights, size);
  ALLOCATE(arena, inversion->work, 2L * size);
  if (arena->exhausted) {
    return fail_memory(diagnostics);
  }
  choose_rates(inversion, count);
  inversion->weights_are_mass = pencil->mass->p[size] == size && pencil->model->turn_count == 0;
  struct sparse_term terms[] = {{1, pencil->stiffness},
                                {square(inversion->shift), pencil->mass},
                                {inversion->shift, pencil->damping},
                                {1, pencil->following}};
  // A mode that runs away much faster than the shift would not be among the nearest.
  for (int round = 0;
       round < MOST_RAISES &&
       !sparse_is_positive((struct sparse_term[]){terms[0], terms[1], {1, pencil->stiffness_error}},
                           3);
       round++) {
    terms[2].factor = inversion->shift *= 3;
    terms[1].factor = square(inversion->shift);
    inversion->step_control = larger(inversion->step_control, inversion->shift);
  }
  return sparse_factor(&inversion->factors, terms, is_symmetric ? 2 : 4, diagnostics);
}

void inversion_destroy(struct inversion *inversion) {
  sparse_factors_destroy(&inversion->factors);
}

void inversion_apply(void *context, const double *vector, double *image) {
  struct inversion *inversion = context;
  const struct pencil *pencil = inversion->pencil;
  int size = pencil->size;
  double *motion = inversion->work;
  double *rate = inversion->work + size;
  for (int index = 0; index < size; index++) {
    motion[index] = vector[index] / inversion->weights[index];
  }
  CLEAR(image, size);
  if (inversion->is_symmetric) {
    sparse_matrix_apply(pencil->mass, 1, motion, image);
  } else {
    for (int index = 0; index < size; index++) {
      rate[index] = inversion->shift * motion[index] +
                    inversion->step_control * vector[size + index] / inversion->weights[index];
    }
    sparse_matrix_apply(pencil->mass, -1, rate, image);
    sparse_matrix_apply(pencil->damping, -1, motion, image);
  }
  sparse_solve(&inversion->factors, image);
  for (int index = 0; index < size; index++) {
    image[index] *= inversion->weights[index];
  }
  for (int index = size; index < inversion->size; index++) {
    image[index] =
        (vector[index - size] + inversion->shift * image[index - size]) / inversion->step_control;
  }
}

double complex inversion_rate(const struct inversion *inversion, double complex eigenvalue) {
  if (!inversion->is_symmetric) {
    return inversion->shift + 1 / eigenvalue;
  }
  double squared = square(inversion->shift) - 1 / creal(eigenvalue);
  return squared > 0 ? sqrt(squared) : I * sqrt(-squared);
}

void inversion_motion(const struct inversion *inversion, const double *vector, vec3 *motion) {
  for (int index = 0; index < inversion->pencil->size; index++) {
    inversion->work[index] = vector[index] / inversion->weights[index];
  }
  pencil_scatter(inversion->pencil, inversion->work, motion);
}
