// Take-ups, with their loops, friction and capstans, and trippers in the carrying side.
#include "support/judged.h"
#include "support/support.h"

static const char TRIPPER[] = "tests/models/tripper.json";
static const char LOOP[] = "tests/models/take-up-loop.json";
static const char OVERLAND[] = "models/conveyor-overland.json";
static const double LOAD = 100, SPEED = 3, DROP = 2.5; // kg/m, m/s, m: of TRIPPER
static const double WEIGHT = 4000 * 9.81;              // N, of its counterweight
#define PLAIN "conveyor.trippers=null "
#define MID "conveyor.trippers.mid."
#define PULLEY "{'radius':0.5,'friction':0.35,'inertia':300}"

static double take_result(funis_simulation *simulation, const char *name) {
  double value = result(simulation, name);
  funis_destroy(simulation);
  return value;
}

static double line_pull(const char *model, const char *overrides) {
  return take_result(calculated(model, overrides), "drive.pull");
}

// The mean over the third and the fourth second.
static double steady(const char *model, const char *overrides, const char *name) {
  funis_simulation *run = started(model, text("%s simulation.duration=4", overrides));
  double mean = 0;
  step_to(run, 2);
  step_averaging(run, 4, (const char *const[]){name, NULL}, &mean);
  assert_below(fabs(result(run, "energy.residual")), 0.01 * result(run, "energy.dissipated"));
  funis_destroy(run);
  return mean;
}

// The loop's 12 idlers carry 60 m of belt, and resist with 2 % of that and of their own weight.
TEST(a_long_loop_lies_on_idlers) {
  funis_simulation *rest = solved(LOOP, "");
  assert_below(result(rest, "conveyor.sag"), 0.01);
  assert_null(funis_warning(rest, 0));
  for (int node = 0; node < rest->model.element_count; node++) {
    assert_above(rest->state.position[rest->model.tail[node]].z, -3.05);
  }
  funis_destroy(rest);
  const char *free_loop = "conveyor.pulleys.tu.hangs_free=true";
  double added = 0.02 * G * (60 * 25 + 12 * 15);
  assert_relative(line_pull(LOOP, "") - line_pull(LOOP, free_loop), added, 0.01);
  assert_near(steady(LOOP, "", "drive.pull") - steady(LOOP, free_loop, "drive.pull"), added,
              added / 10); // the pulleys carry one bay of the twelve
}

TEST(a_span_that_hangs_free_fails_its_sag_and_is_warned_of) {
  const char *free_loop = "conveyor.pulleys.tu.hangs_free=true simulation.duration=0.5";
  funis_simulation *all[] = {calculated(LOOP, free_loop), solved(LOOP, free_loop),
                             finished(LOOP, free_loop)};
  for (int index = 0; index < 3; index++) {
    assert_relative(result(all[index], "conveyor.free_spans.tu.sag"), 25 * G * 60 / (8 * 3000 * G),
                    0.03);
    assert_string_equal(failed_checks(all[index]), "sag");
    assert_non_null(warning_with(all[index], "through the belt that leaves 'bend'"));
    funis_destroy(all[index]);
  }
  // The belt below is 1 m away. The span hangs 0.75 m deep under 30 t, and 1.12 m under 20 t.
  const char *taut = "conveyor.pulleys.tu.hangs_free=true conveyor.tensioner.counterweight=";
  funis_simulation *clear = calculated(LOOP, text("%s30000", taut));
  funis_simulation *touching = calculated(LOOP, text("%s20000", taut));
  assert_null(warning_with(clear, "have no idlers"));
  assert_non_null(warning_with(touching, "through the belt"));
  funis_destroy(clear);
  funis_destroy(touching);
}

TEST(a_loop_of_format_1_goes_on_without_idlers) {
  const char *model = "tests/formats/1/conveyor-loop/model.json";
  funis_simulation *whole =
      finished(model, "simulation.duration=0.3 conveyor.pulleys.tu.hangs_free=true");
  funis_simulation *resumed = load(model, "simulation.duration=0.3");
  assert_ok(resumed, funis_resume(resumed, "tests/formats/1/conveyor-loop"));
  step_to(resumed, 0.3);
  assert_relative(result(resumed, "conveyor.free_spans.tu.sag"),
                  result(whole, "conveyor.free_spans.tu.sag"), 1e-3);
  funis_destroy(whole);
  funis_destroy(resumed);
}

