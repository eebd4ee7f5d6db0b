// Bad models: each is refused with the key's path and the mend.
#include "support/level_conveyor.h"
#include "support/support.h"

#include <string.h>

struct fault {
  const char *model, *overrides, *path, *mend;
};

static const char BELT[] = "models/belt-drive.json";
static const char LIFT[] = "models/chairlift.json";
static const char SPAN[] = "models/falling-cable.json";

static void check_faults(const struct fault *faults) {
  for (const struct fault *fault = faults; fault->model; fault++) {
    funis_status status = FUNIS_OK;
    funis_simulation *simulation = try_load(fault->model, fault->overrides, &status);
    assert_contains(funis_error(simulation), fault->path);
    assert_contains(funis_error(simulation), fault->mend);
    assert_contains(funis_error(simulation), *fault->model == '{' ? "" : fault->model);
    assert_int_equal(status, FUNIS_BAD_INPUT);
    funis_destroy(simulation);
  }
}

TEST(broken_files) {
  check_faults((const struct fault[]){
      {"no-such-model.json", "", "cannot open", "check the path"},
      {"models", "", "cannot read", "name a plain file"},
      {"/dev/null", "", "it is a device", "name a plain file"},
      {"{\n'a': 1\n'b': 2}", "", "line 3, column 1", "comma"},
      {"{'materials': {", "", "line 1", "ends too soon"},
      {"{} x", "", "line 1, column 4", "not valid JSON"},
      {"{'title': 'a', 'title': 'b'}", "", "title: given twice", "remove one"},
      {"{'materials': {'m': {'EA': 1, 'mass_per_length': 1}, 'm': {}}}", "",
       "materials.m: given twice", "remove one"},
      {"{'format': 2, 'novelty': 1}", "", "format: 2 is newer", "upgrade"},
      {0}});
}

TEST(bad_keys_and_values) {
  check_faults((const struct fault[]){
      {BELT, "wheels.driver.center=[0,0,0]", "wheels.driver.center: unknown key",
       "did you mean 'centre'"},
      {BELT, "duration=1", "duration: unknown key here", "within 'simulation'"},
      {BELT, "materials.blet.EA=1", "materials.blet.mass_per_length: missing",
       "did you mean 'belt'"},
      {BELT, "wheels.driven.torq=null", "wheels.driven.torq: unknown key", "did you mean 'torque'"},
      {BELT, "gravity=[0,0,NaN]", "gravity: NaN is not a finite number", "give one"},
      {BELT, "wheels.driven={'radius':1,'radius':2}", "wheels.driven.radius: given twice",
       "remove one"},
      {"models/studies/chairlift-braking.json", "", "analysis", "funis study"},
      {BELT, "colour=1", "colour: unknown key", "use one of: format, title"},
      {BELT, "materials.belt.EA=null", "materials.belt.EA: missing", "a number above 0, in N"},
      {BELT, "materials.belt.EA=40kN", "EA: \"40kN\" is text with a unit", "a number above 0"},
      {BELT, "materials.belt.EA=-1", "materials.belt.EA", "above 0"},
      {BELT, "materials.belt.EA=1e999", "EA: \"1e999\" is not a finite number", "a number"},
      {BELT, "wheels.driver.axis=[0,0,0]", "wheels.driver.axis", "non-zero vector"},
      {BELT, "wheels.driver.centre=[0,0]", "wheels.driver.centre", "[x, y, z]"},
      {BELT, "wheels.driver.restitution=2", "wheels.driver.restitution", "from 0 to 1"},
      {BELT, "wheels.driver=3", "wheels.driver", "give an object"},
      {BELT, "wheels.-w={}", "wheels.-w", "not a valid name"},
      {BELT, "wheels.driven.torque=[[1,0],[0,1]]", "wheels.driven.torque", "in order of time"},
      {BELT, "wheels.driven.torque=[[1,0],[1,1],[1,2]]", "wheels.driven.torque", "remove one"},
      {BELT, "wheels.driven.torque={'mean':1,'period':2}", "wheels.driven.torque.period",
       "amplitude, frequency"},
      {BELT, "wheels.driven.brake_torque=[[0,-1]]", "wheels.driven.brake_torque", "from 0 up"},
      {BELT, "simulation.solver=siconos-lemk", "simulation.solver", "did you mean 'siconos-lemke'"},
      {SPAN, "points.tip.fixed=xw", "points.tip.fixed", "axes such as"},
      {SPAN, "points.tip.force=3", "points.tip.force", "schedule of vectors"},
      {SPAN, "ropes.cable.elements=2.5", "ropes.cable.elements", "whole number"},
      {SPAN, "grounds.g.profile=[[1,0],[0,0]]", "grounds.g.profile", "rising x"},
      {SPAN, "points.tip.at.3=1", "points.tip.at is a list of 3", "from 0"},
      {SPAN, "title.x=1", "title is a single value", "as a whole"},
      {0}});
}

