// The line calculation under acceleration, wind, ice and single carriers, against statics and runs.
#include "support/judged.h"

static const char SMEARS[] = "tests/models/line-smears.json";
static const char GONDOLA[] = "benchmarks/gondola-2300.json";
static const char TUTORIAL[] = "models/tutorial.json";
static const char *const SIDES[] = {"up", "down"};

static double once(funis_simulation *simulation, const char *name) {
  double value = result(simulation, name);
  funis_destroy(simulation);
  return value;
}

TEST(l1_one_cabin_fails_a_tower_and_a_clearance_that_the_smeared_load_passes) {
  funis_simulation *line = calculated(SMEARS, "");
  assert_near(result(line, "towers.t1.up.load_min"), 1380, 300);
  assert_relative(result(line, "spans.up.1.sag_max"), 0.64, 0.03);
  assert_relative(entry_number(line, "checks", "clearance", "value"), 1.99, 0.03);
  assert_string_equal(failed_checks(line), "tower_load roller_load clearance");
  assert_string_equal(summary_words(line, "towers.t1.up.kind"), "compression");
  assert_string_equal(summary_words(line, "towers.t2.up.kind"), "support");
  assert_above(result(line, "towers.t1.up.force.z"), 11000);
  assert_below(result(line, "spans.up.1.sag"), 0.2);
  funis_destroy(line);
}

TEST(one_loaded_cabin_among_empty_ones_is_found_wherever_it_starts) {
  funis_simulation *line = calculated(SMEARS, "ropeway.carriers.payload.numbers=[4,4]");
  assert_relative(result(line, "spans.up.1.sag_max"), 0.64, 0.03);
  assert_below(result(line, "towers.t1.up.load_min"), 1700);
  funis_destroy(line);
}

// P L / 4 T + w L^2 / 8 T in the level span of 30 m.
TEST(a_carrier_from_outside_the_fleet_counts_too) {
  funis_simulation *line = calculated(
      SMEARS, "ropeway.carriers=null carriers.crate={'rope':'haul','at':400,'mass':900}");
  assert_relative(result(line, "spans.down.0.sag_max"), G * (900 * 7.5 + 10.3 * 112.5) / 28e4,
                  0.01);
  funis_destroy(line);
}

TEST(l2_the_pull_changes_by_the_moving_mass_times_the_acceleration) {
  double steady = once(calculated(GONDOLA, ""), "drive.pull");
  for (int way = -1; way <= 1; way += 2) {
    funis_simulation *line = calculated(GONDOLA, text("line.acceleration=%g", 0.3 * way));
    double pull = result(line, "drive.pull");
    assert_relative(pull - steady, 0.3 * way * 132e3, 0.01);
    assert_relative(result(line, "drive.torque"), 3.2 * pull + 0.3 * way * 3e5 / 3.2, 1e-9);
    funis_destroy(line);
  }
}

TEST(acceleration_is_along_the_running_direction_with_the_drive_at_either_end) {
  for (int variant = 0; variant < 4; variant++) {
    char keys[256];
    format_text(keys, sizeof keys,
                "ropeway.resistance=0 ropeway.top.inertia=25000 ropeway.drive.at=%s "
                "ropeway.drive.speed=%d",
                variant % 2 ? "bottom" : "top", variant / 2 ? -6 : 6);
    double change =
        once(calculated(GONDOLA, text("%s line.acceleration=0.3", keys)), "drive.pull") -
        once(calculated(GONDOLA, keys), "drive.pull");
    assert_relative(change, (variant / 2 ? -0.3 : 0.3) * 132e3, 0.02);
  }
}

