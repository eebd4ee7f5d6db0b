// One build for all cases of a study, and the values at which they all pass.
#include "support/shell.h"
#include "support/studied.h"
#include "support/support.h"

#include <string.h>

static const char FLIPS[] = "tests/models/kind-flips.json";
static const char BARE[] =
    "'analysis': 'line', 'cases': {'full': {}, 'bare': {'ropeway.carriers': null}}";

TEST(a_study_warns_of_cases_that_are_built_differently) {
  assert_int_equal(run_study(FLIPS, BARE), 0);
  assert_contains(script_output(),
                  "towers.t1.up is a support in full, and a compression tower in bare");
  assert_contains(script_output(), "the cases differ in rope length");
  assert_int_equal(run_study(FLIPS, text("%s, 'as_built': false", BARE)), 0);
  assert_null(strstr(script_output(), "the cases differ"));
  assert_int_equal(run_study(FLIPS, text("%s, 'as_built': true", BARE)), 0);
  assert_null(strstr(script_output(), "the cases differ"));
  assert_string_equal(study_words("checks.0.case"), "bare");
  assert_below(study_number("checks.0.value"), 0);
}

TEST(only_a_length_that_was_not_asked_for_is_warned_of) {
  const char *model = "tests/models/tension-recut.json";
  const char *cases = "'analysis': 'static', 'results': ['ropes.w.length'], "
                      "'cases': {'ridden': {}, 'free': {'carriers': null}}";
  assert_int_equal(run_study(model, cases), 0);
  assert_contains(script_output(), "the cases differ in rope length");
  assert_int_equal(run_study(model, text("%s, 'as_built': true", cases)), 0);
  assert_relative(study_number("results.0.min"), study_number("results.0.max"), 1e-12);
  assert_int_equal(run_study(model, "'analysis': 'static', 'sweeps': {'t': {'key': "
                                    "'ropes.w.tension', 'values': [15000, 20000]}}"),
                   0);
  assert_null(strstr(script_output(), "the cases differ"));
}

// A weightless loop of 212.1 m, spliced under 400 kN. Its wheel travels 5.30e-7 m for each N more,
// and -0.0508 m in the cold. The rope carries half the force, and breaks at 1000 kN.
static int study_loop(double least_travel, const char *keys) {
  return run_study("tests/models/locked-cold.json",
                   text("'analysis': 'static', 'as_built': true, 'set': {'gravity': [0, 0, 0], "
                        "'wheels.a.slide.locked': false, "
                        "'limits.stroke': [%g, 1]}, "
                        "'cases': {'mild': {}, 'cold': {'temperature_change': -40}}, %s",
                        least_travel, keys));
}

static const char SEARCH[] = "'search': {'key': 'wheels.a.slide.force', 'from': 2e5, 'to': 1e6}";

TEST(a_search_finds_a_range_that_lies_between_its_first_values) {
  assert_int_equal(study_loop(-0.04, SEARCH), 0);
  assert_true(study_number("search.found") == 1);
  assert_relative(study_number("search.least"), 400e3 + (0.0508 - 0.04) / 5.30e-7, 4e-3);
  assert_between(study_number("search.greatest"), 0.995 * 2e6 / 4.5, 2e6 / 4.5);
  assert_string_equal(study_words("search.lower.case"), "cold");
  assert_string_equal(study_words("search.lower.check"), "stroke_min");
  assert_string_equal(study_words("search.upper.check"), "safety_factor");
  assert_contains(script_output(), "Search: every case passes with wheels.a.slide.force from 42");
}

TEST(a_search_that_finds_nothing_names_the_conflict) {
  assert_int_equal(study_loop(-0.01, SEARCH), 0);
  assert_true(study_number("search.found") == 0 && isnan(study_number("search.least")));
  assert_contains(study_words("search.conflict"),
                  "stroke_min fails in case cold from 200000 to 450000");
  assert_contains(study_words("search.conflict"), "safety_factor fails in case");
}

TEST(values_that_cannot_be_solved_do_not_hide_the_conflict) {
  assert_int_equal(run_study("models/tutorial.json",
                             "'analysis': 'line', 'as_built': true, 'set': {'limits': "
                             "{'safety_factor': 6, 'clearance': 4}}, 'search': {'key': "
                             "'ropeway.tensioner.force', 'from': 1000, 'to': 400000}"),
                   0);
  assert_true(study_number("search.found") == 0);
  assert_string_equal(study_words("search.lower.check"), "clearance");
  assert_string_equal(study_words("search.upper.check"), "safety_factor");
  assert_contains(script_output(), "cannot be solved counts as failing");
}

TEST(a_sweep_tells_which_values_pass_every_load_case) {
  assert_int_equal(study_loop(-0.04, "'sweeps': {'force': {'key': 'wheels.a.slide.force', "
                                     "'values': [400000, 430000, 460000]}}"),
                   0);
  assert_true(study_number("passing.0.wheels.a.slide.force") == 430000);
  assert_true(isnan(study_number("passing.1.wheels.a.slide.force")));
}

TEST(a_search_keeps_to_whole_numbers_and_to_its_bounds) {
  assert_int_equal(run_study(FLIPS,
                             "'analysis': 'line', 'set': {'limits': {'roller_load': 500}}, "
                             "'search': {'key': 'ropeway.towers.t1.rollers', 'from': 1, 'to': 2}"),
                   0);
  assert_true(study_number("search.trials") == 2);
  assert_true(study_number("search.least") == 1 && study_number("search.greatest") == 2);
  assert_string_equal(study_words("search.upper.check"), "");
}

TEST(a_faulty_search_is_refused) {
  const char *faults[][2] = {
      {"'search': {'key': 'ropeway.gage', 'from': 1, 'to': 2}", "did you mean 'gauge'"},
      {"'search': {'key': 'ropeway.gauge', 'from': 5, 'to': 5}", "search.to"},
      {"'set': {'limits': null}, 'search': {'key': 'ropeway.gauge', 'from': 5, 'to': 6}",
       "no limit"},
      {"'cases': {'a': {'ropeway.gauge': 4}}, 'search': {'key': 'ropeway.gauge', 'from': 5, 'to': "
       "6}",
       "would undo"},
      {"'as_built': true, 'cases': {'a': {'as_built': {}}}", "one build is to serve all"}};
  for (size_t index = 0; index < sizeof faults / sizeof *faults; index++) {
    assert_int_equal(run_study(FLIPS, text("'analysis': 'line', %s", faults[index][0])), 2);
    assert_contains(script_output(), faults[index][1]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_study_warns_of_cases_that_are_built_differently),
      cmocka_unit_test(only_a_length_that_was_not_asked_for_is_warned_of),
      cmocka_unit_test(a_search_finds_a_range_that_lies_between_its_first_values),
      cmocka_unit_test(a_search_that_finds_nothing_names_the_conflict),
      cmocka_unit_test(values_that_cannot_be_solved_do_not_hide_the_conflict),
      cmocka_unit_test(a_sweep_tells_which_values_pass_every_load_case),
      cmocka_unit_test(a_search_keeps_to_whole_numbers_and_to_its_bounds),
      cmocka_unit_test(a_faulty_search_is_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