TEST(parts_that_do_not_fit_together) {
  check_faults((const struct fault[]){
      {BELT, "ropes=null", "ropes: missing", "add a rope"},
      {BELT, "ropes.belt.material=bolt", "ropes.belt.material", "did you mean 'belt'"},
      {BELT, "ropes.belt.path=['driver','drivn']", "ropes.belt.path", "did you mean 'driven'"},
      {BELT, "ropes.belt.path=['driver']", "ropes.belt.path", "at least two"},
      {BELT, "ropes.belt.path=['driver','driven','driver']", "ropes.belt.path", "name it once"},
      {BELT, "ropes.belt.closed=false", "ropes.belt.path", "set closed to true"},
      {BELT, "ropes.belt.length=90", "ropes.belt", "not both"},
      {BELT, "ropes.belt.elements=90", "ropes.belt", "not both"},
      {BELT, "ropes.belt.tension=null", "ropes.belt: missing length or tension", "add one"},
      {BELT, "ropes.belt.element_length=1e-9", "ropes.belt.element_length", "make them longer"},
      {BELT, "ropes.belt.element_length=70", "ropes.belt.element_length", "make them shorter"},
      {BELT, "wheels.driven.centre=[39,0,0] ropes.belt.path=['driver','-driven']",
       "ropes.belt.path", "inside the other"},
      {BELT, "wheels.driven.centre=[40,0,0]", "ropes.belt.path", "check their positions"},
      {BELT, "wheels.driver.trip_at=1", "wheels.driver.trip_at", "add inertia"},
      {BELT, "wheels.driven.inertia=null", "wheels.driven.torque", "add inertia"},
      {BELT, "ropes.belt.tension=null wheels.driven.slide={'direction':[1,0,0],'force':1}",
       "wheels.driven.slide", "direction"},
      {BELT, "points.driver={'at':[0,0,0]}", "points.driver", "rename"},
      {BELT, "points.stray={'at':[0,0,0]}", "points.stray", "put it in a path"},
      {BELT, "simulation.solver=siconos-pgs", "simulation.solver", "siconos-lemke"},
      {SPAN, "points.tip.velocity=[1,0,0]", "points.tip.velocity", "remove fixed"},
      {SPAN, "points.tip.fixed=null", "points.tip.release_at", "add fixed"},
      {SPAN, "ropes.cable.path=['hinge','-tip']", "ropes.cable.path", "minus sign"},
      {SPAN, "ropes.cable.length=null ropes.cable.tension=0.1", "ropes.cable.tension",
       "at least 0.39"},
      {"models/sheave.json", "ropes.cable.length=null ropes.cable.tension=0", "ropes.cable.tension",
       "raise it"},
      {SPAN, "carriers.c={'rope':'cable','at':2,'mass':1}", "carriers.c.at", "at most 1.8"},
      {SPAN, "carriers.c={'rope':'cabel','at':1,'mass':1}", "carriers.c.rope",
       "did you mean 'cable'"},
      {0}});
}

