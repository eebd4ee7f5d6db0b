// Ropeways that turn in plan.
#include "support/comparing.h"
#include "support/judged.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

// Four spans of 60 m, before `laid` gives them their directions.
static const char LINE[] =
    "{'materials': {'haul': {'EA': 4e7, 'mass_per_length': 4, 'axial_damping': 1e-3,"
    "  'transverse_damping': 0.5, 'diameter': 0.033}},"
    " 'ropeway': {'material': 'haul', 'gauge': 4, 'resistance': 0.03,"
    "  'bottom': {'x': 0, 'z': 0, 'friction': 0.3, 'inertia': 2000},"
    "  'top': {'x': 240, 'z': 0, 'friction': 0.3, 'inertia': 20000},"
    "  'drive': {'at': 'top', 'speed': 3},"
    "  'tensioner': {'at': 'bottom', 'force': 160000, 'mass': 1000, 'damping': 30000},"
    "  'towers': {'a': {'x': 60, 'z': 4, 'rollers': 4}, 'b': {'x': 120, 'z': 6, 'radius': 5},"
    "   'c': {'x': 180, 'z': 4, 'radius': 8}},"
    "  'carriers': {'count': 12, 'mass': 150, 'offset': 7, 'hanger_length': 2, 'drag_area': 1,"
    "   'depth': 0.5, 'payload': {'up': 100}},"
    "  'terrain': [[10, -9], [140, -6], [150, -1], [160, -6], [230, -9]]},"
    " 'limits': {'side_force': 1e6, 'clearance': 1, 'swing': 1},"
    " 'simulation': {'start': 'running', 'duration': 2}}";

static const char *const MESHES[] = {"ropeway.mesh=in_place", "ropeway.element_length=0.5"};
static const double DEGREE = PI / 180;

// Overrides for a line that sets out at a heading and turns at its towers, all in degrees.
static const char *laid(double heading, double a, double b, double c) {
  static const char *const NAMES[] = {"towers.a", "towers.b", "towers.c", "top"};
  const double turns[] = {heading, a, b, c};
  const char *overrides = "";
  vec3 at = vec_zero();
  double angle = 0;
  for (int index = 0; index < 4; index++) {
    angle += turns[index] * DEGREE;
    at = vec_add_scaled(at, 60, vec(cos(angle), sin(angle), 0));
    overrides = text("%s ropeway.%s.x=%.17g ropeway.%s.y=%.17g", overrides, NAMES[index], at.x,
                     NAMES[index], at.y);
  }
  return overrides;
}

static void assert_refused(const char *overrides, const char *message) {
  funis_status status = FUNIS_OK;
  funis_simulation *line = try_load(LINE, overrides, &status);
  assert_int_equal(status, FUNIS_BAD_INPUT);
  assert_contains(funis_error(line), message);
  funis_destroy(line);
}

static vec3 tower_force(funis_simulation *line, const char *tower, int side) {
  return vector_result(line, text("towers.%s.%s.force", tower, side ? "down" : "up"));
}

// With no resistance, no carriers and level stations, the level part of the tension is half the
// tensioner's force all along the line, but for 0.3 % at the bend of a tower.
TEST(k11_a_turn_takes_twice_the_tension_times_the_sine_of_half_its_angle) {
  static const double TURNS[] = {1, -4, 30, -90, 135};
  for (int index = 0; index < 5; index++) {
    const char *plan = text("%s ropeway.resistance=0 ropeway.carriers=null limits.swing=null",
                            laid(20, 0, TURNS[index], 0));
    double expected = 160000 * sin(TURNS[index] * DEGREE / 2);
    double bisector = (20 + TURNS[index] / 2) * DEGREE;
    vec3 left = vec(-sin(bisector), cos(bisector), 0);
    funis_simulation *lines[] = {calculated(LINE, plan), solved(LINE, plan),
                                 solved(LINE, text("%s %s", plan, MESHES[1])),
                                 finished(LINE, text("%s simulation.duration=0.5", plan))};
    for (int kind = 0; kind < 4; kind++) {
      for (int side = 0; side < 2; side++) {
        assert_relative(vec_dot(tower_force(lines[kind], "b", side), left), expected, 0.01);
      }
      assert_relative(entry_number(lines[kind], "checks", "side_force", "value"), fabs(expected),
                      0.01);
      assert_string_equal(names_in(lines[kind], "incidents"), "");
      funis_destroy(lines[kind]);
    }
  }
}

