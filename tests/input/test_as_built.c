// One installation in many load cases.
#include "support/judged.h"
#include "support/shell.h"

static const char LOCKED[] = "tests/models/locked-cold.json";
static const char FLIPS[] = "tests/models/kind-flips.json";
static const char ZIP_LINE[] = "tests/models/tension-recut.json";
static const char GONDOLA[] = "benchmarks/gondola-2300.json";

typedef funis_simulation *analysis(const char *model, const char *overrides);

static double figure(analysis *analyse, const char *model, const char *overrides,
                     const char *name) {
  funis_simulation *simulation = analyse(model, overrides);
  double value = result(simulation, name);
  funis_destroy(simulation);
  return value;
}

TEST(cold_tightens_a_rope_on_a_locked_slide) {
  funis_simulation *cold = solved(LOCKED, "temperature_change=-40");
  assert_relative(result(cold, "ropes.haul.tension_max"), 200e3 + 1e8 * 1.2e-5 * 40, 2e-3);
  assert_string_equal(failed_checks(cold), "safety_factor");
  assert_null(warning_with(cold, "no effect"));
  funis_destroy(cold);
}

TEST(a_rope_beside_a_locked_slide_keeps_its_stated_tension) {
  funis_simulation *cold = solved(
      LOCKED, text("temperature_change=-40 "
                   "points={'p':{'at':[0,9,0],'fixed':true},'q':{'at':[50,9,0],'fixed':true}} "
                   "ropes.stay={'material':'r','path':['p','q'],'tension':50000}"));
  assert_relative(result(cold, "ropes.stay.tension_max"), 50e3, 1e-3);
  assert_relative(result(cold, "ropes.haul.tension_max"), 248e3, 3e-3);
  funis_destroy(cold);
}

TEST(a_rope_cut_for_each_load_warns_of_idle_cold) {
  const char *builds[] = {"", "as_built.carriers=null"};
  for (int index = 0; index < 2; index++) {
    funis_simulation *cold = solved(ZIP_LINE, text("temperature_change=-40 %s", builds[index]));
    assert_non_null(warning_with(cold, "temperature_change has no effect on ropes.w"));
    funis_destroy(cold);
  }
  assert_relative(figure(solved, ZIP_LINE, "temperature_change=-40", "ropes.w.tension_max"), 15e3,
                  1e-4);
}

TEST(a_plain_rope_keeps_the_length_of_its_build) {
  const char *build = "as_built.carriers=null as_built.temperature_change=0 temperature_change=-40";
  double length = figure(solved, ZIP_LINE, "carriers=null", "ropes.w.length");
  char cut[200];
  format_text(cut, sizeof cut, "temperature_change=-40 ropes.w.tension=null ropes.w.length=%.15g",
              length);
  assert_relative(figure(solved, ZIP_LINE, build, "ropes.w.tension_max"),
                  figure(solved, ZIP_LINE, cut, "ropes.w.tension_max"), 1e-6);
  assert_relative(figure(started, ZIP_LINE, build, "ropes.w.length"), length, 1e-9);
  funis_simulation *modes = load(ZIP_LINE, build);
  assert_ok(modes, funis_solve_modes(modes));
  assert_relative(result(modes, "ropes.w.length"), length, 1e-9);
  assert_null(warning_with(modes, "no effect"));
  funis_destroy(modes);
  assert_relative(
      figure(solved, ZIP_LINE, text("gravity=[0,0,0] %s", build), "ropes.w.tension_max"),
      15e3 + 8e6 * 1.2e-5 * 40, 1e-3);
}

TEST(a_support_stays_one_when_the_carriers_are_taken_off) {
  analysis *analyses[] = {calculated, solved};
  for (int index = 0; index < 2; index++) {
    funis_simulation *bare =
        analyses[index](FLIPS, text("ropeway.carriers=null limits.swing=0.3 limits.grip_pull=1e4 "
                                    "as_built.ropeway.carriers={'spacing':50,'mass':850}"));
    assert_string_equal(failed_checks(bare), "tower_load roller_load");
    assert_contains(names_in(bare, "incidents"), "lift_off");
    assert_contains(entry_text(bare, "unchecked", "swing", "why"), "no carriers");
    assert_contains(entry_text(bare, "unchecked", "grip_pull", "why"), "no carriers");
    funis_destroy(bare);
  }
}

