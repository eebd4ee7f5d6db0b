// A tramway at rest: its line calculation, its equilibrium, its checks and its refusals.
#include "support/judged.h"
#include "support/short_tramway.h"

#include <stdlib.h>

static const char SKYLINE[] = "tests/models/tramway-seilaplan.json";

// The exact elastic catenaries of a test line of SEILAPLAN.
TEST(a_loaded_skyline_has_its_known_sag_and_tensions) {
  funis_simulation *line = calculated(SKYLINE, "");
  funis_simulation *rest = solved(SKYLINE, "");
  funis_simulation *both[] = {line, rest};
  for (int index = 0; index < 2; index++) {
    assert_near(result(both[index], "carriers.0.carriage.z"), -100.257, index ? 0.02 : 0.001);
    assert_relative(result(both[index], "ropes.track_down.tension_max"), 120.0e3, 0.001);
    assert_relative(result(both[index], "ropes.track_up.tension_max"), 146.60e3, 0.001);
    assert_relative(result(both[index], "drive.tension_in"), 9.05e3, 0.003);
  }
  funis_destroy(line);
  funis_destroy(rest);
}

static void compare_line_with_statics(const char *overrides) {
  funis_simulation *line = calculated(SHORT_TRAMWAY, overrides);
  funis_simulation *rest = solved(SHORT_TRAMWAY, overrides);
  const char *lengths[] = {"carriers.0.carriage.x", "carriers.0.carriage.z",
                           "carriers.1.carriage.z", "tensioner.travel"};
  const char *forces[] = {"drive.tension_in", "drive.tension_out", "towers.t.track_up.force.z",
                          "towers.t.track_down.force.z", "towers.t.up.force.z"};
  for (size_t index = 0; index < sizeof lengths / sizeof *lengths; index++) {
    assert_near(result(line, lengths[index]), result(rest, lengths[index]), 0.1);
  }
  for (size_t index = 0; index < sizeof forces / sizeof *forces; index++) {
    double force = result(rest, forces[index]); // a roller's is a small share of the tension
    assert_near(result(line, forces[index]), force, 0.01 * larger(fabs(force), 20000));
  }
  funis_destroy(line);
  funis_destroy(rest);
}

TEST(the_line_calculation_agrees_with_the_mesh) {
  compare_line_with_statics("");
  compare_line_with_statics(TRACK_WEIGHT EIGHT_WHEELS "tramway.track.ropes=2");
  compare_line_with_statics(CIRCULATING "tramway.mesh=moving");
  compare_line_with_statics("temperature_change=-30 tramway.ice={'thickness':0.02,'density':600} "
                            "tramway.drive.at=bottom tramway.tensioner.at=top "
                            "tramway.tensioner.force=70000");
}

TEST(a_counterweight_keeps_the_tension_that_an_anchor_lets_rise) {
  funis_simulation *anchored = solved(SHORT_TRAMWAY, "tramway.carriers.count=1");
  assert_relative(result(anchored, "ropes.track_down.tension_max"), 250e3, 0.002);
  assert_above(result(anchored, "ropes.track_up.tension_max"), 290e3);
  funis_simulation *weighted = solved(SHORT_TRAMWAY, TRACK_WEIGHT "tramway.carriers.count=1");
  assert_relative(result(weighted, "ropes.track_up.tension_min"), 25000 * G, 0.003);
  assert_near(result(weighted, "wheels.track_down.travel"), 0, 0.005);
  assert_below(result(weighted, "wheels.track_up.travel"), -0.1);
  funis_destroy(anchored);
  funis_destroy(weighted);
}