TEST(impossible_ropeways) {
  check_faults((const struct fault[]){
      {LIFT, "ropeway.towers.p2.x=50", "ropeway.towers.p2.x", "by rising x"},
      {LIFT, "ropeway.top.x=600", "ropeway.top.x", "between the two stations"},
      {LIFT, "ropeway.tensioner.force=280", "ropeway.tensioner: a force of 280 N",
       "raise the force"},
      {LIFT, "ropeway.towers.p3.z=-1352", "from 'p2' to 'p3' it drops", "check their z"},
      {LIFT, "ropeway.tensioner.force=-5", "ropeway.tensioner.force", "above 0"},
      {LIFT, "ropeway.towers.p0.radius=200", "ropeway.towers.p0.radius", "smaller"},
      {LIFT, "ropeway.carriers.offset=5000", "ropeway.carriers.offset", "in m"},
      {LIFT, "ropeway.drive.at=middle", "ropeway.drive.at", "bottom, top"},
      {LIFT, "ropeway.drive.trip_at=1 ropeway.top.inertia=null", "ropeway.drive.trip_at",
       "ropeway.top.inertia"},
      {LIFT, "gravity=[1,0,-9]", "gravity", "straight down"},
      {0}});
}

TEST(drives_tensioners_batteries_and_limits_that_make_no_sense) {
  const char *stop = "models/chairlift-stop-up.json";
  check_faults((const struct fault[]){
      {stop, "ropeway.drive.torque_curve=[[0,1],[1,0]]", "ropeway.drive.speed", "either"},
      {stop, "ropeway.drive.brakes.service.torque=null", "brakes.service.torque", "in N m"},
      {BELT, "wheels.driven.torque_limit=5", "wheels.driven.torque_limit", "add that speed"},
      {stop, "ropeway.tensioner.counterweight=100", "ropeway.tensioner.force", "either"},
      {stop, "ropeway.tensioner.locked=true ropeway.tensioner.stroke=[1,2]",
       "ropeway.tensioner.locked", "widen"},
      {stop, "ropeway.towers.p1.rollers=null", "ropeway.towers.p1", "add rollers"},
      {stop, "ropeway.towers.p0.roller_spacing=3", "ropeway.towers.p0.rollers", "smaller"},
      {stop, "ropeway.towers.p0.kind=suport", "ropeway.towers.p0.kind", "did you mean 'support'"},
      {stop, "ropeway.carriers.count=3", "ropeway.carriers", "either spacing"},
      {stop, "ropeway.carriers.hanger_length=0", "ropeway.carriers.inertia", "add hanger_length"},
      {stop, "ropeway.carriers.payload.numbers=[50,60]", "payload.numbers", "from 0"},
      {stop, "ropeway.terrain=[[900,0],[950,0]]", "ropeway.terrain", "same coordinates"},
      {stop, "ropeway.terrain=nowhere.csv", "nowhere.csv", "check the path"},
      {stop, "materials.haul.breaking_force=null", "limits.safety_factor", "breaking_force"},
      {stop, "limits.swing=20", "limits.swing", "in rad"},
      {0}});
}

TEST(conveyors_that_cannot_be_built) {
  const char *plant = "models/conveyor-plant.json";
  const char *overland = "models/conveyor-overland.json";
  check_faults((const struct fault[]){
      {plant, "points.p={'at':[0,0,0]}", "points: a conveyor stands alone", "remove"},
      {plant, "fluid.velocity=[0,9,0]", "fluid: a conveyor stands alone", "remove"},
      {plant, "gravity=[0,0,0]", "gravity", "straight down"},
      {plant, "conveyor.profile=[[0,0],[5,9]]", "conveyor.profile", "in m"},
      {plant, "conveyor.idlers.return.spacing=3000", "conveyor.idlers.return.spacing", "in m"},
      {plant, "conveyor.drive.at=haed", "conveyor.drive.at", "did you mean 'head'"},
      {plant, "conveyor.drive.speed=null", "conveyor.drive.speed", "torque_curve"},
      {plant, "conveyor.head.inertia=null", "conveyor.drive.trip_at", "conveyor.head.inertia"},
      {plant, "conveyor.drives.d={'at':'head','share':1}", "conveyor.drives.d.at",
       "another pulley"},
      {plant, "conveyor.tensioner.counterweight=20", "conveyor.tensioner", "raise the force"},
      {plant, "conveyor.tensioner.winch_speed=1", "conveyor.tensioner.winch_speed", "remove one"},
      {plant, "materials.belt.EA=6000", "conveyor.tensioner", "EA is in N"},
      {plant, "conveyor.length=120", "conveyor.length", "leave it out"},
      {plant, "conveyor.element_length=1e-6", "conveyor.element_length", "change it"},
      {plant, "conveyor.sections.s={'from':9,'to':3,'load_per_length':1}", "conveyor.sections.s",
       "a greater to"},
      {plant, "simulation.scheme=theta simulation.theta=0.6", "simulation.theta", "bdf2"},
      {overland, "conveyor.pulleys.snub.z=49", "conveyor.pulleys.snub", "sides of the pulleys"},
      {overland, "conveyor.pulleys.snub.x=5199.6", "conveyor.pulleys.snub", "move it"},
      {overland, "conveyor.pulleys.bend_in.z=53", "conveyor.pulleys", "places and sides"},
      {plant, "conveyor.drive.speed=-1", "conveyor.drive.backstop", "make it positive"},
      {overland, "conveyor.tensioner.at=snub", "conveyor.tensioner.at", "turns round"},
      {0}});
}

