// The ropeway block: the line calculation, statics and running.
#include "support/circuit.h"
#include "support/short_line.h"
#include "support/support.h"

static const char CHAIRLIFT[] = "models/chairlift.json";

// Bertrand (2022), tables 6.3 and 6.4.
static const char SMEARED[] = "materials.haul.mass_per_length=25 ropeway.carriers=null "
                              "ropeway.resistance=0 ropeway.tensioner.force=168000";
static const double TENSIONS[] = {84, 84, 88.13, 94.04, 100.63, 114.87, 121.68, 131.94, 136.01};
static const double LENGTHS[] = {14.97, 43.07, 71.02, 80.57, 182.70, 88.73, 150.04, 72.47, 14.95};
static const double REACTIONS[] = {-26.50, 16.68, 17.06, 30.50, 30.48, 30.98, 31.89, 41.45};

TEST(r1_the_line_calculation_gives_the_published_tables) {
  funis_simulation *line = calculated(CHAIRLIFT, SMEARED);
  double worst = 0;
  for (int index = 0; index < 18; index++) {
    const char *side = index < 9 ? "up" : "down";
    int span = index % 9;
    worst = larger(worst, fabs(result(line, text("spans.%s.%d.tension_lower", side, span)) /
                                   (1000 * TENSIONS[span]) -
                               1));
    worst = larger(worst,
                   fabs(result(line, text("spans.%s.%d.length", side, span)) / LENGTHS[span] - 1));
    if (span < 8) {
      worst = larger(worst, fabs(result(line, text("towers.p%d.%s.force.z", span, side)) /
                                     (-1000 * REACTIONS[span]) -
                                 1));
    }
  }
  assert_below(worst, 1e-3);
  funis_destroy(line);
}

static double tension_near(const funis_simulation *lift, vec3 place) {
  const struct rope *rope = lift->model.ropes;
  int nearest = 0;
  for (int node = 1; node < rope->element_count; node++) {
    if (vec_distance(lift->state.position[rope_block(&lift->model, rope, node)], place) <
        vec_distance(lift->state.position[rope_block(&lift->model, rope, nearest)], place)) {
      nearest = node;
    }
  }
  return node_tension(&lift->model, &lift->state, rope, nearest);
}

TEST(r1_statics_gives_them_too) {
  funis_simulation *line = calculated(CHAIRLIFT, SMEARED);
  funis_simulation *lift = solved(CHAIRLIFT, SMEARED);
  double tension_error = 0;
  double tower_error = 0;
  for (int index = 0; index < 18; index++) {
    int span = index % 9;
    double tension = tension_near(lift, line->line.solution.spans[index / 9][span].catenary.from);
    tension_error = larger(tension_error, fabs(tension / (1000 * TENSIONS[span]) - 1));
    if (span < 8) {
      double load = -result(lift, text("towers.p%d.%s.force.z", span, index < 9 ? "up" : "down"));
      tower_error = larger(tower_error, fabs(load - 1000 * REACTIONS[span]));
    }
  }
  assert_below(tension_error, 5e-3);
  assert_below(tower_error, 500);
  assert_near(result(lift, "tensioner.travel"), 0, 1e-6);
  funis_destroy(line);
  funis_destroy(lift);
}

TEST(r2_the_chairlift_runs_for_one_spacing_of_its_chairs) {
  check_chairlift_run(9.1);
}

// Whatever the layout, the drive lifts the payload and overcomes the resistances.
TEST(the_pull_is_lift_and_resistance_for_every_place_of_drive_and_tensioner) {
  const char *ends[] = {"bottom", "top"};
  double lift_force = 320 / 36.6 * G * 212.67;
  for (int layout = 0; layout < 4; layout++) {
    char overrides[512];
    format_text(overrides, sizeof overrides,
                "ropeway.drive.at=%s ropeway.tensioner.at=%s ropeway.drive.speed=%d "
                "materials.haul.viscous_damping=0.5",
                ends[layout % 2], ends[layout / 2], layout == 1 ? -4 : 4);
    funis_simulation *smooth = calculated(CHAIRLIFT, text("%s ropeway.resistance=0", overrides));
    assert_relative(result(smooth, "drive.pull"), lift_force + (layout == 1 ? -2 : 2) * 1433, 1e-2);
    funis_simulation *line = calculated(CHAIRLIFT, overrides);
    funis_simulation *lift = started(CHAIRLIFT, overrides);
    assert_near(result(lift, "drive.pull"), result(line, "drive.pull"),
                1500); // chairs are not smeared
    assert_relative(result(lift, "drive.tension_in"), result(line, "drive.tension_in"), 1e-2);
    assert_relative(fabs(result(lift, text("wheels.%s.force.x", ends[layout / 2]))), 280000, 1e-6);
    funis_destroy(smooth);
    funis_destroy(line);
    funis_destroy(lift);
  }
}

TEST(the_rope_is_spliced_empty_and_load_or_warmth_then_moves_the_tensioner) {
  funis_simulation *empty = solved(CHAIRLIFT, "ropeway.carriers.payload.up=0");
  funis_simulation *loaded = solved(CHAIRLIFT, "");
  funis_simulation *warm = solved(CHAIRLIFT, "ropeway.carriers.payload.up=0 temperature_change=30 "
                                             "materials.haul.thermal_expansion=1.2e-5");
  double length = result(empty, "ropes.haul.length");
  assert_near(result(empty, "tensioner.travel"), 0, 1e-6);
  assert_relative(result(loaded, "ropes.haul.length"), length, 1e-12);
  assert_relative(result(warm, "ropes.haul.length"), length, 1e-12);
  assert_below(result(loaded, "tensioner.travel"), -0.1);
  assert_relative(result(warm, "tensioner.travel"), length * 3.6e-4 / 2, 2e-2);
  funis_destroy(empty);
  funis_destroy(loaded);
  funis_destroy(warm);
}

