// The design tables of each analysis, and their envelope in a study.
#include "support/shell.h"
#include "support/support.h"

#include <stdlib.h>
#include <string.h>

static const char *after_cell(const char *at) {
  at = *at == '"' ? strchr(at + 1, '"') : at;
  return at + strcspn(at, ",\n") + 1;
}

// In the row that starts with `place`.
static const char *cell(const char *folder, const char *file, const char *place,
                        const char *column) {
  char *table = read_file(text("%s/%s", folder, file));
  assert_non_null(table);
  const char *at = strstr(table, text("\n%s,", place));
  assert_non_null(at);
  at++;
  for (const char *name = table; strncmp(name, column, strlen(column)) != 0;
       name = after_cell(name)) {
    assert_true(name == table || name[-1] == ',');
    at = after_cell(at);
  }
  const char *found = text("%.*s", (int)(after_cell(at) - at - 1), at);
  free(table);
  return found;
}

static double figure(const char *folder, const char *file, const char *place, const char *column) {
  const char *found = cell(folder, file, place, column);
  return *found ? strtod(found, NULL) : NAN;
}

// The chairs move on by one spacing, slowly.
TEST(those_of_line_are_those_of_a_slow_run) {
  const char *folder = scratch_folder("design");
  assert_script(folder, "keys='--set ropeway.drive.trip_at=100 --set ropeway.drive.speed=1.5 --set "
                        "ropeway.carriers.spacing=9 --set simulation.duration=6.2 --set "
                        "ropeway.carriers.payload.up=100 --set simulation.frame_interval=0'; "
                        "$F line models/tutorial.json -o $D/line $keys && "
                        "$F run models/tutorial.json -o $D/run $keys");
  static const struct {
    const char *file, *place, *column;
    double share;
  } FIGURES[] = {{"towers.csv", "t1,up", "load_min_N", 0.05},
                 {"towers.csv", "t4,up", "load_max_N", 0.03},
                 {"towers.csv", "t4,down", "force_z_min_N", 0.03},
                 {"towers.csv", "t1,down", "deflection_min_rad", 0.05},
                 {"spans.csv", "t2,t3,up", "sag_max_m", 0.03},
                 {"spans.csv", "t2,t3,down", "clearance_min_m", 0.03},
                 {"spans.csv", "t2,t3,up", "tension_upper_max_N", 0.01},
                 {"spans.csv", "t2,t3,up", "angle_upper_max_rad", 0.03},
                 {"pulleys.csv", "top", "tension_in_max_N", 0.01},
                 {"pulleys.csv", "top", "force_x_min_N", 0.01},
                 {"pulleys.csv", "top", "power_max_W", 0.1}};
  for (size_t index = 0; index < sizeof FIGURES / sizeof *FIGURES; index++) {
    double values[2];
    for (int run = 0; run < 2; run++) {
      values[run] = figure(folder, text("%s/%s", run ? "run" : "line", FIGURES[index].file),
                           FIGURES[index].place, FIGURES[index].column);
    }
    assert_relative(values[0], values[1], FIGURES[index].share);
  }
  assert_string_equal(cell(folder, "run/towers.csv", "t1,up", "kind"), "compression");
}

TEST(a_conveyor_has_a_table_of_pulleys) {
  const char *folder = scratch_folder("design");
  assert_script(folder,
                "$F line models/conveyor-downhill.json -o $D/belt && test ! -e $D/belt/spans.csv");
  funis_simulation *belt = calculated("models/conveyor-downhill.json", "");
  assert_above(fabs(result(belt, "drive.power")), 1e3);
  assert_relative(figure(folder, "belt/pulleys.csv", "tail", "power_max_W"),
                  result(belt, "drive.power"), 1e-6);
  funis_destroy(belt);
}