// The cabins are split in eight, so that statics has the smeared load. Returns the relative
// difference in travel.
static double compare_with_statics(const char *overrides) {
  char keys[512];
  format_text(keys, sizeof keys,
              "ropeway.drive.speed=0 ropeway.carriers={'spacing':9,'mass':106.25,'drag_area':0.625,"
              "'payload':{'up':100}} limits=null %s",
              overrides);
  funis_simulation *line = calculated(GONDOLA, keys);
  funis_simulation *rest = solved(GONDOLA, keys);
  double forces = 0;
  double sags = 0;
  for (int place = 0; place < 28; place++) {
    char name[64];
    format_text(name, sizeof name, "towers.t%d.%s.force", 1 + place / 2, SIDES[place % 2]);
    vec3 force = vector_result(rest, name);
    forces = larger(forces, vec_distance(vector_result(line, name), force) /
                                larger(vec_length(force), 2e4));
    format_text(name, sizeof name, "spans.%s.%d.sag", SIDES[place % 2], 1 + place / 2);
    sags =
        larger(sags, fabs(result(line, name) - result(rest, name)) / larger(result(rest, name), 2));
  }
  assert_below(forces, 0.02);
  assert_below(sags, 0.02);
  return once(line, "tensioner.travel") / once(rest, "tensioner.travel") - 1;
}

TEST(l3_wind_ice_and_cold_act_as_in_statics) {
  assert_near(compare_with_statics("fluid.velocity=[0,30,0]"), 0, 0.02);
  assert_near(compare_with_statics(
                  "ropeway.ice={'thickness':0.025,'density':600} fluid.velocity=[5,-15,2]"),
              0, 0.02);
  assert_near(compare_with_statics("temperature_change=-30"), 0, 0.02);
}

TEST(l3_so_does_a_bare_rope_as_built) {
  double length = once(solved(GONDOLA, ""), "ropes.haul.length");
  assert_near(compare_with_statics(text("ropeway.carriers=null ropeway.length=%.6f", length)), 0,
              0.02);
  assert_near(
      compare_with_statics(
          "ropeway.carriers=null as_built={'ropeway.carriers':{'spacing':9,'mass':106.25}}"),
      0, 0.02);
}

TEST(ice_weighs_on_the_rope_as_it_was_spliced_and_slows_its_modes) {
  static const char ICE[] = "ropeway.ice={'thickness':0.03,'density':900}";
  double ice = 900 * PI * (square(0.0465) - square(0.0165));
  for (int moving = 0; moving < 2; moving++) {
    const char *mesh = moving ? "ropeway.element_length=0.5" : "";
    funis_simulation *bare = solved(TUTORIAL, mesh);
    funis_simulation *iced = solved(TUTORIAL, text("%s %s", mesh, ICE));
    funis_simulation *laden =
        solved(TUTORIAL, text("%s ropeway.loads.ice.force_per_length=[0,0,%.9g]", mesh, -ice * G));
    assert_near(result(iced, "ropes.haul.length"), result(bare, "ropes.haul.length"), 2e-3);
    assert_relative(result(iced, "spans.up.2.sag"), result(laden, "spans.up.2.sag"), 2e-3);
    assert_above(result(iced, "spans.up.2.sag") / result(bare, "spans.up.2.sag"), 1.1);
    funis_destroy(bare);
    funis_destroy(iced);
    funis_destroy(laden);
  }
  double frequencies[2];
  for (int heavy = 0; heavy < 2; heavy++) {
    funis_simulation *lift = load(
        TUTORIAL, text("ropeway.carriers=null limits=null ropeway.drive.speed=0 modes.count=2 %s",
                       heavy ? text("materials.haul.mass_per_length=%.9g", 4.2 + ice) : ICE));
    assert_ok(lift, funis_solve_modes(lift));
    frequencies[heavy] = once(lift, "modes.0.frequency");
  }
  assert_relative(frequencies[0], frequencies[1], 2e-3);
}

