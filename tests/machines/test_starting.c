// Fluid couplings, starters, staggered starts and S-curves.
#include "support/flywheel.h"
#include "support/judged.h"
#include "support/support.h"

static const char INCLINE[] = "models/conveyor-coupling.json";

// The flywheel's motor keeps within 0.01 % of 2 m/s, and its coupling gives 2000 N m x slip.
#define COUPLED                                                                                    \
  "simulation.start=rest wheels.w.torque_curve=[[1.9998,3000],[2,0],[2.0002,-3000]] "              \
  "ropes.r.element_length=0.25 "                                                                   \
  "wheels.w.coupling={'motor_inertia':0.01,'slip_curve':[[0,0],[1,2000]]} simulation.duration=8 "
// 500 N m at rest, and nothing at 2 m/s: a time constant of 4 s.
#define PLAIN                                                                                      \
  "simulation.start=rest ropes.r.element_length=0.25 wheels.w.torque_curve=[[-10,3000],[4,-500]] "
#define RUNNING "simulation.start=running simulation.duration=2 "

static double final(const char *model, const char *overrides, const char *name) {
  funis_simulation *run = finished(model, overrides);
  double value = result(run, name);
  funis_destroy(run);
  return value;
}

static void assert_refused(const char *model, const char *overrides, const char *message) {
  funis_status status = FUNIS_OK;
  funis_simulation *simulation = try_load(model, overrides, &status);
  assert_int_not_equal(status ? status : funis_start(simulation), FUNIS_OK);
  assert_contains(funis_error(simulation), message);
  funis_destroy(simulation);
}

TEST(d4_a_coupling_makes_as_much_heat_as_kinetic_energy) {
  const char *const VARIANTS[] = {
      "", "wheels.w.coupling.fill=[[0,0.2],[2,1]] wheels.w.starter.delay=0.333",
      "wheels.w.coupling.slip_curve=[[0,0],[0.03,700],[1,1000]] simulation.step=0.02",
      "simulation.step=null simulation.step_tolerance=1e-3",
      "simulation.scheme=theta simulation.theta=0.6"};
  for (size_t index = 0; index < sizeof VARIANTS / sizeof *VARIANTS; index++) {
    funis_simulation *run = finished(FLYWHEEL, text(COUPLED "%s", VARIANTS[index]));
    assert_relative(result(run, "energy.kinetic"), 2000, 0.003);
    assert_relative(result(run, "wheels.w.coupling.heat"), 2000, 0.01);
    assert_relative(result(run, "energy.work"), 4000, 0.01);
    assert_near(result(run, "energy.residual"), -result(run, "energy.numerical"), 1e-3);
    assert_string_equal(names_in(run, "incidents"), "");
    funis_destroy(run);
  }
}

// 1000 (2 - u) = 2000 (u / 2)^2, with the wheel held by its brake.
TEST(with_its_output_held_the_motor_settles_on_the_coupling_s_parabola) {
  funis_simulation *run = finished(
      FLYWHEEL, COUPLED "wheels.w.torque_curve=[[0,2000],[2,0]] wheels.w.brake_torque=5000 "
                        "wheels.w.coupling.motor_inertia=300 simulation.step=0.05");
  double speed = sqrt(5) - 1;
  assert_relative(result(run, "wheels.w.coupling.motor_speed"), speed, 1e-6);
  assert_relative(result(run, "wheels.w.coupling.loss"), 500 * pow(speed, 3), 1e-6);
  assert_contains(entry_text(run, "incidents", "stall", "text"),
                  "its fluid coupling passes only 763.9");
  funis_destroy(run);
}

// Both inertias end at the speed that shares their momentum.
TEST(a_tripped_motor_stays_coupled) {
  funis_simulation *run =
      started(FLYWHEEL, COUPLED "wheels.w.coupling.motor_inertia=500 wheels.w.trip_at=0.7");
  step_to(run, 0.7);
  double momentum =
      500 * result(run, "wheels.w.coupling.motor_speed") + 1000 * result(run, "wheels.w.rim_speed");
  step_to(run, 8);
  assert_relative(result(run, "wheels.w.rim_speed"), momentum / 1500, 2e-3);
  funis_destroy(run);
}