// The direction of a resultant and the cause of a need are those of the case that governs it.
TEST(a_conveyor_has_its_own_tables_and_their_envelope) {
  const char *folder = scratch_folder("design");
  assert_script(folder, "$F study tests/models/conveyor-lines.json -o $D/lines && $F run "
                        "models/conveyor-curved.json -o $D/trip --set conveyor.drive.trip_at=0.2 "
                        "--set simulation.duration=1 2>$D/warnings");
  assert_contains(script_output(), "Pulleys, each figure at its peak");
  assert_null(strstr(script_output(), "ropes."));
  assert_null(strstr(script_output(), "wheels."));
  static const char *const CELLS[][5] = {
      {"pulleys.csv", "head", "resultant_max_N_case", "resultant_angle_rad", "starting"},
      {"curves.csv", "carry,corner2", "needed_radius_max_m_case", "cause", "braking"},
      {"transitions.csv", "carry,head", "needed_length_max_m_case", "cause", "running"},
      {"sizing.csv", "belt", "least_take_up_force_max_N_case", "cause", "starting"},
      {"stations.csv", "carry,20", "tension_max_N_case", "x_m", "starting"}};
  for (int index = 0; index < 5; index++) {
    const char *const *own = CELLS[index];
    assert_string_equal(cell(folder, text("lines/%s", own[0]), own[1], own[2]),
                        text("'%s'", own[4]));
    assert_string_equal(cell(folder, text("lines/%s", own[0]), own[1], own[3]),
                        cell(folder, text("lines/cases/%s/%s", own[4], own[0]), own[1], own[3]));
  }
  assert_relative(figure(folder, "trip/stations.csv", "carry,10", "tension_max_N"),
                  figure(folder, "lines/cases/running/stations.csv", "carry,10", "tension_max_N"),
                  0.01);
  assert_relative(figure(folder, "trip/pulleys.csv", "head", "resultant_max_N"),
                  figure(folder, "lines/cases/running/pulleys.csv", "head", "resultant_max_N"),
                  0.01);
}

TEST(the_envelope_of_the_usual_load_cases_names_those_that_govern) {
  const char *folder = scratch_folder("design");
  assert_script(folder, "$F study models/studies/load-cases.json -o $D/all");
  assert_string_equal(cell(folder, "all/pulleys.csv", "top", "power_max_W_case"),
                      "\"up-starting\"");
  assert_string_equal(cell(folder, "all/pulleys.csv", "top", "power_min_W_case"),
                      "\"down-braking\"");
  assert_string_equal(cell(folder, "all/towers.csv", "t2,up", "side_force_max_N_case"),
                      "\"parked-storm\"");
  assert_string_equal(cell(folder, "all/towers.csv", "t2,up", "load_min_N_case"), "\"bare-rope\"");
  assert_near(figure(folder, "all/towers.csv", "t2,up", "load_min_N"),
              figure(folder, "all/cases/bare-rope/towers.csv", "t2,up", "load_min_N"), 0);
  assert_script(folder,
                "rm $D/all/cases/up/spans.csv; $F study models/studies/load-cases.json -o "
                "$D/all 2>&1 | grep -q 'no envelope of spans.csv' && test ! -e $D/all/spans.csv");
}

TEST(a_survey_of_the_same_name_is_left_alone) {
  assert_script(
      scratch_folder("design"),
      "mkdir -p $D/own && echo x,z > $D/own/towers.csv && $F line models/tutorial.json -o "
      "$D/own 2>&1 | grep -q 'towers.csv in the results folder' && "
      "test $(cat $D/own/towers.csv) = x,z && test -s $D/own/spans.csv");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(those_of_line_are_those_of_a_slow_run),
      cmocka_unit_test(a_conveyor_has_a_table_of_pulleys),
      cmocka_unit_test(a_conveyor_has_its_own_tables_and_their_envelope),
      cmocka_unit_test(the_envelope_of_the_usual_load_cases_names_those_that_govern),
      cmocka_unit_test(a_survey_of_the_same_name_is_left_alone),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