TEST(a_take_up_by_its_drop_is_its_three_pulleys) {
  const char *pulleys =
      PLAIN "conveyor.pulleys=null "
            "conveyor.pulleys.a={'x':105.8,'z':-1.2,'side':'outside','radius':0.4,'friction':0.3} "
            "conveyor.pulleys.take_up={'x':105,'z':-4.8,'side':'inside','radius':0.4} "
            "conveyor.pulleys.b={'x':104.2,'z':-1.2,'side':'outside','radius':0.4,'friction':0.3}";
  double length = take_result(calculated(TRIPPER, pulleys), "ropes.belt.length");
  assert_relative(take_result(calculated(TRIPPER, PLAIN), "ropes.belt.length"), length, 1e-9);
  funis_simulation *sloped = solved(TRIPPER, PLAIN "conveyor.profile=[[0,0],[60,0],[120,12]] "
                                                   "conveyor.pulleys.take_up.bend_radius=0.25");
  assert_near(sloped->model.wheels[sloped->model.tensioner].slide.direction.z, -1, 1e-12);
  assert_near(sloped->model.wheels[sloped->model.tensioner].centre.z, 9 - 0.8 * hypot(1, 0.2) - 4,
              1e-3);
  funis_destroy(sloped);
  funis_simulation *short_belt = calculated(TRIPPER, PLAIN "conveyor.length=242");
  assert_near(result(short_belt, "tensioner.travel"), -3.2, 1e-3);
  assert_contains(names_in(short_belt, "incidents"), "end_stop");
  funis_destroy(short_belt);
}

TEST(line_and_static_check_both_ends_of_a_take_ups_friction) {
  const char *rubbing = "conveyor.tensioner.friction=8000 limits.sag=0.012";
  for (int is_line = 0; is_line < 2; is_line++) {
    funis_simulation *own = (is_line ? calculated : solved)(TRIPPER, rubbing);
    assert_relative(result(own, "tensioner.force"), WEIGHT, 1e-6);
    assert_below(result(own, "conveyor.sag"), 0.012);
    assert_string_equal(failed_checks(own), "sag");
    assert_non_null(warning_with(own, "any force from 31240 to 47240 N"));
    for (int way = -1; way <= 1; way += 2) {
      funis_simulation *bound = (is_line ? calculated : solved)(
          TRIPPER, text("conveyor.tensioner.counterweight=%.9g", 4000 + way * 8000 / G));
      assert_relative(result(own, way < 0 ? "tensioner.slackest.tension_max"
                                          : "tensioner.tightest.tension_max"),
                      result(bound, "ropes.belt.tension_max"), 0.01);
      funis_destroy(bound);
    }
    funis_destroy(own);
  }
  funis_simulation *locked =
      calculated(TRIPPER, text("%s conveyor.tensioner.locked=true", rubbing));
  assert_null(warning_with(locked, "friction lets"));
  funis_destroy(locked);
}

static double travel_after(const char *overrides) {
  return take_result(
      finished(TRIPPER, text(PLAIN "%s simulation.duration=2.5 simulation.step=0.01", overrides)),
      "tensioner.travel");
}

TEST(a_capstan_grips_from_the_trip_on) {
  const char *trip = "conveyor.drive.trip_at=0.5 conveyor.drive.brakes.b.torque=3000";
  double start = take_result(started(TRIPPER, PLAIN), "tensioner.travel");
  assert_above(fabs(travel_after(trip) - start), 0.01);
  assert_near(travel_after(text("%s conveyor.tensioner.capstan.force=1e5", trip)), start, 1e-4);
  double scheduled =
      travel_after(text("%s conveyor.tensioner.friction=[[0.75,0],[1.75,900]]", trip));
  assert_near(travel_after(text(
                  "%s conveyor.tensioner.capstan={'force':900,'delay':0.25,'rise_time':1}", trip)),
              scheduled, 1e-4); // the scheme restarts where the capstan begins to grip
  assert_above(fabs(scheduled - travel_after(trip)), 1e-3);

  // No time is known beforehand for a trip by overspeed. Until then the take-up runs free.
  funis_simulation *run = started(
      TRIPPER, PLAIN "conveyor.drive.speed=[[0,3],[2,4]] conveyor.tensioner.capstan.force=1e5 "
                     "conveyor.drive.brakes.b={'torque':3000,'overspeed':3.5}");
  step_to(run, 1.05);
  double tripped = result(run, "tensioner.travel");
  assert_above(fabs(tripped - start), 0.005);
  step_to(run, 3);
  assert_near(result(run, "tensioner.travel"), tripped, 1e-6);
  funis_destroy(run);
}

