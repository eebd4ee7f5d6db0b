// Grips that slip along the rope, and carriers that meet.
#include "support/detachable_line.h"
#include "support/judged.h"

// One carrier of 100 kg without a hanger, high on a very taut rope that rises by 3 in 4.
static const char STEEP[] =
    "{'materials': {'haul': {'EA': 4e8, 'mass_per_length': 0.5, 'axial_damping': 1e-3,"
    "  'transverse_damping': 1}},"
    " 'ropeway': {'material': 'haul', 'gauge': 4,"
    "  'bottom': {'x': 0, 'z': 0, 'friction': 0.3}, 'top': {'x': 100, 'z': 60, 'friction': 0.3},"
    "  'drive': {'at': 'top', 'speed': 0},"
    "  'tensioner': {'at': 'bottom', 'force': 1.6e6, 'mass': 1000, 'damping': 30000},"
    "  'towers': {'a': {'x': 10, 'z': 0, 'radius': 8}, 'b': {'x': 90, 'z': 60, 'radius': 8}},"
    "  'carriers': {'count': 1, 'mass': 100, 'offset': 70}},"
    " 'limits': {'speed': 9}, 'simulation': {'duration': 3}}";

static const double PULL = 100 * 9.81 * 0.6; // N

// At 1.02 and 0.98 of that.
TEST(every_analysis_finds_whether_a_grip_holds) {
  funis_simulation *(*const analyses[])(const char *, const char *) = {finished, solved,
                                                                       calculated};
  for (int kind = 0; kind < 3; kind++) {
    funis_simulation *line = analyses[kind](STEEP, "ropeway.carriers.grip_capacity=600");
    assert_string_equal(names_in(line, "incidents"), "");
    funis_destroy(line);
    line = analyses[kind](STEEP, "ropeway.carriers.grip_capacity=577");
    assert_string_equal(names_in(line, "incidents"), "grip_slip");
    assert_contains(failed_checks(line), "control");
    funis_destroy(line);
  }
}

TEST(a_grip_beyond_its_capacity_slides_as_a_body_on_a_slope) {
  static const char *const CASES[] = {"", "simulation.step=0.01", "simulation.solver=siconos-nsn",
                                      "ropeway.carriers.hanger_length=0.05"};
  for (int index = 0; index < 4; index++) {
    funis_simulation *line =
        finished(STEEP, text("ropeway.carriers.grip_capacity=300 %s", CASES[index]));
    double slide = (PULL - 300) / 100 * square(3) / 2;
    assert_relative(result(line, "carriers.0.grip_slip"), slide, 0.005);
    assert_relative(result(line, "carriers.0.grip_pull"), -300, 0.01);
    assert_relative(result(line, "energy.dissipated"), 300 * slide, 0.01);
    assert_below(fabs(result(line, "energy.residual")), 0.01 * PULL * slide);
    funis_destroy(line);
  }
}

// The rope goes from 3 m/s to rest in 0.1 s, and the grip brakes its carrier at 2 m/s2.
TEST(a_grip_that_has_slid_in_a_stop_holds_again) {
  funis_simulation *line = finished(
      STEEP, "ropeway.top.z=0 ropeway.towers.b.z=1 ropeway.towers.a.z=1 simulation.start=running "
             "ropeway.drive.speed=[[0,3],[0.1,0]] ropeway.carriers.offset=45 "
             "ropeway.carriers.grip_capacity=200");
  assert_relative(result(line, "carriers.0.grip_slip"), square(3) / (2 * 2) - 0.15, 0.01);
  assert_below(fabs(line->state.carriers[0].velocity.x), 1e-3);
  funis_destroy(line);
}

// Every other carrier is loaded, and slides back into the empty one behind it.
TEST(a_carrier_that_slides_into_another_is_an_incident) {
  for (int fixed = 0; fixed < 2; fixed++) {
    funis_simulation *line = finished(
        DETACHABLE_LINE, text("ropeway.carriers.payload={'up':600,'every':2} simulation.duration=7 "
                              "ropeway.carriers.grip_capacity=700 ropeway.carriers.detachable=%s",
                              fixed ? "false" : "true"));
    assert_contains(names_in(line, "incidents"), "grip_slip collision");
    funis_destroy(line);
  }
}

// They have room as they creep, but not when one swings forward out of the braking conveyor.
TEST(cabins_that_swing_into_each_other_in_a_station_are_an_incident) {
  for (int tight = 0; tight < 2; tight++) {
    funis_simulation *line = finished(
        DETACHABLE_LINE, text("ropeway.carriers.free_in_stations=true simulation.duration=16 "
                              "ropeway.carriers.swing_damping=0 ropeway.carriers.length=%g",
                              tight ? 3.3 : 2));
    assert_string_equal(names_in(line, "incidents"), tight ? "collision" : "");
    funis_destroy(line);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_analysis_finds_whether_a_grip_holds),
      cmocka_unit_test(a_grip_beyond_its_capacity_slides_as_a_body_on_a_slope),
      cmocka_unit_test(a_grip_that_has_slid_in_a_stop_holds_again),
      cmocka_unit_test(a_carrier_that_slides_into_another_is_an_incident),
      cmocka_unit_test(cabins_that_swing_into_each_other_in_a_station_are_an_incident),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