TEST(two_track_ropes_act_as_one_of_twice_their_section) {
  funis_simulation *two = solved(SHORT_TRAMWAY, "tramway.track.ropes=2 fluid.velocity=[0,20,0] "
                                                "tramway.ice={'thickness':0.01,'density':600}");
  funis_simulation *one = solved(SHORT_TRAMWAY, "tramway.carriers.count=1");
  assert_relative(result(two, "track.up.top.tension_max"),
                  result(two, "ropes.track_up.tension_max") / 2, 1e-9);
  assert_relative(result(two, "worst.track_safety_factor.value"),
                  1e6 / result(two, "track.up.top.tension_max"), 1e-9);
  const struct material *bundle = &two->model.ropes->material;
  assert_relative(bundle->mass_per_length, 2 * (5 + 600 * PI * 0.01 * 0.04), 1e-12);
  assert_relative(bundle->normal_drag, 2 * one->model.ropes->material.normal_drag, 1e-12);
  assert_relative(result(two, "ropes.track_up.length"), result(one, "ropes.track_up.length"), 2e-5);
  funis_destroy(two);
  funis_destroy(one);
}

TEST(the_rockers_share_the_load_among_the_wheels) {
  funis_simulation *point = solved(SHORT_TRAMWAY, "");
  funis_simulation *long_one = solved(SHORT_TRAMWAY, EIGHT_WHEELS);
  assert_relative(result(long_one, "points.carriage_0_lower.load"),
                  result(long_one, "points.carriage_0_upper.load"), 1e-3);
  assert_relative(8 * result(long_one, "carriers.0.wheel_load"),
                  result(point, "carriers.0.wheel_load"), 0.005);
  funis_destroy(point);
  funis_destroy(long_one);
}

TEST(a_cabin_swings_out_in_a_side_wind_and_has_a_pendulum_s_mode) {
  funis_simulation *windy = solved(SHORT_TRAMWAY, "fluid.velocity=[0,15,0]");
  assert_relative(tan(result(windy, "carriers.1.swing_across")),
                  1.225 * 5 * 15 * 15 / 2 / (1200 * G), 0.01);
  funis_destroy(windy);
  funis_simulation *stiff = load(
      SHORT_TRAMWAY, "materials.track.EA=1e11 tramway.track.tension=5e7 tramway.carriers.count=1 "
                     "tramway.carriers.swing_damping=0 modes.count=2");
  assert_ok(stiff, funis_solve_modes(stiff));
  assert_relative(result(stiff, "modes.1.frequency"),
                  sqrt(G / (3 + 2000.0 / (1200 * 3))) / (2 * PI), 0.005);
  funis_destroy(stiff);
}

// On a taut, level line, each carriage also bears half of its side's haul rope.
TEST(resistance_and_acceleration_add_to_the_pull) {
  const char *level =
      "tramway.towers=null tramway.slack_carriers=null tramway.terrain=null "
      "tramway.top.z=0 tramway.carriers.position=150 tramway.drive.speed=2 "
      "materials.track.EA=1e11 tramway.track.tension=5e7 tramway.tensioner.force=5e5";
  funis_simulation *line =
      calculated(SHORT_TRAMWAY,
                 text("%s tramway.carriers.carriage.resistance=0.02 line.acceleration=0.5", level));
  double rope = 1.5 * 600;
  assert_relative(result(line, "drive.pull"),
                  0.02 * G * (3200 + rope / 2) + 0.5 * (3200 + rope + 2000 / 9.0), 0.01);
  funis_destroy(line);
}

TEST(the_line_calculation_writes_the_load_s_path_and_the_tables) {
  const char *folder = scratch_folder("tramway-line");
  funis_simulation *line = load(SHORT_TRAMWAY, "");
  assert_ok(line, funis_write_to(line, folder));
  assert_ok(line, funis_solve_line(line));
  const char *files[][2] = {{"path.csv", "\n0,up,100,"},
                            {"track.csv", "\nt,top,down,"},
                            {"towers.csv", "\ns,down,support,120,"},
                            {"spans.csv", "\ns,t,up,"},
                            {"pulleys.csv", "\ntop,drive,"}};
  for (size_t index = 0; index < sizeof files / sizeof *files; index++) {
    char *table = read_file(text("%s/%s", folder, files[index][0]));
    assert_non_null(table);
    assert_contains(table, files[index][1]);
    free(table);
  }
  // The least clearance is over the terrain's peak, wherever the cabins start.
  funis_simulation *there = solved(SHORT_TRAMWAY, "tramway.carriers.position=100");
  assert_near(result(line, "worst.clearance.value"), result(there, "clearance.carriers"), 0.5);
  assert_below(result(line, "worst.clearance.value"), result(there, "clearance.carriers") + 0.05);
  funis_destroy(there);
  funis_destroy(line);
}

