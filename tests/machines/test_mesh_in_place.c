// Carriers that travel through a mesh in place, against closed forms and the moving mesh.
#include "support/short_line.h"
#include "support/support.h"

// 170 m of rope at 170 kN, in elements of 10 m, with 720 kg on it.
static const char SPAN[] =
    "{'materials': {'m': {'EA': 4e7, 'mass_per_length': 4, 'axial_damping': 1e-3}},"
    " 'points': {'a': {'at': [0, 0, 0], 'fixed': true}, 'b': {'at': [170, 0, 0], 'fixed': true}},"
    " 'ropes': {'r': {'material': 'm', 'path': ['a', 'b'], 'length': 169.3, 'elements': 17,"
    "  'transport_speed': 0}},"
    " 'carriers': {'c': {'rope': 'r', 'at': 55, 'mass': 720}},"
    " 'simulation': {'duration': 20, 'step': 0.04}}";

static const char STOP[] = "models/chairlift-stop-up.json";
#define IN_PLACE "ropeway.element_length=null simulation.step=null "

// A grip that is a node of a fine mesh needs no kink.
TEST(a_grip_between_two_nodes_hangs_as_on_a_fine_mesh) {
  for (int tenth = 0; tenth <= 10; tenth += 2) {
    const char *place = text("carriers.c.at=%d", 50 + tenth);
    funis_simulation *coarse = solved(SPAN, place);
    funis_simulation *fine =
        solved(SPAN, text("%s ropes.r.transport_speed=null ropes.r.elements=680", place));
    assert_below(vec_distance(vector_result(coarse, "carriers.c.position"),
                              vector_result(fine, "carriers.c.position")),
                 2e-3); // the kink is up to 0.1 m deep
    assert_relative(result(coarse, "points.a.force.x"), result(fine, "points.a.force.x"), 3e-4);
    funis_destroy(coarse);
    funis_destroy(fine);
  }
}

// At 2 m/s inertia hardly counts, so the carrier follows its static places.
TEST(a_travelling_grip_follows_a_smooth_path) {
  funis_simulation *run =
      started(SPAN, "ropes.r.transport_speed=[[0,0],[8,2]] materials.m.transverse_damping=3");
  step_to(run, 14);
  for (int second = 15; second <= 20; second++) {
    step_to(run, second);
    funis_simulation *rest = solved(SPAN, text("carriers.c.at=%d", 55 + 8 + 2 * (second - 8)));
    assert_below(vec_distance(vector_result(run, "carriers.c.position"),
                              vector_result(rest, "carriers.c.position")),
                 5e-3);
    funis_destroy(rest);
  }
  // A straight element would turn the carrier by 0.04 rad at each node, or by 0.8 m/s2.
  assert_below(result(run, "extremes.carriers.c.acceleration.z.max"), 0.15);
  assert_above(result(run, "extremes.carriers.c.acceleration.z.min"), -0.15);
  funis_destroy(run);
}

static void assert_stops(const char *model, const char *overrides, const char *message) {
  funis_simulation *run = started(model, overrides);
  funis_status status = FUNIS_OK;
  while (status == FUNIS_OK && funis_time(run) < funis_duration(run)) {
    status = funis_step(run);
  }
  assert_int_equal(status, FUNIS_SOLVE_FAILED);
  assert_contains(funis_error(run), message);
  funis_destroy(run);
}

TEST(a_carrier_or_a_mesh_that_goes_too_far_stops_the_run) {
  assert_stops(SPAN, "ropes.r.transport_speed=-4", "carriers.c has reached the start of ropes.r");
  assert_stops(SHORT_LINE,
               IN_PLACE "ropeway.fine_length=1 materials.haul.EA=2e6 "
                        "ropeway.tensioner.force=[[0,1.6e5],[4,6e5]]",
               "raise ropeway.fine_length");
}

// The nodes on the wheels stand still, but the grips pass them at the rope's speed.
TEST(the_step_allows_for_the_travel_of_the_grips) {
  funis_simulation *coarse = finished(
      SHORT_LINE, IN_PLACE "simulation.step=0.5 simulation.output_interval=0.5 "
                           "ropeway.carriers={'count':12,'mass':150} simulation.duration=1");
  assert_non_null(warning_with(coarse, "simulation.step is too coarse"));
  funis_destroy(coarse);
  funis_simulation *fast = load(SPAN, "simulation.step=null ropes.r.transport_speed=100 "
                                      "simulation.duration=100");
  assert_below(fast->model.settings.step * 100, 0.25 * 10);
  funis_destroy(fast);
}

