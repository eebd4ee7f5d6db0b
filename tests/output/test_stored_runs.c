// The folders of runs that each release has stored: they open, report, and go on.
#include "support/judged.h"
#include "support/shell.h"
#include "support/support.h"

// A later version may correct the laws and the start, so a stored run is matched to this share.
static const double SAME_PHYSICS = 0.02;

static const char *const OF_ROPEWAY[] = {
    "braking.stop_distance", "braking.stop_time", "extremes.ropes.haul.tension_max.max",
    "carriers.1.position.x", "extremes.towers.mast.up.load.max"};
static const char *const OF_CONVEYOR[] = {"drive.speed", "drive.tension_in", "drive.tension_out",
                                          "conveyor.load", "extremes.conveyor.sag.max"};
static const char *const OF_FLUID[] = {"points.sinker.position.y", "points.sinker.position.z",
                                       "points.west.force.z", "ropes.leg.tension_max",
                                       "extremes.ropes.span.tension_max.max"};

static const struct sample {
  const char *folder;
  double time, duration;      // s: of its checkpoint, and to go on to
  const char *const *results; // five
} SAMPLES[] = {{"1/ropeway", 0.59, 1.6, OF_ROPEWAY},
               {"1/conveyor-in-place", 0.39, 0.8, OF_CONVEYOR},
               {"1/conveyor-moving", 0.39, 0.8, OF_CONVEYOR},
               {"1/fluid", 0.39, 1.2, OF_FLUID},
               {"2/ropeway", 0.59, 1.6, OF_ROPEWAY},
               {"2/ropeway-in-place", 0.4, 1.6, OF_ROPEWAY},
               {"2/conveyor-in-place", 0.39, 0.8, OF_CONVEYOR},
               {"2/fluid", 0.39, 1.2, OF_FLUID}};
enum { SAMPLE_COUNT = sizeof SAMPLES / sizeof *SAMPLES };

static char folder[1024];

// Into the folder's "stored".
static void copy_sample(const struct sample *sample) {
  format_text(folder, sizeof folder, "%s", scratch_folder("stored-runs"));
  assert_script(folder, text("rm -rf $D/* && cp -r tests/formats/%s $D/stored", sample->folder));
}

TEST(each_stored_run_passes_its_checksums_and_is_reported) {
  for (const struct sample *sample = SAMPLES; sample < SAMPLES + SAMPLE_COUNT; sample++) {
    copy_sample(sample);
    assert_script(folder, "$F report $D/stored >/dev/null && test -s $D/stored/report.html");
    assert_string_equal(script_output(), "");
  }
}

static funis_simulation *load_sample(const struct sample *sample) {
  return load(text("tests/formats/%s/model.json", sample->folder),
              text("simulation.duration=%g", sample->duration));
}

// `output` is within the folder.
static void assert_goes_on(const struct sample *sample, funis_simulation *whole,
                           const char *output) {
  funis_simulation *resumed = load_sample(sample);
  assert_ok(resumed, funis_write_to(resumed, text("%s/%s", folder, output)));
  assert_ok(resumed, funis_resume(resumed, text("%s/stored", folder)));
  assert_near(funis_time(resumed), sample->time, 1e-12);
  step_to(resumed, sample->duration);
  assert_ok(resumed, funis_finish(resumed));
  for (int index = 0; index < 5; index++) {
    const char *name = sample->results[index];
    assert_relative(result(resumed, name), result(whole, name), SAME_PHYSICS);
  }
  assert_null(warning_with(resumed, "frames"));
  funis_destroy(resumed);
  assert_script(folder, text("$F report $D/%s >/dev/null", output));
  assert_string_equal(script_output(), "");
}

TEST(each_stored_run_goes_on_as_a_branch_and_in_its_own_folder) {
  for (const struct sample *sample = SAMPLES; sample < SAMPLES + SAMPLE_COUNT; sample++) {
    copy_sample(sample);
    funis_simulation *whole = load_sample(sample);
    assert_ok(whole, funis_start(whole));
    step_to(whole, sample->duration);
    assert_goes_on(sample, whole, "branch");
    assert_script(folder, text("diff -r tests/formats/%s $D/stored", sample->folder));
    assert_goes_on(sample, whole, "stored");
    assert_script(folder, "cmp $D/stored/history.csv $D/branch/history.csv");
    funis_destroy(whole);
  }
}

// The sample of format 1 trips before its checkpoint.
TEST(a_stop_that_began_in_format_1_is_judged_and_said_to_be_known_in_part) {
  funis_simulation *resumed = load("tests/formats/1/ropeway/model.json",
                                   "simulation.duration=3 limits={'deceleration':99}");
  assert_ok(resumed, funis_resume(resumed, "tests/formats/1/ropeway"));
  step_to(resumed, 0.7);
  assert_below(result(resumed, "braking.trip_time"), 0.5);
  assert_string_equal(failed_checks(resumed), "at_rest");
  step_to(resumed, 3);
  assert_string_equal(failed_checks(resumed), "");
  assert_contains(entry_text(resumed, "unchecked", "deceleration", "why"),
                  "the checkpoint at time 0.59 s");
  funis_destroy(resumed);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_stored_run_passes_its_checksums_and_is_reported),
      cmocka_unit_test(each_stored_run_goes_on_as_a_branch_and_in_its_own_folder),
      cmocka_unit_test(a_stop_that_began_in_format_1_is_judged_and_said_to_be_known_in_part),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
