#include "kernel/elements/fluid_loads.h"

#include "base/processor.h"
#include "kernel/elements/fluid_batch.h"

static bool has_twisting_foil(const struct immersion *immersion, const struct wet_batch *batch) {
  return batch->rope->material.foil.twists && !immersion->feathered;
}

static inline void find_loads(const struct wet_batch *batch, bool is_at_end,
                              struct wet_vectors *loads) {
  INDEPENDENT_ROUNDS
  for (long index = 0; index < batch->count; index++) {
    struct wet_node node = wet_node(batch, index, is_at_end);
    wet_put(loads, index, vec_add(node.force, node.inertia));
  }
}

FOR_EACH_PROCESSOR
static void add_loads(const struct wet_batch *batch, int block_count, vec3 *force) {
  struct wet_vectors loads;
  if (batch->inertia_share == 1) {
    find_loads(batch, true, &loads);
  } else {
    find_loads(batch, false, &loads);
  }
  for (long index = 0; index < batch->count; index++) {
    int block = wet_block(batch, index);
    if (block < block_count) {
      vec_put(force, block, vec_add(vec_at(force, block), wet_at(&loads, index)));
    }
  }
}

void immersion_add_residual(const struct immersion *immersion, int block_count, vec3 *force) {
  struct wet_batch batch;
  for (batch.rope = NULL; block_count > 0 && next_wet_batch(immersion, &batch);) {
    add_loads(&batch, block_count, force);
    for (int index = 0; has_twisting_foil(immersion, &batch) && index < batch.count; index++) {
      struct immersed_node node = immersed_node(immersion, batch.rope, batch.first + index);
      if (node.stencil.block < block_count && node.turn < block_count) {
        force[node.turn] = vec_add(force[node.turn], wetted_load(&node.piece, NULL).moment);
      }
    }
  }
}

struct weights {
  double stiffness, damping;
};

// Minus the derivatives of a load by the displacement of its node, and by the reach.
struct node_jacobian {
  mat3 own, by_reach;
};

// `shear` is the derivative of the stream by the height.
static inline struct node_jacobian flow_jacobian(const struct piece_slopes *slopes,
                                                 struct weights weights, double passing,
                                                 vec3 shear) {
  mat3 own = mat_scale(weights.damping, slopes->by_flow);
  vec3 rising = vec_scale(weights.stiffness, mat_apply(slopes->by_flow, shear));
  own.row[0].z -= rising.x;
  own.row[1].z -= rising.y;
  own.row[2].z -= rising.z;
  return (struct node_jacobian){
      own,
      mat_scale(-weights.stiffness, mat_add_scaled(slopes->by_reach, -passing, slopes->by_flow))};
}

static inline struct node_jacobian with_inertia(struct node_jacobian tangent,
                                                const struct wet_batch *batch,
                                                const struct wet_node *node) {
  mat3 added = mat_axial(node->axis, 0, node->added_mass);
  mat3 turning = mat_add_outer(mat_scale(vec_dot(node->axis, node->lag), added), node->axis,
                               mat_apply(added, node->lag));
  return (struct node_jacobian){
      mat_add_scaled(tangent.own, square(batch->rate), added),
      mat_add_scaled(tangent.by_reach, batch->inertia_share * node->inverse_length, turning)};
}

struct batch_jacobians {
  struct wet_vectors shear;               // 1/s
  struct wet_vectors own[3], by_reach[3]; // by rows
};

static inline void put_rows(struct wet_vectors rows[3], long index, mat3 value) {
  wet_put(&rows[0], index, value.row[0]);
  wet_put(&rows[1], index, value.row[1]);
  wet_put(&rows[2], index, value.row[2]);
}

static inline mat3 rows_at(const struct wet_vectors rows[3], long index) {
  return mat_rows(wet_at(&rows[0], index), wet_at(&rows[1], index), wet_at(&rows[2], index));
}

static inline void find_jacobians(const struct wet_batch *batch, bool is_at_end,
                                  struct weights weights, struct batch_jacobians *found) {
  INDEPENDENT_ROUNDS
  for (long index = 0; index < batch->count; index++) {
    struct wet_node node = wet_node(batch, index, is_at_end);
    struct piece_slopes slopes = force_slopes(&node.incidence, node.law, node.force);
    struct node_jacobian tangent = with_inertia(
        flow_jacobian(&slopes, weights, batch->passing[index], wet_at(&found->shear, index)), batch,
        &node);
    put_rows(found->own, index, tangent.own);
    put_rows(found->by_reach, index, tangent.by_reach);
  }
}

// The end of an open rope stands in for the neighbour that it lacks.
static inline void add_node_jacobian(struct system *system, const struct wet_batch *batch,
                                     int index, const struct node_jacobian *tangent) {
  const struct rope *rope = batch->rope;
  int node = batch->first + index;
  int block = wet_block(batch, index);
  mat3 *own = system_diagonal(system, block);
  mat_accumulate(own, 1, &tangent->own);
  mat_accumulate(wet_block(batch, index + 1) == block
                     ? own
                     : &system_link(system, rope->first_element + node)->forward,
                 0.5, &tangent->by_reach);
  int before = rope->first_element + (node > 0 ? node : rope->element_count) - 1;
  mat_accumulate(wet_block(batch, index - 1) == block ? own
                                                      : &system_link(system, before)->backward,
                 -0.5, &tangent->by_reach);
}

