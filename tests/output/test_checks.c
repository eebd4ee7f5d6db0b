// Terrain, and the checks against a model's limits.
#include "support/short_line.h"
#include "support/support.h"

#include <stdio.h>
#include <string.h>

static const char ONE_SPAN[] =
    "ropeway.towers=null ropeway.carriers=null ropeway.element_length=0.05";

static const char *terrain_file(const char *content) {
  static char path[1024];
  format_text(path, sizeof path, "%s/terrain.csv", scratch_folder("terrain"));
  FILE *file = fopen(path, "w");
  assert_non_null(file);
  assert_true(fputs(content, file) >= 0);
  assert_int_equal(fclose(file), 0);
  return path;
}

// The check of that name; the summary is to be deleted.
static const cJSON *find_check(funis_simulation *simulation, const char *name, cJSON **summary) {
  *summary = cJSON_Parse(funis_summary(simulation));
  const cJSON *check = NULL;
  cJSON_ArrayForEach(check, tree_find(*summary, "checks")) {
    if (strcmp(cJSON_GetStringValue(tree_find(check, "name")), name) == 0) {
      break;
    }
  }
  assert_non_null(check);
  return check;
}

static void assert_check(funis_simulation *simulation, const char *name, bool ok, double value,
                         const char *where) {
  cJSON *summary = NULL;
  const cJSON *check = find_check(simulation, name, &summary);
  assert_string_equal(cJSON_IsTrue(tree_find(check, "ok")) == ok ? name : "misjudged", name);
  assert_near(cJSON_GetNumberValue(tree_find(check, "value")), value, 1e-9 * fabs(value));
  assert_contains(cJSON_GetStringValue(tree_find(check, "where")), where);
  cJSON_Delete(summary);
}

TEST(clearance_is_least_over_a_crest_between_two_nodes) {
  const char *sources[] = {"[[-5,-9],[20.1,-3],[65,-9]]",
                           terrain_file("x,z\n-5,-9\n20.1,-3\n65,-9\n")};
  double sag = 4 * G * 20.1 * 39.9 / (2 * 80000);
  for (int index = 0; index < 2; index++) {
    const char *overrides = text("%s ropeway.terrain=%s", ONE_SPAN, sources[index]);
    funis_simulation *line = load(SHORT_LINE, overrides);
    funis_simulation *lift = solved(SHORT_LINE, overrides);
    assert_ok(line, funis_solve_line(line));
    assert_near(result(lift, "clearance.rope"), 3 - sag, 2e-3);
    assert_near(result(line, "worst.clearance.value"), 3 - sag, 2e-3);
    funis_destroy(line);
    funis_destroy(lift);
  }
}

TEST(a_carrier_s_clearance_is_under_its_depth) {
  funis_simulation *lift =
      solved(SHORT_LINE,
             "ropeway.towers=null ropeway.terrain=[[-5,-3],[65,-3]] limits.clearance=0 "
             "ropeway.element_length=0.05 "
             "ropeway.carriers={'count':1,'offset':30,'mass':500,'hanger_length':2,'depth':0.5}");
  double sag = G * (500 * 60.0 / 4 + 4 * 3600.0 / 8) / 80000;
  assert_near(result(lift, "clearance.carriers"), 3 - 2.5 - sag, 0.01);
  assert_check(lift, "clearance", false, result(lift, "clearance.carriers"), "near (30.");
  assert_non_null(warning_with(lift, "below the terrain"));
  funis_destroy(lift);
}

TEST(a_bad_terrain_file_is_refused_by_line) {
  const char *faults[][2] = {{"x,z\n0,1\n5,high\n", "line 3"},
                             {"0,1\n9,2\n5,2\n", "rising x"},
                             {"x,z\n", "two"},
                             {"0,1,2\n70,1,2\n", "line 1"}};
  for (size_t index = 0; index < sizeof faults / sizeof *faults; index++) {
    funis_status status = FUNIS_OK;
    funis_simulation *lift =
        try_load(SHORT_LINE, text("ropeway.terrain=%s", terrain_file(faults[index][0])), &status);
    assert_int_equal(status, FUNIS_BAD_INPUT);
    assert_contains(funis_error(lift), "ropeway.terrain");
    assert_contains(funis_error(lift), faults[index][1]);
    funis_destroy(lift);
  }
}

static double least_of_towers(funis_simulation *lift, const char *quantity) {
  double least = INFINITY;
  for (int place = 0; place < 4; place++) {
    least = smaller(least, result(lift, text("extremes.towers.%c.%s.%s.min", "ab"[place / 2],
                                             place % 2 ? "down" : "up", quantity)));
  }
  return least;
}