static void assert_fails(const char *overrides, const char *checks) {
  funis_simulation *both[] = {calculated(SHORT_TRAMWAY, overrides),
                              solved(SHORT_TRAMWAY, overrides)};
  for (int index = 0; index < 2; index++) {
    assert_string_equal(failed_checks(both[index]), checks);
    funis_destroy(both[index]);
  }
}

TEST(each_limit_fails_where_it_should) {
  assert_fails("limits={'safety_factor':4,'track_safety_factor':3,'saddle_load':1e5,'clearance':2,"
               "'wheel_load':30000,'tower_load':1e4,'stroke':[-1,1]}",
               "");
  assert_fails("limits.safety_factor=4", "track_safety_factor");
  assert_fails("limits={'safety_factor':12,'track_safety_factor':3}", "safety_factor");
  assert_fails("limits.saddle_load=5e4", "saddle_load");
  assert_fails("limits.wheel_load=15000", "wheel_load");
  assert_fails("limits.tower_load=8e4", "tower_load");
  assert_fails("limits.clearance=12", "clearance");
  assert_fails(TRACK_WEIGHT "limits.stroke=[-0.1,1]", "stroke_min");
  assert_fails("limits.wheel_load=1e5 "
               "tramway.carriers.track_brake={'force':3e4,'slack_tension':30000}",
               "control");
}

TEST(a_track_rope_that_the_cold_lifts_off_its_saddle_is_found) {
  const char *cold = "tramway.towers.t.z=58.5 tramway.carriers.count=1 temperature_change=-150 "
                     "limits.tower_load=0 tramway.terrain=null";
  funis_simulation *both[] = {calculated(SHORT_TRAMWAY, cold), solved(SHORT_TRAMWAY, cold)};
  for (int index = 0; index < 2; index++) {
    assert_contains(entry_text(both[index], "incidents", "lift_off", "where"), "t.track_");
    assert_string_equal(failed_checks(both[index]), "tower_load");
    funis_destroy(both[index]);
  }
}

TEST(a_tramway_keeps_its_ropes_and_saddles_as_built) {
  funis_simulation *built = solved(SHORT_TRAMWAY, TRACK_WEIGHT);
  funis_simulation *lighter = solved(SHORT_TRAMWAY, TRACK_WEIGHT
                                     "tramway.track.tensioner.counterweight=20000 "
                                     "as_built={'tramway.track.tensioner.counterweight':25000}");
  assert_near(result(lighter, "ropes.track_up.length"), result(built, "ropes.track_up.length"), 0);
  assert_near(result(lighter, "ropes.haul.length"), result(built, "ropes.haul.length"), 0);
  assert_near(vec_distance(lighter->model.wheels[1].centre, built->model.wheels[1].centre), 0, 0);
  assert_true(built->model.wheels[1].is_saddle);
  assert_below(result(lighter, "wheels.track_up.travel"),
               result(built, "wheels.track_up.travel") - 0.2);
  funis_destroy(built);
  funis_destroy(lighter);
}

TEST(towers_are_read_from_a_table) {
  const char *path = text("%s/towers.csv", scratch_folder("tramway-table"));
  FILE *file = fopen(path, "w");
  assert_non_null(file);
  assert_true(fputs("name,x,z,radius,friction\nt,200,72,25,0.1\n", file) >= 0);
  assert_int_equal(fclose(file), 0);
  char *whole = realpath(path, NULL);
  funis_simulation *simulation = load(SHORT_TRAMWAY, text("tramway.towers=%s", whole));
  assert_near(simulation->model.wheels->radius, 25, 0);
  assert_near(simulation->model.wheels->friction, 0.1, 0);
  funis_destroy(simulation);
  free(whole);
}

