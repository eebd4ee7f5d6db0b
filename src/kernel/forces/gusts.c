#include "kernel/forces/gusts.h"

#include "kernel/forces/balance.h"

FOR_EACH_PROCESSOR
static void sum_harmonics(const struct gust_component *component, long stride, double time,
                          int first, int count, double *sums) {
  CLEAR(sums, count);
  for (long harmonic = 0; harmonic < GUST_HARMONICS; harmonic++) {
    const float *amplitudes = &component->amplitudes[2 * harmonic * stride + first];
    double cosine = cos(component->frequencies[harmonic] * time);
    double sine = sin(component->frequencies[harmonic] * time);
    INDEPENDENT_ROUNDS
    for (long index = 0; index < count; index++) {
      sums[index] += cosine * (double)amplitudes[index] + sine * (double)amplitudes[stride + index];
    }
  }
}

void find_gust_shares(const struct gusts *gusts, double time, int first, int count, vec3 *shares) {
  double risen = time < gusts->rise_time ? square(sin(PI / 2 * time / gusts->rise_time)) : 1;
  double sums[MOST_GUST_STATIONS];
  for (int way = 0; way < 3; way++) {
    sum_harmonics(&gusts->components[way], gusts->station_count, time, first, count, sums);
    for (int index = 0; index < count; index++) {
      shares[index].at[way] = risen * sums[index];
    }
  }
}

// Turns shares of the wind into m/s along x, y and z.
static mat3 axes_of_wind(const struct model *model, const struct state *state, double time) {
  vec3 wind = schedule_before(in_force(state, &model->fluid.velocity), time);
  vec3 across = hypot(wind.x, wind.y) > 0 ? vec_unit(vec(-wind.y, wind.x, 0)) : vec(0, 1, 0);
  return mat_rows(wind, vec_scale(vec_length(wind), across), vec_cross(wind, across));
}

vec3 middle_gust(const struct model *model, const struct state *state) {
  vec3 shares;
  find_gust_shares(model->fluid.gusts, state->time, model->fluid.gusts->station_count / 2, 1,
                   &shares);
  return mat_apply_transposed(axes_of_wind(model, state, state->time), shares);
}

static bool has_gusts(const struct model *model) {
  return model->fluid.gusts != NULL;
}

// For the step's end, at the places that the blocks will then have if they keep their velocities.
static void prepare_state(struct state *state, const struct balance *balance, double length) {
  const struct model *model = balance->model;
  const struct gusts *gusts = model->fluid.gusts;
  vec3 shares[MOST_GUST_STATIONS];
  find_gust_shares(gusts, state->time + length, 0, gusts->station_count, shares);
  mat3 axes = axes_of_wind(model, state, state->time + length);
  for (int block = 0; block < model->block_count; block++) {
    double place =
        state->position[block].at[gusts->axis] + length * state->velocity[block].at[gusts->axis];
    double number =
        clamp((place - gusts->first) / gusts->spacing, 0, gusts->station_count - 1.000001);
    int station = isfinite(number) ? (int)number : 0;
    state->gusts[block] = mat_apply_transposed(
        axes, vec_blend(shares[station], shares[station + 1], number - station));
  }
}

// The forces themselves are those of the fluid.
const struct force_module GUST_FORCES = {
    .name = "Gusts",
    .applies = has_gusts,
    .supports = {[WITH_FRAME] = {"No"}},
    .prepare_state = prepare_state,
};