TEST(k11_a_battery_shares_the_load_of_its_turn_among_its_rollers) {
  for (int mesh = 0; mesh < 2; mesh++) {
    funis_simulation *line =
        solved(LINE, text("%s %s ropeway.towers.b.rollers=12 ropeway.carriers=null "
                          "limits.swing=null",
                          laid(0, 0, -36, 0), MESHES[mesh]));
    assert_relative(result(line, "towers.b.up.side_force"), -160000 * sin(18 * DEGREE), 0.01);
    for (int roller = 0; roller < 12; roller++) {
      assert_relative(result(line, text("towers.b.up.rollers.%d", roller)),
                      result(line, "towers.b.up.load") / 12, 0.005);
    }
    assert_below(result(line, "towers.b.up.lean"), 0.05);
    funis_destroy(line);
  }
}

static funis_simulation *vibrating(const char *model, const char *overrides) {
  funis_simulation *line = load(model, text("%s modes.count=3", overrides));
  assert_ok(line, funis_solve_modes(line));
  return line;
}

// The wind turns with the line.
static const char *turned_whole(double heading, const char *mesh) {
  vec3 wind = vec_turn(vec(4, 9, 0), vec(0, 0, 1), heading * DEGREE);
  return text("%s %s fluid={'density':1.2,'velocity':[%.17g,%.17g,0]} ropeway.drive.trip_at=0.2 "
              "ropeway.drive.brake_torque=30000 simulation.duration=1",
              laid(heading, 0, 0, 0), mesh, wind.x, wind.y);
}

static void assert_same_when_turned(funis_simulation *(*analyse)(const char *, const char *),
                                    const char *mesh, const char *const *names) {
  static const double HEADINGS[] = {37, 90, 180, -112};
  funis_simulation *along_x = analyse(LINE, turned_whole(0, mesh));
  for (int index = 0; index < 4; index++) {
    funis_simulation *line = analyse(LINE, turned_whole(HEADINGS[index], mesh));
    for (const char *const *name = names; *name; name++) {
      assert_relative(result(line, *name), result(along_x, *name), 1e-6);
    }
    vec3 force = tower_force(along_x, "a", 0);
    vec3 level = vec_turn(vec(force.x, force.y, 0), vec(0, 0, 1), HEADINGS[index] * DEGREE);
    assert_below(vec_distance(tower_force(line, "a", 0), vec(level.x, level.y, force.z)),
                 1e-6 * vec_length(force));
    for (int check = 0; check < 2; check++) {
      const char *name = check ? "clearance" : "side_force";
      double value = entry_number(along_x, "checks", name, "value");
      assert_relative(entry_number(line, "checks", name, "value"), value, 1e-6);
    }
    funis_destroy(line);
  }
  funis_destroy(along_x);
}

TEST(k11_a_straight_line_gives_the_same_results_at_any_heading) {
  static const char *const OF_LINE[] = {"drive.pull", "tensioner.travel", "spans.up.1.sag",
                                        "spans.down.3.tension_upper", NULL};
  static const char *const OF_STATE[] = {"drive.pull",
                                         "tensioner.travel",
                                         "tensioner.force",
                                         "ropes.haul.tension_max",
                                         "towers.a.down.rollers.1",
                                         "towers.c.up.load",
                                         "carriers.2.swing_along",
                                         "carriers.2.swing_across",
                                         "carriers.8.swing_across",
                                         "clearance.rope",
                                         "clearance.carriers",
                                         NULL};
  static const char *const OF_MODES[] = {"modes.0.frequency", "modes.2.frequency", NULL};
  assert_same_when_turned(calculated, "", OF_LINE);
  assert_same_when_turned(vibrating, MESHES[0], OF_MODES);
  for (int mesh = 0; mesh < 2; mesh++) {
    assert_same_when_turned(solved, MESHES[mesh], OF_STATE);
    assert_same_when_turned(finished, MESHES[mesh], OF_STATE);
  }
}