TEST(line_a_running_start_and_a_start_from_rest_agree) {
  funis_simulation *line = calculated(INCLINE, "");
  assert_null(funis_warning(line, 0));
  double pull = result(line, "drive.pull");
  double motor_speed = 4 - 0.1 * pull * 0.4 / 6500;
  double slip = 0.03 * pull * 0.4 / 6500 * square(4 / motor_speed);
  assert_relative(result(line, "drive.speed"), motor_speed * (1 - slip), 1e-5);
  assert_relative(result(line, "conveyor.motor_power"), pull * motor_speed / 0.95, 1e-4);
  assert_relative(result(line, "wheels.head.coupling.loss"), pull * motor_speed * slip / 0.95,
                  1e-3);
  const char *const NAMES[] = {"drive.speed", "drive.pull", "conveyor.motor_power",
                               "wheels.head.coupling.motor_speed"};
  for (int from_rest = 0; from_rest < 2; from_rest++) {
    funis_simulation *run = finished(INCLINE, from_rest ? "" : RUNNING);
    for (int index = 0; index < 4; index++) {
      assert_relative(result(run, NAMES[index]), result(line, NAMES[index]), 0.01);
    }
    assert_below(result(run, "extremes.wheels.head.motor_torque.max"),
                 from_rest ? 10000 : 1.01 * pull * 0.4);
    assert_below(fabs(result(run, "energy.residual")), 0.01 * result(run, "energy.dissipated"));
    assert_string_equal(names_in(run, "incidents"), "");
    assert_null(funis_warning(run, 0));
    funis_destroy(run);
  }
  funis_destroy(line);
}

TEST(a_coupling_that_cannot_start_the_load_is_named) {
#define SMALL "conveyor.drive.coupling.slip_curve=[[0,0],[0.03,3000],[1,4000]] "
  funis_simulation *run = finished(INCLINE, SMALL "simulation.duration=16");
  assert_contains(entry_text(run, "incidents", "stall", "text"), "its fluid coupling passes");
  assert_string_equal(failed_checks(run), "control");
  funis_destroy(run);
  assert_refused(INCLINE, SMALL RUNNING, "conveyor.drive.coupling: the motors and couplings give");

  funis_simulation *line =
      calculated(INCLINE, "conveyor.drive.coupling.slip_curve=[[0,0],[0.03,7000],[1,4000]]");
  assert_non_null(warning_with(line, "conveyor.drive.coupling cannot start this load"));
  funis_destroy(line);
  line = calculated(INCLINE, "conveyor.drive.coupling.slip_curve=[[0,0],[1,10000]]");
  assert_non_null(warning_with(line, "it is too small for this load"));
  funis_destroy(line);
  run = finished(INCLINE, RUNNING "conveyor.drive.coupling.slip_curve=[[0,0],[1,10000]]");
  assert_non_null(warning_with(run, "still slips at the end"));
  funis_destroy(run);
  line = calculated(INCLINE, "conveyor.drive.coupling.fill=1 "
                             "conveyor.drive.coupling.slip_curve=[[0,0],[0.03,7000],[1,90000]]");
  assert_non_null(warning_with(line, "holds the motor at"));
  funis_destroy(line);
}

TEST(a_coupling_that_slips_far_in_steady_running_fails_the_verdict) {
  const char *const FAULTS[][2] = {
      {"conveyor.drive.coupling.slip_curve=[[0,0],[1,10000]]", "stall"},
      {"conveyor.drive.coupling.slip_curve=[[0,0],[1,4000]] conveyor.profile=[[0,0],[140,-14]]",
       "runaway"}};
  for (int index = 0; index < 4; index++) {
    funis_simulation *analysis =
        (index % 2 ? finished : calculated)(INCLINE, text(RUNNING "%s", FAULTS[index / 2][0]));
    assert_string_equal(names_in(analysis, "incidents"), FAULTS[index / 2][1]);
    assert_string_equal(failed_checks(analysis), "control");
    funis_destroy(analysis);
  }
}

TEST(a_start_that_is_meant_to_be_late_is_no_stall_and_no_pass) {
  funis_simulation *run =
      finished(INCLINE, "conveyor.drive.starter.delay=20 simulation.duration=9");
  assert_string_equal(names_in(run, "incidents"), "");
  assert_contains(entry_text(run, "unchecked", "safety_factor", "why"), "has reached its speed");
  funis_destroy(run);
  // A dip of the voltage that is yet to come is no part of the start.
  run = finished(FLYWHEEL,
                 PLAIN "wheels.w.brake_torque=5000 simulation.duration=8 simulation.step=0.05 "
                       "wheels.w.starter.voltage=[[0,0.5],[1,1],[20,1],[21,0.7],[22,1]]");
  assert_string_equal(names_in(run, "incidents"), "stall");
  funis_destroy(run);
}

// The speed is 2 (1 - exp(-x)), where x is the integral of voltage^2 / resistance over 4 s.
TEST(a_starter_changes_the_curve_with_time) {
  const struct {
    const char *starter;
    double exposure;
  } STARTS[] = {{"{'delay':1.234}", 4 - 1.234},
                {"{'voltage':[[0,0.4],[3,1]]}", 3 * (0.16 + 0.4 + 1) / 3 + 1},
                {"{'delay':0.5,'rotor_resistance':[[1,4],[1,2],[2,2],[2,1]]}", 0.25 + 0.5 + 1.5}};
  for (int index = 0; index < 3; index++) {
    assert_relative(final(FLYWHEEL, text(PLAIN "wheels.w.starter=%s", STARTS[index].starter),
                          "wheels.w.rim_speed"),
                    -2 * expm1(-STARTS[index].exposure / 4), 1e-3);
  }
  // A running motor has its last voltage: 0.64 x 250 (2 - v) = 160.
  assert_relative(final(FLYWHEEL,
                        PLAIN RUNNING "wheels.w.starter.voltage=[[0,0.4],[3,0.8]] "
                                      "wheels.idler.torque=-160 ropes.r.element_length=0.05",
                        "wheels.w.rim_speed"),
                  1, 1e-3);
}

