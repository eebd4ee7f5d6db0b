// Engine orders, accessories, one-way clutches and V grooves.
#include "support/flywheel.h"
#include "support/judged.h"
#include "support/support.h"

static const char RUN_UP[] = "models/serpentine-run-up.json";

#define COARSE "ropes.r.element_length=0.25 "

// The mean speed is 1 + t / 2 on a radius of 1, so the mean angle is t + t^2 / 4.
TEST(engine_orders_follow_the_crank_s_angle) {
  const char *const STEPS[] = {"", "simulation.step=null simulation.step_tolerance=1e-2"};
  for (int index = 0; index < 2; index++) {
    funis_simulation *run =
        started(FLYWHEEL,
                text(COARSE "wheels.w.rim_speed=[[0,1],[4,3]] wheels.w.orders={"
                            "'a':{'order':2,'amplitude':0.1},"
                            "'b':{'order':4.5,'amplitude_curve':[[0,0.02],[9,0.02]],'phase':1}} %s",
                     STEPS[index]));
    double start = wheel_spin(run->model.wheels, run->state.position);
    for (int time = 1; time <= 4; time++) {
      step_to(run, time);
      double angle = time + time * time / 4.0;
      assert_near(result(run, "wheels.w.rim_speed"),
                  (1 + time / 2.0) * (1 + 0.1 * sin(2 * angle) + 0.02 * sin(4.5 * angle + 1)),
                  1e-9);
      assert_near(
          wheel_spin(run->model.wheels, run->state.position) - start,
          angle + 0.05 * (1 - cos(2 * angle)) + 0.02 / 4.5 * (cos(1) - cos(4.5 * angle + 1)), 1e-8);
    }
    assert_near(result(run, "energy.residual"), -result(run, "energy.numerical"), 1e-3);
    funis_destroy(run);
  }
}

// 1000 v' = -(200 + 300 v) from 2 m/s, either way, until it stands.
TEST(an_accessory_resists_by_its_speed_and_never_drives) {
  for (int way = -1; way <= 1; way += 2) {
    funis_simulation *run =
        started(FLYWHEEL, text(COARSE "wheels.w.rim_speed=%d wheels.w.trip_at=1 "
                                      "wheels.idler.load_curve=[[0,200],[3,1100]] "
                                      "simulation.duration=7",
                               2 * way));
    assert_relative(result(run, "wheels.idler.pull"), -way * 800, 2e-3);
    step_to(run, 3);
    assert_relative(result(run, "wheels.w.rim_speed"), way * (8 * exp(-0.6) - 2) / 3, 3e-3);
    step_to(run, 7);
    assert_near(result(run, "wheels.idler.rim_speed"), 0, 1e-7);
    assert_relative(result(run, "energy.dissipated"), 800 * 2 + 2000, 0.01);
    funis_destroy(run);
  }
}

// The rotor of 200 kg slows by 0.5 m/s2 under its load, and the belt by 2 m/s2 to half its speed.
#define CLUTCHED                                                                                   \
  COARSE "wheels.w.rim_speed=[[1,2],[1.5,1],[3.5,1],[4,1.5]] wheels.idler.clutch.inertia=200 "     \
         "wheels.idler.load_curve=[[0,100],[3,100]] "

TEST(a_clutch_lets_its_rotor_run_on_and_takes_it_up_again) {
  funis_simulation *run = started(FLYWHEEL, CLUTCHED);
  assert_relative(result(run, "wheels.idler.pull"), -100, 1e-3);
  step_to(run, 2);
  assert_near(result(run, "wheels.idler.clutch.rotor_speed"), 1.5, 0.01);
  assert_near(result(run, "wheels.idler.clutch.overrun"), 0.5, 0.01);
  assert_near(result(run, "wheels.idler.brake_torque"), 0, 0);
  step_to(run, 3.9);
  assert_near(result(run, "wheels.idler.clutch.overrun"), 0, 1e-9);
  assert_relative(result(run, "wheels.idler.brake_torque"), -300, 0.03);
  assert_near(result(run, "energy.residual"), -result(run, "energy.numerical"), 1e-3);
  assert_below(fabs(result(run, "energy.residual")), 0.02 * result(run, "energy.dissipated"));
  funis_destroy(run);

  run = finished(FLYWHEEL, CLUTCHED "wheels.w.rim_speed=-1 simulation.duration=0.3");
  assert_non_null(warning_with(run, "wheels.idler has turned backward"));
  funis_destroy(run);
}