static bool is_in_place(const char *overrides) {
  funis_simulation *simulation = load(SHORT_LINE, overrides);
  bool flows = simulation->model.has_flow;
  funis_destroy(simulation);
  return flows;
}

TEST(the_mesh_is_in_place_unless_the_model_says_or_needs_otherwise) {
  assert_true(is_in_place(IN_PLACE));
  assert_true(is_in_place("ropeway.mesh=in_place"));
  assert_false(is_in_place(""));
  assert_false(is_in_place(IN_PLACE "ropeway.mesh=moving"));
  assert_false(is_in_place(IN_PLACE "simulation.scheme=theta simulation.theta=0.6"));
  funis_status status = FUNIS_OK;
  funis_simulation *refused = try_load(SHORT_LINE,
                                       "ropeway.mesh=in_place fluid.velocity=[0,1,0] "
                                       "materials.haul.diameter=0.03 materials.haul.added_mass=1",
                                       &status);
  assert_int_equal(status, FUNIS_BAD_INPUT);
  assert_contains(funis_error(refused),
                  "ropeway.mesh: a mesh in place does not work with added mass");
  funis_destroy(refused);
}

// `names` end with NULL.
static void compare_meshes(const char *overrides, const char *const *names, double share) {
  const char *loaded = text("%s %s", STEEP_AND_LOADED, overrides);
  funis_simulation *moving = finished(SHORT_LINE, loaded);
  funis_simulation *in_place =
      finished(SHORT_LINE, text(IN_PLACE "%s %s", STEEP_AND_LOADED, overrides));
  for (const char *const *name = names; *name; name++) {
    double expected = result(moving, *name);
    double margin = share * fabs(expected);
    check_between(result(in_place, *name), expected - margin, expected + margin, *name, __FILE__,
                  __LINE__);
  }
  assert_below(fabs(result(in_place, "energy.residual")),
               0.01 * result(in_place, "extremes.energy.kinetic.max") +
                   0.01 * result(in_place, "energy.dissipated"));
  funis_destroy(moving);
  funis_destroy(in_place);
}

TEST(a_line_without_a_brake_rolls_back_as_on_a_moving_mesh) {
  compare_meshes("ropeway.drive.trip_at=0 simulation.duration=6",
                 (const char *[]){"braking.stop_time", "braking.roll_back", "drive.speed", NULL},
                 0.02);
}

TEST(the_rope_slips_on_an_icy_bullwheel_as_on_a_moving_mesh) {
  compare_meshes(
      "ropeway.drive.speed=[[0.5,3],[0.6,0]] ropeway.top.friction=0.04 simulation.duration=2",
      (const char *[]){"extremes.drive.pull.min", "carriers.1.position.x", "energy.dissipated",
                       NULL},
      0.03);
}

TEST(wind_and_a_load_that_travels_act_as_on_a_moving_mesh) {
  compare_meshes("fluid.velocity=[[0,[0,0,0]],[1,[0,15,0]]] materials.haul.diameter=0.03 "
                 "simulation.duration=4 "
                 "ropeway.carriers={'count':12,'mass':150,'hanger_length':2,'drag_area':1} "
                 "ropeway.towers.a.rollers=4 "
                 "ropeway.loads.ice={'from':5,'to':15,'force_per_length':[0,0,-500]}",
                 (const char *[]){"extremes.carriers.2.swing_across.max",
                                  "extremes.towers.a.up.load.max", "extremes.towers.a.up.load.min",
                                  "energy.work", NULL},
                 0.03);
}

// On a moving mesh of 0.5 m the tension dips by 9 kN as a chair meets a bullwheel.
TEST(a_chair_meets_a_bullwheel_without_a_dip_of_tension) {
  funis_simulation *lift = finished("models/chairlift.json", "simulation.duration=8");
  assert_above(result(lift, "extremes.ropes.haul.tension_min.min"), 137e3);
  assert_below(fabs(result(lift, "extremes.carriers.8.acceleration.y.max")), 1e-3);
  funis_destroy(lift);
}

