// Two experiments in water, with their published inputs and nothing fitted.
#include "support/circling.h"
#include "support/support.h"

// N, the greatest at the top in the last two periods.
static double peak_force(double period, double radius, double step) {
  static char velocity[CIRCLING_SIZE];
  write_circling(velocity, period, radius);
  funis_simulation *chain = funis_create();
  assert_ok(chain, funis_override(chain, "points.top.velocity", velocity));
  assert_ok(chain,
            funis_override(chain, "simulation",
                           text("{'duration': %g, 'step': %g}", CIRCLING_PERIODS * period, step)));
  assert_ok(chain, funis_load_file(chain, "tests/models/chain.json"));
  assert_ok(chain, funis_start(chain));
  step_to(chain, (CIRCLING_PERIODS - 2) * period);
  double peak = 0;
  while (funis_time(chain) < funis_duration(chain)) {
    assert_ok(chain, funis_step(chain));
    peak = larger(peak, vec_length(vector_result(chain, "points.top.force")));
  }
  funis_destroy(chain);
  return peak;
}

// Bergdahl, Palm, Eskilsson and Lindahl (2016).
TEST(m1_a_chain_in_a_tank_has_the_measured_peak_forces) {
  const double periods[] = {1.25, 3.5};
  const double steps[] = {0.0025, 0.0175};
  const double radii[] = {0.075, 0.1, 0.125, 0.15, 0.2};
  const double measured[2][5] = {{42.5, 46.8, 54.1, 60.4, 70.3}, {27.8, 31.5, 37.5, 42.5, 50.1}};
  double mean_error = 0;
  for (int row = 0; row < 2; row++) {
    for (int column = 0; column < 5; column++) {
      double peak = peak_force(periods[row], radii[column], steps[row]);
      assert_relative(peak, measured[row][column], 0.08);
      mean_error += fabs(peak / measured[row][column] - 1) / 10;
    }
  }
  assert_below(mean_error, 0.035);
}

// Chaplin et al. (2005). The added mass and EA are assumed, and GJ does not touch these modes. The
// top slides up and down under its tension.
static const char RISER[] =
    "{'materials': {'pipe': {'EA': 5.5e6, 'EI': 29.9, 'GJ': 23, 'mass_per_length': 1.847,"
    "                        'diameter': 0.028, 'added_mass': 1}},"
    " 'fluid': {'density': 1000},"
    " 'points': {'foot': {'at': [0, 0, 0], 'fixed': true},"
    "            'top': {'at': [0, 0, 13.12], 'fixed': 'xy', 'force': [0, 0, 813]}},"
    " 'ropes': {'riser': {'material': 'pipe', 'path': ['foot', 'top'], 'length': 13.12, "
    "'elements': 100}},"
    " 'modes': {'count': 14}}";

TEST(m2_a_riser_in_still_water_has_the_measured_frequencies) {
  const double measured[] = {0.633, 1.329, 1.954, 2.625, 3.312, 4.028, 4.753};
  funis_simulation *riser = load(RISER, "");
  assert_ok(riser, funis_solve_modes(riser));
  for (int mode = 0; mode < 14; mode++) { // each comes in two planes
    assert_relative(result(riser, text("modes.%d.frequency", mode)), measured[mode / 2], 0.05);
  }
  funis_destroy(riser);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(m1_a_chain_in_a_tank_has_the_measured_peak_forces),
      cmocka_unit_test(m2_a_riser_in_still_water_has_the_measured_frequencies),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
