#include "kernel/forces/rider_ties.h"

struct tie {
  int blocks[3];
  double shares[3];
  mat3 stiffness; // N/m
};

static struct tie tie_of(const struct balance *balance, int index) {
  const struct model *model = balance->model;
  struct anchor anchor = riding_of(balance)->rides[index].anchor;
  int point = model->riders[index].point;
  double stiffness = balance->cables.stiffness[anchor.element];
  vec3 direction = vec_unit(element_chord(model, balance->motion.origin, anchor.element));
  return (struct tie){
      {model->tail[anchor.element], model->head[anchor.element], point},
      {anchor.share - 1, -anchor.share, 1},
      mat_axial(direction, point_is_held_along(&model->points[point]) ? 0 : stiffness, stiffness)};
}

void add_tie_forces(const struct balance *balance, const struct motion *motion, vec3 *force) {
  for (int index = 0; index < balance->model->rider_count; index++) {
    struct tie tie = tie_of(balance, index);
    vec3 stretch = vec_zero();
    for (int part = 0; part < 3; part++) {
      stretch =
          vec_add_scaled(stretch, tie.shares[part], motion_position(motion, tie.blocks[part]));
    }
    for (int part = 0; part < 3; part++) {
      vec3 *own = &force[tie.blocks[part]];
      *own = vec_add_scaled(*own, -tie.shares[part], mat_apply(tie.stiffness, stretch));
    }
  }
}

void add_tie_jacobian(struct balance *balance) {
  for (int index = 0; index < balance->model->rider_count; index++) {
    struct tie tie = tie_of(balance, index);
    int element = riding_of(balance)->rides[index].anchor.element;
    for (int row = 0; row < 3; row++) {
      for (int column = 0; column < 3; column++) {
        riding_add_entry(balance, element, tie.blocks[row], tie.blocks[column],
                         mat_scale(tie.shares[row] * tie.shares[column], tie.stiffness));
      }
    }
    system_add_diagonal(&balance->system, balance->model->riders[index].block,
                        mat_isotropic(1e6 * balance->cables.stiffness[element]));
  }
}
