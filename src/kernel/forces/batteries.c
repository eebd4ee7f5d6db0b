// The towers under roller batteries.
//
// The rockers of a battery are taken as turning by small angles. Any tree of them that shares the
// load equally then says one thing: the travels of its rollers add up to nothing.
#include "kernel/forces/balance.h"

enum { SPARE_NODES = 2 }; // on each side of a battery, for the shift of the mesh

static bool has_batteries(const struct model *model) {
  return model->battery_count > 0;
}

// m: of the battery's main pivot, towards the rope.
static double pivot_travel(const struct model *model, const struct battery *battery,
                           const vec3 *blocks) {
  double sum = 0;
  for (int index = 0; blocks && index < battery->count; index++) {
    sum += wheel_travel(&model->wheels[battery->first_wheel + index], blocks);
  }
  return sum / battery->count;
}

static double battery_travel(const struct model *model, const struct battery *battery,
                             const struct motion *motion) {
  return pivot_travel(model, battery, motion->origin) +
         pivot_travel(model, battery, motion->displacement);
}

static void add_residual(const struct balance *balance, const struct motion *motion, vec3 *force) {
  const struct model *model = balance->model;
  for (const struct battery *at = model->batteries; at < model->batteries + model->battery_count;
       at++) {
    double each = -at->stiffness * battery_travel(model, at, motion) / at->count;
    for (int index = 0; index < at->count; index++) {
      const struct wheel *roller = &model->wheels[at->first_wheel + index];
      force[roller->block].at[roller->travel_axis] += each;
    }
  }
}

// The rollers' travels fill the components of consecutive blocks; the system locks any left over.
static void add_battery_jacobian(const struct model *model, const struct battery *battery,
                                 double weight, struct system *system) {
  double each = weight * battery->stiffness / square(battery->count);
  mat3 block = mat_add_outer(mat_zero(), vec(each, each, each), vec(1, 1, 1));
  int last = model->wheels[battery->first_wheel + battery->count - 1].block;
  for (int first = model->wheels[battery->first_wheel].block; first <= last; first++) {
    system_add_diagonal(system, first, block);
    for (int second = first + 1; second <= last; second++) {
      system_add_border(system, first, second, (struct link){block, block});
    }
  }
}

static void add_jacobian(struct balance *balance, struct jacobian_weights weights) {
  const struct model *model = balance->model;
  for (int index = 0; index < model->battery_count; index++) {
    add_battery_jacobian(model, &model->batteries[index], weights.stiffness, &balance->system);
  }
}

static struct spring_energy spring_energy(const struct model *model, const struct motion *motion) {
  struct spring_energy energy = {0};
  for (const struct battery *at = model->batteries; at < model->batteries + model->battery_count;
       at++) {
    double travel = battery_travel(model, at, motion);
    energy.stored += at->stiffness * square(travel) / 2;
    energy.work -= at->stiffness * travel * pivot_travel(model, at, motion->displacement);
  }
  return energy;
}

// On a mesh in place the same nodes stay on a battery, and they get a short chain of their own.
static int list_cuts(const struct model *model, int *cuts) {
  int count = 0;
  for (int first = 0, last = 0; first < model->passage_count; first = ++last) {
    const struct passage *passages = model->passages;
    const struct wheel *wheel = &model->wheels[passages[first].wheel];
    const struct rope *rope = &model->ropes[passages[first].rope];
    if (!rope->flows || wheel->roller != 0 || wheel->opposed) {
      continue;
    }
    last += model->wheels[wheel->tower].roller_count - 1;
    int way = rope_wrap(rope, passages[last].laid_node - passages[first].laid_node) <
                      rope->element_count / 2
                  ? 1
                  : -1;
    if (cuts) {
      cuts[count] = rope_block(model, rope, passages[first].laid_node - way * SPARE_NODES);
      cuts[count + 1] = rope_block(model, rope, passages[last].laid_node + way * SPARE_NODES);
    }
    count += 2;
  }
  return count;
}

const struct force_module BATTERY_FORCES = {
    .name = "Roller batteries",
    .applies = has_batteries,
    .supports = {[WITH_FRAME] = {"No"}},
    .add_residual = add_residual,
    .add_jacobian = add_jacobian,
    .spring_energy = spring_energy,
    .list_cuts = list_cuts,
};
