// A search over a chairlift's brake, checked by runs of their own on both sides of each end.
#include "support/studied.h"
#include "support/support.h"

static const char TORQUE[] = "ropeway.drive.brakes.service.torque";
static const char LOADS[] =
    "'analysis': 'run', 'as_built': true, "
    "'set': {'ropeway.top.inertia': 100000, 'simulation.frame_interval': 0}, 'cases': {'up': {}, "
    "'down': {'ropeway.carriers.payload': {'down': 320}}, 'empty': {'ropeway.carriers.payload': "
    "null}, "
    "'both': {'ropeway.carriers.payload': {'up': 320, 'down': 320}}}";

TEST(every_stop_passes_just_inside_the_range_and_one_fails_just_outside) {
  assert_int_equal(
      run_study("models/tutorial.json",
                text("%s, 'search': {'key': '%s', 'from': 20000, 'to': 200000}", LOADS, TORQUE)),
      0);
  double least = study_number("search.least");
  double greatest = study_number("search.greatest");
  assert_between(least, 20001, greatest);
  assert_below(greatest, 199999);
  double values[] = {floor(0.99 * least), floor(1.01 * least), floor(0.99 * greatest),
                     floor(1.01 * greatest)};
  assert_int_equal(
      run_study("models/tutorial.json",
                text("%s, 'sweeps': {'torque': {'key': '%s', 'values': [%g, %g, %g, %g]}}", LOADS,
                     TORQUE, values[0], values[1], values[2], values[3])),
      0);
  assert_near(study_number(text("passing.0.%s", TORQUE)), values[1], 0);
  assert_near(study_number(text("passing.1.%s", TORQUE)), values[2], 0);
  assert_true(isnan(study_number(text("passing.2.%s", TORQUE))));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_stop_passes_just_inside_the_range_and_one_fails_just_outside),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
