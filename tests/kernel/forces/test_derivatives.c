// The derivatives that are no force module's Jacobian, against central differences.
#include "kernel/contact/detection.h"
#include "kernel/elements/fluid.h"
#include "kernel/elements/fluid_law.h"
#include "support/short_line.h"
#include "support/support.h"

static const double NUDGE = 1e-7; // m

// A skew rope over a large wheel on a slide, a roller, a sharply wrapped pin and a slope.
static const char MODEL[] =
    "{'materials': {'m': {'EA': 1e5, 'mass_per_length': 1}},"
    " 'points': {'a': {'at': [-14, 1, -1.2], 'fixed': true}, 'b': {'at': [12, 0, -4], 'fixed': "
    "true}},"
    " 'wheels': {'large': {'centre': [0, 0, 0], 'axis': [0, 1, 0], 'radius': 2, 'friction': 0.3,"
    "   'inertia': 5, 'slide': {'direction': [0.2, 0, 1], 'force': 900, 'mass': 3}},"
    "  'roller': {'centre': [5, 0, 1.5], 'axis': [0, 1, 0], 'radius': 0.1, 'friction': 0.2},"
    "  'pin': {'centre': [10, 0, 0.7], 'axis': [0, 1, 0], 'radius': 0.05, 'friction': 0.2}},"
    " 'grounds': {'g': {'profile': [[-20, -4], [-8, 0.4], [0, -9]], 'friction': 0.5}},"
    " 'ropes': {'r': {'material': 'm', 'path': ['a', 'large', 'roller', 'pin', 'b'], "
    "'element_length': 0.4}},"
    " 'simulation': {'duration': 1, 'step': 0.01}}";

// A step as posed, with every node moved a little at random.
static funis_simulation *disturbed(void) {
  funis_simulation *simulation = started(MODEL, "");
  struct scheme_step step = scheme_plan(&simulation->model, &simulation->state, 0.01);
  scheme_begin_step(&step, &simulation->state, &simulation->balance);
  uint64_t seed = 3;
  for (int block = simulation->model.point_count; block < simulation->model.block_count; block++) {
    for (int axis = 0; axis < 3; axis++) {
      simulation->balance.displacement[block].at[axis] = uniform(&seed, -1e-5, 1e-5);
    }
  }
  assert_true(detect_contacts(&simulation->balance.contacts, &simulation->balance.context));
  return simulation;
}

// The pull on every block with the tensions that the law gives.
static void lawful_pull(struct balance *balance) {
  const struct model *model = balance->model;
  struct cables *cables = &balance->cables;
  for (int round = 0; round < 2; round++) {
    CLEAR(balance->residual, model->block_count);
    for (const struct element_batch *batch = model->batches;
         batch < model->batches + model->batch_count; batch++) {
      struct batch_forces forces;
      cables_pull(cables, batch, balance->context.origin, balance->displacement, &forces);
      balance->residual[batch->tail] = vec_add(balance->residual[batch->tail], forces.tail);
      for (int index = 0; index < batch->count; index++) {
        vec3 *force = &balance->residual[batch->head + index];
        *force = vec_add(*force, forces.heads[index]);
      }
    }
    for (int element = 0; element < model->element_count; element++) {
      cables->tension[element] = cable_lawful_tension(cables, element);
    }
  }
}

TEST(cable_jacobian_is_the_derivative_of_its_pull) {
  funis_simulation *simulation = disturbed();
  struct balance *balance = &simulation->balance;
  const struct model *model = &simulation->model;
  lawful_pull(balance);
  struct sym_array springs = balance->system.matrix.springs;
  for (int batch = 0; batch < model->ropes->batch_count; batch++) {
    cables_set_jacobian(&balance->cables, &model->ropes->batches[batch], 0, springs,
                        &(struct batch_forces){0});
  }
  double worst = 0;
  for (int element = 1; element < model->element_count; element++) {
    int block = model->tail[element];
    for (int axis = 0; axis < 3; axis++) {
      vec3 unit = vec_zero();
      unit.at[axis] = 1;
      vec3 own = sym_apply(sym_add(sym_at(springs, element - 1), sym_at(springs, element)), unit);
      vec3 next = sym_apply(sym_scale(-1, sym_at(springs, element)), unit);
      for (int way = -1; way <= 1; way += 2) {
        balance->displacement[block].at[axis] += way * NUDGE;
        lawful_pull(balance);
        balance->displacement[block].at[axis] -= way * NUDGE;
        own = vec_add_scaled(own, way / (2 * NUDGE), balance->residual[block]);
        next = vec_add_scaled(next, way / (2 * NUDGE), balance->residual[model->head[element]]);
      }
      worst = larger(worst, (vec_size(own) + vec_size(next)) / balance->cables.stiffness[element]);
    }
  }
  assert_below(worst, 1e-7);
  funis_destroy(simulation);
}