TEST(overrides_set_replace_and_remove) {
  funis_simulation *belt =
      load(BELT, "simulation.step=0.5 simulation.step=0.004 ropes.belt.element_length=null "
                 "ropes.belt.elements=500 wheels.driver.centre.0=30");
  assert_near(result(belt, "simulation.step"), 0.004, 0);
  assert_near(result(belt, "solver.nodes"), 500, 0);
  assert_relative(result(belt, "ropes.belt.length"), (60 + 5 * PI) / 1.0025, 1e-9);
  assert_near(result(belt, "ropes.belt.wraps.1.angle"), PI, 1e-9);
  funis_destroy(belt);
}

TEST(an_override_that_adds_a_part_named_like_another_is_warned_of) {
  const char *stop = "models/chairlift-stop-up.json";
  funis_simulation *slip = load(stop, "ropeway.drive.brakes.servce.torque=9e4");
  assert_contains(warning_with(slip, "so this adds one"), "did you mean 'service'?");
  funis_simulation *meant = load(
      stop, "ropeway.drive.brakes.service2.torque=9e4 ropeway.drive.brakes.parking.torque=9e4");
  assert_null(warning_with(meant, "so this adds one"));
  funis_destroy(slip);
  funis_destroy(meant);
}

TEST(corners_too_close_for_their_radius_give_one_warning_of_each_kind) {
  char profile[2048] = "[0,0]";
  for (int corner = 1; corner <= 100; corner++) {
    int used = (int)strlen(profile);
    format_text(profile + used, (int)sizeof profile - used, ",[%d,%g]", corner,
                0.01 * (corner % 2));
  }
  funis_simulation *belt =
      load(LEVEL_CONVEYOR,
           text("conveyor.profile=[%s] conveyor.concave_radius=900 conveyor.convex_radius=300",
                profile));
  assert_contains(warning_with(belt, "concave_radius: only 50 m fits"), "of 49 such corners");
  assert_contains(warning_with(belt, "convex_radius: only 50 m fits"), "of 50 such corners");
  assert_in_range(belt->diagnostics.warning_count, 2, 4);
  funis_destroy(belt);
}

TEST(keys_without_effect_are_warned_of) {
  funis_simulation *belt =
      load(BELT, "simulation.theta=0.7 wheels.driver.torque=5 wheels.drivn.torque=null "
                 "wheels.spare={'centre':[0,9,0],'axis':[0,1,0],'radius':1}");
  assert_non_null(warning_with(belt, "simulation.theta has no effect"));
  assert_non_null(warning_with(belt, "wheels.driver: torque has no effect"));
  assert_contains(warning_with(belt, "null removes nothing"), "did you mean 'driven'");
  assert_non_null(warning_with(belt, "wheels.spare is in no rope's path"));
  funis_destroy(belt);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(broken_files),
      cmocka_unit_test(bad_keys_and_values),
      cmocka_unit_test(parts_that_do_not_fit_together),
      cmocka_unit_test(impossible_ropeways),
      cmocka_unit_test(drives_tensioners_batteries_and_limits_that_make_no_sense),
      cmocka_unit_test(conveyors_that_cannot_be_built),
      cmocka_unit_test(overrides_set_replace_and_remove),
      cmocka_unit_test(an_override_that_adds_a_part_named_like_another_is_warned_of),
      cmocka_unit_test(corners_too_close_for_their_radius_give_one_warning_of_each_kind),
      cmocka_unit_test(keys_without_effect_are_warned_of),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
