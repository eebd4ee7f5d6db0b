// The detachable gondola's stop, on its default mesh and steps and on half of each.
#include "support/judged.h"

static const char GONDOLA[] = "models/gondola-detachable.json";

TEST(the_detachable_gondola_s_stop_is_converged_and_balances_its_energy) {
  funis_simulation *usual = started(GONDOLA, "");
  double kinetic = result(usual, "energy.kinetic");
  step_to(usual, funis_duration(usual));
  assert_ok(usual, funis_finish(usual));
  double step = funis_duration(usual) / result(usual, "solver.steps");
  funis_simulation *fine =
      finished(GONDOLA, text("ropeway.mesh=in_place ropeway.element_length=0.3 simulation.step=%g",
                             0.05 / ceil(0.05 / (step / 2))));
  const char *close[] = {"braking.stop_time", "braking.stop_distance",
                         "extremes.ropes.haul.tension_max.max"};
  for (size_t index = 0; index < sizeof close / sizeof *close; index++) {
    assert_relative(result(usual, close[index]), result(fine, close[index]), 0.01);
  }
  assert_relative(result(usual, "worst.swing.value"), result(fine, "worst.swing.value"), 0.03);
  double imbalance = larger(result(usual, "extremes.energy.residual.max"),
                            -result(usual, "extremes.energy.residual.min"));
  assert_below(imbalance / kinetic, 0.01);
  assert_string_equal(failed_checks(usual), "");
  assert_string_equal(names_in(usual, "incidents"), "");
  funis_destroy(usual);
  funis_destroy(fine);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_detachable_gondola_s_stop_is_converged_and_balances_its_energy),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
