// The program as a script sees it: exit statuses, streams and files.
#include "support/support.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

static char folder[1024];
static char *output, *errors;

static char *file_in_folder(const char *name) {
  return read_file(text("%s/%s", folder, name));
}

// In `script`, $F is the program and $D a folder of the test's own.
static int shell(const char *script) {
  char command[4096];
  format_text(command, sizeof command, "F=%s/funis D=%s; (%s) >$D/stdout 2>$D/stderr",
              build_folder(), folder, script);
  int status = system(command); // NOLINT(cert-env33-c): a shell is what these tests stand for
  free(output);
  free(errors);
  output = file_in_folder("stdout");
  errors = file_in_folder("stderr");
  return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

static void fresh_folder(void) {
  format_text(folder, sizeof folder, "%s", scratch_folder("program"));
}

static cJSON *read_summary(void) {
  char *content = file_in_folder("summary.json");
  cJSON *summary = cJSON_Parse(content);
  assert_non_null(summary);
  for (const char *null = content; (null = strstr(null, "null")); null++) {
    assert_int_equal(null[-1], '='); // only in an override
  }
  free(content);
  return summary;
}

static const char *status_of_summary(const cJSON *summary) {
  return cJSON_GetStringValue(tree_find(summary, "status"));
}

// Checks that every row is whole and finite, and returns how many there are below the header.
static int count_rows(const char *name, int text_columns) {
  char *content = file_in_folder(name);
  assert_non_null(content);
  int columns = 1;
  char *at = content;
  for (; at && *at != '\n'; at++) {
    columns += *at == ',';
  }
  int rows = 0;
  for (; at && at[1]; rows++) {
    at += text_columns ? strcspn(at, ",") : 0;
    for (int column = text_columns; column < columns; column++) {
      assert_true(isfinite(strtod(at + 1, &at)));
      assert_int_equal(*at, column + 1 < columns ? ',' : '\n');
    }
  }
  free(content);
  return rows;
}

TEST(a_run_writes_its_four_files_and_prints_its_summary) {
  fresh_folder();
  assert_int_equal(
      shell("$F run models/belt-drive.json -o $D --json --set simulation.duration=0.5"), 0);
  assert_string_equal(errors, "");
  char *stored = file_in_folder("summary.json");
  assert_string_equal(output, stored);
  free(stored);
  cJSON *summary = read_summary();
  assert_string_equal(status_of_summary(summary), "ok");
  assert_int_equal(cJSON_GetArraySize(tree_find(summary, "wheels.driver.force")), 3);
  assert_non_null(tree_find(summary, "extremes.wheels.driver.force.x.time_of_max"));
  assert_int_equal(count_rows("history.csv", 0), 26);
  assert_int_equal(count_rows("shape.csv", 1), 382);
  cJSON_Delete(summary);
  assert_int_equal(shell("cp $D/history.csv $D/first && $F run $D/model.json -o $D && cmp $D/first "
                         "$D/history.csv"),
                   0);
  assert_contains(output, "Ran to 0.5 s");
}

TEST(every_example_model_checks_and_solves_or_runs) {
  glob_t models;
  assert_int_equal(glob("models/*.json", 0, NULL, &models), 0);
  fresh_folder();
  for (size_t index = 0; index < models.gl_pathc; index++) {
    // An engine's orders need a shorter step, and a longer one passes over the start of a bight.
    const char *path = models.gl_pathv[index];
    double step = strstr(path, "run-up") ? 1e-4 : (strstr(path, "hoist") ? 2e-2 : 1e-3);
    // Statics and so short a run would warn that the tramway's rope has not parted.
    const char *whole = strstr(path, "tramway") ? "--set tramway.break=null" : "";
    assert_int_equal(
        shell(text("M='%s %s'; $F check $M && $F static $M -o $D && $F run $M -o $D --set "
                   "simulation.duration=0.02 --set limits=null --set simulation.step=%g",
                   path, whole, step)),
        0);
    assert_string_equal(errors, "");
    assert_null(strstr(output, "nan"));
  }
  globfree(&models);
}

TEST(strict_exits_4_on_a_failed_check_and_still_writes_the_results) {
  fresh_folder();
  const char *line = "$F line models/chairlift-stop-up.json -o $D";
  assert_int_equal(shell(text("%s --strict", line)), 0);
  assert_int_equal(shell(text("%s --set limits.safety_factor=9", line)), 0);
  assert_int_equal(shell(text("%s --set limits.safety_factor=9 --strict", line)), 4);
  assert_contains(output, "FAILED safety_factor");
  assert_contains(errors, "1 of the checks failed");
  cJSON *summary = read_summary();
  assert_string_equal(status_of_summary(summary), "ok");
  cJSON_Delete(summary);
  // The copy of the model holds the terrain, and so needs no file beside it.
  assert_int_equal(shell("$F check $D/model.json"), 0);
}

TEST(line_replaces_an_earlier_run_s_results_and_keeps_other_files) {
  fresh_folder();
  assert_int_equal(shell("echo mine >$D/notes.txt; $F run models/belt-drive.json -o $D --set "
                         "simulation.duration=0.1 && "
                         "$F line models/chairlift.json -o $D && test -f $D/notes.txt && test ! -f "
                         "$D/history.csv"),
                   0);
  assert_contains(output, "Spans, up side");
  assert_above(count_rows("shape.csv", 1), 18);
}

TEST(a_model_in_the_results_folder_is_not_overwritten) {
  fresh_folder();
  assert_int_equal(
      shell("cp models/sheave.json $D/model.json && $F static $D/model.json -o $D --set "
            "title=other && "
            "cmp models/sheave.json $D/model.json && grep -q other $D/model-as-run.json"),
      0);
}

TEST(help_exits_0_and_bad_usage_or_input_exits_2) {
  fresh_folder();
  assert_int_equal(shell("$F --help && $F --version && for c in run static line check; do $F $c "
                         "--help || exit; done"),
                   0);
  assert_contains(output, "--set PATH=VALUE");
  const char *faulty[] = {"$F",
                          "$F walk",
                          "$F run",
                          "$F run models/sheave.json",
                          "$F check a b",
                          "$F check --fast a",
                          "$F check a --set step",
                          "$F static models/sheave.json -o",
                          "$F line models/sheave.json -o $D"};
  for (size_t index = 0; index < sizeof faulty / sizeof *faulty; index++) {
    assert_int_equal(shell(faulty[index]), 2);
    assert_string_equal(output, "");
    assert_string_not_equal(errors, "");
  }
  assert_int_equal(shell("$F run models/belt-drive.json -o $D --set wheels.driver.radius=0"), 2);
  assert_contains(errors, "models/belt-drive.json: wheels.driver.radius");
  assert_null(file_in_folder("summary.json"));
}

TEST(a_failed_step_exits_3_with_time_and_place_and_readable_results) {
  fresh_folder();
  assert_int_equal(
      shell("$F run models/belt-drive.json -o $D --set "
            "'wheels.driver.rim_speed=[[0.5,5],[0.5,1e12]]' "
            "--set wheels.driver.friction=1e6 --set 'wheels.driven.torque=[[0.5,0],[0.5,1e29]]'"),
      3);
  assert_contains(errors, "the solve failed at time 0.5");
  assert_contains(errors, " s, at ");
  assert_contains(output, "FAILED");
  cJSON *summary = read_summary();
  assert_string_equal(status_of_summary(summary), "failed");
  assert_near(cJSON_GetNumberValue(tree_find(summary, "solver.unconverged_steps")), 1, 0);
  assert_above(count_rows("history.csv", 0), 26);
  assert_int_equal(count_rows("shape.csv", 1), 382);
  cJSON_Delete(summary);
}

TEST(no_equilibrium_exits_3) {
  fresh_folder();
  assert_int_equal(shell("$F static models/sheave.json -o $D --set points.left.fixed=null --set "
                         "points.right.fixed=null "
                         "--set wheels=null --set 'ropes.cable.path=[\"left\",\"right\"]'"),
                   3);
  assert_contains(errors, "no equilibrium at time 0: nothing holds");
  cJSON *summary = read_summary();
  assert_string_equal(status_of_summary(summary), "failed");
  cJSON_Delete(summary);
}

TEST(a_build_without_equilibrium_exits_3_with_that_error_alone) {
  fresh_folder();
  assert_int_equal(shell("$F static tests/models/rider-ellipse.json -o $D "
                         "--set ropes.track.length=null --set ropes.track.tension=3000 "
                         "--set as_built.points.a.fixed=false --set as_built.points.b.fixed=false"),
                   3);
  assert_contains(errors, "as_built: in the model as it is built");
  assert_null(strstr(errors, "cannot print"));
}

TEST(a_full_disk_exits_1_and_leaves_whole_rows) {
  fresh_folder();
  assert_int_equal(
      shell("ulimit -f 2400; $F run models/belt-drive.json -o $D --set simulation.duration=60"), 1);
  assert_contains(errors, "cannot write");
  assert_above(count_rows("history.csv", 0), 50);
  cJSON *summary = read_summary();
  assert_string_equal(status_of_summary(summary), "failed");
  cJSON_Delete(summary);
  assert_int_equal(
      shell("$F run models/belt-drive.json -o $D --resume $D --set simulation.duration=0.1"), 0);
  assert_int_equal(shell("$F static models/sheave.json -o models/sheave.json/results"), 1);
}

TEST(a_run_that_is_stopped_or_killed_says_so_and_resumes) {
  const char *signals[] = {"TERM", "KILL"};
  for (int index = 0; index < 2; index++) {
    fresh_folder();
    shell(text("$F run models/belt-drive.json -o $D --set simulation.duration=600 & "
               "while kill -0 $! && ! grep -qs ^0.2, $D/history.csv; do sleep 0.01; done; kill -%s "
               "$!; wait",
               signals[index]));
    cJSON *summary = read_summary();
    assert_string_equal(status_of_summary(summary), "failed");
    int rows = count_rows("history.csv", 0);
    assert_above(rows, 10);
    cJSON_Delete(summary);
    assert_int_equal(shell(text("R='run models/belt-drive.json --set simulation.duration=%g'; "
                                "$F $R -o $D --resume $D && $F $R -o $D/whole && "
                                "cmp $D/history.csv $D/whole/history.csv",
                                0.02 * rows + 0.1)),
                     0);
  }
}

TEST(progress_goes_to_standard_error_when_asked_for) {
  fresh_folder();
  assert_int_equal(
      shell("$F run models/belt-drive.json -o $D --progress --set simulation.duration=0.2"), 0);
  assert_contains(errors, "100 %");
}

// The stored model still runs, and every stored result keeps its name.
TEST(results_of_format_1_keep_their_names) {
  fresh_folder();
  assert_int_equal(shell("$F run tests/formats/1/model.json -o $D"), 0);
  char *stored = read_file("tests/formats/1/summary.json");
  cJSON *old = cJSON_Parse(stored);
  cJSON *summary = read_summary();
  for (const cJSON *group = old->child; group; group = group->next) {
    assert_non_null(tree_find(summary, group->string));
    for (const cJSON *item = cJSON_IsObject(group) ? group->child : NULL; item; item = item->next) {
      assert_non_null(tree_find(summary, text("%s.%s", group->string, item->string)));
    }
  }
  assert_int_equal(
      shell("for f in history.csv shape.csv; do head -1 $D/$f | tr , '\\n' >$D/names; "
            "! head -1 tests/formats/1/$f | tr , '\\n' | grep -vxFf $D/names || exit; done"),
      0);
  cJSON_Delete(old);
  cJSON_Delete(summary);
  free(stored);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_run_writes_its_four_files_and_prints_its_summary),
      cmocka_unit_test(every_example_model_checks_and_solves_or_runs),
      cmocka_unit_test(strict_exits_4_on_a_failed_check_and_still_writes_the_results),
      cmocka_unit_test(line_replaces_an_earlier_run_s_results_and_keeps_other_files),
      cmocka_unit_test(a_model_in_the_results_folder_is_not_overwritten),
      cmocka_unit_test(help_exits_0_and_bad_usage_or_input_exits_2),
      cmocka_unit_test(a_failed_step_exits_3_with_time_and_place_and_readable_results),
      cmocka_unit_test(no_equilibrium_exits_3),
      cmocka_unit_test(a_build_without_equilibrium_exits_3_with_that_error_alone),
      cmocka_unit_test(a_full_disk_exits_1_and_leaves_whole_rows),
      cmocka_unit_test(a_run_that_is_stopped_or_killed_says_so_and_resumes),
      cmocka_unit_test(progress_goes_to_standard_error_when_asked_for),
      cmocka_unit_test(results_of_format_1_keep_their_names),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
