// Brakes on a ropeway's return wheel.
#include "support/judged.h"
#include "support/short_line.h"

#define IN_PLACE "ropeway.element_length=null simulation.step=null "

TEST(brakes_on_both_wheels_stop_a_level_line_in_momentum_over_their_force) {
  funis_simulation *steady = calculated(SHORT_LINE, "");
  for (int mesh = 0; mesh < 2; mesh++) {
    funis_simulation *line =
        started(SHORT_LINE, text("%s ropeway.drive.brakes.main={'torque':8000,'at':0.5} "
                                 "ropeway.bottom.brakes.other.torque=12000 simulation.duration=3.5",
                                 mesh ? IN_PLACE : ""));
    step_to(line, 0.4);
    assert_near(result(line, "wheels.bottom.brake_torque"), 0, 1e-9);
    step_to(line, 1.5);
    assert_relative(result(line, "wheels.bottom.brake_torque"), -12000, 1e-9);
    step_to(line, 3.5);
    assert_ok(line, funis_finish(line));
    double mass = 4 * result(line, "ropes.haul.length") + 12 * 150 + (2000.0 + 20000) / 4;
    assert_relative(result(line, "braking.stop_time"),
                    mass * 3 / (20000.0 / 2 + result(steady, "drive.pull")), 0.03);
    assert_below(fabs(result(line, "energy.residual")), 0.01 * mass * 9 / 2);
    assert_string_equal(names_in(line, "incidents"), "");
    funis_destroy(line);
  }
  funis_destroy(steady);
}

TEST(a_brake_of_the_return_wheel_cuts_the_motor_and_sets_off_the_drive_s) {
  static const char *const CAUSES[] = {"at=0.5", "overspeed=3.5"};
  for (int index = 0; index < 2; index++) {
    funis_simulation *line = finished(
        SHORT_LINE, text(IN_PLACE "ropeway.drive.speed=[[0,3],[1,4]] simulation.duration=1 "
                                  "ropeway.drive.brakes.main.torque=8000 "
                                  "ropeway.bottom.brakes.other.torque=12000 "
                                  "ropeway.bottom.brakes.other.%s",
                         CAUSES[index]));
    assert_near(result(line, "braking.trip_time"), 0.5, index ? 0.06 : 0);
    assert_near(result(line, "wheels.top.motor_torque"), 0, 1e-9);
    assert_relative(result(line, "wheels.top.brake_torque"), -8000, 1e-9);
    assert_null(warning_with(line, "nothing sets them off"));
    funis_destroy(line);
  }
}

TEST(a_brake_too_strong_for_the_return_wheel_s_groove_fails_the_stop) {
  funis_simulation *line =
      finished(SHORT_LINE, IN_PLACE "ropeway.bottom.brakes.other={'torque':1e6,'at':0.2} "
                                    "ropeway.bottom.friction=0.05 limits.friction_used.bottom=0.04 "
                                    "simulation.duration=3");
  assert_string_equal(entry_text(line, "incidents", "rope_slip", "where"), "wheels.bottom");
  assert_above(entry_number(line, "checks", "friction_used", "value"), 0.05);
  assert_contains(failed_checks(line), "friction_used control");
  assert_above(result(line, "braking.rope_slip"), 1);
  funis_destroy(line);
}

TEST(the_return_wheel_s_brake_holds_what_the_motor_cannot) {
  const char *weak = text("%s ropeway.drive.torque_limit=4000 ropeway.drive.speed=0 "
                          "ropeway.bottom.brakes.other={'at':9,'torque':",
                          STEEP_AND_LOADED);
  funis_simulation *free = solved(SHORT_LINE, STEEP_AND_LOADED);
  funis_simulation *held = solved(SHORT_LINE, text("%s50000}", weak));
  assert_relative(result(held, "drive.pull"), 2000, 1e-3);
  assert_relative(result(held, "wheels.bottom.pull"), result(free, "drive.pull") - 2000, 0.02);
  assert_string_equal(names_in(held, "incidents"), "");
  funis_simulation *slipping = calculated(SHORT_LINE, text("%s5000}", weak));
  assert_non_null(warning_with(slipping, "the brakes cannot hold the load"));
  funis_destroy(free);
  funis_destroy(held);
  funis_destroy(slipping);
}

