// Detachable carriers and the conveyors of their stations.
#include "kernel/model/rail.h"
#include "support/detachable_line.h"
#include "support/judged.h"

#include <string.h>

enum { COUNT = 16 };

// The line is then level, so that only resistance and inertia pull.
#define LEVEL "ropeway.towers.m.z=0.5 ropeway.towers.b.z=0 ropeway.top.z=0 "

static double of_carrier(funis_simulation *line, int index, const char *name) {
  return result(line, text("carriers.%d.%s", index, name));
}

static double worst_residual(funis_simulation *line) {
  return larger(result(line, "extremes.energy.residual.max"),
                -result(line, "extremes.energy.residual.min"));
}

// The times at which carriers leave one rail.
struct traffic {
  int count;
  double times[8];
  int carriers[8];
};

// Behind a bullwheel every carrier creeps, off the rope.
static void check_bullwheels(funis_simulation *line) {
  for (int index = 0; index < COUNT; index++) {
    vec3 grip = line->state.position[line->model.carriers[index].block];
    for (int wheel = 0; wheel < 2; wheel++) {
      if (vec_distance(grip, line->model.wheels[wheel].centre) < 2.0002) {
        assert_true(of_carrier(line, index, "on_rope") == 0);
        assert_true(fabs(of_carrier(line, index, "speed") - 0.5) < 0.1);
      }
    }
  }
}

static struct traffic watch_exit(funis_simulation *line, int rail, double until) {
  struct traffic traffic = {0};
  while (funis_time(line) < until) {
    struct docking before[COUNT];
    COPY(before, line->state.dockings, COUNT);
    double start = funis_time(line);
    assert_ok(line, funis_step(line));
    check_bullwheels(line);
    for (int index = 0; index < COUNT; index++) {
      if (before[index].is_docked && before[index].rail == rail &&
          !line->state.dockings[index].is_docked) {
        traffic.carriers[traffic.count] = index;
        traffic.times[traffic.count++] =
            start + (line->model.rails[rail].whole_progress - before[index].progress) / 3;
      }
    }
  }
  return traffic;
}

TEST(carriers_keep_their_order_and_interval_and_none_rounds_a_bullwheel_on_the_rope) {
  for (int turns = 0; turns < 2; turns++) {
    funis_simulation *line =
        started(DETACHABLE_LINE, text("%s simulation.duration=40", turns ? ANGLE_STATION : ""));
    struct traffic traffic = watch_exit(line, 0, 40);
    // A station takes 2.5 s for each ramp and passes its turn at 0.5 m/s, where the rope has 3 m/s.
    double circuit = 1.002 * result(line, "ropes.haul.length") / 3;
    for (int rail = 0; rail < line->model.rail_count; rail++) {
      const struct rail *own = &line->model.rails[rail];
      double turn = own->path_length - 2 * (own->coupling + 4.375);
      circuit += 2 * (2.5 - 4.375 / 3) + turn / 0.5 - turn / 3;
    }
    assert_above(traffic.count, 4);
    for (int index = 1; index < traffic.count; index++) {
      assert_int_equal((traffic.carriers[index] + 1) % COUNT, traffic.carriers[index - 1]);
      assert_relative(traffic.times[index] - traffic.times[index - 1], circuit / COUNT, 0.005);
    }
    assert_ok(line, funis_finish(line));
    assert_string_equal(names_in(line, "incidents"), "");
    funis_destroy(line);
  }
}

static double mean_pull(const char *overrides, double from, double to) {
  funis_simulation *line = started(DETACHABLE_LINE, text("simulation.duration=99 %s", overrides));
  double pull = 0;
  step_to(line, from);
  step_averaging(line, to, (const char *[]){"drive.pull", NULL}, &pull);
  funis_destroy(line);
  return pull;
}

// s between two carriers.
static double interval_of(const char *overrides) {
  funis_simulation *line = load(DETACHABLE_LINE, overrides);
  double circuit =
      line->model.ropes->length + rails_detour(line->model.rails, line->model.rail_count);
  funis_destroy(line);
  return 1.002 * circuit / COUNT / 3;
}

