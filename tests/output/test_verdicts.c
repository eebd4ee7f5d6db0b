// What a verdict says of its limits: their use, what was left unchecked, and where it comes from.
#include "support/flywheel.h"
#include "support/judged.h"
#include "support/level_conveyor.h"
#include "support/shell.h"
#include "support/short_line.h"

static const char WEIGHT[] =
    "{'materials': {'m': {'EA': 1e6, 'mass_per_length': 1e-6, 'breaking_force': 9810}},"
    " 'points': {'top': {'at': [0, 0, 0], 'fixed': true}, 'load': {'at': [0, 0, -2], 'mass': 100}},"
    " 'ropes': {'r': {'material': 'm', 'path': ['top', 'load'], 'length': 2}},"
    " 'limits': {'safety_factor': 5}, 'simulation': {'duration': 1, 'step': 0.1}}";

static double check_number(funis_simulation *simulation, const char *name, const char *member) {
  return entry_number(simulation, "checks", name, member);
}

TEST(utilisation_is_one_at_the_limit_and_more_beyond) {
  const struct limits limits = {.stroke = {-1, 3}};
  const struct {
    enum finding_kind kind;
    double value, limit, expected;
  } rows[] = {{FINDING_SWING, 0.1, 0.4, 0.25},
              {FINDING_SAFETY_FACTOR, 2, 5, 2.5},
              {FINDING_SAFETY_FACTOR, 5, 5, 1},
              {FINDING_CLEARANCE, -1, 3, BEYOND_MEASURE},
              {FINDING_CLEARANCE, 1, 0, 0},
              {FINDING_CLEARANCE, -1, 0, BEYOND_MEASURE},
              {FINDING_CLEARANCE, -3, -2, 1.5},
              {FINDING_ROLL_BACK, 0, 0, 0},
              {FINDING_ROLL_BACK, 1, 0, BEYOND_MEASURE},
              {FINDING_LEAST_TRAVEL, -2, -1, 1.5},
              {FINDING_LEAST_TRAVEL, 2, -1, 0},
              {FINDING_GREATEST_TRAVEL, 2, 3, 0.5}};
  for (size_t index = 0; index < sizeof rows / sizeof *rows; index++) {
    assert_near(utilisation_of(&limits, rows[index].kind, rows[index].value, rows[index].limit),
                rows[index].expected, 1e-15);
  }
}

// A cabin of 500 kg hangs on a slope, in a wind that drags it by 1000 N.
TEST(rollers_towers_and_grips_have_their_limits) {
  funis_simulation *lift =
      solved(SHORT_LINE, "ropeway.towers={'a':{'x':30,'z':5,'rollers':4}} ropeway.resistance=0 "
                         "ropeway.carriers={'count':1,'offset':15,'mass':500,'drag_area':5} "
                         "fluid={'density':1,'velocity':[0,20,0]} "
                         "limits={'greatest_roller_load':1e4,'side_force':400,'grip_pull':1000}");
  assert_relative(check_number(lift, "side_force", "value"), 500, 0.1);
  assert_relative(check_number(lift, "grip_pull", "value"), 500 * G * sin(atan(5.0 / 30)), 0.02);
  assert_relative(check_number(lift, "greatest_roller_load", "value"),
                  result(lift, "towers.a.up.load") / 4, 0.02);
  assert_string_equal(failed_checks(lift), "side_force");
  assert_string_equal(summary_words(lift, "governing_check"), "side_force");
  funis_destroy(lift);
}

TEST(a_belt_s_lift_has_its_limit) {
  const char *hollow =
      "conveyor.profile=[[0,0],[70,0],[143,15]] conveyor.load_per_length=0 limits.lift=0.05";
  funis_simulation *lifted = calculated(LEVEL_CONVEYOR, hollow);
  funis_simulation *level = calculated(LEVEL_CONVEYOR, "limits.lift=0");
  assert_relative(check_number(lifted, "lift", "value"), result(lifted, "conveyor.lift"), 1e-12);
  assert_string_equal(failed_checks(lifted), "lift");
  assert_string_equal(names_in(level, "checks"), "lift");
  assert_string_equal(failed_checks(level), "");
  funis_destroy(lifted);
  funis_destroy(level);
}