TEST(a_brake_that_drags_on_the_return_wheel_adds_to_the_drive_s_pull) {
  funis_simulation *(*const analyses[])(const char *, const char *) = {calculated, started};
  for (int kind = 0; kind < 2; kind++) {
    funis_simulation *free = analyses[kind](SHORT_LINE, IN_PLACE);
    funis_simulation *line =
        analyses[kind](SHORT_LINE, IN_PLACE "ropeway.bottom.brake_torque=20000");
    assert_relative(result(line, "drive.pull") - result(free, "drive.pull"), 10000, 0.01);
    funis_destroy(free);
    funis_destroy(line);
  }
  funis_simulation *icy =
      calculated(SHORT_LINE, "ropeway.bottom.brake_torque=20000 ropeway.bottom.friction=0.03");
  assert_string_equal(entry_text(icy, "incidents", "rope_slip", "where"), "wheels.bottom");
  funis_destroy(icy);
}

TEST(a_run_that_is_resumed_before_the_overspeed_goes_on_to_the_bit) {
  static const char STOP[] = IN_PLACE "ropeway.drive.speed=[[0,3],[1,4]] ropeway.towers.b.y=3 "
                                      "ropeway.bottom.brakes.b={'torque':12000,'overspeed':3.5} "
                                      "simulation.output_interval=0.1 simulation.duration=";
  funis_simulation *whole = finished(SHORT_LINE, text("%s1", STOP));
  funis_simulation *first = load(SHORT_LINE, text("%s0.3", STOP));
  const char *folder = scratch_folder("return-brakes");
  assert_ok(first, funis_write_to(first, folder));
  assert_ok(first, funis_start(first));
  step_to(first, 0.3);
  assert_ok(first, funis_finish(first));
  funis_simulation *rest = load(SHORT_LINE, text("%s1", STOP));
  assert_ok(rest, funis_resume(rest, folder));
  step_to(rest, 1);
  assert_near(result(rest, "drive.speed"), result(whole, "drive.speed"), 0);
  assert_near(result(rest, "towers.b.up.lean"), result(whole, "towers.b.up.lean"), 0);
  assert_below(result(rest, "drive.speed"), 3.4);
  funis_destroy(whole);
  funis_destroy(first);
  funis_destroy(rest);
}

TEST(brakes_that_cannot_work_are_refused_or_warned_of) {
  static const char *const FAULTS[][2] = {
      {"ropeway.top.brake_torque=9000", "ropeway.top.brake_torque: this station drives"},
      {"ropeway.bottom.backstop=true ropeway.bottom.inertia=null", "needs ropeway.bottom.inertia"},
      {"ropeway.bottom.brakes.b.torque=9000 ropeway.top.inertia=null", "needs ropeway.top.inertia"},
      {"ropeway.bottom.brakes.b.torque=9000 ropeway.bottom.friction=0", "ropeway.bottom.friction"},
      {"ropeway.bottom.backstop=true ropeway.drive.speed=-1", "the speed asked for is backward"}};
  for (size_t index = 0; index < sizeof FAULTS / sizeof *FAULTS; index++) {
    funis_status status = FUNIS_OK;
    funis_simulation *line = try_load(SHORT_LINE, FAULTS[index][0], &status);
    assert_int_equal(status, FUNIS_BAD_INPUT);
    assert_contains(funis_error(line), FAULTS[index][1]);
    funis_destroy(line);
  }
  funis_simulation *idle = load(SHORT_LINE, "ropeway.bottom.brakes.b.torque=9000");
  assert_non_null(warning_with(idle, "ropeway.bottom.brakes: nothing sets them off"));
  funis_destroy(idle);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(brakes_on_both_wheels_stop_a_level_line_in_momentum_over_their_force),
      cmocka_unit_test(a_brake_of_the_return_wheel_cuts_the_motor_and_sets_off_the_drive_s),
      cmocka_unit_test(a_brake_too_strong_for_the_return_wheel_s_groove_fails_the_stop),
      cmocka_unit_test(the_return_wheel_s_brake_holds_what_the_motor_cannot),
      cmocka_unit_test(a_brake_that_drags_on_the_return_wheel_adds_to_the_drive_s_pull),
      cmocka_unit_test(a_run_that_is_resumed_before_the_overspeed_goes_on_to_the_bit),
      cmocka_unit_test(brakes_that_cannot_work_are_refused_or_warned_of),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