TEST(a_weaker_tensioner_gives_way_on_the_same_rope) {
  const char *weaker = "ropeway.tensioner.force=515200";
  assert_relative(figure(calculated, GONDOLA, weaker, "tensioner.travel"), -0.245, 0.02);
  assert_relative(figure(calculated, GONDOLA,
                         text("%s as_built.ropeway.tensioner.force=560000", weaker),
                         "tensioner.travel"),
                  -0.845, 0.02);
}

TEST(a_ropeway_has_the_rope_of_its_build_on_either_mesh) {
  const char *meshes[] = {"", "ropeway.element_length=0.5"};
  for (int index = 0; index < 2; index++) {
    funis_simulation *own = solved("models/tutorial.json", meshes[index]);
    funis_simulation *same = solved("models/tutorial.json", text("%s as_built={}", meshes[index]));
    funis_simulation *bare = solved(
        "models/tutorial.json",
        text("%s ropeway.carriers.mass=20 as_built.ropeway.carriers.mass=180", meshes[index]));
    assert_near(result(same, "tensioner.travel"), result(own, "tensioner.travel"), 1e-3);
    assert_relative(result(bare, "ropes.haul.length"), result(own, "ropes.haul.length"), 1e-9);
    funis_destroy(own);
    funis_destroy(same);
    funis_destroy(bare);
  }
}

TEST(a_belt_is_spliced_as_built) {
  const char *belt = "models/conveyor-plant.json";
  const char *heavier = "conveyor.tensioner.counterweight=6000";
  char built[200];
  format_text(built, sizeof built, "%s as_built.conveyor.tensioner.counterweight=4500", heavier);
  double length = figure(calculated, belt, "", "ropes.belt.length");
  assert_below(figure(calculated, belt, heavier, "ropes.belt.length"), length - 0.01);
  assert_relative(figure(calculated, belt, built, "ropes.belt.length"), length, 1e-12);
  assert_relative(figure(solved, belt, built, "ropes.belt.length"), length, 1e-9);
}

TEST(a_faulty_build_is_named) {
  const char *faults[][2] = {{"as_built=3", "as_built: 3 is not valid"},
                             {"as_built.ropes.w.tensoin=1", "as it is built, ropes.w.tensoin"},
                             {"as_built.carrier=null", "as_built: carrier: unknown key"},
                             {"as_built.limits.swing=1", "no part in the build"}};
  for (size_t index = 0; index < sizeof faults / sizeof *faults; index++) {
    funis_status status = FUNIS_OK;
    funis_simulation *refused = try_load(ZIP_LINE, faults[index][0], &status);
    assert_int_equal(status, FUNIS_BAD_INPUT);
    assert_contains(funis_error(refused), faults[index][1]);
    funis_destroy(refused);
  }
  funis_simulation *overruled = load(ZIP_LINE, "as_built.ropes.w.tension=20000");
  assert_non_null(warning_with(overruled, "ropes.w.tension has no effect"));
  funis_destroy(overruled);
}

TEST(a_run_as_built_resumes_from_its_stored_model) {
  assert_script(
      scratch_folder("as-built"),
      "again() { S=\"--set simulation.step=0.01 --set simulation.output_interval=0.02\"; "
      "$F run \"$@\" $S --set simulation.duration=0.2 -o $D/whole && "
      "$F run \"$@\" $S --set simulation.duration=0.1 -o $D/part && cp $D/part/model.json $D && "
      "$F run $D/model.json --set simulation.duration=0.2 --resume $D/part -o $D/rest && "
      "cmp $D/whole/history.csv $D/rest/history.csv; }; "
      "again tests/models/tension-recut.json --set as_built.carriers=null && "
      "again models/tutorial.json --set as_built.ropeway.tensioner.force=230000");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(cold_tightens_a_rope_on_a_locked_slide),
      cmocka_unit_test(a_rope_beside_a_locked_slide_keeps_its_stated_tension),
      cmocka_unit_test(a_rope_cut_for_each_load_warns_of_idle_cold),
      cmocka_unit_test(a_plain_rope_keeps_the_length_of_its_build),
      cmocka_unit_test(a_support_stays_one_when_the_carriers_are_taken_off),
      cmocka_unit_test(a_weaker_tensioner_gives_way_on_the_same_rope),
      cmocka_unit_test(a_ropeway_has_the_rope_of_its_build_on_either_mesh),
      cmocka_unit_test(a_belt_is_spliced_as_built),
      cmocka_unit_test(a_faulty_build_is_named),
      cmocka_unit_test(a_run_as_built_resumes_from_its_stored_model),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
