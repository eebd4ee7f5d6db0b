// The stops of the shipped tramways, on default settings and with mesh and step halved; and a
// collision.
#include "support/judged.h"
#include "support/short_tramway.h"

static void check_stop(const char *model, const char *halved, const char *const *names) {
  funis_simulation *usual = started(model, "");
  double kinetic = result(usual, "energy.kinetic");
  step_to(usual, funis_duration(usual));
  funis_simulation *fine = finished(model, halved);
  assert_relative(result(fine, "solver.nodes"), 2 * result(usual, "solver.nodes"), 0.1);
  for (; *names; names++) {
    check_between(result(usual, *names) / result(fine, *names), 0.99, 1.01, *names, __FILE__,
                  __LINE__);
  }
  double imbalance = larger(result(usual, "extremes.energy.residual.max"),
                            -result(usual, "extremes.energy.residual.min"));
  assert_below(imbalance / (kinetic + result(usual, "energy.dissipated")), 0.01);
  assert_string_equal(failed_checks(usual), "");
  funis_destroy(usual);
  funis_destroy(fine);
}

TEST(the_stop_on_the_track_brakes_is_converged) {
  check_stop("models/tramway.json",
             "simulation.step=0.0025 tramway.element_length=0.5 tramway.track.element_length=1.5",
             (const char *[]){"braking.stop_time", "carriers.0.track_brake.stop_time",
                              "carriers.0.track_brake.slide", "carriers.1.track_brake.slide",
                              "extremes.ropes.track_up.tension_max.max",
                              "extremes.ropes.track_down.tension_max.max", "worst.swing.value",
                              NULL});
}

TEST(the_stop_of_the_3s_is_converged) {
  check_stop("models/tricable.json",
             "simulation.step_tolerance=1.25e-5 tramway.mesh=in_place tramway.element_length=0.5 "
             "tramway.track.element_length=1.75",
             (const char *[]){"braking.stop_time", "braking.stop_distance",
                              "extremes.ropes.haul.tension_max.max",
                              "extremes.ropes.track_up.tension_max.max", NULL});
}

// The carriers below the cut run down the slope, and the lowest is held up in its station.
TEST(a_carrier_that_runs_into_another_is_an_incident) {
  funis_simulation *run =
      finished(SHORT_TRAMWAY, RAIL CIRCULATING
               "tramway.carriers.count=20 tramway.station_length=6 tramway.gauge=4 "
               "tramway.carriers.position=12 tramway.carriers.payload=null "
               "tramway.carriers.mass=100 tramway.tensioner.locked=true "
               "tramway.element_length=0.6 tramway.break={'at':305,'time':0} "
               "simulation.duration=5 simulation.step=0.025");
  assert_non_null(warning_with(run, "runs into the next"));
  funis_destroy(run);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_stop_on_the_track_brakes_is_converged),
      cmocka_unit_test(the_stop_of_the_3s_is_converged),
      cmocka_unit_test(a_carrier_that_runs_into_another_is_an_incident),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
