// Checkpoints: going on to the same bits, branching, and what is refused.
#include "support/long_conveyor.h"
#include "support/short_line.h"
#include "support/support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char BELT[] = "models/belt-drive.json";
static const char STOP[] = "models/chairlift-stop-up.json";

struct place {
  char path[512];
};

static struct place new_place(const char *name) {
  struct place place;
  format_text(place.path, sizeof place.path, "%s", scratch_folder(text("resume-%s", name)));
  return place;
}

// From the start, or with `earlier` from its checkpoint. Leaves the error in `message`.
static funis_status run_in(const char *folder, const char *earlier, const char *model,
                           const char *overrides, char message[MESSAGE_SIZE]) {
  funis_simulation *simulation = load(model, overrides);
  assert_ok(simulation, funis_write_to(simulation, folder));
  funis_status status = earlier ? funis_resume(simulation, earlier) : funis_start(simulation);
  while (!status && funis_time(simulation) < funis_duration(simulation)) {
    status = funis_step(simulation);
  }
  status = status ? status : funis_finish(simulation);
  format_text(message, MESSAGE_SIZE, "%s", funis_error(simulation));
  funis_destroy(simulation);
  return status;
}

static void run_well(const char *folder, const char *earlier, const char *model,
                     const char *overrides) {
  char message[MESSAGE_SIZE];
  funis_status status = run_in(folder, earlier, model, overrides, message);
  assert_string_equal(message, "");
  assert_int_equal(status, FUNIS_OK);
}

static char *read_result(const char *folder, const char *name) {
  char *content = read_file(text("%s/%s", folder, name));
  assert_non_null(content);
  char *clock = strstr(content, "\"stepping_seconds\"");
  if (clock) {
    memmove(clock, strchr(clock, '\n'), strlen(strchr(clock, '\n')) + 1);
  }
  char *origin = strstr(content, "\"provenance\""); // a branch has other overrides
  if (origin) {
    memmove(origin, strstr(origin, "\n\t}"), strlen(strstr(origin, "\n\t}")) + 1);
  }
  return content;
}

static void assert_same_results(const char *first, const char *second) {
  const char *names[] = {"history.csv", "shape.csv", "summary.json"};
  for (int index = 0; index < 3; index++) {
    char *contents[] = {read_result(first, names[index]), read_result(second, names[index])};
    assert_string_equal(
        strcmp(contents[0], contents[1]) == 0 ? "" : text("%s/%s", second, names[index]), "");
    free(contents[0]);
    free(contents[1]);
  }
}

static void break_and_go_on(const char *model, const char *settings, double pause, double end) {
  struct place whole = new_place("whole");
  struct place broken = new_place("broken");
  run_well(whole.path, NULL, model, text("%s simulation.duration=%g", settings, end));
  run_well(broken.path, NULL, model, text("%s simulation.duration=%g", settings, pause));
  run_well(broken.path, broken.path, model, text("%s simulation.duration=%g", settings, end));
  assert_same_results(whole.path, broken.path);
}

// Each is broken in the midst of what it is judged for: a lag, a runaway, and a rope that runs on.
TEST(a_resumed_run_has_the_verdict_of_an_unbroken_one) {
  break_and_go_on("tests/models/belt-stall.json", "simulation.step=0.05", 4, 7);
  break_and_go_on("tests/models/belt-runaway.json",
                  "simulation.step=0.1 conveyor.load_per_length=160", 2, 3);
  break_and_go_on("tests/models/first-standstill.json",
                  "ropeway.drive.trip_at=0 simulation.step=0.02", 0.7, 1.8);
}

// Each is resumed between its accidents, and in the midst of their waves.
TEST(a_run_is_resumed_before_and_after_an_accident) {
  break_and_go_on(BELT, "ropes.belt.break={'at':0.2,'time':0.0105} limits.speed=9", 0.013, 0.02);
  break_and_go_on(SHORT_LINE,
                  "ropeway.mesh=in_place materials.haul.diameter=0.03 ropeway.carriers.drag_area=1 "
                  "fluid={'velocity':[0,9,0],'gusts':{'intensity':0.2,'rise_time':0}} "
                  "ropeway.ice={'thickness':0.01,'density':600} "
                  "accidents={'e':{'kind':'shedding','time':0.01},'a':{'kind':'fall','carrier':'1',"
                  "'time':0.005},"
                  "'b':{'kind':'impact','at':35,'mass':50,'speed':3,'time':0.01},"
                  "'c':{'kind':'catch','carrier':'3','time':0.019,'distance':0.2},"
                  "'d':{'kind':'fall','carrier':'3','grip_force':3e4}}",
                  0.03, 0.1);
}