static double line_pull(const char *overrides) {
  funis_simulation *line = calculated(DETACHABLE_LINE, overrides);
  double pull = result(line, "drive.pull");
  funis_destroy(line);
  return pull;
}

TEST(the_mean_pull_is_that_of_the_line_calculation_with_the_stations_resistance) {
  static const char *const CASES[] = {"", ANGLE_STATION, ANGLE_STATION "ropeway.drive.speed=-3"};
  for (int index = 0; index < 3; index++) {
    assert_relative(mean_pull(CASES[index], 2, 2 + interval_of(CASES[index])),
                    line_pull(CASES[index]), 0.02);
  }
  assert_relative(line_pull("") - line_pull("ropeway.stations.resistance=0"), 2 * 1500, 0.02);
  assert_relative(line_pull(ANGLE_STATION "ropeway.towers.m.station.resistance=4500 "
                                          "ropeway.top.station.resistance=500") -
                      line_pull(ANGLE_STATION),
                  3000 - 1000, 0.03);
}

TEST(the_conveyors_inertia_counts_in_a_ramp_and_in_the_line_calculation) {
  const char *heavy = LEVEL "ropeway.drive.speed=[[0,0.6],[12,3]] line.acceleration=0.2 "
                            "ropeway.stations.inertia=22000";
  const char *light = LEVEL "ropeway.drive.speed=[[0,0.6],[12,3]] line.acceleration=0.2";
  assert_relative(mean_pull(heavy, 2, 12) - mean_pull(light, 2, 12), 2 * 20000 * 0.2, 0.02);
  assert_relative(line_pull(heavy) - line_pull(light), 2 * 20000 * 0.2, 0.01);
}

// Carrier 0 starts in the middle of the bottom station's launch, and the rope stops within 1.5 s.
TEST(energy_balances_over_a_stop_that_catches_a_carrier_in_mid_launch) {
  static const char *const CASES[] = {"", "simulation.step=0.01", "simulation.solver=siconos-nsn",
                                      ANGLE_STATION};
  for (int index = 0; index < 4; index++) {
    funis_simulation *line = started(
        DETACHABLE_LINE, text("ropeway.drive.brakes.main={'torque':60000,'at':0.1,'rise_time':0.2} "
                              "simulation.duration=%d %s",
                              index == 2 ? 2 : 4, CASES[index]));
    double kinetic = result(line, "energy.kinetic");
    step_to(line, funis_duration(line));
    assert_near(result(line, "drive.speed"), 0, 1e-5);
    assert_true(of_carrier(line, 0, "on_rope") == 0);
    assert_between(of_carrier(line, 0, "position.x"), 1, 4.375);
    assert_below(worst_residual(line) / kinetic, 0.01);
    funis_destroy(line);
  }
}

// A cabin that is launched already leans by a / g. One that leaves the platform swings to twice
// that.
TEST(a_cabin_swings_in_answer_to_the_launch) {
  const char *single = LEVEL "ropeway.carriers.count=1 ropeway.carriers.swing_damping=0 "
                             "ropeway.stations.acceleration=0.8 ropeway.stations.length=11.5 "
                             "ropeway.stations.coupling_length=0.5 "
                             "simulation.duration=6";
  funis_simulation *line = started(DETACHABLE_LINE, text("%s ropeway.carriers.offset=5", single));
  assert_relative(of_carrier(line, 0, "swing_along"), -atan(0.8 / G), 0.005);
  funis_destroy(line);
  line = started(DETACHABLE_LINE, text("%s ropeway.carriers.free_in_stations=true", single));
  assert_relative(of_carrier(line, 0, "speed"), 0.5, 0.005);
  step_to(line, 2.3);
  assert_relative(result(line, "extremes.carriers.0.swing_along.min"), -2 * atan(0.8 / G), 0.01);
  funis_destroy(line);
}

