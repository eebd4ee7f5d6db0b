// Schedules and measurements from CSV files.
#include "support/shell.h"
#include "support/support.h"

#include <stdio.h>
#include <unistd.h>

static const char LIFT[] = "models/tutorial.json";
static char folder[1024];

// The end moves at 1 m/s along x.
static const char MOVED[] =
    "{'materials':{'r':{'EA':1e4,'mass_per_length':1}},'gravity':[0,0,0],"
    "'points':{'a':{'at':[0,0,0],'fixed':true},'b':{'at':[10,0,0],'velocity':[1,0,0]}},"
    "'ropes':{'r':{'material':'r','path':['a','b'],'length':10,'elements':4}},"
    "'simulation':{'duration':1,'step':0.01,'output_interval':0.1}}";

static void write_in_folder(const char *name, const char *content) {
  if (!*folder) {
    char top[512];
    const char *own = scratch_folder("time-tables");
    assert_non_null(getcwd(top, sizeof top));
    format_text(folder, sizeof folder, "%s/%s", *own == '/' ? "" : top, own);
  }
  FILE *file = fopen(text("%s/%s", folder, name), "w");
  assert_non_null(file);
  assert_true(fputs(content, file) >= 0);
  assert_int_equal(fclose(file), 0);
}

static void assert_embedded(const char *key, const char *table, const char *column,
                            const char *rows) {
  write_in_folder("t.csv", table);
  funis_simulation *lift = load(LIFT, text("%s={'table':'%s/t.csv'%s}", key, folder, column));
  char *found = cJSON_PrintUnformatted(tree_find(lift->document, key));
  assert_string_equal(found, rows);
  cJSON_free(found);
  funis_destroy(lift);
}

TEST(a_schedule_is_read_in_its_units) {
  const char *tables[] = {"time,speed\n0,2.5\n1.5,1\n",
                          "0,2.5\n1.5,1\n",
                          "time,remarks,speed\n0,trip,2.5\n1.5,,1\n",
                          "Brake test\r\nZeit [s];v [m/s]\r\n0;2,5\r\n1,5;1\r\n",
                          "speed (km/h)\ttime_ms\n9\t0\n3.6\t1500\n",
                          "t,v\nmin,mm/s\n0,2500\n0.025,1000\n"};
  for (size_t index = 0; index < sizeof tables / sizeof *tables; index++) {
    assert_embedded("ropeway.drive.speed", tables[index], "", "[[0,2.5],[1.5,1]]");
  }
  assert_embedded("ropeway.tensioner.force", "time,speed,force (kN)\n0,1,220\n",
                  ",'column':'force'", "[[0,220000]]");
  assert_embedded("fluid.velocity", "time,y,x,z\n0,2,1,3\n", "", "[[0,[1,2,3]]]");
}

TEST(a_doubtful_table_is_refused) {
  const char *faults[][2] = {{"time,speed\n1,2\n0,1\n", "line 3 of"},
                             {"time,speed\n0,2\n1,\n", "speed is missing"},
                             {"time,speed (kN)\n0,2\n", "a unit of another kind"},
                             {"time,speed (knots)\n0,2\n", "an unknown unit"},
                             {"time,a,b\n0,1,2\n", "add \"column\""},
                             {"time,speed\n0,2,5\n", "has 3 cells"},
                             {"Speeds in km/h\ntime,speed\n0,2\n", "'km/h' is a unit"},
                             {"time,speed,remarks\n0,2,5\n", "2 columns of values"},
                             {"time,speed\n", "has no rows"},
                             {"when,speed\n0,2\n", "no header with the column time"}};
  for (size_t index = 0; index < sizeof faults / sizeof *faults; index++) {
    funis_status status = FUNIS_OK;
    write_in_folder("t.csv", faults[index][0]);
    funis_simulation *lift =
        try_load(LIFT, text("ropeway.drive.speed={'table':'%s/t.csv'}", folder), &status);
    assert_int_equal(status, FUNIS_BAD_INPUT);
    assert_contains(funis_error(lift), faults[index][1]);
    funis_destroy(lift);
  }
}

// The rows within the run are off by 0, 0.03 and -0.04 m, and two of them lie between steps.
static const char MEASUREMENTS[] =
    "time,points.b.position.x\n-1,0\n0,10\n0.255,10.285\n0.752,10.712\n2,0\n";

TEST(a_run_is_compared_with_measurements) {
  write_in_folder("m.csv", MEASUREMENTS);
  funis_simulation *run = finished(text("%s", MOVED), text("measured=%s/m.csv", folder));
  assert_near(result(run, "measured.points.b.position.x.rms"), 0.05 / sqrt(3), 1e-9);
  assert_near(result(run, "measured.points.b.position.x.worst"), 0.04, 1e-9);
  assert_near(result(run, "measured.points.b.position.x.time_of_worst"), 0.752, 0);
  assert_non_null(warning_with(run, "2 of its 5 rows lie outside the run"));
  funis_destroy(run);
  run = load(text("%s", MOVED), text("measured={'time':[0],'points.b.positon.x':[1]}"));
  assert_int_equal(funis_start(run), FUNIS_BAD_INPUT);
  assert_contains(funis_error(run), "did you mean 'points.b.position.x'");
  funis_destroy(run);
}

TEST(a_stored_model_stands_alone_and_resumes_its_comparison) {
  write_in_folder("m.csv", MEASUREMENTS);
  write_in_folder("v.csv", "time,x,y,z\n0,1,0,0\n");
  write_in_folder("moved.json", text("%s", MOVED));
  assert_script(folder,
                "$F run $D/moved.json --set measured=m.csv --set simulation.duration=0.5 "
                "--set 'points.b.velocity={\"table\":\"v.csv\"}' "
                "--set 'as_built.points.b.velocity={\"table\":\"v.csv\"}' -o $D/part && "
                "rm $D/m.csv $D/v.csv && $F run $D/part/model.json --set simulation.duration=1 "
                "--resume $D/part -o $D/rest");
  assert_contains(script_output(), "rms 0.02887 over 3 rows, and 0.04 at worst");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_schedule_is_read_in_its_units),
      cmocka_unit_test(a_doubtful_table_is_refused),
      cmocka_unit_test(a_run_is_compared_with_measurements),
      cmocka_unit_test(a_stored_model_stands_alone_and_resumes_its_comparison),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