// Each tie takes its tension and its kink from the step before.
TEST(very_short_steps_between_long_ones_do_not_shake_the_grips) {
  funis_simulation *lift = finished(
      STOP, "simulation.duration=0.32 ropeway.carriers.offset=34 materials.haul.axial_damping=3e-3 "
            "ropeway.carriers.payload.up=1200 ropeway.drive.trip_at=null simulation.step=0.04 "
            "simulation.output_interval=0.04");
  double tension = result(lift, "ropes.haul.tension_max");
  lift->model.settings.step = 1e-4;
  lift->model.settings.duration = 0.34;
  lift->stepper.grid_steps = 3200;
  for (int step = 0; step < 200; step++) {
    bool completed = false;
    assert_true(stepper_advance(&lift->stepper, &completed));
    for (int element = 0; element < lift->model.element_count; element++) {
      assert_below(lift->state.tension[element], 1.02 * tension);
    }
  }
  funis_destroy(lift);
}

// Each loaded carrier weighs a sixth of the tension.
TEST(heavy_carriers_do_not_pump_up_the_axial_waves_of_an_undamped_rope) {
  funis_simulation *lift = finished(
      "{'materials': {'haul': {'EA': 6e7, 'mass_per_length': 4}},"
      " 'ropeway': {'material': 'haul', 'gauge': 4, 'resistance': 0.03,"
      "  'bottom': {'x': 0, 'z': 0, 'friction': 0.3, 'inertia': 2000},"
      "  'top': {'x': 144, 'z': 24, 'friction': 0.3, 'inertia': 20000},"
      "  'drive': {'at': 'top', 'speed': 3, 'trip_at': 0.5},"
      "  'tensioner': {'at': 'bottom', 'force': 2e5, 'mass': 1000, 'damping': 3e4},"
      "  'towers': {'a': {'x': 12, 'z': 0, 'radius': 10}, 'm': {'x': 72, 'z': 13, 'radius': 10},"
      "   'b': {'x': 132, 'z': 24, 'radius': 10}},"
      "  'carriers': {'count': 13, 'mass': 200, 'hanger_length': 2.5, 'payload': {'up': 1500}}},"
      " 'simulation': {'start': 'running', 'duration': 5, 'step': 0.005}}",
      "");
  assert_below(result(lift, "extremes.ropes.haul.tension_max.max"), 130e3); // 128 kN, moving
  assert_below(result(lift, "extremes.energy.residual.max"),
               0.01 * result(lift, "extremes.energy.kinetic.max"));
  funis_destroy(lift);
}

TEST(both_routes_and_both_meshes_agree_on_a_chairlift) {
  assert_below(
      route_difference(STOP, "simulation.step=0.02 simulation.duration=0.1", "siconos-nsn"), 1e-6);
  funis_simulation *modes[2];
  for (int moves = 0; moves < 2; moves++) {
    modes[moves] = load(STOP, text("modes.count=6 %s", moves ? MOVING_MESH : ""));
    assert_ok(modes[moves], funis_solve_modes(modes[moves]));
  }
  for (int mode = 0; mode < 6; mode++) {
    const char *name = text("modes.%d.frequency", mode);
    assert_relative(result(modes[0], name), result(modes[1], name), 2e-3);
  }
  funis_destroy(modes[0]);
  funis_destroy(modes[1]);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_grip_between_two_nodes_hangs_as_on_a_fine_mesh),
      cmocka_unit_test(a_travelling_grip_follows_a_smooth_path),
      cmocka_unit_test(a_carrier_or_a_mesh_that_goes_too_far_stops_the_run),
      cmocka_unit_test(the_step_allows_for_the_travel_of_the_grips),
      cmocka_unit_test(the_mesh_is_in_place_unless_the_model_says_or_needs_otherwise),
      cmocka_unit_test(a_line_without_a_brake_rolls_back_as_on_a_moving_mesh),
      cmocka_unit_test(the_rope_slips_on_an_icy_bullwheel_as_on_a_moving_mesh),
      cmocka_unit_test(wind_and_a_load_that_travels_act_as_on_a_moving_mesh),
      cmocka_unit_test(a_chair_meets_a_bullwheel_without_a_dip_of_tension),
      cmocka_unit_test(very_short_steps_between_long_ones_do_not_shake_the_grips),
      cmocka_unit_test(heavy_carriers_do_not_pump_up_the_axial_waves_of_an_undamped_rope),
      cmocka_unit_test(both_routes_and_both_meshes_agree_on_a_chairlift),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