TEST(a_second_drive_waits_for_its_delay) {
  const char *const MOTORS[] = {
      "'share':0.5", "'torque_curve':[[0,3000],[3.8,3000],[4,0]],"
                     "'coupling':{'motor_inertia':50,'slip_curve':[[0,0],[0.03,1500],[1,2500]]}"};
  for (int index = 0; index < 2; index++) {
    funis_simulation *run =
        started(INCLINE,
                text("conveyor.drives.rear={'at':'tail','starter':{'delay':2},%s}", MOTORS[index]));
    assert_near(result(run, "wheels.tail.pull"), 0, 1);
    step_to(run, 2);
    assert_near(result(run, "extremes.wheels.tail.motor_torque.max"), 0, 0.5);
    step_to(run, 4);
    assert_above(result(run, "wheels.tail.motor_torque"), 2000);
    funis_destroy(run);
  }
}

TEST(both_routes_agree_on_a_coupling) {
  assert_below(
      route_difference(FLYWHEEL, COUPLED SOFT_BELT "simulation.duration=0.1", "siconos-nsn"), 1e-6);
}

TEST(an_s_curve_is_half_a_cosine) {
  funis_simulation *run =
      load(FLYWHEEL, "wheels.w.rim_speed={'s_curve':[[1,0],[3,4],[3,2],[4,2],[9,-1]]}");
  assert_ok(run, funis_start(run));
  const struct schedule *speed = &run->model.wheels->rim_speed;
  for (int sample = 0; sample <= 37; sample++) {
    double share = sample / 37.0;
    assert_near(schedule_before(speed, 1 + 2 * share).x, 2 * (1 - cos(PI * share)), 1e-10);
    assert_near(schedule_after(speed, 4 + 5 * share).x, 0.5 + 1.5 * cos(PI * share), 1e-10);
  }
  assert_near(schedule_integral(speed, 0, 10).x, 4 + 2 + 2.5 - 1, 1e-10);
  assert_near(schedule_next_jump(speed, 0), 3, 0);
  funis_destroy(run);
}

TEST(what_cannot_be_meant_is_refused) {
  const char *const FAULTS[][2] = {
      {"wheels.w.coupling.slip_curve=[[0,0],[3,2000],[100,3000]]", "not in per cent"},
      {"wheels.w.coupling.slip_curve=[[0.03,2000],[1,3000]]", "must begin with [0, 0]"},
      {"wheels.w.torque_curve=[[0,100],[2,100]]", "never falls to 0"},
      {"wheels.w.torque_curve=null wheels.w.rim_speed=2", "needs the torque_curve"},
      {"wheels.w.coupling.fill={'mean':0.5,'amplitude':0.1,'frequency':1}", "cannot follow a sine"},
      {"wheels.idler.starter.delay=1", "wheels.idler.starter: needs a motor"},
      {"wheels.w.torque={'s_curve':[[0,1]]}", "two or more rows"},
      {"wheels.w.coupling.fill={'s_curve':[[0,0],[1,2]]}", "wheels.w.coupling.fill"}};
  for (size_t index = 0; index < sizeof FAULTS / sizeof *FAULTS; index++) {
    assert_refused(FLYWHEEL, text(COUPLED "%s", FAULTS[index][0]), FAULTS[index][1]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(d4_a_coupling_makes_as_much_heat_as_kinetic_energy),
      cmocka_unit_test(with_its_output_held_the_motor_settles_on_the_coupling_s_parabola),
      cmocka_unit_test(a_tripped_motor_stays_coupled),
      cmocka_unit_test(line_a_running_start_and_a_start_from_rest_agree),
      cmocka_unit_test(a_coupling_that_cannot_start_the_load_is_named),
      cmocka_unit_test(a_coupling_that_slips_far_in_steady_running_fails_the_verdict),
      cmocka_unit_test(a_start_that_is_meant_to_be_late_is_no_stall_and_no_pass),
      cmocka_unit_test(a_starter_changes_the_curve_with_time),
      cmocka_unit_test(a_second_drive_waits_for_its_delay),
      cmocka_unit_test(both_routes_agree_on_a_coupling),
      cmocka_unit_test(an_s_curve_is_half_a_cosine),
      cmocka_unit_test(what_cannot_be_meant_is_refused)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