TEST(a_resumed_run_has_the_bits_of_an_unbroken_one) {
  break_and_go_on("models/conveyor-coupling.json", "conveyor.drive.starter.delay=0.12", 0.5, 1);
  break_and_go_on("models/serpentine-run-up.json",
                  "simulation.step=1e-4 simulation.output_interval=0.002", 0.02, 0.04);
  break_and_go_on("models/faired-towline.json",
                  "materials.faired={'EA':1e7,'mass_per_length':2,'diameter':0.03,'added_mass':1,"
                  "'vortices':{'lift':0.3}} fluid.velocity=[[0,[0.1,0,0]],[1,[0.2,0.1,0]]] "
                  "ropes.towline.elements=8 simulation.step=0.01 simulation.output_interval=0.05",
                  0.2, 0.4);
  break_and_go_on(BELT, "", 0.333, 0.6);
  break_and_go_on(BELT, "simulation.step=0.01", 0.01, 0.05); // from the checkpoint at time 0
  break_and_go_on("tests/models/lands-aside.json",
                  "ropes.r.elements=60 simulation.step=0.01 simulation.output_interval=0.5", 5.5,
                  6);
  break_and_go_on(
      BELT, "ropes.belt.transport_speed=5 simulation.step_tolerance=1e-4 simulation.step=0.02", 0.2,
      0.4);
  break_and_go_on(STOP, "ropeway.element_length=1 simulation.step=0.01 ropeway.drive.trip_at=0.05",
                  0.3, 0.5);
  break_and_go_on(STOP, "ropeway.drive.trip_at=0.05 ropeway.carriers.offset=15", 0.3, 0.5);
  break_and_go_on("models/chairlift.json",
                  "ropeway.loads.ice={'to':100,'force_per_length':[0,0,-20]}", 0.3, 0.5);
  break_and_go_on("models/dragged-cable.json",
                  "simulation.step=0.001 simulation.output_interval=0.01", 0.5, 0.6);
  break_and_go_on("models/towed-ring.json", "points.apex.body.spin=[0.1,0,0.2]", 0.5, 1);
  break_and_go_on("models/conveyor-plant.json",
                  "simulation.step=0.02 simulation.output_interval=0.1", 0.5, 1);
  break_and_go_on("tests/models/tripper.json",
                  "conveyor.feed=100 conveyor.drive.trip_at=0.1 "
                  "conveyor.tensioner.capstan={'force':900,'rise_time':0.4} "
                  "conveyor.trippers.mid.skirts.width=0.7 conveyor.bulk_density=900 "
                  "simulation.step=0.02 simulation.output_interval=0.1",
                  0.3, 0.6);
  break_and_go_on("models/conveyor-curved.json",
                  "conveyor.drive.trip_at=0.1 simulation.step=0.05 simulation.output_interval=0.1",
                  0.3, 0.5);
  for (int controlled = 0; controlled < 2; controlled++) {
    break_and_go_on(
        LONG_CONVEYOR,
        text("conveyor.feed=0 conveyor.sections.s={'from':99,'to':104,'load_per_length':0} "
             "simulation.step=0.05 simulation.output_interval=0.25 %s",
             controlled ? "simulation.step_tolerance=1e-3" : ""),
        1, 1.5);
  }
}

// Each is broken as the carriage is on a saddle: a small wheel, and then an arc with friction.
TEST(a_resumed_rider_has_the_bits_of_an_unbroken_one) {
#define ROLLING                                                                                    \
  "ropes.haul=null points.winch=null simulation.step=0.01 simulation.output_interval=0.02 "        \
  "points.c={'at':[132.5,0,-33],'mass':2000,'rides':'track','fixed':'x','release_at':0,'"          \
  "resistance':0.02,'brake_force':[[0,0],[0.9,0],[1,2e4]]} "
  break_and_go_on("tests/models/rider-skyline.json", ROLLING, 0.64, 1.4);
  break_and_go_on("tests/models/rider-skyline.json",
                  ROLLING "wheels.s2={'centre':[125.9,0,-51.5],'axis':[0,1,0],'radius':20,'"
                          "friction':0.1} simulation.step_tolerance=1e-3",
                  1, 1.4);
}