// The ridge is 30 m beyond the turn, where x has long stopped being the distance along the line.
TEST(the_terrain_follows_the_line_round_a_turn) {
  static const char BARE[] = "ropeway.carriers=null limits.swing=null";
  funis_simulation *straight = solved(LINE, BARE);
  for (int kind = 0; kind < 2; kind++) {
    funis_simulation *line = (kind ? solved : calculated)(
        LINE, text("%s %s ropeway.towers.b.radius=2", laid(0, 0, 90, 0), BARE));
    assert_near(entry_number(line, "checks", "clearance", "value"),
                result(straight, "clearance.rope"), 0.08); // a side's span is 2 m longer or shorter
    assert_contains(entry_text(line, "checks", "clearance", "where"), ", 30.0, ");
    funis_destroy(line);
  }
  funis_simulation *shifted =
      solved(LINE, text("%s ropeway.chainage=1000 ropeway.terrain=[[1010,-9],[1140,-6],[1150,-1],"
                        "[1160,-6],[1230,-9]]",
                        BARE));
  assert_relative(result(shifted, "clearance.rope"), result(straight, "clearance.rope"), 1e-9);
  funis_destroy(shifted);
  funis_destroy(straight);
}

// A wind along +x is from behind on the first leg, and from the left on the second.
TEST(swing_is_along_and_across_the_leg_that_a_carrier_is_on) {
  funis_simulation *line =
      solved(LINE, text("%s fluid={'density':1.2,'velocity':[10,0,0]}", laid(0, 0, 90, 0)));
  double lean = atan(0.6 * 100 / (250 * G));
  assert_relative(result(line, "carriers.1.swing_along"), lean, 0.01);
  assert_near(result(line, "carriers.1.swing_across"), 0, 1e-6);
  assert_near(result(line, "carriers.4.swing_along"), 0, 1e-6);
  assert_relative(result(line, "carriers.4.swing_across"), -lean, 0.01);
  funis_destroy(line);
}

// This line curls round, and its last leg passes behind the bottom station.
TEST(payload_stays_on_its_side_of_a_line_that_curls_back) {
  funis_simulation *line =
      solved(LINE, "ropeway.towers.a={'x':60,'z':4,'radius':3} ropeway.towers.b.x=60 "
                   "ropeway.towers.b.y=50 ropeway.towers.c.x=-25 ropeway.towers.c.y=50 "
                   "ropeway.top.x=-25 ropeway.top.y=-60 ropeway.carriers.count=30 "
                   "ropeway.terrain=null limits.clearance=null");
  for (int index = 0; index < 30; index += 1 + (index == 14)) { // 15 is on the top wheel
    assert_relative(result(line, text("carriers.%d.grip_force.z", index)),
                    -G * (index < 15 ? 250 : 150), 1e-9);
  }
  assert_relative(result(line, "wheels.bottom.force.x"), 160000, 1e-6);
  funis_destroy(line);
}

TEST(a_stop_through_a_right_angle_is_the_same_on_both_meshes_and_keeps_its_energy) {
  const char *stop = text("%s ropeway.drive.trip_at=1 ropeway.drive.brakes.main.torque=20000 "
                          "simulation.duration=5",
                          laid(0, 0, 90, 0));
  funis_simulation *in_place = finished(LINE, stop);
  funis_simulation *moving = finished(LINE, text("%s ropeway.element_length=0.4", stop));
  assert_relative(result(in_place, "braking.stop_time"), result(moving, "braking.stop_time"), 0.01);
  assert_relative(result(in_place, "extremes.towers.b.up.side_force.max"),
                  result(moving, "extremes.towers.b.up.side_force.max"), 0.02);
  assert_below(fabs(result(in_place, "energy.residual")),
               0.01 * result(in_place, "extremes.energy.kinetic.max"));
  funis_destroy(in_place);
  funis_destroy(moving);
}

TEST(the_line_calculation_agrees_with_a_run_round_a_sharp_turn) {
  const char *plan = text("%s ropeway.towers.b.radius=2 ropeway.carriers.count=60 "
                          "ropeway.carriers.mass=20 ropeway.carriers.payload.up=20",
                          laid(70, 0, -140, 0));
  funis_simulation *line = calculated(LINE, plan);
  funis_simulation *run = started(LINE, plan);
  assert_relative(result(line, "drive.pull"), result(run, "drive.pull"), 0.02);
  assert_near(result(line, "tensioner.travel"), result(run, "tensioner.travel"), 0.005);
  for (int span = 0; span < 8; span++) {
    const char *name = text("spans.%s.%d", span < 4 ? "up" : "down", span % 4);
    assert_relative(result(line, text("%s.tension_lower", name)),
                    result(run, text("%s.tension_lower", name)), 0.005);
    assert_near(result(line, text("%s.sag_max", name)), result(run, text("%s.sag", name)), 0.06);
  }
  assert_relative(result(line, "towers.b.up.load_max"), result(run, "towers.b.up.load"), 0.01);
  assert_relative(result(run, "towers.b.up.deflection"), 140 * DEGREE, 0.01);
  funis_destroy(line);
  funis_destroy(run);
}

