// What only large models meet: local passes, the second thread, and statics on a fine mesh.
#include "support/support.h"

static const char CHAIRLIFT[] = "models/chairlift-moving.json";

// That they leave the answer alone is shown by the Siconos route, which has none.
TEST(local_passes_leave_about_two_whole_ones) {
  funis_simulation *lift = finished(CHAIRLIFT, "simulation.duration=1");
  assert_between(result(lift, "solver.newton_passes") / result(lift, "solver.steps"), 2, 2.5);
  funis_destroy(lift);
}

static void compare_threads(const char *model, const char *overrides) {
  funis_simulation *alone = finished(model, text("%s simulation.threads=1", overrides));
  funis_simulation *shared = finished(model, overrides);
  assert_true(alone->model.element_count >= SHARED_ELEMENTS);
  assert_null(alone->balance.system.worker);
  assert_memory_equal(alone->state.position, shared->state.position,
                      (size_t)alone->model.block_count * sizeof(vec3));
  assert_memory_equal(alone->channels.values, shared->channels.values,
                      (size_t)alone->channels.count * sizeof(double));
  funis_destroy(alone);
  funis_destroy(shared);
}

TEST(a_second_thread_changes_no_bit) {
  compare_threads(CHAIRLIFT, "ropeway.element_length=0.17 simulation.duration=0.05");
  compare_threads("models/conveyor-overland.json",
                  "simulation.duration=0.3 conveyor.bays_per_element=1");
}

TEST(a_fine_mesh_finds_the_equilibrium_of_a_coarse_one) {
  funis_simulation *coarse = solved(CHAIRLIFT, "");
  funis_simulation *fine = solved(CHAIRLIFT, "ropeway.element_length=0.06");
  assert_relative(result(fine, "ropes.haul.tension_max"), result(coarse, "ropes.haul.tension_max"),
                  5e-3);
  assert_near(result(fine, "tensioner.travel"), result(coarse, "tensioner.travel"), 0.005);
  funis_destroy(coarse);
  funis_destroy(fine);
}

TEST(a_step_leaves_the_caller_s_arithmetic_as_it_was) {
  funis_simulation *span = finished("models/shaken-span.json", "simulation.duration=0.1");
  volatile double least_normal = 0x1p-1022;
  assert_true(least_normal / 4 > 0);
  funis_destroy(span);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(local_passes_leave_about_two_whole_ones),
      cmocka_unit_test(a_second_thread_changes_no_bit),
      cmocka_unit_test(a_fine_mesh_finds_the_equilibrium_of_a_coarse_one),
      cmocka_unit_test(a_step_leaves_the_caller_s_arithmetic_as_it_was),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