// The first is broken as it brakes, and the second once it has let off nodes and taken some back.
TEST(a_resumed_winch_has_the_bits_of_an_unbroken_one) {
  break_and_go_on(
      "models/skyline.json",
      "points.yarder.winch.speed=5 points.yarder.winch.trip_at=1 simulation.step=0.02 "
      "simulation.output_interval=0.1 simulation.start=running ropes.skyline.elements=50",
      1.5, 2.5);
  break_and_go_on(
      "models/sheave.json",
      "points.left.winch.speed=[[0,0],[1,4],[2,-4]] points.right.winch.speed=[[0,0],[1,-4],[2,4]] "
      "ropes.cable.length=null ropes.cable.tension=5e4 ropes.cable.elements=200 "
      "simulation={'step':0.02,'output_interval':0.1,'step_tolerance':1e-2}",
      2.2, 3);
}

TEST(defaults_that_grow_with_the_duration_are_kept) {
  struct place whole = new_place("whole");
  struct place broken = new_place("broken");
  const char *unset = "simulation.step=null simulation.output_interval=null";
  run_well(broken.path, NULL, "models/shaken-span.json", text("%s simulation.duration=1", unset));
  run_well(broken.path, broken.path, "models/shaken-span.json",
           text("%s simulation.duration=2", unset));
  run_well(whole.path, NULL, "models/shaken-span.json",
           "simulation.duration=2 simulation.step=0.001 simulation.output_interval=0.001");
  assert_same_results(whole.path, broken.path);
}

TEST(branches_from_one_steady_run_are_the_runs_of_their_own_models) {
  struct place steady = new_place("steady");
  const char *base = "wheels.driver.inertia=3000 wheels.driven.torque=-2e4";
  run_well(steady.path, NULL, BELT, text("%s simulation.duration=0.3", base));
  char *before = read_result(steady.path, "history.csv");
  const char *cases[] = {
      "wheels.driver.trip_at=0.3 wheels.driver.brake_torque=5e4",
      "wheels.driver.brakes.b={'torque':4e4,'at':0.345,'delay':0.02,'deceleration':2}",
      "wheels.driver.rim_speed=[[0.3,5],[0.6,4]] limits.friction_used=0.2"};
  for (int index = 0; index < 3; index++) {
    struct place whole = new_place("whole");
    struct place branch = new_place("branch");
    char overrides[512];
    format_text(overrides, sizeof overrides, "%s %s simulation.duration=0.6", base, cases[index]);
    run_well(whole.path, NULL, BELT, overrides);
    run_well(branch.path, steady.path, BELT, overrides);
    assert_same_results(whole.path, branch.path);
  }
  char *after = read_result(steady.path, "history.csv");
  assert_string_equal(before, after);
  free(before);
  free(after);
}

static void assert_refused(const char *folder, const char *overrides, const char *part) {
  char message[MESSAGE_SIZE];
  char *before = read_result(folder, "summary.json");
  assert_int_equal(run_in(folder, folder, BELT, overrides, message), FUNIS_BAD_INPUT);
  assert_contains(message, part);
  char *after = read_result(folder, "summary.json");
  assert_string_equal(before, after);
  free(before);
  free(after);
}

TEST(a_model_with_another_past_is_refused_and_nothing_is_touched) {
  struct place place = new_place("refused");
  run_well(place.path, NULL, BELT, "simulation.duration=0.3");
  assert_refused(place.path, "materials.belt.EA=5e7", "materials.belt.EA: differs");
  assert_refused(place.path, "ropes.belt.element_length=0.2", "ropes.belt.element_length: differs");
  assert_refused(place.path, "wheels.driver.rim_speed=4", "wheels.driver.rim_speed: would change");
  assert_refused(place.path, "wheels.driven.torque=[[0,0],[0.1,-1e4],[0.15,0],[0.2,-2e4],[1,-1e5]]",
                 "wheels.driven.torque: would change");
  assert_refused(place.path, "wheels.driven.brakes.b={'torque':1,'at':0.1}", "brakes");
  assert_refused(place.path, "simulation.duration=0.1", "give a longer duration");
}

static void overwrite(const char *path, const char *mode, long offset, const char *bytes) {
  FILE *file = fopen(path, mode);
  assert_non_null(file);
  assert_true(fseek(file, offset, SEEK_SET) == 0 && fputs(bytes, file) >= 0 && fclose(file) == 0);
}

