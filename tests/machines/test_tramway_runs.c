// A tramway in motion: its load's path, its track brake, its stations and its mishaps.
#include "support/judged.h"
#include "support/short_tramway.h"

#define SLACK_BRAKE "tramway.carriers.track_brake={'force':30000,'slack_tension':5000,'delay':0.5} "

static void assert_energy_balances(funis_simulation *run, double energy) {
  assert_below(result(run, "extremes.energy.residual.max") / energy, 0.01);
  assert_above(result(run, "extremes.energy.residual.min") / energy, -0.01);
}

TEST(a_slow_cabin_follows_the_path_of_the_line_calculation_over_a_saddle) {
  funis_simulation *run =
      started(SHORT_TRAMWAY, EIGHT_WHEELS "simulation.start=running tramway.drive.speed=1.5 "
                                          "tramway.carriers.position=185 simulation.duration=24");
  for (int time = 4; time <= 24; time += 10) {
    step_to(run, time);
    funis_simulation *line = calculated(SHORT_TRAMWAY, text("tramway.carriers.position=%.9g",
                                                            result(run, "carriers.0.carriage.x")));
    // Near a saddle the corner lies under the true tangent, by R k (a + k) / 2. The saddle turns
    // the rope by a = 0.25 rad, and the carriage kinks it by k = 0.1 rad.
    assert_between(result(run, "carriers.0.carriage.z") - result(line, "carriers.0.carriage.z"),
                   -0.03, 0.35);
    funis_destroy(line);
  }
  assert_near(result(run, "extremes.towers.t.up.load.min"), 0, 1);
  assert_string_equal(names_in(run, "incidents"), "");
  assert_energy_balances(run, result(run, "energy.work"));
  funis_destroy(run);
}

// The carriage drags the rope over the saddle as it leaves the long span.
TEST(a_track_rope_slides_on_its_saddle_at_the_capstan_ratio) {
  funis_simulation *run = finished(SHORT_TRAMWAY, TRACK_WEIGHT
                                   "tramway.track.friction=0.15 tramway.carriers.position=205 "
                                   "simulation.start=running tramway.drive.speed=2 "
                                   "simulation.duration=15");
  vec3 force = vector_result(run, "towers.t.track_up.force");
  double load = result(run, "towers.t.track_up.load");
  double gain = result(run, "ropes.track_up.tension_max") - 25000 * G - 5 * G * 90;
  assert_relative(gain, 0.15 * load, 0.15);
  assert_relative(vec_length(force), load * hypot(1, 0.15), 0.01);
  funis_destroy(run);
}

// The counter rope is so slack that it stores no energy to speak of.
TEST(the_track_brake_stops_a_cabin_as_it_would_a_rigid_body) {
  funis_simulation *run =
      finished(SHORT_TRAMWAY, RAIL SLACK_BRAKE
               "tramway.break={'at':170,'time':0.1} "
               "tramway.tensioner.locked=true tramway.top.friction=2 "
               "tramway.tensioner.force=1000 simulation.duration=0.8 simulation.step=0.002 "
               "tramway.carriers.track_brake.slack_tension=200");
  double falling = G * 0.3 / hypot(1, 0.3);
  double slowing = 30000 / 2000.0 - falling;
  double set_off = entry_number(run, "incidents", "track_brake", "time");
  double lead = (set_off - 0.1) * falling; // m/s
  double speed = lead + 0.5 * falling;
  assert_near(set_off, 0.1, 0.015);
  assert_relative(result(run, "carriers.0.track_brake.stop_time"), 0.5 + speed / slowing, 0.02);
  assert_relative(result(run, "carriers.0.track_brake.slide"),
                  (square(speed) - square(lead)) / (2 * falling) + square(speed) / (2 * slowing),
                  0.02);
  assert_near(result(run, "braking.trip_time"), set_off, 1e-12);
  assert_null(warning_with(run, "is not held on its track"));
  funis_destroy(run);
}

static void assert_is_not_held(const char *overrides) {
  funis_simulation *run =
      finished(SHORT_TRAMWAY, text(RAIL "tramway.tensioner.locked=true limits.wheel_load=1e6 "
                                        "tramway.break={'at':170,'time':0} simulation.step=0.01 %s",
                                   overrides));
  assert_non_null(warning_with(run, "carriers.0 is not held on its track"));
  assert_contains(failed_checks(run), "control");
  funis_destroy(run);
}

TEST(a_cabin_that_no_brake_holds_is_a_loss_of_control) {
  assert_is_not_held("simulation.duration=0.3");
  assert_is_not_held("simulation.duration=1 " SLACK_BRAKE
                     "tramway.carriers.track_brake.force=4000");
}