// The fluid's acceleration varies with the height as its velocity does.
static void add_sheared_inertia(const struct immersion *immersion, const struct wet_batch *batch,
                                struct system *system) {
  for (long index = 0; index < batch->count; index++) {
    vec3 shear =
        fluid_shear(&immersion->model->fluid, immersion->stream_rate, wet_height(batch, index));
    vec3 axis = vec_unit(wet_reach(batch, index, batch->inertia_share));
    vec3 rising = vec_scale(batch->displaced_mass[index],
                            vec_add_scaled(shear, batch->added_mass, vec_across(shear, axis)));
    system_add_diagonal(system, wet_block(batch, index),
                        mat_add_outer(mat_zero(), rising, vec(0, 0, -1)));
  }
}

FOR_EACH_PROCESSOR
static void add_jacobians(const struct immersion *immersion, const struct wet_batch *batch,
                          struct weights weights, struct system *system) {
  const struct fluid *fluid = &immersion->model->fluid;
  struct batch_jacobians found;
  for (long index = 0; index < batch->count; index++) {
    wet_put(&found.shear, index, vec_zero());
  }
  for (long index = 0; fluid->profile.given && index < batch->count; index++) {
    wet_put(&found.shear, index, fluid_shear(fluid, immersion->stream, wet_height(batch, index)));
  }
  if (batch->inertia_share == 1) {
    find_jacobians(batch, true, weights, &found);
  } else {
    find_jacobians(batch, false, weights, &found);
  }
  for (int index = 0; index < batch->count; index++) {
    add_node_jacobian(
        system, batch, index,
        &(struct node_jacobian){rows_at(found.own, index), rows_at(found.by_reach, index)});
  }
  if (fluid->profile.given && vec_size(immersion->stream_rate) > 0) {
    add_sheared_inertia(immersion, batch, system);
  }
}

// Of the force by the angle of attack, and of the moment by everything.
FLATTENED static void add_twist_jacobian(const struct immersion *immersion,
                                         const struct wet_batch *batch, int index,
                                         struct weights weights, struct system *system) {
  struct immersed_node node = immersed_node(immersion, batch->rope, batch->first + index);
  const struct stencil *at = &node.stencil;
  vec3 shear = fluid_shear(&immersion->model->fluid, immersion->stream, node.height);
  struct piece_slopes slopes[2];
  twisting_slopes(&node.piece, slopes);
  struct node_jacobian force = flow_jacobian(&slopes[0], weights, node.passing, shear);
  struct node_jacobian moment = flow_jacobian(&slopes[1], weights, node.passing, shear);
  add_node_jacobian(system, batch, index, &force);
  system_add_diagonal(system, node.turn, mat_scale(-weights.stiffness, slopes[1].by_turn));
  system_add_border(system, at->block, node.turn,
                    (struct link){mat_scale(-weights.stiffness, slopes[0].by_turn), moment.own});
  system_add_border(system, at->next, node.turn,
                    (struct link){mat_zero(), mat_scale(0.5, moment.by_reach)});
  system_add_border(system, at->previous, node.turn,
                    (struct link){mat_zero(), mat_scale(-0.5, moment.by_reach)});
}

void immersion_add_jacobian(const struct immersion *immersion, double stiffness, double damping,
                            struct system *system) {
  struct weights weights = {stiffness, damping};
  struct wet_batch batch;
  for (batch.rope = NULL; next_wet_batch(immersion, &batch);) {
    add_jacobians(immersion, &batch, weights, system);
    for (int index = 0; has_twisting_foil(immersion, &batch) && index < batch.count; index++) {
      add_twist_jacobian(immersion, &batch, index, weights, system);
    }
  }
}

FOR_EACH_PROCESSOR
static void add_added_masses(const struct wet_batch *batch, struct sym_array masses) {
  struct wet_vectors diagonal;
  struct wet_vectors off;
  for (long index = 0; index < batch->count; index++) {
    sym3 mass = sym_axial(vec_unit(wet_reach(batch, index, 1)), 0,
                          batch->added_mass * batch->displaced_mass[index]);
    wet_put(&diagonal, index, mass.diagonal);
    wet_put(&off, index, mass.off);
  }
  for (long index = 0; index < batch->count; index++) {
    sym_add_at(masses, wet_block(batch, index),
               (sym3){wet_at(&diagonal, index), wet_at(&off, index)});
  }
}

FLATTENED void immersion_commit(const struct immersion *immersion, struct state *state,
                                vec3 *end_load) {
  const struct model *model = immersion->model;
  if (model->fluid.has_inertia) {
    sym_array_clear(state->added_mass, model->block_count);
  }
  struct wet_batch batch;
  for (batch.rope = NULL; next_wet_batch(immersion, &batch);) {
    if (batch.rope->material.has_added_mass) {
      add_added_masses(&batch, state->added_mass);
    }
    for (long index = 0; end_load && index < batch.count; index++) {
      int block = wet_block(&batch, index);
      if (block < model->point_count) {
        struct wet_node node = wet_node(&batch, index, false);
        end_load[block] =
            vec_add_scaled(vec_add(end_load[block], node.force), batch.inertia_share, node.inertia);
      }
    }
  }
}