TEST(a_branch_refuses_a_brake_that_an_earlier_speed_would_have_set_off) {
  struct place past = new_place("oversped");
  struct place branch = new_place("branch");
  const char *base = "wheels.driver.inertia=3000 wheels.driver.rim_speed=[[0,5],[0.1,5.2],[0.2,5]] "
                     "simulation.duration=0.3";
  run_well(past.path, NULL, BELT, base);
  assert_refused(past.path, text("%s wheels.driver.brakes.b={'torque':1e4,'overspeed':5.1}", base),
                 "one is set off before");
  run_well(branch.path, past.path, BELT,
           text("%s wheels.driver.brakes.b={'torque':1e4,'overspeed':5.3}", base));
}

TEST(a_damaged_checkpoint_or_history_is_refused) {
  struct place place = new_place("damaged");
  run_well(place.path, NULL, BELT, "simulation.duration=0.1");
  overwrite(text("%s/history.csv", place.path), "w", 0, "time,\n");
  assert_refused(place.path, "", "history.csv is missing, or has changed");
  overwrite(text("%s/checkpoint.h5", place.path), "r+", 5000, "x");
  assert_refused(place.path, "", "checkpoint.h5 is damaged");
  assert_int_equal(remove(text("%s/checkpoint.h5", place.path)), 0);
  assert_refused(place.path, "", "cannot open");
}

// Other processors round differently, so the stored run is matched closely and not to the bit.
TEST(the_stored_checkpoint_of_format_1_goes_on) {
  const char *model = "tests/formats/1/checkpoint/model.json";
  funis_simulation *whole = finished(model, "simulation.duration=1");
  funis_simulation *resumed = load(model, "simulation.duration=1");
  assert_ok(resumed, funis_resume(resumed, "tests/formats/1/checkpoint"));
  assert_near(funis_time(resumed), 0.49, 1e-12);
  step_to(resumed, 1);
  const char *names[] = {"wheels.driver.tension_in", "braking.stop_distance", "energy.dissipated",
                         "extremes.wheels.driver.pull.max", "solver.steps"};
  for (int index = 0; index < 5; index++) {
    assert_relative(result(resumed, names[index]), result(whole, names[index]), 1e-5);
  }
  funis_destroy(whole);
  funis_destroy(resumed);
}

TEST(foreign_files_are_never_overwritten_or_removed) {
  char message[MESSAGE_SIZE];
  const char *names[] = {"history.csv", "model.json", "report.html", "summary.json"};
  for (int index = 0; index < 8; index++) {
    struct place place = new_place("foreign");
    if (index >= 4) {
      run_well(place.path, NULL, BELT, "simulation.duration=0.02");
    }
    overwrite(text("%s/%s", place.path, names[index % 4]), "w", 0, "{mine}");
    assert_int_equal(run_in(place.path, NULL, BELT, "", message), FUNIS_BAD_INPUT);
    assert_contains(message, "does not look like a result of funis");
    char *content = read_result(place.path, names[index % 4]);
    assert_string_equal(content, "{mine}");
    free(content);
  }
}

TEST(two_runs_do_not_share_a_folder) {
  struct place place = new_place("shared");
  funis_simulation *first = load(BELT, "");
  assert_ok(first, funis_write_to(first, place.path));
  assert_ok(first, funis_start(first));
  char message[MESSAGE_SIZE];
  assert_int_equal(run_in(place.path, NULL, BELT, "", message), FUNIS_SYSTEM_ERROR);
  assert_contains(message, "another funis is writing");
  funis_destroy(first);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_resumed_run_has_the_verdict_of_an_unbroken_one),
      cmocka_unit_test(a_run_is_resumed_before_and_after_an_accident),
      cmocka_unit_test(a_resumed_run_has_the_bits_of_an_unbroken_one),
      cmocka_unit_test(a_resumed_rider_has_the_bits_of_an_unbroken_one),
      cmocka_unit_test(a_resumed_winch_has_the_bits_of_an_unbroken_one),
      cmocka_unit_test(defaults_that_grow_with_the_duration_are_kept),
      cmocka_unit_test(branches_from_one_steady_run_are_the_runs_of_their_own_models),
      cmocka_unit_test(a_model_with_another_past_is_refused_and_nothing_is_touched),
      cmocka_unit_test(a_branch_refuses_a_brake_that_an_earlier_speed_would_have_set_off),
      cmocka_unit_test(a_damaged_checkpoint_or_history_is_refused),
      cmocka_unit_test(the_stored_checkpoint_of_format_1_goes_on),
      cmocka_unit_test(foreign_files_are_never_overwritten_or_removed),
      cmocka_unit_test(two_runs_do_not_share_a_folder),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
