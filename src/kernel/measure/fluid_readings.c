#include "kernel/measure/fluid_readings.h"

#include "kernel/elements/fluid_nodes.h"

// In a cycle of the vortices. With the fewer, BDF2 damps a mode in resonance by a ratio of 0.8 %.
static const double SOUND_STEPS = 40;
static const double FEWEST_STEPS = 19.5;

static struct immersion present(const struct model *model, const struct state *state) {
  return immersion_of(model, state,
                      schedule_before(in_force(state, &model->fluid.velocity), state->time));
}

double scheduled_flow_speed(const struct model *model, const struct state *state) {
  double towing = 0;
  for (int index = 0; index < model->point_count; index++) {
    towing = larger(towing, schedule_peak(in_force(state, &model->points[index].velocity)));
  }
  const struct fluid *fluid = &model->fluid;
  return towing + schedule_peak(in_force(state, &fluid->velocity)) *
                      larger(1, schedule_peak(&fluid->profile));
}

double greatest_attack(const struct model *model, const struct state *state,
                       const struct rope *rope) {
  struct immersion immersion = present(model, state);
  double faint = 0.1 * scheduled_flow_speed(model, state);
  double greatest = 0;
  for (int node = 0; node < rope_node_count(rope); node++) {
    struct wetted_piece piece = immersed_node(&immersion, rope, node).piece;
    if (vec_length(vec_across(piece.flow, vec_unit(piece.reach))) > faint) {
      greatest = larger(greatest, fabs(wetted_load(&piece, NULL).attack));
    }
  }
  return greatest;
}

vec3 fluid_moment_on_half(const struct model *model, const struct state *state,
                          const struct rope *rope, int node, int element) {
  if (!model->fluid.twists || !rope->material.foil.twists) {
    return vec_zero();
  }
  struct immersion immersion = present(model, state);
  struct immersed_node at = immersed_node(&immersion, rope, node);
  return vec_scale(state->lengths.element[element] / at.stencil.span,
                   wetted_load(&at.piece, NULL).moment);
}

double shedding_step(const struct model *model, const struct state *state) {
  double step = INFINITY;
  for (int rope = 0; model->fluid.sheds && rope < model->rope_count; rope++) {
    struct immersion immersion = present(model, state);
    immersion.stream = schedule_after(in_force(state, &model->fluid.velocity), state->time);
    step = smaller(step, 2 * PI / (SOUND_STEPS * shedding_rate(&immersion, &model->ropes[rope])));
  }
  return step;
}

void watch_fluid(const struct model *model, const struct state *state,
                 struct diagnostics *diagnostics) {
  for (int index = 0; model->fluid.twists && index < model->rope_count; index++) {
    const struct rope *rope = &model->ropes[index];
    if (rope->material.foil.twists && greatest_attack(model, state, rope) > STALL_ANGLE) {
      warn(diagnostics,
           "ropes.%s: its foil meets the flow at more than %g rad, where a real one stalls, "
           "so its lift and drag are false; see its attack_max, and check that width_axis points "
           "downstream",
           rope->name, STALL_ANGLE);
    }
  }
  if (state->step_taken * FEWEST_STEPS > SOUND_STEPS * shedding_step(model, state)) {
    warn(diagnostics, "simulation.step is too coarse for the vortices, whose lift is then false: "
                      "they get fewer than 20 steps in a cycle, which lasts diameter / (strouhal x "
                      "speed); shorten it, or give simulation.step_tolerance");
  }
}

void warn_of_held_tow(const struct model *model, struct diagnostics *diagnostics) {
  for (int index = 0; model->fluid.given && index < model->point_count; index++) {
    const struct point *point = &model->points[index];
    if (vec_size(schedule_before(&point->velocity, 0)) > 0) {
      warn(diagnostics,
           "points.%s is held still here, so its speed causes no drag; to tow, fix it and "
           "give the opposite fluid.velocity, or use run",
           point->name);
      return;
    }
  }
}