TEST(d5_a_tripper_adds_the_lift_and_the_new_acceleration) {
  const char *ideal = "conveyor.resistance=0 ";
  double added = LOAD * G * DROP + LOAD * SPEED * SPEED;
  assert_relative(line_pull(TRIPPER, ideal), added, 1e-3);
  assert_relative(steady(TRIPPER, ideal, "drive.pull"), added, 0.01);
  assert_relative(steady(TRIPPER, text("%s conveyor.feed=100", ideal), "drive.pull"), added, 0.01);
  assert_relative(take_result(solved(TRIPPER, ""), "drive.pull"), LOAD * G * DROP, 0.01);
  assert_relative(line_pull(TRIPPER, text("%s" MID "speed=2 " MID "reloaded=0.5", ideal)),
                  LOAD * G * DROP + LOAD / 2 * SPEED * (SPEED - 2), 1e-3);
}

TEST(d5_a_booster_steps_the_tension_down_by_its_pull) {
  const char *booster = "conveyor.drives.b={'at':'mid_upper','torque_curve':[[0,1200],[9,1200]]}";
  for (int is_line = 0; is_line < 2; is_line++) {
    funis_simulation *both[2];
    double steps[2];
    for (int index = 0; index < 2; index++) {
      both[index] = (is_line ? calculated : finished)(
          TRIPPER, text("%s simulation.duration=2", index ? booster : ""));
      steps[index] = result(both[index], "wheels.mid_upper.tension_in") -
                     result(both[index], "wheels.mid_lower.tension_out");
    }
    assert_relative(steps[1] - steps[0], 3000, 0.01);
    assert_relative(take_result(both[0], "drive.pull") - take_result(both[1], "drive.pull"), 3000,
                    0.01);
  }
}

// 3000 kg land just before the ramp. The belt then stops, runs back and goes on while they cross.
TEST(bulk_crosses_a_tripper_without_loss) {
  const char *batch = "conveyor.load_per_length=0 simulation.duration=24 simulation.step=0.04 "
                      "conveyor.feeds.a={'x':55,'rate':[[0,0],[0,500],[6,500],[6,0]]} "
                      "conveyor.drive.speed=[[6,3],[9,-0.5],[11,-0.5],[14,3]] ";
  for (int half = 0; half < 2; half++) {
    funis_simulation *run = finished(TRIPPER, text("%s" MID "reloaded=%g", batch, 1 - half / 2.0));
    assert_relative(result(run, "conveyor.load"), 3000 - 1500 * half, 2e-3);
    funis_destroy(run);
  }
}