TEST(payload_boards_and_leaves_on_the_platform_and_rides_through_a_mid_station) {
  funis_simulation *line = started(DETACHABLE_LINE, ANGLE_STATION "simulation.duration=10");
  int changing = 0;
  for (int second = 0; second <= 10; second++) {
    step_to(line, second);
    for (int index = 0; index < COUNT; index++) {
      double payload = line->state.payload[index];
      const struct docking *docking = &line->state.dockings[index];
      const struct rail *rail = &line->model.rails[docking->rail];
      if (payload != 200 && payload != 50) {
        changing++;
        assert_true(docking->is_docked && strcmp(rail->name, "m") != 0);
        assert_true(fabs(of_carrier(line, index, "speed") - 0.5) < 0.1);
      } else if (!docking->is_docked) {
        assert_true(payload == (docking->rail < 2 ? 200 : 50));
      }
    }
  }
  assert_above(changing, 10);
  funis_destroy(line);
}

// The drive goes 30 m forward and comes back, which takes carriers into and out of every station.
TEST(a_line_that_runs_backward_takes_its_carriers_back_to_where_they_were) {
  funis_simulation *line =
      started(DETACHABLE_LINE, ANGLE_STATION
              "simulation.start=rest simulation.duration=34 ropeway.stations.resistance=0 "
              "ropeway.drive.speed=[[0,0],[4,3],[10,3],[18,-3],[24,-3],[28,0]]");
  vec3 places[COUNT];
  double payloads[COUNT];
  for (int index = 0; index < COUNT; index++) {
    places[index] = line->state.position[line->model.carriers[index].block];
    payloads[index] = line->state.payload[index];
  }
  step_to(line, 34);
  for (int index = 0; index < COUNT; index++) {
    assert_below(
        vec_distance(line->state.position[line->model.carriers[index].block], places[index]), 0.08);
    assert_near(line->state.payload[index], payloads[index], 1);
  }
  funis_destroy(line);
}

// kg at the rope: of rope, wheels and conveyors, and of each carrier by the square of its gearing.
static double moving_mass(const funis_simulation *line) {
  double mass = 4 * line->model.ropes->length + (2000.0 + 20000) / 4 + 2 * 2000;
  for (int index = 0; index < COUNT; index++) {
    const struct docking *docking = &line->state.dockings[index];
    mass += (200 + line->state.payload[index]) *
            (docking->is_docked ? vec_dot(docking->slope, docking->slope) : 1);
  }
  return mass;
}

// Without brakes the loaded side drags the line back against the resistance of the conveyors.
TEST(the_conveyors_resist_a_roll_back_and_can_hold_the_line) {
  static const char TRIPPED[] =
      "simulation.start=rest simulation.duration=2 ropeway.drive.speed=0 ropeway.drive.trip_at=0 "
      "ropeway.resistance=0 ropeway.stations.rope_speed=3 "
      "ropeway.carriers={'detachable':true,'count':16,'mass':200,'payload':{'up':400}} "
      "ropeway.stations.resistance=";
  double gains[2]; // m/s, in the second after the conveyors have begun to roll
  double mass = 0;
  for (int index = 0; index < 2; index++) {
    funis_simulation *line = started(DETACHABLE_LINE, text("%s%d", TRIPPED, 500 * index));
    step_to(line, 1);
    gains[index] = -result(line, "drive.speed");
    mass = moving_mass(line);
    step_to(line, 2);
    gains[index] += result(line, "drive.speed");
    funis_destroy(line);
  }
  assert_below(gains[1], -0.1);
  assert_relative(gains[1] - gains[0], 2 * 500 / mass, 0.05);
  funis_simulation *held = finished(DETACHABLE_LINE, text("%s6000", TRIPPED));
  assert_below(fabs(held->state.flows->total), 0.02);
  funis_destroy(held);
}

// With fixed grips the same carriers would all hang on the rope.
TEST(statics_and_modes_know_that_docked_carriers_are_off_the_rope) {
  funis_simulation *line = solved(DETACHABLE_LINE, LEVEL);
  double mass = 4 * result(line, "ropes.haul.length");
  int docked = 0;
  for (int index = 0; index < COUNT; index++) {
    mass += of_carrier(line, index, "on_rope") * (200 + line->state.payload[index]);
    docked += of_carrier(line, index, "on_rope") == 0;
  }
  double borne = 0;
  for (int index = 0; index < line->channels.count; index++) {
    const char *name = line->channels.items[index].name;
    bool is_support = strstr(name, ".force.z") != NULL;
    borne -= is_support ? line->channels.values[index] : 0;
  }
  assert_between(docked, 4, 6);
  assert_relative(borne, G * mass, 1e-3);
  funis_destroy(line);

  line = load(DETACHABLE_LINE, "modes.count=4");
  assert_ok(line, funis_solve_modes(line));
  assert_relative(result(line, "passing.spacing"), 3 * interval_of(""), 0.002);
  funis_destroy(line);
}