static char *design_table(funis_status (*solve)(funis_simulation *), double heading,
                          const char *name) {
  const char *folder = scratch_folder("turned-tables");
  funis_simulation *line = load(LINE, turned_whole(heading, ""));
  assert_ok(line, funis_write_to(line, folder));
  assert_ok(line, solve(line));
  funis_destroy(line);
  char *table = read_file(text("%s/%s.csv", folder, name));
  assert_non_null(table);
  return table;
}

TEST(the_design_tables_are_the_same_at_any_heading) {
  for (int index = 0; index < 6; index++) {
    funis_status (*solve)(funis_simulation *) = index < 3 ? funis_solve_line : funis_solve_static;
    const char *name = (const char *[]){"towers", "spans", "pulleys"}[index % 3];
    char *tables[] = {design_table(solve, 0, name), design_table(solve, 125, name)};
    for (const char *one = tables[0], *other = tables[1]; one && other;
         one = strchr(one + 1, ','), other = strchr(other + 1, ',')) {
      assert_true(!strchr(one + 1, ',') == !strchr(other + 1, ','));
      double expected = strtod(one + 1, NULL);
      assert_near(strtod(other + 1, NULL), expected, 2e-6 * (1 + fabs(expected)));
    }
    free(tables[0]);
    free(tables[1]);
  }
}

TEST(an_upright_tower_holds_a_slight_turn_by_its_groove) {
  funis_simulation *line = solved(LINE, text("%s ropeway.towers.b.cant=0", laid(0, 0, 1, 0)));
  vec3 force = tower_force(line, "b", 0);
  assert_relative(result(line, "towers.b.up.side_force"), 160000 * sin(0.5 * DEGREE), 0.02);
  assert_relative(result(line, "towers.b.up.lean"), atan(hypot(force.x, force.y) / -force.z), 0.02);
  assert_null(funis_warning(line, 0));
  funis_destroy(line);
  line = load(LINE, laid(0, 0, 1, 0));
  assert_non_null(warning_with(line, "the up side is built with a cant of 0.1"));
  funis_destroy(line);
}

// Empty, the rope hardly presses on b, which is therefore built nearly level. Payload then pulls
// the rope down over its flange.
TEST(a_turn_that_would_throw_the_rope_off_is_refused_or_fails) {
  assert_refused(text("%s ropeway.towers.b.cant=0", laid(0, 0, 12, 0)),
                 "ropeway.towers.b.cant: the line turns here by 12 degrees, which would throw");
  assert_refused(text("%s ropeway.towers.b.kind=compression", laid(0, 0, 1, 0)),
                 "ropeway.towers.b.kind: the line turns here by 1 degrees, which would throw");
  const char *light =
      text("%s ropeway.towers.b.z=2.3 ropeway.carriers.count=48 ropeway.carriers.mass=40 "
           "ropeway.carriers.payload.up=150 ropeway.terrain=null limits.clearance=null",
           laid(0, 0, 2, 0));
  funis_simulation *lines[] = {calculated(LINE, light), solved(LINE, light),
                               finished(LINE, text("%s simulation.duration=0.3", light))};
  for (int kind = 0; kind < 3; kind++) {
    assert_string_equal(entry_text(lines[kind], "incidents", "derailment", "where"), "towers.b.up");
    assert_contains(failed_checks(lines[kind]), "control");
    funis_destroy(lines[kind]);
  }
}

TEST(a_tower_keeps_the_cant_that_it_was_built_with) {
  const char *plan = laid(30, 0, 5, 0);
  const char *slack = text("%s ropeway.tensioner.force=90000", plan);
  funis_simulation *built = calculated(LINE, plan);
  funis_simulation *rebuilt = calculated(LINE, slack);
  funis_simulation *kept =
      calculated(LINE, text("%s as_built={'ropeway.tensioner.force':160000}", slack));
  assert_relative(result(kept, "towers.b.up.cant"), result(built, "towers.b.up.cant"), 1e-9);
  assert_below(result(rebuilt, "towers.b.up.cant"), 0.9 * result(built, "towers.b.up.cant"));
  assert_above(result(kept, "towers.b.up.lean_max"), result(rebuilt, "towers.b.up.lean_max"));
  funis_destroy(built);
  funis_destroy(rebuilt);
  funis_destroy(kept);
}

