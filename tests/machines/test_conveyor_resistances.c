// Feeds, skirts, cleaners, pulleys, drags, load patterns and classes of belt.
#include "support/judged.h"
#include "support/support.h"

static const char PLANT[] = "tests/models/plant-143.json";
static const char OVERLAND[] = "tests/models/overland-6km.json";
static const double LOADED = 142.4; // m: a feed at the tail lands half a spacing from it
#define BARE                                                                                       \
  "conveyor.belt=null conveyor.cleaners=null conveyor.feeds.chute.skirts=null "                    \
  "conveyor.tail.shaft_diameter=null conveyor.head.shaft_diameter=null "

static double line_result(const char *model, const char *overrides, const char *name) {
  funis_simulation *line = calculated(model, overrides);
  double value = result(line, name);
  funis_destroy(line);
  return value;
}

static double mean_pull(funis_simulation *run, double from, double to) {
  double pull = 0;
  step_to(run, from);
  step_averaging(run, to, (const char *const[]){"drive.pull", NULL}, &pull);
  return pull;
}

static void assert_balanced(funis_simulation *run) {
  assert_below(fabs(result(run, "energy.residual")), 0.01 * result(run, "energy.dissipated"));
}

TEST(d1_the_plant_conveyor_has_its_published_pull) {
  funis_simulation *line = calculated(PLANT, "");
  assert_relative(result(line, "drive.pull"), 12806, 2e-3);
  assert_relative(result(line, "conveyor.motor_power"), 66710, 3e-3);
  assert_relative(result(line, "conveyor.power"), 12806 * 4.8, 2e-3);
  assert_relative(result(line, "conveyor.feeds.chute.acceleration_force"), 3066.7, 1e-4);
  assert_relative(result(line, "conveyor.feeds.chute.skirts.resistance"), 2390.38 + 1221.34, 1e-4);
  assert_relative(result(line, "conveyor.cleaners.blades.resistance"), 691.2, 1e-9);
  assert_relative(result(line, "conveyor.tail.resistance"), 141, 5e-3);
  assert_null(funis_warning(line, 0));

  funis_simulation *run = started(PLANT, "");
  assert_relative(result(run, "drive.pull"), 12806, 5e-3);
  assert_relative(mean_pull(run, 2, 6), result(line, "drive.pull"), 5e-3);
  assert_below(result(run, "extremes.drive.pull.max"), 1.05 * 12806);
  assert_relative(result(run, "conveyor.motor_power"), result(run, "drive.power") / 0.9215, 1e-3);
  funis_destroy(line);
  assert_relative(result(run, "conveyor.load"), LOADED * 638.889 / 4.8, 5e-3);
  assert_balanced(run);
  funis_destroy(run);
}

// The skirts beyond the feed empty within a second, and the idlers lose 26 N for each metre of
// load.
TEST(d1_the_forces_of_a_feed_end_with_it) {
  funis_simulation *run =
      started(PLANT, "conveyor.feeds.chute.rate=[[1,638.889],[3,0]] simulation.duration=12");
  double before = result(run, "drive.pull");
  double unloaded = (10 - 2) * 638.889 * G * 0.02;
  assert_relative(before - mean_pull(run, 8, 12), 5457 + 1221 + unloaded, 0.015);
  assert_balanced(run);
  funis_destroy(run);
}

TEST(the_moving_mesh_and_siconos_give_the_same_pull) {
  funis_simulation *moving = started(PLANT, "conveyor.mesh=moving simulation.duration=0.1");
  assert_relative(result(moving, "drive.pull"), 12806, 0.01);
  funis_destroy(moving);
  assert_below(
      route_difference(PLANT, "conveyor.drive.trip_at=0 simulation.duration=0.1", "siconos-nsn"),
      1e-6);
}