TEST(carriers_start_from_their_offset_and_hold_their_side_s_payload) {
  funis_simulation *lift =
      solved(CHAIRLIFT, "ropeway.carriers.offset=8 ropeway.carriers.payload.down=50");
  assert_near(result(lift, "carriers.0.position.x"), 25 + 8, 0.5);
  assert_near(result(lift, "carriers.0.position.y"), -2.5, 0.02);
  assert_int_equal(lift->model.carrier_count, 40);
  assert_near(lift->state.payload[5], 320, 1e-9);
  assert_near(lift->state.payload[25], 50, 1e-9);
  funis_destroy(lift);
}

// The tower's circle is larger than its distance from the bullwheel, and must not catch the other
// side.
TEST(a_tower_close_to_a_station_holds_only_its_own_side) {
  funis_simulation *lift = solved(CHAIRLIFT, "ropeway.towers.p0.radius=25 ropeway.towers.p0.x=37");
  assert_near(result(lift, "towers.p0.up.force.y"), 0, 200);
  funis_destroy(lift);
}

TEST(a_span_may_leave_a_bullwheel_steeply) {
  const char *steep = "ropeway.towers.p0=null ropeway.towers.p7=null";
  funis_simulation *line = calculated(CHAIRLIFT, steep);
  funis_simulation *lift = started(CHAIRLIFT, steep);
  double tension = 0;
  step_averaging(lift, 3, (const char *const[]){"drive.tension_in", NULL}, &tension);
  assert_relative(tension, result(line, "drive.tension_in"), 1.5e-2);
  funis_destroy(line);
  funis_destroy(lift);
}

// Its chairs are many and light, so that smearing them changes little.
TEST(the_line_calculation_has_the_spring_of_its_tensioner) {
  const char *sprung =
      MOVING_MESH "ropeway.tensioner.stiffness=3e5 ropeway.drive.speed=0 "
                  "ropeway.carriers={'spacing':4.575,'mass':25,'payload':{'up':40}}";
  funis_simulation *line = calculated(CHAIRLIFT, sprung);
  funis_simulation *rest = solved(CHAIRLIFT, sprung);
  double travel = result(line, "tensioner.travel");
  assert_relative(travel, result(rest, "tensioner.travel"), 0.02);
  assert_relative(result(line, "spans.up.0.tension_lower") +
                      result(line, "spans.down.0.tension_lower"),
                  280000 - 3e5 * travel, 1e-3);
  funis_destroy(line);
  funis_destroy(rest);
}

TEST(a_dragging_brake_slows_a_motor_on_its_curve) {
  const char *dragging = "ropeway.drive={'at':'top','torque_curve':[[0,1.2e5],[3,0]],'brake_torque'"
                         ":4e4} simulation.duration=0.5";
  funis_simulation *line = calculated(SHORT_LINE, dragging);
  funis_simulation *lift = finished(SHORT_LINE, dragging);
  double speed = 3 * (1 - (2 * result(line, "drive.pull") + 4e4) / 1.2e5);
  assert_relative(result(line, "drive.speed"), speed, 1e-6);
  assert_relative(result(lift, "extremes.drive.speed.min"), speed, 0.02);
  assert_relative(result(lift, "extremes.drive.speed.max"), speed, 0.02);
  funis_destroy(line);
  funis_destroy(lift);
}

TEST(the_line_calculation_warns_of_carriers_as_far_apart_as_its_towers) {
  funis_simulation *sparse = calculated(CHAIRLIFT, "ropeway.carriers.spacing=120");
  funis_simulation *dense = calculated(CHAIRLIFT, "");
  assert_non_null(warning_with(sparse, "smears the carriers"));
  assert_null(warning_with(dense, "smears the carriers"));
  funis_destroy(sparse);
  funis_destroy(dense);
}

TEST(a_drive_without_enough_friction_is_warned_of) {
  funis_simulation *line = calculated(CHAIRLIFT, "ropeway.top.friction=0.02");
  funis_simulation *lift = started(CHAIRLIFT, "ropeway.top.friction=0.02");
  assert_non_null(warning_with(line, "wheels.top needs a friction of 0.06"));
  assert_non_null(warning_with(lift, "wheels.top needs a friction of 0.05"));
  funis_destroy(line);
  funis_destroy(lift);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(r1_the_line_calculation_gives_the_published_tables),
      cmocka_unit_test(r1_statics_gives_them_too),
      cmocka_unit_test(r2_the_chairlift_runs_for_one_spacing_of_its_chairs),
      cmocka_unit_test(the_pull_is_lift_and_resistance_for_every_place_of_drive_and_tensioner),
      cmocka_unit_test(the_rope_is_spliced_empty_and_load_or_warmth_then_moves_the_tensioner),
      cmocka_unit_test(carriers_start_from_their_offset_and_hold_their_side_s_payload),
      cmocka_unit_test(a_tower_close_to_a_station_holds_only_its_own_side),
      cmocka_unit_test(a_span_may_leave_a_bullwheel_steeply),
      cmocka_unit_test(the_line_calculation_has_the_spring_of_its_tensioner),
      cmocka_unit_test(a_dragging_brake_slows_a_motor_on_its_curve),
      cmocka_unit_test(the_line_calculation_warns_of_carriers_as_far_apart_as_its_towers),
      cmocka_unit_test(a_drive_without_enough_friction_is_warned_of),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