// Over all places of the carriers, on a line that turns, in a wind and with every other one loaded.
TEST(the_line_calculation_s_envelope_is_that_of_statics) {
  static const char CASE[] = ANGLE_STATION
      "ropeway.drive.speed=0 ropeway.stations.rope_speed=3 ropeway.carriers.payload.every=2 "
      "ropeway.carriers.payload.up=500 fluid.velocity=[0,8,0] ropeway.carriers.drag_area=2";
  static const char *const TOWERS[] = {"a.up", "m.up", "m.down", "b.up"};
  double loads[4][2] = {{INFINITY, 0}, {INFINITY, 0}, {INFINITY, 0}, {INFINITY, 0}};
  double period = 2 * 3 * interval_of(CASE);
  for (int place = 0; place < 40; place++) {
    funis_simulation *rest =
        solved(DETACHABLE_LINE, text("%s ropeway.carriers.offset=%g", CASE, period * place / 40));
    for (int tower = 0; tower < 4; tower++) {
      double load = result(rest, text("towers.%s.load", TOWERS[tower]));
      loads[tower][0] = smaller(loads[tower][0], load);
      loads[tower][1] = larger(loads[tower][1], load);
    }
    funis_destroy(rest);
  }
  funis_simulation *line = calculated(DETACHABLE_LINE, CASE);
  for (int tower = 0; tower < 4; tower++) {
    assert_near(result(line, text("towers.%s.load_min", TOWERS[tower])), loads[tower][0], 500);
    assert_near(result(line, text("towers.%s.load_max", TOWERS[tower])), loads[tower][1], 500);
  }
  funis_destroy(line);
}

TEST(a_load_case_at_a_lower_speed_keeps_the_gears_as_built) {
  funis_simulation *line = load(DETACHABLE_LINE, "ropeway.drive.speed=1.5 "
                                                 "as_built={'ropeway.drive.speed':3}");
  assert_relative(line->model.rails->slow_ratio, 0.5 / 3, 1e-12);
  funis_destroy(line);
  line = solved(DETACHABLE_LINE, "ropeway.drive.speed=0");
  assert_non_null(warning_with(line, "the drive never moves"));
  assert_string_equal(names_in(line, "incidents"), "");
  funis_destroy(line);
}

TEST(a_run_that_is_resumed_in_mid_launch_goes_on_to_the_bit) {
  static const char RUN[] = ANGLE_STATION "ropeway.carriers.grip_capacity=900 simulation.duration=";
  funis_simulation *whole = finished(DETACHABLE_LINE, text("%s3", RUN));
  funis_simulation *first = load(DETACHABLE_LINE, text("%s1.5", RUN));
  const char *folder = scratch_folder("stations");
  assert_ok(first, funis_write_to(first, folder));
  assert_ok(first, funis_start(first));
  step_to(first, 1.5);
  assert_ok(first, funis_finish(first));
  funis_simulation *faster =
      load(DETACHABLE_LINE, text("%s3 ropeway.drive.speed=[[2,3],[3,3.2]]", RUN));
  assert_int_equal(funis_resume(faster, folder), FUNIS_BAD_INPUT);
  funis_simulation *rest = load(DETACHABLE_LINE, text("%s3", RUN));
  assert_ok(rest, funis_resume(rest, folder));
  step_to(rest, 3);
  assert_memory_equal(rest->channels.values, whole->channels.values,
                      (size_t)whole->channels.count * sizeof(double));
  funis_destroy(whole);
  funis_destroy(first);
  funis_destroy(faster);
  funis_destroy(rest);
}