enum { MOST_BLOCKS = 1024 };
static const char FITTED[] =
    "ropeway.towers.a.rollers=5 "
    "ropeway.carriers={'count':3,'mass':200,'hanger_length':2,'inertia':50,"
    "'drag_area':2} materials.haul.diameter=0.03 materials.haul.drag.tangential=0.1 "
    "fluid.velocity=[4,9,1]";

TEST(drag_s_damping_is_its_derivative_by_velocity) {
  funis_simulation *lift = started(SHORT_LINE, FITTED);
  static vec3 velocity[MOST_BLOCKS], still[MOST_BLOCKS], forces[2][MOST_BLOCKS];
  static vec3 diagonal[MOST_BLOCKS], off[MOST_BLOCKS];
  struct sym_array damping = {diagonal, off};
  int count = lift->model.block_count;
  assert_true(count <= MOST_BLOCKS);
  struct fluid_context context = {lift->state.position, still,        lift->state.velocity,
                                  vec(4, 9, 1),         &lift->state, false};
  fluid_drag(&lift->model, &context, forces[0], &damping);
  const vec3 change = vec(0.3, -0.5, 0.8);
  context.velocity = velocity;
  for (int way = 0; way < 2; way++) {
    for (int block = 0; block < count; block++) {
      velocity[block] = vec_add_scaled(lift->state.velocity[block], way ? 1e-5 : -1e-5, change);
    }
    fluid_drag(&lift->model, &context, forces[way], NULL);
  }
  double worst = 0;
  for (int block = 0; block < count; block++) {
    vec3 slope = vec_scale(1 / 2e-5, vec_subtract(forces[1][block], forces[0][block]));
    worst = larger(worst, vec_size(vec_add(slope, sym_apply(sym_at(damping, block), change))));
  }
  assert_below(worst, 1e-7); // N s/m, of up to 20
  funis_destroy(lift);
}

static vec3 random_vector(uint64_t *seed, double size) {
  double x = uniform(seed, -size, size);
  double y = uniform(seed, -size, size);
  return vec(x, y, uniform(seed, -size, size));
}

TEST(the_slopes_of_a_twisting_foil_are_the_derivatives_of_its_force_and_moment) {
  const struct material material = {
      .normal_drag = 0.3, .skin_drag = 0.2, .foil = {true, true, 0.4, 5, -0.1, 0.07, 0}};
  uint64_t seed = 3;
  for (int trial = 0; trial < 20; trial++) {
    struct wetted_piece piece = {.material = &material, .density = 2, .breadth = 0.4};
    vec3 changes[3];
    piece.reach = vec_unit(random_vector(&seed, 1));
    piece.flow = random_vector(&seed, 2);
    piece.width = vec_unit(random_vector(&seed, 1));
    for (int cause = 0; cause < 3; cause++) {
      changes[cause] = random_vector(&seed, 1);
    }
    struct piece_slopes slopes[2];
    wetted_load(&piece, slopes);
    vec3 misses[2];
    for (int kind = 0; kind < 2; kind++) {
      misses[kind] = vec_add(vec_add(mat_apply(slopes[kind].by_flow, changes[0]),
                                     mat_apply(slopes[kind].by_reach, changes[1])),
                             mat_apply(slopes[kind].by_turn, changes[2]));
    }
    double sizes[2] = {vec_size(misses[0]), vec_size(misses[1])};
    for (int way = -1; way <= 1; way += 2) {
      struct wetted_piece near = piece;
      near.flow = vec_add_scaled(piece.flow, way * 1e-6, changes[0]);
      near.reach = vec_add_scaled(piece.reach, way * 1e-6, changes[1]);
      near.width = vec_add_scaled(piece.width, way * 1e-6, vec_cross(changes[2], piece.width));
      struct piece_load load = wetted_load(&near, NULL);
      misses[0] = vec_add_scaled(misses[0], -way / 2e-6, load.force);
      misses[1] = vec_add_scaled(misses[1], -way / 2e-6, load.moment);
    }
    assert_below(vec_size(misses[0]) / sizes[0] + vec_size(misses[1]) / sizes[1], 1e-7);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(cable_jacobian_is_the_derivative_of_its_pull),
      cmocka_unit_test(the_slopes_of_a_twisting_foil_are_the_derivatives_of_its_force_and_moment),
      cmocka_unit_test(drag_s_damping_is_its_derivative_by_velocity),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