TEST(each_check_holds_the_worst_of_its_result) {
  funis_simulation *lift =
      finished(SHORT_LINE,
               "ropeway.drive.trip_at=0.5 ropeway.drive.brake_torque=30000 simulation.duration=3 "
               "materials.haul.breaking_force=4e5 ropeway.towers.a.up.rollers=2 "
               "ropeway.carriers={'count':1,'offset':14,'mass':300,'hanger_length':2} "
               "limits={'safety_factor':5,'friction_used':0.2,'tower_load':1000,'roller_load':5000,"
               "'deceleration':1,'least_deceleration':1,'swing':0.2,'stroke':[-1,0]}");
  assert_check(lift, "safety_factor", false,
               4e5 / result(lift, "extremes.ropes.haul.tension_max.max"), "ropes.haul near");
  assert_check(lift, "friction_used", true, result(lift, "extremes.drive.friction_used.max"),
               "wheels.top");
  assert_check(lift, "tower_load", true, least_of_towers(lift, "load"), "towers.");
  assert_check(lift, "roller_load", false,
               smaller(result(lift, "extremes.towers.a.up.rollers.0.min"),
                       result(lift, "extremes.towers.a.up.rollers.1.min")),
               "towers.a.up.rollers");
  assert_check(lift, "deceleration", false, result(lift, "worst.deceleration.value"), "carriers.0");
  assert_between(result(lift, "worst.deceleration.value"),
                 result(lift, "braking.peak_deceleration"),
                 hypot(result(lift, "extremes.carriers.0.acceleration.x.min"),
                       result(lift, "extremes.carriers.0.acceleration.z.min")));
  assert_check(lift, "least_deceleration", true, 3 / result(lift, "braking.rest_time"),
               "wheels.top");
  assert_check(lift, "swing", false,
               larger(result(lift, "extremes.carriers.0.swing_along.max"),
                      -result(lift, "extremes.carriers.0.swing_along.min")),
               "carriers.0.swing_along");
  assert_check(lift, "stroke_min", true, result(lift, "extremes.tensioner.travel.min"), "bottom");
  assert_check(lift, "stroke_max", false, result(lift, "extremes.tensioner.travel.max"), "bottom");
  assert_near(result(lift, "failed_checks"), 5, 0);
  assert_near(result(lift, "worst.safety_factor.time"),
              result(lift, "extremes.ropes.haul.tension_max.time_of_max"), 0);
  funis_destroy(lift);
}

TEST(a_line_that_has_not_stopped_does_not_pass) {
  funis_simulation *lift =
      finished(SHORT_LINE, "ropeway.drive.trip_at=0 ropeway.drive.brake_torque=20000 "
                           "simulation.duration=0.5 limits={'least_deceleration':0.1}");
  assert_check(lift, "least_deceleration", false, (3 - result(lift, "drive.speed")) / 0.5, "top");
  assert_non_null(warning_with(lift, "has not stopped"));
  funis_simulation *running =
      finished(SHORT_LINE, "simulation.duration=0.1 limits.least_deceleration=0.1");
  assert_non_null(warning_with(running, "limits.least_deceleration is not checked"));
  funis_destroy(running);
  funis_destroy(lift);
}

TEST(an_end_stop_is_dated_from_when_it_is_reached) {
  funis_simulation *lift = finished(
      SHORT_LINE,
      "ropeway.carriers.payload.up=900 ropeway.tensioner.stroke=[-1e-3,1] simulation.duration=0.5");
  assert_non_null(warning_with(lift, "end stop, travel -0.001 m, at time 0 s"));
  funis_destroy(lift);
}

TEST(weather_without_effect_is_warned_of) {
  funis_simulation *lift = load(SHORT_LINE, "fluid.velocity=[0,9,0] temperature_change=-9");
  assert_non_null(warning_with(lift, "give its material a diameter"));
  assert_non_null(warning_with(lift, "give it a drag_area"));
  assert_non_null(warning_with(lift, "give a material a thermal_expansion"));
  funis_destroy(lift);
}

TEST(the_line_calculation_says_where_it_does_not_hold) {
  funis_simulation *lifted =
      calculated(SHORT_LINE, "ropeway.towers.a={'x':20,'z':-2,'radius':9,'kind':'support'} "
                             "ropeway.terrain=[[5,-20],[55,-20]] limits.clearance=1");
  assert_check(lifted, "clearance", false, result(lifted, "worst.clearance.value"), "clearance");
  assert_non_null(warning_with(lifted, "its figures do not hold here"));
  funis_simulation *tight = load(SHORT_LINE, "ropeway.length=100 ropeway.tensioner.stroke=[-1,1]");
  assert_int_equal(funis_solve_line(tight), FUNIS_BAD_INPUT);
  assert_contains(funis_error(tight), "far too short");
  funis_destroy(lifted);
  funis_destroy(tight);
}

// Sound numbers follow the lost one, and must not hide it.
TEST(a_number_that_is_lost_fails_its_check) {
  funis_simulation *line =
      calculated("models/chairlift-stop-up.json",
                 "materials.haul.breaking_force=1e7 limits={'safety_factor':1,'clearance':0}");
  assert_near(result(line, "failed_checks"), 0, 0);
  struct span_envelope *span = &line->line.envelope.spans[0][0];
  span->peak_tension = NAN;
  assert_near(result(line, "failed_checks"), 1, 0);
  span->clearance.height = NAN;
  assert_near(result(line, "failed_checks"), 2, 0);
  funis_destroy(line);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(clearance_is_least_over_a_crest_between_two_nodes),
      cmocka_unit_test(a_carrier_s_clearance_is_under_its_depth),
      cmocka_unit_test(a_bad_terrain_file_is_refused_by_line),
      cmocka_unit_test(each_check_holds_the_worst_of_its_result),
      cmocka_unit_test(a_line_that_has_not_stopped_does_not_pass),
      cmocka_unit_test(an_end_stop_is_dated_from_when_it_is_reached),
      cmocka_unit_test(a_number_that_is_lost_fails_its_check),
      cmocka_unit_test(weather_without_effect_is_warned_of),
      cmocka_unit_test(the_line_calculation_says_where_it_does_not_hold),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