TEST(both_routes_agree_on_accessories) {
  assert_below(route_difference(FLYWHEEL,
                                CLUTCHED SOFT_BELT "wheels.w.rim_speed=[[0.03,2],[0.06,1.9]] "
                                                   "simulation.duration=0.1",
                                "siconos-nsn"),
               1e-6);
  assert_below(route_difference(FLYWHEEL,
                                COARSE SOFT_BELT "wheels.w.rim_speed=[[0,2],[1,1]] "
                                                 "wheels.idler.load_curve=[[0,200],[3,1100]] "
                                                 "simulation.duration=0.1",
                                "siconos-nsn"),
               1e-6);
}

// A belt that slides over a held wheel has the ratio exp(friction x pi / sin(half angle)).
TEST(a_v_groove_wedges_the_belt) {
  funis_simulation *run =
      finished(FLYWHEEL, "wheels.w.rim_speed=0.5 wheels.idler.inertia=null "
                         "wheels.idler.friction=0.1 wheels.idler.groove_angle=0.7 "
                         "simulation.duration=0.3");
  assert_relative(result(run, "wheels.idler.friction_used"), 0.1 / sin(0.35), 0.04);
  funis_destroy(run);
}

// The worst of the run-up is over by 0.5 s.
TEST(the_serpentine_passes_and_fails_without_its_clutch) {
  funis_simulation *run = finished(RUN_UP, "simulation.duration=0.5");
  assert_string_equal(failed_checks(run), "");
  assert_above(result(run, "extremes.wheels.alternator.clutch.overrun.max"), 0.1);
  funis_destroy(run);
  run = finished(RUN_UP, "simulation.duration=0.5 wheels.alternator.clutch=null "
                         "wheels.alternator.inertia=3.1e-3");
  assert_contains(failed_checks(run), "rope_slip");
  funis_destroy(run);
}

TEST(what_cannot_be_meant_is_refused) {
  const char *const FAULTS[][2] = {
      {"wheels.w.orders.a={'order':2}", "either this or an amplitude_curve"},
      {"wheels.w.orders.a={'order':2,'amplitude_curve':[[0,8],[9,2]]}", "not per cent"},
      {"wheels.idler.orders.a={'order':2,'amplitude':0.1}", "vary an imposed speed"},
      {"wheels.idler.load_curve=[[0,-1],[1,-2]]", "always resists"},
      {"wheels.w.clutch.inertia=1", "for a wheel that the rope turns"},
      {"wheels.w.groove_angle=40", "groove_angle"}};
  for (size_t index = 0; index < sizeof FAULTS / sizeof *FAULTS; index++) {
    funis_status status = FUNIS_OK;
    funis_simulation *run =
        try_load(FLYWHEEL, text("wheels.w.rim_speed=1 %s", FAULTS[index][0]), &status);
    assert_int_not_equal(status ? status : funis_start(run), FUNIS_OK);
    assert_contains(funis_error(run), FAULTS[index][1]);
    funis_destroy(run);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(engine_orders_follow_the_crank_s_angle),
      cmocka_unit_test(an_accessory_resists_by_its_speed_and_never_drives),
      cmocka_unit_test(a_clutch_lets_its_rotor_run_on_and_takes_it_up_again),
      cmocka_unit_test(both_routes_agree_on_accessories),
      cmocka_unit_test(a_v_groove_wedges_the_belt),
      cmocka_unit_test(the_serpentine_passes_and_fails_without_its_clutch),
      cmocka_unit_test(what_cannot_be_meant_is_refused)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
