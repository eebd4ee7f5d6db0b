// The variance, the spectrum and the coherence of gusts, and the loads that they give.
#include "kernel/forces/gusts.h"
#include "support/support.h"

// So taut and damped that its ends feel the drag at once.
static const char SPAN[] =
    "{'materials': {'m': {'EA': 1e9, 'mass_per_length': 0.5, 'diameter': 0.02,"
    "  'drag': {'normal': 1, 'tangential': 0}}},"
    " 'fluid': {'density': 1.2, 'velocity': [0, 20, 0],"
    "  'gusts': {'intensity': 0.2, 'rise_time': 0}},"
    " 'points': {'a': {'at': [0, 0, 0], 'fixed': true}, 'b': {'at': [40, 0, 0], 'fixed': true}},"
    " 'ropes': {'r': {'material': 'm', 'path': ['a', 'b'], 'tension': 4e6, 'elements': 40}},"
    " 'simulation': {'duration': 3, 'step': 0.01}}";

enum { SAMPLES = 256 };

// From Kaimal's spectrum, the variance below f is 1 - (1 + 6 f L / U)^(-2/3) of the whole.
TEST(the_variance_is_that_of_the_intensity) {
  const double shares[3] = {1, 0.8, 0.5};
  const double scales[3] = {100, 100.0 / 3, 100.0 / 12};
  for (int is_kaimal = 0; is_kaimal < 2; is_kaimal++) {
    funis_simulation *span = load(SPAN, is_kaimal ? "fluid.gusts.spectrum=kaimal"
                                                  : "fluid.gusts.highest_frequency=1000");
    vec3 mean = vec_zero();
    vec3 variance = vec_zero();
    uint64_t seed = 1;
    for (int sample = 0; sample < 8000; sample++) {
      vec3 gust;
      find_gust_shares(span->model.fluid.gusts, uniform(&seed, 0, 1e6), sample % 7, 1, &gust);
      mean = vec_add_scaled(mean, 1.0 / 8000, gust);
      variance = vec_add_scaled(variance, 1.0 / 8000, vec_multiply(gust, gust));
    }
    for (int way = 0; way < 3; way++) { // so many samples scatter by 1.6 %
      double kept = is_kaimal ? 1 - pow(1 + 6 * 2 * scales[way] / 20, -2.0 / 3) : 1;
      assert_relative(variance.at[way], kept * square(0.2 * shares[way]), 0.05);
      assert_near(mean.at[way], 0, 0.008);
    }
    funis_destroy(span);
  }
}

struct cross_spectra {
  double power[2], shared; // s, of the gusts along the wind at two stations, over its speed
};

// Adds the periodogram of one record, under Hann's window. It is eight periods long.
static void add_record(const struct gusts *gusts, double frequency, int apart, double start,
                       double weight, struct cross_spectra *sum) {
  double step = 8 / frequency / SAMPLES;
  double parts[2][2] = {{0}};
  for (int sample = 0; sample < SAMPLES; sample++) {
    vec3 shares[MOST_GUST_STATIONS];
    find_gust_shares(gusts, start + sample * step, 0, apart + 1, shares);
    double window = square(sin(PI * sample / SAMPLES));
    for (int end = 0; end < 2; end++) {
      parts[end][0] += window * shares[end ? apart : 0].x * cos(2 * PI * frequency * sample * step);
      parts[end][1] += window * shares[end ? apart : 0].x * sin(2 * PI * frequency * sample * step);
    }
  }
  weight *= 2 * step / (3.0 / 8 * SAMPLES);
  for (int end = 0; end < 2; end++) {
    sum->power[end] += weight * (square(parts[end][0]) + square(parts[end][1]));
  }
  sum->shared += weight * (parts[0][0] * parts[1][0] + parts[0][1] * parts[1][1]);
}

// 200 records give a spectrum to 7 % and a coherence to 0.04, and the bounds are 2.5 times that.
TEST(the_spectrum_and_the_coherence_are_as_stated) {
  const double frequencies[3] = {0.04, 0.15, 0.6};
  struct cross_spectra sums[3] = {0};
  double distance = 0;
  for (int seed = 0; seed < 200; seed++) {
    funis_simulation *span = load(SPAN, text("fluid.gusts.seed=%d", seed));
    distance = 8 * span->model.fluid.gusts->spacing;
    for (int index = 0; index < 3; index++) {
      add_record(span->model.fluid.gusts, frequencies[index], 8, 0, 1.0 / 200, &sums[index]);
    }
    funis_destroy(span);
  }
  for (int index = 0; index < 3; index++) {
    double wanted = square(0.2) * 4 * 5 / pow(1 + 70.8 * square(5 * frequencies[index]), 5.0 / 6);
    assert_relative(sums[index].power[0], wanted, 0.18);
    assert_relative(sums[index].power[1], wanted, 0.18);
    assert_near(sums[index].shared / sqrt(sums[index].power[0] * sums[index].power[1]),
                exp(-10 * frequencies[index] * distance / 20), 0.1);
  }
}

// A profile of 1 makes the step solve for the drag, where it would otherwise predict it.
TEST(ropes_carriers_and_bodies_feel_the_gust_where_they_are) {
  const char *const parts[] = {
      "", "fluid.profile=[[0,1],[9,1]]", "carriers.c={'rope':'r','at':20,'mass':1,'drag_area':1}",
      "ropes.r.path=['a','m','b'] "
      "points.m={'at':[20,0,0],'body':{'mass':1,'inertia':[1,1,1],'drag_area':1}}"};
  for (int index = 0; index < 4; index++) {
    funis_simulation *span = finished(
        SPAN, text("fluid.gusts.rise_time=1 fluid.gusts.highest_frequency=0.5 %s", parts[index]));
    vec3 middle = vec_add(vec(0, 20, 0), vector_result(span, "fluid.gust"));
    assert_above(fabs(middle.y - 20), 0.5);
    double drag = index < 2 ? 0 : 0.6 * vec_length(middle) * middle.y;
    for (int block = 0; block < span->model.block_count; block++) {
      vec3 wind = vec_add(vec(0, 20, 0), span->state.gusts[block]);
      drag += 0.6 * 0.02 * 1.004 * span->state.lengths.node[block] * hypot(wind.y, wind.z) * wind.y;
    }
    assert_relative(result(span, "points.a.force.y") + result(span, "points.b.force.y"), drag,
                    0.01);
    assert_below(fabs(result(span, "energy.residual")), 1e-3 * result(span, "energy.work"));
    funis_destroy(span);
  }
}

TEST(a_seed_repeats_whatever_the_mesh_and_the_step) {
  funis_simulation *spans[] = {finished(SPAN, ""),
                               finished(SPAN, "ropes.r.elements=9 simulation.step=0.02"),
                               finished(SPAN, "fluid.gusts.seed=2")};
  assert_near(result(spans[1], "fluid.gust.y"), result(spans[0], "fluid.gust.y"), 0);
  assert_above(fabs(result(spans[2], "fluid.gust.y") - result(spans[0], "fluid.gust.y")), 0.01);
  for (int index = 0; index < 3; index++) {
    funis_destroy(spans[index]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_variance_is_that_of_the_intensity),
      cmocka_unit_test(the_spectrum_and_the_coherence_are_as_stated),
      cmocka_unit_test(ropes_carriers_and_bodies_feel_the_gust_where_they_are),
      cmocka_unit_test(a_seed_repeats_whatever_the_mesh_and_the_step)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