TEST(a_limit_on_what_the_model_lacks_is_refused) {
  const char *keys[] = {"speed",      "roll_back",      "run_on",
                        "rope_slip",  "lift",           "greatest_roller_load",
                        "side_force", "friction_used.w"};
  for (size_t index = 0; index < sizeof keys / sizeof *keys; index++) {
    funis_status status = FUNIS_OK;
    funis_simulation *weight = try_load(WEIGHT, text("limits.%s=1", keys[index]), &status);
    assert_int_equal(status, FUNIS_BAD_INPUT);
    assert_contains(funis_error(weight), text("limits.%.13s", keys[index]));
    funis_destroy(weight);
  }
}

// Both wheels use ln(1500 / 1000) / pi = 0.129.
TEST(each_wheel_may_have_its_own_limit_on_friction) {
  const char *loaded = "wheels.w.rim_speed=0 wheels.idler.torque=-500 limits.friction_used";
  funis_simulation *both = solved(FLYWHEEL, text("%s={'w':0.3,'idler':0.1}", loaded));
  assert_string_equal(entry_text(both, "checks", "friction_used", "where"), "wheels.idler");
  assert_near(check_number(both, "friction_used", "limit"), 0.1, 0);
  assert_string_equal(failed_checks(both), "friction_used");
  funis_simulation *one = solved(FLYWHEEL, text("%s={'w':0.3}", loaded));
  assert_string_equal(failed_checks(one), "");
  assert_contains(entry_text(one, "unchecked", "friction_used", "why"), "wheels.idler");
  funis_destroy(both);
  funis_destroy(one);
}

// The drive slows at 1 m/s2 throughout, and the rope's surge throws the rest about.
TEST(deceleration_is_watched_beyond_the_drive) {
  const char *stop = "ropeway.drive.speed=[[0.1,3],[1.1,2]] simulation.duration=1.5 "
                     "limits.deceleration=1.1";
  const char *cases[][2] = {{"ropeway.carriers=null", "wheels.bottom"}, {"", "carriers."}};
  for (int index = 0; index < 2; index++) {
    funis_simulation *lift = finished(SHORT_LINE, text("%s %s", stop, cases[index][0]));
    assert_near(result(lift, "extremes.wheels.top.acceleration.min"), -1, 1e-6);
    assert_contains(entry_text(lift, "checks", "deceleration", "where"), cases[index][1]);
    assert_string_equal(failed_checks(lift), "deceleration");
    funis_destroy(lift);
  }
}

TEST(a_steady_state_lists_the_limits_of_a_stop_as_unchecked) {
  funis_simulation *both[] = {calculated("models/tutorial.json", ""),
                              solved("models/tutorial.json", "")};
  assert_string_equal(names_in(both[0], "unchecked"), "deceleration least_deceleration swing");
  assert_string_equal(names_in(both[1], "unchecked"), "deceleration least_deceleration");
  for (int index = 0; index < 2; index++) {
    assert_string_equal(failed_checks(both[index]), "");
    funis_destroy(both[index]);
  }
}

TEST(a_rope_without_a_breaking_force_keeps_the_safety_factor_from_passing) {
  funis_simulation *weight =
      solved(WEIGHT, "materials.n={'EA':1e6,'mass_per_length':0.1} "
                     "ropes.s={'material':'n','path':['top','load'],'length':2}");
  assert_above(check_number(weight, "safety_factor", "value"), 5);
  assert_string_equal(failed_checks(weight), "safety_factor");
  assert_contains(entry_text(weight, "unchecked", "safety_factor", "why"), "ropes.s");
  funis_destroy(weight);
}

TEST(a_clearance_over_a_part_of_the_line_does_not_pass) {
  const char *terrain = "ropeway.terrain=[[25,-3],[60,6],[110,23]]";
  funis_simulation *both[] = {calculated("models/tutorial.json", terrain),
                              solved("models/tutorial.json", terrain)};
  for (int index = 0; index < 2; index++) {
    assert_above(check_number(both[index], "clearance", "value"), 3);
    assert_string_equal(failed_checks(both[index]), "clearance");
    assert_contains(entry_text(both[index], "unchecked", "clearance", "why"),
                    "only 24 % of the line");
    funis_destroy(both[index]);
  }
}