TEST(feeds_add_up_and_their_bulk_is_conserved) {
  const char *two = BARE "conveyor.feeds.chute.rate=200 "
                         "conveyor.feeds.second={'x':70,'rate':300,'speed':1.8,'length':3} ";
  double load = (LOADED * 200 + 73 * 300) / 4.8;
  double empty = line_result(PLANT, BARE "conveyor.load_pattern=empty", "drive.pull");
  double pull = empty + 0.02 * G * load + 200 * 4.8 + 300 * 3;
  assert_relative(line_result(PLANT, two, "drive.pull"), pull, 1e-4);
  funis_simulation *rest = solved(PLANT, two);
  assert_relative(result(rest, "conveyor.load"), load, 2e-3);
  assert_below(fabs(result(rest, "drive.pull")), 1e-3 * pull);
  funis_destroy(rest);

  funis_simulation *run = started(PLANT, text("%s conveyor.load_per_length=0", two));
  step_to(run, 5);
  assert_relative(result(run, "conveyor.load"), 5 * 500, 5e-3); // the last step's is yet to come
  assert_relative(result(run, "conveyor.carry.sag.12") / result(run, "conveyor.carry.sag.11"), 1,
                  0.02);
  assert_balanced(run);
  funis_destroy(run);
}

TEST(a_feed_onto_a_belt_that_stops_heaps_up_unless_it_is_interlocked) {
  const char *stop = "conveyor.drive.trip_at=0 conveyor.drive.brakes.b.torque=3000 "
                     "limits.sag=0.05 simulation.duration=9";
  funis_simulation *heaped = finished(PLANT, stop);
  assert_contains(failed_checks(heaped), "sag");
  assert_non_null(warning_with(heaped, "heaps up"));
  funis_destroy(heaped);
  funis_simulation *interlocked =
      finished(PLANT, text("%s conveyor.feeds.chute.interlocked=true", stop));
  assert_string_equal(failed_checks(interlocked), "");
  double full = LOADED * 638.889 / 4.8;
  assert_relative(result(interlocked, "conveyor.load"),
                  full * (1 - result(interlocked, "braking.stop_distance") / 143), 0.01);
  funis_destroy(interlocked);
}

TEST(a_running_start_leaves_no_heap_under_a_feed) {
  funis_simulation *run =
      finished(PLANT, BARE "conveyor.feeds.chute.x=5 conveyor.drive.trip_at=null "
                           "simulation.duration=1");
  assert_relative(result(run, "extremes.conveyor.heaviest_load.max"), 638.889 / 4.8, 3e-3);
  assert_null(warning_with(run, "heaps up"));
  funis_destroy(run);
}

TEST(the_line_tells_of_the_loads_and_forces_that_it_leaves_out) {
  static const char *const CASES[][2] = {
      {"conveyor.load_per_length=50", "which brings that to 133.1 kg/m"},
      {"conveyor.load_per_length=134 conveyor.feeds.second={'x':70,'rate':48}", "to 143.1 kg/m"},
      {"conveyor.drags.jam={'x':50,'force':[[1,0],[2,3000]]}", "jam has its greatest force"},
      {"conveyor.feeds.chute.interlocked=true conveyor.drive.speed=[[0,4],[9,4.8]]",
       "off at 4 m/s"},
      {"conveyor.drive.speed=-4.8", "runs backward"}};
  for (size_t index = 0; index < sizeof CASES / sizeof *CASES; index++) {
    funis_simulation *line = calculated(PLANT, CASES[index][0]);
    assert_non_null(warning_with(line, CASES[index][1]));
    funis_destroy(line);
  }
  funis_simulation *run = started(PLANT, CASES[3][0]);
  assert_non_null(warning_with(run, CASES[3][1]));
  funis_destroy(run);
}

TEST(a_belt_that_has_parted_is_not_running_steadily) {
  funis_simulation *run = started(PLANT, "conveyor.break={'at':70,'time':0.02}");
  assert_above(result(run, "conveyor.running_tension"), 0);
  step_to(run, 0.04);
  assert_near(result(run, "conveyor.running_tension"), 0, 0);
  funis_destroy(run);
}