TEST(a_fast_carriage_lifts_off_a_tight_saddle) {
  const char *fast =
      "tramway.carriers.position=188 simulation.start=running tramway.drive.speed=12 "
      "limits.wheel_load=1e6 simulation.duration=1.5";
  funis_simulation *tight = finished(SHORT_TRAMWAY, text("%s tramway.towers.t.radius=8", fast));
  funis_simulation *wide = finished(SHORT_TRAMWAY, text("%s tramway.towers.t.radius=40", fast));
  assert_contains(entry_text(tight, "incidents", "lift_off", "where"), "carriage_0");
  assert_string_equal(failed_checks(tight), "control");
  assert_string_equal(failed_checks(wide), "");
  funis_destroy(tight);
  funis_destroy(wide);
}

TEST(a_cabin_that_overruns_its_station_is_an_incident) {
  funis_simulation *run =
      started(SHORT_TRAMWAY, AT_SPEED "tramway.carriers.position=280 simulation.duration=4.3");
  step_to(run, 3);
  assert_string_equal(names_in(run, "incidents"), "");
  step_to(run, 4.3);
  assert_contains(names_in(run, "incidents"), "end_stop");
  funis_destroy(run);
}

TEST(circulating_carriers_come_back_at_their_interval) {
  funis_simulation *run = started(SHORT_TRAMWAY, CIRCULATING AT_SPEED
                                  "tramway.carriers.carriage={'wheels':2,'wheelbase':1} "
                                  "simulation.duration=34 simulation.output_interval=0.02");
  double interval = result(run, "ropes.haul.length") / 4 / 5;
  vec3 places[4];
  for (int index = 0; index < 4; index++) {
    places[index] = vector_result(run, text("carriers.%d.carriage", index));
  }
  step_to(run, interval);
  for (int index = 0; index < 4; index++) {
    vec3 place = vector_result(run, text("carriers.%d.carriage", index));
    assert_below(vec_distance(place, places[(index + 1) % 4]), 0.4);
    assert_near(result(run, text("points.carriage_%d_lower.position.y", index)), place.y, 0.01);
    assert_relative(run->state.payload[index] + run->model.carriers[index].mass,
                    place.y < 0 ? 2000 : 1200, 1e-9);
  }
  assert_string_equal(names_in(run, "incidents"), "");
  assert_energy_balances(run, 800 * G * 90);
  funis_destroy(run);
}

static void assert_resumes(const char *name, const char *overrides, double middle, double end) {
  const char *folder = scratch_folder(name);
  funis_simulation *whole =
      finished(SHORT_TRAMWAY, text("%s simulation.duration=%g", overrides, end));
  for (int part = 0; part < 2; part++) {
    funis_simulation *run =
        load(SHORT_TRAMWAY, text("%s simulation.duration=%g", overrides, part ? end : middle));
    assert_ok(run, funis_write_to(run, folder));
    assert_ok(run, part ? funis_resume(run, folder) : funis_start(run));
    step_to(run, funis_duration(run));
    assert_ok(run, funis_finish(run));
    if (part) {
      assert_memory_equal(run->channels.values, whole->channels.values,
                          (size_t)run->channels.count * sizeof(double));
    }
    funis_destroy(run);
  }
  funis_destroy(whole);
}

TEST(a_run_resumes_to_the_bit_in_a_station_and_under_the_track_brake) {
  assert_resumes("tramway-station",
                 CIRCULATING AT_SPEED EIGHT_WHEELS
                 "tramway.carriers.position=296 simulation.output_interval=0.1",
                 3.5, 5);
  assert_resumes("tramway-brake",
                 TRACK_WEIGHT AT_SPEED SLACK_BRAKE
                 "tramway.break={'at':150,'time':0.1} simulation.step=0.01 "
                 "simulation.output_interval=0.1",
                 0.7, 1.2);
}

TEST(siconos_gives_the_same_braking) {
  assert_below(route_difference(SHORT_TRAMWAY,
                                "tramway.drive.speed=1 simulation.start=running "
                                "tramway.carriers.track_brake={'force':30000,'at':0.02} "
                                "simulation.step=0.01 simulation.duration=0.15",
                                "siconos-nsn"),
               1e-5);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_slow_cabin_follows_the_path_of_the_line_calculation_over_a_saddle),
      cmocka_unit_test(a_track_rope_slides_on_its_saddle_at_the_capstan_ratio),
      cmocka_unit_test(the_track_brake_stops_a_cabin_as_it_would_a_rigid_body),
      cmocka_unit_test(a_cabin_that_no_brake_holds_is_a_loss_of_control),
      cmocka_unit_test(a_fast_carriage_lifts_off_a_tight_saddle),
      cmocka_unit_test(a_cabin_that_overruns_its_station_is_an_incident),
      cmocka_unit_test(circulating_carriers_come_back_at_their_interval),
      cmocka_unit_test(a_run_resumes_to_the_bit_in_a_station_and_under_the_track_brake),
      cmocka_unit_test(siconos_gives_the_same_braking),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