TEST(line_and_run_agree_with_trippers_on_every_mesh) {
  const char *fed = "conveyor.load_per_length=null conveyor.bulk_density=900 "
                    "conveyor.feeds={'a':{'x':2,'rate':300},'b':{'x':90,'rate':60}} " MID
                    "skirts={'width':0.7,'length':3} " MID "reloaded=0.6 "
                    "conveyor.drags.jam={'x':100,'force':500} ";
  double pull = line_pull(TRIPPER, fed);
  assert_relative(steady(TRIPPER, fed, "drive.pull"), pull, 0.01);
  assert_relative(steady(TRIPPER, text("%s simulation.step_tolerance=1e-3", fed), "drive.pull"),
                  pull, 0.01);
  assert_relative(take_result(started(TRIPPER, text("%s conveyor.mesh=moving", fed)), "drive.pull"),
                  pull, 0.01);
  assert_below(route_difference(TRIPPER,
                                text("%s conveyor.drive.trip_at=0 simulation.duration=0.05 "
                                     "conveyor.tensioner.capstan.force=2000",
                                     fed),
                                "siconos-nsn"),
               1e-6);
  const char *boosted =
      "conveyor.drive.trip_at=null conveyor.feed=110 "
      "conveyor.drives.b={'at':'a_upper','share':0.4} "
      "conveyor.trippers.a={'x':2000,'drop':4,'upper':" PULLEY ",'lower':" PULLEY "} "
      "conveyor.trippers.b={'x':4000,'drop':3,'setback':12,'upper':" PULLEY ",'lower':" PULLEY "}";
  funis_simulation *line = calculated(OVERLAND, boosted);
  funis_simulation *run = finished(OVERLAND, text("%s simulation.duration=5", boosted));
  assert_relative(result(run, "drive.pull"), result(line, "drive.pull"), 0.01);
  assert_near(result(run, "conveyor.carry.x.20"), 5200, 2 * 1.8);
  assert_relative(result(run, "conveyor.carry.tension.20"), result(line, "drive.tension_in"), 0.01);
  funis_destroy(line);
  funis_destroy(run);
}

TEST(impossible_layouts_are_refused_with_their_cause) {
  const char *const refusals[][2] = {
      {MID "x=20", "mid.x: its ramp of 25 m would begin before x = 3, too near the tail"},
      {MID "x=119", "would land too near the head"},
      {MID "drop=0.7", "the lower pulley does not fit under the ramp"},
      {MID "ramp=2.4 " MID "setback=1", "mid.ramp: rises at 45 degrees"},
      {MID "drop=1.2 " MID "setback=0.3", "mid.lower: overlaps the pulley before it"},
      {"conveyor.trippers.b={'x':50,'drop':2,'upper':" PULLEY ",'lower':" PULLEY "}",
       "list the trippers in order"},
      {"conveyor.feeds.a={'x':70.3,'rate':3}", "the feed would miss the belt"},
      {"conveyor.tensioner.at=mid_lower", "belongs to a tripper"},
      {"conveyor.pulleys.take_up.x=119.5", "do not fit on the way from 'head'"},
      {"conveyor.pulleys.b={'x':110,'drop':3,'radius':0.4}", "in order from head to tail"},
      {"conveyor.pulleys.take_up.z=-5", "take_up.z: follows from drop"},
      {"conveyor.pulleys.take_up.drop=1", "give at least 1.6"},
      {"conveyor.pulleys.take_up_in={'x':50,'drop':3,'radius':0.4}", "of this name already"},
      {"conveyor.tensioner.stroke=[-4,4]", "would rise between its bend pulleys"},
      {"conveyor.tensioner.locked=true conveyor.tensioner.capstan.force=1e4", "nothing to brake"}};
  for (size_t index = 0; index < sizeof refusals / sizeof *refusals; index++) {
    funis_status status = FUNIS_OK;
    funis_simulation *refused = try_load(TRIPPER, refusals[index][0], &status);
    assert_int_equal(status, FUNIS_BAD_INPUT);
    assert_contains(funis_error(refused), refusals[index][1]);
    funis_destroy(refused);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_long_loop_lies_on_idlers),
      cmocka_unit_test(a_span_that_hangs_free_fails_its_sag_and_is_warned_of),
      cmocka_unit_test(a_loop_of_format_1_goes_on_without_idlers),
      cmocka_unit_test(a_take_up_by_its_drop_is_its_three_pulleys),
      cmocka_unit_test(line_and_static_check_both_ends_of_a_take_ups_friction),
      cmocka_unit_test(a_capstan_grips_from_the_trip_on),
      cmocka_unit_test(d5_a_tripper_adds_the_lift_and_the_new_acceleration),
      cmocka_unit_test(d5_a_booster_steps_the_tension_down_by_its_pull),
      cmocka_unit_test(bulk_crosses_a_tripper_without_loss),
      cmocka_unit_test(line_and_run_agree_with_trippers_on_every_mesh),
      cmocka_unit_test(impossible_layouts_are_refused_with_their_cause),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
