// A rope's end that is fastened to a slide, as a track rope is to its counterweight. The slide's
// wheel is in no rope's path, and a stiff spring ties the end to its centre.
#include "kernel/forces/linear_tie.h"

#define FOR_EACH_SLIDING_END(wheel, model)                                                         \
  for (const struct wheel *(wheel) = (model)->wheels;                                              \
       (wheel) < (model)->wheels + (model)->wheel_count; (wheel)++)                                \
    if (wheel_holds_end(wheel))

static bool has_sliding_ends(const struct model *model) {
  FOR_EACH_SLIDING_END (wheel, model) {
    return true;
  }
  return false;
}

static struct linear_tie tie_of(const struct wheel *wheel) {
  return (struct linear_tie){2,
                             {wheel->held_end.point, wheel->block},
                             {mat_isotropic(1), mat_add_outer(mat_zero(), wheel->slide.direction,
                                                              wheel_row(wheel, 0, -1))},
                             wheel->centre,
                             wheel->held_end.stiffness};
}

static void add_residual(const struct balance *balance, const struct motion *motion, vec3 *force) {
  FOR_EACH_SLIDING_END (wheel, balance->model) {
    struct linear_tie tie = tie_of(wheel);
    linear_tie_add_residual(&tie, motion, force);
  }
}

static void add_jacobian(struct balance *balance, struct jacobian_weights weights) {
  FOR_EACH_SLIDING_END (wheel, balance->model) {
    struct linear_tie tie = tie_of(wheel);
    linear_tie_add_jacobian(&tie, balance, weights);
  }
}

static struct spring_energy spring_energy(const struct model *model, const struct motion *motion) {
  struct spring_energy energy = {0};
  FOR_EACH_SLIDING_END (wheel, model) {
    struct linear_tie tie = tie_of(wheel);
    linear_tie_add_energy(&tie, motion, &energy);
  }
  return energy;
}

static void raise_scales(const struct balance *balance, struct force_scale *scales) {
  FOR_EACH_SLIDING_END (wheel, balance->model) {
    struct linear_tie tie = tie_of(wheel);
    linear_tie_raise_scales(&tie, balance, scales);
  }
}

const struct force_module SLIDING_END_FORCES = {
    .name = "Tensioners of track ropes",
    .applies = has_sliding_ends,
    .supports = {[WITH_RESPONSE] = {"No"}, [WITH_THETA] = {"No"}, [WITH_FRAME] = {"No"}},
    .add_residual = add_residual,
    .add_jacobian = add_jacobian,
    .spring_energy = spring_energy,
    .raise_scales = raise_scales,
};