TEST(an_impossible_layout_is_refused_with_its_cause) {
  static const char *const CASES[][2] = {
      {"tramway.towers.t.z=50", "tramway.towers.t.z: the empty track rope passes above"},
      {"tramway.towers.t.radius=null", "tramway.towers.t.radius: missing"},
      {"tramway.towers.t.x=400", "tramway.top.x: 300 is not 1 m beyond 't'"},
      {"tramway.towers.t.radius=2000", "tramway.towers.t.radius: the saddle does not fit"},
      {"tramway.slack_carriers.s.x=200", "tramway.slack_carriers.s.x: 200 is not within a span"},
      {"tramway.slack_carriers.t.x=50", "has this name too"},
      {"tramway.track.tension=3000", "the track rope has too little tension"},
      {"tramway.track.tension=null", "tramway.track: give either a tension"},
      {"tramway.track.length=310", "tramway.track: give either a tension"},
      {"tramway.tensioner.force=500", "the haul rope has too little tension"},
      {"tramway.tensioner.at=top tramway.drive.at=bottom tramway.tensioner.force=12000",
       "with carrier 0 at x = 70, the haul rope has too little tension"},
      {"tramway.length=600", "tramway.station_length: with carrier 0"},
      {"tramway.carriers.count=3", "only 1 or 2 can go to and fro"},
      {CIRCULATING "tramway.carriers.count=20", "a station takes one carrier at a time"},
      {"tramway.carriers.position=295", "position: 295 is not on the line"},
      {"tramway.carriers.carriage.wheels=4", "give both several wheels and a wheelbase"},
      {"tramway.carriers.track_brake.force=1e4", "track_brake: nothing sets it off"},
      {"limits.safety_factor=2 materials.track.breaking_force=null",
       "limits.track_safety_factor: needs"},
      {"limits.safety_factor=2 materials.haul.breaking_force=null", "limits.safety_factor: needs"},
      {"accidents.a={'kind':'fall','carrier':'0','time':1}", "carriages cannot fall off"},
      {"simulation.start=as_laid", "need their ropes to hang"},
      {"tramway.drive.speed=null", "tramway.drive.speed: give either"},
      {"materials.track.EI=100 materials.track.GJ=100", "remove EI from materials.track"},
      {"points.s_up={'at':[0,0,0],'fixed':true}", "points.s_up: the tramway has a part"},
      {"tramway.terrain=[[400,0],[500,0]]", "tramway.terrain: none of it lies under the line"}};
  for (size_t index = 0; index < sizeof CASES / sizeof *CASES; index++) {
    funis_status status = FUNIS_OK;
    funis_simulation *simulation = try_load(SHORT_TRAMWAY, CASES[index][0], &status);
    assert_contains(funis_error(simulation), CASES[index][1]);
    assert_int_equal(status, FUNIS_BAD_INPUT);
    funis_destroy(simulation);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_loaded_skyline_has_its_known_sag_and_tensions),
      cmocka_unit_test(the_line_calculation_agrees_with_the_mesh),
      cmocka_unit_test(a_counterweight_keeps_the_tension_that_an_anchor_lets_rise),
      cmocka_unit_test(two_track_ropes_act_as_one_of_twice_their_section),
      cmocka_unit_test(the_rockers_share_the_load_among_the_wheels),
      cmocka_unit_test(a_cabin_swings_out_in_a_side_wind_and_has_a_pendulum_s_mode),
      cmocka_unit_test(resistance_and_acceleration_add_to_the_pull),
      cmocka_unit_test(the_line_calculation_writes_the_load_s_path_and_the_tables),
      cmocka_unit_test(each_limit_fails_where_it_should),
      cmocka_unit_test(a_track_rope_that_the_cold_lifts_off_its_saddle_is_found),
      cmocka_unit_test(a_tramway_keeps_its_ropes_and_saddles_as_built),
      cmocka_unit_test(towers_are_read_from_a_table),
      cmocka_unit_test(an_impossible_layout_is_refused_with_its_cause),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
