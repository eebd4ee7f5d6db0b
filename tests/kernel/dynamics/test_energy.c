// The energy balance as a check that can fail.
#include "support/support.h"

static double turnover(funis_simulation *simulation) {
  return result(simulation, "extremes.energy.kinetic.max") +
         result(simulation, "energy.dissipated");
}

// The step's own loss is summed force by force, and the residual from the stored energies.
TEST(the_loss_of_the_time_step_explains_the_whole_residual) {
  const char *runs[][2] = {{"models/belt-drive.json", "simulation.duration=1"},
                           {"models/tutorial.json", MOVING_MESH "simulation.duration=0.5"},
                           {"tests/models/bounce.json", ""},
                           {"tests/models/lands-aside.json", ""},
                           {"tests/models/tackle.json", "simulation.duration=0.1"}};
  for (size_t index = 0; index < sizeof runs / sizeof *runs; index++) {
    funis_simulation *run = finished(runs[index][0], runs[index][1]);
    assert_near(result(run, "energy.numerical_is_independent"), 1, 0);
    double residual = result(run, "energy.residual");
    assert_above(fabs(residual), 1e-5 * turnover(run));
    assert_near(residual + result(run, "energy.numerical"), 0, 1e-7 * turnover(run));
    funis_destroy(run);
  }
}

static double greatest_residual(funis_simulation *run) {
  assert_near(result(run, "energy.numerical_is_independent"), 0, 0);
  return larger(result(run, "extremes.energy.residual.max"),
                -result(run, "extremes.energy.residual.min"));
}

// A force that the balance left out would leave a residual that no refinement removes.
TEST(elsewhere_the_residual_vanishes_with_the_step_and_the_mesh) {
  const struct {
    const char *model, *common, *fine;
  } runs[] = {{"models/riser.json", "simulation.duration=1.5", "simulation.step=0.0125"},
              {"models/swinging-wire.json", "simulation.duration=0.5", "simulation.step=5e-4"},
              {"models/serpentine.json", "simulation.duration=0.06",
               "simulation.step=6.25e-5 ropes.belt.element_length=0.00125"}};
  for (size_t index = 0; index < sizeof runs / sizeof *runs; index++) {
    funis_simulation *coarse = finished(runs[index].model, runs[index].common);
    funis_simulation *fine =
        finished(runs[index].model, text("%s %s", runs[index].common, runs[index].fine));
    assert_below(greatest_residual(fine) / greatest_residual(coarse), 0.4);
    funis_destroy(coarse);
    funis_destroy(fine);
  }
  funis_simulation *belt = finished("models/conveyor-plant.json", "simulation.duration=6");
  assert_below(greatest_residual(belt), 1e-3 * result(belt, "energy.work"));
  funis_destroy(belt);
}

// Its end starts towards the other with a jerk, so the stiff rope goes slack and snaps taut again.
TEST(a_rope_that_snaps_taut_never_dissipates_less_than_nothing) {
  funis_simulation *drop = started(
      "{'materials': {'m': {'EA': 5e8, 'mass_per_length': 1, 'axial_damping': 1e-3}},"
      " 'points': {'a': {'at': [0, 0, 0], 'fixed': true}, 'b': {'at': [5, 0, 0], 'velocity': [-1, "
      "1, 0]}},"
      " 'ropes': {'r': {'material': 'm', 'path': ['a', 'b'], 'length': 5.2, 'elements': 40}},"
      " 'simulation': {'duration': 0.19, 'step': 0.001}}",
      "");
  double before = 0;
  while (funis_time(drop) < funis_duration(drop)) {
    assert_ok(drop, funis_step(drop));
    assert_above(result(drop, "energy.dissipated"), before - 1e-9);
    before = result(drop, "energy.dissipated");
  }
  assert_above(before, 1e-4);
  funis_destroy(drop);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_loss_of_the_time_step_explains_the_whole_residual),
      cmocka_unit_test(elsewhere_the_residual_vanishes_with_the_step_and_the_mesh),
      cmocka_unit_test(a_rope_that_snaps_taut_never_dissipates_less_than_nothing)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