TEST(an_impossible_plan_is_refused_with_its_cause) {
  assert_refused(laid(10, 0, 170, 0), "ropeway.towers.b: the line doubles back here");
  assert_refused("ropeway.towers.a.y=1 ropeway.towers.b.x=30",
                 "ropeway.towers.a: the line doubles");
  assert_refused("ropeway.towers.b.x=30", "ropeway.towers.b.x: 30 is not beyond 'a'");
  assert_refused(laid(0, 110, 110, 110), "from 'c' to 'top' crosses that from 'bottom' to 'a'");
  assert_refused("ropeway.towers.a.y=3 ropeway.towers.b.x=60 ropeway.towers.b.y=3",
                 "ropeway.towers.b: it stands where 'a' does in plan");
  assert_refused("ropeway.towers.c.x=120 ropeway.towers.c.y=3 ropeway.top.x=20 ropeway.top.y=30",
                 "leaves its inner side no span from 'b' to 'c'");
  assert_refused(text("%s ropeway.towers.b.radius=40", laid(0, 0, 120, 0)),
                 "ropeway.towers.b.radius: the tower does not fit");
}

static funis_simulation *with_towers(const char *table, const char *overrides) {
  char folder[PATH_MAX];
  assert_non_null(realpath(scratch_folder("turns"), folder));
  write_file(text("%s/towers.csv", folder), table);
  return load(LINE, text("ropeway.towers=%s/towers.csv %s", folder, overrides));
}

TEST(a_table_of_towers_gives_their_places_in_plan) {
  static const char CORNER[] = "ropeway.top.x=120 ropeway.top.y=120";
  static const struct {
    const char *table, *stations;
    double y; // m, of c
  } CASES[] = {
      {"name,x,y,z,radius\na,60,,4,8\nb,120,0,6,5\nc,120,60,4,8\n", CORNER, 60},
      {"name,x,y,z,radius\nc,120,60,4,8\nb,120,0,6,5\na,60,0,4,8\n", CORNER, 60},
      {"name,easting,northing,z,radius\na,60,0,4,8\nb,120,0,6,5\nc,120,60,4,8\n", CORNER, 60},
      {"name,x,y,z,radius\na,60,20,4,8\nb,120,40,6,5\nc,180,20,4,8\n", "", 20},
      {"name,x,y,z,radius\na,60,0,4,8\nb,120,0,6,5\nc,180,0.25,4,8\n", "", 0.25}};
  for (size_t index = 0; index < sizeof CASES / sizeof *CASES; index++) {
    funis_simulation *line = with_towers(CASES[index].table, CASES[index].stations);
    assert_near(number_at(line->document, "ropeway.towers.c.y"), CASES[index].y, 1e-12);
    assert_string_equal(tree_find(line->document, "ropeway.towers")->child->string, "a");
    funis_destroy(line);
  }
  funis_simulation *beside = with_towers("x,y,z,radius\n60,-2,4,8\n120,-2,6,5\n", "");
  assert_non_null(warning_with(beside, "is left out, and the towers stand at y = 0"));
  funis_destroy(beside);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(k11_a_turn_takes_twice_the_tension_times_the_sine_of_half_its_angle),
      cmocka_unit_test(k11_a_battery_shares_the_load_of_its_turn_among_its_rollers),
      cmocka_unit_test(k11_a_straight_line_gives_the_same_results_at_any_heading),
      cmocka_unit_test(the_terrain_follows_the_line_round_a_turn),
      cmocka_unit_test(swing_is_along_and_across_the_leg_that_a_carrier_is_on),
      cmocka_unit_test(payload_stays_on_its_side_of_a_line_that_curls_back),
      cmocka_unit_test(
          a_stop_through_a_right_angle_is_the_same_on_both_meshes_and_keeps_its_energy),
      cmocka_unit_test(the_line_calculation_agrees_with_a_run_round_a_sharp_turn),
      cmocka_unit_test(the_design_tables_are_the_same_at_any_heading),
      cmocka_unit_test(an_upright_tower_holds_a_slight_turn_by_its_groove),
      cmocka_unit_test(a_turn_that_would_throw_the_rope_off_is_refused_or_fails),
      cmocka_unit_test(a_tower_keeps_the_cant_that_it_was_built_with),
      cmocka_unit_test(an_impossible_plan_is_refused_with_its_cause),
      cmocka_unit_test(a_table_of_towers_gives_their_places_in_plan),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