TEST(a_load_lies_on_the_spans_that_it_names) {
  static const char LOAD[] =
      "ropeway.carriers=null limits=null ropeway.drive.speed=0 ropeway.loads.snow={"
      "'force_per_length':[0,0,-80],'spans':{'side':'down','from':'t2','to':"
      "'t3'}}";
  funis_simulation *line = calculated(TUTORIAL, LOAD);
  funis_simulation *rest = solved(TUTORIAL, LOAD);
  assert_relative(result(line, "spans.down.2.sag") / result(line, "spans.up.2.sag"),
                  1 + 80 / (4.2 * G), 0.02);
  assert_relative(result(line, "spans.down.1.sag"), result(line, "spans.up.1.sag"), 0.005);
  assert_relative(result(line, "spans.down.2.sag"), result(rest, "spans.down.2.sag"), 0.02);
  assert_relative(result(line, "spans.down.2.sag_max"), result(rest, "spans.down.2.sag"), 0.02);
  funis_destroy(line);
  funis_destroy(rest);
}

TEST(a_partial_load_pulls_from_where_it_is) {
  static const char PART[] = "ropeway.drive.speed=0 ropeway.carriers.payload.numbers=[7,12]";
  assert_relative(once(calculated(TUTORIAL, PART), "drive.pull"),
                  once(solved(TUTORIAL, PART), "drive.pull"), 0.05);
}

TEST(wind_fails_a_limit_on_the_side_force) {
  for (int speed = 10; speed <= 30; speed += 20) {
    funis_simulation *line =
        calculated(TUTORIAL, text("limits.side_force=2000 fluid.velocity=[0,%d,0]", speed));
    assert_string_equal(failed_checks(line), speed == 10 ? "" : "side_force");
    funis_destroy(line);
  }
}

TEST(the_friction_of_the_tensioner_widens_the_envelope) {
  double free = once(calculated(TUTORIAL, ""), "spans.up.2.sag_max");
  assert_between(
      once(calculated(TUTORIAL, "ropeway.tensioner.friction=22000"), "spans.up.2.sag_max") / free,
      1.08, 1.12);
}

static void assert_refused(const char *model, const char *overrides, const char *part) {
  funis_status status = FUNIS_OK;
  funis_simulation *line = try_load(model, overrides, &status);
  assert_int_equal(status ? status : funis_solve_line(line), FUNIS_BAD_INPUT);
  assert_contains(funis_error(line), part);
  funis_destroy(line);
}

static void assert_warned(const char *model, const char *overrides, const char *part) {
  funis_simulation *line = calculated(model, overrides);
  assert_non_null(warning_with(line, part));
  funis_destroy(line);
}

TEST(what_it_cannot_take_is_refused_or_warned_of) {
  assert_refused(SMEARS, "ropeway.ice={'thickness':0.02,'density':600}",
                 "needs the rope's diameter");
  assert_refused(
      SMEARS,
      "ropeway.loads.a={'force_per_length':[0,0,-1],'spans':{'side':'up','from':'t1','to':'t9'}}",
      "ropeway.loads.a.spans.to: there is no tower 't9'");
  assert_refused(SMEARS, "frame.spin=[0,0,0.01]", "frame");
  assert_warned(SMEARS, "temperature_change=-20", "has no effect");
  assert_warned("models/gondola.json", "", "stronger later");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(l1_one_cabin_fails_a_tower_and_a_clearance_that_the_smeared_load_passes),
      cmocka_unit_test(one_loaded_cabin_among_empty_ones_is_found_wherever_it_starts),
      cmocka_unit_test(a_carrier_from_outside_the_fleet_counts_too),
      cmocka_unit_test(l2_the_pull_changes_by_the_moving_mass_times_the_acceleration),
      cmocka_unit_test(acceleration_is_along_the_running_direction_with_the_drive_at_either_end),
      cmocka_unit_test(l3_wind_ice_and_cold_act_as_in_statics),
      cmocka_unit_test(l3_so_does_a_bare_rope_as_built),
      cmocka_unit_test(ice_weighs_on_the_rope_as_it_was_spliced_and_slows_its_modes),
      cmocka_unit_test(a_load_lies_on_the_spans_that_it_names),
      cmocka_unit_test(a_partial_load_pulls_from_where_it_is),
      cmocka_unit_test(wind_fails_a_limit_on_the_side_force),
      cmocka_unit_test(the_friction_of_the_tensioner_widens_the_envelope),
      cmocka_unit_test(what_it_cannot_take_is_refused_or_warned_of),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
