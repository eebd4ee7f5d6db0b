// Ropes and belts that part.
#include "support/short_line.h"
#include "support/support.h"

static const char TAUT[] =
    "{'gravity': [0, 0, 0],"
    " 'materials': {'m': {'EA': 4e7, 'mass_per_length': 4, 'breaking_force': 2e5}},"
    " 'points': {'a': {'at': [0, 0, 0], 'fixed': true}, 'b': {'at': [1000, 0, 0], 'fixed': true}},"
    " 'ropes': {'r': {'material': 'm', 'path': ['a', 'b'], 'tension': 1e5,"
    "  'break': {'at': 501, 'time': 0.0123}}},"
    " 'simulation': {'duration': 0.15}}";

// 168.7 kg/m on the carrying side, with load and idlers.
static const char BELT[] =
    "{'materials': {'b': {'EA': 1.2e8, 'mass_per_length': 30, 'axial_damping': 1e-3}},"
    " 'conveyor': {'material': 'b', 'profile': [[0, 0], [100, 0]], 'load_per_length': 120,"
    "  'tail': {'radius': 0.5, 'friction': 0.35}, 'head': {'radius': 0.5, 'friction': 0.35},"
    "  'idlers': {'carry': {'spacing': 1.2, 'mass': 22.44}, 'return': {'spacing': 3}},"
    "  'drive': {'at': 'head', 'speed': 0}, 'tensioner': {'at': 'tail', 'force': 4e5},"
    "  'break': {'at': 50, 'time': 0.01}},"
    " 'simulation': {'duration': 0.035}}";

static double speed_beside_gap(const funis_simulation *run, int nodes) {
  int node = run->state.accidents->element + nodes + (nodes >= 0);
  return run->state.velocity[rope_block(&run->model, run->model.ropes, node + (nodes < 0))].x;
}

TEST(a_taut_rope_recoils_at_its_tension_over_its_impedance) {
  const char *const settings[] = {"", "simulation.step=0.05", "simulation.step_tolerance=1e-4",
                                  "simulation.scheme=theta simulation.theta=0.6",
                                  "materials.m.axial_damping=1e-3 simulation.solver=siconos-nsn"};
  for (int index = 0; index < 5; index++) {
    funis_simulation *run = finished(TAUT, settings[index]);
    double recoil = 1e5 / sqrt(4e7 * 4);
    for (int nodes = 0; nodes < 60; nodes += 1 + nodes) {
      assert_relative(speed_beside_gap(run, nodes), recoil, 0.01);
      assert_relative(speed_beside_gap(run, -1 - nodes), -recoil, 0.01);
    }
    assert_near(run->state.accidents->time, 0.0123, 0);
    assert_near(run->state.accidents->place.x, 501 * 1.0025, 2.5);
    assert_below(fabs(result(run, "energy.residual")), 0.01 * result(run, "energy.kinetic"));
    assert_near(result(run, "energy.residual"), -result(run, "energy.numerical"), 0.01);
    assert_non_null(warning_with(run, "is cut at time 0.0123 s, under 100000 N"));
    funis_destroy(run);
  }
}

TEST(a_rope_parts_as_its_tension_reaches_the_breaking_force) {
  const char *const settings[] = {"simulation.step=0.5", "simulation.step_tolerance=1e-3"};
  for (int index = 0; index < 2; index++) {
    funis_simulation *run = finished(
        TAUT, text("ropes.r.break={'overload':true} points.b={'at':[1000,0,0],'velocity':[[0,[0,0,"
                   "0]],[2,[1,0,0]]]} materials.m.axial_damping=0.001 simulation.duration=4 %s",
                   settings[index]));
    assert_between(run->state.accidents->value, 2e5, 2.001e5);
    assert_near(run->state.accidents->time, 1 + 997.5 * 1e5 / 4e7, 0.02);
    assert_non_null(warning_with(run, "parts from overload"));
    funis_destroy(run);
  }
}

TEST(a_belt_s_ends_leave_at_its_tension_over_its_impedance) {
  funis_simulation *run = finished(BELT, "");
  assert_false(run->model.has_flow);
  assert_relative(run->state.accidents->value, 2e5, 0.005);
  for (int side = -1; side <= 1; side += 2) { // over two bays, as the very end begins to droop
    double sum = 0;
    for (int nodes = 0; nodes < 48; nodes++) {
      sum += speed_beside_gap(run, side > 0 ? nodes : -1 - nodes);
    }
    assert_relative(sum / 48, side * 1.41, 0.03);
  }
  assert_relative(result(run, "conveyor.carry.speed.9"), -1.41, 0.03);
  assert_relative(result(run, "conveyor.carry.speed.11"), 1.41, 0.03);
  funis_destroy(run);
}

// The rope parts at the drum, within the winch's lead, or far from it.
TEST(a_winch_s_rope_parts_anywhere_and_its_load_falls_freely) {
  static const char HOIST[] =
      "{'materials': {'m': {'EA': 1e7, 'mass_per_length': 0.01, 'axial_damping': 1e-3}},"
      " 'points': {'top': {'at': [0, 0, 0], 'fixed': true, 'winch': {'speed': 1}},"
      "  'load': {'at': [0, 0, -10], 'mass': 300}},"
      " 'ropes': {'r': {'material': 'm', 'path': ['top', 'load'], 'length': 10, 'elements': 20}},"
      " 'simulation': {'duration': 1.5}}";
  for (int index = 0; index < 4; index++) {
    funis_simulation *run = started(
        HOIST, text("points.top.winch.speed=[[0,0],[0.3,%d]] ropes.r.break={'at':%d,'time':0.5}",
                    index % 2 ? 1 : -1, index / 2 * 6));
    step_to(run, 0.5);
    double speed = result(run, "points.load.velocity.z");
    step_to(run, 1.5);
    assert_relative(result(run, "points.load.velocity.z"), speed - G, 0.002);
    assert_below(fabs(result(run, "energy.residual")), 1e-3 * result(run, "energy.kinetic"));
    funis_destroy(run);
  }
}

TEST(a_break_that_cannot_happen_is_refused) {
  const char *const cases[][3] = {
      {TAUT, "ropes.r.break.at=null", "ropes.r.break.at: missing"},
      {TAUT, "ropes.r.break.time=null", "ropes.r.break.time: missing"},
      {TAUT, "ropes.r.break.at=1100", "beyond the end"},
      {TAUT, "materials.m.EI=100 materials.m.GJ=100", "a rod cannot part"},
      {TAUT, "ropes.r.transport_speed=1", "cannot part"},
      {BELT, "conveyor.break.overload=true", "conveyor.break.overload: the rope's material has no"},
      {SHORT_LINE, "ropeway.mesh=in_place ropeway.break={'at':9,'time':1}", "with a break"}};
  for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
    funis_status status = FUNIS_OK;
    funis_simulation *run = try_load(cases[index][0], cases[index][1], &status);
    assert_int_equal(status, FUNIS_BAD_INPUT);
    assert_contains(funis_error(run), cases[index][2]);
    funis_destroy(run);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_taut_rope_recoils_at_its_tension_over_its_impedance),
      cmocka_unit_test(a_rope_parts_as_its_tension_reaches_the_breaking_force),
      cmocka_unit_test(a_belt_s_ends_leave_at_its_tension_over_its_impedance),
      cmocka_unit_test(a_winch_s_rope_parts_anywhere_and_its_load_falls_freely),
      cmocka_unit_test(a_break_that_cannot_happen_is_refused)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
