// Schedules, roots and the elastic catenary.
#include "base/decimal.h"
#include "base/isolation.h"
#include "base/root.h"
#include "support/support.h"

#include <float.h>
#include <stdlib.h>

// With CMOCKA_TEST_ABORT an assertion that fails ends the process.
static void assert_errors_are_small(void *context) {
  const double *errors = context;
  double worst = 0;
  for (int index = 0; index < 3; index++) {
    worst = larger(worst, errors[index]);
  }
  assert_int_equal(setenv("CMOCKA_TEST_ABORT", "1", 1), 0);
  assert_below(worst, 1);
}

TEST(a_nan_anywhere_among_the_errors_fails_a_test) {
  static struct diagnostics diagnostics;
  for (int place = 0; place < 4; place++) {
    double errors[4] = {0.1, 0.3, 0.2};
    errors[place] = NAN;
    struct isolated child;
    assert_true(isolate(assert_errors_are_small, errors, 60, &child, &diagnostics));
    assert_int_equal(child.ending, place < 3 ? ENDING_CRASHED : ENDING_RETURNED);
  }
  assert_true(isnan(smaller(NAN, 1)) && isnan(smaller(1, NAN)));
}

TEST(schedule_joins_rows_holds_its_ends_and_jumps) {
  struct schedule_row rows[] = {{1, {{2, 0, 0}}}, {3, {{6, 0, 0}}}, {3, {{-1, 0, 0}}}};
  struct schedule schedule = {.given = true, .row_count = 3, .rows = rows};
  assert_near(schedule_before(&schedule, 0).x, 2, 0);
  assert_near(schedule_before(&schedule, 2).x, 4, 1e-15);
  assert_near(schedule_before(&schedule, 3).x, 6, 0);
  assert_near(schedule_after(&schedule, 3).x, -1, 0);
  assert_near(schedule_next_jump(&schedule, 0), 3, 0);
  assert_true(isinf(schedule_next_jump(&schedule, 3)));
  assert_near(schedule_integral(&schedule, 0, 5).x, 2 + 8 - 2, 1e-14);
  assert_near(schedule_integral(&schedule, 2, 2.5).x, 2.25, 1e-14);
}

TEST(sine_has_its_exact_integral) {
  struct schedule sine = {.mean = {{1, 0, 0}}, .amplitude = {{3, 0, 0}}, .frequency = 0.25};
  assert_near(schedule_before(&sine, 1).x, 4, 1e-15);
  assert_near(schedule_integral(&sine, 0, 2).x, 2 + 12 / PI, 1e-14);
}

static double cube_less_two(double argument, void *context) {
  (void)context;
  return pow(argument, 3) - 2;
}

static double valley(double argument, void *context) {
  (void)context;
  return fabs(argument - 0.3);
}

TEST(roots_and_minima_are_found) {
  assert_near(find_root(cube_less_two, NULL, -50, 1000), cbrt(2), 1e-14);
  assert_near(find_root(cube_less_two, NULL, 2, 3), 2, 0);
  const double guesses[] = {1.3, 0, -49, 999, 2000, NAN};
  for (size_t index = 0; index < sizeof guesses / sizeof *guesses; index++) {
    assert_near(find_root_near(cube_less_two, NULL, guesses[index], -50, 1000), cbrt(2), 1e-14);
  }
  assert_near(find_minimum(valley, NULL, -1, 1), 0.3, 1e-6);
}

// Simpson's rule on the definition: the rope lies along its force, stretched by Hooke's law.
static vec3 integrate_shape(const struct catenary *span) {
  enum { INTERVALS = 4000 };
  vec3 end = span->from;
  for (int index = 0; index <= INTERVALS; index++) {
    vec3 force = vec_add_scaled(span->start_force, -span->length * index / INTERVALS, span->weight);
    double weight = index % INTERVALS == 0 ? 1 : 2 + 2 * (index % 2);
    end = vec_add_scaled(end,
                         weight * span->length / (3 * INTERVALS) *
                             (1 / vec_length(force) + 1 / span->axial_stiffness),
                         force);
  }
  return end;
}

TEST(catenary_reaches_its_far_end) {
  uint64_t seed = 1;
  double worst = 0;
  for (int trial = 0; trial < 200; trial++) {
    struct catenary span = {
        .to = vec(uniform(&seed, 20, 100), uniform(&seed, -50, 50), uniform(&seed, -100, 100)),
        .weight = vec(0, 0, -log_uniform(&seed, 0.1, 100)),
        .axial_stiffness = log_uniform(&seed, 1e4, 1e10)};
    span.length = vec_length(span.to) * uniform(&seed, 0.99, 2);
    catenary_hang(&span);
    worst = larger(worst, vec_distance(integrate_shape(&span), span.to) / span.length);
    worst =
        larger(worst, vec_distance(catenary_position(&span, span.length), span.to) / span.length);
  }
  assert_below(worst, 1e-8);
}

// An inextensible level span has tension H cosh(w a / 2H), whose least value is 0.75444 w a.
TEST(catenary_takes_the_taut_length_and_knows_its_least_tension) {
  struct catenary span = {.to = vec(100, 0, 0), .weight = vec(0, 0, -10), .axial_stiffness = 1e14};
  assert_true(catenary_stretch(&span, 2000 * cosh(0.25)));
  assert_relative(span.length, 400 * sinh(0.25), 1e-9);
  assert_relative(catenary_sag(&span), 200 * (cosh(0.25) - 1), 1e-8);
  assert_false(catenary_stretch(&span, 750));
  assert_relative(vec_length(span.start_force), 754.44, 1e-5);
}