TEST(a_drag_steps_the_tension_and_a_jam_stalls_the_motor) {
  const char *drags = BARE "conveyor.drags={'a':{'x':50,'force':3000},"
                           "'b':{'x':100,'side':'return','force':1000}}";
  double pull = line_result(PLANT, BARE, "drive.pull") + 4000;
  assert_relative(line_result(PLANT, drags, "drive.pull"), pull, 1e-6);
  funis_simulation *run = started(PLANT, drags);
  assert_relative(mean_pull(run, 0.5, 1), pull, 5e-3);
  assert_relative(result(run, "conveyor.carry.tension.8") - result(run, "conveyor.carry.tension.6"),
                  3000 + 2 * 7.15 * 0.02 * G * (133.1 + 16.44 + 15.5 / 1.2), 0.02);
  funis_destroy(run);

  funis_simulation *jammed =
      finished(PLANT, "conveyor.drags.jam={'x':120,'force':[[0,0],[1,6e4]]} limits.sag=0.5 "
                      "conveyor.feeds.chute.interlocked=true conveyor.drive.torque_limit=6000 "
                      "simulation.duration=8");
  assert_below(fabs(result(jammed, "conveyor.carry.speed.17")), 0.05);
  assert_contains(failed_checks(jammed), "control");
  assert_balanced(jammed);
  funis_destroy(jammed);
}

TEST(resistance_may_differ_by_side_and_by_section) {
  double carrying = 143 * G * (638.889 / 4.8 + 16.44 + 15.5 / 1.2);
  double returning = 143 * G * (16.44 + 13.2 / 3);
  const char *own = BARE "conveyor.idlers.return.resistance=0.04 "
                         "conveyor.sections.cold={'from':0,'to':71.5,'resistance':0.03,"
                         "'return_resistance':0.01}";
  double main = 0.025 * carrying + 0.025 * returning;
  assert_relative(line_result(PLANT, own, "conveyor.main_resistance"), main, 5e-3);
  funis_simulation *run = started(PLANT, own);
  assert_relative(mean_pull(run, 0.5, 1), main + 3066.7, 0.01);
  funis_destroy(run);
}

TEST(long_elements_feel_sections_and_drags_as_the_line_does) {
  const char *own = "conveyor.sections.cold={'from':1000,'to':3000,'resistance':0.03} "
                    "conveyor.drags.chute={'x':4000,'force':20000} conveyor.drive.trip_at=null";
  funis_simulation *run = started(OVERLAND, own);
  assert_relative(mean_pull(run, 1, 3), line_result(OVERLAND, own, "drive.pull"), 0.01);
  funis_destroy(run);
}

TEST(a_pattern_loads_the_rises_or_the_falls) {
  const struct {
    const char *name;
    double length, lift; // m, that is loaded
  } patterns[] = {
      {"empty", 0, 0}, {"full", LOADED, 2}, {"rises", LOADED - 40, 6}, {"falls", 40, -4}};
  for (size_t index = 0; index < sizeof patterns / sizeof *patterns; index++) {
    const char *own =
        text("conveyor.profile=[[0,0],[60,6],[100,2],[143,2]] conveyor.load_pattern=%s "
             "conveyor.concave_radius=200 conveyor.convex_radius=30",
             patterns[index].name);
    double load = 638.889 / 4.8;
    assert_near(line_result(PLANT, own, "conveyor.lift_force"), load * G * patterns[index].lift,
                0.5 * load * G); // the curves round the corners off
    funis_simulation *rest = solved(PLANT, own);
    assert_near(result(rest, "conveyor.load"), load * patterns[index].length, load);
    funis_destroy(rest);
  }
}

TEST(the_load_of_a_feed_follows_the_speed_of_a_motor_on_a_curve) {
  funis_simulation *run = started(
      PLANT, "conveyor.drive.speed=null conveyor.drive.torque_curve=[[0,9000],[3,9000],[5,0]]");
  assert_relative(result(run, "conveyor.load") * result(run, "drive.speed"), LOADED * 638.889,
                  3e-3);
  funis_destroy(run);
}