TEST(no_check_of_a_run_that_is_cut_short_passes) {
  funis_simulation *weight = started(WEIGHT, "");
  step_to(weight, 0.5);
  assert_ok(weight, funis_finish(weight));
  assert_string_equal(failed_checks(weight), "safety_factor");
  assert_string_equal(names_in(weight, "unchecked"), "safety_factor");
  funis_destroy(weight);
}

TEST(a_strain_that_no_rope_survives_is_doubted) {
  const char *bare = "limits=null materials.m.breaking_force=null materials.m.mass_per_length=0.05";
  const struct {
    const char *load;
    bool is_doubted;
  } rows[] = {{"points.load.mass=3000", false},
              {"points.load.mass=8000", true},
              {"points.load.mass=2000 materials.m.EA=1e5", false},
              {"points.load.mass=6000 materials.m.EA=1e5", true}};
  for (int index = 0; index < 4; index++) {
    funis_simulation *weight = solved(WEIGHT, text("%s %s", bare, rows[index].load));
    assert_int_equal(warning_with(weight, "survives") != NULL, rows[index].is_doubted);
    funis_destroy(weight);
  }
}

TEST(a_summary_says_where_it_comes_from) {
  const char *overrides[] = {"", "", "ropeway.resistance=0.04"};
  funis_simulation *lines[3];
  for (int index = 0; index < 3; index++) {
    lines[index] = calculated("models/tutorial.json", overrides[index]);
  }
  const char *checksum = summary_words(lines[0], "provenance.model_checksum");
  assert_string_equal(summary_words(lines[1], "provenance.model_checksum"), checksum);
  assert_string_not_equal(summary_words(lines[2], "provenance.model_checksum"), checksum);
  assert_string_equal(summary_words(lines[2], "provenance.overrides.0"), overrides[2]);
  assert_string_equal(summary_words(lines[2], "provenance.model_file"), "models/tutorial.json");
  assert_string_equal(summary_words(lines[2], "provenance.version"), funis_version());
  for (int index = 0; index < 3; index++) {
    funis_destroy(lines[index]);
  }
}

TEST(a_study_fails_with_the_case_that_loses_control) {
  const char *script =
      text("cp tests/models/belt-stall.json $D/belt.json && cat >$D/study.json <<END\n"
           "{'model': 'belt.json', 'analysis': 'run', 'set': {'simulation.duration': 7, "
           "'limits.run_on': 1}, 'cases': {'weak': {}, 'strong': {'conveyor.drive.torque_limit': "
           "7000}}}\n"
           "END\n$F study $D/study.json -o $D/out --strict; test $? = 4 && "
           "cat $D/out/cases.csv $D/out/cases/weak/summary.json | head -40");
  assert_script(scratch_folder("verdicts"), script);
  assert_contains(script_output(), "FAILED control");
  assert_contains(script_output(), "control governs");
  assert_contains(script_output(), "nothing in this run gives it a value (in 2 of the cases");
  assert_contains(script_output(), "\"control\",1000,\"run_on\"\n");
  assert_contains(script_output(), "\"case\":\t\"weak\"");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(utilisation_is_one_at_the_limit_and_more_beyond),
      cmocka_unit_test(rollers_towers_and_grips_have_their_limits),
      cmocka_unit_test(a_belt_s_lift_has_its_limit),
      cmocka_unit_test(a_limit_on_what_the_model_lacks_is_refused),
      cmocka_unit_test(each_wheel_may_have_its_own_limit_on_friction),
      cmocka_unit_test(deceleration_is_watched_beyond_the_drive),
      cmocka_unit_test(a_steady_state_lists_the_limits_of_a_stop_as_unchecked),
      cmocka_unit_test(a_rope_without_a_breaking_force_keeps_the_safety_factor_from_passing),
      cmocka_unit_test(a_clearance_over_a_part_of_the_line_does_not_pass),
      cmocka_unit_test(no_check_of_a_run_that_is_cut_short_passes),
      cmocka_unit_test(a_strain_that_no_rope_survives_is_doubted),
      cmocka_unit_test(a_summary_says_where_it_comes_from),
      cmocka_unit_test(a_study_fails_with_the_case_that_loses_control),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