TEST(a_bullwheel_that_slides_into_its_coupling_zones_stops_the_analysis) {
  funis_simulation *line = load(DETACHABLE_LINE, "ropeway.drive.speed=1 ropeway.length=302");
  assert_int_equal(funis_solve_static(line), FUNIS_SOLVE_FAILED);
  assert_contains(funis_error(line), "raise the length of the station 'bottom'");
  funis_destroy(line);
}

TEST(an_element_length_alone_leaves_detachable_grips_their_mesh_in_place) {
  funis_simulation *alone = solved(DETACHABLE_LINE, "ropeway.element_length=0.3");
  funis_simulation *stated =
      solved(DETACHABLE_LINE, "ropeway.element_length=0.3 ropeway.mesh=in_place");
  assert_near(result(alone, "drive.pull"), result(stated, "drive.pull"), 0);
  funis_destroy(alone);
  funis_destroy(stated);
}

TEST(a_layout_that_cannot_work_is_refused_with_its_cause) {
  static const char *const FAULTS[][2] = {
      {"ropeway.top.station.length=4", "ropeway.top: the station's length of 4 m is too short"},
      {"ropeway.stations.acceleration=0.4", "the tower 'b' leaves them only"},
      {"ropeway.bottom.station.length=11.9", "the tower 'a' leaves them only"},
      {"ropeway.towers.a.station={}", "the station 'bottom' leaves them only"},
      {"ropeway.stations.speed=0.15", "too close for their length of 2 m"},
      {"ropeway.carriers.length=4", "in the station 'top', too close"},
      {"ropeway.stations.speed=3", "is not below the rope's 3 m/s"},
      {"ropeway.mesh=moving", "set ropeway.mesh to \"in_place\""},
      {"carriers.bucket={'rope':'haul','at':50,'mass':90}", "carriers.bucket: its fixed grip"}};
  for (size_t index = 0; index < sizeof FAULTS / sizeof *FAULTS; index++) {
    funis_status status = FUNIS_OK;
    funis_simulation *line = try_load(DETACHABLE_LINE, FAULTS[index][0], &status);
    assert_int_equal(status, FUNIS_BAD_INPUT);
    assert_contains(funis_error(line), FAULTS[index][1]);
    funis_destroy(line);
  }
  funis_simulation *harsh = load(DETACHABLE_LINE, "ropeway.stations.coupling_length=0.5");
  assert_non_null(warning_with(harsh, "the rail takes it with a jolt"));
  funis_destroy(harsh);
  funis_simulation *fixed = load(DETACHABLE_LINE, "ropeway.carriers.detachable=false");
  assert_non_null(warning_with(fixed, "ropeway.stations has no effect"));
  funis_destroy(fixed);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(
          carriers_keep_their_order_and_interval_and_none_rounds_a_bullwheel_on_the_rope),
      cmocka_unit_test(the_mean_pull_is_that_of_the_line_calculation_with_the_stations_resistance),
      cmocka_unit_test(the_conveyors_inertia_counts_in_a_ramp_and_in_the_line_calculation),
      cmocka_unit_test(energy_balances_over_a_stop_that_catches_a_carrier_in_mid_launch),
      cmocka_unit_test(a_cabin_swings_in_answer_to_the_launch),
      cmocka_unit_test(payload_boards_and_leaves_on_the_platform_and_rides_through_a_mid_station),
      cmocka_unit_test(a_line_that_runs_backward_takes_its_carriers_back_to_where_they_were),
      cmocka_unit_test(the_conveyors_resist_a_roll_back_and_can_hold_the_line),
      cmocka_unit_test(statics_and_modes_know_that_docked_carriers_are_off_the_rope),
      cmocka_unit_test(the_line_calculation_s_envelope_is_that_of_statics),
      cmocka_unit_test(a_load_case_at_a_lower_speed_keeps_the_gears_as_built),
      cmocka_unit_test(a_run_that_is_resumed_in_mid_launch_goes_on_to_the_bit),
      cmocka_unit_test(a_bullwheel_that_slides_into_its_coupling_zones_stops_the_analysis),
      cmocka_unit_test(an_element_length_alone_leaves_detachable_grips_their_mesh_in_place),
      cmocka_unit_test(a_layout_that_cannot_work_is_refused_with_its_cause),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