TEST(a_belt_is_estimated_from_its_class_and_width) {
  funis_simulation *steel =
      load(PLANT, "conveyor.material=null conveyor.belt={'class':'ST1600','width':1.2}");
  const struct material *belt = &steel->model.ropes->material;
  assert_relative(belt->breaking_force, 1.92e6, 1e-12);
  assert_relative(belt->axial_stiffness, 72 * 1.92e6, 1e-12);
  assert_between(belt->mass_per_length, 28, 34);
  assert_non_null(warning_with(steel, "give the maker's figures"));
  funis_destroy(steel);
}

TEST(impossible_feeds_and_drags_are_refused_and_no_resistance_is_warned_of) {
  const char *const refusals[][2] = {
      {"conveyor.feeds.chute.x=150", "conveyor.feeds.chute.x: the feed would miss the belt"},
      {"conveyor.feeds.chute.x=-1", "give an x from 0 to 142.4"},
      {"conveyor.drive.speed=0", "the belt never runs"},
      {"conveyor.bulk_density=null", "skirts: needs conveyor.bulk_density"},
      {"conveyor.drags.a={'x':200,'force':1,'side':'return'}",
       "the return side does not pass there"},
      {"conveyor.cleaners.blades.at=snub", "conveyor.cleaners.blades.at"},
      {"conveyor.belt=null conveyor.ploughs.v.x=5", "needs the width of conveyor.belt"},
      {"conveyor.belt.class=XY800", "conveyor.belt.class: 'XY800' is not known"},
      {"conveyor.belt=null conveyor.material=null", "conveyor.material: missing"},
      {"conveyor.sections.a={'from':1,'to':2}", "load_per_length: missing"}};
  for (size_t index = 0; index < sizeof refusals / sizeof *refusals; index++) {
    funis_status status = FUNIS_OK;
    funis_simulation *refused = try_load(PLANT, refusals[index][0], &status);
    assert_int_equal(status, FUNIS_BAD_INPUT);
    assert_contains(funis_error(refused), refusals[index][1]);
    funis_destroy(refused);
  }
  funis_simulation *ideal = load(PLANT, "conveyor.resistance=null");
  assert_non_null(warning_with(ideal, "conveyor.resistance: the idlers have none"));
  funis_destroy(ideal);
  assert_relative(line_result(PLANT, "conveyor.ploughs.v.x=5", "conveyor.ploughs.v.resistance"),
                  1800, 1e-12);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(d1_the_plant_conveyor_has_its_published_pull),
      cmocka_unit_test(d1_the_forces_of_a_feed_end_with_it),
      cmocka_unit_test(the_moving_mesh_and_siconos_give_the_same_pull),
      cmocka_unit_test(feeds_add_up_and_their_bulk_is_conserved),
      cmocka_unit_test(a_feed_onto_a_belt_that_stops_heaps_up_unless_it_is_interlocked),
      cmocka_unit_test(a_running_start_leaves_no_heap_under_a_feed),
      cmocka_unit_test(the_line_tells_of_the_loads_and_forces_that_it_leaves_out),
      cmocka_unit_test(a_belt_that_has_parted_is_not_running_steadily),
      cmocka_unit_test(a_drag_steps_the_tension_and_a_jam_stalls_the_motor),
      cmocka_unit_test(resistance_may_differ_by_side_and_by_section),
      cmocka_unit_test(long_elements_feel_sections_and_drags_as_the_line_does),
      cmocka_unit_test(a_pattern_loads_the_rises_or_the_falls),
      cmocka_unit_test(the_load_of_a_feed_follows_the_speed_of_a_motor_on_a_curve),
      cmocka_unit_test(a_belt_is_estimated_from_its_class_and_width),
      cmocka_unit_test(impossible_feeds_and_drags_are_refused_and_no_resistance_is_warned_of),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