TEST(a_stretched_catenary_has_its_tension_and_reaches_its_end) {
  uint64_t seed = 9;
  for (int round = 0; round < 2000; round++) {
    double slope = uniform(&seed, -1.57, 1.57);
    double tension = log_uniform(&seed, 1100, 1e6);
    struct catenary span = {.to = vec(100 * cos(slope), 0, 100 * sin(slope)),
                            .weight = vec(0, 0, -10)};
    span.axial_stiffness = tension * log_uniform(&seed, 10, 1e5);
    assert_true(catenary_stretch(&span, tension));
    assert_relative(vec_length(span.start_force), tension, 1e-8);
    assert_below(vec_distance(catenary_position(&span, span.length), span.to), 1e-8);
    assert_below(span.length, 110);
  }
}

TEST(a_plumb_span_is_stretched_like_one_that_leans_a_little) {
  const double tensions[] = {0.1, 900, 990, 5000}; // it weighs about 955 N
  for (int round = 0; round < 8; round++) {
    struct catenary plumb = {
        .to = vec(0, 0, round % 2 ? 100 : -100), .weight = vec(0, 0, -10), .axial_stiffness = 1e4};
    struct catenary leaning = plumb;
    leaning.to.x = 1e-7;
    assert_int_equal(catenary_stretch(&plumb, tensions[round / 2]),
                     catenary_stretch(&leaning, tensions[round / 2]));
    assert_relative(plumb.length, leaning.length, 1e-5);
    assert_near(plumb.start_force.z, leaning.start_force.z, 0.1);
  }
}

static void assert_digits(double value) {
  static const int DIGITS[] = {1, 8, 10, 12, 14, 15, MOST_DIGITS};
  for (size_t index = 0; index < sizeof DIGITS / sizeof *DIGITS; index++) {
    char expected[DECIMAL_SIZE];
    char found[DECIMAL_SIZE];
    format_text(expected, DECIMAL_SIZE, "%.*g", DIGITS[index], value);
    assert_int_equal(format_decimal(found, value, DIGITS[index]), strlen(expected));
    assert_string_equal(found, expected);
  }
}

// Fractions over a power of 2 end in a 5, which makes ties.
TEST(decimals_are_those_of_printf) {
  const double special[] = {0,      -0.0,    NAN,      INFINITY, -INFINITY,
                            5e-324, DBL_MIN, -DBL_MAX, 9.5,      0.25};
  for (size_t index = 0; index < sizeof special / sizeof *special; index++) {
    assert_digits(special[index]);
  }
  for (int power = -35; power <= 20; power++) {
    for (int away = -60; away <= 4; away++) {
      assert_digits(pow(10, power) * (1 + away * DBL_EPSILON / 2));
    }
  }
  uint64_t seed = 5;
  for (int round = 0; round < 10000; round++) {
    assert_digits(log_uniform(&seed, 1e-35, 1e20) * (round % 2 ? 1 : -1));
    assert_digits(ldexp(floor(log_uniform(&seed, 1, 1e15)), -(round % 24)));
  }
}

TEST(small_angles_are_those_of_atan2) {
  uint64_t seed = 4;
  for (int round = 0; round < 2000; round++) {
    double x = uniform(&seed, -1, 3);
    double y = log_uniform(&seed, 1e-9, 1) * (round % 2 ? x : -x);
    assert_true(fabs(angle_of(y, x) - atan2(y, x)) <= 4e-16 * fabs(atan2(y, x)));
  }
}

TEST(a_batch_is_reduced_and_a_nan_in_it_is_not_lost) {
  double terms[BATCH];
  for (int index = 0; index < BATCH; index++) {
    terms[index] = index % 2 ? index : -index;
  }
  assert_true(batch_sum(terms, 21) == -10 && batch_greatest(terms, 21) == 20);
  assert_true(batch_least(terms + 3, 50) == 3 && batch_find(terms, BATCH, 200) == 200);
  terms[77] = NAN;
  assert_true(isnan(batch_greatest(terms, BATCH)));
  assert_int_equal(batch_find(terms, BATCH, batch_greatest(terms, BATCH)), 77);
}

static void count_half(void *context, int half) {
  ((long *)context)[half]++;
}

TEST(a_crew_does_each_half_once) {
  struct worker_thread *worker = worker_create();
  long counts[2] = {0};
  for (int task = 0; task < 20000; task++) {
    worker_share(task % 7 ? worker : NULL, count_half, counts);
  }
  worker_destroy(worker);
  assert_true(counts[0] == 20000 && counts[1] == 20000);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_nan_anywhere_among_the_errors_fails_a_test),
      cmocka_unit_test(schedule_joins_rows_holds_its_ends_and_jumps),
      cmocka_unit_test(sine_has_its_exact_integral),
      cmocka_unit_test(roots_and_minima_are_found),
      cmocka_unit_test(catenary_reaches_its_far_end),
      cmocka_unit_test(catenary_takes_the_taut_length_and_knows_its_least_tension),
      cmocka_unit_test(a_stretched_catenary_has_its_tension_and_reaches_its_end),
      cmocka_unit_test(a_plumb_span_is_stretched_like_one_that_leans_a_little),
      cmocka_unit_test(decimals_are_those_of_printf),
      cmocka_unit_test(small_angles_are_those_of_atan2),
      cmocka_unit_test(a_batch_is_reduced_and_a_nan_in_it_is_not_lost),
      cmocka_unit_test(a_crew_does_each_half_once),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
